// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SIGNAL_PARAMETERS_H
#define MAMP_SIGNAL_PARAMETERS_H

#include "mamp-link-records.h"

#include "ns3/mamp-eigen.h"
#include "ns3/mamp-spectrum-channel-base.h"

#include <memory>
#include <optional>

namespace ns3
{

namespace mamp
{
struct TransportBlock;
}

/**
 * @ingroup mamp
 * What a base station sends in one slot. The channel's TxSigParams trace shows it.
 */
struct MampSignalParameters : public MampSignalParametersBase
{
    /** Resource blocks that follow each other, and have weights of their own. */
    struct Subband
    {
        uint32_t first;         ///< The first resource block, from 0
        uint32_t count;         ///< The number of resource blocks
        Eigen::MatrixXcd terms; ///< The weights, as in bandTerms; one term if they are flat
    };

    /// MampArray::GetLayerWeights() of the slot's codeword, or of its first subband.
    Eigen::MatrixXcd weights;
    /// Once it has reached a user: H W, up to a factor on each resource block that its psd settles.
    Eigen::MatrixXcd response;
    /// Whom the slot is for and how it is coded; empty if it carries nothing to decode.
    std::optional<MampAllocation> allocation;
    /// The data, which only the MACs read.
    std::shared_ptr<const mamp::TransportBlock> block;
    /// The weights across the carrier, as a Chebyshev series with a column for each layer of each
    /// term. If there is one, the channel applies it in place of `weights`.
    Eigen::MatrixXcd bandTerms;
    /// If there are any, they cover the carrier, and the channel applies them in place of both.
    std::vector<Subband> subbands;

  private:
    Ptr<SpectrumSignalParameters> Clone() const override
    {
        return Create<MampSignalParameters>(*this);
    }
};

} // namespace ns3

#endif // MAMP_SIGNAL_PARAMETERS_H
