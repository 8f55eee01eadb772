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
        double goodSlots{0}; ///< In which its report promised half a bit for each resource element
        double drySlots{0};  ///< Those of them in which there was nothing to send it
        double bytes{0};     ///< That have reached it
        bool hasReported{false}; ///< Whether any of its reports has arrived
        Time uplinkTime;         ///< For which its uplink was busy
    };

    double slots{0};           ///< All
    double busySlots{0};       ///< Given to a user
    double drySlots{0};        ///< Left empty, wholly or in part, though a user was in range
    double stalledSlots{0};    ///< Idle because those with data had no free HARQ process
    double settlingSlots{0};   ///< The busy slots that its scheduler takes to settle
    double peakVoltage{0};     ///< Across a part, under any codebook so far
    std::vector<User> users{}; ///< In order of attachment
};

} // namespace ns3::mamp

#endif // MAMP_USAGE_H
