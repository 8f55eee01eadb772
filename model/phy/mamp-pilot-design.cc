// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-pilot-design.h"

#include "../common/mamp-linear-algebra.h"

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

} // namespace ns3::mamp
