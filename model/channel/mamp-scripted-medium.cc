// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-scripted-medium.h"

#include "ns3/mamp-decibel.h"
#include "ns3/mamp-dipole.h"
#include "ns3/mamp-error.h"

namespace ns3::mamp
{

namespace
{

/// A script's streams lie far from all others, so that its source moves nobody's random numbers.
constexpr int64_t SCRIPTED_STREAMS = int64_t{1} << 60;
constexpr int64_t STREAMS_OF_A_SOURCE = 1024;

Eigen::Vector3d
ToUnit(const Vector& vector)
{
    return Eigen::Vector3d(vector.x, vector.y, vector.z).normalized();
}

Vector
ToVector(const Direction& direction)
{
    const Eigen::Vector3d unit = direction.GetVector();
    return {unit.x(), unit.y(), unit.z()};
}

double
SumPowerDb(const std::vector<MampRay>& rays)
{
    double power = 0;
    for (const MampRay& ray : rays)
    {
        power += ray.GetPower();
    }
    return 10 * std::log10(power); // MampToDb() would make a signal of none
}

bool
IsSameRay(const MampRay& a, const MampRay& b)
{
    return a.delay == b.delay && a.departure == b.departure && a.arrival == b.arrival &&
           a.gain == b.gain && a.polarisation == b.polarisation && a.doppler == b.doppler;
}

/** @return the phase in radians that a Fading adds at the carrier for a path's delay and its ends
 */
double
GetAddedPhase(const Paths& paths,
              Eigen::Index path,
              const Movement& moved,
              const MediumSettings& settings)
{
    const double metres =
        paths.departures.col(path).dot(moved.tx) + paths.arrivals.col(path).dot(moved.rx);
    return 2 * M_PI * settings.frequency *
           (metres / STOCK_SPEED_OF_LIGHT - (settings.isTraining ? 0 : paths.delays(path)));
}

} // namespace

const char*
FindFault(const MampRay& ray)
{
    const double lengths = ray.departure.GetLength() * ray.arrival.GetLength();
    return !std::isfinite(ray.delay + lengths + ray.doppler + std::norm(ray.gain) +
                          ray.polarisation.squaredNorm())
               ? "a value that is not finite"
           : lengths == 0                   ? "a direction of no length"
           : ray.delay < 0 || ray.delay > 1 ? "a delay that is not from 0 to 1 s"
           : ray.GetPower() > 1
               ? "more power than was sent: its gain is an amplitude, and not in dB"
               : nullptr;
}

void
MakeAbsolute(std::vector<MampRay>& rays,
             const Places& places,
             const Condition& condition,
             double frequency)
{
    const Eigen::Vector3d way = places.GetDirect();
    const MampRay direct = MampRay::Along({{}, {way.x(), way.y(), way.z()}}, frequency);
    const bool hasDirect = condition.los && condition.o2i != ChannelCondition::O2I; // as its last
    const std::complex<double> turn =
        std::polar(1.0, hasDirect ? std::arg(direct.gain) - std::arg(rays.back().gain) : 0);
    for (MampRay& ray : rays)
    {
        ray.delay += direct.delay;
        ray.gain *= turn;
    }
}

std::vector<MampRay>
ListRays(const Drop& drop, double gainDb, const Movement& moved, const MediumSettings& settings)
{
    const double amplitude = std::sqrt(MampFromDb(gainDb));
    std::vector<MampRay> rays;
    for (const Ray& ray : drop.rays)
    {
        const double size = *std::max_element(ray.amplitudes.begin(), ray.amplitudes.end());
        const double phase =
            ray.phases[0] + GetAddedPhase(drop.paths, ray.cluster, moved, settings);
        rays.push_back({drop.paths.delays(ray.cluster),
                        ToVector(ray.departure),
                        ToVector(ray.arrival),
                        std::polar(amplitude * size, phase)});
        for (int k = 0; k < 4 && size > 0; ++k)
        {
            rays.back().polarisation(k / 2, k % 2) =
                std::polar(ray.amplitudes[k] / size, ray.phases[k] - ray.phases[0]);
        }
        rays.back().doppler =
            drop.paths.scattererSpeeds(ray.cluster) * settings.frequency / STOCK_SPEED_OF_LIGHT;
    }
    return rays;
}

/** One link of a script's source. */
class ScriptedMedium::Link : public Propagation
{
  public:
    Link(ScriptedMedium& medium, uint64_t key)
        : m_medium(medium),
          m_id(++medium.m_source->m_links),
          m_base(medium.m_base ? medium.m_base->Connect(key) : nullptr)
    {
    }

