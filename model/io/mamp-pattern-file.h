// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PATTERN_FILE_H
#define MAMP_PATTERN_FILE_H

#include "ns3/mamp-array.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Exports an array's embedded element patterns: the far field of each port among all the others.
 * MampArrayHelper reads such files, through its PatternFiles attribute.
 */
struct MampPatternFile
{
    /**
     * Write each port's far field as a CST source file, for 0.5 W incident from 50 ohm with the
     * other ports matched. MampTouchstone::Save() writes the matrix that goes with them.
     * @param files a path with * for the port number, as in port_*.ffs
     * @param array its loads and feed are not part of the patterns
     * @param steps of theta from pole to pole, from 3 to 720; phi has twice as many
     */
    static void Save(const std::string& files, const MampArray& array, uint32_t steps = 90);
};

} // namespace ns3

#endif // MAMP_PATTERN_FILE_H
