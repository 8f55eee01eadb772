// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-internet-helper.h"

#include "../model/common/mamp-type-lookup.h"
#include "mamp-arp.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-routing-table-entry.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/node-list.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/string.h"
#include "ns3/traffic-control-helper.h"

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
                          "Of each wire",
                          DataRateValue(DataRate("100Gbps")),
                          MakeDataRateAccessor(&Self::m_backhaulRate),
                          MakeDataRateChecker())
            .AddAttribute("BackhaulDelay",
                          "From the remote host to any base station",
                          TimeValue(MilliSeconds(5)),
                          MakeTimeAccessor(&Self::m_backhaulDelay),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("QueueDisc",
                          "For each user's downlink, such as ns3::FqCoDelQueueDisc; empty for none",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_queueDisc),
                          MakeStringChecker());
    return tid;
}

QueueDiscContainer
MampInternetHelper::InstallQueueDiscs(Ptr<NetDevice> gnb) const
{
    const size_t users = gnb->GetChannel()->GetNDevices() - 1;
    QueueDiscContainer discs;
    if (m_queueDisc.empty() || users == 0)
    {
        return discs;
    }
    TrafficControlHelper control;
    const uint16_t root = control.SetRootQueueDisc("ns3::MqQueueDisc");
    control.AddChildQueueDiscs(root,
                               control.AddQueueDiscClasses(root, users, "ns3::QueueDiscClass"),
                               m_queueDisc);
    const Ptr<QueueDisc> parent = control.Install(gnb).Get(0);
    for (size_t user = 0; user < users; ++user)
    {
        discs.Add(parent->GetQueueDiscClass(user)->GetQueueDisc());
    }
    return discs;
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

    std::map<Ptr<NetDevice>, std::pair<Ptr<Ipv4>, uint32_t>> interfaces;
    std::map<Ptr<NetDevice>, Ptr<QueueDisc>> discs;
    Ipv4AddressHelper cellAddresses = FindFreeNetworks("7.1.0.0", CELL_MASK);
    for (uint32_t k = 0; k < gnbs.GetN(); ++k)
    {
        const Ptr<Channel> cell = gnbs.Get(k)->GetChannel();
        NetDeviceContainer members;
        while (members.GetN() < cell->GetNDevices())
        {
            members.Add(cell->GetDevice(members.GetN()));
        }
        const Ipv4InterfaceContainer subnet = cellAddresses.Assign(members);
        cellAddresses.NewNetwork();
        network.gnbs.Add(subnet.Get(0));
        const QueueDiscContainer cellDiscs = InstallQueueDiscs(gnbs.Get(k));
        for (uint32_t member = 1; member < members.GetN(); ++member)
        {
            RouteThroughFirst(subnet, member);
            mamp::Introduce(members.Get(0), members.Get(member));
            interfaces[members.Get(member)] = subnet.Get(member);
            discs[members.Get(member)] = m_queueDisc.empty() ? nullptr : cellDiscs.Get(member - 1);
        }
        const Ipv4InterfaceContainer ends = wireToGateway(gnbs.Get(k)->GetNode(), Time());
        GetRoutes(ends.Get(0).first)
            ->AddNetworkRouteTo(subnet.GetAddress(0).CombineMask(CELL_MASK),
                                CELL_MASK,
                                ends.GetAddress(1),
                                ends.Get(0).second);
    }
    for (uint32_t k = 0; k < ues.GetN(); ++k)
    {
        MampRequire(interfaces.count(ues.Get(k)) > 0,
                    "a user is attached to a base station of another helper");
        network.ues.Add(interfaces[ues.Get(k)]);
        if (const Ptr<QueueDisc> own = discs[ues.Get(k)])
        {
            network.queueDiscs.Add(own);
        }
    }
    return network;
}

} // namespace ns3
