// SPDX-License-Identifier: GPL-2.0-or-later

// Queues, HARQ, scheduling, energy and the stock IP stack over the link.

#include "../support/mamp-test-network.h"

#include "ns3/bulk-send-helper.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-generator.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv6-address-generator.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/mamp-mcs.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/tcp-socket-factory.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-traffic");

using mamp::SetDefault;
using mamp::TestNetwork;

/** Follows every downlink frame. */
struct Ledger
{
    explicit Ledger(const TestNetwork& network)
    {
        network.GetGnb()->TraceConnectWithoutContext("MacTx", MakeCallback(&Ledger::Offer, this));
        network.GetGnb()->TraceConnectWithoutContext("Drop", MakeCallback(&Ledger::Drop, this));
        for (uint32_t k = 0; k < network.ues.GetN(); ++k)
        {
            network.ues.Get(k)->TraceConnect("MacRx",
                                             std::to_string(k),
                                             MakeCallback(&Ledger::Deliver, this));
        }
    }

    void Offer(Ptr<const Packet> frame)
    {
        offered += frame->GetSize();
    }

    void Drop(Ptr<const Packet> frame, MampDropReason reason)
    {
        dropped += frame->GetSize();
        ++drops[reason];
    }

    void Deliver(std::string user, Ptr<const Packet> frame)
    {
        delivered += frame->GetSize();
        inOrder = inOrder && frame->GetUid() + 1 > next[user];
        next[user] = frame->GetUid() + 1;
    }

    uint64_t offered{0};
    uint64_t delivered{0};
    uint64_t dropped{0};
    std::map<MampDropReason, int> drops;
    std::map<std::string, uint64_t> next;
    bool inOrder{true};
};

/** Make a link on which blocks often fail twice. */
void
MakeLossy()
{
    SetDefault("GnbNetDevice::MaxTransmissions", "2");
    SetDefault("GnbNetDevice::RlcRetransmissions", "0");
    SetDefault("GnbNetDevice::TargetBler", "0.4");
    SetDefault("UeNetDevice::FeedbackBitErrorRate", "0.02");
}

Ipv4InterfaceContainer
InstallIp(const TestNetwork& network)
{
    const NodeContainer nodes(network.gnbNodes, network.ueNodes);
    InternetStackHelper internet;
    internet.Install(nodes);
    internet.AssignStreams(nodes, 1000);
    Ipv4AddressGenerator::Reset();
    return Ipv4AddressHelper("10.1.0.0", "255.255.0.0")
        .Assign(NetDeviceContainer(network.gnbs, network.ues));
}

MAMP_TEST(EveryByteIsDeliveredPendingOrDropped)
{
    MakeLossy();
    SetDefault("NetDevice::MaxQueueSize", "20p");
    SetDefault("GnbNetDevice::MinCqi", "0");
    TestNetwork network(TestNetwork::Ring(3), 15);
    Ledger ledger(network);
    for (int step = 0; step < 1500; ++step)
    {
        const uint32_t to = Integer(0, 4);
        const Address address = to < 3 ? network.ues.Get(to)->GetAddress()
                                       : (to == 3 ? Address(Mac48Address::GetBroadcast())
                                                  : Address(Mac48Address::Allocate()));
        network.GetGnb()->Send(
            Create<Packet>(Integer(0, 1) == 0 ? Integer(0, 40) : Integer(0, 1600)),
            address,
            TestNetwork::PROTOCOL);
        network.Run(MicroSeconds(Integer(0, 500)));
        MAMP_EXPECT(ledger.offered ==
                    ledger.delivered + ledger.dropped + network.GetGnb()->GetPendingBytes());
    }
    network.Run(Seconds(1));
    MAMP_EXPECT(network.GetGnb()->GetPendingBytes() == 0);
    MAMP_EXPECT(ledger.offered == ledger.delivered + ledger.dropped);
    MAMP_EXPECT(ledger.inOrder);
    MAMP_EXPECT_IN(1.0 * ledger.delivered / ledger.offered, 0.05, 0.95); // neither fate is rare
    MAMP_EXPECT_NEAR(ledger.drops.size(), 4, 0);                         // every reason occurred
}

