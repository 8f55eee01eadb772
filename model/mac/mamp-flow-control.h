// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FLOW_CONTROL_H
#define MAMP_FLOW_CONTROL_H

#include "ns3/mac48-address.h"
#include "ns3/net-device-queue-interface.h"
#include "ns3/queue-disc.h"

#include <map>
#include <memory>
#include <optional>

namespace ns3
{

class MampMac;

namespace mamp
{

/**
 * Keeps a device's backlog in the queue disc that a script has installed, where that can act on it.
 * The disc is stopped only while none of its packets is for a peer that wants one, so a slow user
 * blocks no other. Under an MqQueueDisc, each user has a transmit queue of its own.
 *
 * A device gets its NetDeviceQueueInterface only when it starts with a disc. With one from the
 * outset, the address helpers would install a disc by themselves, and bar the script's own.
 */
class FlowControl
{
  public:
    /** @return flow control for a device that is starting, or null if it has no queue disc */
    static std::unique_ptr<FlowControl> Start(Ptr<NetDevice> device, const MampMac& mac);

    /** For Start(). */
    FlowControl(Ptr<NetDevice> device, const MampMac& mac, Ptr<QueueDisc> disc);
    FlowControl(const FlowControl&) = delete;
    ~FlowControl();

    /** The MAC has been offered a frame for an address. */
    void NoteOffer(Mac48Address to, bool accepted);
    /** The MAC may have made room. */
    void NoteRoom();

  private:
    /** What the disc holds for one transmit queue. */
    struct Backlog
    {
        std::map<Mac48Address, uint32_t> packets; ///< By destination
        std::optional<Mac48Address> held;         ///< Of one that it took out, and could not send
    };

    /** @return the transmit queue for an address */
    size_t Select(Mac48Address to) const;
    /** @return the transmit queue for a packet that is about to enter the disc */
    size_t Admit(const QueueDiscItem& item);
    /** Count a packet into the disc. */
    void NoteEnqueue(Ptr<const QueueDiscItem> item);
    /** Count a packet out of it. */
    void NoteDequeue(Ptr<const QueueDiscItem> item);
    /** Count one that it holds back. */
    void NoteRequeue(Ptr<const QueueDiscItem> item);
    /** @return whether a packet for an address should not wait */
    bool IsWanted(Mac48Address to) const;
    /** @return whether the disc has no room for a packet of this size */
    bool IsFull(uint32_t bytes) const;
    /** Stop or wake a transmit queue. */
    void Update(size_t queue);

    const MampMac& m_mac;                     ///< Owns this
    Ptr<QueueDisc> m_disc;                    ///< The root
    bool m_shared;                            ///< Whether all peers use one transmit queue
    std::vector<Backlog> m_backlogs;          ///< For each transmit queue
    std::vector<Ptr<QueueDisc>> m_senders;    ///< The disc that feeds each
    std::optional<QueueSize> m_limit;         ///< Of the disc, if it has one
    Ptr<NetDeviceQueueInterface> m_interface; ///< On the device
    uint32_t m_admitting{0};                  ///< Bytes for which room is being made
    bool m_warned{false};                     ///< That a shared disc cannot hold a user back
};

} // namespace mamp
} // namespace ns3

#endif // MAMP_FLOW_CONTROL_H
