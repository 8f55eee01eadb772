// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_MAC_H
#define MAMP_MAC_H

#include "../phy/mamp-cell-information.h"
#include "mamp-cell.h"
#include "mamp-feedback-path.h"
#include "mamp-flow-control.h"
#include "mamp-pipe.h"
#include "mamp-slot-clock.h"

#include "ns3/mamp-link-records.h"
#include "ns3/queue-size.h"
#include "ns3/traced-callback.h"

namespace ns3
{

namespace mamp
{

/** Besides the air and the Pipe, all that the MACs of a base station and of one user have in
 * common. */
struct Attachment
{
    Ptr<Cell> cell;                                     ///< The network, which a handover keeps
    std::shared_ptr<SlotClock> clock;                   ///< The serving cell's slots
    std::shared_ptr<const CellInformation> information; ///< From the base station
    std::shared_ptr<FeedbackPath> feedback;             ///< From the user
};

/** @return the words for a reason, in logs and traces */
const char* GetName(MampDropReason reason);

} // namespace mamp

/**
 * What a MampNetDevice asks of its MAC. A MAC's settings and traces are attributes of its device,
 * where scripts name them; its own attributes lead to its parts.
 */
class MampMac : public Object
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();
    /** @return a device's TypeId, with the settings and traces that both MACs have */
    static TypeId AddToDevice(TypeId tid);

    /** Say who gets the frames that arrive. */
    void SetReceiver(std::function<void(Ptr<const Packet>)> receiver);
    /** @return the cell; null until there is one */
    Ptr<mamp::Cell> GetCell() const;
    /** Offer a frame to each peer that has the address. @return whether any took it */
    bool Send(Ptr<Packet> frame, Mac48Address to, uint16_t protocol);
    /** Trace a frame as offered and dropped. */
    void Refuse(Ptr<const Packet> frame, MampDropReason reason);
    /** @return the device's TxQueue, made on first use */
    Ptr<Queue<Packet>> GetTxQueue() const;

    /** Start flow control, if the device has a queue disc. */
    void StartFlowControl(Ptr<NetDevice> device);
    /** @return the peers that a frame to an address is for */
    mamp::Cell::Range GetPeers(Mac48Address to) const;
    /** @return how many peers there are */
    uint32_t CountPeers() const;
    /** @return the frames in a peer's queue */
    uint32_t CountQueued(uint32_t peer) const;
    /** @return whether a peer's queue would run dry unless it got another frame */
    virtual bool WantsMore(uint32_t peer) const;

    Ptr<Object> energy; ///< The MampEnergyModel that was last installed on it; may be null

  protected:
    void DoDispose() override;

    /** @return an accessor that is given a device, and applies another to its MAC */
    static Ptr<const AttributeAccessor> OfMac(Ptr<const AttributeAccessor> accessor);
    /** @return the same for a trace source */
    static Ptr<const TraceSourceAccessor> OfMac(Ptr<const TraceSourceAccessor> accessor);

    /** Become part of a cell. */
    void SetCell(Ptr<mamp::Cell> cell);
    /** @return a new queue of the size that the device's attribute gives */
    Ptr<Queue<Packet>> MakeQueue();
    /** Say that a queue may have become shorter. */
    void NoteRoom() const;
    /** Hand a frame to the device. */
    void Receive(Ptr<const Packet> frame) const;
    /** Trace a frame that was offered earlier as dropped. */
    void Drop(Ptr<const Packet> frame, MampDropReason reason) const;

  private:
    class TxQueue;

    /** @return the peers that a frame to an address is for; only within a cell */
    virtual mamp::Cell::Range FindPeers(Mac48Address to) const;
    /** @return the MAC that queues the frames for an address: this one, unless that is a guest's */
    virtual MampMac& FindOwner(Mac48Address to);
    /** @return whether a peer's link is there, and its user has not left */
    virtual bool IsPresent(uint32_t peer) const;
    /** Take a frame for one of them. @return false if its queue is full */
    virtual bool Enqueue(uint32_t peer, Ptr<Packet> frame, uint16_t protocol);

    /** Attribute setter. */
    void SetMaxQueueSize(QueueSize size);
    /** Attribute getter. */
    QueueSize GetMaxQueueSize() const;

    std::vector<Ptr<Queue<Packet>>> m_queues;          ///< For each peer
    Ptr<mamp::Cell> m_cell;                            ///< Null until attached
    QueueSize m_maxQueueSize;                          ///< Of each user's queue at this end
    std::function<void(Ptr<const Packet>)> m_receiver; ///< The device
    std::unique_ptr<mamp::FlowControl> m_flowControl;  ///< Null without a queue disc
    mutable Ptr<Queue<Packet>> m_txQueue;              ///< Null until somebody asks for it
    TracedCallback<Ptr<const Packet>> m_txTrace;       ///< MacTx
    TracedCallback<Ptr<const Packet>, MampDropReason> m_dropTrace; ///< Drop
};

} // namespace ns3

#endif // MAMP_MAC_H
