// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TOUCHSTONE_H
#define MAMP_TOUCHSTONE_H

#include "ns3/mamp-eigen.h"

#include <optional>
#include <string>

namespace ns3
{

/**
 * @ingroup mamp
 * Reads and writes impedance matrices as Touchstone files (.sNp), the format of network analysers
 * and field solvers. It takes versions 1 and 2, and the port impedances that HFSS puts in comments.
 */
struct MampTouchstone
{
    /**
     * @param path a file of S, Y or Z parameters; in version 1 its extension gives the ports
     * @param frequency in hertz, within the file's sweep; between points, linear interpolation
     * @param waves travelling, power or pseudo: how S is defined where references are complex.
     * Empty takes what the file says, or else travelling.
     * @return the impedance matrix in ohm, whatever the network is
     */
    static Eigen::MatrixXcd Load(const std::string& path,
                                 double frequency,
                                 const std::string& waves = "");

    /** A part between the ports of a two-port, as vendors give coils and capacitors. */
    struct SeriesPart
    {
        std::complex<double> impedance; ///< In ohm
        bool hasMatrix;                 ///< Whether enough goes to ground for Load() to work
    };

    /**
     * @param path a Touchstone file
     * @param frequency in hertz
     * @return its part; nothing unless it is a two-port that sends little to ground
     */
    static std::optional<SeriesPart> FindSeriesPart(const std::string& path, double frequency);

    /**
     * @param path ending in .sNp for S parameters at 50 ohm in version 1, or .ts for Z in version 2
     * @param impedance in ohm
     * @param frequency in hertz
     */
    static void Save(const std::string& path, const Eigen::MatrixXcd& impedance, double frequency);
};

} // namespace ns3

#endif // MAMP_TOUCHSTONE_H
