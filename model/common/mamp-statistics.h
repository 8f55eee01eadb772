// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_STATISTICS_H
#define MAMP_STATISTICS_H

#include <Eigen/Core>

namespace ns3
{

/**
 * @ingroup mamp
 * @return half the width of Student's 95 % interval for the mean of at least two values
 */
double MampConfidence95(const Eigen::ArrayXd& values);

} // namespace ns3

#endif // MAMP_STATISTICS_H
