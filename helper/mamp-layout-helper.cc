// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-layout-helper.h"

#include "../model/channel/mamp-placement.h"
#include "../model/channel/mamp-scenario.h"
#include "../model/common/mamp-following.h"
#include "../model/common/mamp-keyed-random.h"
#include "../model/common/mamp-quantity.h"
#include "../model/common/mamp-shuffle.h"
#include "settings/mamp-traced-site.h"

#include "ns3/boolean.h"
#include "ns3/constant-position-mobility-model.h"
#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/double.h"
#include "ns3/mamp-error.h"
#include "ns3/random-variable-stream.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <complex>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampLayoutHelper);

namespace
{

using Point = std::complex<double>;

/// In metres.
constexpr double FLOOR_HEIGHT = 3;

/** @return a new placement of a node */
mamp::Placement&
Place(Node& node)
{
    node.AggregateObject(CreateObject<mamp::Placement>());
    return *node.GetObject<mamp::Placement>();
}

Point
TowardNeighbour(int side)
{
    return std::polar(1.0, side * M_PI / 3);
}

/** @return the sites of a hexagonal grid of unit spacing, ring by ring from the centre */
std::vector<Point>
MakeSites(uint32_t count)
{
    std::vector<Point> sites{0};
    for (int ring = 1; sites.size() < count; ++ring)
    {
        for (int step = 0; step < 6 * ring; ++step)
        {
            sites.push_back(1.0 * ring * TowardNeighbour(step / ring) +
                            1.0 * (step % ring) * TowardNeighbour(step / ring + 2));
        }
    }
    sites.resize(count);
    return sites;
}

Point
DrawInHexagon(UniformRandomVariable& random, double apothem, double nearest)
{
    while (true)
    {
        const Point point =
            apothem * Point{random.GetValue(-1, 1), random.GetValue(-1, 1) * 2 / std::sqrt(3)};
        const auto within = [&](int side) {
            return std::abs((point / TowardNeighbour(side)).real()) <= apothem;
        };
        if (within(1) && within(2) && std::abs(point) >= nearest)
        {
            return point;
        }
    }
}

/** Put a base station's nodes at each site. @param isRound whether users surround the sites */
void
PlaceSites(const NodeContainer& gnbs, const std::vector<Vector>& sites, bool isRound)
{
    const uint32_t sectors = gnbs.GetN() / sites.size();
    for (uint32_t cell = 0; cell < gnbs.GetN(); ++cell)
    {
        const auto mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition(sites[cell / sectors]);
        gnbs.Get(cell)->AggregateObject(mobility);
        mamp::Placement& placement = Place(*gnbs.Get(cell));
        placement.isRoundCell = isRound && sectors == 1;
        if (sectors > 1)
        {
            placement.boresight = mamp::FIRST_BORESIGHT + 2 * M_PI * (cell % sectors) / sectors;
        }
    }
}

/** Start a user from a place, in a random direction. */
void
PlaceUser(Node& ue, const Vector& place, double speed, UniformRandomVariable& random)
{
    const Point velocity = std::polar(speed, random.GetValue(0, 2 * M_PI));
    const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
    mobility->SetPosition(place);
    mobility->SetVelocity({velocity.real(), velocity.imag(), 0});
    ue.AggregateObject(mobility);
}

/** Throw MampError unless a table of paths can give a layout so many sites and users. */
void
RequireTraced(const MampRayTable& table, uint32_t sites, uint32_t ues)
{
    const std::vector<Vector>& places = table.GetSites();
    MampRequire(sites == places.size(),
                table.name,
                " has ",
                places.size(),
                " site(s), but the layout is to have ",
                sites,
                "; give --cells=",
                places.size(),
                ", or keep fewer with utils/convert-rays --sites");
    MampRequire(ues <= table.GetUsers().size(),
                table.name,
                " has ",
                table.GetUsers().size(),
                " user(s), but --ues asks for ",
                ues);
    for (size_t k = 0; k < places.size(); ++k)
    {
        for (size_t other = 0; other < k; ++other)
        {
            MampRequire(
                CalculateDistance(places[k], places[other]) > mamp::SITE_SIZE,
                table.name,
                " has sites at ",
                places[other],
                " and ",
                places[k],
                ", but base stations within ",
                mamp::SITE_SIZE,
                " m share their rays. Trace one point for each site, with one isotropic antenna");
        }
    }
}

/** @return some of a table's users in its own order, with as few of training's as there can be */
std::vector<uint32_t>
DrawTracedUsers(const MampTracedRaySource& traced, uint32_t count, uint64_t key)
{
    std::mt19937_64 random(key);
    std::vector<uint32_t> users;
    for (const std::vector<uint32_t>& pool : {traced.GetTestUsers(), traced.GetTrainingUsers()})
    {
        for (const uint32_t k :
             mamp::PickDistinct(pool.size(), std::min(pool.size(), count - users.size()), random))
        {
            users.push_back(pool[k]);
        }
    }
    std::sort(users.begin(), users.end());
    return users;
}

} // namespace

