// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_AIM_H
#define MAMP_AIM_H

#include "ns3/mamp-antenna-array.h"

namespace ns3
{

class Node;

/**
 * @ingroup mamp
 * Turn an array's beam toward a direction, with the switches and voltages that a local search finds
 * best there. Any number of switches may close, and no codebook is needed. In a direction where no
 * element radiates, such as along the dipoles, every beam is as bad, and the present one stays.
 * @param antenna the array; for a MampAntennaView, its GetArray()
 * @param direction in the simulation's coordinates, whatever the array's bearing and tilt
 * @return the codeword that was set; MampAntennaArray::SetCodeword() sets it again without a search
 */
MampCodeword MampAim(Ptr<MampAntennaArray> antenna, Angles direction);

/**
 * @ingroup mamp
 * Turn an array's beam along the straight line to where a node is now.
 * @param antenna the array; for a MampAntennaView, its GetArray()
 * @param from the node that has the array, with a mobility model
 * @param to the node to aim at, with a mobility model
 * @return the codeword that was set; MampAntennaArray::SetCodeword() sets it again without a search
 */
MampCodeword MampAim(Ptr<MampAntennaArray> antenna, Ptr<const Node> from, Ptr<const Node> to);

/**
 * @ingroup mamp
 * Cover an array's own horizon, for broadcasts and for listening: search for the codeword with the
 * most gain in its weakest direction. With a reflector, or on a panel, only the 120 degrees before
 * the array count. The search is local, and its weakest direction may be well below a lone
 * dipole's.
 * @param antenna the array; for a MampAntennaView, its GetArray()
 * @return the codeword that was set; MampAntennaArray::SetCodeword() sets it again without a search
 */
MampCodeword MampAimAllRound(Ptr<MampAntennaArray> antenna);

} // namespace ns3

#endif // MAMP_AIM_H
