// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_LINK_RECORDS_H
#define MAMP_LINK_RECORDS_H

#include "ns3/nstime.h"

#include <array>
#include <cstdint>

namespace ns3
{

/**
 * @ingroup mamp
 * What the Report trace source gives: a user's choice of codeword and its channel quality indicator
 * (CQI). Here and in the other records, base stations and users go by their node ids, and codewords
 * by their index from 0 within their rank. An SNR is of all layers together, and an SINR the mean
 * of the layers'.
 */
struct MampReportRecord
{
    uint32_t gnb;             ///< The serving base station
    uint32_t ue;              ///< The user
    uint32_t codebookVersion; ///< 0, then one more after each change of codebook
    uint32_t codeword;        ///< The user's choice
    uint32_t cqi;             ///< From 0, out of range, to 15
    double sinrDb;          ///< The band's mean SINR that the user expects; not part of the report
    bool lost;              ///< Whether the report never arrives
    bool corrupted;         ///< Whether it arrives with wrong bits
    double trueSnrDb{0};    ///< What the codeword gives on the real channel, which no user knows
    double trueSinrDb{0};   ///< trueSnrDb with the user's mean interference too
    uint32_t rank{1};       ///< The number of layers that the user asks for
    uint32_t bits{0};       ///< The size of the report
    uint32_t ueCodeword{0}; ///< The state that a terminal has chosen with it; else 0

    /**
     * Signature of the Report trace source.
     * @param record the report that a user has made
     */
    typedef void (*TracedCallback)(const MampReportRecord& record);
};

/**
 * @ingroup mamp
 * What the Codeword trace source gives: the beam with which one slot is sent.
 */
struct MampCodewordRecord
{
    uint32_t gnb;             ///< The base station
    uint32_t ue;              ///< The user that it serves
    uint32_t codebookVersion; ///< The codebook that the user chose from
    uint32_t codeword;        ///< Index in that codebook
    uint32_t rank{1};         ///< Its layers

    /**
     * Signature of the Codeword trace source.
     * @param record the beam of the slot that is sent
     */
    typedef void (*TracedCallback)(const MampCodewordRecord& record);
};

/**
 * @ingroup mamp
 * The scheduler's decision for one slot, as the base station tells it to the user.
 */
struct MampAllocation
{
    uint32_t gnb;              ///< The base station
    uint32_t ue;               ///< The user that it serves
    uint32_t codebookVersion;  ///< The codebook that the user chose from
    uint32_t codeword;         ///< Index in that codebook
    uint32_t mcs;              ///< Index in the MCS table
    uint32_t bits;             ///< Transport block size
    uint32_t resourceElements; ///< What the slot has left for data, on each layer
    uint64_t block;            ///< Counts the user's transport blocks from 0
    uint32_t transmission;     ///< Of that block; 1 for the first
    bool last;                 ///< Whether the block is given up if it fails again
    Time
        acknowledgementDelay; ///< From the end of the slot until the base station knows its outcome
    uint32_t rank{1};         ///< Layers of this transmission

    /**
     * Signature of the Allocation trace source.
     * @param allocation the decision for the slot that is sent
     */
    typedef void (*TracedCallback)(const MampAllocation& allocation);
};

/**
 * @ingroup mamp
 * What the channel delivered to a user in a slot of its own, averaged linearly over the band.
 */
struct MampSinrRecord
{
    uint32_t gnb;                        ///< The serving base station
    uint32_t ue;                         ///< The user
    uint32_t codeword;                   ///< The slot's codeword
    double snrDb;                        ///< Against noise alone
    double sinrDb;                       ///< Against noise and interference
    uint32_t rank{1};                    ///< Its layers
    std::array<double, 2> layerSinrDb{}; ///< Of each of them; NaN beyond the rank

    /**
     * Signature of the Sinr trace source.
     * @param record the levels in the slot that has ended
     */
    typedef void (*TracedCallback)(const MampSinrRecord& record);
};

/**
 * @ingroup mamp
 * The outcome of one transmission of a transport block.
 */
struct MampTransportBlockRecord
{
    uint32_t gnb;           ///< The serving base station
    uint32_t ue;            ///< The user
    uint32_t mcs;           ///< Index in the MCS table
    uint32_t bits;          ///< Transport block size
    uint32_t transmission;  ///< 1 for the first
    double effectiveSinrDb; ///< After combining with earlier transmissions
    bool decoded;           ///< Whether it got through
    uint32_t rank{1};       ///< Layers of this transmission

    /**
     * Signature of the TransportBlock trace source.
     * @param record the outcome of the attempt to decode
     */
    typedef void (*TracedCallback)(const MampTransportBlockRecord& record);
};

/**
 * @ingroup mamp
 * What the Handover trace source gives when a user starts to change its cell.
 */
struct MampHandoverRecord
{
    uint32_t ue;     ///< The user
    uint32_t source; ///< The base station that it leaves
    uint32_t target; ///< The one that serves it after the interruption

    /**
     * Signature of the Handover trace source.
     * @param record the user and its two cells
     */
    typedef void (*TracedCallback)(const MampHandoverRecord& record);
};

/**
 * @ingroup mamp
 * Why a device dropped a packet.
 */
enum class MampDropReason
{
    QUEUE_FULL,   ///< No room in the user's downlink or uplink queue
    HARQ_FAILED,  ///< A part of it failed every transmission, by HARQ and by RLC
    NO_ROUTE,     ///< Not addressed to the other end of a link, or the user is not attached
    TOO_LARGE,    ///< Longer than the MTU
    OUT_OF_RANGE, ///< The user has reported no usable CQI for the base station's OutageTime
};

} // namespace ns3

#endif // MAMP_LINK_RECORDS_H
