// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-study-traffic.h"

#include "../mamp-arp.h"
#include "../settings/mamp-attributes.h"
#include "../settings/mamp-rules.h"
#include "mamp-study-settings.h"

#include "ns3/boolean.h"
#include "ns3/bulk-send-helper.h"
#include "ns3/double.h"
#include "ns3/ethernet-header.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-generator.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-gnb-net-device.h"
#include "ns3/mamp-progress.h"
#include "ns3/mamp-ue-net-device.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/string.h"
#include "ns3/tcp-socket-factory.h"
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
    : m_fileBytes(settings.Get<UintegerValue>("ns3::MampUmiStudy::FileSize")),
      m_isTcp(settings.Get<StringValue>("ns3::MampUmiStudy::Transport") == "tcp")
{
    const std::string traffic = settings.Get<StringValue>("ns3::MampUmiStudy::Traffic");
    MampRequire(traffic == "full" || traffic == "ftp",
                "unknown traffic '",
                traffic,
                "': expected full or ftp");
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
        if (m_isTcp)
        {
            devices.Get(k)->GetNode()->AggregateObject(CreateObject<StudyTcpFactory>(settings));
        }
        progress(0.5 * k / devices.GetN());
    }
    stream += internet.AssignStreams(nodes, stream);
    Ipv4AddressGenerator::Reset();
    const Ipv4InterfaceContainer addresses =
        Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(devices);

    const std::string factory =
        transport == "udp" ? "ns3::UdpSocketFactory" : StudyTcpFactory::GetTypeId().GetName();
    const FileMeter files(m_fileBytes, settings.Get<TimeValue>("ns3::MampUmiStudy::WarmUp"));
    const double meanGap = 1 / settings.Get<DoubleValue>("ns3::MampUmiStudy::FileRate");
    for (uint32_t k = 0; k < ues.GetN(); ++k)
    {
        const auto ue = DynamicCast<MampUeNetDevice>(ues.Get(k));
        const InetSocketAddress address(addresses.GetAddress(gnbs.GetN() + k), PORT);
        progress(0.5 + 0.5 * k / ues.GetN());
        Introduce(ue, ue->GetGnb());
        const auto sink = DynamicCast<PacketSink>(
            PacketSinkHelper(factory, address).Install(ue->GetNode()).Get(0));
        Flow& flow = m_flows.emplace_back(
            Flow{ue->GetAddress(), sink, files, traffic == "full" ? UINT64_MAX : 0});
        if (m_isTcp && traffic == "full")
        {
            BulkSendHelper source(factory, address);
            source.SetAttribute("SendSize", UintegerValue(PAYLOAD_BYTES));
            source.Install(ue->GetGnb()->GetNode());
            continue;
        }
        flow.socket = Socket::CreateSocket(ue->GetGnb()->GetNode(), TypeId::LookupByName(factory));
        flow.socket->Bind();
        if (m_isTcp)
        {
            flow.socket->SetSendCallback(MakeBoundCallback(&Feed, &flow));
            Simulator::ScheduleWithContext(ue->GetGnb()->GetNode()->GetId(),
                                           Time(),
                                           &Socket::Connect,
                                           flow.socket,
                                           Address(address));
        }
        else
        {
            flow.socket->Connect(address);
            m_sources[ue->GetGnb()].flows.push_back(&flow);
        }
        if (traffic == "ftp")
        {
            sink->TraceConnectWithoutContext("Rx", MakeBoundCallback(&Receive, &flow));
            flow.gaps =
                CreateObjectWithAttributes<ExponentialRandomVariable>("Mean", DoubleValue(meanGap));
            flow.gaps->SetStream(stream + k);
            Simulator::Schedule(Seconds(flow.gaps->GetValue()),
                                &StudyTraffic::Request,
                                this,
                                &flow);
        }
    }
    for (auto& [gnb, source] : m_sources)
    {
        source.mac = DynamicCast<MampGnbMac>(DynamicCast<MampNetDevice>(gnb)->GetMac());
        source.backlogBytes =
            GetPeakRate(settings) * GetCarrier(settings).GetSlot().GetSeconds() / 8;
        gnb->TraceConnectWithoutContext("Slot", MakeBoundCallback(&TopUp, &std::as_const(source)));
        if (traffic == "ftp")
        {
            gnb->TraceConnectWithoutContext("Drop",
                                            MakeBoundCallback(&Repeat, &std::as_const(source)));
        }
    }
}

void
StudyTraffic::TopUp(const Source* source, bool /* busy */)
{
    for (uint32_t user = 0; user < source->flows.size(); ++user)
    {
        Flow& flow = *source->flows[user];
        // Bounded, since a queue that is counted in bytes may refuse a packet before it is full.
        for (uint32_t sent = 0; flow.unsentBytes > 0 && sent < source->backlogBytes &&
                                source->mac->Lacks(user, source->backlogBytes);
             sent += PAYLOAD_BYTES)
        {
            const uint32_t bytes = std::min<uint64_t>(PAYLOAD_BYTES, flow.unsentBytes);
            flow.unsentBytes -= bytes;
            flow.socket->Send(Create<Packet>(bytes));
        }
    }
}

void
StudyTraffic::Repeat(const Source* source, Ptr<const Packet> frame, MampDropReason /* reason */)
{
    constexpr uint32_t udpAndIpBytes = 28;
    EthernetHeader header;
    frame->PeekHeader(header);
    for (Flow* flow : source->flows)
    {
        flow->unsentBytes += flow->user == Address(header.GetDestination())
                                 ? frame->GetSize() - FRAME_HEADER_BYTES - udpAndIpBytes
                                 : 0;
    }
}

void
StudyTraffic::Feed(Flow* flow, Ptr<Socket> socket, uint32_t /* room */)
{
    const uint32_t bytes = std::min<uint64_t>(socket->GetTxAvailable(), flow->unsentBytes);
    if (bytes > 0 && socket->Send(Create<Packet>(bytes)) >= 0)
    {
        flow->unsentBytes -= bytes;
    }
}

void
StudyTraffic::Receive(Flow* flow, Ptr<const Packet> packet, const Address& /* from */)
{
    flow->files.Receive(packet->GetSize());
}

void
StudyTraffic::Request(Flow* flow)
{
    flow->files.Request();
    flow->unsentBytes += m_fileBytes;
    if (m_isTcp)
    {
        Feed(flow, flow->socket, 0);
    }
    Simulator::Schedule(Seconds(flow->gaps->GetValue()), &StudyTraffic::Request, this, flow);
}

void
StudyTraffic::Finish(std::vector<MampUmiStudy::UserResult>& users)
{
    for (size_t k = 0; k < m_flows.size(); ++k)
    {
        m_flows[k].files.Finish(users.at(k));
    }
}

std::vector<uint64_t>
StudyTraffic::GetReceivedBytes() const
{
    std::vector<uint64_t> bytes(m_flows.size());
    for (size_t k = 0; k < m_flows.size(); ++k)
    {
        bytes[k] = m_flows[k].sink->GetTotalRx();
    }
    return bytes;
}

} // namespace ns3::mamp
