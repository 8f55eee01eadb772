// SPDX-License-Identifier: GPL-2.0-or-later

// The radiation pattern of one state of an array, and what its feeds see.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

namespace
{

constexpr double DEGREE = M_PI / 180;
using Style = MampPanel::Style;

MampCodeword
MakeCodeword(const MampGeometry& geometry,
             const std::vector<uint32_t>& on,
             const std::vector<double>& phases)
{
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
    }
    MampCodeword codeword{Eigen::VectorXcd::Ones(active),
                          MampSwitchesOn(geometry.GetNumParasitic(), on)};
    for (size_t n = 0; n < phases.size(); ++n)
    {
        codeword.voltages(n) = std::polar(1.0, phases[n] * DEGREE);
    }
    return codeword;
}

MampTable
DescribeFeeds(const MampArray& array, const MampCodeword& codeword, double z0)
{
    const Eigen::VectorXcd currents = array.GetCurrents(codeword);
    MampTable table(
        {"feed", "r_ohm", "x_ohm", "reflection", "reflection_db", "reflection_deg", "power_mw"});
    for (Eigen::Index n = 0; n < codeword.voltages.size(); ++n)
    {
        const std::complex<double> z = codeword.voltages(n) / currents(n);
        const std::complex<double> reflection = (z - z0) / (z + z0);
        table.AddRow({n + 1,
                      z.real(),
                      z.imag(),
                      std::abs(reflection),
                      MampToDb(std::norm(reflection)),
                      std::arg(reflection) / DEGREE,
                      1e3 * z.real() * std::norm(currents(n))});
    }
    return table;
}

void
DrawArray(MampPanel& panel, const MampGeometry& geometry, const MampSwitches& switches)
{
    MampPanel::Series& driven = panel.Add("active", Style::DISCS, 1);
    MampPanel::Series& on = panel.Add("parasitic, on", Style::DISCS, 0);
    MampPanel::Series& off = panel.Add("parasitic, off", Style::CIRCLES, MampPanel::GREY);
    const uint32_t active = geometry.GetNumActive();
    for (uint32_t n = 0; n < geometry.GetNumElements(); ++n)
    {
        MampPanel::Series& series = n < active ? driven : (switches[n - active] ? on : off);
        series.points.emplace_back(geometry.GetPositions()(0, n), geometry.GetPositions()(1, n));
        series.notes.push_back(n < active ? MampText("v", n + 1) : MampText(n - active + 1));
    }
}

/** Tabulate and draw the gain at each whole degree round a circle. \return the degree of the peak
 */
int
AddCut(MampTable& table, MampPanel& panel, const std::function<double(double)>& gainAt)
{
    auto& points = panel.Add("").points;
    int peak = 0;
    for (int degree = 0; degree < 360; ++degree)
    {
        points.emplace_back(degree, MampToDb(gainAt(degree * DEGREE)));
        table.AddRow({degree, points.back().second});
        peak = points.back().second > points[peak].second ? degree : peak;
    }
    points.push_back(points.front());
    panel.yMax = 5 * std::ceil(points[peak].second / 5);
    panel.yMin = panel.yMax - 30;
    return peak;
}

void
ShowPattern(int argc, char** argv)
{
    std::vector<uint32_t> on;
    std::vector<double> phases;
    std::string codebookPath;
    uint32_t index = 0;
    double cutAzimuth = 0;
    double z0 = 50;
    std::string elevationPath;
    std::string feedsPath;
    MampCommandLine cmd(__FILE__, "Show the gain pattern and the feeds of one state of an array.");
    cmd.AddArrayFlags();
    cmd.Add("on", "The parasitics to switch on, counted from 1", on);
    cmd.Add("phases", "Phase of each 1 V source, in degrees; all 0 if empty", phases);
    cmd.Add("codebook", "Take the state from this codebook instead", codebookPath);
    cmd.Add("index", "The codeword, by the file's index column, from 0", index);
    cmd.Add("cutAzimuth",
            "Azimuth of the elevation cut, in degrees; the peak's if not given",
            cutAzimuth);
    cmd.Add("z0", "Line impedance for the reflection coefficients, in ohm", z0);
    cmd.AddOutput("elevationCsv", "Write the elevation cut to this file", elevationPath);
    cmd.AddOutput("feedsCsv", "Write the table of feeds to this file", feedsPath);
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);
    MampRequire(z0 > 0, "--z0 must be positive");

    const MampArray array = CreateObject<MampArrayHelper>()->Build();
    MampCodeword codeword;
    if (codebookPath.empty())
    {
        cmd.Forbid({"index"}, "needs --codebook");
        codeword = MakeCodeword(array.GetGeometry(), on, phases);
    }
    else
    {
        cmd.Forbid({"on", "phases"}, "cannot go with --codebook");
        const MampCodebook codebook = MampCodebookFile::Load(codebookPath, array);
        MampRequire(index < codebook.GetSize(),
                    "--index is ",
                    index,
                    ", but the codewords of ",
                    codebookPath,
                    " run from 0 to ",
                    codebook.GetSize() - 1);
        codeword = codebook.Get(index);
    }
    const auto antenna = CreateObjectWithAttributes<MampAntennaArray>("BearingAngle",
                                                                      DoubleValue(0),
                                                                      "DowntiltAngle",
                                                                      DoubleValue(0));
    antenna->SetArray(array);
    antenna->SetCodeword(codeword);

    MampFigure figure;
    MampTable azimuths({"azimuth_deg", "gain_dbi"});
    const int peak =
        AddCut(azimuths,
               figure.AddPanel("Gain on the horizon (dBi)",
                               "azimuth (degrees)",
                               "",
                               MampPanel::Axes::POLAR),
               [&](double azimuth) { return antenna->GetGain(Angles(azimuth, M_PI_2)); });
    const double cut = cmd.IsSet("cutAzimuth") ? cutAzimuth : peak;
    // Elevations from 90 to 270 degrees are behind the array.
    MampTable elevations({"elevation_deg", "gain_dbi"});
    AddCut(elevations,
           figure.AddPanel(MampText("Gain in the vertical plane through azimuth ", cut, " (dBi)"),
                           "elevation (degrees)",
                           "",
                           MampPanel::Axes::POLAR),
           [&](double elevation) {
               return antenna->GetGain(Angles(Vector(std::cos(elevation) * std::cos(cut * DEGREE),
                                                     std::cos(elevation) * std::sin(cut * DEGREE),
                                                     std::sin(elevation))));
           });
    DrawArray(figure.AddPanel("The array from above",
                              "x (wavelengths)",
                              "y (wavelengths)",
                              MampPanel::Axes::EQUAL),
              array.GetGeometry(),
              codeword.switches);
    const MampTable feeds = DescribeFeeds(array, codeword, z0);

    azimuths.Save(cmd.GetCsvPath());
    elevations.Save(elevationPath);
    feeds.Save(feedsPath);
    figure.Save(cmd.GetPlotPath());
    std::cout << array.GetCoupling().GetName() << " coupling, " << codeword.switches.count()
              << " of " << codeword.switches.size() << " switches on\nPeak gain "
              << MampToDb(array.GetGain(codeword, peak * DEGREE)) << " dBi at azimuth " << peak
              << " degrees; " << 1e3 * array.GetAcceptedPower(codeword)
              << " mW accepted\nActive impedance of each feed, and its reflection against " << z0
              << " ohm:\n";
    feeds.Print(std::cout);
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(ShowPattern, argc, argv);
}
