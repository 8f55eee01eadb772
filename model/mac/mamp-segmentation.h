// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SEGMENTATION_H
#define MAMP_SEGMENTATION_H

#include "ns3/packet.h"
#include "ns3/queue.h"

#include <functional>
#include <map>
#include <memory>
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
        bool last;               ///< Whether the frame ends here
    };

    std::vector<Segment> segments; ///< In order
};

/** One user's downlink queue, cut into transport blocks. */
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
    /** @return whether there are bytes that no block has carried yet */
    bool HasData() const;
    /** @return the next block of at most so many bytes, of which each segment spends `overhead` */
    std::shared_ptr<const TransportBlock> Fill(uint32_t bytes, uint32_t overhead);

  private:
    Ptr<Queue<Packet>> m_queue;  ///< Frames not started
    Ptr<const Packet> m_started; ///< The last frame started
    uint32_t m_unsentBytes{0};   ///< Of that frame
};

/** Puts a user's transport blocks back in order, and their segments back into frames. */
class Reassembler
{
  public:
    /// Gets each frame in order, and whether every part of it was decoded.
    using Sink = std::function<void(Ptr<const Packet>, bool)>;

    /** Take a block that is decoded or given up, and pass on the frames that waited for it. */
    void Settle(uint64_t number,
                std::shared_ptr<const TransportBlock> block,
                bool decoded,
                const Sink& sink);

  private:
    /// Blocks behind one that is not settled, by number, and whether each was decoded.
    std::map<uint64_t, std::pair<std::shared_ptr<const TransportBlock>, bool>> m_waiting;
    uint64_t m_next{0};  ///< The first block not passed on
    bool m_intact{true}; ///< Whether the frame in progress has lost no part
};

} // namespace ns3::mamp

#endif // MAMP_SEGMENTATION_H
