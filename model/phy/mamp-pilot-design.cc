// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-pilot-design.h"

#include "../array/mamp-field-grid.h"
#include "../common/mamp-linear-algebra.h"

#include <gsl/gsl_sf_bessel.h>

namespace ns3::mamp
{

using Eigen::MatrixXcd;

std::vector<uint32_t>
ChoosePilots(const MatrixXcd& weights, const MatrixXcd& covariance, uint32_t count, double noise)
{
    std::vector<uint32_t> chosen;
    MatrixXcd error = covariance;
    while (chosen.size() < count)
    {
        const MatrixXcd seen = Multiply(error, weights);
        const Eigen::ArrayXd received =
            weights.conjugate().cwiseProduct(seen).colwise().sum().real().array() + noise;
        Eigen::Index best = 0;
        (seen.colwise().squaredNorm().transpose().array() / received).maxCoeff(&best);
        error -= OuterGram(seen.col(best)) / received(best);
        chosen.push_back(best);
    }
    return chosen;
}

MatrixXcd
GetLmmseFilter(const MatrixXcd& pilots, const MatrixXcd& covariance)
{
    const MatrixXcd cross = Multiply(pilots.adjoint(), covariance);
    MatrixXcd observed = Multiply(cross, pilots);
    // The second term keeps repeated pilots solvable at any SNR.
    observed.diagonal().array() += 1 + 1e-12 * observed.norm();
    return Solve(observed, cross, "the pilots' covariance");
}

Eigen::MatrixXcd
GetUniformCovariance(const MampGeometry& geometry)
{
    if (geometry.HasPatterns())
    {
        return geometry.GetPatterns()->GetOverlaps();
    }
    if (geometry.FacesForward())
    {
        constexpr int steps = 360;
        const Eigen::Index size = geometry.GetNumElements();
        Eigen::MatrixXcd fields(steps, size);
        for (int k = 0; k < steps; ++k)
        {
            fields.row(k) = geometry.GetSteering(M_PI * (k + 0.5) / steps);
        }
        MatrixXcd covariance = mamp::OuterGram(fields.adjoint()) / steps;
        if (geometry.IsCrossed()) // the slants fade apart
        {
            covariance.topRightCorner(size / 2, size / 2).setZero();
            covariance.bottomLeftCorner(size / 2, size / 2).setZero();
        }
        return covariance;
    }
    const Eigen::Matrix2Xd& positions = geometry.GetPositions();
    return Eigen::MatrixXcd::NullaryExpr(
        positions.cols(),
        positions.cols(),
        [&](Eigen::Index m, Eigen::Index n) {
            return gsl_sf_bessel_J0(2 * M_PI * (positions.col(m) - positions.col(n)).norm());
        });
}

} // namespace ns3::mamp
