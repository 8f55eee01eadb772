// SPDX-License-Identifier: GPL-2.0-or-later

// Searches the on load, ring radius and spacing for the best gain, and tests the winner's
// robustness.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

namespace
{

using Design = MampDesignHelper::Design;

/** Draw the best gain at each value of one setting, over all values of the others. */
void
DrawBestBy(MampFigure& figure,
           const std::string& label,
           const std::vector<Design>& designs,
           const Design& paper,
           double (*setting)(const Design&))
{
    std::map<double, double> best;
    for (const Design& design : designs)
    {
        best.emplace(setting(design), design.gain.gainDb); // keeps the first, which ranks highest
    }
    MampPanel& panel = figure.AddPanel("", label, "beamforming gain on test channels (dB)");
    panel.Add("best design with this value", MampPanel::Style::MARKED_LINE)
        .points.assign(best.begin(), best.end());
    panel.Add("the paper's design", MampPanel::Style::DISCS).points = {
        {setting(paper), paper.gain.gainDb}};
}

void
Search(int argc, char** argv)
{
    std::vector<double> xOns{-120, -80, -40, 0, 40, 80};
    std::vector<double> ringRadii{0.2, 0.25, 0.3, 0.35, 0.4};
    std::vector<double> spacings{0.7, 0.9, 1.1};
    uint32_t refinements = 2;
    double clearance = 0.1;
    double loadError = 0.05;
    std::string outPath;
    Config::SetDefault("ns3::MampArrayHelper::Coupling", StringValue("nec"));
    Config::SetDefault("ns3::MampAntennaArray::SwitchResistance", DoubleValue(2));
    Config::SetDefault("ns3::MampCodebookHelper::MaxOn", UintegerValue(MampLimits::ELEMENTS));

    MampCommandLine cmd(__FILE__,
                        "Search a ring array's hardware for the best trained gain, and compare the "
                        "winner with the paper's design.");
    cmd.Add("xOn", "List of on loads, in ohm", xOns);
    cmd.Add("ringRadius", "List of ring radii, in wavelengths", ringRadii);
    cmd.Add("spacing", "List of spacings of the actives, in wavelengths", spacings);
    cmd.Add("refinements", "Rounds that try the neighbours of the best design so far", refinements);
    cmd.Add("clearance",
            "Leave out designs with elements closer than this, in wavelengths",
            clearance);
    cmd.Add("loadError", "Size of the load errors in the robustness test, as a share", loadError);
    cmd.AddOutput("out", "Write the winner's codebook to this file", outPath);
    cmd.AddArrayFlags();
    cmd.AddTrainingFlags();
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);
    cmd.Forbid({"geometry", "touchstone", "couplingFile", "lOn"},
               "has no effect: the search makes its own arrays");
    MampRequire(loadError >= 0 && loadError < 1, "--loadError must be a share from 0 to below 1");

    const auto trainer = CreateObject<MampCodebookHelper>();
    const MampDesignHelper helper(CreateObject<MampArrayHelper>(), trainer);
    const std::vector<Design> designs =
        helper.Search(xOns, ringRadii, spacings, clearance, refinements);
    if (!outPath.empty())
    {
        MampCodebookHelper::Save(outPath, designs[0].codebook);
    }
    MampTable table({"x_on", "ring_radius", "spacing", "training_gain_db", "gain_db", "ci95_db"});
    for (const Design& design : designs)
    {
        table.AddRow({design.array.GetLoads().onReactance,
                      design.ringRadius,
                      design.spacing,
                      design.trainingGainDb,
                      design.gain.gainDb,
                      design.gain.ci95Db});
    }
    table.Save(cmd.GetCsvPath());

    // The paper's design has its cap, and Algorithm 1 wherever that is affordable.
    const uint32_t parasitic = designs[0].array.GetGeometry().GetNumParasitic();
    UintegerValue setting;
    trainer->GetAttribute("MaxOn", setting);
    const uint32_t maxOn = std::min<uint64_t>(setting.Get(), parasitic);
    const uint32_t paperMaxOn = std::min(maxOn, 6U);
    trainer->SetAttribute("MaxOn", UintegerValue(paperMaxOn));
    if (MampCountStates(parasitic, paperMaxOn) < 1e5)
    {
        trainer->SetAttribute("Algorithm", StringValue("exhaustive"));
    }
    const Design paper = helper.Search({80}, {0.3}, {0.9}, 0).front();
    MampFigure figure;
    DrawBestBy(figure, "x_on (ohm)", designs, paper, [](const Design& design) {
        return design.array.GetLoads().onReactance;
    });
    DrawBestBy(figure, "ring radius (wavelengths)", designs, paper, [](const Design& design) {
        return design.ringRadius;
    });
    DrawBestBy(figure, "spacing (wavelengths)", designs, paper, [](const Design& design) {
        return design.spacing;
    });
    figure.Save(cmd.GetPlotPath());

    const MampDesignHelper::Robustness old = helper.Assess(paper, loadError);
    const MampDesignHelper::Robustness best = helper.Assess(designs[0], loadError);
    MampTable summary({MampText("best of ", designs.size(), " designs"), "paper", "winner"});
    const auto addSetting = [&](const char* name, double ofPaper, double ofWinner) {
        summary.AddRow({name, MampTable::Cell::Exact(ofPaper), MampTable::Cell::Exact(ofWinner)});
    };
    addSetting("x_on (ohm)",
               paper.array.GetLoads().onReactance,
               designs[0].array.GetLoads().onReactance);
    addSetting("ring radius (wavelengths)", paper.ringRadius, designs[0].ringRadius);
    addSetting("spacing (wavelengths)", paper.spacing, designs[0].spacing);
    summary.AddRow({"cap on closed switches", paperMaxOn, maxOn});
    summary.AddRow({"gain on test channels (dB)", paper.gain.gainDb, designs[0].gain.gainDb});
    summary.AddRow({"  95 % interval (dB)", paper.gain.ci95Db, designs[0].gain.ci95Db});
    summary.AddRow({"feed resistance, lowest (ohm)", old.minResistance, best.minResistance});
    summary.AddRow({"feed resistance, highest (ohm)", old.maxResistance, best.maxResistance});
    summary.AddRow({"feed reactance, lowest (ohm)", old.minReactance, best.minReactance});
    summary.AddRow({"feed reactance, highest (ohm)", old.maxReactance, best.maxReactance});
    summary.AddRow({"largest |w|^2 (1 for a lone dipole)", old.maxWeightNorm, best.maxWeightNorm});
    summary.AddRow({MampText("loss at ", 100 * loadError, " % load error, mean (dB)"),
                    old.meanLossDb,
                    best.meanLossDb});
    summary.AddRow({MampText("loss at ", 100 * loadError, " % load error, worst (dB)"),
                    old.worstLossDb,
                    best.worstLossDb});
    summary.Print(std::cout);
    std::cout << "The winner gains " << designs[0].gain.gainDb - paper.gain.gainDb
              << " dB on the same test channels\n";
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Search, argc, argv);
}
