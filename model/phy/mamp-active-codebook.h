// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_ACTIVE_CODEBOOK_H
#define MAMP_ACTIVE_CODEBOOK_H

#include "../common/mamp-split-matrix.h"

#include "ns3/mamp-codebook.h"

namespace ns3::mamp
{

/** A codebook in use. Reports keep theirs alive, so none is read against another. */
struct ActiveCodebook
{
    /** A codeword, and what it is expected to give. */
    struct Choice
    {
        uint32_t index;      ///< In the codebook
        Eigen::ArrayXd sinr; ///< On each resource block, summed over the branches
    };

    /** Throws MampError if the codebook does not fit the array. */
    ActiveCodebook(const MampCodebook& source, const MampArray& array);

    /** \return the first codeword of highest mean SINR, for an estimate as MampCsiEstimator's */
    Choice Choose(const Eigen::MatrixXcd& estimate, Eigen::Index resourceBlocks) const;

    MampCodebook codebook; ///< The codewords
    SplitMatrix weights;   ///< A row for each
    uint32_t bits;         ///< That name a codeword
    uint32_t version{0};   ///< Counts the cell's changes of codebook
};

} // namespace ns3::mamp

#endif // MAMP_ACTIVE_CODEBOOK_H