MAMP_TEST(ThroughputIsWhatTheBlockSizePredicts)
{
    SetDefault("GnbPhy::TxPower", "40");
    SetDefault("GnbNetDevice::FixedMcs", "15");
    // Twelve symbols, less eight report bits in ten slots at a quarter of a bit each.
    const uint32_t bits =
        MampMcs::GetTable(2)[15].GetTransportBlockSize(12 * 12 * TestNetwork::BLOCKS - 4);
    TestNetwork network({{80, 30}});
    const double before = network.RunSaturated(MilliSeconds(100)).received[0];
    network.Run(Seconds(1));
    // Each slot and each packet starts a segment of six header bytes.
    MAMP_EXPECT_NEAR(network.received[0] - before, 2000 * (bits / 8.0 - 6) * 1500 / 1506, 2500);
    MAMP_EXPECT(network.blocks.records.back().bits == bits);
}

MAMP_TEST(PilotsReportsAndSettlingCostRoom)
{
    SetDefault("GnbPhy::TxPower", "40");
    SetDefault("GnbNetDevice::FixedMcs", "15");
    const auto getBits = [](uint32_t users) {
        return TestNetwork(TestNetwork::Ring(users))
            .RunSaturated(MilliSeconds(20))
            .blocks.records.back()
            .bits;
    };
    const auto sizeOf = [](double symbols, double reportElements) {
        return MampMcs::GetTable(2)[15].GetTransportBlockSize(symbols * 12 * TestNetwork::BLOCKS -
                                                              reportElements);
    };
    SetDefault("GnbNetDevice::ReportEfficiency", "0.004");
    MAMP_EXPECT_NEAR(getBits(2), sizeOf(12, 400), 0);
    SetDefault("GnbNetDevice::ReportEfficiency", "0");
    SetDefault("GnbNetDevice::SettlingTime", "50us");
    MAMP_EXPECT_NEAR(getBits(1), sizeOf(12, 0), 0); // one still user never switches
    MAMP_EXPECT_NEAR(getBits(2), sizeOf(10, 0), 0);
    SetDefault("UeNetDevice::CsiEstimator", "pilots");
    SetDefault("PilotCsiEstimator::Pilots", "1");
    SetDefault("UeNetDevice::FeedbackPeriod", "1ms");
    MAMP_EXPECT_NEAR(getBits(1), sizeOf(12 - 3 / 2.0, 0), 0);
}

MAMP_TEST(RetransmissionsCombine)
{
    SetDefault("GnbNetDevice::FixedMcs", "3");
    SetDefault("GnbNetDevice::MinCqi", "0");
    SetDefault("GnbNetDevice::HarqProcesses", "1");
    SetDefault("GnbNetDevice::MaxTransmissions", "64");
    SetDefault("GnbPhy::TxPower", "-15");
    TestNetwork network({{80, 30}});
    const auto& blocks = network.RunSaturated(MilliSeconds(200)).blocks;
    // At low SNR, information adds as power does.
    MAMP_EXPECT(!blocks.records[0].decoded);
    MAMP_EXPECT(blocks.records[1].transmission == 2);
    MAMP_EXPECT_NEAR(blocks.records[1].effectiveSinrDb - blocks.records[0].effectiveSinrDb, 3, 0.2);
    MAMP_EXPECT(blocks.times[1] - blocks.times[0] == MicroSeconds(2500));
    MAMP_EXPECT(blocks.Mean([](const auto& block) { return block.decoded; }) > 0.02);
}

MAMP_TEST(OuterLoopSettlesAtItsTarget)
{
    SetDefault("GnbPhy::TxPower", "5");
    for (const double target : {0.03, 0.1, 0.3})
    {
        SetDefault("GnbNetDevice::TargetBler", MampText(target));
        TestNetwork network({{80, 30}}, 1);
        network.RunSaturated(MilliSeconds(300)).blocks.records.clear();
        network.Run(Seconds(1.5));
        const double failures = network.blocks.Mean(
            [](const auto& block) { return block.transmission == 1 && !block.decoded; });
        MAMP_EXPECT_NEAR(failures / network.blocks.Mean(
                                        [](const auto& block) { return block.transmission == 1; }),
                         target,
                         0.1 * target);
    }
}

