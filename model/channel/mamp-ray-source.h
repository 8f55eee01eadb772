// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RAY_SOURCE_H
#define MAMP_RAY_SOURCE_H

#include "ns3/mamp-eigen.h"
#include "ns3/mobility-model.h"

#include <complex>
#include <memory>
#include <vector>

namespace ns3
{

namespace mamp
{
class Medium;
class ScriptedMedium;
struct MediumSettings;
} // namespace mamp

/**
 * @ingroup mamp
 * One path from a base station to a user, before any antenna is applied. Directions are in the
 * simulation's coordinates, and may have any length but zero.
 */
struct MampRay
{
    double delay;     ///< The time of flight tau, in seconds
    Vector departure; ///< The direction in which it leaves the base station
    Vector arrival;   ///< The direction from the user back along the ray
    /// The amplitude between isotropic antennas, path loss included. Its phase is that at the
    /// carrier f, with -2 pi f tau in it.
    std::complex<double> gain;
    /// What multiplies the gain for the theta and phi components that are sent (columns) and
    /// received (rows). The default is that of a direct path.
    Eigen::Matrix2cd polarisation{Eigen::Vector2cd(1, -1).asDiagonal()};
    /// The Doppler shift from moving scatterers, in hertz. The module multiplies the gain by exp(j
    /// 2 pi doppler t), with t the time of the simulation. It also adds the shift of the two ends.
    double doppler{0};

    /**
     * @param corners the places that a path goes through, from the base station to the user
     * @param frequency of the carrier, in hertz
     * @return its ray, with the loss and the phase of free space over its whole length. Multiply
     * the gain by what each corner reflects.
     */
    static MampRay Along(const std::vector<Vector>& corners, double frequency);

    /** @return the power gain, between the pair of polarisations that it joins best */
    double GetPower() const;
};

/**
 * @ingroup mamp
 * The link that a MampRaySource is asked about.
 */
struct MampLinkEnds
{
    /// The site. With wrap-around it is a copy of that, where the user sees it.
    Ptr<MobilityModel> gnb;
    Ptr<MobilityModel> ue; ///< The user
    double frequency;      ///< The carrier, in hertz
    /// The same whenever a source is asked about this link, and another for each of its other
    /// links. In training, each sample is a new link.
    uint64_t id{0};
    /// For the module's use: what MampThreeGppRaySource::GetRays() is to return; may be null.
    const std::vector<MampRay>* drawn{nullptr};
};

/**
 * @ingroup mamp
 * The base class of the models that give a link its rays, and with their total power its path gain.
 * The module applies the antennas of both ends to them, in training and on the link alike.
 *
 * Give a source to the attribute RaySource of MampSpectrumChannel, or to that of MampGnbPhy for one
 * site. Without one, links have the rays of a MampThreeGppRaySource.
 */
class MampRaySource : public Object
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /**
     * A channel asks for each link once in every PathLossPeriod, on ns-3's thread. Until the answer
     * changes, the rays keep their directions and powers, and their phases follow the moving ends.
     * @param link its ends as they are now
     * @return its rays; none if no signal arrives
     */
    virtual std::vector<MampRay> GetRays(const MampLinkEnds& link) = 0;

    /**
     * Fix the source's random streams. Training and a channel call this with their own; a subclass
     * that draws random numbers overrides it.
     * @param stream the number of the first random stream to use, of at most 1024
     * @return how many streams it took
     */
    virtual int64_t AssignStreams(int64_t stream);

    /**
     * For the module's use.
     * @param settings of a channel, or of a draw of training samples
     * @return this source at work there
     */
    virtual std::shared_ptr<mamp::Medium> Open(const mamp::MediumSettings& settings);

  private:
    friend class mamp::ScriptedMedium;

    uint64_t m_links{0}; ///< How many ids have been given out
};

} // namespace ns3

#endif // MAMP_RAY_SOURCE_H
