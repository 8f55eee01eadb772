// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_USAGE_H
#define MAMP_USAGE_H

#include "ns3/nstime.h"

#include <vector>

namespace ns3::mamp
{

/** What has become of a cell's slots. It decides nothing, and shows what limited a run. */
struct Usage
{
    /** What has become of one user. */
    struct User
    {
        double goodSlots{0};     ///< The slots in which its report promised half a bit an element
        double drySlots{0};      ///< The good slots in which there was nothing to send it
        double bytes{0};         ///< The bytes that have reached it
        bool hasReported{false}; ///< Whether any of its reports has arrived
        Time uplinkTime;         ///< The time for which its uplink was busy
    };

    double slots{0};         ///< The number of slots
    double busySlots{0};     ///< The slots that were given to a user
    double drySlots{0};      ///< The slots left wholly or partly empty, though a user was in range
    double stalledSlots{0};  ///< The slots left idle for want of a HARQ process
    double settlingSlots{0}; ///< The busy slots that its scheduler takes to settle
    double peakVoltage{0};   ///< The most across a part, under any codebook so far
    std::vector<User> users{}; ///< Each user, in order of attachment
};

} // namespace ns3::mamp

#endif // MAMP_USAGE_H
