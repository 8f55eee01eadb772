// SPDX-License-Identifier: GPL-2.0-or-later

// A campaign's means and paired differences, with their confidence intervals.

#include "../../model/common/mamp-warn-once.h"
#include "../../model/io/mamp-csv-cell.h"
#include "../../model/io/mamp-csv-reader.h"
#include "../../model/io/mamp-parsers.h"
#include "mamp-campaign-folder.h"
#include "mamp-campaign.h"

#include "ns3/mamp-statistics.h"

#include <gsl/gsl_statistics_double.h>

#include <algorithm>

namespace ns3
{
namespace
{

using RowKey = MampCampaign::Texts;
/// A value for each run that has one, by the run's number.
using RunValues = std::map<std::string, double>;

/** A row of the merged table. */
struct MergedRow
{
    RowKey key;                     ///< The swept values as they were resolved, and the group
    uint32_t runs{0};               ///< How many have rows for it
    std::vector<RunValues> columns; ///< What they gave
};

/** @return the percentile that a column such as bler:95 asks for, or nothing for the mean */
std::optional<double>
FindPercentile(const std::string& column)
{
    const size_t colon = column.find(':');
    if (colon == std::string::npos)
    {
        return std::nullopt;
    }
    const double percent = mamp::ToNumber(column.substr(colon + 1)).value_or(-1);
    MampRequire(percent >= 0 && percent <= 100,
                "--columns: ",
                column,
                " needs a percentile from 0 to 100 after its colon");
    return percent;
}

double
SummariseRun(std::vector<double> values, std::optional<double> percent)
{
    if (!percent)
    {
        return gsl_stats_mean(values.data(), 1, values.size());
    }
    std::sort(values.begin(), values.end());
    return gsl_stats_quantile_from_sorted_data(values.data(), 1, values.size(), *percent / 100);
}

/** @return for each group of a table's rows, the numbers in each column */
std::map<RowKey, std::vector<std::vector<double>>>
ReadRunTable(const std::string& path, const RowKey& by, const RowKey& columns)
{
    mamp::CsvReader reader(mamp::Input::Read(path));
    const auto nameOf = [](const std::string& column) {
        return column.substr(0, column.find(':'));
    };
    const RowKey header = mamp::InFile("--columns, which a campaign takes from MAMP_MERGE", [&] {
        return reader.FindHeader(mamp::CsvReader::Normalize(nameOf(columns[0])));
    });
    const RowKey exact = reader.GetFields();
    const auto find = [&](const std::string& name) -> size_t {
        if (const auto found = std::find(exact.begin(), exact.end(), name); found != exact.end())
        {
            return found - exact.begin();
        }
        const std::string normal = mamp::CsvReader::Normalize(name);
        MampRequire(std::count(header.begin(), header.end(), normal) > 0,
                    path,
                    " has no column ",
                    name,
                    "; see --by and --columns, which a campaign takes from MAMP_MERGE");
        return reader.FindColumn(header, normal);
    };
    const RowKey comment = reader.GetCommentFields();
    std::map<RowKey, std::vector<std::vector<double>>> groups;
    while (reader.NextRow())
    {
        reader.Require(reader.GetWidth() >= header.size(),
                       "the row is shorter than the header; the file may be cut short");
        reader.RequireFields(0, header.size());
        RowKey fields = reader.GetFields();
        fields.resize(header.size());
        RowKey key;
        for (const std::string& name : by)
        {
            key.push_back(mamp::FromCsvCell(fields[find(name)]));
        }
        groups[key].resize(columns.size());
        for (size_t k = 0; k < columns.size(); ++k)
        {
            // A cell is empty where there was nothing to measure.
            if (const std::string& cell = fields[find(nameOf(columns[k]))]; !cell.empty())
            {
                groups[key][k].push_back(reader.GetNumber(cell));
            }
        }
    }
    MampRequire(!groups.empty(), path, " has no rows");
    MampRequire(reader.GetCommentFields() == comment,
                path,
                " has a row that starts with #, which would be lost as a comment");
    return groups;
}

/** Add the cells of a mean and its interval to a row. */
void
AddEstimate(std::vector<MampTable::Cell>& row, const RunValues& runs)
{
    std::vector<double> values;
    for (const auto& [run, value] : runs)
    {
        values.push_back(value);
    }
    row.push_back(values.empty() ? MampTable::Cell("") : SummariseRun(values, std::nullopt));
    row.push_back(values.size() < 2
                      ? MampTable::Cell("")
                      : MampConfidence95(Eigen::ArrayXd::Map(values.data(), values.size())));
}

/** The row that each other is compared with. */
class PairedReference
{
  public:
    /** @param rows by their labels, which are the values of the columns in `header` */
    PairedReference(const std::string& text,
                    const RowKey& header,
                    const std::map<RowKey, MergedRow>& rows)
    {
        std::set<size_t> places;
        std::set<std::string> known;
        for (const auto& [labels, row] : rows)
        {
            m_rows[row.key] = &row;
            for (size_t k = 0; k < header.size(); ++k)
            {
                known.insert(header[k] + "=" + labels[k]);
                const std::string value = mamp::StartsWith(text, header[k] + "=")
                                              ? text.substr(header[k].size() + 1)
                                              : text;
                if (value == labels[k])
                {
                    places.insert(m_place = k);
                    m_value = row.key[k];
                }
            }
        }
        std::string choices;
        for (const std::string& each : known)
        {
            choices += " " + each;
        }
        MampRequire(places.size() == 1,
                    "--reference=",
                    text,
                    places.empty() ? " names no row" : " fits several columns",
                    "; give one of:",
                    choices);
    }

