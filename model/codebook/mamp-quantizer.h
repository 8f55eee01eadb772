// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_QUANTIZER_H
#define MAMP_QUANTIZER_H

#include "ns3/mamp-channel-set.h"

#include <vector>

namespace ns3::mamp
{

/// The paper's gain spends one unit of power on each element of its two-element reference.
constexpr double REFERENCE_POWER = 2;

/** Each sample's best codeword, and the paper's beamforming gain with it. */
struct Partition
{
    std::vector<uint32_t> region; ///< For each sample
    Eigen::VectorXd gain;         ///< For each sample, linear
};

/**
 * Lloyd's nearest neighbour rule. Floats rank the codewords and doubles settle every close
 * call, so the result depends on neither the vector width nor the thread count.
 */
Partition Quantize(const MampChannelSet& channels,
                   const Eigen::MatrixXcd& weights,
                   uint32_t threads);

} // namespace ns3::mamp

#endif // MAMP_QUANTIZER_H
