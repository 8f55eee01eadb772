// SPDX-License-Identifier: GPL-2.0-or-later

// The paper's Figures 4 and 5: how far the quadratic model's currents are from the exact ones.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

#include <algorithm>

using namespace ns3;

namespace
{

/** Every combination of these is evaluated. */
struct Sweep
{
    std::vector<uint32_t> actives{2};
    std::vector<uint32_t> parasitics{16};
    std::vector<uint32_t> maxOns{4};
    std::vector<double> xOns{80};
    std::vector<double> xOffs{-1000};
};

/** @return for each cap from 0, the mean error over the states within it, at equal active currents
 */
std::vector<double>
GetMeanErrors(const MampArray& array, uint32_t largestCap)
{
    const MampQuadraticModel model(array);
    const Eigen::VectorXcd currents = Eigen::VectorXcd::Ones(array.GetGeometry().GetNumActive());
    std::vector<double> means;
    double sum = 0;
    double count = 0;
    for (const MampSwitches& state :
         MampListStates(array.GetGeometry().GetNumParasitic(), largestCap))
    {
        sum += model.GetError(state, currents);
        means.resize(state.count() + 1);
        means.back() = sum / ++count;
    }
    return means;
}

/** Runs sweeps into one table and one figure. */
class Study
{
  public:
    MampTable table{{"active", "parasitic", "max_on", "x_on", "x_off", "mean_error"}};
    MampFigure figure;

    void Run(const Sweep& sweep)
    {
        for (const uint32_t active : sweep.actives)
        {
            for (const uint32_t parasitic : sweep.parasitics)
            {
                m_arrays->SetArrayAttribute(
                    "Active",
                    UintegerValue(std::clamp(active, 1U, MampLimits::ELEMENTS)));
                m_arrays->SetArrayAttribute(
                    "Parasitic",
                    UintegerValue(std::min(parasitic, MampLimits::ELEMENTS)));
                MampGeometry::Rings(active,
                                    parasitic,
                                    1,
                                    3); // throws unless the counts are possible
                SweepLoads(m_arrays->Build(), sweep);
            }
        }
    }

  private:
    void SweepLoads(const MampArray& array, const Sweep& sweep)
    {
        const uint32_t active = array.GetGeometry().GetNumActive();
        const uint32_t parasitic = array.GetGeometry().GetNumParasitic();
        MampRequire(parasitic > 0, "--parasitic must be at least 1");
        const bool overLoads = sweep.xOns.size() > 1;
        for (const double xOff : sweep.xOffs)
        {
            for (const double xOn : sweep.xOns)
            {
                const std::vector<double> means =
                    GetMeanErrors(array.WithLoads({xOn, xOff, array.GetLoads().switchResistance}),
                                  *std::max_element(sweep.maxOns.begin(), sweep.maxOns.end()));
                for (const uint32_t maxOn : sweep.maxOns)
                {
                    const double error = means[std::min(maxOn, parasitic)];
                    table.AddRow({active,
                                  parasitic,
                                  maxOn,
                                  MampTable::Cell::Exact(xOn),
                                  MampTable::Cell::Exact(xOff),
                                  error});
                    const std::string name = MampText("(",
                                                      active,
                                                      ",",
                                                      parasitic,
                                                      ")",
                                                      overLoads ? MampText(" N_on ", maxOn) : "",
                                                      " x_off ",
                                                      xOff);
                    GetSeries(overLoads, name)
                        .points.emplace_back(
                            overLoads ? xOn : 1.0 * std::min(maxOn, parasitic) / parasitic,
                            100 * error);
                }
            }
        }
    }

    MampPanel::Series& GetSeries(bool overLoads, const std::string& name)
    {
        MampPanel*& panel = m_panels[overLoads];
        if (!panel)
        {
            panel = &figure.AddPanel(overLoads ? "Against the loads"
                                               : "Against the share of switches on",
                                     overLoads ? "x_on (ohm)" : "N_on / N_p",
                                     "mean error of the currents (%)");
        }
        const auto found =
            std::find_if(panel->series.begin(),
                         panel->series.end(),
                         [&](const MampPanel::Series& series) { return series.label == name; });
        return found == panel->series.end() ? panel->Add(name, MampPanel::Style::MARKED_LINE)
                                            : *found;
    }

    Ptr<MampArrayHelper> m_arrays{CreateObject<MampArrayHelper>()};
    std::map<bool, MampPanel*> m_panels;
};

void
Measure(int argc, char** argv)
{
    Sweep sweep;
    MampCommandLine cmd(__FILE__,
                        "Measure the error of the paper's quadratic current model. With none of "
                        "the five lists, run the paper's two sweeps.");
    cmd.Add("active", "The list of numbers of active elements", sweep.actives);
    cmd.Add("parasitic", "The list of numbers of parasitic elements", sweep.parasitics);
    cmd.Add("maxOn", "The list of caps on closed switches", sweep.maxOns);
    cmd.Add("xOn",
            "The list of reactances behind a closed switch, in ohm, as in 0:10:80",
            sweep.xOns);
    cmd.Add("xOff", "The list of reactances of an open switch, in ohm", sweep.xOffs);
    cmd.AddArrayFlags();
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);
    cmd.Forbid({"part", "loads", "series", "frontEnd"},
               "has no place in a study of the paper's switches");
    cmd.Forbid({"sourceImpedance"}, "has no effect: the error is that of the currents");
    cmd.Forbid({"design"}, "has no effect: the study sets the loads; use --geometry");
    cmd.Forbid({"lOn", "cOff"}, "has no effect: give the loads as --xOn and --xOff");
    MampRequire(!sweep.actives.empty() && !sweep.parasitics.empty() && !sweep.maxOns.empty() &&
                    !sweep.xOns.empty() && !sweep.xOffs.empty(),
                "--active, --parasitic, --maxOn, --xOn and --xOff each need at least one value");

    Study study;
    const std::vector<std::string> choices{"active",
                                           "parasitic",
                                           "maxOn",
                                           "xOn",
                                           "xOff",
                                           "geometry",
                                           "touchstone",
                                           "couplingFile"};
    if (std::any_of(choices.begin(), choices.end(), [&](const std::string& flag) {
            return cmd.IsSet(flag);
        }))
    {
        study.Run(sweep);
    }
    else
    {
        study.Run(
            {{2}, {16}, {4}, {0, 10, 20, 30, 40, 50, 60, 70, 80}, {-1000, -800, -600, -400, -300}});
        study.Run({{1, 2}, {8}, {1, 2, 3, 4}});
        study.Run({{2, 4}, {16}, {1, 2, 3, 4, 5, 6, 7, 8}});
    }
    study.table.Print(std::cout, 3);
    study.table.Save(cmd.GetCsvPath());
    study.figure.Save(cmd.GetPlotPath());
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Measure, argc, argv);
}
