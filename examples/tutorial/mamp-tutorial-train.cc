// SPDX-License-Identifier: GPL-2.0-or-later

// Step 2 of doc/tutorial.rst: train codebooks, and see what each bit of feedback buys.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

static void
TrainCodebooks(int argc, char** argv)
{
    // Every setting is an ns-3 attribute. Set a default before Parse(), and a flag can override it.
    Config::SetDefault("ns3::MampCodebookHelper::Samples", UintegerValue(3000));
    Config::SetDefault("ns3::MampCodebookHelper::TestSamples", UintegerValue(3000));
    std::vector<uint32_t> sizes{0, 2, 4, 6};
    MampCommandLine cmd(__FILE__, "Tutorial, step 2: train codebooks of several sizes.");
    cmd.Add("bits", "The feedback bits of each codebook", sizes);
    cmd.AddAttribute("samples", "ns3::MampCodebookHelper::Samples");
    cmd.AddAttribute("testSamples", "ns3::MampCodebookHelper::TestSamples");
    cmd.AddAttribute("channel", "ns3::MampCodebookHelper::Channel");
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);

    // The array of step 1, and its two actives without the parasitics.
    const std::vector<std::pair<std::string, MampArray>> arrays{
        {"mamp", MampArray(MampGeometry::Rings(2, 16))},
        {"active-2", MampArray(MampGeometry::FullyActive(2))}};

    // The helper draws random channels and keeps them. Both arrays meet the same rays.
    const auto trainer = CreateObject<MampCodebookHelper>();
    trainer->PlanSweep({arrays[0].second.GetGeometry(), arrays[1].second.GetGeometry()});

    MampTable table({"array", "bits", "codewords", "training_db", "test_db", "ci95_db"});
    MampFigure figure;
    MampPanel& panel = figure.AddPanel("Gain on test channels, with 95 % intervals",
                                       "feedback bits",
                                       "beamforming gain (dB)");
    for (const auto& [name, array] : arrays)
    {
        MampPanel::Series& curve = panel.Add(name, MampPanel::Style::MARKED_LINE);
        for (const uint32_t bits : sizes)
        {
            // Train on one set of channels, and judge on another that training never saw.
            trainer->SetAttribute("Bits", UintegerValue(bits));
            const MampTrainingResult trained = trainer->TrainWithHistory(array);
            const MampGain test = trainer->Evaluate(array, trained.codebook);

            table.AddRow(
                {name, bits, trained.codebook.GetSize(), trained.gainDb, test.gainDb, test.ci95Db});
            curve.points.emplace_back(bits, test.gainDb);
            curve.errors.push_back(test.ci95Db);
        }
    }
    table.Print(std::cout);
    table.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());
    Simulator::Destroy(); // ns-3's channel model needed two nodes
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(TrainCodebooks, argc, argv);
}
