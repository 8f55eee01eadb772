// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_LLOYD_H
#define MAMP_LLOYD_H

#include "mamp-centroid-solver.h"
#include "mamp-codebook.h"

#include "ns3/mamp-channel-set.h"

#include <functional>

namespace ns3
{

/**
 * @ingroup mamp
 * How long MampLloyd trains, from how many starts, and for how many layers.
 */
struct MampLloydSettings
{
    uint32_t iterations{20}; ///< Most iterations from one start
    double tolerance{1e-4};  ///< Stop when the gain changes by a smaller share; 0 never stops early
    uint32_t starts{0};      ///< Random starts; 0 takes more the smaller the codebook
    uint64_t seed{1};        ///< Picks the samples that the starts grow from
    /// Called after each iteration with the share of the work that is done; may be empty.
    std::function<void(double)> progress{};
    uint32_t layers{1}; ///< The highest rank that Train() gives its codebook
};

/**
 * @ingroup mamp
 * A codebook that MampLloyd has trained, with its gain.
 */
struct MampTrainingResult
{
    MampCodebook codebook;         ///< The best one seen
    double gainDb;                 ///< The gain of its rank 1 on the training channels
    std::vector<double> historyDb; ///< That gain after each iteration from the winning start
};

/**
 * @ingroup mamp
 * Trains a codebook by the paper's generalised Lloyd algorithm, a relative of k-means. It gives
 * each channel to its best codeword, fits each codeword to its channels, and repeats. The result
 * does not depend on the thread count. Scripts usually reach it through MampCodebookHelper.
 */
class MampLloyd
{
  public:
    /**
     * @param solver prepared for the array, and outliving this object
     * @param settings the iterations, starts and layers
     */
    explicit MampLloyd(const MampCentroidSolver& solver, MampLloydSettings settings = {});

    /**
     * Throw MampError unless this many samples can train a codebook of this many bits.
     * @param bits the feedback bits, from 0 to 16
     * @param samples the number of training channels, which must be at least 2^bits
     */
    static void CheckSize(uint32_t bits, uint32_t samples);

    /**
     * @param channels the training samples, at least one for each codeword
     * @param bits the feedback bits, from 0 to 16
     * @return a codebook of 2^bits codewords for each rank, trained from random starts
     */
    MampTrainingResult Train(const MampChannelSet& channels, uint32_t bits) const;

    /**
     * @param channels the training samples, at least one for each codeword
     * @param start a codebook for the solver's array
     * @return that codebook trained onward, with the same ranks
     */
    MampTrainingResult Refine(const MampChannelSet& channels, const MampCodebook& start) const;

  private:
    const MampCentroidSolver& m_solver; ///< The centroid condition
    MampLloydSettings m_settings;       ///< Settings
};

} // namespace ns3

#endif // MAMP_LLOYD_H
