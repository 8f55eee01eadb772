// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ray-sum.h"

#include "../array/mamp-field-grid.h"
#include "../array/mamp-tilted-dipole.h"
#include "../common/mamp-kernels.h"
#include "../compat/mamp-compat.h"

#include "ns3/mamp-antenna-array.h"
#include "ns3/mamp-dipole-antenna-model.h"
#include "ns3/mamp-dipole.h"

namespace ns3::mamp
{

namespace
{

/** @return what a ray carries from a sender's field to a receiver's */
std::complex<double>
Couple(const Ray& ray, const Eigen::Vector2cd& sent, const Eigen::Vector2cd& received)
{
    std::complex<double> sum = 0;
    for (int term = 0; term < 4; ++term)
    {
        // Upright elements have no phi component, which spares three terms of the four.
        if (received(term / 2) != 0.0 && sent(term % 2) != 0.0)
        {
            sum += received(term / 2) * sent(term % 2) *
                   std::polar(ray.amplitudes[term], ray.phases[term]);
        }
    }
    return sum;
}

Eigen::Vector2cd
GetUprightField(const Direction& /* direction */, const Eigen::Vector3d& vector)
{
    return {MampDipole::GetField(vector.z()), 0};
}

/** @return whether a stock array's elements of one polarisation are our dipoles, standing upright
 */
bool
HasUprightDipoles(const PhasedArrayModel& array, uint8_t polarisation)
{
    const auto isSo = [&](const Direction& probe) {
        return (GetField(array, polarisation, {probe.azimuth, probe.zenith}) -
                GetUprightField(probe, probe.GetVector()))
                   .norm() < 1e-12;
    };
    return DynamicCast<const MampDipoleAntennaModel>(array.GetAntennaElement()) &&
           isSo({0.3, 1.2}) && isSo({2.1, 0.7});
}

/** Add a ray to the sums for a table's elements: real above imaginary parts. */
void
AddFields(const Eigen::Matrix2Xcd& sent,
          const Eigen::Vector2cd& weights,
          double* sums,
          Eigen::Index stride)
{
    for (Eigen::Index n = 0; n < sent.cols(); ++n)
    {
        const std::complex<double> sum = weights.cwiseProduct(sent.col(n)).sum();
        sums[n] += sum.real();
        sums[stride + n] += sum.imag();
    }
}

} // namespace

void
Elements::Run::Meet(const Direction& direction,
                    const Eigen::Vector3d& vector,
                    Eigen::Matrix2Xcd& fields) const
{
    if (table)
    {
        table->GetFields(direction, rotation, fields);
    }
    else
    {
        fields = pattern(direction, vector);
    }
}

Elements
Elements::Of(const MampGeometry& geometry, const Eigen::Matrix3d& rotation)
{
    Elements elements;
    if (geometry.HasPatterns())
    {
        elements.Add(Eigen::Matrix3Xd::Zero(3, geometry.GetNumElements()), {});
        elements.m_runs.back().table = geometry.GetPatterns();
        elements.m_runs.back().rotation = rotation;
        return elements;
    }
    elements.Add(
        rotation.leftCols<2>().lazyProduct(geometry.GetRadiators()),
        [&geometry, rotation](const Direction& direction, const Eigen::Vector3d& vector) {
            return Eigen::Vector2cd(
                GetTurnedField(geometry, rotation, direction, vector).cast<std::complex<double>>());
        });
    return elements;
}

Elements
Elements::OfDipoles(const Eigen::Matrix2Xd& positions)
{
    Eigen::Matrix3Xd inSpace = Eigen::Matrix3Xd::Zero(3, positions.cols());
    inSpace.topRows<2>() = positions;
    Elements elements;
    elements.Add(inSpace, GetUprightField);
    return elements;
}

Elements
Elements::Of(const PhasedArrayModel& array)
{
    if (const auto* own = dynamic_cast<const MampAntennaArray*>(&array))
    {
        return Of(own->GetArray().GetGeometry(), own->GetRotation());
    }
    const size_t count = CountElements(array);
    Eigen::Matrix3Xd positions(3, count);
    Elements elements;
    for (size_t n = 0; n < count; ++n)
    {
        const Vector location = array.GetElementLocation(n);
        positions.col(n) << location.x, location.y, location.z;
        const uint8_t polarisation = GetPolarisation(array, n);
        if (n + 1 == count || GetPolarisation(array, n + 1) != polarisation)
        {
            const bool isUpright = HasUprightDipoles(array, polarisation);
            elements.m_isPure = elements.m_isPure && isUpright;
            elements.Add(
                positions.middleCols(elements.m_count, n + 1 - elements.m_count),
                isUpright
                    ? Pattern(GetUprightField)
                    : [&array, polarisation](const Direction& direction, const Eigen::Vector3d&) {
                          return Eigen::Vector2cd(
                              GetField(array, polarisation, {direction.azimuth, direction.zenith})
                                  .cast<std::complex<double>>());
                      });
        }
    }
    return elements;
}

void
Elements::Add(const Eigen::Matrix3Xd& positions, Pattern pattern)
{
    const Eigen::Index count = positions.cols();
    m_runs.push_back(
        {std::move(pattern), Eigen::MatrixX3d::Zero(RoundUp(count, DOUBLE_LANES), 3), count});
    m_runs.back().positions.topRows(count) = positions.transpose();
    m_count += count;
}

void
Elements::Add(const Elements& others, const Eigen::Vector3d& offset)
{
    if (others.m_count > 0)
    {
        for (const Run& run : others.m_runs)
        {
            m_runs.emplace_back(run).offset += offset;
        }
        m_count += others.m_count;
        m_isPure = m_isPure && others.m_isPure;
    }
}

const std::vector<Elements::Run>&
Elements::GetRuns() const
{
    return m_runs;
}

Eigen::Index
Elements::GetCount() const
{
    return m_count;
}

bool
Elements::IsPure() const
{
    return m_isPure;
}

Clusters
SumRays(const Drop& drop, const Elements& tx, const Elements& rx)
{
    const Eigen::Index count = drop.paths.delays.size();
    // For each run of the sender: real above imaginary parts, for each receive element and cluster.
    std::vector<Eigen::MatrixXd> sums;
    for (const Elements::Run& run : tx.GetRuns())
    {
        sums.emplace_back(Eigen::MatrixXd::Zero(2 * run.positions.rows(), rx.GetCount() * count));
    }
    const Kernels& kernels = GetKernels();
    std::vector<Eigen::Matrix2Xcd> received(rx.GetRuns().size());
    std::vector<Eigen::Matrix2Xcd> sent(sums.size());
    for (const Ray& ray : drop.rays)
    {
        const Eigen::Vector3d out = ray.departure.GetVector();
        const Eigen::Vector3d in = ray.arrival.GetVector();
        for (size_t r = 0; r < received.size(); ++r)
        {
            rx.GetRuns()[r].Meet(ray.arrival, in, received[r]);
        }
        for (size_t t = 0; t < sums.size(); ++t)
        {
            const Elements::Run& senders = tx.GetRuns()[t];
            senders.Meet(ray.departure, out, sent[t]);
            Eigen::Index column = ray.cluster;
            for (size_t r = 0; r < received.size(); ++r)
            {
                const Elements::Run& receivers = rx.GetRuns()[r];
                std::complex<double> amplitude;
                for (Eigen::Index m = 0; m < receivers.count; ++m, column += count)
                {
                    const auto field = received[r].col(receivers.table ? m : 0);
                    const double turns =
                        receivers.positions.row(m).dot(in) + senders.offset.dot(out);
                    if (senders.table)
                    {
                        const Eigen::Vector2cd seen = field * std::polar(1.0, 2 * M_PI * turns);
                        AddFields(sent[t],
                                  {Couple(ray, {1, 0}, seen), Couple(ray, {0, 1}, seen)},
                                  sums[t].col(column).data(),
                                  senders.positions.rows());
                        continue;
                    }
                    amplitude = m == 0 || receivers.table ? Couple(ray, sent[t], field) : amplitude;
                    kernels.addWave({senders.positions.data(),
                                     sums[t].col(column).data(),
                                     static_cast<uint32_t>(senders.positions.rows()),
                                     {out.x(), out.y(), out.z()},
                                     {amplitude.real(), amplitude.imag()},
                                     turns});
                }
            }
        }
    }

    Clusters clusters{drop.paths, {}};
    for (Eigen::Index m = 0; m < rx.GetCount(); ++m)
    {
        Eigen::MatrixXcd& gains = clusters.gains.emplace_back(count, tx.GetCount());
        Eigen::Index first = 0;
        for (size_t t = 0; t < sums.size(); ++t)
        {
            const Eigen::Index size = tx.GetRuns()[t].count;
            gains.middleCols(first, size).real() =
                sums[t].block(0, m * count, size, count).transpose();
            gains.middleCols(first, size).imag() =
                sums[t].block(sums[t].rows() / 2, m * count, size, count).transpose();
            first += size;
        }
    }
    return clusters;
}

} // namespace ns3::mamp
