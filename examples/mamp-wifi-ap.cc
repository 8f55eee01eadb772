// SPDX-License-Identifier: GPL-2.0-or-later

// A stock Wi-Fi access point whose MAMP array is steered for each frame, sending and receiving.

#include "ns3/applications-module.h"
#include "ns3/core-module.h"
#include "ns3/mamp-module.h"
#include "ns3/mobility-module.h"
#include "ns3/network-module.h"
#include "ns3/propagation-module.h"
#include "ns3/spectrum-module.h"
#include "ns3/wifi-module.h"

#include <map>

using namespace ns3;

namespace
{

constexpr double CHANNEL_1 = 2.412e9; // the one that 802.11g starts on
constexpr double WARM_UP = 0.5;       // seconds in which the stations associate
constexpr uint32_t PAYLOAD = 1400;

/**
 * Steers an access point. It cannot know who will send next, so it listens all round. It sends
 * beacons, RTS and CTS all round too, so that every station learns that the medium is taken. All
 * else goes on the addressee's beam. After any frame, that beam stays for as long as the frame
 * reserves the medium: for the ACK of its own data, and for the station's data after a CTS.
 */
class Steering
{
  public:
    Steering(Ptr<WifiNetDevice> ap, Ptr<MampAntennaArray> array, const NetDeviceContainer& stations)
        : m_array(array)
    {
        // These stations stand still. For one that moves, call MampAim() in GetBeam().
        for (auto station = stations.Begin(); station != stations.End(); ++station)
        {
            m_beams[Mac48Address::ConvertFrom((*station)->GetAddress())] =
                MampAim(array, ap->GetNode(), (*station)->GetNode());
        }
        m_allRound = MampAimAllRound(array);
        ap->GetPhy()->TraceConnectWithoutContext("PhyTxBegin", MakeCallback(&Steering::Send, this));
        ap->GetPhy()->TraceConnectWithoutContext("PhyTxEnd", MakeCallback(&Steering::Hold, this));
    }

  private:
    void Send(Ptr<const Packet> frame, double /* watts */)
    {
        WifiMacHeader header;
        frame->PeekHeader(header);
        m_release.Cancel();
        m_array->SetCodeword(header.IsRts() || header.IsCts() ? m_allRound : GetBeam(header));
    }

    void Hold(Ptr<const Packet> frame)
    {
        WifiMacHeader header;
        frame->PeekHeader(header);
        m_array->SetCodeword(GetBeam(header));
        m_release.Cancel();
        m_release = Simulator::Schedule(header.GetDuration(), &Steering::Listen, this);
    }

    void Listen()
    {
        m_array->SetCodeword(m_allRound);
    }

    const MampCodeword& GetBeam(const WifiMacHeader& header) const
    {
        const auto beam = m_beams.find(header.GetAddr1());
        return beam == m_beams.end() ? m_allRound : beam->second;
    }

    Ptr<MampAntennaArray> m_array;
    std::map<Mac48Address, MampCodeword> m_beams;
    MampCodeword m_allRound;
    EventId m_release;
};

/** The data frames of one direction that reach their addressee. */
struct Meter
{
    void Sniff(
        Mac48Address self,
        Ptr<const Packet> frame,
        uint16_t /* megahertz */,
        WifiTxVector /* vector */, // NOLINT(performance-unnecessary-value-param): the trace's type
        MpduInfo /* aggregate */,
        SignalNoiseDbm power,
        uint16_t /* station */)
    {
        WifiMacHeader header;
        frame->PeekHeader(header);
        if (header.IsData() && header.GetAddr1() == self && frame->GetSize() > PAYLOAD)
        {
            auto& [sum, count] = byLink[{header.GetAddr2(), self}];
            sum += power.signal;
            ++count;
        }
    }

    /** @return the mean over the links of each one's mean power in dBm, if any frame came */
    MampTable::Cell GetPower() const
    {
        double mean = 0;
        for (const auto& [link, tally] : byLink)
        {
            mean += tally.first / tally.second / byLink.size();
        }
        return byLink.empty() ? MampTable::Cell("") : MampTable::Cell(mean);
    }

    /** @return what the sinks have got, in Mbit/s over some seconds */
    double GetRate(double seconds) const
    {
        double bytes = 0;
        for (auto sink = sinks.Begin(); sink != sinks.End(); ++sink)
        {
            bytes += DynamicCast<PacketSink>(*sink)->GetTotalRx();
        }
        return 8e-6 * bytes / seconds;
    }

