// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_ARP_H
#define MAMP_ARP_H

#include "ns3/arp-cache.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/node.h"

namespace ns3::mamp
{

/**
 * Put two devices in each other's ARP caches, if both have addresses. A real cell has no ARP, whose
 * short queue would lose the first packets of some flows.
 */
inline void
Introduce(Ptr<NetDevice> a, Ptr<NetDevice> b)
{
    const auto getInterface = [](Ptr<NetDevice> device) {
        const auto ip = device->GetNode()->GetObject<Ipv4L3Protocol>();
        const int32_t index = ip ? ip->GetInterfaceForDevice(device) : -1;
        return index >= 0 && ip->GetNAddresses(index) > 0 ? ip->GetInterface(index) : nullptr;
    };
    if (!getInterface(a) || !getInterface(b))
    {
        return;
    }
    for (const auto& [to, whom] : {std::pair(a, b), std::pair(b, a)})
    {
        const Ptr<ArpCache> cache = getInterface(to)->GetArpCache();
        if (const Ipv4Address address = getInterface(whom)->GetAddress(0).GetLocal();
            !cache->Lookup(address))
        {
            ArpCache::Entry* entry = cache->Add(address);
            entry->SetMacAddress(whom->GetAddress());
            entry->MarkPermanent();
        }
    }
}

} // namespace ns3::mamp

#endif // MAMP_ARP_H
