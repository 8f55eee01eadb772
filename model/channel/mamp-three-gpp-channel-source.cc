// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-three-gpp-channel-source.h"

#include "../common/mamp-following.h"
#include "../common/mamp-parallel.h"
#include "../common/mamp-quantity.h"
#include "../common/mamp-warn-once.h"
#include "../compat/mamp-compat.h"
#include "../compat/mamp-nullable-accessor.h"
#include "mamp-ray-sum.h"
#include "mamp-three-gpp-medium.h"
#include "mamp-traced-users.h"

#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/mamp-antenna-array.h"
#include "ns3/mamp-error.h"
#include "ns3/node-list.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampThreeGppChannelSource");
NS_OBJECT_ENSURE_REGISTERED(MampThreeGppChannelSource);

namespace
{

constexpr uint32_t DROPS_PER_BATCH = 128;
/// Places in a row without a ray, after which a source is taken to have none.
constexpr uint32_t MOST_EMPTY_DROPS = 10000;

Ptr<MampAntennaArray>
MakeAntenna(const MampGeometry& geometry, double downtilt)
{
    const auto antenna = CreateObjectWithAttributes<MampAntennaArray>("BearingAngle",
                                                                      DoubleValue(0),
                                                                      "DowntiltAngle",
                                                                      DoubleValue(downtilt));
    antenna->SetArray(MampArray(geometry.WithLengths({})));
    return antenna;
}

/** @return dipoles half a wavelength apart along y, placed as a UniformPlanarArray's columns */
MampGeometry
PlaceReceivers(uint32_t antennas)
{
    Eigen::Matrix2Xd positions = Eigen::Matrix2Xd::Zero(2, antennas);
    for (uint32_t m = 0; m < antennas; ++m)
    {
        positions(1, m) = 0.5 * m;
    }
    return {positions, antennas};
}

/** @return the same rays from the other end, which by reciprocity give the transposed channel */
mamp::Drop
Reverse(mamp::Drop drop)
{
    drop.paths.departures.swap(drop.paths.arrivals);
    for (mamp::Ray& ray : drop.rays)
    {
        std::swap(ray.departure, ray.arrival);
        std::swap(ray.amplitudes[1], ray.amplitudes[2]);
        std::swap(ray.phases[1], ray.phases[2]);
    }
    return drop;
}

/** @return clusters with their senders as the receivers */
mamp::Clusters
Reverse(const mamp::Clusters& clusters)
{
    mamp::Clusters reversed{clusters.paths, {}};
    for (Eigen::Index n = 0; n < clusters.gains[0].cols(); ++n)
    {
        Eigen::MatrixXcd& gains =
            reversed.gains.emplace_back(clusters.gains[0].rows(), clusters.gains.size());
        for (Eigen::Index m = 0; m < gains.cols(); ++m)
        {
            gains.col(m) = clusters.gains[m].col(n);
        }
    }
    return reversed;
}

} // namespace

/** One call of Draw(). */
class MampThreeGppChannelSource::Drawing
{
  public:
    Drawing(const MampThreeGppChannelSource& source,
            const std::vector<MampGeometry>& geometries,
            const MampDrawRequest& request)
        : m_source(source),
          m_request(request),
          m_geometries(geometries),
          m_receiver(PlaceReceivers(source.m_receiveAntennas)),
          m_grid{source.m_bandwidth * (0.5 / source.m_subbands - 0.5),
                 source.m_bandwidth / source.m_subbands,
                 source.m_subbands},
          m_referencePower(request.samples),
          m_ueHeight(source.GetUeHeight()),
          m_coversFront(!source.m_atUser && source.m_sectorWidth >= 2 * M_PI &&
                        geometries.at(0).FacesForward())
    {
        for (const MampGeometry& geometry : geometries)
        {
            m_sets.emplace_back(request.samples,
                                uint64_t{source.m_subbands} * source.m_receiveAntennas *
                                    (source.m_crossed ? 2 : 1),
                                geometry.GetNumElements(),
                                source.m_subbands);
        }
        m_ends[0]->SetPosition({0, 0, source.GetGnbHeight()});
        if (const auto traced = DynamicCast<MampTracedRaySource>(source.m_raySource))
        {
            m_traced.emplace(*traced, request.forTesting, source.m_site);
            m_steps.key = mamp::DrawKey(request.stream);
        }
        for (const MampGeometry& geometry : geometries)
        {
            mamp::WarnOfOnePolarisation(source.m_raySource,
                                        source.m_crossed || geometry.IsCrossed(),
                                        source.m_downtilt);
        }
        // This sets the scale. Over few users, that of two dipoles would depend on the bearing.
        m_geometries.push_back(MampGeometry::FullyActive(m_traced ? 1 : 2));
    }