    std::map<std::pair<Mac48Address, Mac48Address>, std::pair<double, uint32_t>> byLink;
    ApplicationContainer sinks;
};

/** Offer more than the channel carries from one device to another, and measure what arrives. */
void
AddFlow(Ptr<NetDevice> from, Ptr<NetDevice> to, uint16_t protocol, double rate, Meter& meter)
{
    PacketSocketAddress address;
    address.SetSingleDevice(from->GetIfIndex());
    address.SetPhysicalAddress(to->GetAddress());
    address.SetProtocol(protocol);
    OnOffHelper source("ns3::PacketSocketFactory", address);
    source.SetConstantRate(DataRate(static_cast<uint64_t>(rate)), PAYLOAD);
    source.Install(from->GetNode()).Start(Seconds(WARM_UP) + MicroSeconds(protocol));
    address.SetSingleDevice(to->GetIfIndex());
    meter.sinks.Add(PacketSinkHelper("ns3::PacketSocketFactory", address).Install(to->GetNode()));
}

void
Listen(Ptr<NetDevice> device, Meter& meter)
{
    DynamicCast<WifiNetDevice>(device)->GetPhy()->TraceConnectWithoutContext(
        "MonitorSnifferRx",
        MakeCallback(&Meter::Sniff, &meter).Bind(Mac48Address::ConvertFrom(device->GetAddress())));
}

/** Simulate one cell, with an array at the access point or else a dipole, and add its row. */
void
RunCell(const MampArray* array, uint32_t count, double distance, double seconds, MampTable& table)
{
    NodeContainer nodes(1 + count);
    for (uint32_t k = 0; k <= count; ++k)
    {
        const auto mobility = CreateObject<ConstantPositionMobilityModel>();
        const std::complex<double> place =
            std::polar(k > 0 ? distance : 0, 2 * M_PI * (k + 0.25) / count);
        mobility->SetPosition({place.real(), place.imag(), 1.5});
        nodes.Get(k)->AggregateObject(mobility);
    }
    const auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPropagationLossModel(
        CreateObjectWithAttributes<LogDistancePropagationLossModel>("Exponent",
                                                                    DoubleValue(3),
                                                                    "ReferenceLoss",
                                                                    DoubleValue(40)));
    channel->SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
    SpectrumWifiPhyHelper phy;
    phy.SetChannel(channel);
    WifiHelper wifi;
    wifi.SetStandard(WIFI_STANDARD_80211g);
    // An RTS before all data tells the access point which way to listen.
    wifi.SetRemoteStationManager("ns3::IdealWifiManager", "RtsCtsThreshold", UintegerValue(0));
    WifiMacHelper mac;
    mac.SetType("ns3::ApWifiMac", "Ssid", SsidValue(Ssid("mamp")));
    const auto ap = DynamicCast<WifiNetDevice>(wifi.Install(phy, mac, nodes.Get(0)).Get(0));
    mac.SetType("ns3::StaWifiMac", "Ssid", SsidValue(Ssid("mamp")));
    NetDeviceContainer stations;
    for (uint32_t k = 1; k <= count; ++k)
    {
        stations.Add(wifi.Install(phy, mac, nodes.Get(k)));
    }
    wifi.AssignStreams(NetDeviceContainer(NetDeviceContainer(ap), stations), 0);

    Ptr<AntennaModel> antenna = CreateObject<MampDipoleAntennaModel>();
    std::optional<Steering> steering;
    if (array)
    {
        const auto view = CreateObject<MampAntennaView>();
        view->GetArray()->SetArray(*array);
        steering.emplace(ap, view->GetArray(), stations);
        antenna = view;
    }
    DynamicCast<SpectrumWifiPhy>(ap->GetPhy())->SetAntenna(antenna);

    PacketSocketHelper().Install(nodes);
    Meter down;
    Meter up;
    Listen(ap, up);
    for (uint32_t k = 0; k < count; ++k)
    {
        Listen(stations.Get(k), down);
        AddFlow(ap, stations.Get(k), 1 + 2 * k, 30e6 / count, down);
        AddFlow(stations.Get(k), ap, 2 + 2 * k, 30e6 / count, up);
    }
    Simulator::Stop(Seconds(WARM_UP + seconds));
    Simulator::Run();
    const char* name = array ? "steered" : "dipole";
    if (std::min(down.byLink.size(), up.byLink.size()) < count)
    {
        MampWarn("in the row ",
                 name,
                 ", only ",
                 down.byLink.size(),
                 " of ",
                 count,
                 " stations got data, and ",
                 up.byLink.size(),
                 " got any through. The powers are means over those alone.");
    }
    table.AddRow({name,
                  down.GetPower(),
                  up.GetPower(),
                  down.GetRate(seconds),
                  up.GetRate(seconds),
                  down.byLink.size()});
    Simulator::Destroy();
}

void
CompareAntennas(int argc, char** argv)
{
    uint32_t stations = 4;
    double distance = 70;
    Time duration = Seconds(1);
    Config::SetDefault("ns3::MampAntennaArray::Frequency", DoubleValue(CHANNEL_1));
    MampCommandLine cmd(__FILE__,
                        "Compare a stock Wi-Fi access point that steers a MAMP array for each "
                        "frame with one that has a dipole. The radios are on channel 1, whatever "
                        "the array's frequency.");
    cmd.AddArrayFlags();
    cmd.Add("stations", "The number of stations, evenly spaced on a circle", stations);
    cmd.Add("distance", "The radius of that circle, in m", distance, "m");
    cmd.Add("duration", "The time for which traffic flows both ways", duration);
    cmd.AddAttribute("progress", "ns3::MampCodebookHelper::ShowProgress");
    cmd.AddCsvFlag();
    cmd.Parse(argc, argv);
    MampRequire(stations > 0 && stations <= 200, "--stations must be from 1 to 200");
    MampRequire(distance >= 1, "--distance must be at least 1 m");
    MampRequire(duration.IsStrictlyPositive(), "--duration must be positive");

    const MampArray array =
        CreateObject<MampCodebookHelper>()->ResolveFeed(CreateObject<MampArrayHelper>()->Build());
    MampTable table({"antenna",
                     "downlink_dbm",
                     "uplink_dbm",
                     "downlink_mbps",
                     "uplink_mbps",
                     "stations_served"});
    RunCell(nullptr, stations, distance, duration.GetSeconds(), table);
    RunCell(&array, stations, distance, duration.GetSeconds(), table);
    table.Print(std::cout);
    table.Save(cmd.GetCsvPath());
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(CompareAntennas, argc, argv);
}
