// SPDX-License-Identifier: GPL-2.0-or-later

// Searches an array's loads, shape and feed for the best gain, and tests the winner.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

namespace
{

using Design = MampDesignHelper::Design;
using Space = MampDesignHelper::Space;

/** @return how a design stands up to load errors, across its band, and beside nec2c */
MampReport::Tested
Test(const MampDesignHelper& helper, const Design& design, uint32_t maxOn, double loadError)
{
    MampReport::Tested tested{design, maxOn, loadError, helper.Assess(design, loadError)};
    if (design.array.GetCoupling().GetName() == "nec")
    {
        tested.band = helper.MeasureBand(design);
        tested.nec = helper.Confirm(design);
    }
    return tested;
}

/** @return the space for realised gain, with the lists that were given in place of its own */
Space
Widen(const Space& given,
      const MampCommandLine& cmd,
      const MampGeometry& counts,
      bool hasPart,
      bool isSector)
{
    Space space = (hasPart ? Space::ForPart : Space::ForRealisedGain)(counts.GetNumActive(),
                                                                      counts.GetNumParasitic());
    space = isSector ? space.ForSector(counts.GetNumActive(), counts.GetNumParasitic()) : space;
    const auto keep = [&](bool isSet, auto Space::*member) {
        space.*member = isSet ? given.*member : space.*member;
    };
    keep(cmd.IsSet("xOn"), &Space::onReactances);
    keep(cmd.IsSet("xOff") || cmd.IsSet("cOff"), &Space::offReactances);
    keep(cmd.IsSet("ringRadius"), &Space::ringRadii);
    keep(cmd.IsSet("outerRadius"), &Space::outerRadii);
    keep(cmd.IsSet("spacing"), &Space::spacings);
    keep(cmd.IsSet("outer") || cmd.IsSet("ringRadius") || cmd.IsSet("outerRadius"), &Space::shapes);
    keep(cmd.IsSet("refinements"), &Space::refinements);
    keep(cmd.IsSet("series"), &Space::seriesReactances);
    keep(true, &Space::clearance);
    keep(true, &Space::bandwidth);
    keep(true, &Space::footprint);
    return space;
}

void
Search(int argc, char** argv)
{
    Space space{{-120, -80, -40, 0, 40, 80},
                {},
                {0.2, 0.25, 0.3, 0.35, 0.4},
                {0.5, 0.6},
                {0.7, 0.9, 1.1}};
    space.refinements = 2;
    double loadError = 0.05;
    std::string outPath;
    std::string designPath;
    std::string couplingPath;
    Config::SetDefault("ns3::MampArrayHelper::Coupling", StringValue("nec"));
    Config::SetDefault("ns3::MampAntennaArray::SwitchResistance", DoubleValue(2));
    Config::SetDefault("ns3::MampCodebookHelper::MaxOn", UintegerValue(MampLimits::ELEMENTS));

    MampCommandLine cmd(
        __FILE__,
        "Search an array's hardware for the best trained gain, and compare the "
        "winner with the paper's design. With a part or a source impedance, the lists that "
        "are not given are those for realised gain, and the algorithm is "
        "local-search. Before a reflector the rings are rows, and the radii their distances.");
    cmd.Add("xOn", "The list of reactances behind a closed switch, in ohm", space.onReactances);
    cmd.Add("xOff",
            "The list of reactances of an open switch, in ohm; -1000 if empty",
            space.offReactances);
    cmd.Add("series",
            "The list of reactances in series with each load, in ohm",
            space.seriesReactances);
    cmd.Add("bandwidth",
            "Rank designs by their mean gain across this band, in Hz",
            space.bandwidth,
            "Hz");
    cmd.Add("footprint",
            "Leave out designs with a longer side than this, in wavelengths",
            space.footprint);
    cmd.AddAttribute("txPower", "ns3::MampGnbPhy::TxPower");
    cmd.Add("ringRadius", "The list of ring radii, in wavelengths", space.ringRadii);
    cmd.Add("outer",
            "The list of how many of an active element's parasitics form a second ring",
            space.shapes);
    cmd.Add("outerRadius", "The list of the second ring's radii, in wavelengths", space.outerRadii);
    cmd.Add("spacing",
            "The list of distances between the active elements, in wavelengths",
            space.spacings);
    cmd.Add("refinements",
            "The number of rounds that try the neighbours of the best design so far",
            space.refinements);
    cmd.Add("clearance",
            "Leave out designs with elements closer than this, in wavelengths",
            space.clearance);
    cmd.Add("loadError",
            "The size of the load errors in the robustness test, as a share of each reactance",
            loadError);
    cmd.AddOutput("out", "Write the winner's codebook to this file", outPath);
    cmd.AddOutput("saveDesign",
                  "Write the winner's positions and settings to this file, for --design",
                  designPath);
    cmd.AddOutput(
        "saveCoupling",
        "Write the winner's impedance and radiation matrices to this file, for --couplingFile",
        couplingPath);
    cmd.AddArrayFlags();
    cmd.AddTrainingFlags();
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);
    cmd.Forbid({"layers"}, "has no effect: beamforming gain is that of one layer");
    cmd.Forbid({"design", "geometry", "touchstone", "couplingFile", "lOn", "panel"},
               "has no effect: the search makes its own arrays");
    MampRequire(loadError >= 0 && loadError < 1, "--loadError must be a share from 0 to below 1");

