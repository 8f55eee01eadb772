// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_DESCRIBE_H
#define MAMP_DESCRIBE_H

#include "mamp-result.h"
#include "mamp-table.h"

#include "ns3/mamp-eigen.h"

// The words and cells that every report of results shares.
namespace ns3::mamp
{

/** @return a study's scenario, layout, power and band, in words */
std::string DescribeSetting(const MampSettings& settings);
/** @return DescribeSetting() with the CSI, the layers and the traffic of the module's own link */
std::string DescribeLink(const MampSettings& settings);
/** @return one line on some runs, or one on each if their set-ups differ */
std::string DescribeAll(std::vector<MampResult> results,
                        bool withBits = false,
                        bool withVoltages = true);
/** @return whether any of some runs had several cells */
bool HasInterference(const std::vector<MampResult>& results);
/** @return a figure of each drop; throws MampError if they are too few for an interval */
Eigen::ArrayXd OfEach(const std::vector<MampResult>& drops, double MampResult::*figure);
/** @return the mean number of layers over all slots; empty without one */
MampTable::Cell GetMeanRank(const std::vector<MampResult>& drops);
/** @return the mean of some values; empty without one */
MampTable::Cell ShowMean(const std::vector<double>& values);
/** @return a percentile of some delays in ms; empty without one */
MampTable::Cell ShowDelay(const MampDelays& delays, double percent);

} // namespace ns3::mamp

#endif // MAMP_DESCRIBE_H
