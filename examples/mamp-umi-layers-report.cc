// SPDX-License-Identifier: GPL-2.0-or-later

// The output of mamp-umi-layers. The library holds it, since scripts may call it.

#include "../helper/measure/mamp-describe.h"

#include "ns3/double.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-report.h"
#include "ns3/mamp-statistics.h"
#include "ns3/uinteger.h"

namespace ns3
{

void
MampReport::WriteLayers(const std::vector<Drops>& points) const
{
    MampTable table({"array",
                     "tx_power_dbm",
                     "layers",
                     "throughput_mbps",
                     "ci95_mbps",
                     "paired_ci95_mbps",
                     "mean_rank"});
    MampFigure figure;
    MampPanel& rates = figure.AddPanel("Throughput", "transmit power (dBm)", "throughput (Mbit/s)");
    MampPanel& leads = figure.AddPanel("Against MAMP with as many layers",
                                       "transmit power (dBm)",
                                       "difference (Mbit/s)");
    std::map<std::string, int> colours;
    std::map<std::pair<uint32_t, double>, Eigen::ArrayXd> firstRates; // by layers and power
    for (const Drops& drops : points)
    {
        const Eigen::ArrayXd own = mamp::OfEach(drops, &MampUmiStudy::Result::throughputMbps);
        const MampUmiStudy::Result& run = drops[0];
        const uint32_t layers = run.settings.Get<UintegerValue>("ns3::MampCodebookHelper::Layers");
        const double power = run.settings.Get<DoubleValue>("ns3::MampGnbPhy::TxPower");
        const Eigen::ArrayXd& first = firstRates.try_emplace({layers, power}, own).first->second;
        MampRequire(own.size() == first.size(), "every array needs the same drops");
        const Eigen::ArrayXd differences = own - first;
        table.AddRow({run.name,
                      MampTable::Cell::Exact(power),
                      layers,
                      own.mean(),
                      MampConfidence95(own),
                      MampConfidence95(differences),
                      mamp::GetMeanRank(drops)});

        const int colour = colours.emplace(run.name, colours.size()).first->second;
        const std::string label = run.name + (layers == 1 ? ", one layer" : ", up to two");
        const auto curveIn = [&](MampPanel& panel) -> MampPanel::Series& {
            return !panel.series.empty() && panel.series.back().label == label
                       ? panel.series.back()
                       : panel.Add(label,
                                   layers == 1 ? MampPanel::Style::MARKED_DASHES
                                               : MampPanel::Style::MARKED_LINE,
                                   colour);
        };
        curveIn(rates).points.emplace_back(power, own.mean());
        if (colour > 0)
        {
            curveIn(leads).points.emplace_back(power, differences.mean());
            curveIn(leads).errors.push_back(MampConfidence95(differences));
        }
    }
    MampRequire(!points.empty(), "there is no result to report");
    leads.Add("", MampPanel::Style::LINE, 0).points = {{firstRates.begin()->first.second, 0},
                                                       {firstRates.rbegin()->first.second, 0}};
    std::cout
        << "Means over " << points[0].size()
        << " drops. The paired interval is that of the difference from MAMP with as many layers.\n";
    table.Print(std::cout);
    Save(table, figure);
}

} // namespace ns3
