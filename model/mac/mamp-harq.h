// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_HARQ_H
#define MAMP_HARQ_H

#include "ns3/nstime.h"
#include "ns3/packet.h"
#include "ns3/queue.h"

#include <Eigen/Core>

#include <deque>
#include <functional>

namespace ns3::mamp
{

/// Bytes of the Ethernet header on a frame, which is not sent over the air.
constexpr uint32_t FRAME_HEADER_BYTES = 14;

/** One transport block, from its first transmission until both ends are done with it. */
struct TransportBlock
{
    uint32_t mcs;                  ///< Index in the table
    uint32_t bits;                 ///< Size
    uint32_t resourceElements;     ///< Of the first transmission
    uint32_t frames{0};            ///< Frames that it has a part of
    bool endsFrame{true};          ///< Whether the last of them ends in it
    uint32_t transmissions{0};     ///< So far
    Eigen::ArrayXd combinedSinr{}; ///< For each resource block
    bool decoded{false};           ///< Whether the user has it
    bool settled{false};           ///< Whether it is decoded or given up
    bool released{false};          ///< Whether its frames have been passed on
    Time knownAt{Time::Max()};     ///< When the base station learns the last outcome
};

/**
 * One user's downlink between the two stacks: the queue, segmentation into transport blocks,
 * retransmission, and reassembly in order.
 */
class Harq
{
  public:
    /** \param queue holds frames until their first byte is sent */
    explicit Harq(Ptr<Queue<Packet>> queue);

    /** \return whether the queue took the frame */
    bool Enqueue(Ptr<Packet> frame);
    /** \return whether there are bytes that no block has carried yet */
    bool HasNewData() const;
    /** \return the blocks whose process the base station cannot reuse yet */
    uint32_t CountBusyProcesses(Time now) const;
    /** \return the oldest block that the base station knows to have failed, or null */
    TransportBlock* FindRetransmission(Time now);

    /** \return the block, filled with new data at `overhead` bytes for each segment */
    TransportBlock& Fill(TransportBlock block, uint32_t overhead);

    /** Call pass(frame, intact) for each frame whose blocks, and all earlier ones, are settled. */
    void Release(Time now, const std::function<void(Ptr<Packet>, bool)>& pass);

    /** \return the bytes of the frames that have not been passed on */
    uint64_t GetPendingBytes() const;

  private:
    /** A frame of which a part has been sent. */
    struct Started
    {
        Ptr<Packet> frame; ///< The whole of it
        bool intact;       ///< Whether no part has been lost
    };

    Ptr<Queue<Packet>> m_queue;          ///< Frames not started
    std::deque<Started> m_started;       ///< In order
    uint32_t m_unsentBytes{0};           ///< Of the last started frame
    std::deque<TransportBlock> m_blocks; ///< In order
};

} // namespace ns3::mamp

#endif // MAMP_HARQ_H
