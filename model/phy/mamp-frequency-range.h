// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FREQUENCY_RANGE_H
#define MAMP_FREQUENCY_RANGE_H

#include "../common/mamp-warn-once.h"
#include "mamp-carrier.h"

namespace ns3::mamp
{

/** Warn of a carrier that its frequency range lacks (Tables 5.1-1 and 5.3.2-1 of TS 38.101). */
inline void
WarnIfNotNr(const MampCarrier& carrier)
{
    const struct
    {
        const char* name;
        double lowest; // in hertz
        double highest;
        uint32_t numerologies[2];
        double megahertz[2];
    } ranges[]{{"FR1", 0.41e9, 7.125e9, {0, 2}, {0, 100}},
               {"FR2-1", 24.25e9, 52.6e9, {2, 3}, {50, 400}},
               {"FR2-2", 52.6e9, 71e9, {3, 3}, {100, 400}}};

    for (const auto& [name, lowest, highest, numerologies, megahertz] : ranges)
    {
        // Guard bands take up to 8 % of the narrowest channels of FR2.
        const double width = carrier.GetBandwidth() / 1e6;
        const bool hasWidth = width >= 0.9 * megahertz[0] && width <= megahertz[1];
        const bool hasNumerology =
            carrier.numerology >= numerologies[0] && carrier.numerology <= numerologies[1];
        if (carrier.frequency >= lowest && carrier.frequency < highest &&
            !(hasWidth && hasNumerology))
        {
            WarnOnce("NR has no carrier with a bandwidth of ",
                     width,
                     " MHz and numerology ",
                     carrier.numerology,
                     " at ",
                     carrier.frequency / 1e9,
                     " GHz. In ",
                     name,
                     ", take a --numerology ",
                     numerologies[0] == numerologies[1]
                         ? "of "
                         : MampText("from ", numerologies[0], " to "),
                     numerologies[1],
                     " and a --bandwidth ",
                     megahertz[0] > 0 ? MampText("from ", megahertz[0]) : "up",
                     " to ",
                     megahertz[1],
                     " MHz");
        }
    }
}

} // namespace ns3::mamp

#endif // MAMP_FREQUENCY_RANGE_H
