// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-internet-helper.h"

#include "../model/common/mamp-type-lookup.h"
#include "mamp-arp.h"

#include "ns3/boolean.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-routing-table-entry.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/node-list.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampInternetHelper);

namespace
{

constexpr const char* CELL_MASK = "255.255.0.0";

void
InstallStack(Ptr<Node> node)
{
    if (!node->GetObject<Ipv4>())
    {
        InternetStackHelper internet;
        internet.SetIpv6StackInstall(false);
        internet.Install(node);
    }
}

Ptr<Ipv4StaticRouting>
GetRoutes(Ptr<Ipv4> ip)
{
    const Ptr<Ipv4StaticRouting> routes = Ipv4StaticRoutingHelper().GetStaticRouting(ip);
    MampRequire(bool(routes),
                "node ",
                ip->GetObject<Node>()->GetId(),
                " has an IP stack without static routing");
    return routes;
}

/** Send all that a member of a network has for others to its first member. */
void
RouteThroughFirst(const Ipv4InterfaceContainer& network, uint32_t member)
{
    const auto [ip, interface] = network.Get(member);
    const Ptr<Ipv4StaticRouting> routes = GetRoutes(ip);
    // Users do not hear each other, so even the route to the subnet itself must go.
    for (uint32_t route = routes->GetNRoutes(); route-- > 0;)
    {
        if (routes->GetRoute(route).GetInterface() == interface)
        {
            routes->RemoveRoute(route);
        }
    }
    routes->SetDefaultRoute(network.GetAddress(0), interface);
}

/** @return a helper for the first network that no earlier call has used, from `first` on */
Ipv4AddressHelper
FindFreeNetworks(const char* first, const char* mask)
{
    // Ipv4AddressGenerator::IsAddressAllocated() answers the opposite in some releases.
    const auto isTaken = [](Ipv4Address address) {
        return std::any_of(NodeList::Begin(), NodeList::End(), [&](Ptr<Node> node) {
            return node->GetObject<Ipv4>() &&
                   node->GetObject<Ipv4>()->GetInterfaceForAddress(address) >= 0;
        });
    };
    uint32_t network = Ipv4Address(first).Get();
    while (isTaken(Ipv4Address(network + 1)))
    {
        network += Ipv4Mask(mask).GetInverse() + 1;
    }
    return {Ipv4Address(network), mask};
}

} // namespace

TypeId
MampInternetHelper::GetTypeId()
{
    using Self = MampInternetHelper;
    static TypeId tid =
        TypeId("ns3::MampInternetHelper")
            .SetParent<Object>()
            .SetGroupName("Mamp")
            .AddConstructor<Self>()
            .AddAttribute("BackhaulRate",
                          "The data rate of each wire between the gateway and a base station or "
                          "the remote host, in bit/s",
                          DataRateValue(DataRate("100Gbps")),
                          MakeDataRateAccessor(&Self::m_backhaulRate),
                          MakeDataRateChecker())
            .AddAttribute("BackhaulDelay",
                          "The one-way delay from the remote host to any base station",
                          TimeValue(MilliSeconds(5)),
                          MakeTimeAccessor(&Self::m_backhaulDelay),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("QueueDisc",
                          "The TypeId name of the queue disc on each user's downlink, such as "
                          "ns3::FqCoDelQueueDisc; empty for none",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_queueDisc),
                          MakeStringChecker())
            .AddAttribute(
                "SpareQueueDiscs",
                "The number of users that may join each cell later, if there is a QueueDisc",
                UintegerValue(0),
                MakeUintegerAccessor(&Self::m_spareDiscs),
                MakeUintegerChecker<uint32_t>(0, 200));
    return tid;
}

void
MampInternetHelper::InstallQueueDiscs(Ptr<NetDevice> gnb) const
{
    const size_t users = gnb->GetChannel()->GetNDevices() - 1 + m_spareDiscs;
    if (m_queueDisc.empty() || users == 0)
    {
        return;
    }
    TrafficControlHelper control;
    const uint16_t root = control.SetRootQueueDisc("ns3::MqQueueDisc");
    control.AddChildQueueDiscs(root,
                               control.AddQueueDiscClasses(root, users, "ns3::QueueDiscClass"),
                               m_queueDisc);
    control.Install(gnb);
}

