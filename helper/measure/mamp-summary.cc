// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-summary.h"

#include "../settings/mamp-traced-site.h"
#include "mamp-describe.h"
#include "mamp-user-meter.h"

#include "ns3/mamp-error.h"

#include <gsl/gsl_statistics_double.h>

#include <algorithm>
#include <numeric>

namespace ns3
{
namespace
{

/** @return a value, or an empty cell if it was not measured */
template <typename Number>
MampTable::Cell
OnlyIf(bool isKnown, Number value)
{
    return isKnown ? MampTable::Cell(value) : "";
}

/** @return a value in dB, or an empty cell if no signal arrived */
MampTable::Cell
IfHeard(double db)
{
    return OnlyIf(mamp::IsSignal(db), db);
}

MampTable::Cell
GetQuantile(std::vector<double> values, double share)
{
    std::sort(values.begin(), values.end());
    return OnlyIf(!values.empty(),
                  gsl_stats_quantile_from_sorted_data(values.data(), 1, values.size(), share));
}

/** @return the network's figure, which each user's row repeats */
MampTable::Cell
GetMbitPerJoule(const MampResult& result)
{
    return OnlyIf(result.cells > 0, result.powerW > 0 ? result.throughputMbps / result.powerW : 0);
}

void
AddUsers(MampTable& table, const MampResult& result)
{
    const bool hasCells = result.cells > 0;
    for (const MampUserResult& user : result.users)
    {
        table.AddRow({result.name,
                      &user - result.users.data() + 1,
                      user.throughputMbps,
                      IfHeard(user.meanSnrDb),
                      OnlyIf(user.slots > 0, user.bler),
                      IfHeard(user.meanSinrDb),
                      OnlyIf(user.slots > 0, user.meanMcs),
                      OnlyIf(hasCells, user.cell + 1),
                      OnlyIf(hasCells, user.slots),
                      GetMbitPerJoule(result),
                      IfHeard(user.couplingLossDb),
                      IfHeard(user.geometryDb),
                      OnlyIf(user.slots > 0, user.meanRank),
                      IfHeard(user.effectiveSinrDb),
                      user.node,
                      OnlyIf(hasCells, user.handovers),
                      user.files,
                      OnlyIf(user.files > 0, user.perceivedMbps),
                      OnlyIf(hasCells, result.utilisation),
                      mamp::ShowDelay(user.delays, 50),
                      mamp::ShowDelay(user.delays, 95),
                      mamp::ShowDelay(user.delays, 99),
                      OnlyIf(hasCells, user.feedbackBps),
                      OnlyIf(hasCells, user.powerW),
                      user.position.x,
                      user.position.y,
                      user.position.z});
    }
}

/** The users of one result, side by side. */
struct Population
{
    explicit Population(const MampResult& result)
    {
        for (const MampUserResult& user : result.users)
        {
            // One that asked for nothing lacks nothing.
            rates.insert(rates.end(), user.isIdle ? 0 : 1, user.throughputMbps);
            snrs.insert(snrs.end(), mamp::IsSignal(user.meanSnrDb) ? 1 : 0, user.meanSnrDb);
            sinrs.insert(sinrs.end(), mamp::IsSignal(user.meanSnrDb) ? 1 : 0, user.meanSinrDb);
            effective.insert(effective.end(),
                             mamp::IsSignal(user.effectiveSinrDb) ? 1 : 0,
                             user.effectiveSinrDb);
            perceived.insert(perceived.end(), user.files > 0 ? 1 : 0, user.perceivedMbps);
            sum.meanMcs += user.meanMcs * user.slots;
            sum.bler += user.bler * user.slots;
            sum.slots += user.slots;
            sum.files += user.files;
            sum.unfinishedFiles += user.unfinishedFiles;
            sum.offeredMbps += user.offeredMbps;
            sum.delays.Add(user.delays);
        }
    }

