// SPDX-License-Identifier: GPL-2.0-or-later

// Routing, queue discs and FlowMonitor over the link.

#include "mamp-test-network.h"

#include "ns3/bulk-send-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/point-to-point-helper.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-internet");

using mamp::SetDefault;
using mamp::TestNetwork;

constexpr uint32_t TRANSFER_BYTES = 20000;

/** \return the sink of a short TCP transfer */
Ptr<PacketSink>
Transfer(Ptr<Node> from, Ptr<Node> to, Ipv4Address address, uint16_t port = 80)
{
    BulkSendHelper source("ns3::TcpSocketFactory", InetSocketAddress(address, port));
    source.SetAttribute("MaxBytes", UintegerValue(TRANSFER_BYTES));
    source.Install(from);
    PacketSinkHelper sink("ns3::TcpSocketFactory", InetSocketAddress(address, port));
    return DynamicCast<PacketSink>(sink.Install(to).Get(0));
}

MAMP_TEST(GlobalRoutesReachUsersThatAttachByThemselves)
{
    const MampCodebook& codebook = mamp::GetTestCodebook();
    const NodeContainer gnb(mamp::MakeNode({0, 0, 10}));
    const NodeContainer ues(mamp::MakeNode({50, 0, 1.5}), mamp::MakeNode({0, -40, 1.5}));
    const auto helper = CreateObject<MampHelper>();
    NetDeviceContainer devices = helper->InstallGnbs(gnb, mamp::GetTestArray(), codebook);
    devices.Add(helper->InstallUes(ues));
    const auto host = CreateObject<Node>();
    InternetStackHelper().Install(NodeContainer(gnb, ues, NodeContainer(host)));
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
    Ipv4AddressHelper("1.0.0.0", "255.0.0.0").Assign(wire.Install(host, gnb.Get(0)));
    const auto addresses = Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    helper->AssignStreams(1); // routing has drawn no link
    const Ptr<PacketSink> sinks[]{Transfer(host, ues.Get(0), addresses.GetAddress(1)),
                                  Transfer(host, ues.Get(1), addresses.GetAddress(2))};
    TestNetwork::Run(MilliSeconds(300));
    MAMP_EXPECT(sinks[0]->GetTotalRx() == TRANSFER_BYTES &&
                sinks[1]->GetTotalRx() == TRANSFER_BYTES);
}

} // namespace
