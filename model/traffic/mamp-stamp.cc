// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-stamp.h"

#include "ns3/ipv4-l3-protocol.h"
#include "ns3/ipv6-header.h"
#include "ns3/ipv6-l3-protocol.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/simulator.h"

namespace ns3::mamp
{
namespace
{

template <typename Header>
void
StampOnce(const Header& /* header */, Ptr<const Packet> packet, uint32_t /* interface */)
{
    if (Stamp stamp; !packet->FindFirstMatchingByteTag(stamp))
    {
        stamp.ready = Simulator::Now();
        packet->AddByteTag(stamp);
    }
}

template <typename Ip, typename Header>
void
StampAt(const Node& node)
{
    if (const auto ip = node.GetObject<Ip>())
    {
        ip->TraceDisconnectWithoutContext("SendOutgoing", MakeCallback(&StampOnce<Header>));
        ip->TraceConnectWithoutContext("SendOutgoing", MakeCallback(&StampOnce<Header>));
    }
}

} // namespace

void
StampPackets()
{
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        StampAt<Ipv4L3Protocol, Ipv4Header>(**node);
        StampAt<Ipv6L3Protocol, Ipv6Header>(**node);
    }
}

} // namespace ns3::mamp
