// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-handover.h"

#include "mamp-gnb-mac.h"

#include <algorithm>

namespace ns3::mamp
{

void
HandoverRule::Apply(const std::vector<Ptr<MampGnbNetDevice>>& gnbs,
                    const std::vector<Ptr<MampUeNetDevice>>& ues,
                    const Settings& settings)
{
    std::vector<Ptr<MampGnbNetDevice>> powered;
    decltype(m_versions) versions;
    for (const Ptr<MampGnbNetDevice>& gnb : gnbs)
    {
        if (GetGnbMac(*gnb).IsPowered())
        {
            versions.emplace_back(powered.emplace_back(gnb),
                                  GetGnbMac(*gnb).GetCodebook(),
                                  gnb->GetPhy()->GetArray()->GetRotation()(2, 2));
        }
    }
    if (powered.empty())
    {
        return;
    }
    if (std::exchange(m_versions, versions) != versions || m_isDirect != settings.isDirect)
    {
        m_isDirect = settings.isDirect;
        m_cells = std::make_unique<CellSelection>(*powered[0]->GetPhy()->GetChannel(),
                                                  powered,
                                                  m_isDirect);
    }
    const Time now = Simulator::Now();
    m_busyUntil.resize(ues.size());
    m_servers.resize(ues.size());
    while (m_leaders.size() < ues.size())
    {
        if (const Ptr<MampUePhy> phy = ues[m_leaders.size()]->GetPhy())
        {
            phy->GetChannel()->NotifyManaged(*phy);
        }
        m_leaders.emplace_back();
    }
    std::vector<Ptr<MampUePhy>> measuring(ues.size());
    for (size_t k = 0; k < ues.size(); ++k)
    {
        const Ptr<MampGnbNetDevice> server = ues[k]->GetGnb();
        if (server && now >= m_busyUntil[k] && std::count(gnbs.begin(), gnbs.end(), server) > 0)
        {
            measuring[k] = ues[k]->GetPhy();
        }
    }
    m_cells->Prepare(measuring);
    for (size_t k = 0; k < ues.size(); ++k)
    {
        auto before = std::exchange(m_leaders[k], {});
        const Ptr<MampGnbNetDevice> server = ues[k]->GetGnb();
        if (std::exchange(m_servers[k], server) != server)
        {
            before.clear();
        }
        if (!measuring[k] || !server)
        {
            continue;
        }
        const size_t own = std::find(powered.begin(), powered.end(), server) - powered.begin();
        const bool isLost = own == powered.size();
        const double floorDbw =
            isLost ? -INFINITY : m_cells->GetRankDbw(own, *measuring[k]) + settings.hysteresisDb;
        for (const size_t cell : m_cells->FindAbove(*measuring[k], floorDbw))
        {
            const auto known = std::find_if(before.begin(), before.end(), [&](const auto& each) {
                return each.first == powered[cell];
            });
            const Time since = known == before.end() ? now : known->second;
            if (cell == own) // a loss model may be random
            {
                continue;
            }
            if (now - since >= settings.timeToTrigger)
            {
                m_leaders[k].clear();
                m_busyUntil[k] = now + settings.interruption;
                powered[cell]->HandOver(ues[k], settings.interruption);
                break;
            }
            m_leaders[k].emplace_back(powered[cell], since);
        }
    }
}

} // namespace ns3::mamp
