// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_MCS_H
#define MAMP_MCS_H

#include <cstdint>
#include <vector>

namespace ns3
{

/**
 * @ingroup mamp
 * A modulation and code rate of the NR downlink shared channel (TS 38.214, clauses 5.1.3 and
 * 5.2.2.1). Table 1 reaches 64QAM and table 2 reaches 256QAM.
 */
struct MampMcs
{
    uint32_t modulationOrder; ///< Bits in a symbol
    double codeRate;          ///< Between 0 and 1

    /** @return the entries of MCS table 1 or 2, from index 0 */
    static const std::vector<MampMcs>& GetTable(uint32_t table);
    /** @return the entries of CQI table 1 or 2, from CQI 1 */
    static const std::vector<MampMcs>& GetCqiTable(uint32_t table);

    /** @return the transport block size in bits, for this many resource elements in all layers */
    uint32_t GetTransportBlockSize(uint32_t resourceElements) const;

    /** @return how many LDPC code blocks a transport block becomes (TS 38.212, clause 5.2.2) */
    uint32_t CountCodeBlocks(uint32_t transportBlockBits) const;
    /** @return the bits in each of those code blocks, with their checksums */
    uint32_t GetCodeBlockSize(uint32_t transportBlockBits) const;
};

} // namespace ns3

#endif // MAMP_MCS_H
