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
 * Put two devices that have addresses in each other's ARP caches. A real cell has no ARP, whose
 * short queue would lose the first packets of some flows.
 */
inline void
Introduce(Ptr<NetDevice> a, Ptr<NetDevice> b)
{
    const auto getInterface = [](Ptr<NetDevice> device) {
        const auto ip = device->GetNode()->GetObject<Ipv4L3Protocol>();
        return ip->GetInterface(ip->GetInterfaceForDevice(device));
    };
    for (const auto& [to, whom] : {std::pair(a, b), std::pair(b, a)})
    {
        ArpCache::Entry* entry =
            getInterface(to)->GetArpCache()->Add(getInterface(whom)->GetAddress(0).GetLocal());
        entry->SetMacAddress(whom->GetAddress());
        entry->MarkPermanent();
    }
}

} // namespace ns3::mamp

#endif // MAMP_ARP_H
