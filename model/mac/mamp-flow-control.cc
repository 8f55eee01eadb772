// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-flow-control.h"

#include "../common/mamp-warn-once.h"
#include "mamp-mac.h"

#include "ns3/node.h"
#include "ns3/object-factory.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"

namespace ns3::mamp
{

namespace
{

/// The share of a shared disc that is left to users who are not waiting yet.
constexpr double HEADROOM = 0.1;

Mac48Address
GetDestination(const QueueDiscItem& item)
{
    return Mac48Address::ConvertFrom(item.GetAddress());
}

} // namespace

void
FlowControl::PutDevicesFirst(const Node& node)
{
    // ns-3 starts the objects of a node in the order of how often each has been looked up.
    constexpr int lookups = 1000;
    for (int lookup = 0; lookup < lookups; ++lookup)
    {
        node.GetObject<Node>(Node::GetTypeId());
    }
}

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
    if (layer->IsInitialized())
    {
        layer->ScanDevices();
    }
    return control;
}

FlowControl::FlowControl(Ptr<NetDevice> device, const MampMac& mac, Ptr<QueueDisc> disc)
    : m_mac(mac),
      m_disc(disc),
      m_shared(disc->GetWakeMode() == QueueDisc::WAKE_ROOT),
      m_waiting(m_shared ? 1 : disc->GetNQueueDiscClasses())
{
    MampRequire(!m_waiting.empty(), "an MqQueueDisc needs a class for each user of its cell");
    if (QueueSizeValue limit;
        disc->GetAttributeFailSafe("MaxSize", limit) && limit.Get().GetValue() > 0)
    {
        m_limit = limit.Get();
    }
    m_interface =
        CreateObjectWithAttributes<NetDeviceQueueInterface>("NTxQueues",
                                                            UintegerValue(m_waiting.size()));
    m_interface->SetSelectQueueCallback([this](Ptr<QueueItem> item) {
        return Select(GetDestination(static_cast<const QueueDiscItem&>(*item)));
    });
    device->AggregateObject(m_interface);
    disc->TraceConnectWithoutContext("Enqueue", MakeCallback(&FlowControl::NoteEnqueue, this));
    disc->TraceConnectWithoutContext("Dequeue", MakeCallback(&FlowControl::NoteDequeue, this));
}

FlowControl::~FlowControl()
{
    m_interface->SetSelectQueueCallback([](Ptr<QueueItem>) { return 0; });
    m_disc->TraceDisconnectWithoutContext("Enqueue", MakeCallback(&FlowControl::NoteEnqueue, this));
    m_disc->TraceDisconnectWithoutContext("Dequeue", MakeCallback(&FlowControl::NoteDequeue, this));
}

size_t
FlowControl::Select(Mac48Address to) const
{
    const size_t queue = m_shared ? 0 : m_mac.GetPeers(to).first;
    MampRequire(queue < m_waiting.size(),
                "an MqQueueDisc needs a class for each user of its cell, but has only ",
                m_waiting.size());
    return queue;
}

void
FlowControl::NoteEnqueue(Ptr<const QueueDiscItem> item)
{
    ++m_waiting[item->GetTxQueueIndex()][GetDestination(*item)];
    Update(item->GetTxQueueIndex());
}

void
FlowControl::NoteDequeue(Ptr<const QueueDiscItem> item)
{
    auto& waiting = m_waiting[item->GetTxQueueIndex()];
    if (const auto found = waiting.find(GetDestination(*item));
        found != waiting.end() && --found->second == 0)
    {
        waiting.erase(found);
    }
}

void
FlowControl::NoteOffer(Mac48Address to, bool accepted)
{
    const auto [first, end] = m_mac.GetPeers(to);
    if (!accepted && m_shared && first < end && m_mac.CountPeers() > 1 &&
        !std::exchange(m_warned, true))
    {
        WarnOnce("a queue disc that users share cannot hold back one of them alone, so that user's "
                 "excess waits and is dropped in the device. For a disc on each user, install an "
                 "MqQueueDisc, as MampInternetHelper does");
    }
    Update(Select(to));
}

void
FlowControl::NoteRoom()
{
    for (size_t queue = 0; queue < m_waiting.size(); ++queue)
    {
        if (!m_waiting[queue].empty())
        {
            // A disc pauses after its quota of packets, and only a wake from a stop resumes it.
            m_interface->GetTxQueue(queue)->Stop();
        }
        Update(queue);
    }
}

bool
FlowControl::IsCrowded() const
{
    if (!m_limit || (m_limit->GetUnit() == PACKETS ? m_disc->GetNPackets() : m_disc->GetNBytes()) <
                        (1 - HEADROOM) * m_limit->GetValue())
    {
        return false;
    }
    for (uint32_t peer = 0; peer < m_mac.CountPeers(); ++peer)
    {
        if (m_mac.WantsMore(peer))
        {
            return true;
        }
    }
    return false;
}

bool
FlowControl::IsOpen(size_t queue) const
{
    for (const auto& [to, count] : m_waiting[queue])
    {
        // Address resolution is broadcast, and must not wait for anybody.
        const auto [first, end] = m_mac.GetPeers(to);
        if (to.IsGroup() || first == end || m_mac.WantsMore(first))
        {
            return true;
        }
    }
    return m_shared ? m_waiting[queue].empty() || IsCrowded()
                    : queue >= m_mac.CountPeers() || m_mac.WantsMore(queue);
}

void
FlowControl::Update(size_t queue)
{
    if (IsOpen(queue))
    {
        m_interface->GetTxQueue(queue)->Wake();
    }
    else
    {
        m_interface->GetTxQueue(queue)->Stop();
    }
}

} // namespace ns3::mamp
