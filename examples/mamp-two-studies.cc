// SPDX-License-Identifier: GPL-2.0-or-later

// Two studies with different designs, carriers and scenarios in one script.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

static void
RunBoth(int argc, char** argv)
{
    MampCommandLine cmd(
        __FILE__,
        "Run a design in a city at 3.5 GHz, and the paper's array in an office at 28 GHz. Other "
        "settings, such as --ns3::MampUmiStudy::Duration=100ms, hold for both.");
    cmd.AddAttribute("bits", "ns3::MampCodebookHelper::Bits");
    cmd.AddAttribute("samples", "ns3::MampCodebookHelper::Samples");
    cmd.AddAttribute("ues", "ns3::MampLayoutHelper::Ues");
    cmd.AddCsvFlag();
    cmd.Parse(argc, argv);

    // The flags and any other defaults, read once.
    const MampSettings shared = MampSettings::FromDefaults();
    const MampSettings city =
        shared.WithDesign("director-16")
            .With("ns3::MampArrayHelper::Coupling", "induced-emf") // so that no solver is needed
            .With("ns3::MampAntennaArray::Frequency", "3.5GHz")
            .With("ns3::MampSpectrumChannel::Scenario", "UMa");
    const MampSettings office = shared.With("ns3::MampAntennaArray::Frequency", "28GHz")
                                    .With("ns3::MampSpectrumChannel::Numerology", UintegerValue(3))
                                    .With("ns3::MampSpectrumChannel::Scenario", "InH-OfficeOpen")
                                    .With("ns3::MampLayoutHelper::Distance", "15m");

    std::vector<MampUmiStudy::Result> results;
    for (const MampSettings& settings : {city, office})
    {
        const MampArray array = settings.Create<MampArrayHelper>()->Build();
        const auto study = settings.Create<MampUmiStudy>();
        results.push_back(study->Run(study->Prepare("mamp", array)));
    }

    // What they gave.
    for (const MampUmiStudy::Result& result : results)
    {
        std::cout << result.Describe() << "\n    " << result.throughputMbps << " Mbit/s\n";
    }
    MampTable table({"array", "throughput_mbps"});
    table.AddRow({"city", results[0].throughputMbps});
    table.AddRow({"office", results[1].throughputMbps});
    table.Save(cmd.GetCsvPath());
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(RunBoth, argc, argv);
}
