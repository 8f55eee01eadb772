// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RANDOM_STATE_H
#define MAMP_RANDOM_STATE_H

#include "../common/mamp-shuffle.h"

#include "ns3/mamp-codeword.h"

namespace ns3::mamp
{

/** @return a state with `closed` of its switches closed, picked at random */
inline MampSwitches
PickState(uint32_t parasitic, uint32_t closed, std::mt19937_64& random)
{
    MampSwitches switches(parasitic);
    for (const uint32_t k : PickDistinct(parasitic, closed, random))
    {
        switches.set(k);
    }
    return switches;
}

/** @return the same for loads of `count` states, with any state but 0 for those that are closed */
inline MampSwitches
PickState(uint32_t parasitic, uint32_t closed, uint32_t count, std::mt19937_64& random)
{
    MampStates states = MampUnpackStates(PickState(parasitic, closed, random), 2);
    for (uint32_t& state : states)
    {
        state *= count == 2 ? 1 : 1 + random() % (count - 1);
    }
    return MampPackStates(states, count);
}

} // namespace ns3::mamp

#endif // MAMP_RANDOM_STATE_H
