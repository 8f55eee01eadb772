// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-net-device.h"

#include "mamp-cell.h"

#include "ns3/ethernet-header.h"
#include "ns3/log.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampNetDevice");
NS_OBJECT_ENSURE_REGISTERED(MampNetDevice);

TypeId
MampNetDevice::GetTypeId()
{
    using Self = MampNetDevice;
    static TypeId tid =
        TypeId("ns3::MampNetDevice")
            .SetParent<NetDevice>()
            .SetGroupName("Mamp")
            .AddAttribute("Mtu",
                          "Longest packet, in bytes",
                          UintegerValue(1500),
                          MakeUintegerAccessor(&Self::m_mtu),
                          MakeUintegerChecker<uint16_t>(1))
            .AddAttribute("MaxQueueSize",
                          "Bound on each user's queue at this device, fixed when the user attaches",
                          QueueSizeValue(QueueSize("500p")),
                          MakeQueueSizeAccessor(&Self::m_maxQueueSize),
                          MakeQueueSizeChecker())
            .AddTraceSource("MacTx",
                            "The stack offered a packet; once for each user that it is for",
                            MakeTraceSourceAccessor(&Self::m_txTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("MacRx",
                            "A packet is handed to the stack",
                            MakeTraceSourceAccessor(&Self::m_rxTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Sniffer",
                            "A packet was accepted for sending, or received",
                            MakeTraceSourceAccessor(&Self::m_snifferTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Drop",
                            "A packet that was offered to this device will not arrive",
                            MakeTraceSourceAccessor(&Self::m_dropTrace),
                            "ns3::MampNetDevice::DropTracedCallback");
    return tid;
}

MampNetDevice::MampNetDevice()
    : m_address(Mac48Address::Allocate())
{
}

MampNetDevice::~MampNetDevice() = default;

void
MampNetDevice::DoDispose()
{
    m_node = nullptr;
    m_cell = nullptr;
    m_receive.Nullify();
    m_promiscReceive.Nullify();
    NetDevice::DoDispose();
}

bool
MampNetDevice::Send(Ptr<Packet> packet, const Address& dest, uint16_t protocolNumber)
{
    NS_LOG_FUNCTION(this << packet << dest << protocolNumber);
    EthernetHeader header;
    header.SetSource(m_address);
    header.SetDestination(Mac48Address::ConvertFrom(dest));
    header.SetLengthType(protocolNumber);
    const Ptr<Packet> frame = packet->Copy();
    frame->AddHeader(header);

    const bool fits = packet->GetSize() <= m_mtu;
    const std::vector<mamp::Bearer*> bearers =
        fits && m_cell ? m_cell->FindBearers(*this, header.GetDestination())
                       : std::vector<mamp::Bearer*>();
    if (bearers.empty())
    {
        m_txTrace(frame);
        m_dropTrace(frame, fits ? MampDropReason::NO_ROUTE : MampDropReason::TOO_LARGE);
    }
    bool accepted = false;
    for (mamp::Bearer* bearer : bearers)
    {
        m_txTrace(frame);
        if (bearer->Send(*this, frame, protocolNumber))
        {
            accepted = true;
        }
        else
        {
            m_dropTrace(frame, MampDropReason::QUEUE_FULL);
        }
    }
    if (accepted)
    {
        m_snifferTrace(frame);
    }
    return accepted;
}

void
MampNetDevice::Receive(Ptr<const Packet> frame)
{
    NS_LOG_FUNCTION(this << frame);
    m_snifferTrace(frame);
    m_rxTrace(frame);
    const Ptr<Packet> packet = frame->Copy();
    EthernetHeader header;
    packet->RemoveHeader(header);
    const Mac48Address to = header.GetDestination();
    if (!m_promiscReceive.IsNull())
    {
        const PacketType groupType = to.IsBroadcast() ? PACKET_BROADCAST : PACKET_MULTICAST;
        m_promiscReceive(this,
                         packet,
                         header.GetLengthType(),
                         header.GetSource(),
                         to,
                         to.IsGroup() ? groupType : PACKET_HOST);
    }
    if (!m_receive.IsNull())
    {
        m_receive(this, packet, header.GetLengthType(), header.GetSource());
    }
}

bool
MampNetDevice::SendFrom(Ptr<Packet> /* packet */,
                        const Address& /* source */,
                        const Address& /* dest */,
                        uint16_t /* protocolNumber */)
{
    return false;
}

bool
MampNetDevice::SupportsSendFrom() const
{
    return false;
}

Ptr<Channel>
MampNetDevice::GetChannel() const
{
    return m_cell;
}

void
MampNetDevice::SetIfIndex(const uint32_t index)
{
    m_ifIndex = index;
}

uint32_t
MampNetDevice::GetIfIndex() const
{
    return m_ifIndex;
}

void
MampNetDevice::SetAddress(Address address)
{
    m_address = Mac48Address::ConvertFrom(address);
}

Address
MampNetDevice::GetAddress() const
{
    return m_address;
}

bool
MampNetDevice::SetMtu(const uint16_t mtu)
{
    m_mtu = mtu;
    return true;
}

uint16_t
MampNetDevice::GetMtu() const
{
    return m_mtu;
}

bool
MampNetDevice::IsLinkUp() const
{
    return true;
}

void
MampNetDevice::AddLinkChangeCallback(Callback<void> /* callback */)
{
}

bool
MampNetDevice::IsBroadcast() const
{
    return true;
}

Address
MampNetDevice::GetBroadcast() const
{
    return Mac48Address::GetBroadcast();
}

bool
MampNetDevice::IsMulticast() const
{
    return true;
}

Address
MampNetDevice::GetMulticast(Ipv4Address group) const
{
    return Mac48Address::GetMulticast(group);
}

Address
MampNetDevice::GetMulticast(Ipv6Address group) const
{
    return Mac48Address::GetMulticast(group);
}

bool
MampNetDevice::IsBridge() const
{
    return false;
}

bool
MampNetDevice::IsPointToPoint() const
{
    return false;
}

Ptr<Node>
MampNetDevice::GetNode() const
{
    return m_node;
}

void
MampNetDevice::SetNode(Ptr<Node> node)
{
    m_node = node;
}

bool
MampNetDevice::NeedsArp() const
{
    return true;
}

void
MampNetDevice::SetReceiveCallback(ReceiveCallback callback)
{
    m_receive = callback;
}

void
MampNetDevice::SetPromiscReceiveCallback(PromiscReceiveCallback callback)
{
    m_promiscReceive = callback;
}

} // namespace ns3
