// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-traffic-helper.h"

#include "../../model/common/mamp-following.h"
#include "../settings/mamp-attributes.h"
#include "../settings/mamp-conflicts.h"
#include "mamp-flow.h"

#include "ns3/double.h"
#include "ns3/ipv4.h"
#include "ns3/mamp-ue-net-device.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampTrafficHelper);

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
        const auto flow = CreateObject<mamp::Flow>(plan, settings, sender, *each, address);
        Simulator::ScheduleNow(&mamp::Flow::Prepare, flow); // before the sink starts
        const std::string factory =
            isTcp ? mamp::GetFlowTcpFactory().GetName() : "ns3::UdpSocketFactory";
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
