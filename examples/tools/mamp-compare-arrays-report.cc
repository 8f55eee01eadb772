// SPDX-License-Identifier: GPL-2.0-or-later

// The output of mamp-compare-arrays. The library holds it, since scripts may call it.

#include "../../helper/measure/mamp-describe.h"

#include "ns3/double.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-report.h"
#include "ns3/mamp-statistics.h"
#include "ns3/uinteger.h"

namespace ns3
{

void
MampReport::WriteComparison(const std::vector<Compared>& arrays) const
{
    MampRequire(!arrays.empty(), "there is no result to report");
    const auto listRuns = [](const Compared& compared) {
        std::vector<Drops> runs{compared.drops};
        runs.insert(runs.end(), compared.morePowers.begin(), compared.morePowers.end());
        return runs;
    };
    const std::vector<Drops> firsts = listRuns(arrays[0]);
    std::vector<std::string> columns{"array",
                                     "rf_chains",
                                     "shape",
                                     "width_wavelengths",
                                     "depth_wavelengths",
                                     "source_impedance",
                                     "gain_db",
                                     "ci95_db"};
    MampFigure figure;
    std::vector<MampPanel*> panels{
        &figure.AddPanel("Realised gain", "RF chains", "gain (dB)"),
        &figure.AddPanel("Gain and footprint", "longer side (wavelengths)", "gain (dB)")};
    for (const Drops& drops : firsts)
    {
        const double power = drops.at(0).settings.Get<DoubleValue>("ns3::MampGnbPhy::TxPower");
        for (const char* column : {"period_ms",
                                   "pilots",
                                   "throughput_mbps",
                                   "ci95_mbps",
                                   "paired_ci95_mbps",
                                   "power_w",
                                   "mbit_per_joule",
                                   "peak_voltage"})
        {
            columns.push_back(column + (panels.size() == 2 ? "" : MampText("_", power, "dbm")));
        }
        panels.push_back(&figure.AddPanel(MampText("With pilots, at ", power, " dBm"),
                                          "Mbit/J of the front end",
                                          "cell throughput (Mbit/s)"));
    }
    MampTable table(columns);
    for (MampPanel* panel : panels)
    {
        panel->Add("N fully active", MampPanel::Style::MARKED_DASHES, MampPanel::GREY);
    }
    std::vector<MampUmiStudy::Result> firstRuns;
    for (const Compared& compared : arrays)
    {
        const std::vector<Drops> runs = listRuns(compared);
        const MampUmiStudy::Result& run = firstRuns.emplace_back(compared.drops.at(0));
        const Eigen::Vector2d size = compared.array.GetGeometry().GetFootprint();
        std::vector<MampTable::Cell> row{run.name,
                                         run.rfChains,
                                         compared.shape,
                                         size.x(),
                                         size.y(),
                                         compared.array.GetFeed().GetName(),
                                         compared.gain.gainDb,
                                         compared.gain.ci95Db};
        std::vector<std::pair<double, double>> points{{run.rfChains, compared.gain.gainDb},
                                                      {size.maxCoeff(), compared.gain.gainDb}};
        for (size_t k = 0; k < firsts.size(); ++k)
        {
            MampRequire(runs.size() == firsts.size() && runs[k].size() == firsts[k].size(),
                        "every array needs the same drops");
            const Eigen::ArrayXd rates =
                mamp::OfEach(runs[k], &MampUmiStudy::Result::throughputMbps);
            const double power = mamp::OfEach(runs[k], &MampUmiStudy::Result::powerW).mean();
            const MampSettings& settings = runs[k][0].settings;
            row.insert(row.end(),
                       {MampTable::Cell::Exact(
                            settings.Get<TimeValue>("ns3::MampUeNetDevice::FeedbackPeriod")
                                .GetNanoSeconds() /
                            1e6),
                        settings.Get<UintegerValue>("ns3::MampPilotCsiEstimator::Pilots"),
                        rates.mean(),
                        MampConfidence95(rates),
                        MampConfidence95(
                            rates - mamp::OfEach(firsts[k], &MampUmiStudy::Result::throughputMbps)),
                        power,
                        rates.mean() / power,
                        runs[k][0].peakVoltage > 0 ? MampTable::Cell(runs[k][0].peakVoltage) : ""});
            points.emplace_back(rates.mean() / power, rates.mean());
        }
        table.AddRow(row);
        for (size_t k = 0; k < panels.size(); ++k)
        {
            const bool hasParasitics = compared.array.GetGeometry().GetNumParasitic() > 0;
            MampPanel::Series& series =
                compared.isBaseline ? panels[k]->series[0]
                                    : panels[k]->Add(run.name,
                                                     hasParasitics ? MampPanel::Style::DISCS
                                                                   : MampPanel::Style::CIRCLES);
            series.points.push_back(points[k]);
            series.notes.push_back(compared.isBaseline && k > 0 ? MampText(run.rfChains) : "");
        }
    }
    const std::string setting = mamp::DescribeAll(firstRuns, false, false);
    std::cout << setting << ", in each of " << arrays[0].drops.size()
              << " drops\ngain_db is realised and narrowband, with ideal CSI. The paired interval "
                 "is that of the difference from the first row.\n";
    table.Print(std::cout);
    Save(table, figure);
}

} // namespace ns3
