// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_NR_LOSS_MODEL_H
#define MAMP_NR_LOSS_MODEL_H

#include "../codebook/mamp-pair-search.h"
#include "../compat/mamp-nr-fading-base.h"

#include "ns3/spectrum-channel.h"

namespace ns3::mamp
{

/**
 * The stock 3GPP fading, with each stand-in's real array in its place. Links without one are left
 * to the base class.
 *
 * It has no TypeId of its own, so that a copy by type, as for a radio environment map, is a stock
 * model and is refused by the stand-in.
 */
class NrLossModel : public NrFadingBase
{
  public:
    /** @return a channel's model; the first call puts it in the stock one's place, with its rays */
    static Ptr<NrLossModel> Install(SpectrumChannel& channel);

    /** @return what a link is now, from element to element, at each centre of a band */
    ClusterChannel Sound(const SignalEnd& gnb,
                         const SignalEnd& ue,
                         const SpectrumModel& band) const;

    using ThreeGppSpectrumPropagationLossModel::GetFrequency;

    void DoDispose() override;

  private:
    Ptr<SpectrumSignalParameters> Fade(Ptr<const SpectrumSignalParameters> signal,
                                       const SignalEnd& tx,
                                       const SignalEnd& rx) const override;

    /// The model that was there. It and the rays hold each other until it is disposed of.
    Ptr<Object> m_replaced;
};

/** @return a stock antenna's weights, with a column for each port; each has the first's (TR 36.897)
 */
Eigen::MatrixXcd GetPortWeights(const PhasedArrayModel& antenna,
                                const PhasedArrayModel::ComplexVector& vector);

} // namespace ns3::mamp

#endif // MAMP_NR_LOSS_MODEL_H
