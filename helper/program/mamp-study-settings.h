// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_STUDY_SETTINGS_H
#define MAMP_STUDY_SETTINGS_H

#include "mamp-umi-study.h"

#include "ns3/mamp-carrier.h"

// What the studies share.

namespace ns3::mamp
{

/** @return settings with an array's own frequency and feed */
MampSettings WithArray(const MampSettings& settings, const MampArray& array);
/** @return settings for a result, with an array's counts and loads, and all that followed the link
 */
MampSettings AsRun(const MampSettings& settings, const MampArray& array);
/** @return the scenario, the layout, the power and the band, in words */
std::string DescribeSetting(const MampSettings& settings);
/** @return the same, with the CSI, the layers and the traffic of the module's own link */
std::string DescribeLink(const MampSettings& settings);
/** Throw MampError if a study's network would not fit in memory with an array. */
void RequireRoom(const MampSettings& settings, const MampArray& array);
/** Show the progress of a study's simulation of an array, unless the settings show none. */
void FollowStudy(const MampSettings& settings, const std::string& name);
/** Simulate this much more. */
void RunFor(Time length);

} // namespace ns3::mamp

#endif // MAMP_STUDY_SETTINGS_H
