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
    if (std::exchange(m_versions, versions) != versions)
    {
        m_cells = std::make_unique<CellSelection>(*powered[0]->GetPhy()->GetChannel(), powered);
    }
    const Time now = Simulator::Now();
    m_busyUntil.resize(ues.size());
    while (m_behindSince.size() < ues.size())
    {
        if (const Ptr<MampUePhy> phy = ues[m_behindSince.size()]->GetPhy())
        {
            phy->GetChannel()->NotifyManaged(*phy);
        }
        m_behindSince.emplace_back();
    }
    for (size_t k = 0; k < ues.size(); ++k)
    {
        const Ptr<MampGnbNetDevice> server = ues[k]->GetGnb();
        std::optional<size_t> better;
        if (server && now >= m_busyUntil[k] && std::count(gnbs.begin(), gnbs.end(), server) > 0)
        {
            const MampUePhy& phy = *ues[k]->GetPhy();
            const size_t own = std::find(powered.begin(), powered.end(), server) - powered.begin();
            const double floorDbw = own < powered.size()
                                        ? m_cells->GetRankDbw(own, phy) + settings.hysteresisDb
                                        : -INFINITY;
            better = m_cells->FindBest(phy, floorDbw);
            better = better == own ? std::nullopt : better; // a loss model may be random
        }
        const Time since = m_behindSince[k].value_or(now);
        m_behindSince[k] = better ? std::optional(since) : std::nullopt;
        if (better && now - since >= settings.timeToTrigger)
        {
            m_behindSince[k].reset();
            m_busyUntil[k] = now + settings.interruption;
            powered[*better]->HandOver(ues[k], settings.interruption);
        }
    }
}

} // namespace ns3::mamp
