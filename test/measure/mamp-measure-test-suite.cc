// SPDX-License-Identifier: GPL-2.0-or-later

// Traffic, meters and summaries on networks that a script has built.

#include "../support/mamp-test-network.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mamp-internet-helper.h"
#include "ns3/mamp-layout-helper.h"
#include "ns3/mamp-meter.h"
#include "ns3/mamp-summary.h"
#include "ns3/mamp-traffic-helper.h"
#include "ns3/mamp-umi-study.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/udp-server.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-measure");

using mamp::SetDefault;
using mamp::TestNetwork;

std::string
Show(const MampTable& table)
{
    std::ostringstream text;
    table.Print(text, 9);
    return text.str();
}

MAMP_TEST(AScriptOfThePartsGivesTheStudysTable)
{
    SetDefault("SpectrumChannel::ResourceBlocks", "12");
    SetDefault("LayoutHelper::Cells", "2");
    SetDefault("LayoutHelper::Ues", "4");
    SetDefault("UmiStudy::WarmUp", "40ms");
    SetDefault("UmiStudy::Duration", "60ms");
    const MampUmiStudy::Contender array{"a", mamp::GetTestArray(), mamp::GetTestCodebook(), {}};
    const MampSummary study({CreateObject<MampUmiStudy>()->Run(array)});

    const auto nodes = CreateObject<MampLayoutHelper>()->CreateNodes(0);
    const auto helper = CreateObject<MampHelper>();
    NetDeviceContainer devices = helper->InstallGnbs(nodes.gnbs, array.array, array.codebook);
    devices.Add(helper->InstallUes(nodes.ues));
    helper->AssignStreams(1);
    InternetStackHelper().Install(NodeContainer(nodes.gnbs, nodes.ues));
    Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    CreateObject<MampTrafficHelper>()->Install(helper->GetUes());
    const MampSummary script({MampMeter(helper, MilliSeconds(40)).Run("a", MilliSeconds(60))});
    MAMP_EXPECT(Show(script.users) == Show(study.users));
    MAMP_EXPECT(Show(script.totals) == Show(study.totals));
    MAMP_EXPECT(script.description == "2 cell(s) of 2 RF chain(s), 8 parasitics and 4 bits at 10 "
                                      "dBm; 4.32 MHz at 2.4 GHz; 4 user(s) for 0.06 s");
}

MAMP_TEST(APercentileIsThatOfTheSortedDelays)
{
    std::vector<double> milliseconds(1000);
    std::array<MampDelays, 2> halves;
    for (double& delay : milliseconds)
    {
        delay = std::pow(10, Uniform(-2, 4));
        halves.at(Integer(0, 1)).Add(Seconds(delay / 1e3));
    }
    halves[0].Add(halves[1]);
    std::sort(milliseconds.begin(), milliseconds.end());
    for (const int percent : {1, 7, 50, 99, 100})
    {
        MAMP_EXPECT_NEAR(halves[0].GetPercentileMs(percent) / milliseconds[10 * percent - 1],
                         1,
                         0.005);
    }
    MAMP_EXPECT_ERROR("no percentile", MampDelays().GetPercentileMs(50));
}

MAMP_TEST(AScriptsOwnPacketsHaveTheDelayOfTheWireAndOneOrTwoSlots)
{
    SetDefault("GnbPhy::TxPower", "40");
    SetDefault("InternetHelper::BackhaulDelay", "7ms");
    const TestNetwork network({{60, 0}, {0, 60}, {-60, 0}});
    const auto internet = CreateObject<MampInternetHelper>()->Install(network.helper);
    for (uint32_t ue = 0; ue < 3; ++ue)
    {
        OnOffHelper source("ns3::UdpSocketFactory",
                           InetSocketAddress(internet.ues.GetAddress(ue), 9));
        source.SetConstantRate(DataRate("80kbps"), 101);
        source.Install(internet.remoteHost).Start(MilliSeconds(3) * ue);
    }
    const MampMeter meter(network.helper, MilliSeconds(100));
    network.ueNodes.Get(0)->AddApplication(
        CreateObjectWithAttributes<UdpServer>("Port", UintegerValue(9)));
    mamp::After(MilliSeconds(600), [&] {
        PacketSinkHelper("ns3::UdpSocketFactory", InetSocketAddress(Ipv4Address::GetAny(), 9))
            .Install(network.ueNodes.Get(1));
    });
    MampResult result{};
    MAMP_EXPECT_WARNING("1 user(s) have no PacketSink", result = meter.Run("own", Seconds(1)));
    for (uint32_t ue = 0; ue < 2; ++ue)
    {
        MAMP_EXPECT_NEAR(result.users[ue].throughputMbps, ue == 0 ? 0.08 : 0.04, 0.001);
        MAMP_EXPECT_NEAR(result.users[ue].delays.GetCount(), ue == 0 ? 99 : 49.5, 1);
        MAMP_EXPECT_IN(result.users[ue].delays.GetPercentileMs(0), 7.5, 7.61);
        MAMP_EXPECT_IN(result.users[ue].delays.GetPercentileMs(99), 7.9, 8.01);
    }
}

