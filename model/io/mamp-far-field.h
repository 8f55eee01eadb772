// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FAR_FIELD_H
#define MAMP_FAR_FIELD_H

#include "../array/mamp-embedded-patterns.h"
#include "mamp-input.h"

namespace ns3::mamp
{

/** One port's far-field file, at one frequency. */
struct FarField
{
    EmbeddedPattern pattern; ///< Between frequencies it states only its incident power
    bool isHfss;             ///< Or else CST's
    bool hasFrequency;       ///< HFSS may leave it out
};

/** @return CST's .ffs or HFSS's .ffd, told by their first numbers; throws MampError at a fault */
FarField ParseFarField(Input input, double frequency);

} // namespace ns3::mamp

#endif // MAMP_FAR_FIELD_H
