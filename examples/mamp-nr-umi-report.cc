// SPDX-License-Identifier: GPL-2.0-or-later

// The output of mamp-nr-umi. The library holds it, since scripts may call it.

#include "../helper/measure/mamp-describe.h"

#include "ns3/mamp-error.h"
#include "ns3/mamp-nr-report.h"

#include <algorithm>

namespace ns3
{

namespace
{

using Flow = MampNrStudy::Flow;
using User = MampNrStudy::UserResult;

MampTable::Cell
Show(const std::optional<double>& value)
{
    return value ? MampTable::Cell(*value) : "";
}

/** One direction of a run. */
struct Direction
{
    Direction(const std::vector<User>& users, Flow User::*flow)
    {
        for (const User& user : users)
        {
            rates.push_back((user.*flow).throughputMbps);
            throughput += rates.back();
            if (const auto sinr = (user.*flow).meanSinrDb)
            {
                sinrs.push_back(*sinr);
            }
        }
    }

    double GetOutage() const
    {
        return 1.0 * std::count(rates.begin(), rates.end(), 0.0) / rates.size();
    }

    double throughput{0};
    std::vector<double> rates;
    std::vector<double> sinrs;
};

} // namespace

void
MampNrReport::WriteBothWays(const std::vector<Run>& runs, const std::string& setting) const
{
    MampRequire(!runs.empty(), "there is no result to report");
    MampTable table({"array",
                     "ue",
                     "throughput_mbps",
                     "mean_sinr_db",
                     "uplink_sinr_db",
                     "uplink_throughput_mbps",
                     "cell",
                     "mean_mcs",
                     "bler",
                     "uplink_mcs",
                     "uplink_bler",
                     "p50_delay_ms",
                     "p95_delay_ms",
                     "p99_delay_ms"});
    MampTable summary({"array",
                       "rf_chains",
                       "mean_sinr_db",
                       "throughput_mbps",
                       "outage",
                       "uplink_sinr_db",
                       "uplink_throughput_mbps",
                       "uplink_outage"});
    MampFigure figure;
    const auto addPanel = [&](const char* title, const char* quantity) -> MampPanel& {
        return figure.AddPanel(title, quantity, "share of users");
    };
    MampPanel& downRates = addPanel("Downlink throughput", "throughput of a user (Mbit/s)");
    MampPanel& downSinrs = addPanel("Downlink SINR", "mean SINR of a user (dB)");
    MampPanel& upRates = addPanel("Uplink throughput", "throughput of a user (Mbit/s)");
    MampPanel& upSinrs = addPanel("Uplink SINR", "mean SINR of a user (dB)");
    for (const auto& [name, chains, users] : runs)
    {
        for (size_t k = 0; k < users.size(); ++k)
        {
            const auto& [cell, down, up] = users[k];
            table.AddRow({name,
                          k + 1,
                          down.throughputMbps,
                          Show(down.meanSinrDb),
                          Show(up.meanSinrDb),
                          up.throughputMbps,
                          cell + 1,
                          Show(down.meanMcs),
                          Show(down.bler),
                          Show(up.meanMcs),
                          Show(up.bler),
                          mamp::ShowDelay(down.delays, 50),
                          mamp::ShowDelay(down.delays, 95),
                          mamp::ShowDelay(down.delays, 99)});
        }
        const Direction down(users, &User::downlink);
        const Direction up(users, &User::uplink);
        summary.AddRow({name,
                        chains,
                        mamp::ShowMean(down.sinrs),
                        down.throughput,
                        down.GetOutage(),
                        mamp::ShowMean(up.sinrs),
                        up.throughput,
                        up.GetOutage()});
        downRates.AddCdf(name, down.rates);
        downSinrs.AddCdf(name, down.sinrs);
        upRates.AddCdf(name, up.rates);
        upSinrs.AddCdf(name, up.sinrs);
    }
    std::cout << setting
              << "\nSINR is the mean in dB over the users that were served; "
                 "throughput is the total.\nOutage is the share of users for which no whole packet "
                 "arrived.\n";
    summary.Print(std::cout);
    Save(table, figure);
}

} // namespace ns3