MAMP_TEST(AFileTakesTheTimeThatItsNarrowestLinkNeeds)
{
    // 28 packets take 80 ms on the wire, and its queue disc drops some.
    SetDefault("GnbPhy::TxPower", "40");
    SetDefault("InternetHelper::BackhaulRate", "4Mbps");
    SetDefault("UmiStudy::Traffic", "ftp");
    SetDefault("UmiStudy::FileSize", "39200");
    SetDefault("UmiStudy::FileRate", "2");
    const TestNetwork network({{60, 0}});
    const auto internet = CreateObject<MampInternetHelper>()->Install(network.helper);
    const auto traffic = CreateObject<MampTrafficHelper>();
    traffic->Install(network.ues, internet.remoteHost).Stop(Seconds(3));
    traffic->AssignStreams(70);
    const MampUserResult user = MampMeter(network.helper, Time()).Run("files", Seconds(4)).users[0];
    const double fastest = 39200 * 8e-6 / (0.005 + 29 * 1428 * 8 / 4e6);
    MAMP_EXPECT_IN(user.files, 3, 12);
    MAMP_EXPECT_IN(user.perceivedMbps / fastest, 0.8, 1);
    MAMP_EXPECT_NEAR(user.offeredMbps, user.files * 39200 * 8e-6 / 4, 1e-9);
    MAMP_EXPECT_IN(user.delays.GetPercentileMs(50), 45, 70);
}

MAMP_TEST(APacketThatWaitsLongOnAWireIsNotSentTwice)
{
    SetDefault("GnbPhy::TxPower", "40");
    SetDefault("InternetHelper::BackhaulRate", "300kbps");
    SetDefault("TrafficHelper::Traffic", "ftp");
    SetDefault("TrafficHelper::FileSize", "70000");
    SetDefault("TrafficHelper::FileRate", "0.3");
    const TestNetwork network({{60, 0}});
    const auto internet = CreateObject<MampInternetHelper>()->Install(network.helper);
    const auto traffic = CreateObject<MampTrafficHelper>();
    traffic->Install(network.ues, internet.remoteHost);
    traffic->AssignStreams(70);
    const MampUserResult user = MampMeter(network.helper, Time()).Run("slow", Seconds(8)).users[0];
    MAMP_EXPECT(user.files > user.unfinishedFiles);
    MAMP_EXPECT_NEAR(std::floor(user.throughputMbps * 1e6 / 70000 + 1e-6),
                     user.files - user.unfinishedFiles,
                     0);
    MAMP_EXPECT(user.throughputMbps <= user.offeredMbps + 1e-9);
}

MAMP_TEST(AUsersSourcesTakeTurnsAndOutliveItsFirstCell)
{
    SetDefault("GnbPhy::TxPower", "40");
    SetDefault("GnbNetDevice::FixedMcs", "9");
    SetDefault("Helper::Handover", "true");
    SetDefault("Helper::TimeToTrigger", "0s");
    const TestNetwork network({{80, 0}}, 0, 2);
    CreateObject<MampInternetHelper>()->Install(network.helper);
    const auto traffic = CreateObject<MampTrafficHelper>();
    ApplicationContainer sinks = traffic->Install(network.ues);
    sinks.Add(traffic->Install(network.ues));
    mamp::After(MilliSeconds(20), [&] { network.GetGnb(0)->Dispose(); });
    const MampResult result =
        MampMeter(network.helper, MilliSeconds(100)).Run("two", MilliSeconds(100));
    MAMP_EXPECT(result.users[0].slots == 200);
    MAMP_EXPECT_NEAR(DynamicCast<PacketSink>(sinks.Get(0))->GetTotalRx(),
                     DynamicCast<PacketSink>(sinks.Get(1))->GetTotalRx(),
                     1400);
}

