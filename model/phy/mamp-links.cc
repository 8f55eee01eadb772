// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-links.h"

#include "../channel/mamp-placement.h"
#include "../channel/mamp-three-gpp-medium.h"
#include "../common/mamp-warn-once.h"
#include "mamp-gnb-phy.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/mamp-progress.h"
#include "ns3/simulator.h"

namespace ns3::mamp
{

NS_LOG_COMPONENT_DEFINE("MampLinks");

namespace
{

using Occasion = Propagation::Occasion;

/// Users that have left and still keep their rays. One that is soon back finds its channel as it
/// was.
constexpr size_t MOST_ABSENT = 16;

/** @return the first stream of a channel's further source, far from those that scripts assign */
int64_t
GetFarStream(int64_t stream, size_t source)
{
    return (int64_t{1} << 45) + 64 * (1024 * stream + static_cast<int64_t>(source));
}

const Ptr<MampRaySource>&
GetSource(const End& gnb)
{
    return static_cast<const MampGnbPhy&>(*gnb.phy).GetRaySource();
}

} // namespace

Links::Links(const MampCarrier& carrier,
             const MediumSettings& settings,
             Ptr<MampRaySource> source,
             bool wraps)
    : m_carrier(carrier),
      m_settings(settings),
      m_source(source),
      m_usual(source ? source->Open(settings) : std::make_shared<ThreeGppMedium>(settings)),
      m_ofUsers(m_usual->GetPathLoss() ? m_usual : std::make_shared<ThreeGppMedium>(settings)),
      m_wraps(wraps)
{
    // ns-3 numbers unassigned streams as they are made. Taking as many as the stock spectrum model
    // does lets a script that assigns none keep its results.
    const auto stock = CreateObject<ThreeGppSpectrumPropagationLossModel>();
    if (DoubleValue speed; stock->GetAttributeFailSafe("vScatt", speed) && speed.Get() > 0)
    {
        MampWarn("vScatt is not applied: this ns-3 draws it anew for every signal, so no channel "
                 "matrix can have it");
    }
}

Medium&
Links::GetMedium(Ptr<MampRaySource> source)
{
    if (!source || source == m_source)
    {
        return *m_usual;
    }
    for (const auto& [known, medium] : m_media)
    {
        if (known == source)
        {
            return *medium;
        }
    }
    MediumSettings settings = m_settings;
    settings.id += (m_media.size() + 1) << 16;
    Medium& medium = *m_media.emplace_back(source, source->Open(settings)).second;
    if (m_stream)
    {
        medium.AssignStreams(GetFarStream(*m_stream, m_media.size() - 1));
    }
    return medium;
}

int64_t
Links::AssignStreams(int64_t stream)
{
    m_stream = stream;
    for (size_t k = 0; k < m_media.size(); ++k)
    {
        m_media[k].second->AssignStreams(GetFarStream(stream, k));
    }
    m_usual->AssignStreams(stream);
    return m_ofUsers->AssignStreams(stream);
}

void
Links::Add(Ptr<MampPhy> phy, bool isGnb)
{
    std::deque<End>& ends = isGnb ? m_gnbs : m_ues;
    End end(phy, isGnb, ends.size());
    end.Refresh(m_carrier);
    const uint32_t node = GetNodeId(end);
    const auto other = m_endOfNode.find(node);
    MampRequire(other == m_endOfNode.end() || (isGnb && other->second->isGnb && RayModel::HAS_RAYS),
                "node ",
                node,
                " already has a MAMP PHY on this channel; only base stations may share a node, "
                "from ns-3.36 on");
    m_endOfNode.emplace(node, m_endOfPhy[PeekPointer(phy)] = &ends.emplace_back(end));
    if (!isGnb)
    {
        m_present.push_back(&ends.back());
    }
    m_complete = false;
}

const End*
Links::Find(const MampPhy& phy) const
{
    const auto found = m_endOfPhy.find(&phy);
    return found == m_endOfPhy.end() ? nullptr : found->second;
}

End&
Links::Look(const MampPhy& phy)
{
    const auto found = m_endOfPhy.find(&phy);
    MampRequire(found != m_endOfPhy.end(),
                "the base station and the user are not on the same channel: each PHY must join it "
                "through AddGnb() or AddUe()");
    Refresh(*found->second);
    if (found->second->isResting)
    {
        Wake(*found->second);
    }
    return *found->second;
}

void
Links::SetLeft(End& ue, bool hasLeft)
{
    if (std::exchange(ue.hasLeft, hasLeft) == hasLeft)
    {
        return;
    }
    if (hasLeft)
    {
        m_absent.push_back(&ue);
        return;
    }
    m_absent.erase(std::remove(m_absent.begin(), m_absent.end(), &ue), m_absent.end());
    m_hasAllRays = false;
}

void
Links::RestAbsent()
{
    for (End* ue : m_present)
    {
        SetLeft(*ue, ue->hasLeft || ue->IsDisposed());
    }
    for (; m_absent.size() > MOST_ABSENT; m_absent.pop_front())
    {
        End& ue = *m_absent.front();
        noteRest(ue);
        ue.isResting = true;
        for (Link& link : m_links[ue.index])
        {
            link.hasRays = false;
            link.path->ForgetRays();
        }
    }
    m_present.erase(std::remove_if(m_present.begin(),
                                   m_present.end(),
                                   [](const End* ue) { return ue->isResting; }),
                    m_present.end());
}

void
Links::Wake(End& ue)
{
    ue.isResting = false;
    m_present.insert(std::find_if(m_present.begin(),
                                  m_present.end(),
                                  [&](const End* other) { return other->index > ue.index; }),
                     &ue);
    m_absent.push_front(&ue);
    // The path loss is kept, so a user that comes back to its place has the same shadowing.
    m_links[ue.index].resize(m_sites.size());
    for (size_t site = 0; site < m_sites.size(); ++site)
    {
        FollowLoss(site, ue);
    }
}

void
Links::Refresh(End& end)
{
    const MobilityModel* const mobility = PeekPointer(end.mobility);
    const uint64_t shape = end.shape;
    end.Refresh(m_carrier);
    if (PeekPointer(end.mobility) != mobility)
    {
        m_endOfNode[GetNodeId(end)] = &end;
    }
    if (end.site)
    {
        m_version += end.shape - shape;
        MampRequire(GetSource(end) == m_sites[*end.site].source,
                    "a base station's RaySource is fixed once its links are drawn: set it before "
                    "users attach");
    }
}

void
Links::RefreshAll()
{
    for (End& gnb : m_gnbs)
    {
        Refresh(gnb);
    }
    for (End* ue : m_present)
    {
        Refresh(*ue);
    }
}

const std::vector<Site>&
Links::GetSites() const
{
    return m_sites;
}

const std::vector<End*>&
Links::GetPresent() const
{
    return m_present;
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
    NS_LOG_INFO("drawing links from " << m_gnbs.size() << " cells to " << m_present.size()
                                      << " users");
    RefreshAll();
    std::vector<Ptr<MobilityModel>> nodes;
    const auto start = [&](End& end) {
        if (!std::exchange(end.hasOrigin, true))
        {
            // At a steady velocity this gives the stock model's phases, which count from time 0.
            end.origin = end.position - end.velocity * end.seconds;
        }
        nodes.push_back(end.mobility);
    };
    std::for_each(m_gnbs.begin(), m_gnbs.end(), start);
    std::for_each(m_present.begin(), m_present.end(), [&](End* ue) { start(*ue); });
    m_ofUsers->GetPathLoss()->CheckBuildings(nodes);
    FormSites();
    while (m_links.size() < m_ues.size())
    {
        End& ue = m_ues[m_links.size()];
        ue.user = m_ofUsers->GetPathLoss()->DrawUser();
        if (const auto placement = ue.mobility->GetObject<Placement>())
        {
            ue.user.indoors = placement->indoors.value_or(ue.user.indoors);
            ue.user.depth = placement->depth.value_or(ue.user.depth);
        }
        m_links.emplace_back();
    }
    for (const End* ue : m_present)
    {
        m_links[ue->index].resize(m_sites.size());
        for (size_t site = 0; site < m_sites.size(); ++site)
        {
            if (!m_links[ue->index][site].path)
            {
                FollowLoss(site, *ue);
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
    MampProgress progress(MampText("drawing ", m_sites.size() * m_present.size(), " links"));
    // Those that are about to rest need none.
    std::vector<const End*> spared(m_absent.begin(),
                                   m_absent.end() - std::min(m_absent.size(), MOST_ABSENT));
    std::sort(spared.begin(), spared.end());
    for (size_t k = 0; k < m_present.size(); ++k)
    {
        if (std::binary_search(spared.begin(), spared.end(), m_present[k]))
        {
            continue;
        }
        for (size_t site = 0; site < m_sites.size(); ++site)
        {
            if (!m_links[m_present[k]->index][site].hasRays)
            {
                UseRays(site, *m_present[k]);
            }
        }
        noteRays(m_present[k]);
        progress((k + 1.0) / m_present.size());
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
            const auto isHere = [&](const Site& site) {
                return (site.gnbs[0]->position - gnb.position).norm() <= SITE_SIZE;
            };
            const size_t index =
                std::find_if(m_sites.begin(), m_sites.end(), isHere) - m_sites.begin();
            if (index == m_sites.size())
            {
                m_sites.push_back({{}, GetSource(gnb), &GetMedium(GetSource(gnb))});
            }
            Site& site = m_sites[index];
            MampRequire(site.source == GetSource(gnb),
                        "the base station on node ",
                        GetNodeId(gnb),
                        " has another RaySource than the others at its place; give the sectors of "
                        "a site the same object");
            gnb.site = index;
            site.gnbs.push_back(&gnb);
            gnb.offset = gnb.position - site.gnbs[0]->position;
        }
        if (m_sites[*gnb.site].gnbs[0] == &gnb)
        {
            places.push_back(gnb.position);
        }
        else if (!m_sites[*gnb.site].medium->hasRays)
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
        if (gnb.site &&
            (gnb.position - m_sites[*gnb.site].gnbs[0]->position).norm() > 2 * SITE_SIZE)
        {
            Site& site = m_sites[*gnb.site];
            site.gnbs.erase(std::find(site.gnbs.begin(), site.gnbs.end(), &gnb));
            site.changes += gnb.shape + 1;
            gnb.site.reset();
            m_complete = false;
        }
    }
}

Span
Links::Locate(const Link& link, const End& gnb, const End& ue) const
{
    Span span{gnb.Shift(link.shift),
              ue,
              {gnb.position + link.shift, ue.position},
              {gnb.GetDisplacement(ue.seconds), ue.GetDisplacement(ue.seconds), ue.seconds},
              ue.user};
    const Site& site = m_sites[gnb.site.value_or(0)];
    for (size_t k = 1; k < site.gnbs.size() && !site.medium->hasRays; ++k)
    {
        span.sectors.push_back(site.gnbs[k]->Shift(link.shift));
    }
    return span;
}

Span
Links::FollowLoss(size_t site, const End& ue)
{
    Link& link = m_links[ue.index][site];
    const End& gnb = *m_sites[site].gnbs[0];
    link.shift =
        m_wrapAround ? m_wrapAround->GetShift(ue.position - gnb.position) : Eigen::Vector3d::Zero();
    // That is a script that gave no positions. A user who only passes by is kept at a distance.
    if (!link.path && gnb.position + link.shift == ue.position)
    {
        MampFail("nodes ", GetNodeId(gnb), " and ", GetNodeId(ue), " are at the same place");
    }
    link.shift += Places{gnb.position + link.shift, ue.position}.GetClearance();
    Span span = Locate(link, gnb, ue);
    // Only a link that has its loss is kept, in case a script catches an error.
    std::unique_ptr<Propagation> made = link.path ? nullptr : m_sites[site].medium->Connect();
    (made ? made : link.path)->FollowLoss(span);
    if (made)
    {
        link.path = std::move(made);
    }
    return span;
}

void
Links::FollowRays(size_t site, const End& ue, const Span& span, Occasion occasion)
{
    Link& link = m_links[ue.index][site];
    link.changes += link.path->FollowRays(span, occasion) ? 1 : 0;
    link.hasRays = true;
}

void
Links::Update(bool renews)
{
    if (!HasDrawn())
    {
        return;
    }
    Draw();
    RestAbsent();
    RefreshAll();
    PartSites();
    DrawRays();
    ++m_version;
    for (const End* ue : m_present)
    {
        for (size_t site = 0; site < m_sites.size(); ++site)
        {
            FollowRays(site,
                       *ue,
                       FollowLoss(site, *ue),
                       renews ? Occasion::RENEWAL : Occasion::MOVEMENT);
        }
    }
}

const Propagation&
Links::Get(const End& gnb, const End& ue)
{
    Draw();
    return *m_links[ue.index][gnb.site.value_or(0)].path;
}

Eigen::Vector3d
Links::GetDirect(const End& gnb, const End& ue)
{
    Draw();
    return ue.position - gnb.position - m_links[ue.index][gnb.site.value_or(0)].shift;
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
    return gnb && ue ? Get(*gnb, ue->isResting ? Look(*ue->phy) : *ue).gainDb
                     : GetMedium(gnb ? GetSource(*gnb) : nullptr).GetGainDb(from, to);
}

std::vector<MampRay>
Links::ListRays(const End& gnb, const End& ue)
{
    DrawRays();
    const size_t site = gnb.site.value_or(0);
    UseRays(site, ue);
    const Link& link = m_links[ue.index][site];
    return mamp::ListRays(*link.path, Locate(link, gnb, ue).moved, m_settings);
}

uint64_t
Links::GetVersion()
{
    // All of ns-3's models take their UpdatePeriod from the same default.
    return m_ofUsers->changesOnUse ? ++m_version : m_version;
}

uint64_t
Links::UseRays(size_t site, const End& ue)
{
    Link& link = m_links[ue.index][site];
    const uint64_t shapes = m_sites[site].GetShape() + ue.shape;
    if (!link.hasRays || link.shapes != shapes || m_sites[site].medium->changesOnUse)
    {
        FollowRays(site,
                   ue,
                   Locate(link, *m_sites[site].gnbs[0], ue),
                   link.shapes == shapes ? Occasion::USE : Occasion::ANTENNAS);
        link.shapes = shapes;
    }
    return link.changes + shapes;
}

std::optional<Drop>
Links::GetDrop(size_t site, const End& ue) const
{
    return m_sites[site].medium->hasRays ? std::optional(m_links[ue.index][site].path->GetDrop())
                                         : std::nullopt;
}

Clusters
Links::GetStockClusters(const End& gnb, const End& ue)
{
    Link& link = m_links[ue.index][gnb.site.value_or(0)];
    return link.path->GetStockClusters(Locate(link, gnb, ue)).value_or(Clusters());
}

} // namespace ns3::mamp
