// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_COUPLING_FILE_H
#define MAMP_COUPLING_FILE_H

#include "ns3/mamp-coupling.h"

namespace ns3
{

/**
 * @ingroup mamp
 * A solver's Z and A as a CSV file, so that a simulation needs no solver.
 */
struct MampCouplingFile
{
    /** Write the coupling of a geometry at a frequency in hertz. */
    static void Save(const std::string& path,
                     const MampCoupling& coupling,
                     const MampGeometry& geometry,
                     double frequency);

    /** @return the coupling in a file, which must be for this geometry and frequency */
    static MampCoupling Load(const std::string& path,
                             const MampGeometry& geometry,
                             double frequency);
};

} // namespace ns3

#endif // MAMP_COUPLING_FILE_H
