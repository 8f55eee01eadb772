// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_GAIN_H
#define MAMP_GAIN_H

#include "mamp-centroid-solver.h"
#include "mamp-codebook.h"

#include "ns3/mamp-channel-set.h"

namespace ns3
{

/**
 * @ingroup mamp
 * The paper's beamforming gain, E max |H w|^2, at the power of two lone dipoles driven with
 * 1 A each. On channels of unit mean power, two active elements approach 6 dB.
 */
struct MampGain
{
    double gainDb; ///< The mean over the samples
    double ci95Db; ///< Half the width of its 95 % confidence interval; 0 for one sample

    /** @return the gain of a codebook on an array. `threads` of 0 uses every core. */
    static MampGain OfCodebook(const MampArray& array,
                               const MampCodebook& codebook,
                               const MampChannelSet& channels,
                               uint32_t threads = 0);

    /** @return the gain with unlimited feedback: each sample gets the prepared solver's centroid */
    static MampGain OfUnlimitedFeedback(const MampCentroidSolver& solver,
                                        const MampChannelSet& channels);
};

} // namespace ns3

#endif // MAMP_GAIN_H
