// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-flow-control.h"

#include "../common/mamp-warn-once.h"
#include "mamp-mac.h"

#include "ns3/node.h"
#include "ns3/object-factory.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::mamp
{

namespace
{

/// Frames in a user's own queue that show its backlog to have left the disc.
constexpr uint32_t EXCESS_FRAMES = 100;

Mac48Address
GetDestination(const QueueDiscItem& item)
{
    return Mac48Address::ConvertFrom(item.GetAddress());
}

/** A device's queues, which outlast its Dispose() since it is still the home of its users. */
class LastingInterface : public NetDeviceQueueInterface
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::mamp::LastingInterface")
                                .SetParent<NetDeviceQueueInterface>()
                                .AddConstructor<LastingInterface>()
                                .HideFromDocumentation();
        return tid;
    }

  private:
    /** The queues are not told of the device, which they would then keep alive. */
    void NotifyNewAggregate() override
    {
    }

    /** ~FlowControl() frees what they hold. */
    void DoDispose() override
    {
    }
};

} // namespace

std::unique_ptr<FlowControl>
FlowControl::Start(Ptr<NetDevice> device, const MampMac& mac)
{
    const auto layer =
        device->GetNode() ? device->GetNode()->GetObject<TrafficControlLayer>() : nullptr;
    const Ptr<QueueDisc> disc = layer ? layer->GetRootQueueDiscOnDevice(device) : nullptr;
    if (!disc || device->GetObject<NetDeviceQueueInterface>())
    {
        return nullptr;
    }
    auto control = std::make_unique<FlowControl>(device, mac, disc);
    layer->ScanDevices();
    return control;
}

FlowControl::FlowControl(Ptr<NetDevice> device, const MampMac& mac, Ptr<QueueDisc> disc)
    : m_mac(mac),
      m_disc(disc),
      m_shared(disc->GetWakeMode() == QueueDisc::WAKE_ROOT),
      m_backlogs(m_shared ? 1 : disc->GetNQueueDiscClasses())
{
    MampRequire(!m_backlogs.empty(), "an MqQueueDisc needs a class for each user of its cell");
    if (QueueSizeValue limit;
        disc->GetAttributeFailSafe("MaxSize", limit) && limit.Get().GetValue() > 0)
    {
        m_limit = limit.Get();
    }
    // Only a device with several queues is shown a packet before the disc is, so one may be spare.
    m_interface = CreateObjectWithAttributes<LastingInterface>(
        "NTxQueues",
        UintegerValue(m_shared ? 2 : m_backlogs.size()));
    m_interface->SetSelectQueueCallback(
        [this](Ptr<QueueItem> item) { return Admit(static_cast<const QueueDiscItem&>(*item)); });
    device->AggregateObject(m_interface);
    disc->TraceConnectWithoutContext("Enqueue", MakeCallback(&FlowControl::NoteEnqueue, this));
    disc->TraceConnectWithoutContext("Dequeue", MakeCallback(&FlowControl::NoteDequeue, this));
    for (size_t k = 0; k < m_backlogs.size(); ++k)
    {
        // A root hears of its children's other events, but not of this one.
        m_senders.push_back(m_shared ? disc : disc->GetQueueDiscClass(k)->GetQueueDisc());
        m_senders.back()->TraceConnectWithoutContext("Requeue",
                                                     MakeCallback(&FlowControl::NoteRequeue, this));
    }
}

FlowControl::~FlowControl()
{
    m_interface->SetSelectQueueCallback([](Ptr<QueueItem>) { return 0; });
    for (size_t k = 0; k < m_interface->GetNTxQueues(); ++k)
    {
        m_interface->GetTxQueue(k)->SetWakeCallback({});
    }
    m_disc->TraceDisconnectWithoutContext("Enqueue", MakeCallback(&FlowControl::NoteEnqueue, this));
    m_disc->TraceDisconnectWithoutContext("Dequeue", MakeCallback(&FlowControl::NoteDequeue, this));
    for (const Ptr<QueueDisc>& sender : m_senders)
    {
        sender->TraceDisconnectWithoutContext("Requeue",
                                              MakeCallback(&FlowControl::NoteRequeue, this));
    }
}