MAMP_TEST(ACellThatIsOffDrawsOnlyItsFixedPower)
{
    SetDefault("EnergyModel::FixedPower", "3");
    const TestNetwork network({{80, 0}});
    network.GetGnb()->SetPowered(false);
    MAMP_EXPECT_NEAR(MampMeter(network.helper, Time()).Run("off", MilliSeconds(10)).powerW,
                     3,
                     1e-5);
}

MAMP_TEST(FilesArriveWholeAndOnceOverALossyLinkFromAnywhere)
{
    SetDefault("GnbPhy::TxPower", "5");
    SetDefault("GnbNetDevice::MaxTransmissions", "1");
    SetDefault("TrafficHelper::Traffic", "ftp");
    SetDefault("TrafficHelper::FileSize", "30000");
    SetDefault("TrafficHelper::FileRate", "8");
    for (const std::string way : {"cell", "host", "disc"})
    {
        SetDefault("InternetHelper::QueueDisc", way == "disc" ? "ns3::CoDelQueueDisc" : "");
        const TestNetwork network({{60, 0}, {0, 70}}, 3);
        const auto internet = CreateObject<MampInternetHelper>()->Install(network.helper);
        const auto traffic = CreateObject<MampTrafficHelper>();
        traffic->Install(network.ues, way == "host" ? internet.remoteHost : nullptr);
        traffic->AssignStreams(70);
        const MampResult result = MampMeter(network.helper, Time()).Run(way, Seconds(1.5));
        for (const MampUserResult& user : result.users)
        {
            const double arrived = user.throughputMbps * 1.5 / 8e-6 / 30000;
            MAMP_EXPECT_IN(user.bler, 0.02, 0.5);
            MAMP_EXPECT_IN(user.files, 6, 20);
            MAMP_EXPECT_IN(user.unfinishedFiles, 0, 2);
            MAMP_EXPECT_NEAR(std::floor(arrived + 1e-6), user.files - user.unfinishedFiles, 0);
        }
    }
}

MAMP_TEST(EndlessDataFillsACellFromAnywhereWhileItsSinkRuns)
{
    SetDefault("GnbPhy::TxPower", "40");
    SetDefault("GnbNetDevice::FixedMcs", "15");
    SetDefault("NetDevice::MaxQueueSize", "400p");
    const auto measure = [](const char* transport, bool isRemote, Time start) {
        SetDefault("TrafficHelper::Transport", transport);
        const TestNetwork network({{60, 0}, {0, 60}});
        const auto internet = CreateObject<MampInternetHelper>()->Install(network.helper);
        CreateObject<MampTrafficHelper>()
            ->Install(network.ues, isRemote ? internet.remoteHost : nullptr)
            .Start(start);
        return MampMeter(network.helper, MilliSeconds(200))
            .Run("", MilliSeconds(200))
            .throughputMbps;
    };
    const double full = measure("udp", false, Time());
    // Each half millisecond has 1728 resource elements of 3.9 bits, and a packet 34 bytes of
    // headers.
    MAMP_EXPECT_NEAR(full, 1728 * 3.9 / 500 * 1400 / 1434, 0.4);
    MAMP_EXPECT_NEAR(measure("udp", true, Time()) / full, 1, 0.015);
    MAMP_EXPECT_NEAR(measure("tcp", true, Time()) / full, 1428.0 / 1452, 0.015);
    MAMP_EXPECT_NEAR(measure("udp", false, MilliSeconds(300)) / full, 0.5, 0.015);
}