    std::vector<double> rates;
    std::vector<double> snrs;
    std::vector<double> sinrs;
    std::vector<double> effective;
    std::vector<double> perceived;
    MampUserResult sum; ///< With the means weighted by slots
};

} // namespace

MampSummary::MampSummary(const std::vector<MampResult>& results)
    : description(mamp::DescribeAll(results, true)),
      totals({"array",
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
              "effective_sinr_db",
              "p50_delay_ms",
              "p95_delay_ms",
              "p99_delay_ms"}),
      users({"array",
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
             "utilisation",
             "p50_delay_ms",
             "p95_delay_ms",
             "p99_delay_ms",
             "feedback_bps",
             "ue_power_w",
             "x_m",
             "y_m",
             "z_m"})
{
    std::vector<Population> populations;
    for (const MampResult& result : results)
    {
        AddUsers(users, result);
        const auto& [rates, snrs, sinrs, effective, perceived, sum] =
            populations.emplace_back(result);
        totals.AddRow({result.name,
                       OnlyIf(result.rfChains > 0, result.rfChains),
                       mamp::ShowMean(snrs),
                       mamp::ShowMean(sinrs),
                       OnlyIf(sum.slots > 0, sum.meanMcs / sum.slots),
                       OnlyIf(sum.slots > 0, sum.bler / sum.slots),
                       result.throughputMbps,
                       OnlyIf(result.cells > 0, result.powerW),
                       GetMbitPerJoule(result),
                       OnlyIf(!rates.empty(),
                              1.0 * std::count(rates.begin(), rates.end(), 0.0) / rates.size()),
                       GetQuantile(rates, 0.05),
                       mamp::GetMeanRank({result}),
                       mamp::ShowMean(effective),
                       mamp::ShowDelay(sum.delays, 50),
                       mamp::ShowDelay(sum.delays, 95),
                       mamp::ShowDelay(sum.delays, 99)});
        if (result.cells > 0 && snrs.size() < result.users.size())
        {
            const std::string silence = MampText("no signal at all reached ",
                                                 result.users.size() - snrs.size(),
                                                 " user(s) of ",
                                                 result.name);
            MampWarn(silence,
                     ". They count in throughput and outage, but not in the means of SNR and SINR");
            description += MampText("\nOf ", result.users.size(), " users, ", silence, ".");
        }
        if (!perceived.empty())
        {
            files = files.value_or(MampTable({"array",
                                              "p5_upt_mbps",
                                              "p50_upt_mbps",
                                              "p95_upt_mbps",
                                              "offered_mbps",
                                              "utilisation",
                                              "files",
                                              "unfinished"}));
            files->AddRow({result.name,
                           GetQuantile(perceived, 0.05),
                           GetQuantile(perceived, 0.5),
                           GetQuantile(perceived, 0.95),
                           sum.offeredMbps,
                           OnlyIf(result.cells > 0, result.utilisation),
                           sum.files,
                           sum.unfinishedFiles});
        }
    }
    const auto draw =
        [&](const char* title, const char* quantity, std::vector<double> Population::*values) {
            if (std::any_of(populations.begin(), populations.end(), [&](const Population& each) {
                    return !(each.*values).empty();
                }))
            {
                MampPanel& panel = figure.AddPanel(title, quantity, "share of users");
                for (size_t k = 0; k < results.size(); ++k)
                {
                    panel.AddCdf(results[k].name, populations[k].*values);
                }
            }
        };
    draw("Throughput", "throughput of a user (Mbit/s)", &Population::rates);
    draw("SNR", "mean SNR of a user (dB)", &Population::snrs);
    if (mamp::HasInterference(results))
    {
        draw("SINR", "effective SINR of a user (dB)", &Population::effective);
    }
    if (mamp::FindTraced(results[0].settings) && !populations[0].snrs.empty())
    {
        MampPanel& map = figure.AddPanel("Mean SNR of " + results[0].name + " (dB)",
                                         "x (m)",
                                         "y (m)",
                                         MampPanel::Axes::EQUAL);
        MampPanel::Series& heard = map.Add("", MampPanel::Style::DISCS);
        MampPanel::Series& silent =
            map.Add("no signal", MampPanel::Style::CIRCLES, MampPanel::GREY);
        heard.shades = populations[0].snrs;
        for (const MampUserResult& user : results[0].users)
        {
            (mamp::IsSignal(user.meanSnrDb) ? heard : silent)
                .points.emplace_back(user.position.x, user.position.y);
        }
    }
    draw("Files", "perceived throughput of a user (Mbit/s)", &Population::perceived);
}

void
MampSummary::Print(std::ostream& out) const
{
    out << description
        << "\nSNR and SINR are means over users in dB; throughput and front-end power are totals.\n"
           "Outage is the share of users that received nothing; p5 is the 5th percentile of "
           "users.\n"
           "Delays are of the packets that arrived; with endless data they show only how much the "
           "source keeps queued.\n"
           "With one layer, compare arrays by the effective SINR, which decoding depends on; "
           "mean_sinr_db favours peaks.\n";
    totals.Print(out);
    if (files)
    {
        out << "User-perceived throughput (UPT) over the users that asked for a file, and the "
               "load.\n";
        files->Print(out);
    }
}

} // namespace ns3
