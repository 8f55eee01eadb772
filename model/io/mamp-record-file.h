// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RECORD_FILE_H
#define MAMP_RECORD_FILE_H

#include "mamp-input.h"

#include <map>

namespace ns3::mamp
{

/** What a run says of itself, as rows of a kind, a name and a value. doc/campaigns.rst lists them.
 */
struct RecordFile
{
    /** One fact. */
    struct Row
    {
        std::string kind;  ///< Such as setting or file
        std::string name;  ///< Within its kind
        std::string value; ///< Any bytes
    };

    /** A fact in which two records differ. */
    struct Difference
    {
        std::string kind;                  ///< That of its rows
        std::string name;                  ///< That of its rows
        std::optional<std::string> first;  ///< Empty if that record has no such row
        std::optional<std::string> second; ///< Empty if that record has no such row

        /** @return the fact and its two values, for a message */
        std::string Describe() const;
    };

    /** @return where the record of a table is */
    static std::string GetPath(const std::string& table);
    /** @return the record in a file; throws MampError if it is none, or not whole */
    static RecordFile Parse(Input input);

    /** @return the bytes of its file */
    std::string Format() const;
    /** Add rows of one kind. */
    void Add(const std::string& kind, const std::map<std::string, std::string>& values);
    /** @return the values of one kind; of several rows with one name, the last */
    std::map<std::string, std::string> List(const std::string& kind) const;
    /** @return the value of the last row with a kind and a name */
    std::optional<std::string> Find(const std::string& kind, const std::string& name) const;
    /** @return how another record differs in some kinds, which are separated by blanks */
    std::vector<Difference> Compare(const RecordFile& other, std::string_view kinds) const;
    /** @return whether a table is the one that the record was written for, however it was saved */
    bool Describes(const Input& table) const;

    std::vector<Row> rows; ///< In the file's order; the last is of the kind table
};

/** @return a text in which each %XX has become its byte */
std::string DecodePercent(std::string_view text);

} // namespace ns3::mamp

#endif // MAMP_RECORD_FILE_H
