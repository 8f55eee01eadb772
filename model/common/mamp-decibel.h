// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_DECIBEL_H
#define MAMP_DECIBEL_H

#include <algorithm>
#include <cmath>

namespace ns3
{

/**
 * @ingroup mamp
 * @param ratio of two powers, linear
 * @return that ratio in dB. A null gives -300 dB, so that results stay finite.
 */
inline double
MampToDb(double ratio)
{
    return 10 * std::log10(std::max(ratio, 1e-30));
}

/**
 * @ingroup mamp
 * @param decibels a level in dB
 * @return its linear power ratio
 */
inline double
MampFromDb(double decibels)
{
    return std::pow(10, decibels / 10);
}

} // namespace ns3

#endif // MAMP_DECIBEL_H
