// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_STOCK_VIEW_H
#define MAMP_STOCK_VIEW_H

#include "mamp-three-gpp-medium.h"

#include "ns3/node-container.h"
#include "ns3/propagation-loss-model.h"

namespace ns3::mamp
{

/** The links that a MampSpectrumChannel would draw, as ns-3's own kinds of model for another
 * channel. */
struct StockView
{
    /**
     * @param gnbs the base stations in the order in which they would join, each a site
     * @param ues the users in that order
     * @param stream the first of the channel's streams
     */
    static StockView Make(const MediumSettings& settings,
                          const NodeContainer& gnbs,
                          const NodeContainer& ues,
                          int64_t stream);

    Ptr<PropagationLossModel> pathLoss; ///< With shadowing
    Ptr<ThreeGppChannelModel>
        rays; ///< Each link's first set is the same; ns-3's rules give the later ones
};

} // namespace ns3::mamp

#endif // MAMP_STOCK_VIEW_H
