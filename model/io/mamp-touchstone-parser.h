// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TOUCHSTONE_PARSER_H
#define MAMP_TOUCHSTONE_PARSER_H

#include "mamp-input.h"

#include <Eigen/Core>

namespace ns3::mamp
{

/** How S parameters are defined. With real references the three agree. */
enum class Waves
{
    TRAVELLING, ///< HFSS's
    POWER,      ///< Kurokawa's
    PSEUDO,     ///< Marks and Williams's
};

/** A network at one frequency, as the file gives it. */
struct NetworkPoint
{
    double frequency;            ///< Hertz
    Eigen::MatrixXcd values;     ///< S, Y or Z
    Eigen::MatrixXcd references; ///< Ohm: a column with one for each port, or a full matrix
};

/** The contents of a Touchstone file. */
struct Network
{
    char parameter{'s'};              ///< s, y or z
    bool normalised{true};            ///< Whether Y or Z is relative to the references
    Waves waves{Waves::TRAVELLING};   ///< For S
    std::vector<NetworkPoint> points; ///< At least one, by rising frequency
};

/** \return the whole of a Touchstone file; throws MampError with the line of any fault */
Network ParseNetwork(Input input);

} // namespace ns3::mamp

#endif // MAMP_TOUCHSTONE_PARSER_H
