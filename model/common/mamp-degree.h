// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_DEGREE_H
#define MAMP_DEGREE_H

#include <cmath>

namespace ns3::mamp
{

/// In radians.
constexpr double DEGREE = M_PI / 180;

} // namespace ns3::mamp

#endif // MAMP_DEGREE_H