MAMP_TEST(AMeterFollowsLateUsersFailedCellsAndTheScriptsEnergyModel)
{
    SetDefault("GnbPhy::TxPower", "30");
    SetDefault("EnergyModel::SwitchPower", "0");
    const TestNetwork network({{20, 0}}, 0, 2);
    const auto internet = CreateObject<MampInternetHelper>();
    MampInternetHelper::Network wires = internet->Install(network.helper);
    const MampMeter meter(network.helper, MilliSeconds(100));
    MampHelper::InstallEnergyModel(network.GetGnb(0))->SetAttribute("FixedPower", DoubleValue(10));
    mamp::After(MilliSeconds(150), [&] {
        const NetDeviceContainer late = network.helper->InstallUes(mamp::MakeNode({180, 0, 1.5}));
        internet->AddUes(network.helper, wires);
        CreateObject<MampTrafficHelper>()->Install(late);
    });
    mamp::After(MilliSeconds(250), [&] { network.GetGnb(1)->Dispose(); });
    MAMP_EXPECT_ERROR("after its warm-up", meter.Read("early"));
    const MampResult result = meter.Run("late", MilliSeconds(200));
    // The first cell idles. The second has its chains for 150 ms, and 2.5 W of amplifiers when
    // busy.
    MAMP_EXPECT_NEAR(result.powerW,
                     10.8 + 0.8 * 0.75 + 2.5 * result.users.at(1).slots / 400,
                     0.015);
    MAMP_EXPECT_IN(result.users[1].slots, 185, 200);
    MAMP_EXPECT(result.users[1].cell == 1);
    MAMP_EXPECT_NEAR(result.users[1].couplingLossDb, result.users[0].couplingLossDb, 1e-9);
    MAMP_EXPECT(result.users[0].isIdle);
}

MAMP_TEST(TrafficAndMeterWorkOnAnotherRadio)
{
    NodeContainer nodes;
    nodes.Create(2);
    SimpleNetDeviceHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("5Mbps"));
    const NetDeviceContainer ends = wire.Install(nodes);
    const auto traffic = CreateObject<MampTrafficHelper>();
    MAMP_EXPECT_ERROR("needs a sender", traffic->Install(ends.Get(1)));
    MAMP_EXPECT_ERROR("needs an IPv4 address", traffic->Install(ends.Get(1), nodes.Get(0)));
    InternetStackHelper().Install(nodes);
    Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(ends);
    traffic->Install(ends.Get(1), nodes.Get(0));
    const MampMeter meter(NetDeviceContainer(ends.Get(1)), MilliSeconds(50));
    Simulator::Stop(MilliSeconds(550));
    const MampResult result = meter.Run("wire", Seconds(9));
    MAMP_EXPECT(result.Describe() == "1 user(s) for 0.5 s");
    MAMP_EXPECT_NEAR(result.throughputMbps, 5 * 1400.0 / 1428, 0.03);
    MAMP_EXPECT(mamp::CatchWarnings([&] { MampSummary({result}); }) == "");
}

MAMP_TEST(ARunSaysWhenItHasNotSettledOrItsUsersHaveLeft)
{
    SetDefault("SpectrumChannel::ResourceBlocks", "4");
    SetDefault("GnbPhy::TxPower", "40");
    SetDefault("UmiStudy::Duration", "100ms");
    const auto hear = [](const std::vector<std::pair<std::string, std::string>>& changes) {
        MampSettings settings = MampSettings::FromDefaults();
        for (const auto& [name, text] : changes)
        {
            settings = settings.With("ns3::Mamp" + name, text);
        }
        const MampArray dipole(MampGeometry::FullyActive(1));
        return mamp::CatchWarnings([&] {
            settings.Create<MampUmiStudy>()->Run({"a", dipole, MampCodebook::Dft(dipole, 0), {}});
        });
    };
    const std::pair fair{"GnbNetDevice::Scheduler", "proportional-fair"};
    MAMP_EXPECT(hear({}) == "");
    MAMP_EXPECT(mamp::Count(hear({fair}), "a warm-up of 300 ms") == 1);
    MAMP_EXPECT(hear({fair, {"UmiStudy::WarmUp", "300ms"}}) == "");
    MAMP_EXPECT(mamp::Count(hear({{"LayoutHelper::Ues", "30"}}), "a warm-up of 450 ms") == 1);
    MAMP_EXPECT(mamp::Count(hear({{"LayoutHelper::Speed", "90"}}), "left their ring of 100 m") ==
                1);
}

} // namespace
