// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-traffic-helper.h"

#include "../../model/common/mamp-following.h"
#include "../../model/traffic/mamp-flow.h"
#include "../mamp-arp.h"
#include "../settings/mamp-attributes.h"
#include "../settings/mamp-conflicts.h"
#include "../settings/mamp-rules.h"

#include "ns3/double.h"
#include "ns3/ipv4.h"
#include "ns3/mamp-ue-net-device.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/string.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampTrafficHelper);

namespace
{

/** Makes a node's TCP sockets with some settings, which then need not be ns-3's defaults. */
struct TcpFactory : SocketFactory
{
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::mamp::TcpFactory").SetParent<SocketFactory>().HideFromDocumentation();
        return tid;
    }

    static TcpFactory& Of(Node& node, const MampSettings& settings)
    {
        if (!node.GetObject<TcpFactory>())
        {
            node.AggregateObject(CreateObject<TcpFactory>());
        }
        node.GetObject<TcpFactory>()->settings = settings;
        return *node.GetObject<TcpFactory>();
    }

    Ptr<Socket> CreateSocket() override
    {
        const Ptr<Socket> socket = GetObject<TcpSocketFactory>()->CreateSocket();
        mamp::Apply(settings, *socket);
        return socket;
    }

    MampSettings settings;
};

/** @return settings with all of a cell that its peak rate and its round trip depend on */
MampSettings
WithCell(MampSettings settings, const MampGnbNetDevice& gnb)
{
    const MampCarrier carrier = gnb.GetPhy()->GetChannel()->GetCarrier();
    settings = mamp::WithAttributesOf(settings, gnb);
    return settings.With("ns3::MampAntennaArray::Frequency", DoubleValue(carrier.frequency))
        .With("ns3::MampSpectrumChannel::Bandwidth", DoubleValue(0))
        .With("ns3::MampSpectrumChannel::Numerology", UintegerValue(carrier.numerology))
        .With("ns3::MampSpectrumChannel::ResourceBlocks", UintegerValue(carrier.resourceBlocks))
        .With("ns3::MampCodebookHelper::Layers", UintegerValue(gnb.GetCodebook().GetMaxRank()));
}

/** Give a flow its socket, once users have attached. @param sender null for the user's cell */
void
OpenFlow(Ptr<mamp::Flow> flow,
         MampSettings settings,
         Ptr<Node> sender,
         Ptr<NetDevice> receiver,
         bool isTcp)
{
    const Ptr<Channel> cell =
        DynamicCast<MampUeNetDevice>(receiver) ? receiver->GetChannel() : nullptr;
    const auto gnb = cell ? DynamicCast<MampGnbNetDevice>(cell->GetDevice(0)) : nullptr;
    MampRequire(sender || gnb,
                "traffic without a sender comes from a user's cell, but a user has none");
    sender = sender ? sender : gnb->GetNode();
    MampRequire(bool(sender->GetObject<Ipv4>()),
                "node ",
                sender->GetId(),
                " is to send traffic, but has no IPv4 stack");
    if (gnb)
    {
        settings = gnb->GetPhy() ? WithCell(settings, *gnb) : settings;
        mamp::Introduce(receiver, gnb);
    }
    if (isTcp)
    {
        settings = mamp::WidenTcp(settings);
        TcpFactory::Of(*receiver->GetNode(), settings);
    }
    flow->Open(isTcp ? TcpFactory::Of(*sender, settings).CreateSocket()
                     : Socket::CreateSocket(sender, UdpSocketFactory::GetTypeId()),
               gnb,
               receiver->GetAddress(),
               mamp::GetPeakRate(settings),
               mamp::GetCarrier(settings).GetSlot());
}

} // namespace

