// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_GLOBAL_ROUTING_H
#define MAMP_GLOBAL_ROUTING_H

#include "ns3/ipv4-routing-helper.h"
#include "ns3/ipv4.h"
#include "ns3/mamp-ns3-version.h"
#include "ns3/node.h"

#if MAMP_NS3_MINOR >= 47
#include "ns3/global-routing.h"
#else
#include "ns3/ipv4-global-routing.h"
#endif

namespace ns3::mamp
{

/** @return whether Ipv4GlobalRoutingHelper has given a node any route */
inline bool
HasGlobalRoutes(const Node& node)
{
    const Ptr<Ipv4> ip = node.GetObject<Ipv4>();
    const auto routing =
        ip ? Ipv4RoutingHelper::GetRouting<Ipv4GlobalRouting>(ip->GetRoutingProtocol()) : nullptr;
    return routing && routing->GetNRoutes() > 0;
}

} // namespace ns3::mamp

#endif // MAMP_GLOBAL_ROUTING_H
