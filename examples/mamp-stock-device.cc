// SPDX-License-Identifier: GPL-2.0-or-later

// A stock ALOHA radio, which knows nothing of arrays, is steered through a MampAntennaView.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"
#include "ns3/mobility-module.h"
#include "ns3/propagation-module.h"
#include "ns3/spectrum-module.h"

#include <array>

using namespace ns3;

namespace
{

constexpr uint32_t PACKETS = 100;

/** @return three radios: one at the origin, one north of it and one south */
NetDeviceContainer
InstallRadios(double frequency, double distance)
{
    NodeContainer nodes;
    for (const double y : {0.0, distance, -distance})
    {
        const auto mobility = CreateObject<ConstantPositionMobilityModel>();
        mobility->SetPosition({0, y, 10});
        nodes.Create(1);
        nodes.Get(nodes.GetN() - 1)->AggregateObject(mobility);
    }
    const auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPropagationLossModel(
        CreateObjectWithAttributes<FriisPropagationLossModel>("Frequency", DoubleValue(frequency)));
    const MampCarrier carrier{frequency, 0, 25};
    const auto signal = Create<SpectrumValue>(carrier.MakeSpectrumModel());
    const auto noise = signal->Copy();
    *signal = 1e-3 / carrier.GetBandwidth();
    *noise = MampFromDb(-174 - 30 + 7);
    AdhocAlohaNoackIdealPhyHelper radios;
    radios.SetChannel(channel);
    radios.SetTxPowerSpectralDensity(signal);
    radios.SetNoisePowerSpectralDensity(noise);
    radios.SetPhyAttribute("Rate", DataRateValue(DataRate("10Mbps")));
    return radios.Install(nodes);
}

bool
Count(uint32_t* counter,
      Ptr<NetDevice> /* device */,
      Ptr<const Packet> /* packet */,
      uint16_t /* protocol */,
      const Address& /* from */)
{
    ++*counter;
    return true;
}

void
Broadcast(Ptr<NetDevice> radio)
{
    radio->Send(Create<Packet>(1000), radio->GetBroadcast(), 1);
}

void
SteerRadio(int argc, char** argv)
{
    double distance = 1000;
    MampCommandLine cmd(
        __FILE__,
        "Broadcast from a stock radio with a MAMP antenna, steered north and then south.");
    cmd.AddArrayFlags();
    cmd.Add("distance", "The distance to each receiver in free space, in m", distance, "m");
    cmd.AddCsvFlag();
    cmd.Parse(argc, argv);
    MampRequire(distance > 0, "--distance must be positive");

    const MampArray array =
        CreateObject<MampCodebookHelper>()->ResolveFeed(CreateObject<MampArrayHelper>()->Build());
    const NetDeviceContainer radios = InstallRadios(array.GetFrequency(), distance);
    const auto view = CreateObject<MampAntennaView>();
    view->GetArray()->SetArray(array);
    const auto sender = DynamicCast<AlohaNoackNetDevice>(radios.Get(0));
    DynamicCast<HalfDuplexIdealPhy>(sender->GetPhy())->SetAntenna(view);

    std::array<uint32_t, 2> received{};
    radios.Get(1)->SetReceiveCallback(MakeBoundCallback(&Count, &received[0]));
    radios.Get(2)->SetReceiveCallback(MakeBoundCallback(&Count, &received[1]));
    MampTable table(
        {"beam", "north_gain_dbi", "south_gain_dbi", "sent", "north_received", "south_received"});
    for (const double azimuth : {M_PI_2, -M_PI_2})
    {
        received = {};
        MampAim(view->GetArray(), Angles(azimuth, M_PI_2));
        for (uint32_t k = 0; k < PACKETS; ++k)
        {
            Simulator::Schedule(MilliSeconds(k), &Broadcast, radios.Get(0));
        }
        Simulator::Run();
        table.AddRow({azimuth > 0 ? "north" : "south",
                      view->GetGainDb(Angles(M_PI_2, M_PI_2)),
                      view->GetGainDb(Angles(-M_PI_2, M_PI_2)),
                      PACKETS,
                      received[0],
                      received[1]});
    }
    table.Print(std::cout);
    table.Save(cmd.GetCsvPath());
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(SteerRadio, argc, argv);
}
