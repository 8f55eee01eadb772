// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PATTERN_IMPORT_H
#define MAMP_PATTERN_IMPORT_H

#include "../array/mamp-embedded-patterns.h"
#include "mamp-touchstone-parser.h"

namespace ns3::mamp
{

/** Where an antenna's patterns are, and what the user says of them. See MampArrayHelper. */
struct PatternImport
{
    /**
     * @param ports the Touchstone file's
     * @param order each element's port, from 0
     * @param frequency in hertz
     * @return the antenna, with a pattern paired to each port
     */
    SolvedAntenna Load(const Ports& ports,
                       const std::vector<uint32_t>& order,
                       double frequency) const;

    std::string files;   ///< A path with * for the port number, or that of HFSS's table
    double power;        ///< Incident, in watt; 0 for the files' own
    std::string up;      ///< The solver's axis that points to the zenith
    bool needsFrequency; ///< Whether to refuse a file that names none
};

} // namespace ns3::mamp

#endif // MAMP_PATTERN_IMPORT_H
