// SPDX-License-Identifier: GPL-2.0-or-later

// The output of mamp-umi-link-snr. The library holds it, since scripts may call it.

#include "../helper/measure/mamp-describe.h"

#include "ns3/mamp-error.h"
#include "ns3/mamp-report.h"

#include <algorithm>
#include <numeric>

namespace ns3
{

void
MampReport::WriteSnr(const std::vector<MampUmiStudy::Result>& results,
                     const std::vector<std::vector<Slot>>& slots) const
{
    MampTable table({"array", "time_s", "ue", "codeword", "snr_db", "sinr_db", "rank", "node"});
    MampTable summary({"array",
                       "rf_chains",
                       "mean_snr_db",
                       "p5_snr_db",
                       "median_snr_db",
                       "p95_snr_db",
                       "throughput_mbps"});
    MampFigure figure;
    MampPanel& timePanel = figure.AddPanel("User 1", "time (s)", "SNR (dB)");
    MampPanel& cdfPanel = figure.AddPanel("All users", "SNR (dB)", "share of slots");
    MampPanel* sinrPanel =
        mamp::HasInterference(results)
            ? &figure.AddPanel("All users, with interference", "SINR (dB)", "share of slots")
            : nullptr;
    for (size_t k = 0; k < results.size(); ++k)
    {
        const MampUmiStudy::Result& result = results[k];
        MampPanel::Series& overTime = timePanel.Add(result.name);
        std::vector<double> snrs;
        std::vector<double> sinrs;
        for (const auto& [time, ue, record] : slots.at(k))
        {
            sinrs.push_back(record.sinrDb);
            snrs.push_back(record.snrDb);
            if (!m_csvPath.empty())
            {
                table.AddRow({result.name,
                              time,
                              ue + 1,
                              record.codeword,
                              record.snrDb,
                              record.sinrDb,
                              record.rank,
                              record.ue});
            }
            if (ue == 0)
            {
                overTime.points.emplace_back(time, record.snrDb);
            }
        }
        MampRequire(
            !snrs.empty(),
            "no slot was sent: no report reached the base station within --warmUp and --duration");
        std::sort(snrs.begin(), snrs.end());
        const auto percentile = [&](size_t percent) {
            return snrs[percent * (snrs.size() - 1) / 100];
        };
        summary.AddRow({result.name,
                        result.rfChains,
                        std::accumulate(snrs.begin(), snrs.end(), 0.0) / snrs.size(),
                        percentile(5),
                        percentile(50),
                        percentile(95),
                        result.throughputMbps});
        cdfPanel.AddCdf(result.name, snrs);
        if (sinrPanel)
        {
            sinrPanel->AddCdf(result.name, sinrs);
        }
    }
    std::cout
        << mamp::DescribeAll(results)
        << "\nStatistics of the SNR in dB over all slots, with users out of range served too.\n";
    summary.Print(std::cout);
    Save(table, figure);
}

} // namespace ns3
