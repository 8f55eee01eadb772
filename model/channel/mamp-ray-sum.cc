// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ray-sum.h"

#include "../array/mamp-field-grid.h"
#include "../array/mamp-tilted-dipole.h"
#include "../common/mamp-kernels.h"
#include "../compat/mamp-compat.h"

#include "ns3/isotropic-antenna-model.h"
#include "ns3/mamp-antenna-array.h"
#include "ns3/mamp-dipole-antenna-model.h"
#include "ns3/mamp-dipole.h"

namespace ns3::mamp
{

namespace
{

/** The sines and cosines of a drop's angles, which the kernels give many at a time. */
class Phasors
{
  public:
    explicit Phasors(const Drop& drop)
        : m_values(ANGLES * drop.rays.size(), 3)
    {
        double* angle = m_values.data();
        for (const Ray& ray : drop.rays)
        {
            for (const Direction& direction : {ray.departure, ray.arrival})
            {
                *angle++ = direction.azimuth;
                *angle++ = direction.zenith;
            }
            angle = std::copy(ray.phases.begin(), ray.phases.end(), angle);
        }
        m_values.col(0) *= 0.5 * M_1_PI;
        GetKernels().turn({m_values.col(0).data(),
                           m_values.col(1).data(),
                           m_values.col(2).data(),
                           static_cast<size_t>(m_values.rows())});
    }

    /** @return the unit vector of a ray's departure, or of its arrival */
    Eigen::Vector3d GetVector(size_t ray, bool arrives) const
    {
        const std::complex<double> azimuth = Get(ray, arrives ? 2 : 0);
        const std::complex<double> zenith = Get(ray, arrives ? 3 : 1);
        return {zenith.imag() * azimuth.real(), zenith.imag() * azimuth.imag(), zenith.real()};
    }

    /** @return what a ray carries from the theta and the phi that are sent, to a receiver's field
     */
    Eigen::Vector2cd Receive(size_t index, const Ray& ray, const Eigen::Vector2cd& field) const
    {
        const auto term = [&](int k) {
            return field(k / 2) * (ray.amplitudes[k] * Get(index, 4 + k));
        };
        return {term(0) + term(2), term(1) + term(3)};
    }

  private:
    static constexpr size_t ANGLES = DOUBLE_LANES; ///< Two directions and four phases

    std::complex<double> Get(size_t ray, size_t angle) const
    {
        return {m_values(ANGLES * ray + angle, 1), m_values(ANGLES * ray + angle, 2)};
    }

