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
 * Settings of the Lloyd loop.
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
 * What the Lloyd loop found.
 */
struct MampTrainingResult
{
    MampCodebook codebook;         ///< The best one seen
    double gainDb;                 ///< The gain of its rank 1 on the training channels
    std::vector<double> historyDb; ///< That gain after each iteration from the winning start
};

/**
 * @ingroup mamp
 * The generalised Lloyd algorithm of the paper. The result does not depend on the thread count.
 */
class MampLloyd
{
  public:
    /**
     * @param solver prepared for the array, and outliving this object
     * @param settings the settings
     */
    explicit MampLloyd(const MampCentroidSolver& solver, MampLloydSettings settings = {});

    /** Throw MampError unless this many samples can train a codebook of this many bits. */
    static void CheckSize(uint32_t bits, uint32_t samples);

    /** @return a codebook of 2^bits codewords for each rank, trained from random starts */
    MampTrainingResult Train(const MampChannelSet& channels, uint32_t bits) const;

    /** @return a codebook trained onward from an existing one, with the same ranks */
    MampTrainingResult Refine(const MampChannelSet& channels, const MampCodebook& start) const;

  private:
    const MampCentroidSolver& m_solver; ///< The centroid condition
    MampLloydSettings m_settings;       ///< Settings
};

} // namespace ns3

#endif // MAMP_LLOYD_H
