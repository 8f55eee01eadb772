// SPDX-License-Identifier: GPL-2.0-or-later

// The radiation pattern of one state of an array, what its feeds see, and both across a band.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

namespace
{

constexpr double DEGREE = M_PI / 180;

MampCodeword
MakeCodeword(const MampArray& array,
             const std::vector<uint32_t>& on,
             MampStates states,
             const std::vector<double>& phases)
{
    MampRequire(!array.GetFrontEnd(), "a front end's voltages come from training: give --codebook");
    const MampGeometry& geometry = array.GetGeometry();
    MampRequire(on.empty() || states.empty(), "--on cannot go with --states");
    MampRequire(on.empty() || array.GetNumStates() == 2,
                "--on is for loads of two states: give --states");
    MampRequire(states.empty() || states.size() == geometry.GetNumParasitic(),
                "--states needs one for each of the ",
                geometry.GetNumParasitic(),
                " parasitics, but has ",
                states.size());
    states.resize(geometry.GetNumParasitic());
    const uint32_t active = geometry.GetNumActive();
    MampRequire(phases.empty() || phases.size() == active,
                "--phases needs one angle for each of the ",
                active,
                " active elements, but has ",
                phases.size());
    for (const uint32_t number : on)
    {
        MampRequire(number >= 1 && number <= geometry.GetNumParasitic(),
                    "--on has ",
                    number,
                    ", but the array's ",
                    geometry.GetNumParasitic(),
                    " parasitics count from 1");
        states[number - 1] = 1;
    }
    MampCodeword codeword{Eigen::VectorXcd::Ones(active),
                          MampPackStates(states, array.GetNumStates())};
    for (size_t n = 0; n < phases.size(); ++n)
    {
        codeword.voltages(n) = std::polar(1.0, phases[n] * DEGREE);
    }
    return codeword;
}

void
ShowPattern(int argc, char** argv)
{
    std::vector<uint32_t> on;
    MampStates states;
    std::vector<double> phases;
    std::string codebookPath;
    uint32_t index = 0;
    double cutAzimuth = 0;
    double z0 = 50;
    MampReport::PatternOptions options;
    MampCommandLine cmd(__FILE__, "Show the gain pattern and the feeds of one state of an array.");
    cmd.AddArrayFlags();
    cmd.Add("on", "The parasitics to switch on, counted from 1", on);
    cmd.Add("states", "The state of each parasitic's load, from 0, in place of --on", states);
    cmd.AddAttribute("txPower", "ns3::MampGnbPhy::TxPower");
    cmd.Add("phases",
            "The phase of the 1 V at each active port, in degrees; all 0 if empty",
            phases);
    cmd.Add("codebook",
            "Take the voltages and switches from this codebook file, in place of --on and --phases",
            codebookPath);
    cmd.Add("index",
            "The codeword to take from --codebook, by the file's index column, from 0",
            index);
    cmd.Add("cutAzimuth",
            "The azimuth of the elevation cut, in degrees; the peak's if not given",
            cutAzimuth);
    cmd.Add("z0",
            "The line impedance against which reflections are given, in ohm; unless given, it is a "
            "fixed source impedance, or else 50",
            z0,
            "ohm");
    cmd.Add("band",
            "Sweep this width round the carrier, in Hz; 0 for no sweep",
            options.band,
            "Hz");
    cmd.Add("bandPoints", "The number of frequencies in the sweep", options.bandPoints);
    cmd.AddOutput("bandCsv", "Write the sweep to this file", options.bandPath);
    cmd.AddOutput("elevationCsv", "Write the elevation cut to this file", options.elevationPath);
    cmd.AddOutput("feedsCsv", "Write the table of feeds to this file", options.feedsPath);
    cmd.AddBeamsFlag();
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);
    MampRequire(z0 > 0, "--z0 must be positive");
    MampRequire(options.band >= 0 && options.bandPoints >= 2 && options.bandPoints <= 10001,
                "--band must not be negative, and --bandPoints must be from 2 to 10001");
    if (options.band == 0)
    {
        cmd.Forbid({"bandPoints", "bandCsv"}, "needs --band");
    }

    const auto arrays = CreateObject<MampArrayHelper>();
    MampArray array = arrays->Build();
    // A state is a codeword: a voltage at each active port, and the switches that are closed.
    if (codebookPath.empty())
    {
        cmd.Forbid({"index"}, "needs --codebook");
    }
    else
    {
        cmd.Forbid({"on", "states", "phases"}, "cannot go with --codebook");
    }
    const MampCodebook codebook = codebookPath.empty()
                                      ? MampCodebook({MakeCodeword(array, on, states, phases)})
                                            .WithNumStates(array.GetNumStates())
                                      : MampCodebookFile::Load(codebookPath, array);
    MampRequire(index < codebook.GetSize(),
                "--index is ",
                index,
                ", but the codewords of ",
                codebookPath,
                " run from 0 to ",
                codebook.GetSize() - 1);
    array = codebookPath.empty() ? CreateObject<MampCodebookHelper>()->ResolveFeed(array)
                                 : codebook.ResolveFeed(array);
    if (!cmd.GetBeamsPath().empty())
    {
        MampBeamFile::Save(cmd.GetBeamsPath(), array, codebook);
    }
    options.cutAzimuth = cmd.IsSet("cutAzimuth") ? std::optional(cutAzimuth) : std::nullopt;
    options.z0 = cmd.IsSet("z0") ? std::optional(z0) : std::nullopt;
    MampReport(cmd).WritePattern(*arrays, array, codebook.Get(index), options);
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(ShowPattern, argc, argv);
}
