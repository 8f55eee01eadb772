// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_REGIONS_H
#define MAMP_REGIONS_H

#include "mamp-centroid-solver.h"

#include "ns3/mamp-channel-set.h"

namespace ns3::mamp
{

/// For each region, the indices of its samples.
using Members = std::vector<std::vector<uint32_t>>;

/** What Lloyd's centroid condition gives a region. */
struct Solution
{
    MampPrecoder precoder; ///< Its codeword
    double eigenvalue;     ///< The paper's mu of the first layer by itself
};

/**
 * Lloyd's centroid condition, in batches that bound the memory for covariances.
 * @param solver prepared for the array
 * @param channels the samples
 * @param members the regions, none empty
 * @param previous the regions' codewords so far; may be empty
 * @param layers of each codeword
 * @return each region's centroid
 */
std::vector<Solution> SolveRegions(const MampCentroidSolver& solver,
                                   const MampChannelSet& channels,
                                   const Members& members,
                                   const std::vector<MampPrecoder>& previous,
                                   uint32_t layers);

} // namespace ns3::mamp

#endif // MAMP_REGIONS_H
