// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_DECIBEL_H
#define MAMP_DECIBEL_H

#include <algorithm>
#include <cmath>

namespace ns3
{

/** @return a power ratio in decibels. A null gives -300 dB, so that results stay finite. */
inline double
MampToDb(double ratio)
{
    return 10 * std::log10(std::max(ratio, 1e-30));
}

/** @return the power ratio for a level in decibels. */
inline double
MampFromDb(double decibels)
{
    return std::pow(10, decibels / 10);
}

} // namespace ns3

#endif // MAMP_DECIBEL_H
