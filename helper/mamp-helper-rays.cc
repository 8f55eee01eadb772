// SPDX-License-Identifier: GPL-2.0-or-later

// The rays of a helper's network, as a table.

#include "../model/channel/mamp-medium.h"
#include "../model/channel/mamp-placement.h"
#include "mamp-helper.h"
#include "mamp-origin.h"

#include "ns3/mamp-error.h"

namespace ns3
{

MampRayTable
MampHelper::GetRayTable()
{
    AttachToBestCells();
    std::vector<Ptr<MampGnbPhy>> sites;
    for (const auto& gnb : m_gnbs)
    {
        const Ptr<MampGnbPhy> phy = gnb->GetPhy();
        if (phy && std::none_of(sites.begin(), sites.end(), [&](Ptr<MampGnbPhy> site) {
                return site->GetMobility()->GetDistanceFrom(phy->GetMobility()) <= mamp::SITE_SIZE;
            }))
        {
            sites.push_back(phy);
        }
    }
    MampRayTable table;
    table.frequency = m_channel->GetCarrier().frequency;
    for (const auto& device : m_ues)
    {
        const Ptr<MampUePhy> ue = device->GetPhy();
        const size_t known = table.GetUsers().size();
        for (size_t k = 0; ue && k < sites.size(); ++k)
        {
            std::vector<MampRay> rays = m_channel->GetRays(*sites[k], *ue);
            const bool is3gpp(mamp::FindOrigin(*m_channel, sites[k]->GetRaySource()));
            if (is3gpp && std::any_of(rays.begin(), rays.end(), [](const MampRay& ray) {
                    return ray.delay == 0;
                }))
            {
                const Vector way = m_channel->GetDirectPath(*sites[k], *ue);
                const Ptr<ChannelCondition> condition =
                    m_channel->GetChannelCondition(*sites[k], *ue);
                mamp::MakeAbsolute(rays,
                                   {{0, 0, 0}, {way.x, way.y, way.z}},
                                   {condition->IsLos(), condition->GetO2iCondition()},
                                   table.frequency);
            }
            table.isStatistical = table.isStatistical || is3gpp;
            table.Add(sites[k]->GetMobility()->GetPosition(),
                      ue->GetMobility()->GetPosition(),
                      rays);
            MampRequire(table.GetUsers().size() > known,
                        "two users are at ",
                        ue->GetMobility()->GetPosition(),
                        ", which a table of paths cannot tell apart");
        }
    }
    return table;
}

} // namespace ns3
