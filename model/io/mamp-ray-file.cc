// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ray-file.h"

#include "../common/mamp-warn-once.h"
#include "mamp-csv-reader.h"
#include "mamp-parsers.h"
#include "mamp-path-rows.h"
#include "mamp-stored-array.h"

#include "ns3/mamp-limits.h"

#include <algorithm>

namespace ns3
{

namespace
{

using mamp::PathRows;

/// The most lines of titles before a header, and of notes and blanks in a table at its limit.
constexpr size_t SPARE_LINES = 100;

/** Call `make`, and put a reader's file and line before the message of any MampError from it. */
template <typename Make>
auto
AtLine(const mamp::CsvReader& reader, Make make)
{
    try
    {
        return make();
    }
    catch (const MampError& error)
    {
        reader.Require(false, error.what());
        throw;
    }
}

/** @return the columns' names, and whether the reader is already at the first row of numbers */
std::pair<std::vector<std::string>, bool>
ReadPathHeader(mamp::CsvReader& reader)
{
    for (size_t titles = 0; titles < SPARE_LINES && reader.NextRow(); ++titles)
    {
        for (const bool isComment : {false, true})
        {
            std::vector<std::string> names =
                isComment ? reader.GetCommentFields() : reader.GetFields();
            std::transform(names.begin(), names.end(), names.begin(), mamp::CsvReader::Normalize);
            if (std::find_first_of(names.begin(),
                                   names.end(),
                                   PathRows::NAMES.begin(),
                                   &PathRows::NAMES[PathRows::FIRST_OPTIONAL]) != names.end())
            {
                return {names, isComment};
            }
        }
        const std::vector<std::string> names = PathRows::NameByWidth(reader.GetWidth());
        if (titles == 0 && !names.empty() && mamp::ToNumber(reader.GetFields()[0]) &&
            reader.GetCommentFields().size() < names.size())
        {
            return {names, true};
        }
    }
    reader.Require(false,
                   "found no header with the column tx_x, so this is no table of paths",
                   mamp::CONVERTER_ADVICE);
    return {};
}

double
ReadPathCell(mamp::CsvReader& reader, const std::string& text)
{
    if (text.empty() || text.back() > '9')
    {
        const std::string word = mamp::Lower(text);
        if (word.empty() || word == "nan" || word == "na" || word == "-inf")
        {
            return word == "-inf" ? -INFINITY : NAN;
        }
    }
    return reader.GetNumber(text);
}

MampRayTable
ParsePathText(mamp::Input input)
{
    const std::string name = input.name;
    mamp::CsvReader reader(std::move(input), mamp::Wanted::PATHS);
    const size_t lines = std::count(reader.GetText().begin(), reader.GetText().end(), '\n');
    MampRequire(lines <= MampLimits::PATHS + SPARE_LINES,
                name,
                " has ",
                lines,
                " lines, and the limit is ",
                MampLimits::PATHS,
                " paths");
    const auto header = ReadPathHeader(reader);
    const size_t width = header.first.size();
    PathRows rows = AtLine(reader, [&] { return PathRows(name, header.first); });
    size_t needed = 0;
    for (const auto& [at, column] : rows.GetColumns())
    {
        needed = std::max(needed, at + 1);
    }
    PathRows::Row row;
    row.fill(NAN);
    for (bool hasRow = header.second || reader.NextRow(); hasRow; hasRow = reader.NextRow())
    {
        const std::vector<std::string>& fields = reader.GetFields();
        reader.RequireFields(reader.GetWidth() < needed ? needed : 0, width);
        for (const auto& [at, column] : rows.GetColumns())
        {
            row[column] = at < fields.size() ? ReadPathCell(reader, fields[at]) : NAN;
        }
        if (fields.size() == needed && mamp::ToNumber(fields.back()))
        {
            reader.CheckLastField(fields.back());
        }
        reader.Require(fields.size() >= needed || !reader.EndsAbruptly() ||
                           std::isnan(row[PathRows::DELAY]),
                       "the file seems cut short; if it is whole, end its last line");
        AtLine(reader, [&] { rows.Add(row, reader.GetLineNumber()); });
        reader.Release();
    }
    std::map<std::string, std::string> notes = reader.GetNotes();
    reader.RequireOneValue("frequency");
    MampRayTable table = mamp::InFile(name, [&] {
        if (notes.count("frequency") > 0)
        {
            const std::optional<double> frequency = mamp::ToHertz(notes["frequency"]);
            MampRequire(frequency.has_value(),
                        "the note frequency is ",
                        mamp::Quote(notes["frequency"]),
                        ", but must be such as 28e9 or 28 GHz");
            rows.SetFrequency(*frequency);
        }
        return rows.Finish("line");
    });
    table.isStatistical = mamp::Lower(notes["model"]) == "statistical";
    if (const auto promised = mamp::ToCount(notes["paths"], UINT64_MAX);
        promised > table.CountPaths())
    {
        MampWarn(name,
                 " has ",
                 table.CountPaths(),
                 " paths, but its note says ",
                 *promised,
                 "; it is cut short, or was edited");
    }
    return table;
}

/** @return an array for each column: those that have a column's name, or the parts of a matrix */
std::vector<mamp::StoredArray>
FindPathColumns(const std::vector<mamp::StoredArray>& arrays)
{
    std::vector<mamp::StoredArray> columns;
    for (const mamp::StoredArray& array : arrays)
    {
        const bool isTurned = array.columns > 1 && PathRows::NameByWidth(array.columns).empty();
        const bool isVector = array.columns == 1 || array.rows == 1;
        const std::string own = mamp::CsvReader::Normalize(array.name);
        const bool isNamed =
            isVector && (std::count(PathRows::NAMES.begin(), PathRows::NAMES.end(), own) > 0 ||
                         arrays.size() > 2);
        const std::vector<std::string> names =
            isNamed ? std::vector{own}
                    : PathRows::NameByWidth(isTurned ? array.rows : array.columns);
        const bool isAlongRow = isNamed ? array.rows == 1 : isTurned;
        for (size_t k = 0; k < names.size(); ++k)
        {
            columns.push_back({names[k],
                               isAlongRow ? array.columns : array.rows,
                               1,
                               [&array, isAlongRow, k](uint64_t row, uint64_t) {
                                   return isAlongRow ? array.get(k, row) : array.get(row, k);
                               }});
        }
    }
    return columns;
}

MampRayTable
ReadPathArrays(const std::string& name, const std::vector<mamp::StoredArray>& arrays)
{
    const std::vector<mamp::StoredArray> columns = FindPathColumns(arrays);
    std::vector<std::string> header(columns.size());
    std::transform(columns.begin(),
                   columns.end(),
                   header.begin(),
                   std::mem_fn(&mamp::StoredArray::name));
    MampRequire(std::count(header.begin(), header.end(), "tx_x") == 1,
                "a table of paths is one matrix of 13 columns, or a vector for each, from tx_x on",
                mamp::CONVERTER_ADVICE);
    PathRows rows(name, header);
    const uint64_t count = columns[rows.GetColumns()[PathRows::DELAY].first].rows;
    for (const auto& [at, column] : rows.GetColumns())
    {
        MampRequire(columns[at].rows == count || columns[at].rows == 1,
                    header[at],
                    " has ",
                    columns[at].rows,
                    " values, but delay_s has ",
                    count);
    }
    PathRows::Row row;
    row.fill(NAN);
    for (uint64_t k = 0; k < count; ++k)
    {
        for (const auto& [at, column] : rows.GetColumns())
        {
            row[column] = columns[at].get(columns[at].rows == 1 ? 0 : k, 0);
        }
        try
        {
            rows.Add(row, k + 1);
        }
        catch (const MampError& error)
        {
            MampFail("row ", k + 1, ": ", error.what());
        }
    }
    return rows.Finish("row");
}

/** @return whether a file starts as a .npy, or as an archive of those that is not compressed */
bool
IsPlainNumpy(std::string_view bytes)
{
    return mamp::StartsWith(bytes, "\x93NUMPY") ||
           (mamp::StartsWith(bytes, "PK\x03\x04") &&
            bytes.substr(0, 512).find("\x93NUMPY") != std::string_view::npos);
}

} // namespace

MampRayTable
mamp::ParsePaths(Input input)
{
    if (!IsPlainNumpy(input.bytes))
    {
        return ParsePathText(std::move(input));
    }
    return InFile(input.name, [&] {
        return ReadPathArrays(input.name, ListNumpyArrays(input.bytes, MampLimits::PATHS));
    });
}

MampRayTable
MampRayFile::Load(const std::string& path)
{
    std::error_code error;
    MampRequire(!std::filesystem::is_directory(path, error),
                path,
                " is a folder, and not a table of paths",
                mamp::CONVERTER_ADVICE);
    const uintmax_t size = std::filesystem::file_size(path, error);
    MampRequire(error || size <= MampLimits::PATH_BYTES,
                path,
                " has ",
                size,
                " bytes, and the limit for a table of paths is ",
                MampLimits::PATH_BYTES);
    mamp::Input input = mamp::Input::Read(path, [&](const mamp::Input& start) {
        if (IsPlainNumpy(start.bytes))
        {
            mamp::InFile(path, [&] {
                return mamp::ListNumpyArrays(start.bytes, MampLimits::PATHS, false);
            });
        }
        return !mamp::StartsWith(start.bytes, "MATLAB "); // matio reads it
    });
    MampRayTable table =
        mamp::StartsWith(input.bytes, "MATLAB ")
            ? mamp::InFile(path,
                           [&] {
                               return ReadPathArrays(path,
                                                     mamp::ListMatArrays(path, MampLimits::PATHS));
                           })
            : mamp::ParsePaths(std::move(input));
    for (const std::string& doubt : Check(table))
    {
        mamp::WarnOnce(path, ": ", doubt);
    }
    return table;
}

} // namespace ns3
