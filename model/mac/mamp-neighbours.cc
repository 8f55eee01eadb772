// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-neighbours.h"

#include "../common/mamp-warn-once.h"

#include "ns3/arp-header.h"
#include "ns3/arp-l3-protocol.h"
#include "ns3/channel.h"
#include "ns3/ethernet-header.h"
#include "ns3/icmpv6-header.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6-header.h"
#include "ns3/ipv6.h"
#include "ns3/node-list.h"

namespace ns3::mamp
{
namespace
{

/** @return the MAMP device that has an address, or null; one of a cell's comes first */
template <typename Ip, typename IpAddress>
Ptr<NetDevice>
FindOwner(const Channel& cell, IpAddress address)
{
    for (size_t k = 0; k < cell.GetNDevices() + NodeList::GetNNodes(); ++k)
    {
        const Ptr<Node> node = k < cell.GetNDevices() ? cell.GetDevice(k)->GetNode()
                                                      : NodeList::GetNode(k - cell.GetNDevices());
        const Ptr<Ip> ip = node ? node->GetObject<Ip>() : nullptr;
        if (const int32_t interface = ip ? ip->GetInterfaceForAddress(address) : -1; interface >= 0)
        {
            return DynamicCast<MampNetDevice>(ip->GetNetDevice(interface));
        }
    }
    return nullptr;
}

} // namespace

Resolution
ResolveNeighbour(const MampNetDevice& asker, const Packet& frame)
{
    const Ptr<Channel> cell = asker.GetChannel();
    const Ptr<Packet> packet = frame.Copy();
    EthernetHeader ethernet;
    packet->RemoveHeader(ethernet);
    const bool isArp = ethernet.GetLengthType() == ArpL3Protocol::PROT_NUMBER;
    ArpHeader arp;
    Ptr<NetDevice> owner;
    if (cell && isArp && packet->RemoveHeader(arp) > 0 && arp.IsRequest())
    {
        owner = FindOwner<Ipv4>(*cell, arp.GetDestinationIpv4Address());
    }
    else if (Ipv6Header ip; cell && !isArp && packet->RemoveHeader(ip) > 0)
    {
        Icmpv6NS request; // an advertisement has its sender's own address in the same place
        packet->RemoveHeader(request);
        owner = FindOwner<Ipv6>(*cell, request.GetIpv6Target());
    }
    if (!owner || owner == &asker)
    {
        return {};
    }
    const Ptr<NetDevice> gnb = cell->GetDevice(0);
    const bool isInCell = owner->GetChannel() == cell;
    if (isInCell && (gnb == &asker || gnb == owner))
    {
        return {};
    }
    // Proxy ARP: the base station's IP then forwards the packets, on the downlink like any others.
    const Ptr<Ipv4> router = gnb->GetNode()->GetObject<Ipv4>();
    const int32_t interface = router ? router->GetInterfaceForDevice(gnb) : -1;
    if (isInCell && isArp && interface >= 0 && router->IsForwarding(interface))
    {
        ArpHeader answer;
        answer.SetReply(gnb->GetAddress(),
                        arp.GetDestinationIpv4Address(),
                        asker.GetAddress(),
                        arp.GetSourceIpv4Address());
        ethernet.SetSource(Mac48Address::ConvertFrom(gnb->GetAddress()));
        ethernet.SetDestination(Mac48Address::ConvertFrom(asker.GetAddress()));
        const auto reply = Create<Packet>();
        reply->AddHeader(answer);
        reply->AddHeader(ethernet);
        return {reply};
    }
    WarnOnce("packets are lost: a device takes ",
             isInCell ? "another user" : "a device of another cell",
             " for a neighbour in its subnet, but users hear only their own base station. Route "
             "through that, as MampInternetHelper does");
    return {nullptr, true};
}

} // namespace ns3::mamp
