// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TEST_NR_NETWORK_H
#define MAMP_TEST_NR_NETWORK_H

#include "../../model/compat/mamp-compat.h"
#include "../support/mamp-test-trainer.h"
#include "../support/mamp-test.h"

#include "ns3/internet-stack-helper.h"
#include "ns3/mamp-dipole-antenna-model.h"
#include "ns3/mamp-nr-helper.h"
#include "ns3/nr-module.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/wraparound-model.h"

namespace ns3::mamp
{

/** An array and its codebook. */
struct Outfit
{
    /** Train rings with these counts. */
    Outfit(uint32_t active, uint32_t parasitic, uint32_t bits)
        : array(MampGeometry::Rings(active, parasitic)),
          codebook(MakeTrainer("iid", bits, 300)->Train(array))
    {
    }

    MampArray array;       ///< At 2.4 GHz
    MampCodebook codebook; ///< For it
};

/** A 5G-LENA script in UMi, in steps between which a test can change things. */
class NrNetwork
{
  public:
    static constexpr double NOISE_FIGURE_DB = 6; ///< At both ends
    static constexpr double POWER_DBM = 15;      ///< Likewise

    NrNetwork()
    {
        BecomeDefaultChannelModel();
        nr->SetEpcHelper(epc);
        nr->SetBeamformingHelper(mamp);
        nr->SetSchedulerTypeId(MampNrScheduler<NrMacSchedulerTdmaRR>::GetTypeId());
        nr->SetGnbPhyAttribute("Numerology", UintegerValue(1));
        nr->SetGnbPhyAttribute("Pattern", StringValue("DL|DL|DL|F|UL|"));
        for (const auto set : {&NrHelper::SetGnbPhyAttribute, &NrHelper::SetUePhyAttribute})
        {
            (*nr.*set)("TxPower", DoubleValue(POWER_DBM));
            (*nr.*set)("NoiseFigure", DoubleValue(NOISE_FIGURE_DB));
        }
        nr->SetupUeAntennas({"ns3::MampDipoleAntennaModel"});
        channels->ConfigureFactories("UMi", "NLOS");
        channels->SetPathlossAttribute("ShadowingEnabled", BooleanValue(false));
        mamp->TraceConnectWithoutContext("Codeword", MakeCallback(&NrNetwork::Note, this));
    }

    /** Make the channel and the devices. */
    void Build(uint8_t carriers = 1,
               uint8_t models = NrChannelHelper::INIT_PROPAGATION | NrChannelHelper::INIT_FADING)
    {
        m_band = CcBwpCreator().CreateOperationBandContiguousCc({2.4e9, 10e6 * carriers, carriers});
        channels->AssignChannelsToBands({m_band}, models);
        const BandwidthPartInfoPtrVector bwps = CcBwpCreator::GetAllBwps({m_band});
        channel = bwps[0].get()->GetChannel();
        gnbs = nr->InstallGnbDevice(gnbNodes, bwps);
        ues = nr->InstallUeDevice(ueNodes, bwps);
        nr->AssignStreams(NetDeviceContainer(gnbs, ues), 1);
        InternetStackHelper().Install(ueNodes);
        m_addresses = epc->AssignUeIpv4Address(ues);
    }

    /** Simulate, with more traffic each way than a cell carries. */
    void Run(Time length)
    {
        const Ptr<Node> host = epc->SetupRemoteHost("100Gb/s", 2500, Seconds(0)).first;
        for (uint32_t k = 0; k < ues.GetN(); ++k)
        {
            AddFlow(host, ueNodes.Get(k), m_addresses.GetAddress(k), 1000 + k);
            AddFlow(ueNodes.Get(k),
                    host,
                    host->GetObject<Ipv4>()->GetAddress(1, 0).GetLocal(),
                    1000 + k);
        }
        Simulator::Stop(length);
        Simulator::Run();
    }

    /** @return a device's first PHY */
    static Ptr<NrSpectrumPhy> GetPhy(Ptr<NetDevice> device)
    {
        const Ptr<NrPhy> gnb = NrHelper::GetGnbPhy(device, 0);
        return gnb ? gnb->GetSpectrumPhy() : NrHelper::GetUePhy(device, 0)->GetSpectrumPhy();
    }

    /** @return the model that draws the rays */
    Ptr<MatrixBasedChannelModel> GetRays() const
    {
        return DynamicCast<ThreeGppSpectrumPropagationLossModel>(
                   channel->GetPhasedArraySpectrumPropagationLossModel())
            ->GetChannelModel();
    }

    const Ptr<NrHelper> nr = CreateObject<NrHelper>();                                ///< 5G-LENA's
    const Ptr<NrPointToPointEpcHelper> epc = CreateObject<NrPointToPointEpcHelper>(); ///< Likewise
    const Ptr<NrChannelHelper> channels = CreateObject<NrChannelHelper>();            ///< Likewise
    const Ptr<MampNrHelper> mamp =
        CreateObjectWithAttributes<MampNrHelper>("BeamformingPeriodicity",
                                                 TimeValue(MilliSeconds(5))); ///< Ours
    NodeContainer gnbNodes;                           ///< To fill before Build()
    NodeContainer ueNodes;                            ///< Likewise
    NetDeviceContainer gnbs;                          ///< From Build()
    NetDeviceContainer ues;                           ///< Likewise
    Ptr<SpectrumChannel> channel;                     ///< Likewise
    std::map<uint32_t, MampNrCodewordRecord> inForce; ///< By the user's node

  private:
    void Note(const MampNrCodewordRecord& record)
    {
        inForce[record.ue] = record;
    }

    void AddFlow(Ptr<Node> from, Ptr<Node> to, Ipv4Address address, uint16_t port) const
    {
        PacketSinkHelper("ns3::UdpSocketFactory", InetSocketAddress(address, port)).Install(to);
        UdpClientHelper source(address, port);
        source.SetAttribute("MaxPackets", UintegerValue(0));
        source.SetAttribute("Interval", TimeValue(MicroSeconds(200) * ues.GetN() / gnbs.GetN()));
        source.Install(from);
    }

    OperationBandInfo m_band;           ///< Owns the bandwidth parts
    Ipv4InterfaceContainer m_addresses; ///< Of the users
};

} // namespace ns3::mamp

#endif // MAMP_TEST_NR_NETWORK_H
