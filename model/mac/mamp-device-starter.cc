// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-device-starter.h"

#include "mamp-net-device.h"

#include "ns3/queue-disc.h"
#include "ns3/traffic-control-layer.h"

namespace ns3::mamp
{

namespace
{

/** Starts a node's MAMP devices when the layer starts it. It is on no device, so no packet comes.
 */
class StarterDisc : public QueueDisc
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::mamp::StarterDisc").SetParent<QueueDisc>().HideFromDocumentation();
        return tid;
    }

    explicit StarterDisc(const Node* node)
        : m_node(node)
    {
    }

  private:
    void InitializeParams() override
    {
        for (uint32_t k = 0; k < m_node->GetNDevices(); ++k)
        {
            if (const auto device = DynamicCast<MampNetDevice>(m_node->GetDevice(k)))
            {
                device->Initialize();
            }
        }
    }

    bool CheckConfig() override
    {
        return true;
    }

    bool DoEnqueue(Ptr<QueueDiscItem> /* item */) override
    {
        return false;
    }

    Ptr<QueueDiscItem> DoDequeue() override
    {
        return nullptr;
    }

    const Node* m_node; ///< Owns this, through its layer
};

/** Waits on a node for the traffic control layer, which may come before or after the device. */
class LayerWatcher : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::mamp::LayerWatcher").SetParent<Object>().HideFromDocumentation();
        return tid;
    }

  private:
    void NotifyNewAggregate() override
    {
        // The layer starts its discs in the order of their devices' addresses, so this one first.
        const auto layer = GetObject<TrafficControlLayer>();
        if (layer && !layer->GetRootQueueDiscOnDevice(nullptr))
        {
            layer->SetRootQueueDiscOnDevice(
                nullptr,
                CreateObject<StarterDisc>(PeekPointer(GetObject<Node>())));
        }
        Object::NotifyNewAggregate();
    }
};

} // namespace

void
StartDevicesBeforeDiscs(Node& node)
{
    if (!node.GetObject<LayerWatcher>())
    {
        node.AggregateObject(CreateObject<LayerWatcher>());
    }
}

} // namespace ns3::mamp