MAMP_TEST(ProportionalFairRidesTheFading)
{
    SetDefault("GnbPhy::TxPower", "0");
    SetDefault("GnbNetDevice::MinCqi", "0");
    std::map<std::string, double> totals;
    for (const std::string scheduler : {"round-robin", "proportional-fair"})
    {
        SetDefault("GnbNetDevice::Scheduler", scheduler);
        TestNetwork network({{60, 0}, {0, 80}, {-100, 0}, {0, -120}}, 2);
        network.RunSaturated(Seconds(1));
        for (uint32_t user = 0; user < 4; ++user)
        {
            const uint32_t node = network.ueNodes.Get(user)->GetId();
            MAMP_EXPECT_NEAR(
                network.blocks.Mean([&](const auto& block) { return block.ue == node; }),
                0.25,
                scheduler == "round-robin" ? 0.001 : 0.08);
            totals[scheduler] += std::log(network.received[user]);
        }
    }
    MAMP_EXPECT_IN(totals["proportional-fair"] - totals["round-robin"], 0.1, 4);
}

MAMP_TEST(AUserOutOfCoverageOrAnIdleCellStallsNothing)
{
    SetDefault("GnbNetDevice::ReportEfficiency", "0");
    const double alone = TestNetwork({{-60, 30}}).RunSaturated(MilliSeconds(200)).received[0];
    for (const char* scheduler : {"round-robin", "proportional-fair"})
    {
        SetDefault("GnbNetDevice::Scheduler", scheduler);
        TestNetwork network({{-60, 30}, {-4000, 0}}, 0, 2);
        network.RunSaturated(MilliSeconds(200));
        MAMP_EXPECT(network.received[1] == 0);
        MAMP_EXPECT(network.GetGnb(1)->GetChannel()->GetNDevices() == 1);
        MAMP_EXPECT_NEAR(network.received[0] / alone, 1, 0.02);
    }
    // Nor does a channel that stops delivering altogether, while a good report stays in force.
    TestNetwork network({{-60, 30}});
    Ledger ledger(network);
    network.Run(MilliSeconds(1));
    network.GetUe()->SetAttribute("FeedbackLoss", DoubleValue(1));
    network.helper->GetChannel()->SetAttribute("MaxLossDb", DoubleValue(10));
    network.RunSaturated(Seconds(1));
    MAMP_EXPECT(ledger.delivered == 0);
    MAMP_EXPECT(ledger.drops[MampDropReason::HARQ_FAILED] > 0);
}

MAMP_TEST(RlcRepairsWhatHarqGivesUp)
{
    MakeLossy();
    SetDefault("GnbNetDevice::RlcRetransmissions", "-1");
    TestNetwork network(TestNetwork::Ring(3), 15);
    Ledger ledger(network);
    network.RunSaturated(MilliSeconds(300));
    const auto isGivenUp = [](const auto& block) {
        return block.transmission == 2 && !block.decoded;
    };
    MAMP_EXPECT(network.blocks.Mean(isGivenUp) > 0.01);
    MAMP_EXPECT(ledger.delivered > 0);
    MAMP_EXPECT(ledger.inOrder);
    MAMP_EXPECT(ledger.drops[MampDropReason::HARQ_FAILED] == 0);
}

MAMP_TEST(LittleDataGoesAtTheSafestMcsThatHoldsIt)
{
    SetDefault("GnbPhy::TxPower", "40");
    TestNetwork network({{80, 30}});
    for (const uint32_t bytes : {40, 400, 1000})
    {
        network.GetGnb()->Send(Create<Packet>(bytes),
                               network.GetUe()->GetAddress(),
                               TestNetwork::PROTOCOL);
        network.Run(MilliSeconds(10));
        const MampTransportBlockRecord& block = network.blocks.records.back();
        const uint32_t room = 12 * 12 * TestNetwork::BLOCKS - 4;
        MAMP_EXPECT(block.bits >= 8 * bytes);
        MAMP_EXPECT(block.mcs == 0 || MampMcs::GetTable(2)[block.mcs - 1].GetTransportBlockSize(
                                          room) <= 8 * (bytes + 6));
    }
    MAMP_EXPECT(network.received[0] == 1440);
    MAMP_EXPECT(network.blocks.records.size() == 3);
}

