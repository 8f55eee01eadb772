// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_MCS_H
#define MAMP_MCS_H

#include <cstdint>
#include <vector>

namespace ns3
{

/**
 * @ingroup mamp
 * A modulation and coding scheme (MCS) of the NR downlink shared channel, and the block sizes that
 * follow from it (TS 38.214, clauses 5.1.3 and 5.2.2.1).
 */
struct MampMcs
{
    uint32_t modulationOrder; ///< Bits in a symbol
    double codeRate;          ///< Between 0 and 1

    /**
     * @param table 1, which reaches 64QAM, or 2, which reaches 256QAM
     * @return the entries of that MCS table, from index 0
     */
    static const std::vector<MampMcs>& GetTable(uint32_t table);
    /**
     * @param table 1, which reaches 64QAM, or 2, which reaches 256QAM
     * @return the entries of that CQI table, from CQI 1
     */
    static const std::vector<MampMcs>& GetCqiTable(uint32_t table);

    /**
     * @param resourceElements those that carry data, in all layers together; at least 1
     * @return the transport block size in bits
     */
    uint32_t GetTransportBlockSize(uint32_t resourceElements) const;

    /**
     * @param transportBlockBits the size of the transport block, without its checksum
     * @return how many LDPC code blocks a transport block becomes (TS 38.212, clause 5.2.2)
     */
    uint32_t CountCodeBlocks(uint32_t transportBlockBits) const;
    /**
     * @param transportBlockBits the size of the transport block, without its checksum
     * @return the bits in each of its code blocks, with their checksums
     */
    uint32_t GetCodeBlockSize(uint32_t transportBlockBits) const;
};

} // namespace ns3

#endif // MAMP_MCS_H
