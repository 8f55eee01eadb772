// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-state-list.h"

#include "ns3/mamp-error.h"

#include <algorithm>

namespace ns3
{

double
MampCountStates(uint32_t parasitic, uint32_t maxOn)
{
    double total = 1;
    double ways = 1;
    for (uint32_t on = 1; on <= std::min(maxOn, parasitic); ++on)
    {
        ways = std::round(ways / on * (parasitic - on + 1));
        total += ways;
    }
    return total;
}

std::vector<MampSwitches>
MampListStates(uint32_t parasitic, uint32_t maxOn)
{
    const double count = MampCountStates(parasitic, maxOn);
    MampRequire(count <= 1U << 25, count, " switch states are too many to list");
    std::vector<MampSwitches> states;
    states.reserve(count);
    for (uint32_t on = 0; on <= std::min(maxOn, parasitic); ++on)
    {
        std::vector<char> closed(parasitic);
        std::fill_n(closed.begin(), on, 1);
        do
        {
            MampSwitches& state = states.emplace_back(parasitic);
            for (uint32_t k = 0; k < parasitic; ++k)
            {
                state[k] = closed[k] != 0;
            }
        } while (std::prev_permutation(closed.begin(), closed.end()));
    }
    return states;
}

} // namespace ns3
