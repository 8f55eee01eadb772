// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RAY_MODEL_H
#define MAMP_RAY_MODEL_H

#include "mamp-compat.h"

#include "ns3/mamp-ns3-version.h"
#include "ns3/three-gpp-channel-model.h"

#include <complex>
#include <vector>

namespace ns3::mamp
{

/** One ray of a 3GPP drop, as seen by vertically polarised elements at both ends. */
struct Ray
{
    double departureAzimuth; ///< Radians
    double departureZenith;  ///< Radians
    double arrivalAzimuth;   ///< Radians
    double arrivalZenith;    ///< Radians
    double amplitude;        ///< Without the element patterns
    double phase;            ///< Radians
    uint32_t cluster;        ///< Index into Drop::delays
};

/** The rays of one drop, before any array is applied. */
struct Drop
{
    std::vector<Ray> rays;      ///< Every ray
    std::vector<double> delays; ///< Seconds, for each cluster and sub-cluster
};

/** The stock 3GPP model, made to draw a new channel each time that it is asked. */
class RayModel : public ThreeGppChannelModel
{
  public:
    /// Whether DrawRays() works: ns-3.35 keeps its rays to itself.
    static constexpr bool HAS_RAYS = MAMP_NS3_MINOR >= 36;

    /** \return a new drop through the stock code alone. Both arrays are MampAntennaArrays. */
    Clusters DrawClusters(const LinkEnd& tx, const LinkEnd& rx);

    /** \return the rays of the drop that DrawClusters() would have made, without its matrix */
    Drop DrawRays(const LinkEnd& tx, const LinkEnd& rx);
};

} // namespace ns3::mamp

#endif // MAMP_RAY_MODEL_H
