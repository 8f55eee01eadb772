// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_LINKS_H
#define MAMP_LINKS_H

#include "../channel/mamp-wrap-around.h"
#include "mamp-link-ends.h"
#include "mamp-memory.h"

#include <deque>
#include <unordered_map>

namespace ns3::mamp
{

/**
 * A link from every site of a channel to every user, each from its site's ray source. Links follow
 * their ends at fixed times, and each has random numbers of its own, so none depends on its use.
 */
class Links
{
  public:
    /**
     * @param source of the sites that have none of their own; null for 3GPP's
     * @param wraps whether each user sees the nearest copy of each site
     * @param farShare if it is not 0, a user's faint links follow it only at each survey
     * @param maxMemory in bytes; 0 for the machine's
     */
    Links(const MampCarrier& carrier,
          const MediumSettings& settings,
          Ptr<MampRaySource> source,
          bool wraps,
          double farShare,
          double maxMemory);

    /** Add a PHY that has its mobility and array. Its links are drawn when any is next used. */
    void Add(Ptr<MampPhy> phy, bool isGnb);
    /** @return a PHY's end as it was last seen; null if it was never added */
    const End* Find(const MampPhy& phy) const;
    /** @return a PHY's end, brought up to date with its links. Throws MampError if it was never
     * added. */
    End& Look(const MampPhy& phy);
    /** @return the base stations, in order */
    const std::deque<End>& GetGnbs() const;
    /** @return the sites, once links are drawn */
    const std::vector<Site>& GetSites() const;
    /** @return the users whose links are kept up to date, in order */
    const std::vector<End*>& GetPresent() const;
    /** Is told of each user whose links are about to rest. */
    std::function<void(const End&)> noteRest{[](const End&) {}};

    /** @return the size of the network, without its antennas */
    NetworkSize GetSize() const;

    /** Fix the random streams. @return how many it took */
    int64_t AssignStreams(int64_t stream);
    /** @return whether any link has been drawn */
    bool HasDrawn() const;
    /** Draw the links that are not drawn yet. */
    void Draw();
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
    uint64_t GetVersion() const;
    /** @return a number that grows whenever a link's rays or its antennas change */
    uint64_t GetVersion(size_t site, const End& ue) const;
    /** @return a number that grows with each metre or second, when all of a user's links follow it
     */
    uint64_t CountSurveys(const End& ue) const;

  private:
    /** From one site to one user. */
    struct Link
    {
        std::unique_ptr<Propagation> path;              ///< Null until it is drawn
        Eigen::Vector3d shift{Eigen::Vector3d::Zero()}; ///< To where the user sees the site
        uint64_t changes{0};                            ///< Counts the changes of the rays
    };

    /** The links of one user. */
    struct Row
    {
        std::vector<Link> links;      ///< By site
        std::vector<uint32_t> strong; ///< The sites that follow between surveys
        uint64_t surveys{0};          ///< See CountSurveys()
        Eigen::Vector3d position{Eigen::Vector3d::Zero()}; ///< Of the user at the last survey
        double seconds{0};                                 ///< When that was
        double siteTravel{0};                              ///< m_siteTravel then
    };

    /** @return the medium of a source, opened at its first use; that of the channel for null */
    Medium& GetMedium(Ptr<MampRaySource> source);
    /** Read an end's PHY again. */
    void Refresh(End& end);
    /** Read the PHYs of all who are present again. */
    void RefreshAll();
    /** Have the links of those who are away rest. */
    void RestAbsent();
    /** Bring the links of a user that rests to the present, until it next rests. */
    void Wake(End& ue);
    /** Put each base station that has no site in the one at its place, or in a new one. */
    void FormSites();
    /** Take the base stations that have moved away out of their sites. */
    void PartSites();
    /** Draw a link, or bring it to the present positions. @param renews see Update() */
    void Follow(size_t site, const End& ue, bool renews = false);
    /** Note that all of a user's links have followed it. */
    void NoteSurvey(const End& ue);

    MampCarrier m_carrier;           ///< The grid
    MediumSettings m_settings;       ///< What each source is told
    Ptr<MampRaySource> m_source;     ///< The channel's own; may be null
    std::shared_ptr<Medium> m_usual; ///< That at work, or else 3GPP's
    /// The sources that a script has given to sites, in the order of their first use.
    std::vector<std::pair<Ptr<MampRaySource>, std::shared_ptr<Medium>>> m_media;
    std::shared_ptr<Medium> m_ofUsers; ///< Draws who is indoors: m_usual, if it has 3GPP's losses
    std::optional<int64_t> m_stream;   ///< As it was assigned
    bool m_wraps;                      ///< See the constructor
    double m_farShare;                 ///< See the constructor
    double m_maxMemory;                ///< See the constructor
    double m_siteTravel{0};            ///< How far all base stations together have moved, in metres
    std::optional<WrapAround> m_wrapAround; ///< The grid of the sites, once links are drawn
    std::deque<End> m_gnbs;                 ///< In order
    std::deque<End> m_ues;                  ///< In order
    std::vector<End*> m_present;            ///< See GetPresent()
    std::vector<Site> m_sites;              ///< In order
    std::unordered_map<uint32_t, End*>
        m_endOfNode;         ///< For ns-3's loss interface, which has no PHYs
    std::vector<Row> m_rows; ///< By user
    bool m_complete{true};   ///< Whether every link is drawn
    uint64_t m_version{0};   ///< See GetVersion()
};

} // namespace ns3::mamp

#endif // MAMP_LINKS_H
