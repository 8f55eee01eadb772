// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-mcs.h"

#include "ns3/mamp-error.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

namespace
{

constexpr uint32_t LARGEST_SMALL_BLOCK = 3824;
constexpr uint32_t LONG_CRC = 24;
constexpr uint32_t SHORT_CRC = 16;
constexpr uint32_t BASE_GRAPH_1_BITS = 8448;
constexpr uint32_t BASE_GRAPH_2_BITS = 3840;

/// TS 38.214 Table 5.1.3.2-1.
const std::vector<uint32_t> SMALL_BLOCK_SIZES{
    24,   32,   40,   48,   56,   64,   72,   80,   88,   96,   104,  112,  120,  128,  136,  144,
    152,  160,  168,  176,  184,  192,  208,  224,  240,  256,  272,  288,  304,  320,  336,  352,
    368,  384,  408,  432,  456,  480,  504,  528,  552,  576,  608,  640,  672,  704,  736,  768,
    808,  848,  888,  928,  984,  1032, 1064, 1128, 1160, 1192, 1224, 1256, 1288, 1320, 1352, 1416,
    1480, 1544, 1608, 1672, 1736, 1800, 1864, 1928, 2024, 2088, 2152, 2216, 2280, 2408, 2472, 2536,
    2600, 2664, 2728, 2792, 2856, 2976, 3104, 3240, 3368, 3496, 3624, 3752, 3824};

/** @param rates code rates times 1024, for QPSK, then 16QAM, and so on */
std::vector<MampMcs>
MakeTable(const std::vector<std::vector<double>>& rates)
{
    std::vector<MampMcs> table;
    for (uint32_t k = 0; k < rates.size(); ++k)
    {
        for (const double rate : rates[k])
        {
            table.push_back({2 * (k + 1), rate / 1024});
        }
    }
    return table;
}

uint32_t
CheckTable(uint32_t table)
{
    MampRequire(table == 1 || table == 2, "there is no MCS table ", table, ": expected 1 or 2");
    return table - 1;
}

uint32_t
WithCrc(uint32_t bits)
{
    return bits + (bits > LARGEST_SMALL_BLOCK ? LONG_CRC : SHORT_CRC);
}

} // namespace

const std::vector<MampMcs>&
MampMcs::GetTable(uint32_t table)
{
    static const std::vector<MampMcs> tables[]{
        MakeTable({{120, 157, 193, 251, 308, 379, 449, 526, 602, 679},
                   {340, 378, 434, 490, 553, 616, 658},
                   {438, 466, 517, 567, 616, 666, 719, 772, 822, 873, 910, 948}}),
        MakeTable({{120, 193, 308, 449, 602},
                   {378, 434, 490, 553, 616, 658},
                   {466, 517, 567, 616, 666, 719, 772, 822, 873},
                   {682.5, 711, 754, 797, 841, 885, 916.5, 948}})};
    return tables[CheckTable(table)];
}

const std::vector<MampMcs>&
MampMcs::GetCqiTable(uint32_t table)
{
    static const std::vector<MampMcs> tables[]{
        MakeTable({{78, 120, 193, 308, 449, 602}, {378, 490, 616}, {466, 567, 666, 772, 873, 948}}),
        MakeTable(
            {{78, 193, 449}, {378, 490, 616}, {466, 567, 666, 772, 873}, {711, 797, 885, 948}})};
    return tables[CheckTable(table)];
}

uint32_t
MampMcs::GetTransportBlockSize(uint32_t resourceElements) const
{
    MampRequire(resourceElements > 0, "a transport block needs at least one resource element");
    const double bits = resourceElements * codeRate * modulationOrder;
    if (bits <= LARGEST_SMALL_BLOCK)
    {
        const double step = std::exp2(std::max(3, std::ilogb(bits) - 6));
        return *std::lower_bound(SMALL_BLOCK_SIZES.begin(),
                                 SMALL_BLOCK_SIZES.end(),
                                 step * std::floor(bits / step));
    }
    const double step = std::exp2(std::ilogb(bits - LONG_CRC) - 5);
    const double total =
        LONG_CRC + std::max<double>(BASE_GRAPH_2_BITS, step * std::round((bits - LONG_CRC) / step));
    double blocks = 1;
    if (codeRate <= 0.25)
    {
        blocks = std::ceil(total / (BASE_GRAPH_2_BITS - LONG_CRC));
    }
    else if (total > BASE_GRAPH_1_BITS)
    {
        blocks = std::ceil(total / (BASE_GRAPH_1_BITS - LONG_CRC));
    }
    return 8 * blocks * std::ceil(total / (8 * blocks)) - LONG_CRC;
}

uint32_t
MampMcs::CountCodeBlocks(uint32_t transportBlockBits) const
{
    const bool baseGraph2 = transportBlockBits <= 292 || codeRate <= 0.25 ||
                            (transportBlockBits <= LARGEST_SMALL_BLOCK && codeRate <= 0.67);
    const uint32_t largest = baseGraph2 ? BASE_GRAPH_2_BITS : BASE_GRAPH_1_BITS;
    const uint32_t bits = WithCrc(transportBlockBits);
    return bits <= largest ? 1 : (bits + largest - LONG_CRC - 1) / (largest - LONG_CRC);
}

uint32_t
MampMcs::GetCodeBlockSize(uint32_t transportBlockBits) const
{
    const uint32_t blocks = CountCodeBlocks(transportBlockBits);
    return (WithCrc(transportBlockBits) + blocks - 1) / blocks + (blocks > 1 ? LONG_CRC : 0);
}

} // namespace ns3