    std::vector<MampChannelSet> Run()
    {
        Restart();
        if (m_medium->hasRays && !m_source.m_stockMatrices)
        {
            DrawFromRays();
        }
        else
        {
            DrawFromStockMatrices();
        }
        if (m_traced && m_request.forTesting && m_places > m_traced->Count())
        {
            mamp::WarnOnce("the test samples repeat some traced users, so their interval is too "
                           "narrow; give no more TestSamples than there are test users with rays");
        }
        if (m_geometries[0].FacesForward() && !m_source.m_atUser &&
            4 * m_behind > m_request.samples)
        {
            mamp::WarnOnce("over a quarter of the traced users are behind the array, which faces "
                           "along its y axis; turn it with ns3::MampAntennaArray::BearingAngle, or "
                           "give the site three sectors");
        }
        const double scale = std::sqrt(m_geometries.back().GetNumElements() *
                                       m_source.m_receiveAntennas / m_referencePower.mean());
        for (MampChannelSet& set : m_sets)
        {
            set.Scale(scale);
        }
        return std::move(m_sets);
    }

  private:
    /** Go back to the first drop. */
    void Restart()
    {
        const mamp::MediumSettings settings{m_source.m_scenario,
                                            {m_source.m_condition, nullptr, false, 0, 0},
                                            m_request.frequency,
                                            m_source.m_tables,
                                            1,
                                            true};
        m_link = nullptr;
        m_medium = m_source.m_raySource ? m_source.m_raySource->Open(settings)
                                        : std::make_shared<mamp::ThreeGppMedium>(settings);
        m_links = 0;
        m_uniform = CreateObject<UniformRandomVariable>();
        m_uniform->SetStream(m_request.stream);
        m_medium->AssignStreams(m_request.stream + 1);
    }

    /** Make a new link to a new place that a signal reaches. */
    void Connect()
    {
        const auto& [station, user] = m_ends;
        const mamp::PathLoss* pathLoss = m_medium->GetPathLoss();
        for (uint32_t tries = 0; tries < MOST_EMPTY_DROPS; ++tries)
        {
            MoveUser(*user);
            m_link = m_medium->Connect(pathLoss ? pathLoss->GetLinkKey(0, m_links++) : 0);
            m_link->Follow(
                {{mamp::GetPlace(*station), mamp::GetPlace(*user)}, {}, m_outdoors, station, user},
                false);
            if (std::isfinite(m_link->gainDb))
            {
                return;
            }
        }
        MampFail("the ray source has no rays for the users of training",
                 m_traced ? ""
                          : MampText(", who stand at up to ",
                                     m_source.m_distance,
                                     " m from a base station above the origin"));
    }

    /** @return the rays of a new link, as the array meets them */
    mamp::Drop DrawDrop()
    {
        Connect();
        mamp::Drop drop = m_link->GetDrop();
        if (m_traced)
        {
            m_traced->Vary(drop, m_places - 1, m_steps);
            m_behind += mamp::TracedUsers::Mount(drop, m_source.m_bearing, m_source.m_sectors);
        }
        if (m_source.m_atUser)
        {
            return Reverse(std::move(drop));
        }
        return drop;
    }

