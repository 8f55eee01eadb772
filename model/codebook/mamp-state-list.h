// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_STATE_LIST_H
#define MAMP_STATE_LIST_H

#include "ns3/mamp-codeword.h"

#include <vector>

namespace ns3
{

/** @return how many switch states have at most `maxOn` of `parasitic` switches on */
double MampCountStates(uint32_t parasitic, uint32_t maxOn);

/** @return those states, fewest switches on first; throws MampError above 2^25 of them */
std::vector<MampSwitches> MampListStates(uint32_t parasitic, uint32_t maxOn);

/** @return MampCountStates() for loads of `count` states, where all but state 0 are on */
double MampCountStates(uint32_t parasitic, uint32_t maxOn, uint32_t count);

/** @return MampListStates() for such loads, as MampPackStates() gives them */
std::vector<MampSwitches> MampListStates(uint32_t parasitic, uint32_t maxOn, uint32_t count);

} // namespace ns3

#endif // MAMP_STATE_LIST_H
