// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_THREE_GPP_CHANNEL_MODEL_H
#define MAMP_THREE_GPP_CHANNEL_MODEL_H

#include "ns3/three-gpp-channel-model.h"

namespace ns3
{

/**
 * @ingroup mamp
 * ThreeGppChannelModel, made to give a MAMP array the same gain whichever end speaks first.
 *
 * From ns-3.47 the stock spectrum model conjugates the weights of the end that first received,
 * and an antenna cannot tell which end it is. This model undoes that. On those releases it is the
 * default of ThreeGppSpectrumPropagationLossModel. On earlier ones, and on every link without a
 * MAMP array, it does just what its base class does.
 */
class MampThreeGppChannelModel : public ThreeGppChannelModel
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    Ptr<const ChannelMatrix> GetChannel(Ptr<const MobilityModel> aMob,
                                        Ptr<const MobilityModel> bMob,
                                        Ptr<const PhasedArrayModel> aAntenna,
                                        Ptr<const PhasedArrayModel> bAntenna) override;
};

} // namespace ns3

#endif // MAMP_THREE_GPP_CHANNEL_MODEL_H
