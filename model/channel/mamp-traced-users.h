// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TRACED_USERS_H
#define MAMP_TRACED_USERS_H

#include "../common/mamp-keyed-random.h"
#include "../common/mamp-rays.h"
#include "mamp-traced-ray-source.h"

#include "ns3/mamp-geometry.h"

namespace ns3::mamp
{

/** The users of a table of paths as samples for training or for testing, each from its best site.
 */
class TracedUsers
{
  public:
    /** @param site the one site whose users count, from 1; 0 for all */
    TracedUsers(const MampTracedRaySource& source, bool forTesting, uint32_t site);

    /** @return how many there are, without those that no path reaches */
    size_t Count() const;
    /** @return the places of a sample's site and user; the users repeat after the last */
    std::pair<Vector, Vector> GetPlaces(size_t sample) const;

    /** Give a user that repeats other phases, as if it had stepped aside by a few wavelengths. */
    void Vary(Drop& drop, size_t sample, KeyedRandom& random) const;

    /**
     * Turn the departures into the axes of an array on the site.
     * @param bearing of the array, in radians
     * @param sectors of the site, of which the one that faces the rays best is taken
     * @return whether the rays leave behind an array that faces along its y axis
     */
    static bool Mount(Drop& drop, double bearing, uint32_t sectors);

  private:
    const MampRayTable& m_table;                    ///< The source's
    std::vector<std::pair<size_t, size_t>> m_links; ///< The site and the user of each sample
};

/** Warn if an antenna is crossed, or far tilted in radians, but a ray source is a table with only
 * one. */
void WarnOfOnePolarisation(Ptr<const Object> source, bool isCrossed, double tilt = 0);

} // namespace ns3::mamp

#endif // MAMP_TRACED_USERS_H
