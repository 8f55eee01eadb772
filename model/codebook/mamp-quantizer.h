// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_QUANTIZER_H
#define MAMP_QUANTIZER_H

#include "ns3/mamp-channel-set.h"

#include <vector>

namespace ns3::mamp
{

/// The paper's gain spends one unit of power on each element of its two-element reference.
constexpr double REFERENCE_POWER = 2;

/** Each sample's best codeword, and its gain with it. */
struct Partition
{
    std::vector<uint32_t> region; ///< For each sample
    Eigen::VectorXd gain;         ///< For each sample, linear
};

/**
 * Lloyd's nearest neighbour rule. Floats rank the codewords and doubles settle every close
 * call, so the result depends on neither the vector width nor the thread count.
 * The gain is the paper's.
 */
Partition Quantize(const MampChannelSet& channels,
                   const Eigen::MatrixXcd& weights,
                   uint32_t threads);

/**
 * The same for rank 2, with each codeword's layers in neighbouring columns. The gain is the root of
 * det(W^H R W), with R = H^H H scaled to unit trace.
 */
Partition QuantizeRankTwo(const MampChannelSet& channels,
                          const Eigen::MatrixXcd& weights,
                          uint32_t threads);

} // namespace ns3::mamp

#endif // MAMP_QUANTIZER_H
