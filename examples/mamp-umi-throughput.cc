// SPDX-License-Identifier: GPL-2.0-or-later

// Packet-level throughput of a MAMP array and of fully active ones, on the same users and rays.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

static void
MeasureThroughput(int argc, char** argv)
{
    MampCommandLine cmd(__FILE__,
                        "Compare the downlink throughput of a MAMP array and of fully active "
                        "arrays on the 3GPP channel.");
    cmd.AddArrayFlags();
    cmd.AddTrainingFlags();
    cmd.AddLinkFlags();
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Declare(MampCommandLine::Trait::TESTS_NOTHING);
    cmd.Parse(argc, argv);

    // Prepare() builds each array that the flags ask for, and trains its codebook.
    const auto study = CreateObject<MampUmiStudy>();
    const std::vector<MampUmiStudy::Contender> contenders = study->Prepare();
    std::vector<MampResult> results;
    const auto runAll = [&] {
        for (const MampUmiStudy::Contender& contender : contenders)
        {
            // Each run is a whole simulation, with the same users, rays and shadowing.
            results.push_back(study->Run(contender));
        }
    };
    // After an error or an interrupt, this writes the results that are finished.
    cmd.RunAndWrite(runAll, [&] {
        const MampSummary summary(results);
        summary.Print(std::cout);
        summary.users.Save(cmd.GetCsvPath());
        summary.figure.Save(cmd.GetPlotPath());
    });
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(MeasureThroughput, argc, argv);
}