    void MoveUser(MobilityModel& user)
    {
        if (m_traced)
        {
            const auto [site, place] = m_traced->GetPlaces(m_places++);
            m_ends[0]->SetPosition(site);
            user.SetPosition(place);
            return;
        }

        const double azimuth =
            (m_coversFront ? M_PI_2 : m_source.m_sectorCentre) +
            (m_coversFront ? 2 * M_PI / 3 : std::min(m_source.m_sectorWidth, 2 * M_PI)) *
                m_uniform->GetValue(-0.5, 0.5);
        const double outer = m_source.m_distance;
        const double inner = m_source.m_minDistance > 0 ? m_source.m_minDistance : outer;
        const double distance = std::sqrt(m_uniform->GetValue(inner * inner, outer * outer));
        user.SetPosition({distance * std::cos(azimuth), distance * std::sin(azimuth), m_ueHeight});
    }

    /** @return a row for each subband of each antenna */
    Eigen::MatrixXcd MakeSample(const mamp::Clusters& clusters) const
    {
        return mamp::Fading(clusters, m_grid, m_request.frequency).GetMatrix();
    }

    void Store(size_t geometry, uint32_t index, const Eigen::MatrixXcd& sample)
    {
        if (geometry < m_sets.size())
        {
            m_sets[geometry].SetSample(index, m_geometries[geometry].FoldImages(sample));
        }
        else
        {
            m_referencePower(index) = sample.squaredNorm();
        }
    }

    void Report(double done) const
    {
        if (m_request.progress)
        {
            m_request.progress(done);
        }
    }

    Ptr<PhasedArrayModel> MakeReceiver() const
    {
        return m_source.m_crossed ? mamp::MakeCrossedArray(m_source.m_receiveAntennas)
                                  : Ptr<PhasedArrayModel>(MakeAntenna(m_receiver, 0));
    }

    void DrawFromStockMatrices()
    {
        const Ptr<PhasedArrayModel> user = MakeReceiver();
        for (size_t geometry = 0; geometry < m_geometries.size(); ++geometry)
        {
            MampRequire(m_geometries[geometry].HasOnePattern() && !m_source.m_crossed,
                        "imported patterns and crossed elements need the channel's rays: ns-3.36 "
                        "or later, without StockMatrices");
            if (geometry > 0)
            {
                Restart();
            }
            const auto station = MakeAntenna(m_geometries[geometry], GetDowntilt(geometry));
            for (uint32_t index = 0; index < m_request.samples; ++index)
            {
                Connect();
                const std::optional<mamp::Clusters> clusters =
                    m_source.m_atUser ? m_link->GetStockClusters(user, station)
                                      : m_link->GetStockClusters(station, user);
                if (!clusters)
                {
                    MampFail("StockMatrices is for ns-3's own rays, and not for a script's");
                }
                Store(geometry,
                      index,
                      MakeSample(m_source.m_atUser ? Reverse(*clusters) : *clusters));
                Report((geometry + (index + 1.0) / m_request.samples) / m_geometries.size());
            }
        }
    }

    /** @return a geometry's tilt; the reference stays upright */
    double GetDowntilt(size_t geometry) const
    {
        return geometry < m_sets.size() ? m_source.m_downtilt : 0;
    }

    /** @return the elements of all geometries in a row, with upright dipoles joined for speed */
    mamp::Elements JoinSenders() const
    {
        mamp::Elements senders;
        Eigen::Matrix2Xd upright(2, 0);
        for (size_t k = 0; k < m_geometries.size(); ++k)
        {
            const MampGeometry& geometry = m_geometries[k];
            if (!geometry.HasPatterns() && !geometry.FacesForward() && GetDowntilt(k) == 0)
            {
                upright.conservativeResize(2, upright.cols() + geometry.GetNumElements());
                upright.rightCols(geometry.GetNumElements()) = geometry.GetPositions();
                continue;
            }
            senders.Add(mamp::Elements::OfDipoles(upright));
            upright.resize(2, 0);
            const auto mount =
                MakeAntenna(geometry.HasPatterns() ? MampGeometry::FullyActive(1) : geometry,
                            GetDowntilt(k));
            senders.Add(mamp::Elements::Of(geometry, mount->GetRotation()));
        }
        senders.Add(mamp::Elements::OfDipoles(upright));
        return senders;
    }

