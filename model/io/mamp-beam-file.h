// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_BEAM_FILE_H
#define MAMP_BEAM_FILE_H

#include "ns3/mamp-codebook.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Exports a codebook for use outside the module, such as in NumPy or MATLAB, as two CSV tables of
 * numbers with one header line each.
 */
struct MampBeamFile
{
    /**
     * Write each beam's states, sources and weights, and beside that file each beam's gain.
     * @param path ending in .csv
     * @param array that the codebook drives
     * @param codebook of any rank
     */
    static void Save(const std::string& path, const MampArray& array, const MampCodebook& codebook);

    /**
     * @param path as for Save()
     * @return that of the gains: beams.csv gives beams-patterns.csv
     */
    static std::string GetPatternPath(const std::string& path);
};

} // namespace ns3

#endif // MAMP_BEAM_FILE_H
