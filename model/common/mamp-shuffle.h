// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SHUFFLE_H
#define MAMP_SHUFFLE_H

#include <cstdint>
#include <numeric>
#include <random>
#include <vector>

namespace ns3::mamp
{

/**
 * @return `count` distinct numbers below `limit`, in random order. std::shuffle would give
 * another order with each standard library.
 */
inline std::vector<uint32_t>
PickDistinct(uint32_t limit, uint32_t count, std::mt19937_64& random)
{
    std::vector<uint32_t> order(limit);
    std::iota(order.begin(), order.end(), 0);
    for (uint32_t k = 0; k < count; ++k)
    {
        std::swap(order[k], order[k + random() % (limit - k)]);
    }
    order.resize(count);
    return order;
}

} // namespace ns3::mamp

#endif // MAMP_SHUFFLE_H
