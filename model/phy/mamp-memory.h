// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_MEMORY_H
#define MAMP_MEMORY_H

#include <cstdint>

namespace ns3::mamp
{

/** What the memory of a network depends on. */
struct NetworkSize
{
    double users; ///< That are present
    double sites; ///< Each with a link to every user
    double cells; ///< At all sites together
    double gains; ///< The elements of a site, times the branches of a user; 0 if no link is to fade
    double farShare; ///< As the channel has it
    bool isRich;     ///< Whether links are outdoors and out of sight, and so have the most clusters

    /** @return the branches whose room a user takes. A MAMP array keeps its radiators' gains too.
     */
    static double CountReceivers(double branches, double radiators)
    {
        return radiators > 0 ? 3 * (radiators + 1) : branches;
    }

    /** @return about how many bytes it takes */
    double GetBytes() const;
    /** Throw MampError if it takes more than some bytes; 0 for all that this process may have. */
    void RequireRoom(double limit) const;
};

} // namespace ns3::mamp

#endif // MAMP_MEMORY_H
