// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_EMBEDDED_PATTERNS_H
#define MAMP_EMBEDDED_PATTERNS_H

#include "mamp-coupling.h"
#include "mamp-field-grid.h"

namespace ns3::mamp
{

/** The far field of one port that is driven while the others are matched, as a solver gives it. */
struct EmbeddedPattern
{
    std::string name;                                      ///< The file's, for messages
    FieldGrid fields;                                      ///< Peak phasors of r E, in volts
    Eigen::Vector3d origin{Eigen::Vector3d::Zero()};       ///< Of the fields' phase, in wavelengths
    Eigen::Matrix3d rotation{Eigen::Matrix3d::Identity()}; ///< From the fields' coordinates
    std::optional<double> incident{};                      ///< Watt, where stated
    std::optional<double> accepted{};                      ///< Likewise
    std::optional<double> radiated{};                      ///< Likewise
};

/** An antenna as its solver describes it, with everything in the order of the elements. */
struct SolvedAntenna
{
    std::vector<EmbeddedPattern> patterns; ///< One for each port
    Eigen::MatrixXcd impedance;            ///< Z in ohm
    Eigen::MatrixXcd incidence;            ///< Turns port currents into incident waves
    std::vector<double> usualPowers;       ///< Incident ones to try where none is stated, in watt
};

/** @return whether fields already have the phase of origins that are stated beside them */
bool HaveTheirPhases(const std::vector<EmbeddedPattern>& patterns);

/**
 * @return the elements and the coupling of an antenna. Throws MampError unless its patterns and
 * its matrix belong together. What they disagree by within a solver's noise becomes loss.
 */
std::pair<MampGeometry, MampCoupling> Embed(const SolvedAntenna& antenna, uint32_t active);

} // namespace ns3::mamp

#endif // MAMP_EMBEDDED_PATTERNS_H
