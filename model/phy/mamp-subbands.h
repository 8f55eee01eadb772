// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SUBBANDS_H
#define MAMP_SUBBANDS_H

#include "ns3/mamp-codeword.h"
#include "ns3/mamp-error.h"

namespace ns3::mamp
{

/** Throw MampError unless one slot can have these precoders: one, or one for each subband. */
inline void
CheckSubbands(const std::vector<MampPrecoder>& precoders, uint32_t subbandBlocks, uint32_t blocks)
{
    MampRequire(precoders.size() == 1 ||
                    (subbandBlocks > 0 && precoders.size() == (blocks - 1) / subbandBlocks + 1),
                precoders.size(),
                " precoders for subbands of ",
                subbandBlocks,
                " do not cover ",
                blocks,
                " resource blocks");
    for (const MampPrecoder& precoder : precoders)
    {
        MampRequire(precoder.switches == precoders[0].switches &&
                        precoder.GetRank() == precoders[0].GetRank(),
                    "the subbands of a slot must have the same switch states and the same rank");
    }
}

/** Copy some resource blocks of every branch, between matrices with their rows as in H. */
inline void
CopyBlocks(const Eigen::MatrixXcd& from,
           Eigen::Index first,
           Eigen::Index count,
           Eigen::Index blocks,
           Eigen::MatrixXcd& to)
{
    to.resize(from.rows(), from.cols());
    count = std::min(count, blocks - first);
    for (Eigen::Index row = first; row < from.rows(); row += blocks)
    {
        to.middleRows(row, count) = from.middleRows(row, count);
    }
}

} // namespace ns3::mamp

#endif // MAMP_SUBBANDS_H
