// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SEGMENTATION_H
#define MAMP_SEGMENTATION_H

#include "ns3/mamp-link-records.h"
#include "ns3/packet.h"
#include "ns3/queue.h"

#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::mamp
{

/// Bytes of the Ethernet header on a frame, which is not sent over the air.
constexpr uint32_t FRAME_HEADER_BYTES = 14;

/** The data of one slot. */
struct TransportBlock
{
    /** A frame, or a part of one. */
    struct Segment
    {
        Ptr<const Packet> frame; ///< The whole of it
        uint64_t number;         ///< Counts the user's frames from 0
        uint32_t bytes;          ///< Of this part
        uint32_t failures{0};    ///< Blocks that have carried it in vain
        bool last{false};        ///< Whether it is given up if this block fails too
    };

    std::vector<Segment> segments; ///< In order
};

/** One user's downlink queue, cut into transport blocks as by RLC's acknowledged mode. */
class Segmenter
{
  public:
    /** @param queue holds frames until their first byte is sent */
    explicit Segmenter(Ptr<Queue<Packet>> queue);

    /** @return whether the queue took the frame */
    bool Enqueue(Ptr<Packet> frame);
    /** @return whether the queue would refuse any frame */
    bool IsFull() const;
    /** @return the bytes of the frames that are not started */
    uint32_t CountBytes() const;
    /** @return the bytes of a block that would carry all that waits, with `overhead` on each part
     */
    uint64_t CountNeeded(uint32_t overhead) const;
    /** @return whether there are bytes that wait for a block */
    bool HasData() const;
    /** @return how many blocks have failed with the first of them */
    uint32_t CountFailures() const;
    /**
     * @param bytes the room
     * @param overhead what each segment spends of it
     * @param retries how often a segment is sent again after its block is given up
     * @return the next block
     */
    std::shared_ptr<const TransportBlock> Fill(uint64_t bytes, uint32_t overhead, uint32_t retries);
    /**
     * Take back what a block has carried, to send it before all else.
     * @param failed whether HARQ gave it up, which uses up a retry, or was only cut short
     */
    void Resend(const TransportBlock& block, bool failed = true);

  private:
    Ptr<Queue<Packet>> m_queue;                   ///< Frames not started
    std::deque<TransportBlock::Segment> m_unsent; ///< Of those that are, oldest first
    uint64_t m_started{0};                        ///< Frames so far
};

/** Puts the segments of a user's transport blocks back into frames, in order. */
class Reassembler
{
  public:
    /// Why data will not arrive; empty if it has.
    using Fate = std::optional<MampDropReason>;
    /// Gets each frame in order.
    using Sink = std::function<void(Ptr<const Packet>, Fate)>;

    /** Take a block that is decoded or given up, and pass on the frames that waited for it. */
    void Settle(const TransportBlock& block, Fate fate, const Sink& sink);

  private:
    /** A frame on its way. */
    struct Frame
    {
        Ptr<const Packet> packet; ///< Null until a part of it is settled
        uint32_t settledBytes{0}; ///< Decoded, or given up for good
        Fate fate;                ///< So far
    };

    std::deque<Frame> m_frames; ///< From the first that is not passed on
    uint64_t m_next{0};         ///< Its number
};

} // namespace ns3::mamp

#endif // MAMP_SEGMENTATION_H
