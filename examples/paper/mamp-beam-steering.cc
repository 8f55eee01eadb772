// SPDX-License-Identifier: GPL-2.0-or-later

// The paper's Figure 2: how far switches alone steer one active dipole, in a line and in a ring.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

namespace
{

constexpr double DEGREE = M_PI / 180;

/** @return parasitics along x on both sides of the active, one ring radius apart */
MampGeometry
MakeLine(uint32_t parasitic, double pitch)
{
    Eigen::Matrix2Xd positions = Eigen::Matrix2Xd::Zero(2, parasitic + 1);
    for (uint32_t k = 0; k < parasitic; ++k)
    {
        const uint32_t steps = k / 2 + 1;
        positions(0, k + 1) = (k % 2 == 0 ? pitch : -pitch) * steps;
    }
    return {positions, 1};
}

/** @return the best state toward each whole degree */
std::vector<MampCentroid>
SteerEverywhere(const MampArray& array, uint32_t maxOn)
{
    std::vector<MampRegion> directions;
    for (int degree = 0; degree < 360; ++degree)
    {
        const Eigen::RowVectorXcd steering = array.GetGeometry().GetSteering(degree * DEGREE);
        directions.push_back({steering.adjoint() * steering, std::nullopt});
    }
    const auto solver = MampCentroidSolver::CreateByName("exhaustive");
    solver->Prepare(array, maxOn, directions.size());
    return solver->Solve(directions);
}

void
Compare(int argc, char** argv)
{
    uint32_t maxOn = 4;
    Config::SetDefault("ns3::MampAntennaArray::Active", UintegerValue(1));
    Config::SetDefault("ns3::MampAntennaArray::Parasitic", UintegerValue(8));
    MampCommandLine cmd(
        __FILE__,
        "Steer one active dipole by switches alone, with its parasitics in a line and in a ring.");
    cmd.AddArrayFlags();
    cmd.Add("maxOn", "The most switches that a beam may close", maxOn);
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);
    cmd.Forbid({"part", "loads", "series", "frontEnd"},
               "has no place in a study of the paper's switches");
    cmd.Forbid({"active", "design", "geometry", "touchstone", "couplingFile"},
               "has no effect: the study makes its own arrays");

    const auto arrays = CreateObject<MampArrayHelper>();
    const auto trainer = CreateObjectWithAttributes<MampCodebookHelper>(
        "MaxOn",
        UintegerValue(std::min(maxOn, MampLimits::ELEMENTS)));
    const MampGeometry ring = arrays->GetGeometry();
    MampRequire(ring.GetNumParasitic() > 0, "--parasitic must be at least 1");
    MampTable table({"layout", "azimuth_deg", "best_gain_dbi", "opposite_gain_dbi"});
    MampTable summary({"layout", "lowest_dbi", "highest_dbi", "least_front_to_back_db"});
    MampFigure figure;
    for (const bool circular : {false, true})
    {
        const char* layout = circular ? "circular" : "linear";
        const MampArray array = trainer->ResolveFeed(arrays->Build(
            circular ? ring : MakeLine(ring.GetNumParasitic(), ring.GetPositions()(0, 1))));
        const std::vector<MampCentroid> beams = SteerEverywhere(array, maxOn);
        const auto gainDb = [&](int steered, int degree) {
            return MampToDb(array.GetGain(beams[steered % 360].codeword, degree * DEGREE));
        };

        MampPanel& panel = figure.AddPanel(MampText("Gain with ", layout, " parasitics (dBi)"),
                                           "azimuth (degrees)",
                                           "",
                                           MampPanel::Axes::POLAR);
        panel.yMin = -10;
        panel.yMax = 10;
        for (const int steered : {0, 90, 225})
        {
            MampPanel::Series& beam = panel.Add(MampText("toward ", steered));
            for (int degree = 0; degree <= 360; ++degree)
            {
                beam.points.emplace_back(degree, gainDb(steered, degree));
            }
        }
        MampPanel::Series& envelope = panel.Add("best state", MampPanel::Style::DASHED, 6);
        Eigen::ArrayXd best(360);
        Eigen::ArrayXd opposite(360);
        for (int degree = 0; degree < 360; ++degree)
        {
            best(degree) = gainDb(degree, degree);
            opposite(degree) = gainDb(degree, degree + 180);
            envelope.points.emplace_back(degree, best(degree));
            table.AddRow({layout, degree, best(degree), opposite(degree)});
        }
        summary.AddRow({layout, best.minCoeff(), best.maxCoeff(), (best - opposite).minCoeff()});
    }
    std::cout << (arrays->GetFeed().IsMatched() ? "Gain" : "Realised gain")
              << " of the best switch state toward each azimuth\n";
    summary.Print(std::cout);
    table.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Compare, argc, argv);
}