    void DrawFromRays()
    {
        const mamp::Elements senders = JoinSenders();
        const Ptr<PhasedArrayModel> user = MakeReceiver();
        const mamp::Elements receivers = m_source.m_crossed
                                             ? mamp::Elements::Of(*user)
                                             : mamp::Elements::OfDipoles(m_receiver.GetPositions());

        // ns-3 draws on this thread. Task 0 draws the next batch while the rest sum this one.
        std::vector<mamp::Drop> ready;
        for (uint32_t first = 0; first < m_request.samples;)
        {
            const uint32_t drawn = first + ready.size();
            std::vector<mamp::Drop> next(std::min(DROPS_PER_BATCH, m_request.samples - drawn));
            mamp::ParallelFor(m_request.threads, ready.size() + 1, [&](size_t task, uint32_t) {
                if (task == 0)
                {
                    for (mamp::Drop& drop : next)
                    {
                        drop = DrawDrop();
                    }
                    return;
                }
                const Eigen::MatrixXcd all =
                    MakeSample(mamp::SumRays(ready[task - 1], senders, receivers));
                Eigen::Index column = 0;
                for (size_t geometry = 0; geometry < m_geometries.size(); ++geometry)
                {
                    const uint32_t elements = m_geometries[geometry].GetNumElements() *
                                              (m_geometries[geometry].GetReflector() > 0 ? 2 : 1);
                    Store(geometry, first + task - 1, all.middleCols(column, elements));
                    column += elements;
                }
            });
            first = drawn;
            ready = std::move(next);
            Report(1.0 * first / m_request.samples);
        }
    }

    const MampThreeGppChannelSource& m_source;
    const MampDrawRequest& m_request;
    std::vector<MampGeometry> m_geometries; ///< Those asked for, then the reference
    MampGeometry m_receiver;
    mamp::FrequencyGrid m_grid;       ///< The subbands, from the carrier
    Eigen::VectorXd m_referencePower; ///< For each drop
    double m_ueHeight;
    bool m_coversFront; ///< Whether the users are in the 120 degrees that the arrays face
    std::vector<MampChannelSet> m_sets;
    /// The base station and the user.
    const std::array<Ptr<MobilityModel>, 2> m_ends{mamp::MakeStandIn(0), mamp::MakeStandIn(1)};
    const mamp::PathLoss::User m_outdoors{};
    std::shared_ptr<mamp::Medium> m_medium;
    std::unique_ptr<mamp::Propagation> m_link; ///< The latest drop
    uint64_t m_links{0};                       ///< How many there have been
    Ptr<UniformRandomVariable> m_uniform;
    std::optional<mamp::TracedUsers> m_traced; ///< The users, if a table has their places
    size_t m_places{0};                        ///< How many of those have been taken
    size_t m_behind{0};                        ///< How many of those were behind the array
    mamp::KeyedRandom m_steps;                 ///< Varies the users that repeat
};

