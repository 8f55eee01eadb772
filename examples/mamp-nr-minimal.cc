// SPDX-License-Identifier: GPL-2.0-or-later

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/internet-module.h"
#include "ns3/mamp-module.h"
#include "ns3/nr-module.h"

using namespace ns3;

int
main(int argc, char** argv)
{
    CommandLine(__FILE__).Parse(argc, argv);
    MampArray array(MampGeometry::Rings(2, 16), {}, 3.5e9);
    auto trainer = CreateObject<MampCodebookHelper>();
    trainer->SetChannelAttribute("Subbands", UintegerValue(8));
    trainer->SetAttribute("AddNodes", BooleanValue(false));
    MampCodebook codebook = trainer->Train(array);
    auto nodes =
        CreateObjectWithAttributes<MampLayoutHelper>("Ues", UintegerValue(1))->CreateNodes(0);

    auto nr = CreateObject<NrHelper>();
    auto epc = CreateObject<NrPointToPointEpcHelper>();
    auto mamp = CreateObject<MampNrHelper>();
    nr->SetEpcHelper(epc);
    nr->SetBeamformingHelper(mamp);
    nr->SetSchedulerTypeId(MampNrScheduler<NrMacSchedulerTdmaRR>::GetTypeId());

    auto bwps = nr->CreateBandwidthParts({{3.5e9, 20e6, 1}}, "UMi", "NLOS").second;
    NetDeviceContainer gnbs = nr->InstallGnbDevice(nodes.gnbs, bwps);
    NetDeviceContainer ues = nr->InstallUeDevice(nodes.ues, bwps);
    nr->AssignStreams(NetDeviceContainer(gnbs, ues), 1);
    InternetStackHelper().Install(nodes.ues);
    InetSocketAddress user(epc->AssignUeIpv4Address(ues).GetAddress(0), 5000);

    mamp->Install(gnbs, array, codebook);
    mamp->AttachToBestCells(nr, ues, gnbs);

    OnOffHelper source("ns3::UdpSocketFactory", user);
    source.SetConstantRate(DataRate("100Mbps"), 1400);
    source.Install(epc->SetupRemoteHost("10Gb/s", 2500, Seconds(0)).first);
    auto sink = PacketSinkHelper("ns3::UdpSocketFactory", user).Install(nodes.ues).Get(0);

    Simulator::Stop(Seconds(1));
    Simulator::Run();
    std::cout << DynamicCast<PacketSink>(sink)->GetTotalRx() * 8e-6 << " Mbit/s\n";
    Simulator::Destroy();
}
