// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SCHEDULER_H
#define MAMP_SCHEDULER_H

#include "ns3/object.h"

#include <vector>

namespace ns3
{

/**
 * @ingroup mamp
 * The base class of schedulers. A scheduler gives each slot to one user, since the switches allow
 * one beam for the whole band. Pick a subclass with the Scheduler attribute of MampGnbNetDevice;
 * each cell has its own.
 */
class MampScheduler : public Object
{
  public:
    /** A user with something to send. */
    struct Candidate
    {
        uint32_t user; ///< Counts the cell's users from 0, in the order that they attached
        uint32_t bits; ///< What the slot would carry for it, by its latest report
    };

    /** @return the object TypeId */
    static TypeId GetTypeId();

    /**
     * @param candidates the users that could have the slot, in order of user; never empty
     * @return the position of the winner among them, from 0
     */
    virtual size_t Select(const std::vector<Candidate>& candidates) = 0;

    /** @return the busy slots until it has got over its start, for MampMeter; 0 unless overridden
     */
    virtual double GetSettlingSlots() const;
};

} // namespace ns3

#endif // MAMP_SCHEDULER_H
