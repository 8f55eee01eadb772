// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_STUDY_SETTINGS_H
#define MAMP_STUDY_SETTINGS_H

#include "ns3/mamp-carrier.h"

// What the studies share. All of it follows the attributes' present defaults.

namespace ns3::mamp
{

/** @return the carrier */
MampCarrier GetDefaultCarrier();
/** @return a rate in bit/s that no cell can exceed */
double GetPeakRate(const MampCarrier& carrier);
/** @return the scenario, the layout, the power and the band, in words */
std::string DescribeSetting();
/** Simulate this much more. */
void RunFor(Time length);

} // namespace ns3::mamp

#endif // MAMP_STUDY_SETTINGS_H