    const auto arrays = CreateObject<MampArrayHelper>();
    const auto trainer = CreateObject<MampCodebookHelper>();
    const MampGeometry counts = arrays->GetElements();
    const uint32_t parasitic = counts.GetNumParasitic();
    if (parasitic == 0)
    {
        cmd.Forbid({"outer", "outerRadius"}, "needs parasitics");
    }
    if (cmd.IsSet("outerRadius") && !cmd.IsSet("outer"))
    {
        space.shapes = {std::max(parasitic / counts.GetNumActive() / 2, 1U)};
    }
    MampRequire(space.bandwidth >= 0 && space.footprint >= 0,
                "--bandwidth and --footprint must not be negative");
    const bool hasPart = parasitic > 0 && (cmd.IsSet("part") || cmd.IsSet("loads"));
    const bool realised = !arrays->GetFeed().IsMatched() || hasPart || arrays->GetReflector() > 0;
    if (realised)
    {
        space = Widen(space, cmd, counts, hasPart, arrays->GetReflector() > 0);
    }
    if (realised && !cmd.IsSet("algorithm"))
    {
        trainer->SetAttribute("Algorithm", StringValue("local-search"));
    }
    const MampDesignHelper helper(arrays, trainer);
    const std::vector<Design> designs = helper.Search(space);
    const Design& winner = designs[0];
    if (!outPath.empty())
    {
        MampCodebookHelper::Save(outPath, winner.codebook);
    }
    if (!designPath.empty())
    {
        helper.Save(designPath, winner);
    }
    if (!couplingPath.empty())
    {
        MampCouplingFile::Save(couplingPath,
                               winner.array.GetCoupling(),
                               winner.array.GetGeometry(),
                               winner.array.GetFrequency());
    }

    UintegerValue setting;
    trainer->GetAttribute("MaxOn", setting);
    const uint32_t maxOn = std::min<uint64_t>(setting.Get(), parasitic);
    const MampReport::Tested best = Test(helper, winner, maxOn, loadError);

    // The paper's design has its cap, and Algorithm 1 wherever that is affordable.
    const uint32_t paperMaxOn = std::min(maxOn, 6U);
    trainer->SetAttribute("MaxOn", UintegerValue(paperMaxOn));
    if (MampCountStates(parasitic, paperMaxOn) < 1e5)
    {
        trainer->SetAttribute("Algorithm", StringValue("exhaustive"));
    }
    // One off load that is given holds for both designs.
    const std::vector<double> off(cmd.IsSet("xOff") && space.offReactances.size() == 1
                                      ? space.offReactances
                                      : std::vector<double>());
    for (const char* own : {"Part", "Loads"})
    {
        arrays->SetAttribute(own, StringValue(""));
    }
    if (arrays->GetReflector() > 0 && parasitic > 0)
    {
        // The paper's rings reach further back than any row.
        arrays->SetAttribute("Reflector", DoubleValue(std::max(arrays->GetReflector(), 0.45)));
    }
    const Design paper =
        helper.Search({{80}, off, {0.3}, {}, {0.9}, {0}, 0, 0, {0}, space.bandwidth}).front();
    MampReport(cmd).WriteSearch(designs, best, Test(helper, paper, paperMaxOn, loadError));
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Search, argc, argv);
}