size_t
FlowControl::Select(Mac48Address to) const
{
    const size_t queue = m_shared ? 0 : m_mac.GetPeers(to).first;
    MampRequire(queue < m_backlogs.size(),
                "an MqQueueDisc needs a class for each user of its cell, but has only ",
                m_backlogs.size());
    return queue;
}

size_t
FlowControl::Admit(const QueueDiscItem& item)
{
    const Mac48Address to = GetDestination(item);
    if (m_shared && IsFull(item.GetSize()) && IsWanted(to))
    {
        // Others' backlog must not cost this user its packet.
        m_admitting = item.GetSize();
        m_interface->GetTxQueue(0)->Start();
        m_disc->Run();
        m_admitting = 0;
    }
    return Select(to);
}

void
FlowControl::NoteEnqueue(Ptr<const QueueDiscItem> item)
{
    ++m_backlogs[item->GetTxQueueIndex()].packets[GetDestination(*item)];
    Update(item->GetTxQueueIndex());
}

void
FlowControl::NoteDequeue(Ptr<const QueueDiscItem> item)
{
    auto& packets = m_backlogs[item->GetTxQueueIndex()].packets;
    if (const auto found = packets.find(GetDestination(*item));
        found != packets.end() && --found->second == 0)
    {
        packets.erase(found);
    }
}

void
FlowControl::NoteRequeue(Ptr<const QueueDiscItem> item)
{
    m_backlogs[item->GetTxQueueIndex()].held = GetDestination(*item);
}

void
FlowControl::NoteOffer(Mac48Address to, bool accepted)
{
    const auto [first, end] = m_mac.GetPeers(to);
    if (m_shared && !m_warned && end == first + 1 && m_mac.CountPeers() > 1 &&
        (!accepted || (m_mac.CountQueued(first) > EXCESS_FRAMES && !m_mac.WantsMore(first))))
    {
        m_warned = true;
        WarnOnce("a queue disc that users share cannot hold back one of them alone, so that user's "
                 "excess waits in the device, out of the disc's control. For a disc on each user, "
                 "install an MqQueueDisc, as MampInternetHelper does");
    }
    m_backlogs[Select(to)].held.reset();
    Update(Select(to));
}

void
FlowControl::NoteRoom()
{
    for (size_t queue = 0; queue < m_backlogs.size(); ++queue)
    {
        if (m_backlogs[queue].held || !m_backlogs[queue].packets.empty())
        {
            // A disc pauses after its quota of packets, and only a wake from a stop resumes it.
            m_interface->GetTxQueue(queue)->Stop();
            Update(queue);
        }
    }
}

bool
FlowControl::IsWanted(Mac48Address to) const
{
    // Address resolution is broadcast, and must not wait for anybody.
    const auto [first, end] = m_mac.GetPeers(to);
    return to.IsGroup() || first == end || m_mac.WantsMore(first);
}

bool
FlowControl::IsFull(uint32_t bytes) const
{
    return m_limit &&
           (m_limit->GetUnit() == PACKETS ? m_disc->GetNPackets() + 1
                                          : m_disc->GetNBytes() + bytes) > m_limit->GetValue();
}

void
FlowControl::Update(size_t queue)
{
    const auto& [packets, held] = m_backlogs[queue];
    const auto isWanted = [this](const auto& entry) { return IsWanted(entry.first); };
    if ((held ? IsWanted(*held) : packets.empty()) ||
        std::any_of(packets.begin(), packets.end(), isWanted) ||
        (m_admitting > 0 && IsFull(m_admitting)))
    {
        m_interface->GetTxQueue(queue)->Wake();
    }
    else
    {
        m_interface->GetTxQueue(queue)->Stop();
    }
}

} // namespace ns3::mamp
