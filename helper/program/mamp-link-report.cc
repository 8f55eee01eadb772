// SPDX-License-Identifier: GPL-2.0-or-later

// The reports of simulations on the module's own link.

#include "../../model/codebook/mamp-codebook-misfit.h"
#include "mamp-report.h"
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

/** @return one line on some runs, or one on each if their set-ups differ */
std::string
DescribeAll(std::vector<MampUmiStudy::Result> results,
            bool withBits = false,
            bool withVoltages = true)
{
    MampRequire(!results.empty(), "there is no result to report");
    const auto describe = [&](const MampUmiStudy::Result& result) {
        const uint32_t bits = result.settings.Get<UintegerValue>("ns3::MampCodebookHelper::Bits");
        return result.Describe() + (withBits ? MampText("; ", bits, "-bit codebooks") : "");
    };
    std::string voltages;
    std::string lines;
    std::set<std::string> own;
    std::set<std::string> butForFeed;
    std::string feeds; // arrays that are compared may each have their own
    for (MampUmiStudy::Result& result : results)
    {
        lines += (lines.empty() ? "" : "\n") + result.name + ": " + describe(result);
        own.insert(describe(result));
        if (result.peakVoltage > 0 && withVoltages)
        {
            voltages += MampText("Peak voltage on a part of ",
                                 result.name,
                                 ": ",
                                 std::setprecision(3),
                                 result.peakVoltage,
                                 " V\n");
        }
        const char* feed = "ns3::MampAntennaArray::SourceImpedance";
        feeds += (feeds.empty() ? "\nSource impedances in ohm: " : ", ") + result.name + " " +
                 result.settings.Get<StringValue>(feed);
        result.settings = result.settings.With(feed, "matched");
        butForFeed.insert(describe(result));
    }
    return voltages + (own.size() == 1          ? *own.begin()
                       : butForFeed.size() == 1 ? *butForFeed.begin() + feeds
                                                : lines);
}

bool
HasInterference(const std::vector<MampUmiStudy::Result>& results)
{
    return std::any_of(results.begin(), results.end(), [](const MampUmiStudy::Result& result) {
        return result.settings.Get<UintegerValue>("ns3::MampLayoutHelper::Cells") > 1 ||
               result.settings.Get<UintegerValue>("ns3::MampLayoutHelper::Sectors") > 1;
    });
}

/** @return a value in dB, or an empty cell if no signal arrived */
MampTable::Cell
IfHeard(double db)
{
    return mamp::IsSignal(db) ? MampTable::Cell(db) : "";
}

/** @return a figure of each drop */
Eigen::ArrayXd
OfEach(const MampReport::Drops& drops, double MampUmiStudy::Result::*figure)
{
    MampRequire(drops.size() > 1, "an interval needs at least two drops");
    return Eigen::ArrayXd::NullaryExpr(drops.size(),
                                       [&](Eigen::Index k) { return drops[k].*figure; });
}

MampTable::Cell
GetMeanRank(const MampReport::Drops& drops)
{
    double slots = 0;
    double layers = 0;
    for (const MampUmiStudy::Result& drop : drops)
    {
        for (const MampUmiStudy::UserResult& user : drop.users)
        {
            slots += user.slots;
            layers += user.meanRank * user.slots;
        }
    }
    return slots > 0 ? MampTable::Cell(layers / slots) : "";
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
        HasInterference(results)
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
             GetMeanRank({result}),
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
    std::cout << DescribeAll(results, true)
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
        HasInterference(results)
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
    Save(table, figure);
    std::cout
        << DescribeAll(results)
        << "\nStatistics of the SNR in dB over all slots, with users out of range served too.\n";
    summary.Print(std::cout);
}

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
        const Eigen::ArrayXd own = OfEach(drops, &MampUmiStudy::Result::throughputMbps);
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
                      GetMeanRank(drops)});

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
    Save(table, figure);
    std::cout
        << "Means over " << points[0].size()
        << " drops. The paired interval is that of the difference from MAMP with as many layers.\n";
    table.Print(std::cout);
}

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
            const Eigen::ArrayXd rates = OfEach(runs[k], &MampUmiStudy::Result::throughputMbps);
            const double power = OfEach(runs[k], &MampUmiStudy::Result::powerW).mean();
            const MampSettings& settings = runs[k][0].settings;
            row.insert(
                row.end(),
                {MampTable::Cell::Exact(
                     settings.Get<TimeValue>("ns3::MampUeNetDevice::FeedbackPeriod")
                         .GetNanoSeconds() /
                     1e6),
                 settings.Get<UintegerValue>("ns3::MampPilotCsiEstimator::Pilots"),
                 rates.mean(),
                 MampConfidence95(rates),
                 MampConfidence95(rates - OfEach(firsts[k], &MampUmiStudy::Result::throughputMbps)),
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
    const std::string setting = DescribeAll(firstRuns, false, false);
    Save(table, figure);
    std::cout << setting << ", in each of " << arrays[0].drops.size()
              << " drops\ngain_db is realised and narrowband, with ideal CSI. The paired interval "
                 "is that of the difference from the first row.\n";
    table.Print(std::cout);
}

} // namespace ns3
