// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-mac.h"

#include "mamp-net-device.h"

#include "ns3/drop-tail-queue.h"
#include "ns3/log.h"
#include "ns3/mamp-error.h"
#include "ns3/pointer.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampMac");
NS_OBJECT_ENSURE_REGISTERED(MampMac);

namespace
{

ObjectBase*
GetMacOf(const ObjectBase* object)
{
    const auto* device = dynamic_cast<const MampNetDevice*>(object);
    return device ? PeekPointer(device->GetMac()) : nullptr;
}

class MacAttributeAccessor : public AttributeAccessor
{
  public:
    explicit MacAttributeAccessor(Ptr<const AttributeAccessor> inner)
        : m_inner(inner)
    {
    }

    bool Set(ObjectBase* device, const AttributeValue& value) const override
    {
        return m_inner->Set(GetMacOf(device), value);
    }

    bool Get(const ObjectBase* device, AttributeValue& value) const override
    {
        return m_inner->Get(GetMacOf(device), value);
    }

    bool HasGetter() const override
    {
        return m_inner->HasGetter();
    }

    bool HasSetter() const override
    {
        return m_inner->HasSetter();
    }

  private:
    Ptr<const AttributeAccessor> m_inner;
};

class MacTraceAccessor : public TraceSourceAccessor
{
  public:
    explicit MacTraceAccessor(Ptr<const TraceSourceAccessor> inner)
        : m_inner(inner)
    {
    }

    bool ConnectWithoutContext(ObjectBase* device, const CallbackBase& sink) const override
    {
        return m_inner->ConnectWithoutContext(GetMacOf(device), sink);
    }

    bool Connect(ObjectBase* device, std::string context, const CallbackBase& sink) const override
    {
        return m_inner->Connect(GetMacOf(device), context, sink);
    }

    bool DisconnectWithoutContext(ObjectBase* device, const CallbackBase& sink) const override
    {
        return m_inner->DisconnectWithoutContext(GetMacOf(device), sink);
    }

    bool Disconnect(ObjectBase* device,
                    std::string context,
                    const CallbackBase& sink) const override
    {
        return m_inner->Disconnect(GetMacOf(device), context, sink);
    }

  private:
    Ptr<const TraceSourceAccessor> m_inner;
};

} // namespace

/** Stays empty. FlowMonitor learns of a device's losses only from the Drop trace of its TxQueue. */
class MampMac::TxQueue : public DropTailQueue<Packet>
{
  public:
    using Queue<Packet>::DropBeforeEnqueue;
};

const char*
mamp::GetName(MampDropReason reason)
{
    switch (reason)
    {
    case MampDropReason::QUEUE_FULL:
        return "queue-full";
    case MampDropReason::HARQ_FAILED:
        return "harq-failed";
    case MampDropReason::NO_ROUTE:
        return "no-route";
    case MampDropReason::TOO_LARGE:
        return "too-large";
    case MampDropReason::OUT_OF_RANGE:
        return "out-of-range";
    }
    return "unknown";
}

TypeId
MampMac::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampMac").SetParent<Object>().SetGroupName("Mamp");
    return tid;
}

TypeId
MampMac::AddToDevice(TypeId tid)
{
    using Self = MampMac;
    return tid
        .AddAttribute("MaxQueueSize",
                      "The capacity of each user's queue at this device, in packets or bytes",
                      QueueSizeValue(QueueSize("500p")),
                      OfMac(MakeQueueSizeAccessor(&Self::SetMaxQueueSize, &Self::GetMaxQueueSize)),
                      MakeQueueSizeChecker())
        .AddAttribute(
            "TxQueue",
            "An empty queue whose Drop trace source reports every lost packet, for FlowMonitor",
            TypeId::ATTR_GET,
            PointerValue(),
            OfMac(MakePointerAccessor(&Self::GetTxQueue)),
            MakePointerChecker<Queue<Packet>>())
        .AddTraceSource(
            "MacTx",
            "The stack has offered a packet; this fires once for each user that it is for",
            OfMac(MakeTraceSourceAccessor(&Self::m_txTrace)),
            "ns3::Packet::TracedCallback")
        .AddTraceSource("Drop",
                        "A packet that was offered to this device will not arrive",
                        OfMac(MakeTraceSourceAccessor(&Self::m_dropTrace)),
                        "ns3::MampNetDevice::DropTracedCallback");
}

Ptr<const AttributeAccessor>
MampMac::OfMac(Ptr<const AttributeAccessor> accessor)
{
    return Create<MacAttributeAccessor>(accessor);
}

Ptr<const TraceSourceAccessor>
MampMac::OfMac(Ptr<const TraceSourceAccessor> accessor)
{
    return Create<MacTraceAccessor>(accessor);
}

