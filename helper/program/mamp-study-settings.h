// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_STUDY_SETTINGS_H
#define MAMP_STUDY_SETTINGS_H

#include "mamp-umi-study.h"

#include "ns3/mamp-codebook.h"
#include "ns3/mamp-layout-helper.h"

// What the studies share.

namespace ns3::mamp
{

/** @return settings with an array's own frequency and feed */
MampSettings WithArray(const MampSettings& settings, const MampArray& array);
/** @return settings for a result, with an array's counts and loads, and all that followed the link
 */
MampSettings AsRun(const MampSettings& settings, const MampArray& array);

/** Throw MampError if a study's network would not fit in memory with an array. */
void RequireRoom(const MampSettings& settings, const MampArray& array);
/** @return what it warns of, if over a tenth of the users are no longer where DescribeSetting()
 * says */
std::optional<std::string> WarnOfDrift(const MampSettings& settings,
                                       const MampLayoutHelper::Nodes& nodes);

/** Warn if a codebook has been trained on a traced site's own users. @return the warning, if any */
std::optional<std::string> WarnOfSeenUsers(const MampSettings& settings,
                                           const MampCodebook& codebook);

} // namespace ns3::mamp

#endif // MAMP_STUDY_SETTINGS_H