TypeId
MampLayoutHelper::GetTypeId()
{
    using Self = MampLayoutHelper;
    static TypeId tid =
        TypeId("ns3::MampLayoutHelper")
            .SetParent<Object>()
            .SetGroupName("Mamp")
            .AddConstructor<Self>()
            .AddAttribute("Scenario",
                          mamp::Scenario::HELP,
                          StringValue(""),
                          MakeStringAccessor(&Self::m_scenario),
                          MakeStringChecker())
            .AddAttribute("GnbHeight",
                          "The height of the base stations, in m; 0 takes the scenario's",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_gnbHeight),
                          mamp::MakeQuantityChecker("m", 0, 150))
            .AddAttribute("UeHeight",
                          "The height of the users, in m; 0 takes the scenario's",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_ueHeight),
                          mamp::MakeQuantityChecker("m", 0, 22.5))
            .AddAttribute(
                "Cells",
                "The number of sites on the hexagonal grid; 1, 7 and 19 make whole rings. A table "
                "of paths has its own",
                mamp::Following<UintegerValue>(1),
                mamp::Follow("ns3::MampLayoutHelper::Cells", MakeUintegerAccessor(&Self::m_cells)),
                MakeUintegerChecker<uint32_t>(1, 1000))
            .AddAttribute(
                "Sectors",
                "The number of cells at each site: 1, or 3 that face 30, 150 and 270 degrees",
                UintegerValue(1),
                MakeUintegerAccessor(&Self::m_sectors),
                MakeUintegerChecker<uint32_t>(1, 3))
            .AddAttribute(
                "Floors",
                "Whether indoor users of UMi and UMa are on a random floor of a building with 4 to "
                "8 floors: true, false, or auto, which is true with three sectors",
                StringValue("auto"),
                MakeStringAccessor(&Self::m_floors),
                MakeStringChecker())
            .AddAttribute(
                "Ues",
                "The number of users in all cells together",
                mamp::Following<UintegerValue>(10),
                mamp::Follow("ns3::MampLayoutHelper::Ues", MakeUintegerAccessor(&Self::m_ues)),
                MakeUintegerChecker<uint32_t>(1, 50000))
            .AddAttribute("Layout",
                          "The placement of the users: ring, hex (all over their cells), or auto, "
                          "which is ring for one site and hex for more",
                          StringValue("auto"),
                          MakeStringAccessor(&Self::m_layout),
                          MakeStringChecker())
            .AddAttribute(
                "Distance",
                "The radius of the users' ring, and half the distance between sites, in m",
                DoubleValue(100),
                MakeDoubleAccessor(&Self::m_distance),
                mamp::MakeQuantityChecker("m", 1, 1e5))
            .AddAttribute(
                "Speed",
                "The speed of each user, who moves in a random direction, in m/s; unless given, it "
                "is 0 on a table of paths",
                mamp::Following<DoubleValue>(1.0),
                mamp::Follow("ns3::MampLayoutHelper::Speed", MakeDoubleAccessor(&Self::m_speed)),
                mamp::MakeQuantityChecker("m/s", 0, 200));
    return tid;
}

