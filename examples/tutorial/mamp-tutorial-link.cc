// SPDX-License-Identifier: GPL-2.0-or-later

// Step 3 of doc/tutorial.rst: send packets to one walking user, and watch the beam follow it.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

/** The user's Sinr trace calls this at the end of each slot that was sent to it. */
static void
NoteSlot(MampPanel::Series* snr, MampPanel::Series* codewords, const MampSinrRecord& slot)
{
    snr->points.emplace_back(Simulator::Now().GetSeconds(), slot.snrDb);
    codewords->points.emplace_back(Simulator::Now().GetSeconds(), slot.codeword);
}

static void
SimulateLink(int argc, char** argv)
{
    Config::SetDefault("ns3::MampCodebookHelper::Samples", UintegerValue(3000));
    Config::SetDefault("ns3::MampLayoutHelper::Ues", UintegerValue(1));
    // Without shadowing, the path loss is a formula that you can check.
    Config::SetDefault("ns3::MampSpectrumChannel::Shadowing", BooleanValue(false));
    MampCommandLine cmd(__FILE__, "Tutorial, step 3: simulate one link.");
    cmd.AddAttribute("parasitic", "ns3::MampAntennaArray::Parasitic");
    cmd.AddAttribute("samples", "ns3::MampCodebookHelper::Samples");
    cmd.AddAttribute("speed", "ns3::MampLayoutHelper::Speed");
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);

    // The array and the 6-bit codebook of step 2. This time a helper builds it from attributes.
    const MampArray array = CreateObject<MampArrayHelper>()->Build();
    // Without AddNodes, training leaves the node ids from 0 on to the script.
    const MampCodebook codebook =
        CreateObjectWithAttributes<MampCodebookHelper>("AddNodes", BooleanValue(false))
            ->Train(array);

    // A base station (gNB), and a user (UE) that starts 100 m away. The numbers 0 and 1 fix their
    // random streams, so that another array gets the same user and the same rays.
    const MampLayoutHelper::Nodes nodes = CreateObject<MampLayoutHelper>()->CreateNodes(0);
    const auto mamp = CreateObject<MampHelper>();
    mamp->InstallGnbs(nodes.gnbs, array, codebook);
    const Ptr<NetDevice> user = mamp->InstallUes(nodes.ues).Get(0);
    mamp->AssignStreams(1);

    // A server behind the base station offers more UDP than the link can carry.
    const MampInternetHelper::Network network = CreateObject<MampInternetHelper>()->Install(mamp);
    const InetSocketAddress address(network.ues.GetAddress(0), 5000);
    OnOffHelper source("ns3::UdpSocketFactory", address);
    source.SetConstantRate(DataRate("120Mbps"), 1400);
    source.Install(network.remoteHost);
    const auto sink = PacketSinkHelper("ns3::UdpSocketFactory", address).Install(nodes.ues).Get(0);

    // Record every slot, and simulate one second. Base stations never stop by themselves.
    MampFigure figure;
    MampPanel::Series& snr = figure.AddPanel("What the user gets", "time (s)", "SNR (dB)").Add("");
    MampPanel::Series& beams = figure.AddPanel("What is sent", "time (s)", "codeword").Add("");
    user->TraceConnectWithoutContext("Sinr", MakeBoundCallback(&NoteSlot, &snr, &beams));
    Simulator::Stop(Seconds(1));
    Simulator::Run();

    // Average the SNR as a power ratio, not in dB.
    double mean = 0;
    for (const auto& point : snr.points)
    {
        mean += MampFromDb(point.second) / snr.points.size();
    }
    MampTable table({"slots", "mean_snr_db", "throughput_mbps"});
    table.AddRow(
        {snr.points.size(), MampToDb(mean), 8e-6 * DynamicCast<PacketSink>(sink)->GetTotalRx()});
    table.Print(std::cout);
    table.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());
    Simulator::Destroy();
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(SimulateLink, argc, argv);
}
