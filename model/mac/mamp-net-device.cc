// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-net-device.h"

#include "mamp-device-starter.h"
#include "mamp-mac.h"
#include "mamp-neighbours.h"

#include "ns3/ethernet-header.h"
#include "ns3/log.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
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
        MampMac::AddToDevice(TypeId("ns3::MampNetDevice").SetParent<NetDevice>())
            .SetGroupName("Mamp")
            .AddAttribute("Mtu",
                          "The size of the longest packet that the device accepts, in bytes",
                          UintegerValue(1500),
                          MakeUintegerAccessor(&Self::m_mtu),
                          MakeUintegerChecker<uint16_t>(1))
            .AddAttribute("Mac",
                          "The device's MAC, whose attributes hold the scheduler, the error model "
                          "or the CSI estimator",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&Self::GetMac),
                          MakePointerChecker<MampMac>())
            .AddTraceSource("MacRx",
                            "A received packet is handed to the stack",
                            MakeTraceSourceAccessor(&Self::m_rxTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("Sniffer",
                            "A packet was accepted for sending, or received",
                            MakeTraceSourceAccessor(&Self::m_snifferTrace),
                            "ns3::Packet::TracedCallback");
    return tid;
}

MampNetDevice::MampNetDevice()
    : MampNetDevice(CreateObject<MampMac>())
{
}

MampNetDevice::MampNetDevice(Ptr<MampMac> mac)
    : m_mac(mac),
      m_address(Mac48Address::Allocate())
{
    m_mac->SetReceiver([this](Ptr<const Packet> frame) { Receive(frame); });
}

MampNetDevice::~MampNetDevice() = default;

void
MampNetDevice::DoInitialize()
{
    m_mac->StartFlowControl(this);
    NetDevice::DoInitialize();
}

void
MampNetDevice::DoDispose()
{
    Release();
    NetDevice::DoDispose();
}

void
MampNetDevice::Release()
{
    m_node = nullptr;
    m_mac->Dispose();
    m_receive.Nullify();
    m_promiscReceive.Nullify();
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

    if (packet->GetSize() > m_mtu)
    {
        m_mac->Refuse(frame, MampDropReason::TOO_LARGE);
        return false;
    }
    if (mamp::Pipe::IsAddressResolution(*frame, protocolNumber))
    {
        const auto [reply, isHopeless] = mamp::ResolveNeighbour(*this, *frame);
        if (isHopeless)
        {
            m_mac->Refuse(frame, MampDropReason::NO_ROUTE);
            return false;
        }
        if (reply)
        {
            Simulator::ScheduleNow(&MampNetDevice::Receive, Ptr<MampNetDevice>(this), reply);
        }
    }
    const bool accepted = m_mac->Send(frame, header.GetDestination(), protocolNumber);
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
    // A base station that gives up on a block frees the frames behind it, in its own context.
    if (const Ptr<Node> node = GetNode(); node && node->GetId() != Simulator::GetContext())
    {
        Simulator::ScheduleWithContext(node->GetId(),
                                       Time(),
                                       &MampNetDevice::PassUp,
                                       Ptr(this),
                                       frame);
        return;
    }
    PassUp(frame);
}

void
MampNetDevice::PassUp(Ptr<const Packet> frame)
{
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
    return m_mac->GetCell();
}

Ptr<Object>
MampNetDevice::GetMac() const
{
    return m_mac;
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
    if (node)
    {
        mamp::StartDevicesBeforeDiscs(*node);
    }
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
