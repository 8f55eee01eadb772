// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-study-traffic.h"

#include "../mamp-arp.h"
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

#include <utility>

namespace ns3::mamp
{

namespace
{

constexpr uint16_t PORT = 5000;
constexpr size_t EPHEMERAL_PORTS = 16384;
constexpr uint32_t PAYLOAD_BYTES = 1400;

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

StudyTraffic::StudyTraffic(const NetDeviceContainer& gnbs,
                           const NetDeviceContainer& ues,
                           const MampSettings& settings,
                           int64_t stream)
{
    const std::string transport = settings.Get<StringValue>("ns3::MampUmiStudy::Transport");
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
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    NodeContainer nodes;
    for (uint32_t k = 0; k < devices.GetN(); ++k)
    {
        nodes.Add(devices.Get(k)->GetNode());
        internet.Install(devices.Get(k)->GetNode());
        if (transport == "tcp")
        {
            devices.Get(k)->GetNode()->AggregateObject(CreateObject<StudyTcpFactory>(settings));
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
        Introduce(ue, ue->GetGnb());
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
    for (auto& [gnb, source] : m_sources)
    {
        source.mac = DynamicCast<MampGnbMac>(DynamicCast<MampNetDevice>(gnb)->GetMac());
        source.backlogBytes =
            GetPeakRate(settings) * GetCarrier(settings).GetSlot().GetSeconds() / 8;
        gnb->TraceConnectWithoutContext("Slot", MakeBoundCallback(&TopUp, &std::as_const(source)));
    }
}

void
StudyTraffic::TopUp(const Source* source, bool /* busy */)
{
    for (uint32_t user = 0; user < source->sockets.size(); ++user)
    {
        // Bounded, since a queue that is counted in bytes may refuse a packet before it is full.
        for (uint32_t sent = 0;
             sent < source->backlogBytes && source->mac->Lacks(user, source->backlogBytes);
             sent += PAYLOAD_BYTES)
        {
            source->sockets[user]->Send(Create<Packet>(PAYLOAD_BYTES));
        }
    }
}

std::vector<uint64_t>
StudyTraffic::GetReceivedBytes() const
{
    std::vector<uint64_t> bytes(m_sinks.GetN());
    for (uint32_t k = 0; k < m_sinks.GetN(); ++k)
    {
        bytes[k] = DynamicCast<PacketSink>(m_sinks.Get(k))->GetTotalRx();
    }
    return bytes;
}

} // namespace ns3::mamp
