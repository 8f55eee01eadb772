// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-saturating-traffic.h"

#include "../settings/mamp-attributes.h"
#include "../settings/mamp-rules.h"
#include "mamp-study-settings.h"

#include "ns3/boolean.h"
#include "ns3/bulk-send-helper.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-generator.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-gnb-net-device.h"
#include "ns3/mamp-progress.h"
#include "ns3/mamp-ue-net-device.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/string.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3::mamp
{

namespace
{

constexpr uint16_t PORT = 5000;
constexpr size_t EPHEMERAL_PORTS = 16384;
constexpr uint32_t PAYLOAD_BYTES = 1400;
/// Each UDP source offers this many fair shares of the peak rate, but no more than all of it.
constexpr double SHARES_OFFERED = 3;

/** Makes a node's TCP sockets with a study's settings, which then need not be ns-3's defaults. */
class StudyTcpFactory : public SocketFactory
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::mamp::StudyTcpFactory").SetParent<SocketFactory>().HideFromDocumentation();
        return tid;
    }

    explicit StudyTcpFactory(MampSettings settings)
        : m_settings(std::move(settings))
    {
    }

    Ptr<Socket> CreateSocket() override
    {
        const Ptr<Socket> socket = GetObject<TcpSocketFactory>()->CreateSocket();
        Apply(m_settings, *socket);
        return socket;
    }

  private:
    MampSettings m_settings;
};

} // namespace

SaturatingTraffic::SaturatingTraffic(const NetDeviceContainer& gnbs,
                                     const NetDeviceContainer& ues,
                                     const MampSettings& settings,
                                     int64_t stream)
    : m_everyPacket(!settings.Get<StringValue>("ns3::MampUmiStudy::PcapPrefix").empty())
{
    const std::string transport = settings.Get<StringValue>("ns3::MampUmiStudy::Transport");
    const double peakRate =
        settings.Get<UintegerValue>("ns3::MampCodebookHelper::Layers") * GetPeakRate(settings);
    MampRequire(transport == "udp" || transport == "tcp",
                "unknown transport '",
                transport,
                "': expected udp or tcp");
    for (uint32_t k = 0; k < gnbs.GetN(); ++k)
    {
        const size_t users = gnbs.Get(k)->GetChannel()->GetNDevices() - 1;
        MampRequire(users <= EPHEMERAL_PORTS,
                    "a cell has ",
                    users,
                    " users, but its base station has ports for only ",
                    EPHEMERAL_PORTS,
                    " flows: use fewer users or more cells");
    }
    const NetDeviceContainer devices(gnbs, ues);
    MampProgress progress(MampText("installing IP on ", devices.GetN(), " nodes"),
                          settings.Get<BooleanValue>("ns3::MampCodebookHelper::ShowProgress"));
    const MampSettings tcp = WidenTcp(settings);
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    NodeContainer nodes;
    for (uint32_t k = 0; k < devices.GetN(); ++k)
    {
        nodes.Add(devices.Get(k)->GetNode());
        internet.Install(devices.Get(k)->GetNode());
        if (transport == "tcp")
        {
            devices.Get(k)->GetNode()->AggregateObject(CreateObject<StudyTcpFactory>(tcp));
        }
        progress(0.5 * k / devices.GetN());
    }
    internet.AssignStreams(nodes, stream);
    Ipv4AddressGenerator::Reset();
    const Ipv4InterfaceContainer addresses =
        Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(devices);

    const std::string factory =
        transport == "udp" ? "ns3::UdpSocketFactory" : StudyTcpFactory::GetTypeId().GetName();
    for (uint32_t k = 0; k < ues.GetN(); ++k)
    {
        const auto ue = DynamicCast<MampUeNetDevice>(ues.Get(k));
        const InetSocketAddress sink(addresses.GetAddress(gnbs.GetN() + k), PORT);
        progress(0.5 + 0.5 * k / ues.GetN());
        m_sinks.Add(PacketSinkHelper(factory, sink).Install(ue->GetNode()));
        if (transport == "udp")
        {
            Source& source = m_sources[ue->GetGnb()];
            const Ptr<Socket> socket =
                Socket::CreateSocket(ue->GetGnb()->GetNode(), UdpSocketFactory::GetTypeId());
            socket->Bind();
            socket->Connect(sink);
            source.sockets.push_back(socket);
        }
        else
        {
            BulkSendHelper source(factory, sink);
            source.SetAttribute("SendSize", UintegerValue(PAYLOAD_BYTES));
            source.Install(ue->GetGnb()->GetNode());
        }
    }
    for (uint32_t k = 0; k < gnbs.GetN(); ++k)
    {
        if (const auto found = m_sources.find(gnbs.Get(k)); found != m_sources.end())
        {
            Source& source = found->second;
            const double rate =
                std::floor(peakRate * std::min(1.0, SHARES_OFFERED / source.sockets.size()));
            source.mac = DynamicCast<MampGnbMac>(DynamicCast<MampNetDevice>(gnbs.Get(k))->GetMac());
            source.node = gnbs.Get(k)->GetNode()->GetId();
            source.interval = Seconds(8 * PAYLOAD_BYTES / rate);
            ScheduleOffer(source);
        }
    }
}

void
SaturatingTraffic::ScheduleOffer(const Source& source)
{
    m_events.Schedule(source.node, source.interval, [this, &source] {
        // Most packets meet a full queue, and taking them down the IP stack would be half of a run.
        const bool everyPacket = m_everyPacket || source.mac->IsTraced();
        for (uint32_t user = 0; user < source.sockets.size(); ++user)
        {
            if (everyPacket || !source.mac->IsFull(user))
            {
                source.sockets[user]->Send(Create<Packet>(PAYLOAD_BYTES));
            }
        }
        ScheduleOffer(source);
    });
}

std::vector<uint64_t>
SaturatingTraffic::GetReceivedBytes() const
{
    std::vector<uint64_t> bytes(m_sinks.GetN());
    for (uint32_t k = 0; k < m_sinks.GetN(); ++k)
    {
        bytes[k] = DynamicCast<PacketSink>(m_sinks.Get(k))->GetTotalRx();
    }
    return bytes;
}

} // namespace ns3::mamp
