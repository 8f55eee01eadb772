// SPDX-License-Identifier: GPL-2.0-or-later

// Step 1 of doc/tutorial.rst: turn a beam with switches alone.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

static void
ShowPatterns(int argc, char** argv)
{
    // MampCommandLine is ns-3's CommandLine with checked values. The flag --plot names a picture.
    std::vector<uint32_t> on{6, 7, 8, 14, 15, 16};
    MampCommandLine cmd(__FILE__, "Tutorial, step 1: turn a beam with switches alone.");
    cmd.Add("on", "The switches to close, from 1 to 16", on);
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);

    // Two active dipoles, each in a ring of eight parasitic ones. This needs no simulator.
    const MampArray array(MampGeometry::Rings(2, 16));

    // A codeword is a voltage for each active and a state for each switch. Both of these put 1 V
    // on both actives, so they differ only in their switches.
    const Eigen::VectorXcd volts = Eigen::VectorXcd::Ones(2);
    const MampCodeword open{volts, MampSwitchesOn(16, {})};
    const MampCodeword closed{volts, MampSwitchesOn(16, on)};

    // GetGain() takes radians from the x axis, and returns a linear gain over an isotropic antenna.
    MampTable table({"switches", "dbi_at_0_deg", "dbi_at_90_deg", "dbi_at_270_deg"});
    MampFigure figure;
    MampPanel& polar =
        figure.AddPanel("Gain (dBi)", "azimuth (degrees)", "", MampPanel::Axes::POLAR);
    polar.yMin = -20;
    polar.yMax = 10;
    for (const auto& state : {std::pair("all open", open), std::pair("some closed", closed)})
    {
        const auto dbi = [&](double degrees) {
            return MampToDb(array.GetGain(state.second, degrees * M_PI / 180));
        };
        table.AddRow({state.first, dbi(0), dbi(90), dbi(270)});
        MampPanel::Series& curve = polar.Add(state.first);
        for (int degrees = 0; degrees <= 360; ++degrees)
        {
            curve.points.emplace_back(degrees, dbi(degrees));
        }
    }
    table.Print(std::cout);
    table.Save(cmd.GetCsvPath());

    // Draw the array from above. The actives come first among its elements.
    MampPanel& map =
        figure.AddPanel("The array", "x (wavelengths)", "y (wavelengths)", MampPanel::Axes::EQUAL);
    MampPanel::Series& actives = map.Add("active", MampPanel::Style::DISCS, 2);
    MampPanel::Series& opened = map.Add("open", MampPanel::Style::CIRCLES, 0);
    MampPanel::Series& shut = map.Add("closed", MampPanel::Style::DISCS, 1);
    const Eigen::Matrix2Xd& places = array.GetGeometry().GetPositions();
    for (int n = 0; n < places.cols(); ++n)
    {
        MampPanel::Series& kind = n < 2 ? actives : (closed.switches[n - 2] ? shut : opened);
        kind.points.emplace_back(places(0, n), places(1, n));
        kind.notes.push_back(n < 2 ? "" : std::to_string(n - 1));
    }
    figure.Save(cmd.GetPlotPath()); // does nothing without --plot
}

int
main(int argc, char** argv)
{
    // Run() turns bad input into one message and the exit status 1.
    return MampCommandLine::Run(ShowPatterns, argc, argv);
}
