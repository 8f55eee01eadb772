// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_STATE_LIST_H
#define MAMP_STATE_LIST_H

#include "ns3/mamp-codeword.h"

#include <vector>

namespace ns3
{

/**
 * @ingroup mamp
 * @param parasitic the number of parasitic elements
 * @param maxOn the most that may be on at once
 * @return how many settings of the switches there are within that cap
 */
double MampCountStates(uint32_t parasitic, uint32_t maxOn);

/**
 * @ingroup mamp
 * @param parasitic the number of parasitic elements
 * @param maxOn the most that may be on at once
 * @return every setting of the switches within that cap, fewest on first; throws MampError above
 * 2^25 of them
 */
std::vector<MampSwitches> MampListStates(uint32_t parasitic, uint32_t maxOn);

/**
 * @ingroup mamp
 * @param parasitic the number of parasitic elements
 * @param maxOn the most that may be on at once
 * @param count how many states each load has; all but state 0 count as on
 * @return how many settings of such loads there are within that cap
 */
double MampCountStates(uint32_t parasitic, uint32_t maxOn, uint32_t count);

/**
 * @ingroup mamp
 * @param parasitic the number of parasitic elements
 * @param maxOn the most that may be on at once
 * @param count how many states each load has; all but state 0 count as on
 * @return every setting of such loads within that cap, as MampPackStates() gives them
 */
std::vector<MampSwitches> MampListStates(uint32_t parasitic, uint32_t maxOn, uint32_t count);

} // namespace ns3

#endif // MAMP_STATE_LIST_H
