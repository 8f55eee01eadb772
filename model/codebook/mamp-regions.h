// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_REGIONS_H
#define MAMP_REGIONS_H

#include "mamp-centroid-solver.h"

#include "ns3/mamp-channel-set.h"

namespace ns3::mamp
{

/// For each region, the indices of its samples.
using Members = std::vector<std::vector<uint32_t>>;

/**
 * Lloyd's centroid condition, in batches that bound the memory for covariances.
 * \param solver prepared for the array
 * \param channels the samples
 * \param members the regions, none empty
 * \param previous the regions' codewords so far; may be empty
 * \return each region's centroid
 */
std::vector<MampCentroid> SolveRegions(const MampCentroidSolver& solver,
                                       const MampChannelSet& channels,
                                       const Members& members,
                                       const std::vector<MampCodeword>& previous);

} // namespace ns3::mamp

#endif // MAMP_REGIONS_H