bool
MampLayoutHelper::HasFloors() const
{
    MampRequire(m_floors == "auto" || m_floors == "true" || m_floors == "false",
                "unknown floors '",
                m_floors,
                "': expected true, false or auto");
    return m_floors == "auto" ? m_sectors > 1 : m_floors == "true";
}

bool
MampLayoutHelper::IsRing() const
{
    MampRequire(m_layout == "ring" || m_layout == "hex" || m_layout == "auto",
                "unknown layout '",
                m_layout,
                "': expected ring, hex or auto");
    return m_layout == "ring" || (m_layout == "auto" && m_cells == 1);
}

MampLayoutHelper::Nodes
MampLayoutHelper::CreateNodes(int64_t stream) const
{
    const bool ring = IsRing();
    MampRequire(m_sectors != 2, "a site has 1 sector or 3");
    const auto random = CreateObject<UniformRandomVariable>();
    random->SetStream(stream);
    Nodes nodes;
    if (const Ptr<MampTracedRaySource> traced = mamp::FindTraced(GetSettings()))
    {
        const MampRayTable& table = traced->GetTable();
        RequireTraced(table, m_cells, m_ues);
        nodes.gnbs.Create(m_cells * m_sectors);
        PlaceSites(nodes.gnbs, table.GetSites(), false);
        for (const uint32_t user : DrawTracedUsers(*traced, m_ues, mamp::DrawKey(stream)))
        {
            nodes.ues.Create(1);
            PlaceUser(*nodes.ues.Get(nodes.ues.GetN() - 1),
                      table.GetUsers()[user],
                      m_speed,
                      *random);
        }
        return nodes;
    }
    const mamp::Scenario& scenario = mamp::Scenario::Find(
        m_scenario.empty() ? GetSettings().Get<StringValue>("ns3::MampLayoutHelper::Scenario")
                           : m_scenario);
    MampRequire(ring || m_distance >= scenario.nearest,
                "the users of ",
                scenario.name,
                " keep ",
                scenario.nearest,
                " m from their sites, so hexagons need a distance of at least that");
    const double gnbHeight = m_gnbHeight > 0 ? m_gnbHeight : scenario.gnbHeight;
    const double ueHeight = m_ueHeight > 0 ? m_ueHeight : scenario.ueHeight;
    nodes.gnbs.Create(m_cells * m_sectors);
    nodes.ues.Create(m_ues);
    // In 3GPP's layout each sector points at a neighbouring site.
    const Point turn = std::polar(1.0, m_sectors > 1 ? mamp::FIRST_BORESIGHT : 0);
    std::vector<Point> sites = MakeSites(m_cells);
    std::vector<Vector> places;
    for (Point& site : sites)
    {
        site *= 2 * m_distance * turn;
        places.emplace_back(site.real(), site.imag(), gnbHeight);
    }
    PlaceSites(nodes.gnbs, places, true);
    const double indoorShare =
        GetSettings().Get<DoubleValue>("ns3::MampSpectrumChannel::IndoorShare");
    for (uint32_t ue = 0; ue < m_ues; ++ue)
    {
        double height = ueHeight;
        double nearest = scenario.nearest;
        if (HasFloors() && indoorShare > 0 && scenario.IsUrban())
        {
            // Table 6-1 of TR 36.873, by whose first note it is the wall that keeps its distance.
            const bool indoors = random->GetValue(0, 1) < indoorShare;
            const double depth = scenario.deepest * (1 - std::sqrt(random->GetValue(0, 1)));
            const uint32_t floor = random->GetInteger(0, random->GetInteger(4, 8) - 1);
            mamp::Placement& placement = Place(*nodes.ues.Get(ue));
            placement.indoors = indoors;
            placement.depth = depth;
            height += indoors ? FLOOR_HEIGHT * floor : 0;
            nearest = indoors ? std::min(nearest + depth, m_distance) : nearest;
        }
        const Point place =
            sites[ue % m_cells] + (ring ? std::polar(m_distance, random->GetValue(0, 2 * M_PI))
                                        : turn * DrawInHexagon(*random, m_distance, nearest));
        PlaceUser(*nodes.ues.Get(ue), {place.real(), place.imag(), height}, m_speed, *random);
    }
    return nodes;
}

} // namespace ns3
