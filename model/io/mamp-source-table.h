// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SOURCE_TABLE_H
#define MAMP_SOURCE_TABLE_H

#include "mamp-input.h"

#include <Eigen/Core>

namespace ns3::mamp
{

/** What HFSS writes of one port beside its .ffd file. */
struct Source
{
    std::string name;                 ///< As in the Touchstone file's comments
    std::string file;                 ///< Without a directory, and with .ffd
    Eigen::Vector3d position;         ///< Metres
    std::optional<double> incident{}; ///< Watt, where stated
    std::optional<double> accepted{}; ///< Likewise
    std::optional<double> radiated{}; ///< Likewise
};

/** @return whether a file has the words of a list of sources, in any encoding */
bool LooksLikeSources(const Input& input);
/** @return the files in a folder that do, with those first whose kind says the most */
std::vector<Input> ReadSourceTables(const std::filesystem::path& folder);

/** @return the sources in HFSS's table or XML, or PyAEDT's JSON, with their powers at a frequency
 */
std::vector<Source> ParseSources(Input input, double frequency);

} // namespace ns3::mamp

#endif // MAMP_SOURCE_TABLE_H