MAMP_TEST(PacketsForAUserOutOfRangeAreDroppedInTime)
{
    SetDefault("GnbNetDevice::OutageTime", "100ms");
    TestNetwork network({{60, 0}});
    Ledger ledger(network);
    network.RunSaturated(MilliSeconds(50));
    network.ueNodes.Get(0)->GetObject<MobilityModel>()->SetPosition({4900, 0, 1.5});
    network.Run(MilliSeconds(100));
    MAMP_EXPECT(ledger.drops[MampDropReason::OUT_OF_RANGE] == 0);
    network.Run(MilliSeconds(50));
    MAMP_EXPECT(ledger.drops[MampDropReason::OUT_OF_RANGE] > 100);
    MAMP_EXPECT_IN(network.GetGnb()->GetPendingBytes(), 0, 2 * 1514);
    // It does not wait for what was dropped when it comes back.
    const double before = network.received[0];
    network.ueNodes.Get(0)->GetObject<MobilityModel>()->SetPosition({60, 0, 1.5});
    network.Run(MilliSeconds(50));
    MAMP_EXPECT(network.received[0] > before + 10000);
    MAMP_EXPECT(ledger.inOrder);
    MAMP_EXPECT(ledger.offered ==
                ledger.delivered + ledger.dropped + network.GetGnb()->GetPendingBytes());
}

/** Sends bytes over TCP as fast as the socket takes them, and keeps what arrives. */
struct Transfer
{
    void Pump(Ptr<Socket> socket, uint32_t /* room */)
    {
        const uint32_t size = std::min<size_t>(socket->GetTxAvailable(), sent.size() - offset);
        offset += size > 0 ? std::max(0, socket->Send(&sent[offset], size, 0)) : 0;
    }

    void Accept(Ptr<Socket> socket, const Address& /* from */)
    {
        socket->SetRecvCallback(MakeCallback(&Transfer::Read, this));
    }

    void Read(Ptr<Socket> socket)
    {
        while (const Ptr<Packet> packet = socket->Recv())
        {
            arrived.resize(arrived.size() + packet->GetSize());
            packet->CopyData(arrived.data() + arrived.size() - packet->GetSize(),
                             packet->GetSize());
        }
    }

    std::vector<uint8_t> sent;
    std::vector<uint8_t> arrived;
    size_t offset{0};
};

MAMP_TEST(TcpDeliversATransferIntactUnderLoss)
{
    MakeLossy();
    Transfer transfer;
    transfer.sent.resize(300000);
    std::generate(transfer.sent.begin(), transfer.sent.end(), [&] { return Integer(0, 255); });
    TestNetwork network({{70, 0}}, 1);
    Ledger ledger(network);
    const InetSocketAddress address(InstallIp(network).GetAddress(1), 80);
    const Ptr<Socket> listener =
        Socket::CreateSocket(network.ueNodes.Get(0), TcpSocketFactory::GetTypeId());
    listener->Bind(address);
    listener->Listen();
    listener->SetAcceptCallback(MakeNullCallback<bool, Ptr<Socket>, const Address&>(),
                                MakeCallback(&Transfer::Accept, &transfer));
    const Ptr<Socket> sender =
        Socket::CreateSocket(network.gnbNodes.Get(0), TcpSocketFactory::GetTypeId());
    sender->SetSendCallback(MakeCallback(&Transfer::Pump, &transfer));
    mamp::After(MilliSeconds(1), [&] { sender->Connect(address); });
    for (int second = 0; second < 30 && transfer.arrived.size() < transfer.sent.size(); ++second)
    {
        network.Run(Seconds(1));
    }
    MAMP_EXPECT(transfer.arrived == transfer.sent);
    MAMP_EXPECT(ledger.drops[MampDropReason::HARQ_FAILED] >= 3);
}

