// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RAY_TABLE_H
#define MAMP_RAY_TABLE_H

#include "mamp-ray-source.h"

#include <array>
#include <map>
#include <optional>

namespace ns3
{

/**
 * @ingroup mamp
 * The paths between some sites and some users' places, as a ray tracer finds them. Sites and users
 * are numbered from 0, in the order in which they were first added. Places that agree to 0.1 mm are
 * one. Gains and directions are kept to seven digits.
 */
class MampRayTable
{
  public:
    /**
     * Add paths to a link, and the link's ends if they are new.
     * @param site the place of the base station, in metres
     * @param user the place of the user, in metres
     * @param rays the paths; may be none. Throws MampError if one makes no sense.
     */
    void Add(const Vector& site, const Vector& user, const std::vector<MampRay>& rays);

    /** @return the places of the base stations */
    const std::vector<Vector>& GetSites() const;
    /** @return the places of the users */
    const std::vector<Vector>& GetUsers() const;

    /**
     * @param site its number
     * @param user its number
     * @return the paths between them; none if the table has none
     */
    std::vector<MampRay> GetRays(size_t site, size_t user) const;

    /**
     * @param user its number
     * @return the site with the greatest path gain to it; empty if no path reaches it
     */
    std::optional<size_t> FindBestSite(size_t user) const;
    /**
     * @param place anywhere
     * @return the number of the nearest site; the table must have one
     */
    size_t FindSite(const Vector& place) const;
    /**
     * @param place anywhere
     * @return the number of the nearest user; the table must have one
     */
    size_t FindUser(const Vector& place) const;

    /** @return the number of paths in all */
    uint64_t CountPaths() const;
    /** @return whether any path has a polarisation other than MampRay's default */
    bool HasPolarisations() const;

    double frequency{0}; ///< The carrier at which the paths were traced, in hertz; 0 if unknown
    std::string name{"the table of paths"}; ///< For messages
    /// Whether the paths were drawn from a statistical model, whose gains are not those of free
    /// space.
    bool isStatistical{false};

  private:
    /** What every path has. */
    struct Path
    {
        double delay;                   ///< In seconds
        std::array<float, 3> departure; ///< A unit vector
        std::array<float, 3> arrival;   ///< A unit vector
        std::complex<float> gain;       ///< The amplitude
    };

    /** What most tables lack. */
    struct Detail
    {
        std::array<std::complex<float>, 4> polarisation{1, 0, 0, -1}; ///< By columns
        float doppler{0};                                             ///< In hertz
    };

    /** The paths from one site to a user. */
    struct Link
    {
        std::vector<Path> paths;     ///< In the order in which they were added
        std::vector<Detail> details; ///< For each path, up to the last that has any
        double power{0};             ///< The path gain
    };

    /** The sites or the users. */
    struct Places
    {
        /**
         * @param place in metres
         * @return its number, which is the next if the place is new
         */
        uint32_t Add(const Vector& place);
        /**
         * @param place in metres
         * @return the number of the nearest
         */
        uint32_t Find(const Vector& place) const;

        std::vector<Vector> list;                         ///< By number
        std::map<std::array<int64_t, 3>, uint32_t> index; ///< The numbers, by rounded place
    };

    Places m_sites;                                ///< The base stations
    Places m_users;                                ///< The users
    std::vector<std::map<uint32_t, Link>> m_links; ///< By user, and then by site
    uint64_t m_paths{0};                           ///< See CountPaths()
    bool m_hasPolarisations{false};                ///< See HasPolarisations()
};

} // namespace ns3

#endif // MAMP_RAY_TABLE_H
