// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_BROADCAST_H
#define MAMP_BROADCAST_H

#include "mamp-codebook.h"

namespace ns3::mamp
{

/**
 * Opening every switch is not enough: where an open switch makes a director, that leaves nulls of
 * -20 dBi. This climbs from there to a peak of the harmonic mean of the gain.
 * @return a codeword that covers the array's own horizon evenly, with no more switches closed than
 * any of the codebook's has
 */
MampCodeword FindBroadcastCodeword(const MampArray& array, const MampCodebook& codebook);

/**
 * @param starts switch states to climb from, each of which a front end must be able to take
 * @return the codeword with the most gain in its weakest direction, of those that the climbs find
 */
MampCodeword FindFairestCodeword(const MampArray& array, const std::vector<MampSwitches>& starts);

} // namespace ns3::mamp

#endif // MAMP_BROADCAST_H
