// SPDX-License-Identifier: GPL-2.0-or-later

// Trains a codebook, evaluates it on separate channels, and stores it.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

static void
TrainCodebook(int argc, char** argv)
{
    std::string outPath;
    std::string samplesPath;
    bool references = false;
    uint32_t ueAntennas = 1;
    MampCommandLine cmd(__FILE__, "Train a codebook, and evaluate it on separate channels.");
    cmd.AddArrayFlags();
    cmd.AddTrainingFlags();
    cmd.AddAttribute("subbands", "ns3::MampThreeGppChannelSource::Subbands");
    cmd.AddAttribute("bandwidth", "ns3::MampThreeGppChannelSource::Bandwidth");
    cmd.Add("ueAntennas", "Dipoles at the user; unless given, one for each layer", ueAntennas);
    cmd.AddOutput("out", "Write the codebook to this file", outPath);
    cmd.AddOutput("saveChannels", "Write the training channels to this .npy file", samplesPath);
    cmd.Add("references",
            "Also evaluate unlimited feedback, and DFT beams if the array is fully active",
            references);
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);

    const MampArray given = CreateObject<MampArrayHelper>()->Build();
    const auto trainer = CreateObject<MampCodebookHelper>();
    if (cmd.IsSet("ueAntennas"))
    {
        MampRequire(!trainer->HasStoredChannels(),
                    "--ueAntennas has no effect: a channel file has its own");
        MampRequire(ueAntennas >= 1 && ueAntennas <= MampLimits::ELEMENTS,
                    "--ueAntennas must be from 1 to ",
                    MampLimits::ELEMENTS);
        trainer->SetChannelAttribute("ReceiveAntennas", UintegerValue(ueAntennas));
    }
    const MampTrainingResult result = trainer->TrainWithHistory(given);
    const MampArray array = result.codebook.ResolveFeed(given);
    const bool matched = array.GetFeed().IsMatched();
    if (!outPath.empty())
    {
        MampCodebookHelper::Save(outPath, result.codebook);
    }
    if (!samplesPath.empty())
    {
        MampChannelFile::Save(samplesPath, trainer->GetTrainingChannels(array));
    }

    MampTable history({"iteration", "gain_db"});
    MampFigure figure;
    MampPanel::Series& curve =
        figure
            .AddPanel("Lloyd training",
                      "iteration",
                      MampText(matched ? "" : "realised ", "gain on the training channels (dB)"))
            .Add("", MampPanel::Style::MARKED_LINE);
    for (size_t k = 0; k < result.historyDb.size(); ++k)
    {
        history.AddRow({k + 1, result.historyDb[k]});
        curve.points.emplace_back(k + 1, result.historyDb[k]);
    }
    history.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());

    const MampGeometry& geometry = array.GetGeometry();
    std::cout << result.codebook.GetSize()
              << (result.codebook.GetMaxRank() > 1 ? " codewords of each of two ranks for "
                                                   : " codewords for ")
              << geometry.GetNumActive() << " active and " << geometry.GetNumParasitic()
              << " parasitic elements, " << array.GetCoupling().GetName() << " coupling\n"
              << result.codebook.GetNotes().at("training") << "\n";
    if (result.codebook.GetMaxRank() > 1 || ueAntennas > 1)
    {
        std::cout << "Gains are of one layer, summed over the user's antennas\n";
    }
    if (!matched)
    {
        std::cout << "Gains are realised, behind a source impedance of "
                  << array.GetFeed().GetName() << " ohm\n";
    }
    MampTable gains({matched ? "beamforming gain" : "realised gain", "gain_db", "ci95_db"});
    gains.AddRow({"training channels", result.gainDb, ""});
    const auto addTest = [&](const char* name, const MampGain& gain) {
        gains.AddRow({name, gain.gainDb, gain.ci95Db});
    };
    if (trainer->CountTestSamples(array) > 0)
    {
        addTest("test channels", trainer->Evaluate(array, result.codebook));
    }
    else
    {
        MampWarn("training used every stored channel, so none is left to test on");
    }
    if (references)
    {
        addTest("test channels, unlimited feedback", trainer->EvaluateUnlimited(array));
    }
    if (references && geometry.GetNumParasitic() == 0 && !geometry.HasPatterns())
    {
        addTest("test channels, DFT codebook",
                trainer->Evaluate(given, MampCodebook::Dft(given, result.codebook.GetBits())));
    }
    gains.Print(std::cout);
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(TrainCodebook, argc, argv);
}