TypeId
MampThreeGppChannelSource::GetTypeId()
{
    using Self = MampThreeGppChannelSource;
    static TypeId tid =
        TypeId("ns3::MampThreeGppChannelSource")
            .SetParent<MampChannelSource>()
            .SetGroupName("Mamp")
            .AddConstructor<Self>()
            .AddAttribute("Scenario",
                          mamp::Scenario::HELP,
                          StringValue(""),
                          mamp::Follow("ns3::MampThreeGppChannelSource::Scenario",
                                       MakeStringAccessor(&Self::m_scenario),
                                       ""),
                          MakeStringChecker())
            .AddAttribute("Condition",
                          "Whether users have line of sight: los, nlos, or auto to draw it with "
                          "the scenario's probability",
                          StringValue("nlos"),
                          MakeStringAccessor(&Self::m_condition),
                          MakeStringChecker())
            .AddAttribute("RayTables",
                          std::string(mamp::Scenario::TABLES_HELP) +
                              "; unless given, those of MampSpectrumChannel",
                          mamp::Following<StringValue>(std::string("report")),
                          mamp::Follow("ns3::MampThreeGppChannelSource::RayTables",
                                       MakeStringAccessor(&Self::m_tables)),
                          MakeStringChecker())
            .AddAttribute("RaySource",
                          "The source of the rays, in place of 3GPP's for Scenario and Condition; "
                          "unless given, it is that of MampSpectrumChannel",
                          mamp::Following<PointerValue>(),
                          mamp::Follow("ns3::MampThreeGppChannelSource::RaySource",
                                       mamp::MakeNullableAccessor(&Self::m_raySource)),
                          MakePointerChecker<MampRaySource>())
            .AddAttribute("Distance",
                          "The horizontal distance from the base station to the users, in m",
                          DoubleValue(100),
                          MakeDoubleAccessor(&Self::m_distance),
                          mamp::MakeQuantityChecker("m", 1, 1e5))
            .AddAttribute("MinDistance",
                          "The inner radius of an area over which users spread evenly out to "
                          "Distance, in m; 0 puts them all at Distance",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_minDistance),
                          mamp::MakeQuantityChecker("m", 0, 1e5))
            .AddAttribute("SectorCentre",
                          "The middle of the users' azimuths, from the array's x axis, in radians",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_sectorCentre),
                          mamp::MakeQuantityChecker("radians", -2 * M_PI, 2 * M_PI))
            .AddAttribute("SectorWidth",
                          "The width of the range of the users' azimuths, in radians; 2 pi or more "
                          "is the whole circle, or the 120 degrees before a reflector or a panel",
                          DoubleValue(7),
                          MakeDoubleAccessor(&Self::m_sectorWidth),
                          mamp::MakeQuantityChecker("radians", 0, 7))
            .AddAttribute("GnbHeight",
                          "The height of the base station, in m; 0 takes that of MampLayoutHelper",
                          DoubleValue(0),
                          mamp::Follow("ns3::MampThreeGppChannelSource::GnbHeight",
                                       MakeDoubleAccessor(&Self::SetGnbHeight, &Self::GetGnbHeight),
                                       "0"),
                          mamp::MakeQuantityChecker("m", 0, 150))
            .AddAttribute("UeHeight",
                          "The height of the users, in m; 0 takes that of MampLayoutHelper",
                          DoubleValue(0),
                          mamp::Follow("ns3::MampThreeGppChannelSource::UeHeight",
                                       MakeDoubleAccessor(&Self::SetUeHeight, &Self::GetUeHeight),
                                       "0"),
                          mamp::MakeQuantityChecker("m", 0, 22.5))
            .AddAttribute("DowntiltAngle",
                          "The downtilt of the array during training, in radians; unless given, it "
                          "is that of MampAntennaArray",
                          mamp::Following<DoubleValue>(0.0),
                          mamp::Follow("ns3::MampThreeGppChannelSource::DowntiltAngle",
                                       MakeDoubleAccessor(&Self::m_downtilt)),
                          mamp::MakeQuantityChecker("radians", -M_PI, M_PI))
            .AddAttribute("BearingAngle",
                          "The bearing of the array on a traced site, in radians; unless given, it "
                          "is that of MampAntennaArray",
                          mamp::Following<DoubleValue>(0.0),
                          mamp::Follow("ns3::MampThreeGppChannelSource::BearingAngle",
                                       MakeDoubleAccessor(&Self::m_bearing)),
                          mamp::MakeQuantityChecker("radians", -2 * M_PI, 2 * M_PI))
            .AddAttribute("Sectors",
                          "The number of sectors of a traced site, of which the one that faces a "
                          "user serves it; unless given, it is that of MampLayoutHelper",
                          mamp::Following<UintegerValue>(1),
                          mamp::Follow("ns3::MampThreeGppChannelSource::Sectors",
                                       MakeUintegerAccessor(&Self::m_sectors)),
                          MakeUintegerChecker<uint32_t>(1, 3))
            .AddAttribute("Site",
                          "The number of the traced site, from 1, whose users alone are drawn; 0 "
                          "draws those of every site",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Self::m_site),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("AtUser",
                          "Whether the array is a user's, which meets the rays' directions of "
                          "arrival from dipoles at the base station",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Self::m_atUser),
                          MakeBooleanChecker())
            .AddAttribute("ReceiveAntennas",
                          "The number of dipoles at the user, half a wavelength apart",
                          UintegerValue(1),
                          MakeUintegerAccessor(&Self::m_receiveAntennas),
                          MakeUintegerChecker<uint32_t>(1, MampLimits::ELEMENTS))
            .AddAttribute("Crossed",
                          "Whether each of ReceiveAntennas is a pair of isotropic elements, "
                          "polarised at right angles, and not a dipole",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Self::m_crossed),
                          MakeBooleanChecker())
            .AddAttribute("Subbands",
                          "The number of frequencies across Bandwidth at which each channel is "
                          "sampled; 1 is narrowband",
                          UintegerValue(1),
                          MakeUintegerAccessor(&Self::m_subbands),
                          MakeUintegerChecker<uint32_t>(1, 4096))
            .AddAttribute("Bandwidth",
                          "The width of the band that the subbands divide, in Hz",
                          DoubleValue(18.36e6),
                          MakeDoubleAccessor(&Self::m_bandwidth),
                          mamp::MakeQuantityChecker("Hz", 0, 1e10))
            .AddAttribute("StockMatrices",
                          "Whether ns-3's own code applies the arrays to the rays, which gives the "
                          "same samples far more slowly",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Self::m_stockMatrices),
                          MakeBooleanChecker());
    return tid;
}

