// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-field-grid.h"

#include "../common/mamp-linear-algebra.h"

#include "ns3/mamp-error.h"

#include <gsl/gsl_integration.h>

#include <algorithm>
#include <memory>

namespace ns3::mamp
{

namespace
{

constexpr double TURN = 2 * M_PI;
/// In steps. Files round their angles.
constexpr double SLACK = 0.01;

/** @return the unit vectors of theta and phi, and that of the direction itself */
Eigen::Matrix3d
GetFrame(const Direction& direction)
{
    const std::complex<double> up = std::polar(1.0, direction.zenith);
    const std::complex<double> round = std::polar(1.0, direction.azimuth);
    Eigen::Matrix3d frame;
    frame.col(0) << up.real() * round.real(), up.real() * round.imag(), -up.imag();
    frame.col(1) << -round.imag(), round.real(), 0;
    frame.col(2) << up.imag() * round.real(), up.imag() * round.imag(), up.real();
    return frame;
}

} // namespace

std::optional<GridAxis::Stencil>
GridAxis::Find(double angle) const
{
    const double period = TURN / std::abs(step);
    double at = (angle - first) / step;
    at -= period * std::floor((at + 0.5 + SLACK) / period);
    const int64_t points = std::llround(period);
    const bool isCircle = std::abs(period - points) < SLACK && count >= points;
    if (!isCircle && !(at <= count - 0.5 + SLACK))
    {
        return std::nullopt;
    }
    int64_t start = static_cast<int64_t>(std::floor(at)) - 1;
    start = isCircle ? start : std::clamp<int64_t>(start, 0, count - 4);
    const float x = at - start;
    Stencil stencil{{},
                    {-(x - 1) * (x - 2) * (x - 3) / 6,
                     x * (x - 2) * (x - 3) / 2,
                     -x * (x - 1) * (x - 3) / 2,
                     x * (x - 1) * (x - 2) / 6}};
    for (int k = 0; k < 4; ++k)
    {
        const int64_t point = start + k;
        stencil.points[k] =
            point < 0 ? point + points : (isCircle && point >= points ? point - points : point);
    }
    return stencil;
}

double
GridAxis::Get(uint32_t point) const
{
    return first + point * step;
}

bool
GridAxis::operator==(const GridAxis& other) const
{
    return first == other.first && step == other.step && count == other.count;
}

FieldGrid::FieldGrid(const GridAxis& zenith, const GridAxis& azimuth, Eigen::MatrixXcf values)
    : m_zenith(zenith),
      m_azimuth(azimuth),
      m_values(std::move(values))
{
    for (const GridAxis& axis : {zenith, azimuth})
    {
        MampRequire(axis.count >= 4 && std::abs(axis.first) <= 2 * TURN &&
                        std::abs(axis.step) > 1e-5 && std::abs(axis.step) < M_PI_2 + 1e-6,
                    "a pattern needs at least 4 values of theta and of phi, at most 90 degrees "
                    "apart; a single cut is not enough");
    }
    MampRequire(m_values.allFinite(), "a field is too large");
    bool hasAll[]{true, true}; // above and below the horizon
    bool hasLower = false;
    constexpr int probes = 90;
    for (int k = 0; k < 2 * probes * probes; ++k)
    {
        const int row = k / (2 * probes);
        const Direction probe{(k % (2 * probes) + 0.5) * M_PI / probes,
                              (row + 0.5) * M_PI / probes};
        const bool found = Find(probe).has_value();
        hasAll[probe.zenith > M_PI_2] &= found;
        hasLower |= found && probe.zenith > M_PI_2 + std::abs(zenith.step);
    }
    MampRequire(hasAll[0] && (hasAll[1] || !hasLower),
                "the pattern covers only part of the sphere; export theta from 0 to 180 and phi "
                "from 0 to 360 degrees");
    m_upperHalf = !hasAll[1];
}

std::optional<FieldGrid::Place>
FieldGrid::Find(const Direction& direction) const
{
    for (const float sign : {1.0F, -1.0F})
    {
        const auto zenith = m_zenith.Find(sign * direction.zenith);
        const auto azimuth = m_azimuth.Find(direction.azimuth + (sign < 0 ? M_PI : 0));
        if (zenith && azimuth)
        {
            return Place{*zenith, *azimuth, sign};
        }
    }
    return std::nullopt;
}

void
FieldGrid::GetFields(const Direction& direction, Eigen::Matrix2Xcd& fields) const
{
    fields.resize(2, GetCount());
    const std::optional<Place> place = Find(direction);
    if (!place || (m_upperHalf && std::cos(direction.zenith) < -1e-9))
    {
        fields.setZero();
        return;
    }
    // The weights are real, so the parts of the fields are summed as plain floats.
    const Eigen::Index size = 2 * m_values.rows();
    thread_local Eigen::ArrayXf sum;
    sum.setZero(size);
    for (int row = 0; row < 4; ++row)
    {
        const auto term = [&](int k) {
            const Eigen::Index point = Eigen::Index{place->zenith.points[row]} * m_azimuth.count +
                                       place->azimuth.points[k];
            return place->sign * place->zenith.weights[row] * place->azimuth.weights[k] *
                   Eigen::ArrayXf::Map(reinterpret_cast<const float*>(&m_values(0, point)), size);
        };
        sum += term(0) + term(1) + term(2) + term(3);
    }
    Eigen::ArrayXd::Map(reinterpret_cast<double*>(fields.data()), size) = sum.cast<double>();
}

void
FieldGrid::GetFields(const Direction& direction,
                     const Eigen::Matrix3d& rotation,
                     Eigen::Matrix2Xcd& fields) const
{
    if (rotation.isIdentity(1e-12))
    {
        GetFields(direction, fields);
        return;
    }
    const Eigen::Matrix3d frame = rotation.transpose() * GetFrame(direction);
    const Direction local = Direction::Of(frame.col(2));
    GetFields(local, fields);
    const Eigen::Matrix2d twist = frame.leftCols<2>().transpose() * GetFrame(local).leftCols<2>();
    for (Eigen::Index n = 0; n < fields.cols(); ++n)
    {
        fields.col(n) = twist.col(0) * fields(0, n) + twist.col(1) * fields(1, n);
    }
}

Eigen::MatrixXcd
FieldGrid::GetOverlaps() const
{
    // Gauss's rule in the cosine integrates any pattern that the grid resolves.
    const int rings = std::ceil(M_PI / GetStep());
    const std::unique_ptr<gsl_integration_glfixed_table,
                          decltype(&gsl_integration_glfixed_table_free)>
        rule(gsl_integration_glfixed_table_alloc(rings), gsl_integration_glfixed_table_free);
    Eigen::MatrixXcd overlaps = Eigen::MatrixXcd::Zero(GetCount(), GetCount());
    Eigen::MatrixXcd ring(GetCount(), 4 * rings);
    Eigen::Matrix2Xcd fields;
    for (int k = 0; k < rings; ++k)
    {
        double cosine = 0;
        double weight = 0;
        gsl_integration_glfixed_point(m_upperHalf ? 0 : -1, 1, k, &cosine, &weight, rule.get());
        for (Eigen::Index step = 0; step < ring.cols() / 2; ++step)
        {
            GetFields({step * M_PI / rings, std::acos(cosine)}, fields);
            ring.middleCols<2>(2 * step) = fields.adjoint();
        }
        overlaps += weight / (4 * rings) * OuterGram(ring);
    }
    return overlaps;
}

FieldGrid
FieldGrid::Combine(const Eigen::MatrixXcd& basis) const
{
    FieldGrid combined = *this;
    for (Eigen::Index point = 0; point < m_values.cols(); ++point)
    {
        auto fields = Eigen::Matrix2Xcf::Map(&combined.m_values(0, point), 2, GetCount());
        fields = Multiply(fields.cast<std::complex<double>>(), basis).cast<std::complex<float>>();
    }
    return combined;
}

double
FieldGrid::EstimateError() const
{
    // Midway between points, a cubic errs by 3/128 of the fourth difference.
    double sum = 0;
    const Eigen::Index width = m_azimuth.count;
    for (const Eigen::Index stride : {Eigen::Index{1}, width})
    {
        for (Eigen::Index point = 0; point + 4 * stride < m_values.cols(); ++point)
        {
            const auto at = [&](int k) { return m_values.col(point + k * stride); };
            if (stride > 1 || point % width + 4 < width)
            {
                sum += (at(0) + at(4) - 4 * (at(1) + at(3)) + 6 * at(2)).squaredNorm();
            }
        }
    }
    return 3.0 / 128 * std::sqrt(sum / std::max<double>(m_values.squaredNorm(), 1e-60));
}

uint32_t
FieldGrid::GetCount() const
{
    return m_values.rows() / 2;
}

double
FieldGrid::GetStep() const
{
    return std::min(std::abs(m_zenith.step), std::abs(m_azimuth.step));
}

bool
FieldGrid::IsUpperHalf() const
{
    return m_upperHalf;
}

bool
FieldGrid::operator==(const FieldGrid& other) const
{
    return m_zenith == other.m_zenith && m_azimuth == other.m_azimuth &&
           GetCount() == other.GetCount() && m_values == other.m_values;
}

} // namespace ns3::mamp
