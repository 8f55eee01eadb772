// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_JOURNAL_H
#define MAMP_JOURNAL_H

#include "../../model/io/mamp-record-file.h"

#include "ns3/mamp-settings.h"

namespace ns3::mamp
{

/** What this process has said of its run so far, from which its records are made. */
struct Journal
{
    /** A flag that the program has. */
    struct Flag
    {
        std::string attribute; ///< The attribute that it stands for, if any
        std::string value;     ///< Otherwise, what it came to
        bool isAside;          ///< Whether it is one that cannot change a result, such as --csv
        bool mayNameFile;      ///< Whether it is a text of the script's own
        std::string type;      ///< See Canonicalize()
    };

    using Texts = std::map<std::string, std::string>; ///< Values by name

    /** @return the one of this process */
    static Journal& Get();
    /** @return whether each table is to get a record */
    static bool IsRecording();
    /** Give each table a record from now on, or none. */
    static void SetRecording(bool isOn);
    /** @return the name and the value of an argument; a flag that stands alone is true */
    static std::pair<std::string, std::string> SplitArgument(const std::string& argument);
    /** @return whether a setting or a global value is one that cannot change a result */
    static bool IsAside(const std::string& name);

    /** Note the settings behind a result. */
    void NoteResult(const std::string& name, const MampSettings& settings);
    /** @return the record for a table with some checksum */
    RecordFile MakeRecord(const std::string& table,
                          const std::string& checksum,
                          const MampSettings& settings) const;
    /** Write that record beside the table. */
    void Record(const std::string& table,
                const std::string& checksum,
                const MampSettings& settings);
    /** Take out of the records the files that have since turned out to be outputs. */
    void Revise();
    /** Note a table that has been saved, and write its record if that is asked for. */
    void NoteTable(const std::string& path, const std::string& bytes);

    std::string program;                ///< Its name; empty without a MampCommandLine
    std::string executable;             ///< Its argv[0]
    std::vector<std::string> arguments; ///< Those that chose something, in the order that they held
    std::map<std::string, Flag> flags;  ///< By name
    std::vector<std::pair<std::string, Texts>> results; ///< Each different name and settings
    std::optional<RecordFile> repeated; ///< The record that this run should match, if any
    std::set<std::string> tables;       ///< The checksums of the tables so far, if there is one
    std::map<std::string, RecordFile> records; ///< Those that have been written, by their paths
};

} // namespace ns3::mamp

#endif // MAMP_JOURNAL_H
