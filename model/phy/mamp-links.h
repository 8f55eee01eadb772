// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_LINKS_H
#define MAMP_LINKS_H

#include "../channel/mamp-fading.h"
#include "../channel/mamp-path-loss.h"
#include "../channel/mamp-ray-sum.h"
#include "../channel/mamp-ray-track.h"
#include "../channel/mamp-wrap-around.h"
#include "../common/mamp-events.h"
#include "../compat/mamp-ray-model.h"
#include "mamp-carrier.h"
#include "mamp-phy.h"

#include <deque>
#include <optional>
#include <unordered_map>

namespace ns3::mamp
{

/**
 * The path loss and the fading from every base station of a channel to every user. Links are drawn
 * and updated in a fixed order, so the random numbers that each gets do not depend on its use.
 *
 * A link belongs to a site and a user. The base stations of a site are antennas that meet its rays.
 *
 * A user's array has a receive branch for each element. A MAMP array cannot be read element by
 * element, and is one branch with its present weights.
 */
class Links
{
  public:
    /** A PHY, as Look() last found it. */
    struct End : LinkEnd
    {
        Ptr<MampPhy> phy;  ///< Whose it is
        bool isGnb{false}; ///< Or a user
        size_t index{0};   ///< Among its kind
        double shape{0};   ///< A checksum of the antenna's places and pattern
        Eigen::Vector3d position{Eigen::Vector3d::Zero()}; ///< In metres
        Eigen::Vector3d velocity{Eigen::Vector3d::Zero()}; ///< In m/s
        double seconds{0};                                 ///< When it was there
        bool drawn{false};                                 ///< Whether it has met Draw()
        Eigen::Vector3d origin{Eigen::Vector3d::Zero()};   ///< Where its Doppler phases are zero
        mutable Ptr<MobilityModel> copy{}; ///< Of a base station, moved for each link with a shift
        PathLoss::User user{};             ///< Of a user, once its links are drawn
        std::optional<size_t> server{};    ///< Of a user that has attached
        double firstDeficitDb{0};          ///< Of that cell against the best, at that time
        std::optional<size_t> site{};      ///< Of a base station, once links are drawn
        Eigen::Vector3d offset{Eigen::Vector3d::Zero()}; ///< From the first of that site, in metres
        Eigen::VectorXcd combiner{}; ///< Of a user's MAMP array; otherwise empty

        /** @return how far it is from its origin at a time in seconds */
        Eigen::Vector3d GetDisplacement(double time) const
        {
            return position + velocity * (time - seconds) - origin;
        }
    };

    /// The base stations at one place. The first stands for all.
    using Site = std::vector<const End*>;

    /** @param id of the channel */
    Links(const MampCarrier& carrier,
          const Scenario& scenario,
          const PathLoss::Settings& settings,
          uint32_t id);

    /** @return the receive branches of a user's array */
    static uint32_t CountBranches(const PhasedArrayModel& antenna);

    /** Add a PHY that has its mobility and array. Its links are drawn when any is next used. */
    void Add(Ptr<MampPhy> phy, bool isGnb);
    /** @return a PHY's end as it was last seen; null if it was never added */
    const End* Find(const MampPhy& phy) const;
    /** @return a PHY's end, brought up to date. Throws MampError if it was never added. */
    const End& Look(const MampPhy& phy);

    /** Have each user see the nearest copy of each site, before any link is drawn. */
    void EnableWrapAround();
    /** Fix the random streams. @return how many it took */
    int64_t AssignStreams(int64_t stream);
    /** @return whether any link has been drawn */
    bool HasDrawn() const;
    /** Draw the links that are not drawn yet. Their rays follow at first use, or once time runs. */
    void Draw();
    /** Draw those rays too. */
    void DrawRays();
    /** Bring the links to the present positions. @param everyLink even rays that need no change */
    void Update(bool everyLink = false);
    /** The same, and renew every link's rays by ns-3's own rule. */
    void Redraw();

    /** Note a user's cell, to warn if it becomes far worse than another. Null ends that. */
    void SetServer(const End* gnb, const End& ue);

    /** @return a link's path gain with its shadowing, in dB */
    double GetPathGainDb(const End& gnb, const End& ue);
    /** @return the same for the nodes of a link, and the scenario's own for any other two */
    double GetPathGainDb(Ptr<MobilityModel> from, Ptr<MobilityModel> to);
    /** @return a link's direct path, in metres */
    Eigen::Vector3d GetDirect(const End& gnb, const End& ue);
    /** @return a link's condition */
    Condition GetCondition(const End& gnb, const End& ue);
    /** @return H at a time in seconds, without the path gain, with its rows branch after branch */
    Eigen::MatrixXcd GetMatrix(const End& gnb, const End& ue, double seconds);
    /** @return H W likewise, for weights with a column for each layer */
    Eigen::MatrixXcd GetResponse(const End& gnb,
                                 const End& ue,
                                 double seconds,
                                 const Eigen::MatrixXcd& weights);