void
MampThreeGppChannelSource::SetGnbHeight(double height)
{
    m_gnbHeight = height;
}

double
MampThreeGppChannelSource::GetGnbHeight() const
{
    return m_gnbHeight > 0 ? m_gnbHeight : mamp::Scenario::Find(m_scenario).gnbHeight;
}

void
MampThreeGppChannelSource::SetUeHeight(double height)
{
    m_ueHeight = height;
}

double
MampThreeGppChannelSource::GetUeHeight() const
{
    return m_ueHeight > 0 ? m_ueHeight : mamp::Scenario::Find(m_scenario).ueHeight;
}

std::optional<uint32_t>
MampThreeGppChannelSource::CountTracedUsers(bool forTesting) const
{
    const auto traced = DynamicCast<MampTracedRaySource>(m_raySource);
    return traced ? std::optional<uint32_t>(mamp::TracedUsers(*traced, forTesting, m_site).Count())
                  : std::nullopt;
}

std::vector<MampChannelSet>
MampThreeGppChannelSource::Draw(const std::vector<MampGeometry>& geometries,
                                const MampDrawRequest& request)
{
    MampRequire(m_minDistance <= m_distance,
                "MinDistance (",
                m_minDistance,
                " m) exceeds Distance (",
                m_distance,
                " m)");
    const bool isTraced(DynamicCast<MampTracedRaySource>(m_raySource));
    MampRequire(isTraced || m_site == 0,
                "Site picks the users of one site from a table of paths, but training has none");
    NS_LOG_INFO(request.samples << " drops of " << m_scenario << " (" << m_condition << ") for "
                                << geometries.size() << " arrays, from stream " << request.stream);
    // The ids of a script's nodes may count on these two, in each simulation.
    const uint32_t last = m_nodes.GetN() > 0 ? m_nodes.Get(1)->GetId() : UINT32_MAX;
    if (request.addsNodes &&
        (last >= NodeList::GetNNodes() || NodeList::GetNode(last) != m_nodes.Get(1)))
    {
        m_nodes = NodeContainer();
        m_nodes.Create(2);
        m_nodes.Get(0)->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
        m_nodes.Get(1)->AggregateObject(CreateObject<ConstantPositionMobilityModel>());
    }
    // Arrays that face forward have their users elsewhere, and so a draw of their own.
    std::array<std::vector<MampGeometry>, 2> kinds;
    for (const MampGeometry& geometry : geometries)
    {
        kinds.at(geometry.FacesForward()).push_back(geometry);
    }
    std::array<std::vector<MampChannelSet>, 2> drawn;
    for (size_t kind = 0; kind < kinds.size(); ++kind)
    {
        if (!kinds[kind].empty())
        {
            drawn[kind] = Drawing(*this, kinds[kind], request).Run();
        }
    }
    std::vector<MampChannelSet> sets;
    sets.reserve(geometries.size());
    std::array<size_t, 2> taken{};
    for (const MampGeometry& geometry : geometries)
    {
        sets.push_back(
            std::move(drawn.at(geometry.FacesForward())[taken.at(geometry.FacesForward())++]));
    }
    return sets;
}

} // namespace ns3