    bool Follow(const Span& span, bool renews) override
    {
        MampLinkEnds ends{span.gnb, span.ue, m_medium.m_settings.frequency, m_id};
        std::vector<MampRay> drawn;
        if (m_base)
        {
            if (m_base->Follow(span, renews) || m_drawn.rays.empty())
            {
                m_drawn = m_base->GetDrop();
            }
            drawn = ListRays(m_drawn, m_base->gainDb, span.moved, m_medium.m_settings);
            MakeAbsolute(drawn, span.places, m_base->condition, ends.frequency);
            ends.drawn = &drawn;
        }
        std::vector<MampRay> rays = m_medium.Ask(ends);
        const Eigen::Vector3d direct = span.places.GetDirect().normalized();
        condition = m_base
                        ? m_base->condition
                        : Condition{std::any_of(rays.begin(), rays.end(), [&](const MampRay& ray) {
                              return (ToUnit(ray.departure) - direct).norm() +
                                         (ToUnit(ray.arrival) + direct).norm() <
                                     1e-3;
                          })};
        if (m_rays &&
            std::equal(rays.begin(), rays.end(), m_rays->begin(), m_rays->end(), IsSameRay))
        {
            return false;
        }
        gainDb = SumPowerDb(rays);
        m_rays = std::move(rays);
        m_moved = span.moved;
        return true;
    }

    void Rest() override
    {
        m_rays.reset();
        m_drawn = {};
    }

    Drop GetDrop() const override
    {
        // A link without rays still has a path, so that it has a matrix.
        const Eigen::Index count = std::max<size_t>(m_rays ? m_rays->size() : 0, 1);
        const Eigen::Matrix3Xd none = Eigen::Matrix3Xd::Zero(3, count);
        Drop drop{{Eigen::VectorXd::Zero(count), none, none, Eigen::VectorXd::Zero(count)}, {}};
        for (uint32_t k = 0; m_rays && k < m_rays->size() && std::isfinite(gainDb); ++k)
        {
            const MampRay& given = (*m_rays)[k];
            const Eigen::Vector3d out = ToUnit(given.departure);
            const Eigen::Vector3d in = ToUnit(given.arrival);
            // A Fading goes by ns-3's rounded speed of light, which this undoes.
            constexpr double exactly = STOCK_SPEED_OF_LIGHT / MampDipole::SPEED_OF_LIGHT;
            drop.paths.delays(k) = given.delay;
            drop.paths.departures.col(k) = exactly * out;
            drop.paths.arrivals.col(k) = exactly * in;
            drop.paths.scattererSpeeds(k) =
                given.doppler * STOCK_SPEED_OF_LIGHT / m_medium.m_settings.frequency;
            const double added = GetAddedPhase(drop.paths, k, m_moved, m_medium.m_settings);
            Ray ray{Direction::Of(out), Direction::Of(in), {}, {}, k};
            for (int term = 0; term < 4; ++term)
            {
                const std::complex<double> gain =
                    given.gain * given.polarisation(term / 2, term % 2);
                ray.amplitudes[term] = std::abs(gain) / std::sqrt(MampFromDb(gainDb));
                ray.phases[term] = std::arg(gain) - added;
            }
            drop.rays.push_back(ray);
        }
        return drop;
    }

  private:
    ScriptedMedium& m_medium;            ///< Whose link this is
    uint64_t m_id;                       ///< As the source knows it
    std::unique_ptr<Propagation> m_base; ///< What the source starts from; may be null
    std::optional<std::vector<MampRay>>
        m_rays;       ///< The source's last answer, unless it is forgotten
    Movement m_moved; ///< At which the phases of that answer hold
    Drop m_drawn;     ///< The rays of the base
};

ScriptedMedium::ScriptedMedium(Ptr<MampRaySource> source,
                               MediumSettings settings,
                               std::shared_ptr<Medium> base)
    : m_source(source),
      m_settings(std::move(settings)),
      m_base(std::move(base))
{
}

std::unique_ptr<Propagation>
ScriptedMedium::Connect(uint64_t key)
{
    return std::make_unique<Link>(*this, key);
}

std::vector<MampRay>
ScriptedMedium::Ask(const MampLinkEnds& ends) const
{
    std::vector<MampRay> rays = m_source->GetRays(ends);
    for (const MampRay& ray : rays)
    {
        if (const char* fault = FindFault(ray))
        {
            MampFail("ray ",
                     &ray - rays.data(),
                     " that ",
                     m_source->GetInstanceTypeId().GetName(),
                     " gave from ",
                     ends.gnb->GetPosition(),
                     " to ",
                     ends.ue->GetPosition(),
                     " has ",
                     fault);
        }
    }
    return rays;
}

double
ScriptedMedium::GetGainDb(Ptr<MobilityModel> a, Ptr<MobilityModel> b)
{
    if (m_base)
    {
        return m_base->GetGainDb(a, b);
    }
    uint64_t& id = m_others[{a, b}];
    id = id > 0 ? id : ++m_source->m_links;
    return SumPowerDb(Ask({a, b, m_settings.frequency, id}));
}

int64_t
ScriptedMedium::AssignStreams(int64_t stream)
{
    m_source->AssignStreams(SCRIPTED_STREAMS + STREAMS_OF_A_SOURCE * stream);
    return m_base ? m_base->AssignStreams(stream) : 0;
}

PathLoss*
ScriptedMedium::GetPathLoss()
{
    return m_base ? m_base->GetPathLoss() : nullptr;
}

} // namespace ns3::mamp