void
MampInternetHelper::AddUes(Ptr<MampHelper> mamp, Network& network) const
{
    mamp->AttachToBestCells();
    const NetDeviceContainer gnbs = mamp->GetGnbs();
    const NetDeviceContainer ues = mamp->GetUes();
    for (uint32_t k = network.ues.GetN(); k < ues.GetN(); ++k)
    {
        const Ptr<NetDevice> ue = ues.Get(k);
        const Ptr<Channel> cell = ue->GetChannel();
        const Ptr<NetDevice> gnb = cell->GetDevice(0);
        const uint32_t home = std::find(gnbs.Begin(), gnbs.End(), gnb) - gnbs.Begin();
        MampRequire(home < network.gnbs.GetN(),
                    "a user is attached to a base station of another helper, or to one that came "
                    "after the network");
        uint32_t member = 1;
        while (cell->GetDevice(member) != ue)
        {
            ++member;
        }
        if (!m_queueDisc.empty())
        {
            const Ptr<QueueDisc> root =
                gnb->GetNode()->GetObject<TrafficControlLayer>()->GetRootQueueDiscOnDevice(gnb);
            MampRequire(
                root && member <= root->GetNQueueDiscClasses(),
                "the cell of node ",
                ue->GetNode()->GetId(),
                " has no queue disc left for it; raise ns3::MampInternetHelper::SpareQueueDiscs");
            network.queueDiscs.Add(root->GetQueueDiscClass(member - 1)->GetQueueDisc());
        }
        InstallStack(ue->GetNode());
        Ipv4InterfaceContainer pair;
        pair.Add(network.gnbs.Get(home));
        pair.Add(Ipv4AddressHelper(pair.GetAddress(0).CombineMask(CELL_MASK),
                                   CELL_MASK,
                                   Ipv4Address(member + 1))
                     .Assign(NetDeviceContainer(ue)));
        RouteThroughFirst(pair, 1);
        mamp::Introduce(gnb, ue);
        network.ues.Add(pair.Get(1));
    }
}

MampInternetHelper::Network
MampInternetHelper::Install(Ptr<MampHelper> mamp) const
{
    TypeId disc;
    MampRequire(m_queueDisc.empty() || (TypeId::LookupByNameFailSafe(m_queueDisc, &disc) &&
                                        mamp::CanMake(disc, QueueDisc::GetTypeId())),
                "unknown queue disc '",
                m_queueDisc,
                "': expected the TypeId name of one, such as ns3::FqCoDelQueueDisc");
    MampRequire(m_queueDisc != "ns3::MqQueueDisc",
                "the helper puts each user's disc under an MqQueueDisc by itself: name the disc "
                "for one user, such as ns3::FqCoDelQueueDisc");
    MampRequire(m_backhaulRate.GetBitRate() > 0, "BackhaulRate must be positive");
    BooleanValue handover;
    mamp->GetAttribute("Handover", handover);
    if (handover.Get() && m_backhaulRate < DataRate("10Gbps"))
    {
        MampWarn("after a handover a user's data still takes the wire of its first cell, so a "
                 "BackhaulRate that is a limit loads the wrong one");
    }
    mamp->AttachToBestCells();
    const NetDeviceContainer gnbs = mamp->GetGnbs();
    const NetDeviceContainer ues = mamp->GetUes();
    MampRequire(gnbs.GetN() > 0, "install base stations and users before their network");
    const NetDeviceContainer devices(gnbs, ues);
    for (uint32_t k = 0; k < devices.GetN(); ++k)
    {
        const Ptr<Node> node = devices.Get(k)->GetNode();
        InstallStack(node);
        MampRequire(node->GetObject<Ipv4>()->GetInterfaceForDevice(devices.Get(k)) < 0,
                    "the MAMP device of node ",
                    node->GetId(),
                    " has an address already");
    }

    Network network;
    network.gateway = CreateObject<Node>();
    network.remoteHost = CreateObject<Node>();
    InstallStack(network.gateway);
    InstallStack(network.remoteHost);
    Ipv4AddressHelper wireAddresses = FindFreeNetworks("172.16.0.0", "255.255.255.252");
    const auto wireToGateway = [&](Ptr<Node> node, Time delay) {
        // With the point-to-point module, ns-3.37 cannot link its tests unless csma is on too.
        SimpleNetDeviceHelper wire;
        wire.SetNetDevicePointToPointMode(true);
        wire.SetDeviceAttribute("DataRate", DataRateValue(m_backhaulRate));
        wire.SetChannelAttribute("Delay", TimeValue(delay));
        Ipv4InterfaceContainer ends =
            wireAddresses.Assign(wire.Install(NodeContainer(network.gateway, node)));
        wireAddresses.NewNetwork();
        RouteThroughFirst(ends, 1);
        return ends;
    };
    network.remoteAddress = wireToGateway(network.remoteHost, m_backhaulDelay).GetAddress(1);

    Ipv4AddressHelper cellAddresses = FindFreeNetworks("7.1.0.0", CELL_MASK);
    for (uint32_t k = 0; k < gnbs.GetN(); ++k)
    {
        const Ipv4InterfaceContainer subnet = cellAddresses.Assign(NetDeviceContainer(gnbs.Get(k)));
        cellAddresses.NewNetwork();
        network.gnbs.Add(subnet.Get(0));
        InstallQueueDiscs(gnbs.Get(k));
        const Ipv4InterfaceContainer ends = wireToGateway(gnbs.Get(k)->GetNode(), Time());
        GetRoutes(ends.Get(0).first)
            ->AddNetworkRouteTo(subnet.GetAddress(0).CombineMask(CELL_MASK),
                                CELL_MASK,
                                ends.GetAddress(1),
                                ends.Get(0).second);
    }
    AddUes(mamp, network);
    return network;
}

} // namespace ns3
