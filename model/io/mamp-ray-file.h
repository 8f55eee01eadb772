// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RAY_FILE_H
#define MAMP_RAY_FILE_H

#include "ns3/mamp-ray-table.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Reads and writes tables of paths. The manual's page on ray-traced sites has their columns.
 */
class MampRayFile
{
  public:
    /**
     * @param path a table as CSV, .npy, .npz or .mat
     * @return its paths, after a warning for each doubt of Check(); throws MampError if it is
     * damaged
     */
    static MampRayTable Load(const std::string& path);

    /**
     * @param path the CSV file to create or replace
     * @param table the paths
     */
    static void Save(const std::string& path, const MampRayTable& table);

    /**
     * Compare a table's direct paths with its own places.
     * @param table the paths
     * @return a sentence for each convention that seems to be broken, with what would fit
     */
    static std::vector<std::string> Check(const MampRayTable& table);
};

} // namespace ns3

#endif // MAMP_RAY_FILE_H
