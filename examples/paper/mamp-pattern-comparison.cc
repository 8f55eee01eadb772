// SPDX-License-Identifier: GPL-2.0-or-later

// The paper's Figures 6 and 7: patterns of the exact and quadratic models against nec2c's.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

namespace
{

/** One of the paper's cases. */
struct Case
{
    uint32_t active;
    double ringRadius;
    double spacing;
    std::vector<uint32_t> on;
};

/** @return the pattern of some currents at each whole degree, in dB below its peak */
Eigen::ArrayXd
GetPattern(const MampArray& array, const Eigen::VectorXcd& currents)
{
    const Eigen::VectorXcd weights = array.GetCoupling().GetRadiation().lazyProduct(currents);
    Eigen::ArrayXd pattern(360);
    for (int degree = 0; degree < 360; ++degree)
    {
        pattern(degree) = MampToDb(
            std::norm((array.GetGeometry().GetSteering(degree * M_PI / 180) * weights).value()));
    }
    return pattern - pattern.maxCoeff();
}

double
GetRmsOverTop10Db(const Eigen::ArrayXd& pattern, const Eigen::ArrayXd& truth)
{
    return std::sqrt((truth > -10).select((pattern - truth).square(), 0).sum() /
                     (truth > -10).count());
}

void
Compare(int argc, char** argv)
{
    MampCommandLine cmd(__FILE__,
                        "Compare the exact and quadratic models, on the chosen coupling, with "
                        "nec2c's patterns for the paper's six cases.");
    cmd.AddArrayFlags();
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Declare(MampCommandLine::Trait::RUNS_NEC);
    cmd.Parse(argc, argv);
    cmd.Forbid({"active",
                "parasitic",
                "ringRadius",
                "spacing",
                "design",
                "geometry",
                "touchstone",
                "couplingFile"},
               "has no effect: the study makes its own arrays");

    cmd.Forbid({"part", "loads", "series", "frontEnd"},
               "has no place in a study of the paper's switches");
    cmd.Forbid({"sourceImpedance"}, "has no effect: each pattern is relative to its own peak");

    const auto arrays = CreateObject<MampArrayHelper>();
    const std::vector<Case> cases{{2, 0.25, 0.6, {1}},
                                  {2, 0.25, 0.7, {1}},
                                  {2, 0.3, 0.8, {1}},
                                  {2, 0.3, 0.9, {1}},
                                  {2, 0.3, 0.9, {3, 6, 12, 13}},
                                  {4, 0.3, 0.9, {5, 7, 10, 14}}};
    constexpr uint32_t parasitic = 16;
    MampTable table({"active",
                     "ring_radius",
                     "spacing",
                     "on",
                     "azimuth_deg",
                     "exact_db",
                     "quadratic_db",
                     "nec_db"});
    MampTable summary(
        {"active", "ring_radius", "spacing", "on", "exact_rms_db", "quadratic_rms_db"});
    MampFigure figure;
    for (const Case& each : cases)
    {
        const MampArray array = arrays->Build(
            MampGeometry::Rings(each.active, parasitic, each.ringRadius, each.spacing));
        MampCodeword codeword{Eigen::VectorXcd(each.active), MampSwitchesOn(parasitic, each.on)};
        for (uint32_t n = 0; n < each.active; ++n)
        {
            codeword.voltages(n) = std::polar(1.0, n * M_PI_2);
        }
        const Eigen::VectorXcd currents = array.GetCurrents(codeword);
        const Eigen::ArrayXd exact = GetPattern(array, currents);
        const Eigen::ArrayXd quadratic = GetPattern(array,
                                                    MampQuadraticModel(array)
                                                        .GetCurrentMap(codeword.switches)
                                                        .lazyProduct(currents.head(each.active)));
        Eigen::ArrayXd solver = arrays->GetNec().SolvePattern(array, codeword);
        solver -= solver.maxCoeff();

        MampPanel& panel = figure.AddPanel(MampText("(",
                                                    each.active,
                                                    ",16), r1 ",
                                                    each.ringRadius,
                                                    ", r2 ",
                                                    each.spacing,
                                                    ", ",
                                                    each.on.size(),
                                                    " on (dB from the peak)"),
                                           "azimuth (degrees)",
                                           "",
                                           MampPanel::Axes::POLAR);
        panel.yMin = -30;
        MampPanel::Series& solverCurve = panel.Add("nec2c");
        MampPanel::Series& exactCurve = panel.Add("exact");
        MampPanel::Series& quadraticCurve = panel.Add("quadratic", MampPanel::Style::DASHED);
        for (int degree = 0; degree < 360; ++degree)
        {
            table.AddRow({each.active,
                          each.ringRadius,
                          each.spacing,
                          each.on.size(),
                          degree,
                          exact(degree),
                          quadratic(degree),
                          solver(degree)});
            solverCurve.points.emplace_back(degree, solver(degree));
            exactCurve.points.emplace_back(degree, exact(degree));
            quadraticCurve.points.emplace_back(degree, quadratic(degree));
        }
        summary.AddRow({each.active,
                        each.ringRadius,
                        each.spacing,
                        each.on.size(),
                        GetRmsOverTop10Db(exact, solver),
                        GetRmsOverTop10Db(quadratic, solver)});
    }
    std::cout
        << "RMS difference from nec2c over its top 10 dB, each pattern relative to its own peak\n";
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
