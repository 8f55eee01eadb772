// SPDX-License-Identifier: GPL-2.0-or-later

// Packet-level throughput of a MAMP array and of fully active ones, on the same users and rays.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

#include <gsl/gsl_statistics_double.h>

#include <algorithm>
#include <numeric>

using namespace ns3;

static void
MeasureThroughput(int argc, char** argv)
{
    MampCommandLine cmd(__FILE__,
                        "Compare the downlink throughput of a MAMP array and of fully active "
                        "arrays on the 3GPP channel.");
    cmd.AddArrayFlags();
    cmd.AddTrainingFlags();
    cmd.AddLinkFlags();
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Declare(MampCommandLine::Trait::TESTS_NOTHING);
    cmd.Parse(argc, argv);

    const auto study = CreateObject<MampUmiStudy>();
    MampTable users({"array",
                     "ue",
                     "throughput_mbps",
                     "mean_snr_db",
                     "bler",
                     "mean_sinr_db",
                     "mean_mcs",
                     "cell",
                     "slots",
                     "mbit_per_joule",
                     "coupling_loss_db",
                     "geometry_db",
                     "mean_rank"});
    MampTable summary({"array",
                       "rf_chains",
                       "mean_snr_db",
                       "mean_sinr_db",
                       "mean_mcs",
                       "bler",
                       "throughput_mbps",
                       "power_w",
                       "mbit_per_joule",
                       "outage",
                       "p5_throughput_mbps",
                       "mean_rank"});
    MampFigure figure;
    MampPanel& ratePanel =
        figure.AddPanel("Throughput", "throughput of a user (Mbit/s)", "share of users");
    MampPanel& snrPanel = figure.AddPanel("SNR", "mean SNR of a user (dB)", "share of users");
    const std::vector<MampUmiStudy::Contender> contenders = study->Prepare();
    for (const MampUmiStudy::Contender& contender : contenders)
    {
        const MampUmiStudy::Result result = study->Run(contender);
        // The network's figure, repeated in each user's row.
        const double mbitPerJoule = result.powerW > 0 ? result.throughputMbps / result.powerW : 0;
        std::vector<double> rates;
        std::vector<double> snrs;
        double sinrSum = 0;
        double mcsSum = 0;
        double blerSum = 0;
        double rankSum = 0;
        double slots = 0;
        for (const MampUmiStudy::UserResult& user : result.users)
        {
            const auto ifServed = [&](double value) {
                return user.slots > 0 ? MampTable::Cell(value) : "";
            };
            users.AddRow({contender.name,
                          rates.size() + 1,
                          user.throughputMbps,
                          user.meanSnrDb,
                          ifServed(user.bler),
                          user.meanSinrDb,
                          ifServed(user.meanMcs),
                          user.cell + 1,
                          user.slots,
                          mbitPerJoule,
                          user.couplingLossDb,
                          user.geometryDb,
                          ifServed(user.meanRank)});
            rates.push_back(user.throughputMbps);
            snrs.push_back(user.meanSnrDb);
            sinrSum += user.meanSinrDb;
            mcsSum += user.meanMcs * user.slots;
            blerSum += user.bler * user.slots;
            rankSum += user.meanRank * user.slots;
            slots += user.slots;
        }
        const auto perSlot = [&](double sum) {
            return slots > 0 ? MampTable::Cell(sum / slots) : "";
        };
        std::sort(rates.begin(), rates.end());
        summary.AddRow({contender.name,
                        contender.array.GetGeometry().GetNumActive(),
                        std::accumulate(snrs.begin(), snrs.end(), 0.0) / snrs.size(),
                        sinrSum / snrs.size(),
                        perSlot(mcsSum),
                        perSlot(blerSum),
                        result.throughputMbps,
                        result.powerW,
                        mbitPerJoule,
                        1.0 * std::count(rates.begin(), rates.end(), 0.0) / rates.size(),
                        gsl_stats_quantile_from_sorted_data(rates.data(), 1, rates.size(), 0.05),
                        perSlot(rankSum)});
        ratePanel.AddCdf(contender.name, rates);
        snrPanel.AddCdf(contender.name, snrs);
    }
    users.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());
    std::cout << study->Describe() << "; " << contenders[0].codebook.GetBits()
              << "-bit codebooks\nSNR and SINR are means over users in dB; throughput and "
                 "front-end power are totals.\nOutage is the share of users that received nothing; "
                 "p5 is the 5th percentile of users.\n";
    summary.Print(std::cout);
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(MeasureThroughput, argc, argv);
}