TypeId
MampTrafficHelper::GetTypeId()
{
    using Self = MampTrafficHelper;
    static TypeId tid =
        TypeId("ns3::MampTrafficHelper")
            .SetParent<Object>()
            .SetGroupName("Mamp")
            .AddConstructor<Self>()
            .AddAttribute("Traffic",
                          "The traffic model: full or ftp; unless given, that of MampUmiStudy",
                          mamp::Following<StringValue>(std::string("full")),
                          mamp::Follow("ns3::MampTrafficHelper::Traffic",
                                       MakeStringAccessor(&Self::m_traffic)),
                          MakeStringChecker())
            .AddAttribute("Transport",
                          "The protocol: udp or tcp; unless given, that of MampUmiStudy",
                          mamp::Following<StringValue>(std::string("udp")),
                          mamp::Follow("ns3::MampTrafficHelper::Transport",
                                       MakeStringAccessor(&Self::m_transport)),
                          MakeStringChecker())
            .AddAttribute("FileSize",
                          "The size of each file, in bytes; unless given, that of MampUmiStudy",
                          mamp::Following<UintegerValue>(500000),
                          mamp::Follow("ns3::MampTrafficHelper::FileSize",
                                       MakeUintegerAccessor(&Self::m_fileSize)),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("FileRate",
                          "The mean number of files that each user asks for in a second; unless "
                          "given, that of MampUmiStudy",
                          mamp::Following<DoubleValue>(0.5),
                          mamp::Follow("ns3::MampTrafficHelper::FileRate",
                                       MakeDoubleAccessor(&Self::m_fileRate)),
                          MakeDoubleChecker<double>(1e-6, 1e5))
            .AddAttribute("LeastRate",
                          "The least rate of a UDP source that cannot see its user's queue, in "
                          "bit/s; 0 takes it from the cell's peak rate",
                          DataRateValue(DataRate(0)),
                          MakeDataRateAccessor(&Self::m_leastRate),
                          MakeDataRateChecker());
    return tid;
}

ApplicationContainer
MampTrafficHelper::Install(const NetDeviceContainer& receivers, Ptr<Node> sender)
{
    MampRequire(m_traffic == "full" || m_traffic == "ftp",
                "unknown traffic '",
                m_traffic,
                "': expected full or ftp");
    MampRequire(m_transport == "udp" || m_transport == "tcp",
                "unknown transport '",
                m_transport,
                "': expected udp or tcp");
    const MampSettings settings = GetSettings();
    if (m_gaps.empty()) // what an earlier call has used is not idle
    {
        mamp::CheckSettings(mamp::WithAttributesOf(settings, *this), mamp::OF_TRAFFIC);
    }
    const bool isTcp = m_transport == "tcp";
    ApplicationContainer sinks;
    for (auto each = receivers.Begin(); each != receivers.End(); ++each)
    {
        const Ptr<Node> node = (*each)->GetNode();
        MampRequire(node && (sender || DynamicCast<MampUeNetDevice>(*each)),
                    "traffic for a device that is no MAMP user of this simulation needs a sender");
        const auto ip = node->GetObject<Ipv4>();
        const int32_t interface = ip ? ip->GetInterfaceForDevice(*each) : -1;
        MampRequire(
            interface >= 0 && ip->GetNAddresses(interface) > 0,
            "the device of node ",
            node->GetId(),
            " needs an IPv4 address before its traffic, as from MampInternetHelper::Install()");
        // Far from the ports that scripts choose, and below those that sockets are dealt.
        const InetSocketAddress address(ip->GetAddress(interface, 0).GetLocal(),
                                        20000 + node->GetNApplications());
        const auto gaps =
            CreateObjectWithAttributes<ExponentialRandomVariable>("Mean",
                                                                  DoubleValue(1 / m_fileRate));
        m_gaps.emplace_back(gaps);
        const mamp::Flow::Plan plan{isTcp,
                                    m_traffic == "ftp" ? m_fileSize : 0,
                                    1.0 * m_leastRate.GetBitRate(),
                                    gaps};
        const auto flow = CreateObject<mamp::Flow>(plan, address);
        Simulator::ScheduleNow(&OpenFlow,
                               flow,
                               settings,
                               sender,
                               *each,
                               isTcp); // before the sink starts
        const std::string factory =
            isTcp ? TcpFactory::GetTypeId().GetName() : "ns3::UdpSocketFactory";
        sinks.Add(PacketSinkHelper(factory, address).Install(node));
        sinks.Get(sinks.GetN() - 1)->AggregateObject(flow);
    }
    return sinks;
}

int64_t
MampTrafficHelper::AssignStreams(int64_t stream)
{
    for (const Ptr<RandomVariableStream>& gaps : m_gaps)
    {
        gaps->SetStream(stream++);
    }
    return m_gaps.size();
}

} // namespace ns3
