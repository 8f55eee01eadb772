// SPDX-License-Identifier: GPL-2.0-or-later

// Tells utils/campaign which runs are left to make, and which are out of date.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

static void
PlanRuns(int argc, char** argv)
{
    std::string directory = "runs";
    std::string executable;
    MampCampaign::Texts ignored;
    MampCommandLine cmd(
        __FILE__,
        "Hold a directory's runs to a campaign. Standard input has a line for each argument of "
        "all runs, an empty line, and a line for each run's name. Each line of the output "
        "starts with done, unchecked, pending, input or stale.");
    cmd.Add("dir", "The directory that holds the runs' tables and records", directory);
    cmd.Add("executable", "The file of the campaign's program", executable);
    cmd.Add("ignore",
            "The list of a record's rows, by name or by kind, in which the runs may differ",
            ignored);
    cmd.Parse(argc, argv);
    MampRequire(!executable.empty(),
                "give --executable; utils/campaign is the usual way to call this");

    MampCampaign::Texts arguments;
    MampCampaign::Texts names;
    for (MampCampaign::Texts* list : {&arguments, &names})
    {
        for (std::string line; std::getline(std::cin, line) && !line.empty();)
        {
            list->push_back(line);
        }
    }
    const MampCampaign::Plan plan =
        MampCampaign(directory, ignored).Resume(executable, arguments, names);
    std::cout << "done\t" << plan.done << '\n' << (plan.isUnchecked ? "unchecked\n" : "");
    for (const std::string& name : plan.pending)
    {
        std::cout << "pending\t" << name << '\n';
    }
    for (const std::string& path : plan.inputs)
    {
        std::cout << "input\t" << path << '\n';
    }
    for (const auto& [table, reason] : plan.stale)
    {
        std::cout << "stale\t" << table << '\t' << reason << '\n';
    }
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(PlanRuns, argc, argv);
}