    // For those that fade a whole site at once, after DrawRays().

    /** @return whether they may: the rays are to be had, and do not change by being used */
    bool HasSteadyRays() const;
    /// Is told of each user as soon as DrawRays() has drawn its rays, and then of null.
    std::function<void(const End*)> noteRays{[](const End*) {}};
    /** @return the sites */
    const std::vector<Site>& GetSites() const;
    /** @return the centres of the resource blocks */
    FrequencyGrid GetGrid() const;
    /** @return the carrier in hertz */
    double GetFrequency() const;
    /** @return a number that grows whenever any link may have changed */
    uint64_t GetVersion() const;
    /** @return one that grows whenever a link's rays or its site's antennas have */
    uint64_t GetRayVersion(size_t site, const End& ue) const;
    /** @return a link's rays as they are now */
    Drop GetDrop(size_t site, const End& ue) const;
    /** @return some rays between base stations, whose elements come in turn, and a user; on any
     * thread */
    Clusters ApplyAntennas(const Drop& drop, const Site& gnbs, const Elements& receivers) const;
    /** @return the elements of a site before one base station's; throws unless that has so many */
    uint32_t CountEarlierElements(const End& gnb, Eigen::Index own) const;

  private:
    /** From one site to one user. */
    struct Link
    {
        /** The rays between two antennas. */
        struct Faded
        {
            const End* gnb;                   ///< Whose they are
            std::pair<double, double> shapes; ///< Of the two antennas
            Fading fading;                    ///< Of those
        };

        PathLoss::Link loss;           ///< With its condition
        std::optional<Time> raysDrawn; ///< When the stock model made the rays
        uint64_t rayVersion{0};        ///< See GetRayVersion()
        RayTrack track;                ///< Of those rays
        std::vector<Faded> faded;      ///< For the base stations that have been asked for
        Eigen::Vector3d shift{Eigen::Vector3d::Zero()}; ///< To where the user sees the site
    };

    /** What movement does to a link's rays. */
    enum class Change
    {
        NONE,
        TURN,
        REDRAW
    };

    /** Read an end's PHY again. */
    void Refresh(End& end);
    /** Read every PHY again. */
    void RefreshAll();
    /** Put each base station that has no site in the one at its place, or in a new one. */
    void FormSites();
    /** Take the base stations that have moved away out of their sites. */
    void PartSites();
    /** @return a link, after drawing those that are missing */
    Link& Get(const End& gnb, const End& ue);
    /** @return a base station where a link's user sees it, until the next call */
    static LinkEnd Locate(const Link& link, const End& gnb);
    /** Bring a link's path loss to the present positions. @return whether its condition changed */
    bool FollowLoss(Link& link, const End& gnb, const End& ue);
    /** @return what a link's rays need, now that its ends have moved */
    Change GetChange(const Link& link, const End& gnb, const End& ue) const;
    /** Tell the stock model the condition of the link that it is about to be asked for. */
    void Pin(const Link& link);
    /** Bring a link's rays up to date with a change, and with the stock model's own rule. */
    void FollowRays(Link& link, const Site& site, const End& ue, Change change = Change::NONE);
    /** @return how far an attached user's cell is below its best, in dB */
    double GetDeficitDb(const End& ue) const;
    /** Warn of the first user that needs a handover. */
    void CheckServer(const End& ue);
    /** @return a link's fading, for the antennas as they are */
    const Fading& GetFading(const End& gnb, const End& ue);

    const Scenario& m_scenario;                                        ///< Of every link
    MampCarrier m_carrier;                                             ///< The grid
    PathLoss m_pathLoss;                                               ///< With the conditions
    Ptr<PinnedCondition> m_condition{CreateObject<PinnedCondition>()}; ///< Seen by m_rays
    Ptr<RayModel> m_rays;                                              ///< Fading
    bool m_raysChangeOnUse;                 ///< Whether the stock model has an UpdatePeriod
    bool m_wraps{false};                    ///< See EnableWrapAround()
    std::optional<WrapAround> m_wrapAround; ///< Of the sites, once links are drawn
    std::deque<End> m_gnbs;                 ///< In order
    std::vector<Site> m_sites;              ///< In order
    std::deque<End> m_ues;                  ///< In order
    std::unordered_map<const MampPhy*, End*> m_endOfPhy; ///< Every end
    std::unordered_map<uint32_t, End*>
        m_endOfNode;                        ///< For ns-3's loss interface, which has no PHYs
    std::vector<std::vector<Link>> m_links; ///< By user, then site
    bool m_warnedOfHandover{false};         ///< It is said once
    bool m_complete{true};                  ///< Whether every link is drawn
    std::vector<uint64_t> m_siteVersions;   ///< Count the changes of each site's antennas
    uint64_t m_version{0};                  ///< See GetVersion()
    bool m_hasAllRays{true};                ///< Whether every link that is drawn has its rays
    Events m_events;                        ///< Drawing those
};

} // namespace ns3::mamp

#endif // MAMP_LINKS_H
