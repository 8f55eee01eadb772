// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-links.h"

#include "../channel/mamp-placement.h"
#include "../common/mamp-warn-once.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/mamp-antenna-array.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-progress.h"
#include "ns3/node.h"
#include "ns3/simulator.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"

namespace ns3::mamp
{

NS_LOG_COMPONENT_DEFINE("MampLinks");

namespace
{

/// By how much the direct path turns before the rays follow. Private rays can only be drawn anew.
constexpr double TURNING_STEP = (RayModel::HAS_RAYS ? 1 : 5) * M_PI / 180;
/// Well above what shadowing does to a user who walks for a second.
constexpr double HANDOVER_DB = 15;

const MampGeometry&
GetGeometry(const Links::End& gnb)
{
    return static_cast<const MampAntennaArray&>(*gnb.antenna).GetArray().GetGeometry();
}

/** @return a number that changes when an array turns or changes shape, which few releases tell */
double
GetShape(const PhasedArrayModel& antenna)
{
    if (const auto* own = dynamic_cast<const MampAntennaArray*>(&antenna))
    {
        const MampGeometry& geometry = own->GetArray().GetGeometry();
        const Eigen::Vector3d probe =
            own->GetRotation().transpose() * Eigen::Vector3d(0.36, 0.48, 0.8);
        const Eigen::Vector2d mix(1, M_SQRT2);
        double sum = probe.dot(Eigen::Vector3d(1, M_PI, M_E));
        if (geometry.HasPatterns())
        {
            const Eigen::Matrix2Xcd fields = geometry.GetFields(0.3, 1.2);
            return sum +
                   fields.real().lazyProduct(Eigen::VectorXd::LinSpaced(fields.cols(), 1, 2)).sum();
        }
        const Eigen::Matrix2Xd& places = geometry.GetRadiators();
        for (Eigen::Index n = 0; n < places.cols(); ++n)
        {
            sum += (n + 1) * (1 + mix.dot(places.col(n)));
        }
        return sum +
               (geometry.GetPanelRows() > 0 ? geometry.GetRadiatorField({0, 0.96, -0.28}) : 0);
    }
    const Eigen::Vector2d field = GetField(antenna, 0, {0.3, 1.2});
    double sum = field.x() + M_PI * field.y();
    for (size_t n = 0, count = CountElements(antenna); n < count; ++n)
    {
        const Vector place = antenna.GetElementLocation(n);
        sum += (n + 1) * (1 + place.x + M_SQRT2 * place.y + M_E * place.z);
    }
    return sum;
}

Movement
GetMovement(const Links::End& gnb, const Links::End& ue, double seconds)
{
    return {gnb.GetDisplacement(seconds), ue.GetDisplacement(seconds), seconds};
}

/** @return rows for each branch, from rows for each element */
Eigen::MatrixXcd
Combine(Eigen::MatrixXcd matrix, const Eigen::VectorXcd& combiner)
{
    if (combiner.size() == 0)
    {
        return matrix;
    }
    const Eigen::Index blocks = matrix.rows() / combiner.size();
    Eigen::MatrixXcd sum = Eigen::MatrixXcd::Zero(blocks, matrix.cols());
    for (Eigen::Index m = 0; m < combiner.size(); ++m)
    {
        sum += combiner(m) * matrix.middleRows(m * blocks, blocks);
    }
    return sum;
}

} // namespace

Links::Links(const MampCarrier& carrier,
             const Scenario& scenario,
             const PathLoss::Settings& settings,
             uint32_t id)
    : m_scenario(scenario),
      m_carrier(carrier),
      m_pathLoss(scenario, carrier.frequency, settings, id),
      m_rays(CreateObject<RayModel>()),
      m_raysChangeOnUse(HasUpdatePeriod(*m_rays))
{
    m_rays->SetScenario(scenario.name);
    m_rays->SetFrequency(carrier.frequency);
    m_rays->SetChannelConditionModel(m_condition);
    // ns-3 numbers unassigned streams as they are made. Taking as many as the stock spectrum model
    // does lets a script that assigns none keep its results.
    const auto stock = CreateObject<ThreeGppSpectrumPropagationLossModel>();
    if (DoubleValue speed; stock->GetAttributeFailSafe("vScatt", speed) && speed.Get() > 0)
    {
        MampWarn("vScatt is not applied: this ns-3 draws it anew for every signal, so no channel "
                 "matrix can have it");
    }
}

uint32_t
Links::CountBranches(const PhasedArrayModel& antenna)
{
    return dynamic_cast<const MampAntennaArray*>(&antenna) ? 1 : CountElements(antenna);
}

void
Links::Add(Ptr<MampPhy> phy, bool isGnb)
{
    MampRequire(
        phy->GetMobility() && phy->GetMobility()->GetObject<Node>() && phy->GetPhasedArray(),
        "a MAMP PHY needs an array, and a node with a mobility model: install mobility first");
    std::deque<End>& ends = isGnb ? m_gnbs : m_ues;
    End end{{phy->GetMobility(), phy->GetPhasedArray()}, phy, isGnb, ends.size()};
    const uint32_t node = GetNodeId(end);
    const auto other = m_endOfNode.find(node);
    MampRequire(other == m_endOfNode.end() || (isGnb && other->second->isGnb && RayModel::HAS_RAYS),
                "node ",
                node,
                " already has a MAMP PHY on this channel; only base stations may share a node, "
                "from ns-3.36 on");
    m_endOfNode.emplace(node, m_endOfPhy[PeekPointer(phy)] = &ends.emplace_back(end));
    m_complete = false;
}

const Links::End*
Links::Find(const MampPhy& phy) const
{
    const auto found = m_endOfPhy.find(&phy);
    return found == m_endOfPhy.end() ? nullptr : found->second;
}

const Links::End&
Links::Look(const MampPhy& phy)
{
    const auto found = m_endOfPhy.find(&phy);
    MampRequire(found != m_endOfPhy.end(),
                "the base station and the user are not on the same channel: each PHY must join it "
                "through AddGnb() or AddUe()");
    Refresh(*found->second);
    return *found->second;
}

void
Links::Refresh(End& end)
{
    // A PHY that was disposed of stays where it was, so that other links keep their random numbers.
    const Ptr<MobilityModel> mobility = end.phy->GetMobility();
    if (mobility && mobility != end.mobility)
    {
        MampRequire(bool(mobility->GetObject<Node>()),
                    "the mobility model of a MAMP PHY must be aggregated to a node");
        end.mobility = mobility;
        m_endOfNode[GetNodeId(end)] = &end;
        end.copy = nullptr;
    }
    end.position = GetPlace(*end.mobility);
    const Vector velocity = end.mobility->GetVelocity();
    end.velocity << velocity.x, velocity.y, velocity.z;
    end.seconds = Simulator::Now().GetSeconds();
    end.antenna = end.phy->GetPhasedArray();
    const double shape = GetShape(*end.antenna);
    if (std::exchange(end.shape, shape) != shape && end.site)
    {
        ++m_siteVersions[*end.site];
        ++m_version;
    }
    const auto* array =
        end.isGnb ? nullptr : dynamic_cast<const MampAntennaArray*>(PeekPointer(end.antenna));
    end.combiner = array ? array->GetWeights() : Eigen::VectorXcd();
}

void
Links::RefreshAll()
{
    for (const auto& [phy, end] : m_endOfPhy)
    {
        Refresh(*end);
    }
}

void
Links::EnableWrapAround()
{
    m_wraps = true;
}

int64_t
Links::AssignStreams(int64_t stream)
{
    const int64_t used = m_pathLoss.AssignStreams(stream);
    return used + m_rays->AssignStreams(stream + used);
}

bool
Links::HasDrawn() const
{
    return !m_links.empty();
}

void
Links::Draw()
{
    if (m_complete)
    {
        return;
    }
    NS_LOG_INFO("drawing links from " << m_gnbs.size() << " cells to " << m_ues.size() << " users");
    RefreshAll();
    std::vector<Ptr<MobilityModel>> nodes;
    nodes.reserve(m_endOfPhy.size());
    for (const auto& [phy, end] : m_endOfPhy)
    {
        if (!std::exchange(end->drawn, true))
        {
            // At a steady velocity this gives the stock model's phases, which count from time 0.
            end->origin = end->position - end->velocity * end->seconds;
        }
        nodes.push_back(end->mobility);
    }
    m_pathLoss.CheckBuildings(nodes);
    FormSites();
    while (m_links.size() < m_ues.size())
    {
        End& ue = m_ues[m_links.size()];
        ue.user = m_pathLoss.DrawUser();
        if (const auto placement = ue.mobility->GetObject<Placement>())
        {
            ue.user.indoors = placement->indoors.value_or(ue.user.indoors);
            ue.user.depth = placement->depth.value_or(ue.user.depth);
        }
        m_links.emplace_back();
    }
    for (const End& ue : m_ues)
    {
        m_links[ue.index].resize(m_sites.size());
        for (size_t site = 0; site < m_sites.size(); ++site)
        {
            if (Link& link = m_links[ue.index][site]; !link.loss.drawn)
            {
                const End& gnb = *m_sites[site][0];
                MampRequire(!DEPARTS_FROM_LOWER_NODE_ID || GetNodeId(gnb) < GetNodeId(ue),
                            CREATE_GNBS_FIRST);
                FollowLoss(link, gnb, ue);
            }
        }
    }
    m_complete = true;
    ++m_version;
    // Rays take most of the time and memory, and a study of path loss alone never needs them.
    m_hasAllRays = false;
    m_events.Schedule(Simulator::GetContext(), Time(), [this] { DrawRays(); });
}

void
Links::DrawRays()
{
    Draw();
    if (std::exchange(m_hasAllRays, true))
    {
        return;
    }
    RefreshAll();
    MampProgress progress(MampText("drawing ", m_sites.size() * m_ues.size(), " links"));
    for (const End& ue : m_ues)
    {
        for (size_t site = 0; site < m_sites.size(); ++site)
        {
            if (Link& link = m_links[ue.index][site]; !link.raysDrawn)
            {
                FollowRays(link, m_sites[site], ue);
            }
        }
        noteRays(&ue);
        progress((ue.index + 1.0) / m_ues.size());
    }
    noteRays(nullptr);
}

void
Links::FormSites()
{
    std::vector<Eigen::Vector3d> places;
    for (End& gnb : m_gnbs)
    {
        if (!gnb.site)
        {
            gnb.site =
                std::find_if(m_sites.begin(),
                             m_sites.end(),
                             [&](const Site& site) {
                                 return (site[0]->position - gnb.position).norm() <= SITE_SIZE;
                             }) -
                m_sites.begin();
            m_sites.resize(std::max(m_sites.size(), *gnb.site + 1));
            m_sites[*gnb.site].push_back(&gnb);
            m_siteVersions.resize(m_sites.size());
            ++m_siteVersions[*gnb.site];
            gnb.offset = gnb.position - m_sites[*gnb.site][0]->position;
        }
        if (m_sites[*gnb.site][0] == &gnb)
        {
            places.push_back(gnb.position);
        }
        else if (!RayModel::HAS_RAYS)
        {
            WarnOnce("on ns-3.35 the sectors of a site share their path loss, but not their rays");
        }
    }
    if (m_wraps)
    {
        m_wrapAround.emplace(places);
    }
}

void
Links::PartSites()
{
    for (End& gnb : m_gnbs)
    {
        if (gnb.site && (gnb.position - m_sites[*gnb.site][0]->position).norm() > 2 * SITE_SIZE)
        {
            Site& site = m_sites[*gnb.site];
            site.erase(std::find(site.begin(), site.end(), &gnb));
            ++m_siteVersions[*gnb.site];
            gnb.site.reset();
            m_complete = false;
        }
    }
}

LinkEnd
Links::Locate(const Link& link, const End& gnb)
{
    if (link.shift.isZero(0))
    {
        return gnb;
    }
    if (!gnb.copy)
    {
        gnb.copy = MakeStandIn(*gnb.mobility->GetObject<Node>());
    }
    const Eigen::Vector3d place = gnb.position + link.shift;
    gnb.copy->SetPosition({place.x(), place.y(), place.z()});
    return {gnb.copy, gnb.antenna};
}

bool
Links::FollowLoss(Link& link, const End& gnb, const End& ue)
{
    link.shift =
        m_wrapAround ? m_wrapAround->GetShift(ue.position - gnb.position) : Eigen::Vector3d::Zero();
    // That is a script that gave no positions. A user who only passes by is kept at a distance.
    if (!link.loss.drawn && gnb.position + link.shift == ue.position)
    {
        MampFail("nodes ", GetNodeId(gnb), " and ", GetNodeId(ue), " are at the same place");
    }
    link.shift += Places{gnb.position + link.shift, ue.position}.GetClearance();
    return m_pathLoss.Update(link.loss, ue.user, Locate(link, gnb).mobility, ue.mobility);
}

Links::Change
Links::GetChange(const Link& link, const End& gnb, const End& ue) const
{
    const Condition& condition = link.loss.condition;
    const Scenario::RayCorrelation& distances = m_scenario.rayCorrelation;
    const double outdoors = condition.los ? distances.los : distances.nlos;
    const Places places{gnb.position + link.shift, ue.position};
    if (places.GetDistanceFrom(link.track.GetDrawn()) >
        (condition.o2i == ChannelCondition::O2I ? distances.o2i : outdoors))
    {
        return Change::REDRAW;
    }
    if (link.track.HasTurned(places, TURNING_STEP))
    {
        return RayModel::HAS_RAYS ? Change::TURN : Change::REDRAW;
    }
    return Change::NONE;
}

void
Links::Pin(const Link& link)
{
    // The stock model gives an indoor user in sight a direct ray, which the report does not.
    const Condition& condition = link.loss.condition;
    m_condition->Pin(condition.los && condition.o2i != ChannelCondition::O2I, condition.o2i);
}

void
Links::FollowRays(Link& link, const Site& site, const End& ue, Change change)
{
    Pin(link);
    Time drawn;
    for (size_t k = 0; k < (RayModel::HAS_RAYS ? 1 : site.size()); ++k)
    {
        const LinkEnd sender = Locate(link, *site[k]);
        drawn =
            Max(drawn,
                change == Change::REDRAW ? m_rays->Redraw(sender, ue) : m_rays->Update(sender, ue));
    }
    const End& gnb = *site[0];
    const Places places{gnb.position + link.shift, ue.position};
    if (change == Change::REDRAW || drawn != link.raysDrawn)
    {
        link.track = RayTrack(places, link.loss.condition.o2i == ChannelCondition::O2I);
    }
    else if (change == Change::TURN)
    {
        link.track.Aim(places,
                       m_rays->GetDrop(gnb, ue, link.track.GetDrawn().GetDirect()).paths,
                       GetMovement(gnb, ue, ue.seconds));
    }
    else
    {
        return;
    }
    link.raysDrawn = drawn;
    link.faded.clear();
    ++link.rayVersion;
}

bool
Links::HasSteadyRays() const
{
    return RayModel::HAS_RAYS && !m_raysChangeOnUse;
}

const std::vector<Links::Site>&
Links::GetSites() const
{
    return m_sites;
}

double
Links::GetFrequency() const
{
    return m_carrier.frequency;
}

uint64_t
Links::GetVersion() const
{
    return m_version;
}

uint64_t
Links::GetRayVersion(size_t site, const End& ue) const
{
    return m_links[ue.index][site].rayVersion + m_siteVersions[site];
}

uint32_t
Links::CountEarlierElements(const End& gnb, Eigen::Index own) const
{
    MampRequire(own == GetGeometry(gnb).GetNumElements(),
                "weights for ",
                own,
                " elements were sent on a link that was drawn for ",
                GetGeometry(gnb).GetNumElements());
    uint32_t count = 0;
    for (auto each = m_sites[gnb.site.value_or(0)].begin(); *each != &gnb; ++each)
    {
        count += GetGeometry(**each).GetNumElements();
    }
    return count;
}

Drop
Links::GetDrop(size_t site, const End& ue) const
{
    const Link& link = m_links[ue.index][site];
    Drop drop = m_rays->GetDrop(*m_sites[site][0], ue, link.track.GetDrawn().GetDirect());
    link.track.Apply(drop, m_carrier.frequency);
    return drop;
}

Clusters
Links::ApplyAntennas(const Drop& drop, const Site& gnbs, const Elements& receivers) const
{
    Elements senders;
    std::vector<Eigen::Index> starts{0};
    for (const End* gnb : gnbs)
    {
        senders.Add(Elements::Of(*gnb->antenna),
                    gnb->offset * (m_carrier.frequency / STOCK_SPEED_OF_LIGHT));
        starts.push_back(senders.GetCount());
    }
    Clusters clusters = SumRays(drop, senders, receivers);
    for (Eigen::MatrixXcd& gains : clusters.gains)
    {
        Eigen::Index done = 0;
        for (size_t k = 0; k < gnbs.size(); ++k)
        {
            const Eigen::MatrixXcd own = GetGeometry(*gnbs[k]).FoldImages(
                gains.middleCols(starts[k], starts[k + 1] - starts[k]));
            gains.middleCols(std::exchange(done, done + own.cols()), own.cols()) = own;
        }
        gains.conservativeResize(Eigen::NoChange, done);
    }
    return clusters;
}

void
Links::Update(bool everyLink)
{
    if (!HasDrawn())
    {
        return;
    }
    RefreshAll();
    PartSites();
    DrawRays();
    ++m_version;
    for (const End& ue : m_ues)
    {
        for (size_t site = 0; site < m_sites.size(); ++site)
        {
            Link& link = m_links[ue.index][site];
            const End& gnb = *m_sites[site][0];
            const Change change =
                FollowLoss(link, gnb, ue) ? Change::REDRAW : GetChange(link, gnb, ue);
            if (change != Change::NONE || everyLink)
            {
                FollowRays(link, m_sites[site], ue, change);
            }
        }
        CheckServer(ue);
    }
}

void
Links::SetServer(const End* gnb, const End& ue)
{
    Draw();
    m_ues[ue.index].server = gnb ? std::optional(gnb->index) : std::nullopt;
    m_ues[ue.index].firstDeficitDb = GetDeficitDb(ue);
}

double
Links::GetDeficitDb(const End& ue) const
{
    const std::vector<Link>& links = m_links[ue.index];
    const auto best =
        std::max_element(links.begin(), links.end(), [](const Link& a, const Link& b) {
            return a.loss.gainDb < b.loss.gainDb;
        });
    return best->loss.gainDb - links[m_gnbs[ue.server.value_or(0)].site.value_or(0)].loss.gainDb;
}

void
Links::CheckServer(const End& ue)
{
    // A script may have chosen a poor cell on purpose, so only what has changed since counts.
    if (ue.server && !m_warnedOfHandover && GetDeficitDb(ue) > ue.firstDeficitDb + HANDOVER_DB)
    {
        m_warnedOfHandover = true;
        WarnOnce("at ",
                 Simulator::Now().GetSeconds(),
                 " s, the cell of node ",
                 GetNodeId(ue),
                 " has become ",
                 std::round(GetDeficitDb(ue)),
                 " dB worse than another. With no handover, it and any others stay where they "
                 "attached; give --handover, or set ns3::MampHelper::Handover");
    }
}

void
Links::Redraw()
{
    TimeValue period;
    m_rays->GetAttribute("UpdatePeriod", period);
    m_rays->SetAttribute("UpdatePeriod", TimeValue(TimeStep(1)));
    Update(true);
    m_rays->SetAttribute("UpdatePeriod", period);
}

Links::Link&
Links::Get(const End& gnb, const End& ue)
{
    if (!m_complete)
    {
        Draw();
    }
    return m_links[ue.index][gnb.site.value_or(0)];
}

double
Links::GetPathGainDb(const End& gnb, const End& ue)
{
    return Get(gnb, ue).loss.gainDb;
}

Eigen::Vector3d
Links::GetDirect(const End& gnb, const End& ue)
{
    return ue.position - gnb.position - Get(gnb, ue).shift;
}

Condition
Links::GetCondition(const End& gnb, const End& ue)
{
    return Get(gnb, ue).loss.condition;
}

double
Links::GetPathGainDb(Ptr<MobilityModel> from, Ptr<MobilityModel> to)
{
    const auto find = [this](const MobilityModel& mobility, bool isGnb) -> const End* {
        const Ptr<Node> node = mobility.GetObject<Node>();
        MampRequire(bool(node),
                    "every PHY on a MampSpectrumChannel needs a mobility model that is aggregated "
                    "to a node");
        const auto found = m_endOfNode.find(node->GetId());
        return found != m_endOfNode.end() && found->second->isGnb == isGnb ? found->second
                                                                           : nullptr;
    };
    const End* gnb = find(*from, true);
    const End* ue = find(*to, false);
    return gnb && ue ? GetPathGainDb(*gnb, *ue) : m_pathLoss.GetGainDb(from, to);
}

const Fading&
Links::GetFading(const End& gnb, const End& ue)
{
    DrawRays();
    Link& link = Get(gnb, ue);
    const Site& site = m_sites[gnb.site.value_or(0)];
    if (m_raysChangeOnUse)
    {
        FollowRays(link, site, ue);
    }
    const std::pair shapes{gnb.shape, ue.shape};
    if (const auto known = std::find_if(link.faded.begin(),
                                        link.faded.end(),
                                        [&](const Link::Faded& each) { return each.gnb == &gnb; });
        known != link.faded.end())
    {
        if (known->shapes == shapes)
        {
            return known->fading;
        }
        link.faded.erase(known);
    }
    NS_LOG_DEBUG("applying the antennas of nodes " << GetNodeId(gnb) << " and " << GetNodeId(ue));
    Clusters clusters;
    if (RayModel::HAS_RAYS)
    {
        clusters =
            ApplyAntennas(GetDrop(gnb.site.value_or(0), ue), {&gnb}, Elements::Of(*ue.antenna));
    }
    else
    {
        Pin(link);
        clusters = GetStockClusters(*m_rays, Locate(link, gnb), ue);
        for (Eigen::MatrixXcd& gains : clusters.gains)
        {
            gains = GetGeometry(gnb).FoldImages(gains);
        }
    }
    link.faded.push_back({&gnb, shapes, Fading(clusters, GetGrid(), m_carrier.frequency)});
    return link.faded.back().fading;
}

FrequencyGrid
Links::GetGrid() const
{
    const double width = m_carrier.GetBlockWidth();
    return {m_carrier.frequency - m_carrier.GetBandwidth() / 2 + width / 2,
            width,
            m_carrier.resourceBlocks};
}

Eigen::MatrixXcd
Links::GetMatrix(const End& gnb, const End& ue, double seconds)
{
    return Combine(GetFading(gnb, ue).GetMatrix(GetMovement(gnb, ue, seconds)), ue.combiner);
}

Eigen::MatrixXcd
Links::GetResponse(const End& gnb, const End& ue, double seconds, const Eigen::MatrixXcd& weights)
{
    return Combine(GetFading(gnb, ue).GetResponse(weights, GetMovement(gnb, ue, seconds)),
                   ue.combiner);
}

} // namespace ns3::mamp
