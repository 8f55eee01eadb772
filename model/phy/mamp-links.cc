// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-links.h"

#include "../channel/mamp-placement.h"
#include "../channel/mamp-three-gpp-medium.h"
#include "mamp-gnb-phy.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/mamp-error.h"

namespace ns3::mamp
{

NS_LOG_COMPONENT_DEFINE("MampLinks");

namespace
{

/// After how many metres or seconds all of a user's links follow it.
constexpr double SURVEY_METRES = 1;
constexpr double SURVEY_SECONDS = 1;
/// How far a faint link is below the user's strongest.
constexpr double FAINT_DB = 30;

/** @return the first stream of a channel's further source, far from those that scripts assign */
int64_t
GetFarStream(int64_t stream, size_t source)
{
    return (int64_t{1} << 45) + 64 * (1024 * stream + static_cast<int64_t>(source));
}

/** @return a medium that only draws what a user's links share, at any carrier */
std::shared_ptr<Medium>
OpenForUsers(MediumSettings settings)
{
    const Scenario& scenario = Scenario::Find(settings.scenario);
    settings.frequency =
        std::clamp(settings.frequency, Scenario::LOWEST_FREQUENCY, scenario.highestFrequency);
    return std::make_shared<ThreeGppMedium>(settings);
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
             bool wraps,
             double farShare,
             double maxMemory)
    : m_carrier(carrier),
      m_settings(settings),
      m_source(source),
      m_usual(source ? source->Open(settings) : std::make_shared<ThreeGppMedium>(settings)),
      m_ofUsers(m_usual->GetPathLoss() ? m_usual : OpenForUsers(settings)),
      m_wraps(wraps),
      m_farShare(farShare),
      m_maxMemory(maxMemory)
{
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
    Medium& medium = *m_media.emplace_back(source, source->Open(m_settings)).second;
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
    MampRequire(other == m_endOfNode.end() || (isGnb && other->second->isGnb),
                "node ",
                node,
                " already has a MAMP PHY on this channel; only base stations may share a node");
    phy->m_place = end.index;
    m_endOfNode.emplace(node, &ends.emplace_back(end));
    if (!isGnb)
    {
        m_present.push_back(&ends.back());
    }
    m_complete = false;
}

const End*
Links::Find(const MampPhy& phy) const
{
    for (const std::deque<End>* ends : {&m_ues, &m_gnbs})
    {
        if (phy.m_place < ends->size() && PeekPointer((*ends)[phy.m_place].phy) == &phy)
        {
            return &(*ends)[phy.m_place];
        }
    }
    return nullptr;
}

End&
Links::Look(const MampPhy& phy)
{
    End* const found = const_cast<End*>(Find(phy));
    MampRequire(found != nullptr,
                "the base station and the user are not on the same channel: each PHY must join it "
                "through AddGnb() or AddUe()");
    Refresh(*found);
    if (found->isResting)
    {
        Wake(*found);
    }
    return *found;
}

void
Links::RestAbsent()
{
    const auto rests = [this](End* ue) {
        ue->isResting = ue->hasLeft || ue->IsDisposed();
        if (ue->isResting)
        {
            noteRest(*ue);
            for (Link& link : m_rows[ue->index].links)
            {
                link.path->Rest();
            }
        }
        return ue->isResting;
    };
    m_present.erase(std::remove_if(m_present.begin(), m_present.end(), rests), m_present.end());
}

void
Links::Wake(End& ue)
{
    ue.isResting = false;
    m_present.insert(std::find_if(m_present.begin(),
                                  m_present.end(),
                                  [&](const End* other) { return other->index > ue.index; }),
                     &ue);
    m_rows[ue.index].links.resize(m_sites.size());
    for (size_t site = 0; site < m_sites.size(); ++site)
    {
        Follow(site, ue);
    }
    NoteSurvey(ue);
}

void
Links::Refresh(End& end)
{
    const MobilityModel* const mobility = PeekPointer(end.mobility);
    const uint64_t shape = end.shape;
    const Eigen::Vector3d position = end.position;
    end.Refresh(m_carrier);
    if (PeekPointer(end.mobility) != mobility)
    {
        m_endOfNode[GetNodeId(end)] = &end;
    }
    if (end.site)
    {
        m_version += end.shape - shape;
        m_siteTravel += (end.position - position).norm();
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

const std::deque<End>&
Links::GetGnbs() const
{
    return m_gnbs;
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

NetworkSize
Links::GetSize() const
{
    return {1.0 * m_present.size(),
            1.0 * m_sites.size(),
            1.0 * m_gnbs.size(),
            0,
            m_farShare,
            m_settings.loss.condition == "nlos" && m_settings.loss.indoorShare == 0};
}

bool
Links::HasDrawn() const
{
    return !m_rows.empty();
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
    GetSize().RequireRoom(m_maxMemory);
    while (m_rows.size() < m_ues.size())
    {
        End& ue = m_ues[m_rows.size()];
        ue.user = m_ofUsers->GetPathLoss()->DrawUser(ue.index);
        if (const auto placement = ue.mobility->GetObject<Placement>())
        {
            ue.user.indoors = placement->indoors.value_or(ue.user.indoors);
            ue.user.depth = placement->depth.value_or(ue.user.depth);
        }
        m_rows.emplace_back();
    }
    for (const End* ue : m_present)
    {
        std::vector<Link>& links = m_rows[ue->index].links;
        links.resize(m_sites.size());
        bool isNew = false;
        for (size_t site = 0; site < m_sites.size(); ++site)
        {
            if (!links[site].path)
            {
                Follow(site, *ue);
                isNew = true;
            }
        }
        if (isNew)
        {
            NoteSurvey(*ue);
        }
    }
    m_complete = true;
    ++m_version;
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

void
Links::Follow(size_t site, const End& ue, bool renews)
{
    Link& link = m_rows[ue.index].links[site];
    const End& gnb = *m_sites[site].gnbs[0];
    Medium& medium = *m_sites[site].medium;
    link.shift =
        m_wrapAround ? m_wrapAround->GetShift(ue.position - gnb.position) : Eigen::Vector3d::Zero();
    // That is a script that gave no positions. A user who only passes by is kept at a distance.
    if (!link.path && gnb.position + link.shift == ue.position)
    {
        MampFail("nodes ", GetNodeId(gnb), " and ", GetNodeId(ue), " are at the same place");
    }
    link.shift += Places{gnb.position + link.shift, ue.position}.GetClearance();
    Span span{{gnb.position + link.shift, ue.position}, GetMovement(gnb, ue, ue.seconds), ue.user};
    if (medium.needsNodes)
    {
        span.gnb = gnb.Shift(link.shift);
        span.ue = ue.mobility;
    }
    // Only a link that has its loss is kept, in case a script catches an error.
    std::unique_ptr<Propagation> made =
        link.path ? nullptr
                  : medium.Connect(m_ofUsers->GetPathLoss()->GetLinkKey(gnb.index, ue.index));
    link.changes += (made ? made : link.path)->Follow(span, renews) ? 1 : 0;
    if (made)
    {
        link.path = std::move(made);
    }
}

void
Links::NoteSurvey(const End& ue)
{
    Row& row = m_rows[ue.index];
    ++row.surveys;
    row.position = ue.position;
    row.seconds = ue.seconds;
    row.siteTravel = m_siteTravel;
    double bestDb = -INFINITY;
    for (const Link& link : row.links)
    {
        bestDb = std::max(bestDb, link.path->gainDb);
    }
    row.strong.clear();
    for (uint32_t site = 0; site < row.links.size(); ++site)
    {
        // A script's source may cut a link off from one step to the next.
        if (m_farShare == 0 || m_sites[site].medium->needsNodes ||
            row.links[site].path->gainDb > bestDb - FAINT_DB)
        {
            row.strong.push_back(site);
        }
    }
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
    Draw();
    ++m_version;
    for (const End* ue : m_present)
    {
        const Row& row = m_rows[ue->index];
        const double metres = Places{{0, 0, m_siteTravel}, ue->position}.GetDistanceFrom(
            {{0, 0, row.siteTravel}, row.position});
        if (renews || metres > SURVEY_METRES || ue->seconds > row.seconds + SURVEY_SECONDS)
        {
            for (size_t site = 0; site < m_sites.size(); ++site)
            {
                Follow(site, *ue, renews);
            }
            NoteSurvey(*ue);
            continue;
        }
        for (const uint32_t site : row.strong)
        {
            Follow(site, *ue);
        }
    }
}

const Propagation&
Links::Get(const End& gnb, const End& ue)
{
    Draw();
    return *m_rows[ue.index].links[gnb.site.value_or(0)].path;
}

Eigen::Vector3d
Links::GetDirect(const End& gnb, const End& ue)
{
    Draw();
    return ue.position - gnb.position - m_rows[ue.index].links[gnb.site.value_or(0)].shift;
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
    const Propagation& link = Get(gnb, ue);
    return mamp::ListRays(link.GetDrop(),
                          link.gainDb,
                          GetMovement(gnb, ue, ue.seconds),
                          m_settings);
}

uint64_t
Links::GetVersion() const
{
    return m_version;
}

uint64_t
Links::GetVersion(size_t site, const End& ue) const
{
    return m_rows[ue.index].links[site].changes + m_sites[site].GetShape() + ue.shape;
}

uint64_t
Links::CountSurveys(const End& ue) const
{
    return m_rows[ue.index].surveys;
}

} // namespace ns3::mamp
