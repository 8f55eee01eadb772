// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

int
main(int argc, char** argv)
{
    CommandLine(__FILE__).Parse(argc, argv);

    // Two driven dipoles among 16 switched ones, and the 64 beams that serve UMi best.
    MampArray array(MampGeometry::Rings(2, 16));
    auto trainer = CreateObjectWithAttributes<MampCodebookHelper>("AddNodes", BooleanValue(false));
    MampCodebook codebook = trainer->Train(array);

    // One base station, and one user 100 m away. The link writes its traces to CSV files.
    auto nodes =
        CreateObjectWithAttributes<MampLayoutHelper>("Ues", UintegerValue(1))->CreateNodes(0);
    auto mamp = CreateObject<MampHelper>();
    NetDeviceContainer devices = mamp->InstallGnbs(nodes.gnbs, array, codebook);
    devices.Add(mamp->InstallUes(nodes.ues));
    mamp->EnableCsv("mamp-minimal");

    // The rest is plain ns-3: offer more UDP than the link carries, and count what arrives.
    InternetStackHelper().Install(NodeContainer(nodes.gnbs, nodes.ues));
    auto addresses = Ipv4AddressHelper("10.0.0.0", "255.255.255.0").Assign(devices);
    InetSocketAddress user(addresses.GetAddress(1), 5000);
    OnOffHelper source("ns3::UdpSocketFactory", user);
    source.SetConstantRate(DataRate("120Mbps"), 1400);
    source.Install(nodes.gnbs);
    auto sink = PacketSinkHelper("ns3::UdpSocketFactory", user).Install(nodes.ues).Get(0);

    Simulator::Stop(Seconds(1));
    Simulator::Run();
    std::cout << DynamicCast<PacketSink>(sink)->GetTotalRx() * 8e-6 << " Mbit/s\n";
    Simulator::Destroy();
}
