// SPDX-License-Identifier: GPL-2.0-or-later

// Routing, queue discs and FlowMonitor over the link.

#include "../support/mamp-test-network.h"

#include "ns3/bulk-send-helper.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/fq-codel-queue-disc.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-flow-classifier.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/mamp-internet-helper.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/traffic-control-layer.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-internet");

using mamp::SetDefault;
using mamp::TestNetwork;

constexpr uint32_t TRANSFER_BYTES = 20000;

/** @return the sink of a short TCP transfer */
Ptr<PacketSink>
StartTransfer(Ptr<Node> from, Ptr<Node> to, Ipv4Address address, uint16_t port = 80)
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
    SimpleNetDeviceHelper wire;
    wire.SetNetDevicePointToPointMode(true);
    wire.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
    Ipv4AddressHelper("1.0.0.0", "255.0.0.0").Assign(wire.Install(NodeContainer(host, gnb.Get(0))));
    const auto addresses = Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices);
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();
    helper->AssignStreams(1); // routing has drawn no link
    const Ptr<PacketSink> sinks[]{StartTransfer(host, ues.Get(0), addresses.GetAddress(1)),
                                  StartTransfer(host, ues.Get(1), addresses.GetAddress(2))};
    TestNetwork::Run(MilliSeconds(300));
    MAMP_EXPECT(sinks[0]->GetTotalRx() == TRANSFER_BYTES);
    MAMP_EXPECT(sinks[1]->GetTotalRx() == TRANSFER_BYTES);
}

/** UDP from a cell's base station to each of its users, under FlowMonitor. */
struct Downlink
{
    /** @param disc installed on the base station before or after the addresses, unless empty */
    Downlink(const std::vector<Vector2D>& users, const std::string& disc = "", bool before = false)
        : network(users)
    {
        const NodeContainer nodes(network.gnbNodes, network.ueNodes);
        InternetStackHelper internet;
        internet.SetIpv6StackInstall(false);
        internet.Install(nodes);
        internet.AssignStreams(nodes, 1000);
        const auto install = [&](bool now) {
            if (now && !disc.empty())
            {
                TrafficControlHelper control;
                control.SetRootQueueDisc("ns3::" + disc + "QueueDisc");
                queueDisc = control.Install(network.gnbs).Get(0);
            }
        };
        install(before);
        addresses = Ipv4AddressHelper("10.0.0.0", "255.0.0.0")
                        .Assign(NetDeviceContainer(network.ues, network.gnbs));
        install(!before);
        monitor = flows.Install(nodes);
    }

    /** Offer a user a steady rate. */
    void Offer(uint32_t user, const char* rate, Time start, Time stop) const
    {
        const InetSocketAddress address(addresses.GetAddress(user), 9);
        OnOffHelper source("ns3::UdpSocketFactory", address);
        source.SetConstantRate(DataRate(rate), 1400);
        ApplicationContainer application = source.Install(network.gnbNodes);
        application.Start(start);
        application.Stop(stop);
        PacketSinkHelper("ns3::UdpSocketFactory", address).Install(network.ueNodes.Get(user));
    }

    /** @return the statistics of a flow, counted from 1 in the order that they started */
    const FlowMonitor::FlowStats& GetFlow(uint32_t flow) const
    {
        return monitor->GetFlowStats().at(flow);
    }

    TestNetwork network;
    Ipv4InterfaceContainer addresses;
    Ptr<QueueDisc> queueDisc;
    FlowMonitorHelper flows;
    Ptr<FlowMonitor> monitor;
};

MAMP_TEST(FlowMonitorCountsEveryLoss)
{
    SetDefault("GnbNetDevice::MaxTransmissions", "1");
    SetDefault("NetDevice::MaxQueueSize", "20p");
    Config::SetDefault("ns3::ArpCache::PendingQueueSize", UintegerValue(100));
    const Downlink link({{80, 30}});
    link.Offer(0, "40Mbps", Seconds(0), MilliSeconds(300));
    TestNetwork::Run(MilliSeconds(400));
    const FlowMonitor::FlowStats& flow = link.GetFlow(1);
    MAMP_EXPECT(flow.rxPackets > 100);
    MAMP_EXPECT(flow.lostPackets > 100);
    MAMP_EXPECT(flow.txPackets == flow.rxPackets + flow.lostPackets);
}

