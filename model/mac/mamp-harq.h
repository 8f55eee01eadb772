// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_HARQ_H
#define MAMP_HARQ_H

#include "ns3/mamp-signal-parameters.h"

#include <map>

namespace ns3::mamp
{

/** A base station's HARQ processes for one user. It never looks inside a block. */
class HarqSender
{
  public:
    /** A block whose last outcome is not known yet. */
    struct Process
    {
        uint64_t number;                             ///< Of the block
        uint32_t mcs;                                ///< Index in the table
        uint32_t bits;                               ///< Size
        uint32_t rank;                               ///< Of the first transmission
        std::shared_ptr<const TransportBlock> block; ///< The data
        bool adapted;              ///< Whether its outcome tests the outer loop's MCS
        uint32_t transmissions{0}; ///< So far
        bool last{false};          ///< Whether the latest is the last
        bool failed{false};        ///< Whether it is known to need another
    };

    /** @return how many processes are in use */
    size_t CountBusy() const;
    /** @return whether a block waits to be sent again */
    bool HasRetransmission() const;
    /** @return the process of a new block, which is sent now */
    const Process& SendNew(uint32_t mcs,
                           uint32_t bits,
                           uint32_t rank,
                           std::shared_ptr<const TransportBlock> block,
                           bool adapted,
                           uint32_t maxTransmissions);
    /** @return the oldest process that has failed, which is sent again now */
    const Process& SendAgain(uint32_t maxTransmissions);
    /** Take the outcome of a block's latest transmission. @return its process, as it was sent */
    Process Acknowledge(uint64_t number, bool decoded);
    /** End every process. @return them */
    std::vector<Process> Abandon();

  private:
    std::vector<Process> m_processes; ///< Oldest first
    uint64_t m_blocks{0};             ///< Sent so far
};

/**
 * A user's soft buffers. Chase combining adds the energy of each copy of a block. A block's symbols
 * lie on the layers of its first copy, and each layer of a later copy repeats the next of those.
 */
class HarqReceiver
{
  public:
    /** @return the SINRs of the first copy's layers, in turn, with this copy and all earlier ones
     */
    const Eigen::ArrayXd& Combine(const MampAllocation& allocation, const Eigen::ArrayXd& sinr);
    /** Forget a block that is decoded or given up. */
    void Release(uint64_t number);

  private:
    /** What is left of a block's copies. */
    struct Buffer
    {
        Eigen::ArrayXd sinr;       ///< Their sum
        uint32_t resourceElements; ///< Of the first
        uint32_t rank;             ///< Of the first
        uint32_t repeated;         ///< Layers of later copies so far
    };

    std::map<uint64_t, Buffer> m_buffers; ///< By block
};

} // namespace ns3::mamp

#endif // MAMP_HARQ_H