MAMP_TEST(FlowMonitorSeesTheUplinksRateAndDelay)
{
    SetDefault("UeNetDevice::UplinkRate", "2Mbps");
    SetDefault("UeNetDevice::UplinkDelay", "13ms");
    for (const double offeredMbps : {1.0, 8.0})
    {
        TestNetwork network({{70, 0}});
        const InetSocketAddress address(InstallIp(network).GetAddress(0), 9);
        OnOffHelper source("ns3::UdpSocketFactory", address);
        source.SetConstantRate(DataRate(static_cast<uint64_t>(offeredMbps * 1e6)), 972);
        source.Install(network.ueNodes);
        const auto sink = DynamicCast<PacketSink>(
            PacketSinkHelper("ns3::UdpSocketFactory", address).Install(network.gnbNodes).Get(0));
        FlowMonitorHelper flows;
        const Ptr<FlowMonitor> monitor =
            flows.Install(NodeContainer(network.gnbNodes, network.ueNodes));
        network.Run(Seconds(2));
        const FlowMonitor::FlowStats& stats = monitor->GetFlowStats().begin()->second;
        MAMP_EXPECT(uint64_t{stats.rxPackets} * 972 == sink->GetTotalRx());
        MAMP_EXPECT_NEAR(stats.rxBytes * 8e-6 / 2, std::min(offeredMbps * 1000 / 972, 2.0), 0.07);
        if (offeredMbps < 2)
        {
            MAMP_EXPECT(stats.lastDelay == MilliSeconds(13 + 4));
        }
    }
}

MAMP_TEST(AUserReachesAnotherOfItsCellOrIsToldWhyNot)
{
    SetDefault("GnbPhy::TxPower", "40");
    for (const std::string way : {"same cell", "other cell", "IPv6"})
    {
        const TestNetwork network({{40, 0}, {way == "other cell" ? 190.0 : 0.0, 40}}, 0, 2);
        Address address = InetSocketAddress(InstallIp(network).GetAddress(3), 9);
        if (way == "IPv6")
        {
            Ipv6AddressGenerator::Reset();
            address = Inet6SocketAddress(Ipv6AddressHelper()
                                             .Assign(NetDeviceContainer(network.gnbs, network.ues))
                                             .GetAddress(3, 1),
                                         9);
        }
        OnOffHelper source("ns3::UdpSocketFactory", address);
        source.SetConstantRate(DataRate("80kbps"), 200);
        source.SetAttribute("MaxBytes", UintegerValue(1000));
        source.Install(network.ueNodes.Get(0)).Start(Seconds(way == "IPv6" ? 1.5 : 0));
        const auto sink =
            PacketSinkHelper("ns3::UdpSocketFactory", address).Install(network.ueNodes.Get(1));
        Ledger ledger(network);
        network.GetUe()->TraceConnectWithoutContext("Drop", MakeCallback(&Ledger::Drop, &ledger));
        const std::string said =
            mamp::CatchWarnings([&] { network.Run(Seconds(way == "IPv6" ? 1.7 : 0.2)); });
        const bool arrives = way == "same cell";
        MAMP_EXPECT(DynamicCast<PacketSink>(sink.Get(0))->GetTotalRx() == (arrives ? 1000 : 0));
        MAMP_EXPECT(mamp::Count(said, "packets are lost") == (arrives ? 0 : 1));
        MAMP_EXPECT(ledger.drops.count(MampDropReason::NO_ROUTE) == (arrives ? 0 : 1));
    }
}

MAMP_TEST(Ipv6RunsOverTheLink)
{
    TestNetwork network({{70, 0}});
    InternetStackHelper().Install(NodeContainer(network.gnbNodes, network.ueNodes));
    Ipv6AddressGenerator::Reset();
    Ipv6AddressHelper addresses;
    const Inet6SocketAddress address(
        addresses.Assign(NetDeviceContainer(network.gnbs, network.ues)).GetAddress(1, 1),
        9);
    BulkSendHelper source("ns3::TcpSocketFactory", address);
    source.SetAttribute("MaxBytes", UintegerValue(50000));
    source.Install(network.gnbNodes).Start(Seconds(2));
    const auto sink = DynamicCast<PacketSink>(
        PacketSinkHelper("ns3::TcpSocketFactory", Inet6SocketAddress(Ipv6Address::GetAny(), 9))
            .Install(network.ueNodes)
            .Get(0));
    network.Run(Seconds(3));
    MAMP_EXPECT(sink->GetTotalRx() == 50000);
}