void
MampMac::DoDispose()
{
    m_cell = nullptr;
    m_receiver = nullptr;
    m_txQueue = nullptr;
    energy = nullptr;
    m_flowControl.reset();
    Object::DoDispose();
}

void
MampMac::SetReceiver(std::function<void(Ptr<const Packet>)> receiver)
{
    m_receiver = std::move(receiver);
}

void
MampMac::SetCell(Ptr<mamp::Cell> cell)
{
    m_cell = cell;
}

Ptr<mamp::Cell>
MampMac::GetCell() const
{
    return m_cell;
}

Ptr<Queue<Packet>>
MampMac::MakeQueue()
{
    const auto queue = CreateObject<DropTailQueue<Packet>>();
    queue->SetMaxSize(m_maxQueueSize);
    return m_queues.emplace_back(queue);
}

void
MampMac::SetMaxQueueSize(QueueSize size)
{
    for (const Ptr<Queue<Packet>>& queue : m_queues)
    {
        MampRequire((size.GetUnit() == PACKETS ? queue->GetNPackets() : queue->GetNBytes()) <=
                        size.GetValue(),
                    "MaxQueueSize cannot be set below what a queue holds");
    }
    m_maxQueueSize = size;
    for (const Ptr<Queue<Packet>>& queue : m_queues)
    {
        queue->SetMaxSize(size);
    }
}

QueueSize
MampMac::GetMaxQueueSize() const
{
    return m_maxQueueSize;
}

bool
MampMac::Send(Ptr<Packet> frame, Mac48Address to, uint16_t protocol)
{
    const auto [first, end] = GetPeers(to);
    if (first == end)
    {
        if (MampMac& owner = FindOwner(to); &owner != this)
        {
            if (m_flowControl)
            {
                m_flowControl->NoteOffer(to, true);
            }
            return owner.Send(frame, to, protocol);
        }
        Refuse(frame, MampDropReason::NO_ROUTE);
    }
    bool accepted = false;
    for (uint32_t peer = first; peer < end; ++peer)
    {
        m_txTrace(frame);
        if (!IsPresent(peer))
        {
            Drop(frame, MampDropReason::NO_ROUTE);
        }
        else if (Enqueue(peer, frame, protocol))
        {
            accepted = true;
        }
        else
        {
            Drop(frame, MampDropReason::QUEUE_FULL);
        }
    }
    if (m_flowControl)
    {
        m_flowControl->NoteOffer(to, accepted || first == end || !IsPresent(first));
    }
    return accepted;
}

void
MampMac::StartFlowControl(Ptr<NetDevice> device)
{
    m_flowControl = mamp::FlowControl::Start(device, *this);
}

void
MampMac::NoteRoom() const
{
    if (m_flowControl)
    {
        m_flowControl->NoteRoom();
    }
}

mamp::Cell::Range
MampMac::GetPeers(Mac48Address to) const
{
    return m_cell ? FindPeers(to) : mamp::Cell::Range{0, 0};
}

uint32_t
MampMac::CountPeers() const
{
    return GetPeers(Mac48Address::GetBroadcast()).end;
}

uint32_t
MampMac::CountQueued(uint32_t peer) const
{
    return m_queues.at(peer)->GetNPackets();
}

bool
MampMac::WantsMore(uint32_t /* peer */) const
{
    return true;
}

void
MampMac::Refuse(Ptr<const Packet> frame, MampDropReason reason)
{
    m_txTrace(frame);
    Drop(frame, reason);
}

void
MampMac::Drop(Ptr<const Packet> frame, MampDropReason reason) const
{
    NS_LOG_DEBUG("packet " << frame->GetUid() << " is dropped: " << mamp::GetName(reason));
    m_dropTrace(frame, reason);
    if (m_txQueue)
    {
        StaticCast<TxQueue>(m_txQueue)->DropBeforeEnqueue(frame->Copy());
    }
}

Ptr<Queue<Packet>>
MampMac::GetTxQueue() const
{
    if (!m_txQueue)
    {
        m_txQueue = CreateObject<TxQueue>();
    }
    return m_txQueue;
}

void
MampMac::Receive(Ptr<const Packet> frame) const
{
    if (m_receiver)
    {
        m_receiver(frame);
    }
}

mamp::Cell::Range
MampMac::FindPeers(Mac48Address /* to */) const
{
    return {0, 0};
}

MampMac&
MampMac::FindOwner(Mac48Address /* to */)
{
    return *this;
}

bool
MampMac::IsPresent(uint32_t /* peer */) const
{
    return true;
}

bool
MampMac::Enqueue(uint32_t /* peer */, Ptr<Packet> /* frame */, uint16_t /* protocol */)
{
    return false;
}

} // namespace ns3
