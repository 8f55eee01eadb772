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

} // namespace ns3

#endif // MAMP_STATE_LIST_H
