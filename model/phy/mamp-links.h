// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_LINKS_H
#define MAMP_LINKS_H

#include "../channel/mamp-wrap-around.h"
#include "../common/mamp-events.h"
#include "mamp-link-ends.h"

#include <deque>
#include <unordered_map>

namespace ns3::mamp
{

/**
 * A link from every site of a channel to every user, each from its site's ray source. Links are
 * drawn and updated in a fixed order, so the random numbers that each gets do not depend on its
 * use.
 */
class Links
{
  public:
    /**
     * @param source of the sites that have none of their own; null for 3GPP's
     * @param wraps whether each user sees the nearest copy of each site
     */
    Links(const MampCarrier& carrier,
          const MediumSettings& settings,
          Ptr<MampRaySource> source,
          bool wraps);

    /** Add a PHY that has its mobility and array. Its links are drawn when any is next used. */
    void Add(Ptr<MampPhy> phy, bool isGnb);
    /** @return a PHY's end as it was last seen; null if it was never added */
    const End* Find(const MampPhy& phy) const;
    /** @return a PHY's end, brought up to date with its links. Throws MampError if it was never
     * added. */
    End& Look(const MampPhy& phy);
    /** @return the sites, once links are drawn */
    const std::vector<Site>& GetSites() const;
    /** @return the users whose links are kept up to date, in order */
    const std::vector<End*>& GetPresent() const;
    /** Say whether a user is out of the network. The links of all but the last few such users rest.
     */
    void SetLeft(End& ue, bool hasLeft);
    /** Is told of each user whose links are about to rest. */
    std::function<void(const End&)> noteRest{[](const End&) {}};

    /** Fix the random streams. @return how many it took */
    int64_t AssignStreams(int64_t stream);
    /** @return whether any link has been drawn */
    bool HasDrawn() const;
    /** Draw the links that are not drawn yet. Their rays follow at first use, or once time runs. */
    void Draw();
    /** Draw those rays too. */
    void DrawRays();
    /** Is told of each user as soon as DrawRays() has drawn its rays, and then of null. */
    std::function<void(const End*)> noteRays{[](const End*) {}};
    /** Bring the links to the present positions. @param renews whether to renew all rays too */
    void Update(bool renews = false);

    /** @return the path gain and the condition of a link */
    const Propagation& Get(const End& gnb, const End& ue);
    /** @return a link's direct path, in metres */
    Eigen::Vector3d GetDirect(const End& gnb, const End& ue);
    /** @return the path gain between any two nodes, in dB */
    double GetPathGainDb(Ptr<MobilityModel> from, Ptr<MobilityModel> to);
    /** @return a link's rays as they are now, in a script's terms */
    std::vector<MampRay> ListRays(const End& gnb, const End& ue);

    /** @return a number that grows whenever any link may have changed */
    uint64_t GetVersion();
    /** Make a link's rays ready. @return a number that grows whenever they or its antennas change
     */
    uint64_t UseRays(size_t site, const End& ue);
    /** @return the rays that UseRays() has made ready; empty if ns-3 keeps them to itself */
    std::optional<Drop> GetDrop(size_t site, const End& ue) const;
    /** @return the clusters between one base station and a user by ns-3's own code, for that case
     */
    Clusters GetStockClusters(const End& gnb, const End& ue);

  private:
    /** From one site to one user. */
    struct Link
    {
        std::unique_ptr<Propagation> path;              ///< Null until it is drawn
        Eigen::Vector3d shift{Eigen::Vector3d::Zero()}; ///< To where the user sees the site
        bool hasRays{false};                            ///< Whether those have been drawn too
        uint64_t changes{0};                            ///< Counts the changes of the rays
        uint64_t shapes{0}; ///< The shapes of the antennas when the rays were last looked at
    };

    /** @return the medium of a source, opened at its first use; that of the channel for null */
    Medium& GetMedium(Ptr<MampRaySource> source);
    /** Read an end's PHY again. */
    void Refresh(End& end);
    /** Read the PHYs of all who are present again. */
    void RefreshAll();
    /** Have the links of those who have been away longest rest, if too many are away. */
    void RestAbsent();
    /** Bring the links of a user that rests to the present, until it next rests. */
    void Wake(End& ue);
    /** Put each base station that has no site in the one at its place, or in a new one. */
    void FormSites();
    /** Take the base stations that have moved away out of their sites. */
    void PartSites();
    /** @return where a link is now, seen from one base station of its site */
    Span Locate(const Link& link, const End& gnb, const End& ue) const;
    /** Draw a link's path loss, or bring it to the present positions. @return where it is */
    Span FollowLoss(size_t site, const End& ue);
    /** Draw a link's rays, or bring them up to date. */
    void FollowRays(size_t site, const End& ue, const Span& span, Propagation::Occasion occasion);

    MampCarrier m_carrier;           ///< The grid
    MediumSettings m_settings;       ///< What each source is told
    Ptr<MampRaySource> m_source;     ///< The channel's own; may be null
    std::shared_ptr<Medium> m_usual; ///< That at work, or else 3GPP's
    /// The sources that a script has given to sites, in the order of their first use.
    std::vector<std::pair<Ptr<MampRaySource>, std::shared_ptr<Medium>>> m_media;
    std::shared_ptr<Medium> m_ofUsers; ///< Draws who is indoors: m_usual, if it has 3GPP's losses
    std::optional<int64_t> m_stream;   ///< As it was assigned
    bool m_wraps;                      ///< See the constructor
    std::optional<WrapAround> m_wrapAround; ///< The grid of the sites, once links are drawn
    std::deque<End> m_gnbs;                 ///< In order
    std::deque<End> m_ues;                  ///< In order
    std::vector<End*> m_present;            ///< See GetPresent()
    std::deque<End*> m_absent;              ///< Those of them who have left, earliest first
    std::vector<Site> m_sites;              ///< In order
    std::unordered_map<const MampPhy*, End*> m_endOfPhy; ///< Every end
    std::unordered_map<uint32_t, End*>
        m_endOfNode;                        ///< For ns-3's loss interface, which has no PHYs
    std::vector<std::vector<Link>> m_links; ///< By user, then site
    bool m_complete{true};                  ///< Whether every link is drawn
    bool m_hasAllRays{true};                ///< Whether every link that is drawn has its rays
    uint64_t m_version{0};                  ///< See GetVersion()
    Events m_events;                        ///< The drawing of rays
};

} // namespace ns3::mamp

#endif // MAMP_LINKS_H
