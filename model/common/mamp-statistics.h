// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_STATISTICS_H
#define MAMP_STATISTICS_H

#include "ns3/mamp-eigen.h"

namespace ns3
{

/**
 * @ingroup mamp
 * @param values at least two independent samples
 * @return half the width of Student's 95 % interval for their mean
 */
double MampConfidence95(const Eigen::ArrayXd& values);

} // namespace ns3

#endif // MAMP_STATISTICS_H
