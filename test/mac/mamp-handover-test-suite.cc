// SPDX-License-Identifier: GPL-2.0-or-later

#include "../support/mamp-test-network.h"

#include "ns3/applications-module.h"
#include "ns3/mamp-internet-helper.h"
#include "ns3/mamp-umi-study.h"

using namespace ns3;

namespace
{

using mamp::SetDefault;
using mamp::TestNetwork;

mamp::Suite g_suite("mamp-handover");

/** Follows numbered frames of any size to one user. */
struct Parcels
{
    std::vector<uint64_t> sent;
    std::vector<uint64_t> arrived;
    std::vector<MampDropReason> dropped;

    void Arrive(Ptr<const Packet> frame)
    {
        arrived.push_back(frame->GetUid());
    }

    void Drop(Ptr<const Packet> /* frame */, MampDropReason reason)
    {
        dropped.push_back(reason);
    }

    void Watch(const TestNetwork& network)
    {
        network.GetUe()->TraceConnectWithoutContext("MacRx", MakeCallback(&Parcels::Arrive, this));
        network.GetGnb()->TraceConnectWithoutContext("Drop", MakeCallback(&Parcels::Drop, this));
    }

    void Send(Ptr<NetDevice> gnb, Ptr<NetDevice> ue, uint32_t bytes)
    {
        const auto packet = Create<Packet>(bytes);
        sent.push_back(packet->GetUid());
        gnb->Send(packet, ue->GetAddress(), TestNetwork::PROTOCOL);
    }
};

void
Drive(Ptr<Node> node, double speed)
{
    node->GetObject<ConstantVelocityMobilityModel>()->SetVelocity({speed, 0, 0});
}

MAMP_TEST(EachCandidateCellHasATimerOfItsOwn)
{
    SetDefault("Helper::Handover", "true");
    SetDefault("Helper::TimeToTrigger", "50ms");
    TestNetwork network({{50, 0}}, 0, 3);
    mamp::Log<MampHandoverRecord> handovers;
    handovers.Connect(network.GetUe(), "Handover");
    const auto favour = [&](double secondDb, double thirdDb, int milliseconds) {
        network.GetGnb(1)->SetAttribute("SelectionOffset", DoubleValue(secondDb));
        network.GetGnb(2)->SetAttribute("SelectionOffset", DoubleValue(thirdDb));
        network.Run(MilliSeconds(milliseconds));
    };
    // Some cell leads all the time, but none for long enough.
    favour(0, 0, 5);
    for (int turn = 0; turn < 4; ++turn)
    {
        favour(turn % 2 == 0 ? 60 : 0, turn % 2 == 0 ? 0 : 60, 40);
    }
    MAMP_EXPECT_NEAR(handovers.records.size(), 0, 0);
    // The cell whose time is up gets the user, though another has just become better still.
    favour(60, 0, 40);
    favour(60, 120, 20);
    MAMP_EXPECT_NEAR(handovers.records.size(), 1, 0);
    network.Run(MilliSeconds(31));
    MAMP_EXPECT(network.GetUe()->GetGnb() == network.GetGnb(1));
}

MAMP_TEST(AHandoverComesWhenThePathLossSays)
{
    SetDefault("Helper::Handover", "true");
    SetDefault("Helper::TimeToTrigger", "50ms");
    SetDefault("GnbPhy::TxPower", "30");
    TestNetwork network({{95, 0}}, 0, 2);
    Drive(network.ueNodes.Get(0), 50);
    mamp::Log<MampHandoverRecord> handovers;
    handovers.Connect(network.GetUe(), "Handover");
    MAMP_EXPECT(mamp::CatchWarnings([&] { network.RunSaturated(MilliSeconds(450)); }).empty());

    // UMi loses 35.3 dB a decade, and the mast is 8.5 m above the user.
    double x = 100;
    while (35.3 * std::log10(std::hypot(x, 8.5) / std::hypot(200 - x, 8.5)) < 3)
    {
        x += 0.001;
    }
    MAMP_EXPECT(handovers.records.size() == 1);
    MAMP_EXPECT(network.GetUe()->GetGnb() == network.GetGnb(1));
    const Time start = handovers.times.at(0);
    MAMP_EXPECT_IN(start.GetSeconds() - (x - 95) / 50 - 0.05, 0, 0.0101);
    MAMP_EXPECT(handovers.records[0].source == 0);
    MAMP_EXPECT(handovers.records[0].target == 1);
    for (size_t k = 0; k < network.sinrs.records.size(); ++k)
    {
        const Time since = network.sinrs.times[k] - start;
        MAMP_EXPECT(network.sinrs.records[k].gnb == 0 ? since <= MicroSeconds(500)
                                                      : since > MilliSeconds(30));
    }
    MAMP_EXPECT(network.sinrs.records.back().gnb == 1);
}

MAMP_TEST(QueuedDataFollowsAUserWholeAndInOrder)
{
    SetDefault("GnbNetDevice::TargetBler", "0.5");
    SetDefault("GnbNetDevice::RlcRetransmissions", "32");
    TestNetwork network({{99, 0}}, 0, 2);
    Parcels parcels;
    parcels.Watch(network);
    for (int move = 1; move <= 40; ++move)
    {
        for (uint32_t left = Integer(0, 8); left > 0; --left)
        {
            parcels.Send(network.GetUe()->GetGnb(), network.GetUe(), Integer(1, 1500));
        }
        TestNetwork::Run(MicroSeconds(250) * Integer(1, 40));
        network.GetGnb(move % 2)->HandOver(network.GetUe(), MicroSeconds(500) * Integer(0, 3));
    }
    TestNetwork::Run(MilliSeconds(500));
    MAMP_EXPECT(parcels.arrived == parcels.sent);
    MAMP_EXPECT(network.GetGnb()->GetPendingBytes() == 0);
    MAMP_EXPECT_ERROR("another cell", network.GetGnb()->HandOver(network.GetUe(), Time()));
}

MAMP_TEST(AUserLeavesAndComesBack)
{
    TestNetwork network({{50, 0}});
    Parcels parcels;
    parcels.Watch(network);
    const auto sendBurst = [&] {
        for (int k = 0; k < 50; ++k)
        {
            parcels.Send(network.GetGnb(), network.GetUe(), 1000);
        }
    };
    sendBurst();
    TestNetwork::Run(MilliSeconds(8));
    network.helper->Detach(network.GetUe());
    TestNetwork::Run(MilliSeconds(1));
    const size_t reports = network.reports.records.size();
    const size_t before = parcels.arrived.size();
    sendBurst();
    network.helper->AttachToBestCells();
    TestNetwork::Run(MilliSeconds(30));
    MAMP_EXPECT(before > 0);
    MAMP_EXPECT(before < 50);
    MAMP_EXPECT(!network.GetUe()->GetGnb());
    MAMP_EXPECT(network.reports.records.size() == reports);
    MAMP_EXPECT(parcels.dropped == std::vector(100 - before, MampDropReason::NO_ROUTE));

    network.helper->Attach(network.GetUe());
    sendBurst();
    TestNetwork::Run(MilliSeconds(100));
    MAMP_EXPECT(parcels.arrived.size() == before + 50);
    MAMP_EXPECT(network.GetGnb()->GetPendingBytes() == 0);
}

MAMP_TEST(UsersLeaveACellThatIsSwitchedOff)
{
    SetDefault("Helper::Handover", "true");
    SetDefault("Helper::TimeToTrigger", "0s");
    TestNetwork network({{80, 0}}, 0, 2);
    network.helper->AttachToBestCells();
    MAMP_EXPECT(network.GetUe()->GetGnb() == network.GetGnb(0));
    network.GetGnb()->SetPowered(false);
    network.RunSaturated(MilliSeconds(60));
    MAMP_EXPECT(network.GetUe()->GetGnb() == network.GetGnb(1));
    MAMP_EXPECT(network.received[0] > 0);
}

MAMP_TEST(AUserJoinsNoCellThatIsSwitchedOff)
{
    TestNetwork network({{50, 0}}, 0, 2);
    const auto rejoin = [&] {
        network.helper->Detach(network.GetUe());
        network.helper->Attach(network.GetUe());
        return network.GetUe()->GetGnb();
    };
    network.GetGnb()->SetPowered(false);
    MAMP_EXPECT(rejoin() == network.GetGnb(1));
    MAMP_EXPECT(std::isinf(network.helper->GetCouplingGainsDb()(0, 0)));
    network.RunSaturated(MilliSeconds(5));
    MAMP_EXPECT(rejoin() == network.GetGnb(1));
    network.GetGnb(1)->SetPowered(false);
    MAMP_EXPECT(rejoin() == network.GetGnb(0));
}

MAMP_TEST(DownloadsSurviveADriveAndReachAUserThatJoins)
{
    SetDefault("Helper::Handover", "true");
    SetDefault("GnbPhy::TxPower", "30");
    SetDefault("InternetHelper::QueueDisc", "ns3::FqCoDelQueueDisc");
    SetDefault("InternetHelper::SpareQueueDiscs", "1");
    TestNetwork network({{50, 20}}, 0, 3);
    Drive(network.ueNodes.Get(0), 200);
    const auto internet = CreateObject<MampInternetHelper>();
    MampInternetHelper::Network wires = internet->Install(network.helper);
    std::vector<Ptr<PacketSink>> sinks;
    const auto download = [&](Ptr<Node> node) {
        const InetSocketAddress address(wires.ues.GetAddress(sinks.size()), 5000);
        BulkSendHelper("ns3::TcpSocketFactory", address).Install(wires.remoteHost);
        sinks.push_back(DynamicCast<PacketSink>(
            PacketSinkHelper("ns3::TcpSocketFactory", address).Install(node).Get(0)));
    };
    download(network.ueNodes.Get(0));
    const Ptr<Node> late = mamp::MakeNode({20, -30, 1.5});
    mamp::After(MilliSeconds(1500), [&] {
        network.helper->InstallUes(late);
        internet->AddUes(network.helper, wires);
        download(late);
    });
    TestNetwork::Run(MilliSeconds(1700));
    const uint64_t before = sinks[0]->GetTotalRx();
    TestNetwork::Run(MilliSeconds(200));
    MAMP_EXPECT(network.GetUe()->GetGnb() == network.GetGnb(2));
    MAMP_EXPECT(sinks[0]->GetTotalRx() > before + 20000);
    MAMP_EXPECT(sinks.at(1)->GetTotalRx() > 20000);

    network.helper->InstallUes(mamp::MakeNode({20, 30, 1.5}));
    MAMP_EXPECT_ERROR("SpareQueueDiscs", internet->AddUes(network.helper, wires));
}

MAMP_TEST(ADownloadOutlivesTheCellsThatAreDisposedOf)
{
    SetDefault("Helper::Handover", "true");
    SetDefault("Helper::TimeToTrigger", "20ms");
    SetDefault("GnbPhy::TxPower", "45");
    for (const char* disc : {"", "ns3::FqCoDelQueueDisc"})
    {
        SetDefault("InternetHelper::QueueDisc", disc);
        TestNetwork network({{80, 20}}, 0, 3);
        const MampInternetHelper::Network wires =
            CreateObject<MampInternetHelper>()->Install(network.helper);
        const InetSocketAddress address(wires.ues.GetAddress(0), 5000);
        BulkSendHelper("ns3::TcpSocketFactory", address).Install(wires.remoteHost);
        const auto sink = DynamicCast<PacketSink>(
            PacketSinkHelper("ns3::TcpSocketFactory", address).Install(network.ueNodes).Get(0));
        TestNetwork::Run(MicroSeconds(100200));
        // First its home, and then the cell that serves it from there.
        for (const uint32_t cell : {0, 1})
        {
            network.GetGnb(cell)->Dispose();
            TestNetwork::Run(MilliSeconds(100));
            const uint64_t before = sink->GetTotalRx();
            TestNetwork::Run(MilliSeconds(100));
            MAMP_EXPECT(network.GetUe()->GetGnb() == network.GetGnb(cell + 1));
            MAMP_EXPECT_IN(8e-5 * (sink->GetTotalRx() - before), 5, 30); // Mbit/s
            MAMP_EXPECT(std::isinf(network.helper->GetCouplingGainsDb()(cell)));
        }
    }
}

MAMP_TEST(AUserWhoseCellIsDisposedOfIsWarnedOfAndCanBeMoved)
{
    TestNetwork network({{80, 20}}, 0, 2);
    network.RunSaturated(MilliSeconds(5));
    network.GetGnb()->Dispose();
    MAMP_EXPECT_WARNING("no longer reaches it", TestNetwork::Run(MilliSeconds(30)));
    const double before = network.received[0];
    network.helper->Detach(network.GetUe());
    network.helper->Attach(network.GetUe());
    TestNetwork::Run(MilliSeconds(30));
    MAMP_EXPECT_IN(network.received[0] - before, 1500, 1e6);
    MAMP_EXPECT_ERROR("disposed of", network.GetGnb()->HandOver(network.GetUe(), Time()));
    MAMP_EXPECT_ERROR("disposed of", network.GetGnb()->SetPowered(true));
    network.GetGnb(1)->Dispose();
    network.helper->Detach(network.GetUe());
    MAMP_EXPECT_ERROR("every cell", network.helper->Attach(network.GetUe()));
}

MAMP_TEST(AUserIsWarnedOfWhenItsOnlyCellIsDisposedOf)
{
    const TestNetwork network({{80, 20}});
    network.GetGnb()->Dispose();
    MAMP_EXPECT_WARNING("no longer reaches it", TestNetwork::Run(MilliSeconds(30)));
}

MAMP_TEST(PerceivedThroughputFollowsQueueingTheory)
{
    for (const auto& [name, text] : {std::pair{"LayoutHelper::Ues", "1"},
                                     {"LayoutHelper::Distance", "20"},
                                     {"LayoutHelper::Speed", "0"},
                                     {"SpectrumChannel::ResourceBlocks", "4"},
                                     {"GnbNetDevice::FixedMcs", "10"},
                                     {"UeNetDevice::FeedbackPeriod", "100ms"},
                                     {"UmiStudy::FileSize", "20000"}})
    {
        SetDefault(name, text);
    }
    const MampUmiStudy::Contender contender{"mamp",
                                            mamp::GetTestArray(),
                                            mamp::GetTestCodebook(),
                                            {}};
    const double capacity = CreateObject<MampUmiStudy>()->Run(contender).throughputMbps;
    SetDefault("UmiStudy::Traffic", "ftp");
    SetDefault("UmiStudy::Duration", "10s");
    SetDefault("UmiStudy::FileRate", "2");
    for (const char* transport : {"udp", "tcp"})
    {
        SetDefault("UmiStudy::Transport", transport);
        const MampUmiStudy::Result result = CreateObject<MampUmiStudy>()->Run(contender);
        const MampUmiStudy::UserResult& user = result.users[0];
        const double load = 0.16 * user.files / 10 / capacity;
        MAMP_EXPECT_NEAR(user.files, 20, 3 * std::sqrt(20));
        MAMP_EXPECT_NEAR(result.utilisation, load, 0.2 * load);
        // Only that share of the files finds another before it.
        MAMP_EXPECT_IN(user.perceivedMbps / capacity, 0.9 - load, 1);
    }
}

} // namespace
