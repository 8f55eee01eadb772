// SPDX-License-Identifier: GPL-2.0-or-later

// Merges the tables of a campaign into one, with confidence intervals over the runs.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

#include <filesystem>

using namespace ns3;

static void
Merge(int argc, char** argv)
{
    std::string directory = "runs";
    MampCampaign::Texts by{"array"};
    MampCampaign::Texts columns{"throughput_mbps", "mean_snr_db", "bler"};
    std::string reference;
    MampCampaign::Texts swept;
    MampCampaign::Texts ignored;
    MampCommandLine cmd(__FILE__,
                        "Merge the tables of runs that differ only in what was swept. Each run "
                        "gives one mean; the 95 % interval is Student's, over the runs.");
    cmd.Add("dir", "The directory that holds the runs' tables and records", directory);
    cmd.Add("by", "The list of columns that tell groups of rows apart", by);
    cmd.Add(
        "columns",
        "The list of columns to average; throughput_mbps:5 takes each run's 5th percentile instead",
        columns);
    cmd.Add("reference",
            "Add each row's difference from this array, paired by run; or from a swept value, as "
            "in csi=ideal",
            reference);
    cmd.Add(
        "swept",
        "The list of flags that were swept, unless the tables are named like speed=3,RngRun=7.csv",
        swept);
    cmd.Add("ignore",
            "The list of a record's rows, by name or by kind, in which the runs may differ",
            ignored);
    cmd.AddCsvFlag();
    cmd.Parse(argc, argv);

    const MampCampaign campaign(directory, ignored);
    for (const std::string& run : campaign.ListTables())
    {
        std::error_code error;
        MampRequire(!std::filesystem::equivalent(run, cmd.GetCsvPath(), error),
                    "--csv would overwrite ",
                    run,
                    ", which is one of the runs");
    }
    const MampTable table = campaign.Merge(swept, by, columns, reference);
    table.Print(std::cout);
    table.Save(cmd.GetCsvPath());
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Merge, argc, argv);
}
