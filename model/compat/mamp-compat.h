// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_COMPAT_H
#define MAMP_COMPAT_H

#include "ns3/mamp-ns3-version.h"
#include "ns3/mobility-model.h"
#include "ns3/phased-array-model.h"
#include "ns3/spectrum-propagation-loss-model.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"

#include <Eigen/Core>

#include <functional>

// One way to talk to ns-3's arrays and its 3GPP spectrum model, whatever the release.

namespace ns3::mamp
{

/// Whether the stock spectrum model conjugates the weights of a link's "u" end.
constexpr bool CONJUGATES_ONE_END = MAMP_NS3_MINOR >= 47;
/// Whether the stock channel takes the lower node id for the base station, not the first sender.
constexpr bool DEPARTS_FROM_LOWER_NODE_ID = MAMP_NS3_MINOR >= 47;
/// Whether the spectrum channel applies fading when a signal arrives, not when it leaves.
constexpr bool FADES_ON_ARRIVAL = MAMP_NS3_MINOR >= 37;
/// Whether the stock channel is recomputed when an array turns or changes shape.
constexpr bool FOLLOWS_GEOMETRY_CHANGES = MAMP_NS3_MINOR >= 44;

/** \return the number of elements of any array */
size_t CountElements(const PhasedArrayModel& array);
/** \return an array's beamforming vector */
Eigen::VectorXcd GetWeights(const PhasedArrayModel& array);
/** Set an array's beamforming vector. */
void SetWeights(PhasedArrayModel& array, const Eigen::VectorXcd& weights);

/** One end of a link. */
struct LinkEnd
{
    Ptr<MobilityModel> mobility;   ///< Aggregated to a node
    Ptr<PhasedArrayModel> antenna; ///< That node's array
};

/** A stock channel matrix with what is needed to apply delay and Doppler to it. */
struct Clusters
{
    std::vector<Eigen::MatrixXcd> gains; ///< For each receive element, clusters x transmit elements
    Eigen::VectorXd delays;              ///< Seconds
    Eigen::Matrix3Xd departures;     ///< Unit vectors that ns-3 pairs with the sender's velocity
    Eigen::Matrix3Xd arrivals;       ///< Unit vectors that ns-3 pairs with the receiver's velocity
    Eigen::VectorXd scattererSpeeds; ///< What moving scatterers add to the path, in m/s
};

/** \return the link's present matrix, which the model draws if it has none */
Ptr<const MatrixBasedChannelModel::ChannelMatrix> GetMatrix(MatrixBasedChannelModel& model,
                                                            const LinkEnd& tx,
                                                            const LinkEnd& rx);

/** \return the clusters from `tx` to `rx`, whichever end used the link first */
Clusters GetClusters(MatrixBasedChannelModel& model, const LinkEnd& tx, const LinkEnd& rx);

/** Make an array known to the stock spectrum model, once, before ApplyFading(). */
void RegisterEnd(ThreeGppSpectrumPropagationLossModel& model, const LinkEnd& end);

/** \return the spectrum that the stock model delivers with both arrays' present weights */
Ptr<SpectrumValue> ApplyFading(const ThreeGppSpectrumPropagationLossModel& model,
                               Ptr<const SpectrumValue> psd,
                               const LinkEnd& tx,
                               const LinkEnd& rx);

/// Maps a spectrum, and the transmitter's and receiver's mobility, to the spectrum received.
using SpectrumLossFunction = std::function<Ptr<SpectrumValue>(Ptr<const SpectrumValue>,
                                                              Ptr<const MobilityModel>,
                                                              Ptr<const MobilityModel>)>;

/** \return a loss model that calls the function */
Ptr<SpectrumPropagationLossModel> MakeSpectrumLossModel(SpectrumLossFunction function);

} // namespace ns3::mamp

#endif // MAMP_COMPAT_H
