// SPDX-License-Identifier: GPL-2.0-or-later

// The SNR of every slot, for a MAMP array and for fully active ones, on the same users and rays.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

#include <algorithm>
#include <numeric>

using namespace ns3;

static void
MeasureSnr(int argc, char** argv)
{
    // Users out of range belong in an SNR distribution too.
    Config::SetDefault("ns3::MampGnbNetDevice::MinCqi", UintegerValue(0));
    MampCommandLine cmd(
        __FILE__,
        "Compare the link SNR of a MAMP array and of fully active arrays on the 3GPP channel.");
    cmd.AddArrayFlags();
    cmd.AddTrainingFlags();
    cmd.AddLinkFlags();
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Declare(MampCommandLine::Trait::TESTS_NOTHING);
    cmd.Parse(argc, argv);

    const auto study = CreateObject<MampUmiStudy>();
    MampTable slots({"array", "time_s", "ue", "codeword", "snr_db", "sinr_db", "rank"});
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
    for (const MampUmiStudy::Contender& contender : study->Prepare())
    {
        MampPanel::Series& overTime = timePanel.Add(contender.name);
        std::vector<double> snrs;
        const MampUmiStudy::Result result =
            study->Run(contender, [&](double time, uint32_t ue, const MampSinrRecord& record) {
                snrs.push_back(record.snrDb);
                if (!cmd.GetCsvPath().empty())
                {
                    slots.AddRow({contender.name,
                                  time,
                                  ue + 1,
                                  record.codeword,
                                  record.snrDb,
                                  record.sinrDb,
                                  record.rank});
                }
                if (ue == 0)
                {
                    overTime.points.emplace_back(time, record.snrDb);
                }
            });
        MampRequire(
            !snrs.empty(),
            "no slot was sent: no report reached the base station within --warmUp and --duration");
        std::sort(snrs.begin(), snrs.end());
        const auto percentile = [&](size_t percent) {
            return snrs[percent * (snrs.size() - 1) / 100];
        };
        summary.AddRow({contender.name,
                        contender.array.GetGeometry().GetNumActive(),
                        std::accumulate(snrs.begin(), snrs.end(), 0.0) / snrs.size(),
                        percentile(5),
                        percentile(50),
                        percentile(95),
                        result.throughputMbps});
        cdfPanel.AddCdf(contender.name, snrs);
    }
    slots.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());
    std::cout
        << study->Describe()
        << "\nStatistics of the SNR in dB over all slots, with users out of range served too.\n";
    summary.Print(std::cout);
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(MeasureSnr, argc, argv);
}
