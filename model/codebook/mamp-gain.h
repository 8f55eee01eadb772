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
 * The beamforming gain of a codebook, by which designs are compared. It is the paper's E max |H
 * w|^2, the mean power that a user receives from its best codeword, at the transmit power of two
 * lone dipoles driven with 1 A each. On channels of unit mean power, two active elements approach 6
 * dB.
 */
struct MampGain
{
    double gainDb; ///< The mean over the samples
    double ci95Db; ///< Half the width of its 95 % confidence interval; 0 for one sample

    /**
     * @param array the transmit antenna
     * @param codebook its beams, of which those of rank 1 count
     * @param channels the samples to average over, drawn for that array
     * @param threads how many threads to use; 0 for every core
     * @return the gain when each sample gets its best codeword
     */
    static MampGain OfCodebook(const MampArray& array,
                               const MampCodebook& codebook,
                               const MampChannelSet& channels,
                               uint32_t threads = 0);

    /**
     * @param solver prepared for the array
     * @param channels the samples to average over, drawn for that array
     * @return the gain when the solver makes a codeword for each sample by itself
     */
    static MampGain OfUnlimitedFeedback(const MampCentroidSolver& solver,
                                        const MampChannelSet& channels);
};

} // namespace ns3

#endif // MAMP_GAIN_H
