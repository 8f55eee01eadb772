// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-state-list.h"

#include "ns3/mamp-error.h"

#include <algorithm>

namespace ns3
{

double
MampCountStates(uint32_t parasitic, uint32_t maxOn)
{
    return MampCountStates(parasitic, maxOn, 2);
}

double
MampCountStates(uint32_t parasitic, uint32_t maxOn, uint32_t count)
{
    double total = 1;
    double ways = 1;
    for (uint32_t on = 1; on <= std::min(maxOn, parasitic); ++on)
    {
        ways = std::round(ways / on * (parasitic - on + 1) * (count - 1));
        total += ways;
    }
    return total;
}

std::vector<MampSwitches>
MampListStates(uint32_t parasitic, uint32_t maxOn)
{
    return MampListStates(parasitic, maxOn, 2);
}

std::vector<MampSwitches>
MampListStates(uint32_t parasitic, uint32_t maxOn, uint32_t count)
{
    const double total = MampCountStates(parasitic, maxOn, count);
    MampRequire(total <= 1U << 25, total, " switch states are too many to list");
    std::vector<MampSwitches> list;
    list.reserve(total);
    for (uint32_t on = 0; on <= std::min(maxOn, parasitic); ++on)
    {
        MampStates states(parasitic);
        std::fill_n(states.begin(), on, 1);
        do
        {
            // Count through the states of those that are on. It ends with all of them at 1 again.
            uint32_t k = 0;
            do
            {
                list.push_back(MampPackStates(states, count));
                for (k = 0; k < parasitic && (states[k] == 0 || ++states[k] == count); ++k)
                {
                    states[k] = std::min(states[k], 1U);
                }
            } while (k < parasitic);
        } while (std::prev_permutation(states.begin(), states.end()));
    }
    return list;
}

} // namespace ns3
