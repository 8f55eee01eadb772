// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RECORD_H
#define MAMP_RECORD_H

#include "ns3/mamp-settings.h"

#include <string>

namespace ns3
{

/**
 * @ingroup mamp
 * The record of a run: the versions of the module and of ns-3, the seed and the run's number, the
 * arguments, every setting as it was resolved, and a checksum of every file that was read. It
 * stands beside the run's table, with .record added to that name. Campaigns go by it, and a
 * program's --repeat runs it again.
 *
 * While the global value MampRecord is true, as --record makes it, MampTable::Save() writes one
 * beside each table.
 * @code
 * std::ofstream("rates.csv") << "array,rate\nmine," << rate << '\n';
 * MampRecord::Save("rates.csv");
 * @endcode
 */
class MampRecord
{
  public:
    /**
     * Write the record of this run so far. Throws MampError if that fails.
     * @param table the path of the run's table, which is written and closed
     * @param settings those that the script ran with, if they are not the defaults
     */
    static void Save(const std::string& table,
                     const MampSettings& settings = MampSettings::FromDefaults());

    /**
     * Put a file in the record that the script reads by itself. The module's readers do that for
     * theirs, and a file that is the whole value of an argument is there too. Call it on reading.
     * @param path the file; throws MampError if there is none
     */
    static void AddFile(const std::string& path);

    /**
     * Say that the script writes a file by itself, so that a flag that names it is no input.
     * @param path the file
     */
    static void AddOutput(const std::string& path);
};

} // namespace ns3

#endif // MAMP_RECORD_H