    Eigen::Matrix<double, Eigen::Dynamic, 3> m_values; ///< Turns, cosines and sines
};

Eigen::Vector2cd
GetUprightField(const Direction& /* direction */, const Eigen::Vector3d& vector)
{
    return {MampDipole::GetField(vector.z()), 0};
}

/** @return whether a stock array's elements of one polarisation have a pattern, in two directions
 */
bool
HasField(const PhasedArrayModel& array, uint8_t polarisation, const Elements::Pattern& pattern)
{
    const auto isSo = [&](const Direction& probe) {
        return (GetField(array, polarisation, {probe.azimuth, probe.zenith}) -
                pattern(probe, probe.GetVector()))
                   .norm() < 1e-12;
    };
    return isSo({0.3, 1.2}) && isSo({2.1, 0.7});
}

/** @return the pattern of a stock array's upright elements, without ns-3; empty unless it is known
 */
Elements::Pattern
FindPattern(const PhasedArrayModel& array, uint8_t polarisation)
{
    Elements::Pattern pattern;
    if (DynamicCast<const MampDipoleAntennaModel>(array.GetAntennaElement()))
    {
        pattern = GetUprightField;
    }
    else if (DynamicCast<const IsotropicAntennaModel>(array.GetAntennaElement()))
    {
        pattern = [field = Eigen::Vector2cd(GetField(array, polarisation, {0, M_PI_2}))](
                      const Direction&,
                      const Eigen::Vector3d&) { return field; };
    }
    return pattern && HasField(array, polarisation, pattern) ? pattern : nullptr;
}

/** Add a ray to the sums for a table's elements: real above imaginary parts. */
void
AddFields(const Eigen::Matrix2Xcd& sent,
          const Eigen::Vector2cd& weights,
          double* sums,
          Eigen::Index stride,
          std::complex<float>* each)
{
    for (Eigen::Index n = 0; n < sent.cols(); ++n)
    {
        const std::complex<double> sum = weights.cwiseProduct(sent.col(n)).sum();
        sums[n] += sum.real();
        sums[stride + n] += sum.imag();
        if (each)
        {
            each[n] = sum;
        }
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
    const Eigen::Matrix3Xd places = rotation.leftCols<2>().lazyProduct(geometry.GetRadiators());
    const Eigen::Index alike = places.cols() / (geometry.IsCrossed() ? 2 : 1);
    for (Eigen::Index first = 0; first < places.cols(); first += alike)
    {
        elements.Add(places.middleCols(first, alike),
                     [&geometry, rotation, slant = std::polar(1.0, geometry.GetSlant(first))](
                         const Direction& direction,
                         const Eigen::Vector3d& vector) {
                         const Eigen::Vector2d upright =
                             GetTurnedField(geometry, rotation, direction, vector);
                         const std::complex<double> field =
                             slant * std::complex(upright(0), upright(1));
                         return Eigen::Vector2cd(field.real(), field.imag());
                     });
    }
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
Elements::OfCrossedPair()
{
    Elements elements;
    for (const int component : {0, 1})
    {
        elements.Add(Eigen::Vector3d::Zero(),
                     [component](const Direction&, const Eigen::Vector3d&) {
                         return Eigen::Vector2cd(Eigen::Vector2cd::Unit(component));
                     });
    }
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
            const Pattern known = FindPattern(array, polarisation);
            elements.m_isPure = elements.m_isPure && known;
            elements.Add(
                positions.middleCols(elements.m_count, n + 1 - elements.m_count),
                known ? known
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
SumRays(const Drop& drop, const Elements& tx, const Elements& rx, Eigen::MatrixXcf* each)
{
    const Eigen::Index count = drop.paths.delays.size();
    const size_t rays = drop.rays.size();
    const Phasors phasors(drop);

    // For each ray at each receive element: its wave, and what it takes of theta and phi.
    std::vector<WaveJob::Wave> waves(rays * rx.GetCount());
    std::vector<Eigen::Vector2cd> taken(waves.size());
    Eigen::Matrix2Xcd fields;
    for (size_t k = 0; k < rays; ++k)
    {
        const Ray& ray = drop.rays[k];
        const Eigen::Vector3d out = phasors.GetVector(k, false);
        const Eigen::Vector3d in = phasors.GetVector(k, true);
        size_t element = 0;
        for (const Elements::Run& run : rx.GetRuns())
        {
            run.Meet(ray.arrival, in, fields);
            for (Eigen::Index m = 0; m < run.count; ++m, ++element)
            {
                waves[element * rays + k] = {{out.x(), out.y(), out.z()},
                                             {},
                                             run.positions.row(m).dot(in),
                                             element * count + ray.cluster};
                taken[element * rays + k] = phasors.Receive(k, ray, fields.col(run.table ? m : 0));
            }
        }
    }

    // For each run of the sender: real above imaginary parts, for each receive element and cluster.
    std::vector<Eigen::MatrixXd> sums;
    if (each)
    {
        each->resize(tx.GetCount() + DOUBLE_LANES,
                     waves.size()); // with room for the last run's padding
    }
    Eigen::Index row = 0;
    std::vector<WaveJob::Wave> sent;
    for (const Elements::Run& run : tx.GetRuns())
    {
        const Eigen::Index padded = run.positions.rows();
        Eigen::MatrixXd& sum =
            sums.emplace_back(Eigen::MatrixXd::Zero(2 * padded, rx.GetCount() * count));
        sent = waves;
        for (size_t k = 0; k < rays; ++k)
        {
            const Eigen::Vector3d out = Eigen::Vector3d::Map(waves[k].direction);
            run.Meet(drop.rays[k].departure, out, fields);
            for (size_t at = k; at < waves.size(); at += rays)
            {
                WaveJob::Wave& wave = sent[at];
                wave.turns += run.offset.dot(out);
                if (run.table)
                {
                    AddFields(fields,
                              taken[at] * std::polar(1.0, 2 * M_PI * wave.turns),
                              sum.col(wave.signal).data(),
                              padded,
                              each ? &(*each)(row, at) : nullptr);
                    continue;
                }
                const std::complex<double> amplitude = taken[at].cwiseProduct(fields.col(0)).sum();
                wave.amplitude[0] = amplitude.real();
                wave.amplitude[1] = amplitude.imag();
            }
        }
        if (!run.table)
        {
            GetKernels().addWaves({run.positions.data(),
                                   sent.data(),
                                   sum.data(),
                                   each ? reinterpret_cast<float*>(each->data() + row) : nullptr,
                                   sent.size(),
                                   static_cast<size_t>(padded),
                                   static_cast<size_t>(tx.GetCount() + DOUBLE_LANES)});
        }
        row += run.count;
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
