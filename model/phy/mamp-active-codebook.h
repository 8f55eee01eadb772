// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_ACTIVE_CODEBOOK_H
#define MAMP_ACTIVE_CODEBOOK_H

#include "../common/mamp-aligned.h"
#include "../common/mamp-kernels.h"

#include "ns3/mamp-codebook.h"

namespace ns3::mamp
{

/** A codebook in use. Reports keep theirs alive, so none is read against another. */
class ActiveCodebook : public MampCodebook
{
  public:
    /** A codeword, and what it is expected to give. */
    struct Choice
    {
        uint32_t index;      ///< In the codebook
        Eigen::ArrayXd sinr; ///< On each resource block, summed over the branches
    };

    /** Throws MampError if the codebook does not fit the array. */
    ActiveCodebook(const MampCodebook& source, const MampArray& array);

    /**
     * Floats rank the codewords, and doubles decide among those that rounding could have put first.
     * \return the first codeword of highest mean SINR, for an estimate as MampCsiEstimator's
     */
    Choice Choose(const Eigen::MatrixXcd& estimate, Eigen::Index resourceBlocks) const;

    /** \return a codeword's weights */
    Eigen::VectorXcd GetBeam(uint32_t index) const;
    /** \return a codeword's SINR on each resource block, summed over the branches */
    Eigen::ArrayXd GetSinr(const Eigen::MatrixXcd& channel,
                           uint32_t index,
                           Eigen::Index resourceBlocks) const;

    const uint32_t bits; ///< GetBits(), which every user needs in every slot
    uint32_t version{0}; ///< Counts the cell's changes of codebook

  private:
    Eigen::MatrixXcd m_weights; ///< A column for each codeword
    Kernels m_kernels;          ///< For which the weights are packed
    Aligned<float> m_packed;    ///< A RankJob's samples, for each vector of codewords
};

} // namespace ns3::mamp

#endif // MAMP_ACTIVE_CODEBOOK_H
