// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FAR_FIELD_H
#define MAMP_FAR_FIELD_H

#include "../array/mamp-embedded-patterns.h"
#include "mamp-input.h"

namespace ns3::mamp
{

/** A far-field file, at one frequency. */
struct FarField
{
    std::vector<EmbeddedPattern> ports; ///< One, unless Feko's has several configurations
    std::vector<double> usualPowers;    ///< Incident ones of its solver, in watt
    bool isFfd;                         ///< Then a table beside it may have its place and powers
    bool hasFrequency;                  ///< Some formats leave it out
    bool hasGain;                       ///< See FindGainReference()
};

/** @return a file of any solver, told by its content; throws MampError at a fault */
FarField ParseFarField(Input input, double frequency);

} // namespace ns3::mamp

#endif // MAMP_FAR_FIELD_H
