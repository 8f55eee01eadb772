// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_COMPAT_H
#define MAMP_COMPAT_H

#include "ns3/channel-condition-model.h"
#include "ns3/mamp-ns3-version.h"
#include "ns3/mobility-model.h"
#include "ns3/node.h"
#include "ns3/phased-array-model.h"
#include "ns3/spectrum-channel.h"
#include "ns3/spectrum-phy.h"

#include <Eigen/Core>

// One way to talk to ns-3's arrays, whatever the release.

namespace ns3::mamp
{

/// Whether the stock models' conventions are found by trial; see mamp-release-check.h.
constexpr bool TRIES_THE_RELEASE = MAMP_NS3_MINOR >= 47;
/// Whether the stock channel takes the lower node id for the base station, not the first sender.
constexpr bool DEPARTS_FROM_LOWER_NODE_ID = MAMP_NS3_MINOR >= 47;
/// What a script must do where that is so.
constexpr const char* CREATE_GNBS_FIRST =
    "this ns-3 gives the base station's angular spread to the lower node id: create base station "
    "nodes before user nodes";
/// Whether the spectrum channel applies fading when a signal arrives, not when it leaves.
constexpr bool FADES_ON_ARRIVAL = MAMP_NS3_MINOR >= 37;
/// Whether the stock channel is recomputed when an array turns or changes shape.
constexpr bool FOLLOWS_GEOMETRY_CHANGES = MAMP_NS3_MINOR >= 44;
/// Whether the stock channel's UpdatePeriod moves a link's rays on, and does not draw them anew.
constexpr bool UPDATES_CONSISTENTLY = MAMP_NS3_MINOR >= 47;
/// Whether NS_ATTRIBUTE_DEFAULT has an effect: ns-3.35 overwrites what it has read there.
constexpr bool OBEYS_ENVIRONMENT = MAMP_NS3_MINOR >= 36;
/// Whether ns-3 has TwoRaySpectrumPropagationLossModel.
constexpr bool HAS_TWO_RAY_MODEL = MAMP_NS3_MINOR >= 38;
/// Whether the stock channel matrices are sound: ns-3.38 takes a cosine for each ray's sine of
/// azimuth.
constexpr bool HAS_SOUND_MATRICES = MAMP_NS3_MINOR != 38;

/**
 * Where one end may be conjugated, make MampThreeGppChannelModel the stock spectrum model's
 * default. Loading the module does this, and Config::Reset() undoes it. @return whether it did
 */
bool BecomeDefaultChannelModel();

/** @return a stock array with pairs of isotropic elements, polarised at right angles, at places
 * half a wavelength apart */
Ptr<PhasedArrayModel> MakeCrossedArray(uint32_t pairs);

/** @return the number of elements of any array */
size_t CountElements(const PhasedArrayModel& array);
/** @return which of an array's polarisations an element has */
uint8_t GetPolarisation(const PhasedArrayModel& array, size_t element);
/** @return the theta and phi components of the field of an array's elements of one polarisation */
Eigen::Vector2d GetField(const PhasedArrayModel& array, uint8_t polarisation, Angles direction);
/** @return an array's beamforming vector */
Eigen::VectorXcd GetWeights(const PhasedArrayModel& array);
/** Set an array's beamforming vector. */
void SetWeights(PhasedArrayModel& array, const Eigen::VectorXcd& weights);

/** @return the antenna of any PHY; may be null */
Ptr<Object> GetAntenna(const SpectrumPhy& phy);

/** @return whether a condition model has put a user behind high-loss walls; not before 3.37 */
bool HasHighLossWalls(const ChannelCondition& condition);
/** @return whether a script has given a stock model an UpdatePeriod */
bool HasUpdatePeriod(const Object& model);

/** @return the type names of a channel's loss models for phased arrays, as far as ns-3 shows them
 */
std::vector<std::string> ListArrayModels(SpectrumChannel& channel);
/** @return why a MAMP array cannot go under one of these; null if it can */
const char* FindMisfit(const std::vector<std::string>& models);
/** Throw that as a MampError, if there is one. */
void RefuseMisfit(const std::vector<std::string>& models);
/** @return whether this ns-3 was built with its model that runs Sionna RT */
bool HasSionna();

/** @return where a node is, in metres */
Eigen::Vector3d GetPlace(const MobilityModel& mobility);

/** @return a mobility model that the stock 3GPP models take for that of a node id; it adds no node
 */
Ptr<MobilityModel> MakeStandIn(uint32_t id);

/** One end of a link. */
struct LinkEnd
{
    Ptr<MobilityModel> mobility;   ///< Aggregated to a node
    Ptr<PhasedArrayModel> antenna; ///< That node's array
};

/** @return the id of an end's node */
inline uint32_t
GetNodeId(const LinkEnd& end)
{
    return end.mobility->GetObject<Node>()->GetId();
}

} // namespace ns3::mamp

#endif // MAMP_COMPAT_H