MAMP_TEST(QueueDiscsHoldTheBacklogAndDrop)
{
    const auto overload = [](const Downlink& link) {
        link.Offer(0, "30Mbps", Seconds(0), Seconds(1));
        TestNetwork::Run(Seconds(1));
        return link.GetFlow(1);
    };
    // A second user, who is idle, must not turn the flow control off.
    const std::vector<Vector2D> users{{60, 30}, {0, 50}};
    const uint32_t plain = overload(Downlink(users)).rxPackets;
    for (const char* disc : {"FqCoDel", "CoDel", "Pie"})
    {
        for (const bool before : {false, true})
        {
            // With its default limit PIE drops at the tail, and with this one by its own rule.
            Config::SetDefault("ns3::PieQueueDisc::MaxSize", StringValue(before ? "25p" : "5000p"));
            const Downlink link(users, disc, before);
            const FlowMonitor::FlowStats flow = overload(link);
            const uint32_t dropped = link.queueDisc->GetStats().nTotalDroppedPackets;
            MAMP_EXPECT(dropped > 10);
            MAMP_EXPECT(flow.lostPackets >= dropped);
            MAMP_EXPECT_IN(link.network.GetGnb()->GetPendingBytes(), 1, 20000);
            MAMP_EXPECT_NEAR(1.0 * flow.rxPackets / plain, 1, 0.02);
        }
    }
}

MAMP_TEST(ADiscFindsItsDeviceWhicheverStartsFirst)
{
    for (const TypeId& first : {Node::GetTypeId(), TrafficControlLayer::GetTypeId()})
    {
        const Downlink link({{60, 30}}, "FqCoDel");
        // ns-3 starts first what has been looked up most.
        for (int lookup = 0; lookup < 5000; ++lookup)
        {
            link.network.gnbNodes.Get(0)->GetObject<Object>(first);
        }
        link.Offer(0, "30Mbps", Seconds(0), Seconds(1));
        TestNetwork::Run(MilliSeconds(200));
        MAMP_EXPECT(DynamicCast<FqCoDelQueueDisc>(link.queueDisc)->GetQuantum() == 1500);
        MAMP_EXPECT(link.GetFlow(1).rxPackets > 100);
        MAMP_EXPECT(link.queueDisc->GetNPackets() > 10);
    }
}

MAMP_TEST(ASlowUserBlocksNobodyInASharedQueueDisc)
{
    Config::SetDefault("ns3::FifoQueueDisc::MaxSize", StringValue("100p"));
    for (const char* disc : {"Fifo", "CoDel", "FqCoDel"})
    {
        for (const double slow : {250, 4000})
        {
            const Downlink link({{slow, 0}, {0, 40}}, disc);
            link.Offer(0, "30Mbps", Seconds(0), Seconds(1));
            link.Offer(1, "1Mbps", MilliSeconds(500), MilliSeconds(900));
            const std::string said = mamp::CatchWarnings([] { TestNetwork::Run(Seconds(1)); });
            MAMP_EXPECT(mamp::Count(said, "MqQueueDisc") == 1 || disc == std::string("FqCoDel"));
            const FlowMonitor::FlowStats& fast = link.GetFlow(2);
            MAMP_EXPECT_IN(fast.rxPackets, std::max(30U, fast.txPackets - 1), fast.txPackets);
            MAMP_EXPECT_IN(fast.delaySum.GetSeconds() / fast.rxPackets, 0, 0.005);
        }
    }
}

MAMP_TEST(AUsersUplinkHasFlowControlToo)
{
    SetDefault("UeNetDevice::UplinkRate", "2Mbps");
    const Downlink link({{60, 30}});
    TrafficControlHelper control;
    control.SetRootQueueDisc("ns3::FifoQueueDisc", "MaxSize", StringValue("10p"));
    control.Install(link.network.ues);
    OnOffHelper source("ns3::UdpSocketFactory", InetSocketAddress(link.addresses.GetAddress(1), 9));
    source.SetConstantRate(DataRate("4Mbps"), 972);
    source.Install(link.network.ueNodes);
    TestNetwork::Run(MilliSeconds(500));
    // Ten packets of 4 ms wait in the disc, one in the device, and one is on its way in.
    MAMP_EXPECT_NEAR(link.GetFlow(1).lastDelay.GetSeconds(), 12.5 * 0.004 + 0.002, 0.004);
    MAMP_EXPECT_NEAR(link.GetFlow(1).rxPackets, 123, 4);
}

