// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FEED_FIT_H
#define MAMP_FEED_FIT_H

#include "../array/mamp-beam-table.h"
#include "mamp-lloyd.h"

namespace ns3::mamp
{

/**
 * @param array behind the feed for which the gains hold
 * @param codebook whose port voltages and switches stay as they are
 * @param gains what each codeword adds to the total
 * @return the fixed feed, to a tenth of an ohm, that makes that total largest
 */
MampFeed FitFeed(const MampArray& array, const MampCodebook& codebook, const Eigen::ArrayXd& gains);

/** @return HoldSources() of each codeword of rank 1 */
MampCodebook HoldSources(const MampCodebook& codebook,
                         const MampArray& own,
                         const MampArray& other);

/** @return an array behind the feed from which SearchFeed() starts, if its own is the best */
MampArray GuessFeed(const MampArray& array);

/**
 * Prepare a solver for the one source impedance behind which a codebook gains most, by training
 * one and fitting the feed to it after each iteration.
 * @param solver prepared for a first guess; it keeps its cap and threads
 * @param settings of the Lloyd loop
 * @param channels the samples
 * @param bits feedback bits
 */
void SearchFeed(MampCentroidSolver& solver,
                MampLloydSettings settings,
                const MampChannelSet& channels,
                uint32_t bits);

} // namespace ns3::mamp

#endif // MAMP_FEED_FIT_H
