// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SUBBAND_FEEDBACK_H
#define MAMP_SUBBAND_FEEDBACK_H

#include "mamp-feedback-scheme.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Reports for each subband what the hardware can change between subbands, with one CQI and rank.
 *
 * An array with switches or shifters gets one codeword, and for each subband a phase for each RF
 * chain but the first. A fully active array gets a codeword for each subband. Type I keeps its
 * beam i1 for the band, and gets i2 for each subband.
 */
class MampSubbandFeedback : public MampFeedbackScheme
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    std::optional<MampBeam> Report(const MampUserView& user, MampFeedbackMessage& message) override;
    std::optional<MampBeam> Read(const MampCellView& cell, MampFeedbackMessage& message) override;

  private:
    uint32_t m_blocks{1};    ///< The resource blocks of a subband
    uint32_t m_phaseBits{0}; ///< The bits of each chain's phase
    /// Those two at the first report.
    std::optional<std::pair<uint32_t, uint32_t>> m_format;
};

} // namespace ns3

#endif // MAMP_SUBBAND_FEEDBACK_H