MAMP_TEST(TheHelperConnectsEveryoneInEveryCell)
{
    SetDefault("GnbPhy::TxPower", "20");
    const TestNetwork cells({{430, 20}, {30, 20}, {0, -40}, {380, -30}, {620, 30}, {-30, 0}}, 0, 4);
    const MampInternetHelper::Network network =
        CreateObject<MampInternetHelper>()->Install(cells.helper);
    std::vector<Ptr<PacketSink>> sinks;
    for (uint32_t user = 0; user < 6; ++user)
    {
        const Ptr<Node> node = cells.ueNodes.Get(user);
        const uint32_t next = (user + 1) % 6; // in the same cell or another
        sinks.push_back(StartTransfer(network.remoteHost, node, network.ues.GetAddress(user)));
        sinks.push_back(StartTransfer(node, network.remoteHost, network.remoteAddress, 100 + user));
        sinks.push_back(
            StartTransfer(node, cells.ueNodes.Get(next), network.ues.GetAddress(next), 81));
    }
    TestNetwork::Run(MilliSeconds(600));
    for (const Ptr<PacketSink>& sink : sinks)
    {
        MAMP_EXPECT_NEAR(sink->GetTotalRx(), TRANSFER_BYTES, 0);
    }
    MAMP_EXPECT_ERROR("has an address already",
                      CreateObject<MampInternetHelper>()->Install(cells.helper));
}

MAMP_TEST(ADiscForEachUserKeepsEveryonesDelayShort)
{
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1400));
    const auto getDelays = [](const char* disc) {
        const TestNetwork cell({{130, 0}, {0, 70}});
        const MampInternetHelper::Network network =
            CreateObjectWithAttributes<MampInternetHelper>("QueueDisc", StringValue(disc))
                ->Install(cell.helper);
        for (const uint32_t user : {0, 1})
        {
            const InetSocketAddress address(network.ues.GetAddress(user), 80);
            BulkSendHelper("ns3::TcpSocketFactory", address).Install(network.remoteHost);
            PacketSinkHelper("ns3::TcpSocketFactory", address).Install(cell.ueNodes.Get(user));
        }
        FlowMonitorHelper flows;
        flows.SetMonitorAttribute("StartTime", TimeValue(Seconds(2)));
        const Ptr<FlowMonitor> monitor = flows.InstallAll();
        TestNetwork::Run(Seconds(3));
        const auto getDelay = [&](uint32_t user) {
            for (const auto& [id, flow] : monitor->GetFlowStats())
            {
                if (DynamicCast<Ipv4FlowClassifier>(flows.GetClassifier())
                        ->FindFlow(id)
                        .destinationAddress == network.ues.GetAddress(user))
                {
                    return flow.delaySum.GetSeconds() / flow.rxPackets;
                }
            }
            return -1.0;
        };
        return Eigen::Array2d(getDelay(0), getDelay(1));
    };
    const Eigen::Array2d managed = getDelays("ns3::FqCoDelQueueDisc");
    MAMP_EXPECT_IN(managed.minCoeff(), 0.005, 0.05);
    MAMP_EXPECT_IN((getDelays("") / managed).minCoeff(), 3, 100);
    MAMP_EXPECT_ERROR("unknown queue disc", getDelays("codel"));
    MAMP_EXPECT_ERROR("name the disc for one user", getDelays("ns3::MqQueueDisc"));
}

MAMP_TEST(ADiscForEachUserPassesOnTheLastPacketOfABurst)
{
    SetDefault("InternetHelper::QueueDisc", "ns3::FqCoDelQueueDisc");
    for (const uint32_t packets : {2, 3, 9})
    {
        TestNetwork cell({{40, 0}, {0, 70}});
        const auto network = CreateObject<MampInternetHelper>()->Install(cell.helper);
        const auto socket =
            Socket::CreateSocket(network.remoteHost, TypeId::LookupByName("ns3::UdpSocketFactory"));
        mamp::After(MilliSeconds(10), [&] {
            for (uint32_t k = 0; k < packets; ++k)
            {
                socket->SendTo(Create<Packet>(972),
                               0,
                               InetSocketAddress(network.ues.GetAddress(1), 9));
            }
        });
        TestNetwork::Run(MilliSeconds(60));
        MAMP_EXPECT_NEAR(cell.received[1], 1000 * packets, 0);
    }
}

} // namespace
