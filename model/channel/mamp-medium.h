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
    std::string scenario;    ///< The name of TR 38.901's
    PathLoss::Settings loss; ///< The rest of that model's settings
    double frequency;        ///< The carrier, in hertz
    /// Tells its random numbers from those of other media, unless streams are assigned.
    uint32_t id{0};
    /// Whether each link is a new drop, whose frequencies count from the carrier and not from 0.
    bool isTraining{false};
};

/** Where a link is now. */
struct Span
{
    LinkEnd gnb;                ///< The site, where the user sees it
    LinkEnd ue;                 ///< The user
    Places places;              ///< The positions of the two
    Movement moved;             ///< Since the link's Doppler phases were zero
    const PathLoss::User& user; ///< What all links of the user share
    /// The site's other base stations, if ns-3 has to draw rays for each.
    std::vector<LinkEnd> sectors{};
};

/** The path gain and the rays of one link. */
class Propagation
{
  public:
    /** Why a link's rays are looked at. */
    enum class Occasion
    {
        MOVEMENT, ///< Its ends have been read again
        RENEWAL,  ///< The same, and all rays are to be renewed by ns-3's own rule
        USE,      ///< They are about to be used
        ANTENNAS  ///< They are about to be used with other antennas than the last time
    };

    virtual ~Propagation() = default;

    /** Bring the path gain and the condition to the present places. */
    virtual void FollowLoss(const Span& span) = 0;
    /** Draw the rays, or bring them up to date. @return whether they have changed */
    virtual bool FollowRays(const Span& span, Occasion occasion) = 0;
    /** Free the rays. FollowRays() then draws new ones. */
    virtual void ForgetRays() = 0;
    /** @return the rays as FollowRays() left them, without the path gain */
    virtual Drop GetDrop() const = 0;

    /** @return the clusters between a span's antennas by ns-3's own code; empty if it has none */
    virtual std::optional<Clusters> GetStockClusters(const Span& /* span */)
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

    /** @return a new link, which must not outlive this */
    virtual std::unique_ptr<Propagation> Connect() = 0;
    /** @return the path gain between two nodes that are not a base station and a user, in dB */
    virtual double GetGainDb(Ptr<MobilityModel> a, Ptr<MobilityModel> b) = 0;
    /** Fix the random streams. @return how many it took from that one on */
    virtual int64_t AssignStreams(int64_t stream) = 0;
    /** @return 3GPP's model of the losses, which also draws users; null if the medium has none */
    virtual PathLoss* GetPathLoss() = 0;

    bool hasRays{true};       ///< Whether GetDrop() works; if not, GetStockClusters() does
    bool changesOnUse{false}; ///< Whether rays may change whenever they are used
};

/** @return a link's rays in a script's terms, as they are after a movement */
std::vector<MampRay> ListRays(const Propagation& link,
                              const Movement& moved,
                              const MediumSettings& settings);

} // namespace ns3::mamp

#endif // MAMP_MEDIUM_H
