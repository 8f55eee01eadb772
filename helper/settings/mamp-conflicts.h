// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CONFLICTS_H
#define MAMP_CONFLICTS_H

#include "mamp-settings.h"

#include <set>

namespace ns3
{
class MampGeometry;
}

namespace ns3::mamp
{

/** Who checks a rule, as they come to use the settings. */
enum Checker
{
    OF_FLAGS = 1,    ///< A command line, for what was typed
    OF_ELEMENTS = 2, ///< The array helper, for any geometry
    OF_ARRAY = 4,    ///< The array helper, for a whole array
    OF_TRAFFIC = 8,  ///< The traffic helper
    OF_STUDY = 16,   ///< MampUmiStudy
    OF_NR = 32,      ///< MampNrStudy
    OF_TRACED = 64   ///< Training on a table of paths
};

/** What a checker knows besides the settings. */
struct Situation
{
    const MampGeometry* fromFile{nullptr};      ///< The geometry that a file has given, if any
    std::map<std::string, std::string> typed{}; ///< The value of each flag that was typed
    std::set<std::string> offered{};            ///< The attributes that the program has flags for
    std::optional<std::string> baselines{};     ///< The value of --baselines, if there is that flag
    bool runsNec{false};                        ///< Whether it solves the wires in any case
    bool testsNothing{false};                   ///< Whether it draws no test channels
};

/** Refuse settings that conflict, and warn of those with no effect. @param checkers each Checker
 * whose rules apply */
void CheckSettings(const MampSettings& settings, int checkers, const Situation& situation = {});

} // namespace ns3::mamp

#endif // MAMP_CONFLICTS_H