    /** @return a row's values less the reference's, in the runs that have both */
    RunValues Subtract(const MergedRow& row, size_t column, const std::string& name) const
    {
        RowKey key = row.key;
        key[m_place] = m_value;
        const auto reference = m_rows.find(key);
        const RunValues theirs =
            reference == m_rows.end() ? RunValues() : reference->second->columns[column];
        RunValues differences;
        for (const auto& [run, value] : row.columns[column])
        {
            if (theirs.count(run) > 0)
            {
                differences[run] = value - theirs.at(run);
            }
        }
        if (differences.size() < std::max(row.columns[column].size(), theirs.size()) &&
            !row.columns[column].empty())
        {
            mamp::WarnOnce("the difference in ",
                           name,
                           " is over the ",
                           differences.size(),
                           " runs that both it and the reference have");
        }
        return differences;
    }

  private:
    std::map<RowKey, const MergedRow*> m_rows; ///< By their keys
    size_t m_place{0};                         ///< Which part of a key names the reference
    std::string m_value;                       ///< What that part is
};

/** @return the flags in the tables' names, but for the run's number */
RowKey
FindSwept(const mamp::CampaignFolder& folder)
{
    std::set<std::string> names;
    for (const mamp::CampaignRun& run : folder.runs)
    {
        for (const auto& [name, value] : run.named)
        {
            names.insert(name);
        }
    }
    names.erase("RngRun");
    return {names.begin(), names.end()};
}

} // namespace

MampTable
MampCampaign::Merge(const Texts& swept,
                    const Texts& by,
                    const Texts& columns,
                    const std::string& reference) const
{
    MampRequire(!columns.empty(), "--columns must name at least one column");
    MampRequire(!m_folder->runs.empty(),
                m_folder->directory,
                " has no table with a record beside it, or with RngRun= in its name");
    std::vector<std::optional<double>> percents(columns.size());
    std::transform(columns.begin(), columns.end(), percents.begin(), FindPercentile);
    // Tables without records differ in their names alone, so those count even beside --swept.
    Texts flags = swept.empty() || !m_folder->HasRecords() ? FindSwept(*m_folder) : Texts();
    for (const std::string& flag : swept)
    {
        if (flag != "RngRun" && std::count(flags.begin(), flags.end(), flag) == 0)
        {
            flags.push_back(flag);
        }
    }
    const std::vector<const mamp::CampaignRun*> runs = m_folder->ListDistinct(flags);
    if (!m_folder->HasRecords())
    {
        MampWarn("the runs in ",
                 m_folder->directory,
                 " have no records, so only their names say that they belong together; a script "
                 "that writes its own table calls MampRecord::Save()");
    }

    std::map<RowKey, RowKey> labelsOfValues;
    std::map<RowKey, MergedRow> rows;
    for (const mamp::CampaignRun* run : runs)
    {
        const RowKey values = run->GetValues(flags);
        RowKey typed;
        for (const std::string& flag : flags)
        {
            typed.push_back(*run->FindTyped(flag));
        }
        for (const auto& [group, numbers] : ReadRunTable(run->table, by, columns))
        {
            RowKey labels = labelsOfValues.emplace(values, typed).first->second;
            labels.insert(labels.end(), group.begin(), group.end());
            MergedRow& row = rows[labels];
            row.key = values;
            row.key.insert(row.key.end(), group.begin(), group.end());
            row.columns.resize(columns.size());
            ++row.runs;
            for (size_t k = 0; k < columns.size(); ++k)
            {
                if (!numbers[k].empty())
                {
                    row.columns[k][*run->FindResolved("RngRun")] =
                        SummariseRun(numbers[k], percents[k]);
                }
            }
        }
    }

    Texts header = flags;
    header.insert(header.end(), by.begin(), by.end());
    const std::optional<PairedReference> paired =
        reference.empty() ? std::nullopt : std::optional(PairedReference(reference, header, rows));
    header.emplace_back("runs");
    for (const std::string& column : columns)
    {
        header.insert(header.end(), {column, column + "_ci95"});
        if (paired)
        {
            header.insert(header.end(), {column + "_diff", column + "_diff_ci95"});
        }
    }
    MampTable table(header);
    for (const auto& [labels, merged] : rows)
    {
        std::vector<MampTable::Cell> row(labels.begin(), labels.end());
        row.emplace_back(merged.runs);
        std::string name;
        for (const std::string& label : labels)
        {
            name += (name.empty() ? "the row " : ",") + label;
        }
        for (size_t k = 0; k < columns.size(); ++k)
        {
            if (const size_t count = merged.columns[k].size(); count > 0 && count < merged.runs)
            {
                MampWarn("in ",
                         name,
                         ", ",
                         columns[k],
                         " is over only ",
                         count,
                         " of the ",
                         merged.runs,
                         " runs; the others have no value");
            }
            AddEstimate(row, merged.columns[k]);
            if (paired)
            {
                AddEstimate(row, paired->Subtract(merged, k, name));
            }
        }
        table.AddRow(row);
    }
    return table;
}

} // namespace ns3