MAMP_TEST(EnergyAddsUpAndDrainsASource)
{
    SetDefault("GnbPhy::TxPower", "30");
    TestNetwork network({{80, 30}});
    const Ptr<MampEnergyModel> model = MampHelper::InstallEnergyModel(network.GetGnb());
    const auto battery =
        CreateObjectWithAttributes<mampEnergy::BasicEnergySource>("BasicEnergySourceInitialEnergyJ",
                                                                  DoubleValue(1),
                                                                  "BasicEnergyLowBatteryThreshold",
                                                                  DoubleValue(0.1),
                                                                  "PeriodicEnergyUpdateInterval",
                                                                  TimeValue(MilliSeconds(1)));
    battery->SetNode(network.gnbNodes.Get(0));
    network.gnbNodes.Get(0)->AggregateObject(battery);
    model->SetEnergySource(battery);
    network.Run(MilliSeconds(100));
    MAMP_EXPECT_NEAR(model->GetTotalEnergyConsumption(), 0.1 * 2 * 0.4, 1e-12);

    network.RunSaturated(MilliSeconds(100));
    const double busyPower =
        2 * 0.4 + 1 / 0.4 +
        0.005 * mamp::GetTestCodebook().Get(network.codewords.records[0].codeword).switches.count();
    MAMP_EXPECT_NEAR(model->GetPower(), busyPower, 1e-12);
    MAMP_EXPECT_NEAR(model->GetTotalEnergyConsumption(), 0.08 + 0.1 * busyPower, 1e-9);
    MAMP_EXPECT_NEAR(battery->GetRemainingEnergy(), 1 - model->GetTotalEnergyConsumption(), 1e-6);

    network.Run(MilliSeconds(500));
    MAMP_EXPECT_NEAR(network.codewords.times.back().GetSeconds(),
                     0.1 + (0.9 - 0.08) / busyPower,
                     0.002);
    MAMP_EXPECT(model->GetPower() == 0);
}

MAMP_TEST(ABaseStationThatIsDisposedOfDrawsNothing)
{
    TestNetwork network({{80, 30}});
    const Ptr<MampEnergyModel> model = MampHelper::InstallEnergyModel(network.GetGnb());
    const auto battery = CreateObject<mampEnergy::BasicEnergySource>();
    battery->SetInitialEnergy(0.2);
    battery->SetEnergyUpdateInterval(MilliSeconds(1));
    network.gnbNodes.Get(0)->AggregateObject(battery);
    model->SetEnergySource(battery);
    network.Run(MilliSeconds(10));
    network.GetGnb()->Dispose();
    network.Run(MilliSeconds(400));
    // Two idle RF chains of 0.4 W, for 10 ms.
    MAMP_EXPECT_NEAR(model->GetTotalEnergyConsumption(), 0.008, 1e-9);
    MAMP_EXPECT_NEAR(battery->GetRemainingEnergy(), 0.2 - 0.008, 0.001);
}

MAMP_TEST(ABatteryGivesWhatItHoldsHoweverItIsWired)
{
    for (const std::string wiring : {"set", "set, append", "append, set"})
    {
        for (const double reserve : {0.0, 0.1})
        {
            TestNetwork network({{80, 30}});
            const Ptr<MampEnergyModel> model = MampHelper::InstallEnergyModel(network.GetGnb());
            const auto battery = CreateObject<mampEnergy::BasicEnergySource>();
            battery->SetInitialEnergy(0.2);
            battery->SetAttribute("BasicEnergyLowBatteryThreshold", DoubleValue(reserve));
            network.gnbNodes.Get(0)->AggregateObject(battery);
            if (wiring == "append, set")
            {
                battery->AppendDeviceEnergyModel(model);
            }
            model->SetEnergySource(battery);
            if (wiring == "set, append")
            {
                battery->AppendDeviceEnergyModel(model);
            }
            network.RunSaturated(MilliSeconds(400));
            const double used = model->GetTotalEnergyConsumption();
            MAMP_EXPECT_NEAR(used, 0.2 * (1 - reserve), 0.001);
            MAMP_EXPECT_NEAR(battery->GetRemainingEnergy(), 0.2 - used, 1e-6);
            MAMP_EXPECT(battery->GetRemainingEnergy() >= 0);
            MAMP_EXPECT_NEAR(network.codewords.times.back().GetSeconds(), used / 0.84, 0.01);
        }
    }
}

} // namespace
