// SPDX-License-Identifier: GPL-2.0-or-later

// The reports of simulations on the module's own link.

#include "mamp-report.h"

#include "../../model/codebook/mamp-codebook-misfit.h"
#include "mamp-runs.h"
#include "mamp-user-meter.h"

#include "ns3/double.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-statistics.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <gsl/gsl_statistics_double.h>

#include <algorithm>
#include <iomanip>
#include <numeric>
#include <set>

namespace ns3
{

namespace
{

/** @return a value in dB, or an empty cell if no signal arrived */
MampTable::Cell
IfHeard(double db)
{
    return mamp::IsSignal(db) ? MampTable::Cell(db) : "";
}

/** @return the perceived throughput and the load of the runs that had files, having drawn them */
std::optional<MampTable>
SummariseFiles(const std::vector<MampUmiStudy::Result>& results, MampFigure& figure)
{
    MampTable table({"array",
                     "p5_upt_mbps",
                     "p50_upt_mbps",
                     "p95_upt_mbps",
                     "offered_mbps",
                     "utilisation",
                     "files",
                     "unfinished"});
    MampPanel* panel = nullptr;
    for (const MampUmiStudy::Result& result : results)
    {
        std::vector<double> rates;
        uint32_t files = 0;
        uint32_t unfinished = 0;
        for (const MampUmiStudy::UserResult& user : result.users)
        {
            rates.insert(rates.end(), user.files > 0 ? 1 : 0, user.perceivedMbps);
            files += user.files;
            unfinished += user.unfinishedFiles;
        }
        if (rates.empty())
        {
            continue;
        }
        std::sort(rates.begin(), rates.end());
        const auto at = [&](double share) {
            return gsl_stats_quantile_from_sorted_data(rates.data(), 1, rates.size(), share);
        };
        const double offered =
            8e-6 * files * result.settings.Get<UintegerValue>("ns3::MampUmiStudy::FileSize") /
            result.settings.Get<TimeValue>("ns3::MampUmiStudy::Duration").GetSeconds();
        table.AddRow({result.name,
                      at(0.05),
                      at(0.5),
                      at(0.95),
                      offered,
                      result.utilisation,
                      files,
                      unfinished});
        panel = panel ? panel
                      : &figure.AddPanel("Files",
                                         "perceived throughput of a user (Mbit/s)",
                                         "share of users");
        panel->AddCdf(result.name, rates);
    }
    return panel ? std::optional(table) : std::nullopt;
}

} // namespace

MampReport::MampReport(const MampCommandLine& commandLine)
    : m_txPowerDbm(commandLine.GetSettings().Get<DoubleValue>("ns3::MampGnbPhy::TxPower")),
      m_csvPath(commandLine.GetCsvPath()),
      m_plotPath(commandLine.GetPlotPath())
{
}

void
MampReport::Save(const MampTable& table, const MampFigure& figure) const
{
    table.Save(m_csvPath);
    figure.Save(m_plotPath);
}

void
MampReport::PrintVoltage(const MampArray& array, double perWatt) const
{
    if (array.GetGeometry().GetNumParasitic() > 0)
    {
        const double watts = MampFromDb(m_txPowerDbm - 30);
        std::cout << "Peak voltage on a part "
                  << MampText(std::setprecision(3),
                              perWatt * std::sqrt(watts),
                              " V at ",
                              m_txPowerDbm,
                              " dBm, and ",
                              perWatt)
                  << " V at 1 W\n";
        mamp::WarnOfVoltage(array, perWatt, watts);
    }
}

void
MampReport::WriteThroughput(const std::vector<MampUmiStudy::Result>& results) const
{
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
                     "mean_rank",
                     "effective_sinr_db",
                     "node",
                     "handovers",
                     "files",
                     "perceived_mbps",
                     "utilisation"});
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
                       "mean_rank",
                       "effective_sinr_db"});
    MampFigure figure;
    MampPanel& ratePanel =
        figure.AddPanel("Throughput", "throughput of a user (Mbit/s)", "share of users");
    MampPanel& snrPanel = figure.AddPanel("SNR", "mean SNR of a user (dB)", "share of users");
    MampPanel* sinrPanel =
        mamp::HasInterference(results)
            ? &figure.AddPanel("SINR", "effective SINR of a user (dB)", "share of users")
            : nullptr;
    for (const MampUmiStudy::Result& result : results)
    {
        // The network's figure, repeated in each user's row.
        const double mbitPerJoule = result.powerW > 0 ? result.throughputMbps / result.powerW : 0;
        std::vector<double> rates;
        const bool hasFiles =
            result.settings.Get<StringValue>("ns3::MampUmiStudy::Traffic") == "ftp";
        std::vector<double> snrs;
        std::vector<double> effective;
        double sinrSum = 0;
        double mcsSum = 0;
        double blerSum = 0;
        double slots = 0;
        for (const MampUmiStudy::UserResult& user : result.users)
        {
            const auto ifServed = [&](double value) {
                return user.slots > 0 ? MampTable::Cell(value) : "";
            };
            users.AddRow({result.name,
                          &user - result.users.data() + 1,
                          user.throughputMbps,
                          IfHeard(user.meanSnrDb),
                          ifServed(user.bler),
                          IfHeard(user.meanSinrDb),
                          ifServed(user.meanMcs),
                          user.cell + 1,
                          user.slots,
                          mbitPerJoule,
                          IfHeard(user.couplingLossDb),
                          IfHeard(user.geometryDb),
                          ifServed(user.meanRank),
                          IfHeard(user.effectiveSinrDb),
                          user.node,
                          user.handovers,
                          user.files,
                          user.files > 0 ? MampTable::Cell(user.perceivedMbps) : "",
                          result.utilisation});
            if (mamp::IsSignal(user.effectiveSinrDb))
            {
                effective.push_back(user.effectiveSinrDb);
            }
            if (!hasFiles || user.files > 0) // one that asked for nothing lacks nothing
            {
                rates.push_back(user.throughputMbps);
            }
            if (mamp::IsSignal(user.meanSnrDb))
            {
                snrs.push_back(user.meanSnrDb);
                sinrSum += user.meanSinrDb;
            }
            mcsSum += user.meanMcs * user.slots;
            blerSum += user.bler * user.slots;
            slots += user.slots;
        }
        const auto perSlot = [&](double sum) {
            return slots > 0 ? MampTable::Cell(sum / slots) : "";
        };
        std::sort(rates.begin(), rates.end());
        summary.AddRow(
            {result.name,
             result.rfChains,
             IfHeard(std::accumulate(snrs.begin(), snrs.end(), 0.0) / snrs.size()),
             IfHeard(sinrSum / snrs.size()),
             perSlot(mcsSum),
             perSlot(blerSum),
             result.throughputMbps,
             result.powerW,
             mbitPerJoule,
             rates.empty() ? ""
                           : MampTable::Cell(1.0 * std::count(rates.begin(), rates.end(), 0.0) /
                                             rates.size()),
             rates.empty()
                 ? ""
                 : MampTable::Cell(
                       gsl_stats_quantile_from_sorted_data(rates.data(), 1, rates.size(), 0.05)),
             mamp::GetMeanRank({result}),
             effective.empty()
                 ? ""
                 : MampTable::Cell(gsl_stats_mean(effective.data(), 1, effective.size()))});
        if (snrs.size() < result.users.size())
        {
            MampWarn("no signal at all reached ",
                     result.users.size() - snrs.size(),
                     " user(s) of ",
                     result.name,
                     ". They count in throughput and outage, but not in the means of SNR and SINR");
        }
        ratePanel.AddCdf(result.name, rates.empty() ? std::vector{0.0} : rates);
        snrPanel.AddCdf(result.name, snrs);
        if (sinrPanel)
        {
            sinrPanel->AddCdf(result.name, effective);
        }
    }
    const std::optional<MampTable> files = SummariseFiles(results, figure);
    Save(users, figure);
    std::cout << mamp::DescribeAll(results, true)
              << "\nSNR and SINR are means over users in dB; throughput and "
                 "front-end power are totals.\nOutage is the share of users that received nothing; "
                 "p5 is the 5th percentile of users.\nWith one layer, compare arrays by the "
                 "effective SINR, which "
                 "decoding depends on; mean_sinr_db favours peaks.\n";
    summary.Print(std::cout);
    if (files)
    {
        std::cout << "User-perceived throughput (UPT) over the users that asked for a file, and "
                     "the load.\n";
        files->Print(std::cout);
    }
}

} // namespace ns3
