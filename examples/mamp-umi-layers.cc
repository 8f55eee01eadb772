// SPDX-License-Identifier: GPL-2.0-or-later

// Throughput against transmit power with one layer and with two, for MAMP and fully active arrays.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

#include <algorithm>

using namespace ns3;

namespace
{

/** What some drops gave. They are the same for every array, power and rank. */
struct Drops
{
    Eigen::ArrayXd rates; ///< Of the network in each, in Mbit/s
    double slots{0};      ///< In all
    double layers{0};     ///< Summed over those
};

Drops
Simulate(const MampUmiStudy::Contender& contender, double powerDbm, uint32_t count)
{
    Config::SetDefault("ns3::MampGnbPhy::TxPower", DoubleValue(powerDbm));
    const uint64_t run = RngSeedManager::GetRun();
    Drops drops{Eigen::ArrayXd(count)};
    for (uint32_t drop = 0; drop < count; ++drop)
    {
        RngSeedManager::SetRun((run << 20) + drop);
        const MampUmiStudy::Result result = CreateObject<MampUmiStudy>()->Run(contender);
        drops.rates(drop) = result.throughputMbps;
        for (const MampUmiStudy::UserResult& user : result.users)
        {
            drops.slots += user.slots;
            drops.layers += user.meanRank * user.slots;
        }
    }
    RngSeedManager::SetRun(run);
    return drops;
}

void
Compare(int argc, char** argv)
{
    std::vector<double> powers{-10, 0, 10, 20, 30, 40};
    uint32_t count = 10;
    Config::SetDefault("ns3::MampCodebookHelper::Layers", UintegerValue(2));
    Config::SetDefault("ns3::MampHelper::UeAntennas", UintegerValue(2));
    // Otherwise the second layer would get the credit for rejecting interference.
    Config::SetDefault("ns3::MampUePhy::Receiver", StringValue("mmse"));
    MampCommandLine cmd(__FILE__,
                        "Compare one layer with two over transmit power, for a MAMP array and for "
                        "fully active arrays.");
    cmd.Add("powers", "List of transmit powers, in dBm", powers);
    cmd.Add("drops", "Drops of users at each power", count);
    cmd.AddArrayFlags();
    cmd.AddTrainingFlags();
    cmd.AddLinkFlags();
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Declare(MampCommandLine::Trait::TESTS_NOTHING);
    cmd.Parse(argc, argv);
    cmd.Forbid({"txPower"}, "has no effect: give --powers");
    cmd.Forbid({"layers"}, "has no effect: both one and two are run");
    cmd.Forbid({"traces", "pcap"}, "has no place in a study that runs every array many times");
    std::sort(powers.begin(), powers.end());
    MampRequire(!powers.empty() && powers.front() >= -100 && powers.back() <= 100,
                "--powers needs values from -100 to 100");
    MampRequire(count >= 2 && count < 1 << 20, "--drops must be from 2 to a million");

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
    const std::vector<MampUmiStudy::Contender> contenders = CreateObject<MampUmiStudy>()->Prepare();
    std::map<std::pair<uint32_t, double>, Eigen::ArrayXd> mampRates;
    MampProgress progress("sweeping the power");
    double done = 0;
    for (size_t k = 0; k < contenders.size(); ++k)
    {
        MampUmiStudy::Contender contender = contenders[k];
        for (const uint32_t layers : {1, 2})
        {
            contender.codebook =
                layers == 1 ? contender.codebook.WithRankTwo({}) : contenders[k].codebook;
            const std::string label =
                contender.name + (layers == 1 ? ", one layer" : ", up to two");
            const auto style =
                layers == 1 ? MampPanel::Style::MARKED_DASHES : MampPanel::Style::MARKED_LINE;
            MampPanel::Series& curve = rates.Add(label, style, k);
            MampPanel::Series* lead = k > 0 ? &leads.Add(label, style, k) : nullptr;
            for (const double power : powers)
            {
                const Drops drops = Simulate(contender, power, count);
                const Eigen::ArrayXd differences =
                    drops.rates - mampRates.try_emplace({layers, power}, drops.rates).first->second;
                table.AddRow({contender.name,
                              MampTable::Cell::Exact(power),
                              layers,
                              drops.rates.mean(),
                              MampConfidence95(drops.rates),
                              MampConfidence95(differences),
                              drops.slots > 0 ? MampTable::Cell(drops.layers / drops.slots) : ""});
                curve.points.emplace_back(power, drops.rates.mean());
                if (lead)
                {
                    lead->points.emplace_back(power, differences.mean());
                    lead->errors.push_back(MampConfidence95(differences));
                }
                progress(++done / (2.0 * contenders.size() * powers.size()));
            }
        }
    }
    leads.Add("", MampPanel::Style::LINE, 0).points = {{powers.front(), 0}, {powers.back(), 0}};
    table.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());
    std::cout
        << "Means over " << count
        << " drops. The paired interval is that of the difference from MAMP with as many layers.\n";
    table.Print(std::cout);
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Compare, argc, argv);
}
