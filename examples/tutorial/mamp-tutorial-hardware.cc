// SPDX-License-Identifier: GPL-2.0-or-later

// Step 4 of doc/tutorial.rst: replace the ideal array by one that can be built, a change at a time.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

static void
ChangeHardware(int argc, char** argv)
{
    Config::SetDefault("ns3::MampCodebookHelper::Samples", UintegerValue(2000));
    Config::SetDefault("ns3::MampCodebookHelper::TestSamples", UintegerValue(2000));
    std::string solver = "nec";
    std::string design = "pin-16";
    MampCommandLine cmd(__FILE__, "Tutorial, step 4: go from an ideal array to real parts.");
    cmd.Add("solver", "nec, or induced-emf if the program nec2c is not installed", solver);
    cmd.Add("lastDesign", "The design of the last row", design);
    cmd.AddAttribute("bits", "ns3::MampCodebookHelper::Bits");
    cmd.AddAttribute("samples", "ns3::MampCodebookHelper::Samples");
    cmd.AddAttribute("testSamples", "ns3::MampCodebookHelper::TestSamples");
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);

    // A MampSettings holds every attribute as one value, and With() returns a changed copy.
    const std::string coupling = "ns3::MampArrayHelper::Coupling";
    const std::string feed = "ns3::MampAntennaArray::SourceImpedance";
    const MampSettings ideal = MampSettings::FromDefaults();
    const MampSettings solved = ideal.With(coupling, solver);
    const MampSettings plain = solved.With(feed, "50");
    const MampSettings matched = solved.With(feed, "best");
    const MampSettings real = ideal.WithDesign(design).With(coupling, solver);
    const std::vector<std::pair<std::string, MampSettings>> cases{{"ideal", ideal},
                                                                  {solver, solved},
                                                                  {"50 ohm", plain},
                                                                  {"best match", matched},
                                                                  {design, real}};

    MampTable table({"case", "gain_db", "ci95_db", "source_ohm"});
    MampFigure figure;
    MampPanel& panel = figure.AddPanel("The best codeword toward each azimuth",
                                       "azimuth (degrees)",
                                       "realised gain (dBi)");
    for (const auto& [name, settings] : cases)
    {
        // Make each helper from the settings. Other hardware needs another codebook.
        const MampArray array = settings.Create<MampArrayHelper>()->Build();
        const auto trainer = settings.Create<MampCodebookHelper>();
        const MampCodebook codebook = trainer->Train(array);
        const MampGain gain = trainer->Evaluate(array, codebook);

        // The codebook remembers the source impedance that it was trained behind.
        table.AddRow({name, gain.gainDb, gain.ci95Db, codebook.GetNotes().at("feed")});
        const MampArray fed = codebook.ResolveFeed(array);
        MampPanel::Series& curve = panel.Add(name);
        for (int degrees = 0; degrees <= 180; ++degrees)
        {
            double best = 0;
            for (const MampCodeword& codeword : codebook.GetCodewords())
            {
                best = std::max(best, fed.GetGain(codeword, degrees * M_PI / 180));
            }
            curve.points.emplace_back(degrees, MampToDb(best));
        }
    }
    table.Print(std::cout);
    table.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());
    Simulator::Destroy();
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(ChangeHardware, argc, argv);
}
