// SPDX-License-Identifier: GPL-2.0-or-later

// TCP from a remote host to the users of several cells, measured by FlowMonitor.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/flow-monitor-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

static void
Download(int argc, char** argv)
{
    Time duration = Seconds(2);
    Config::SetDefault("ns3::MampLayoutHelper::Cells", UintegerValue(3));
    Config::SetDefault("ns3::MampLayoutHelper::Ues", UintegerValue(6));
    // ns-3's 536 bytes and 128 KiB would make TCP, not the link, the limit.
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1400));
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(1 << 19));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", UintegerValue(1 << 19));
    MampCommandLine cmd(__FILE__, "Send TCP from a remote host to every user of a network.");
    cmd.AddArrayFlags();
    cmd.AddTrainingFlags();
    cmd.Add("duration", "The length of the run, in simulated time", duration);
    cmd.AddAttribute("cells", "ns3::MampLayoutHelper::Cells");
    cmd.AddAttribute("sectors", "ns3::MampLayoutHelper::Sectors");
    cmd.AddAttribute("wrapAround", "ns3::MampSpectrumChannel::WrapAround");
    cmd.AddAttribute("indoor", "ns3::MampSpectrumChannel::IndoorShare");
    cmd.AddAttribute("speed", "ns3::MampLayoutHelper::Speed");
    cmd.AddAttribute("handover", "ns3::MampHelper::Handover");
    cmd.AddAttribute("ues", "ns3::MampLayoutHelper::Ues");
    cmd.AddAttribute("txPower", "ns3::MampGnbPhy::TxPower");
    cmd.AddAttribute("ueAntennas", "ns3::MampHelper::UeAntennas");
    cmd.AddAttribute("backhaulDelay", "ns3::MampInternetHelper::BackhaulDelay");
    cmd.AddAttribute("queueDisc", "ns3::MampInternetHelper::QueueDisc");
    cmd.AddCsvFlag();
    cmd.Declare(MampCommandLine::Trait::TESTS_NOTHING);
    cmd.Parse(argc, argv);
    MampRequire(duration.IsStrictlyPositive(), "--duration must be positive");

    // The antenna, and the beams among which its users choose.
    const MampArray array = CreateObject<MampArrayHelper>()->Build();
    const MampCodebook codebook = CreateObject<MampCodebookHelper>()->Train(array);

    // The cells, and the wires from a remote host to each of them.
    const MampLayoutHelper::Nodes nodes = CreateObject<MampLayoutHelper>()->CreateNodes(0);
    const auto mamp = CreateObject<MampHelper>();
    mamp->InstallGnbs(nodes.gnbs, array, codebook);
    mamp->InstallUes(nodes.ues);
    mamp->AssignStreams(1);
    const MampInternetHelper::Network network = CreateObject<MampInternetHelper>()->Install(mamp);

    // From here on it is plain ns-3: an endless download for each user.
    std::map<Ipv4Address, uint32_t> nodeAt;
    for (uint32_t ue = 0; ue < nodes.ues.GetN(); ++ue)
    {
        nodeAt[network.ues.GetAddress(ue)] = nodes.ues.Get(ue)->GetId();
        const InetSocketAddress address(network.ues.GetAddress(ue), 5000);
        BulkSendHelper("ns3::TcpSocketFactory", address).Install(network.remoteHost);
        PacketSinkHelper("ns3::TcpSocketFactory", address).Install(nodes.ues.Get(ue));
    }
    FlowMonitorHelper flows;
    const Ptr<FlowMonitor> monitor = flows.InstallAll();
    MampProgress::FollowSimulation("simulating", duration);
    const MampSaturationCheck saturation(mamp->GetGnbs());
    Simulator::Stop(duration);
    Simulator::Run();
    saturation.Warn(); // if TCP or a wire, and not the radio, was the limit

    MampTable table(
        {"address", "throughput_mbps", "mean_delay_ms", "sent", "received", "lost", "node"});
    const auto classifier = DynamicCast<Ipv4FlowClassifier>(flows.GetClassifier());
    for (const auto& [id, flow] : monitor->GetFlowStats())
    {
        const Ipv4FlowClassifier::FiveTuple ends = classifier->FindFlow(id);
        if (ends.sourceAddress == network.remoteAddress)
        {
            table.AddRow({MampText(ends.destinationAddress),
                          8e-6 * flow.rxBytes / duration.GetSeconds(),
                          flow.rxPackets > 0
                              ? MampTable::Cell(1e3 * flow.delaySum.GetSeconds() / flow.rxPackets)
                              : "",
                          flow.txPackets,
                          flow.rxPackets,
                          flow.lostPackets,
                          nodeAt[ends.destinationAddress]});
        }
    }
    std::cout << "IP packets to each user; the second number of an address is its first cell\n";
    table.Print(std::cout);
    table.Save(cmd.GetCsvPath());
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Download, argc, argv);
}
