// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_NR_LOSS_MODEL_H
#define MAMP_NR_LOSS_MODEL_H

#include "../codebook/mamp-pair-search.h"

#include "ns3/spectrum-channel.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"

namespace ns3::mamp
{

/**
 * The stock 3GPP fading, with each stand-in's real array in its place. Links without one are left
 * to the base class.
 *
 * It has no TypeId of its own, so that a copy by type, as for a radio environment map, is a stock
 * model and is refused by the stand-in.
 */
class NrLossModel : public ThreeGppSpectrumPropagationLossModel
{
  public:
    /** @return a channel's model; the first call puts it in the stock one's place, with its rays */
    static Ptr<NrLossModel> Install(SpectrumChannel& channel);

    Ptr<SpectrumSignalParameters> DoCalcRxPowerSpectralDensity(
        Ptr<const SpectrumSignalParameters> signal,
        Ptr<const MobilityModel> a,
        Ptr<const MobilityModel> b,
        Ptr<const PhasedArrayModel> aAntenna,
        Ptr<const PhasedArrayModel> bAntenna) const override;

    /** One end of a link. */
    struct End
    {
        Ptr<const MobilityModel> mobility;   ///< May be a copy, put elsewhere by wrap-around
        Ptr<const PhasedArrayModel> antenna; ///< May be a stand-in
    };

    /** @return what a link is now, from element to element, at each centre of a band */
    ClusterChannel Sound(const End& gnb, const End& ue, const SpectrumModel& band) const;

    using ThreeGppSpectrumPropagationLossModel::GetFrequency;

    void DoDispose() override;

  private:
    /// The model that was there. It and the rays hold each other until it is disposed of.
    Ptr<Object> m_replaced;
};

} // namespace ns3::mamp

#endif // MAMP_NR_LOSS_MODEL_H
