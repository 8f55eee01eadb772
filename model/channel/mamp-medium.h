// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_MEDIUM_H
#define MAMP_MEDIUM_H

#include "../compat/mamp-compat.h"
#include "mamp-fading.h"
#include "mamp-path-loss.h"
#include "mamp-ray-source.h"

// How a channel and training use any MampRaySource.

namespace ns3::mamp
{

/** What a channel, or a draw of training samples, tells a source. */
struct MediumSettings
{
    std::string scenario;         ///< The name of TR 38.901's
    PathLoss::Settings loss;      ///< The rest of that model's settings
    double frequency;             ///< The carrier, in hertz
    std::string tables{"report"}; ///< Of its rays: report or ns-3
    uint32_t threads{1};          ///< That may ask for drops at once
    /// Whether each link is a new drop, whose frequencies count from the carrier and not from 0.
    bool isTraining{false};
};

/** Where a link is now. */
struct Span
{
    Places places;              ///< Of the site, where the user sees it, and of the user
    Movement moved;             ///< Since the link's Doppler phases were zero
    const PathLoss::User& user; ///< What all links of the user share
    Ptr<MobilityModel> gnb{}; ///< The site at that place; may be null unless the medium needsNodes
    Ptr<MobilityModel> ue{};  ///< The user; may be null unless the medium needsNodes
};

/** The path gain and the rays of one link. */
class Propagation
{
  public:
    virtual ~Propagation() = default;

    /**
     * Bring the link to its present places.
     * @param renews whether it is to get new rays, wherever it is
     * @return whether its rays have changed
     */
    virtual bool Follow(const Span& span, bool renews) = 0;

    /** Free what only GetDrop() needs, until the next Follow(). */
    virtual void Rest()
    {
    }

    /** @return the rays as Follow() left them, without the path gain; on any thread */
    virtual Drop GetDrop() const = 0;

    /** @return how the rays lie on average, without drawing them; empty if that is not known */
    virtual std::optional<Scatter> GetScatter() const
    {
        return std::nullopt;
    }

    /** @return the clusters between two antennas by ns-3's own code; empty if it has none */
    virtual std::optional<Clusters> GetStockClusters(Ptr<PhasedArrayModel> /* gnb */,
                                                     Ptr<PhasedArrayModel> /* ue */) const
    {
        return std::nullopt;
    }

    double gainDb{0};    ///< The path gain, with shadowing and walls
    Condition condition; ///< What stands between the ends
};

/** A ray source at work on one channel, or in one draw of training samples. */
class Medium
{
  public:
    virtual ~Medium() = default;

    /** @return a new link, which must not outlive this @param key of its random numbers */
    virtual std::unique_ptr<Propagation> Connect(uint64_t key) = 0;
    /** @return the path gain between two nodes that are not a base station and a user, in dB */
    virtual double GetGainDb(Ptr<MobilityModel> a, Ptr<MobilityModel> b) = 0;
    /** Fix the random streams. @return how many it took from that one on */
    virtual int64_t AssignStreams(int64_t stream) = 0;
    /** @return 3GPP's model of the losses, which also draws users; null if the medium has none */
    virtual PathLoss* GetPathLoss() = 0;

    bool hasRays{true};    ///< Whether GetDrop() works; if not, GetStockClusters() does
    bool needsNodes{true}; ///< Whether a Span must have its mobility models
};

/** @return what is wrong with a ray, to follow "it has"; null if nothing is */
const char* FindFault(const MampRay& ray);

/**
 * Give 3GPP's rays the delay of the direct path, and its phase at the true speed of light. That is
 * common to all of them, and so changes no result, but they then add rightly to a script's own.
 */
void MakeAbsolute(std::vector<MampRay>& rays,
                  const Places& places,
                  const Condition& condition,
                  double frequency);

/** @return a drop with a path gain in a script's terms, as it is after a movement */
std::vector<MampRay> ListRays(const Drop& drop,
                              double gainDb,
                              const Movement& moved,
                              const MediumSettings& settings);

} // namespace ns3::mamp

#endif // MAMP_MEDIUM_H
