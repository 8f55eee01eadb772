// SPDX-License-Identifier: GPL-2.0-or-later

// Merges the tables of a campaign into one, with confidence intervals over the runs.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

#include <gsl/gsl_statistics_double.h>

#include <algorithm>
#include <filesystem>
#include <set>

using namespace ns3;

namespace
{

using Texts = std::vector<std::string>;
/// For each group, a list of numbers for each column.
using Groups = std::map<Texts, std::vector<std::vector<double>>>;

/** @return the settings in a name such as speed=3,RngRun=7, but for the run's number */
std::map<std::string, std::string>
ReadSettings(const std::filesystem::path& file)
{
    std::map<std::string, std::string> settings;
    std::istringstream name(file.stem().string());
    for (std::string pair; std::getline(name, pair, ',');)
    {
        const size_t equals = pair.find('=');
        MampRequire(equals != std::string::npos,
                    file.string(),
                    ": expected a name such as speed=3,RngRun=7.csv");
        settings[pair.substr(0, equals)] = pair.substr(equals + 1);
    }
    settings.erase("RngRun");
    return settings;
}

/** @return the numbers in one run's table, as this module's programs write it */
Groups
ReadRun(const std::string& path, const Texts& by, const Texts& columns)
{
    CsvReader reader(path);
    MampRequire(reader.FetchNextRow(), "cannot read a header from ", path);
    Texts header(reader.ColumnCount());
    for (size_t k = 0; k < header.size(); ++k)
    {
        reader.GetValue(k, header[k]);
    }
    const auto read = [&](const std::string& column, auto& value) {
        const size_t position = std::find(header.begin(), header.end(), column) - header.begin();
        MampRequire(position < header.size(),
                    path,
                    " has no column ",
                    column,
                    "; see --by and --columns");
        // ns-3's reader does not count an empty cell at the end of a row.
        const size_t count = reader.ColumnCount();
        MampRequire((count == header.size() || count + 1 == header.size()) &&
                        (position == count || reader.GetValue(position, value)),
                    path,
                    ", line ",
                    reader.RowNumber(),
                    ": cannot read ",
                    column);
    };
    Groups groups;
    while (reader.FetchNextRow())
    {
        Texts key(by.size());
        for (size_t k = 0; k < by.size(); ++k)
        {
            read(by[k], key[k]);
        }
        groups[key].resize(columns.size());
        for (size_t k = 0; k < columns.size(); ++k)
        {
            // A cell is empty where there was nothing to measure.
            std::string text;
            const std::string column = columns[k].substr(0, columns[k].find(':'));
            read(column, text);
            if (!text.empty())
            {
                read(column, groups[key][k].emplace_back());
            }
        }
    }
    MampRequire(!groups.empty(), path, " has no rows");
    return groups;
}

double
Mean(const std::vector<double>& values)
{
    return gsl_stats_mean(values.data(), 1, values.size());
}

/** @return the mean of one run's values, or the percentile that a column such as bler:95 asks for
 */
double
Summarise(const std::string& column, std::vector<double> values)
{
    const size_t colon = column.find(':');
    if (colon == std::string::npos)
    {
        return Mean(values);
    }
    char* end = nullptr;
    const double percent = std::strtod(&column[colon + 1], &end);
    MampRequire(colon + 1 < column.size() && *end == 0 && percent >= 0 && percent <= 100,
                "--columns: ",
                column,
                " needs a percentile from 0 to 100 after its colon");
    std::sort(values.begin(), values.end());
    return gsl_stats_quantile_from_sorted_data(values.data(), 1, values.size(), percent / 100);
}

MampTable::Cell
HalfInterval(const std::vector<double>& values)
{
    return values.size() < 2 ? MampTable::Cell("")
                             : MampConfidence95(Eigen::ArrayXd::Map(values.data(), values.size()));
}

void
Merge(int argc, char** argv)
{
    std::string directory = "runs";
    Texts by{"array"};
    Texts columns{"throughput_mbps", "mean_snr_db", "bler"};
    MampCommandLine cmd(__FILE__,
                        "Merge tables named like speed=3,RngRun=7.csv. Each run gives one mean; "
                        "the 95 % interval is Student's, over the runs.");
    cmd.Add("dir", "The directory that holds the runs' tables", directory);
    cmd.Add("by", "The list of columns that tell groups of rows apart", by);
    cmd.Add(
        "columns",
        "The list of columns to average; throughput_mbps:5 takes each run's 5th percentile instead",
        columns);
    cmd.AddCsvFlag();
    cmd.Parse(argc, argv);
    MampRequire(std::filesystem::is_directory(directory),
                "--dir: there is no directory ",
                directory);
    MampRequire(!columns.empty(), "--columns must name at least one column");

    std::set<std::filesystem::path> files; // sorted, so that sums do not depend on the file system
    for (const auto& entry : std::filesystem::directory_iterator(directory))
    {
        if (entry.path().extension() == ".csv" &&
            entry.path().stem().string().find("RngRun=") != std::string::npos)
        {
            std::error_code error;
            MampRequire(!std::filesystem::equivalent(entry.path(), cmd.GetCsvPath(), error),
                        "--csv would overwrite ",
                        entry.path().string(),
                        ", which is one of the runs");
            files.insert(entry.path());
        }
    }
    MampRequire(!files.empty(), "--dir: ", directory, " has no table with RngRun= in its name");

    Texts header;
    Groups means;
    std::map<Texts, uint32_t> runCounts;
    for (const std::filesystem::path& file : files)
    {
        Texts names;
        Texts values;
        for (const auto& [name, value] : ReadSettings(file))
        {
            names.push_back(name);
            values.push_back(value);
        }
        MampRequire(means.empty() || names == header,
                    file.string(),
                    " names other settings than ",
                    files.begin()->string());
        header = names;
        for (const auto& [group, numbers] : ReadRun(file.string(), by, columns))
        {
            Texts key = values;
            key.insert(key.end(), group.begin(), group.end());
            ++runCounts[key];
            means[key].resize(columns.size());
            for (size_t k = 0; k < columns.size(); ++k)
            {
                if (!numbers[k].empty())
                {
                    means[key][k].push_back(Summarise(columns[k], numbers[k]));
                }
            }
        }
    }

    header.insert(header.end(), by.begin(), by.end());
    header.emplace_back("runs");
    for (const std::string& column : columns)
    {
        header.insert(header.end(), {column, column + "_ci95"});
    }
    MampTable table(header);
    for (const auto& [key, runs] : means)
    {
        std::vector<MampTable::Cell> row(key.begin(), key.end());
        row.emplace_back(runCounts[key]);
        for (const std::vector<double>& values : runs)
        {
            row.insert(row.end(),
                       {values.empty() ? "" : MampTable::Cell(Mean(values)), HalfInterval(values)});
        }
        table.AddRow(row);
    }
    table.Print(std::cout);
    table.Save(cmd.GetCsvPath());
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Merge, argc, argv);
}
