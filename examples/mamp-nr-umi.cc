// SPDX-License-Identifier: GPL-2.0-or-later

// A MAMP array and fully active ones as the base stations' antennas in 5G-LENA, down and up.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

#include <algorithm>
#include <ctime>
#include <numeric>

using namespace ns3;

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

    MampTable::Cell GetMeanSinr() const
    {
        return sinrs.empty() ? ""
                             : MampTable::Cell(std::accumulate(sinrs.begin(), sinrs.end(), 0.0) /
                                               sinrs.size());
    }

    double GetOutage() const
    {
        return 1.0 * std::count(rates.begin(), rates.end(), 0.0) / rates.size();
    }

    double throughput{0};
    std::vector<double> rates;
    std::vector<double> sinrs;
};

void
AddStudyFlags(MampCommandLine& cmd)
{
    for (const auto& [flag, attribute] : std::vector<std::pair<std::string, std::string>>{
             {"codebook", "UmiStudy::CodebookFile"},
             {"baselines", "UmiStudy::Baselines"},
             {"baselineCodebooks", "UmiStudy::BaselineCodebooks"},
             {"subbands", "UmiStudy::Subbands"},
             {"duration", "UmiStudy::Duration"},
             {"warmUp", "UmiStudy::WarmUp"},
             {"ues", "LayoutHelper::Ues"},
             {"cells", "LayoutHelper::Cells"},
             {"layout", "LayoutHelper::Layout"},
             {"distance", "LayoutHelper::Distance"},
             {"speed", "LayoutHelper::Speed"},
             {"condition", "SpectrumChannel::Condition"},
             {"shadowing", "SpectrumChannel::Shadowing"},
             {"numerology", "SpectrumChannel::Numerology"},
             {"resourceBlocks", "SpectrumChannel::ResourceBlocks"},
             {"bandwidth", "SpectrumChannel::Bandwidth"},
             {"txPower", "GnbPhy::TxPower"},
             {"mcsTable", "GnbNetDevice::McsTable"},
             {"feedbackPeriod", "UeNetDevice::FeedbackPeriod"},
             {"feedbackDelay", "UeNetDevice::FeedbackDelay"},
             {"scheduler", "NrStudy::Scheduler"},
             {"pattern", "NrStudy::Pattern"},
             {"maxUePower", "NrStudy::MaxUePower"},
             {"uplink", "NrStudy::Uplink"}})
    {
        cmd.AddAttribute(flag, "ns3::Mamp" + attribute);
    }
}

void
Compare(int argc, char** argv)
{
    MampCommandLine cmd(__FILE__,
                        "Compare a MAMP array with fully active ones through the whole stack of "
                        "5G-LENA, both ways.");
    uint32_t stock = 0;
    bool timing = false;
    cmd.AddArrayFlags();
    cmd.AddTrainingFlags();
    AddStudyFlags(cmd);
    cmd.Add("stock", "Also run 5G-LENA's own array and beamforming with this many dipoles", stock);
    cmd.Add("timing", "Print the processor time of each simulation", timing);
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Declare(MampCommandLine::Trait::TESTS_NOTHING);
    cmd.Parse(argc, argv);
    const auto study = CreateObject<MampNrStudy>();
    study->Check();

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
                     "uplink_bler"});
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
    const auto measure = [&](const std::string& name, uint32_t chains, const auto& run) {
        const std::clock_t start = std::clock();
        const std::vector<User> users = run();
        if (timing)
        {
            std::cout << name << " took " << 1.0 * (std::clock() - start) / CLOCKS_PER_SEC
                      << " s\n";
        }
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
                          Show(up.bler)});
        }
        const Direction down(users, &User::downlink);
        const Direction up(users, &User::uplink);
        summary.AddRow({name,
                        chains,
                        down.GetMeanSinr(),
                        down.throughput,
                        down.GetOutage(),
                        up.GetMeanSinr(),
                        up.throughput,
                        up.GetOutage()});
        downRates.AddCdf(name, down.rates);
        downSinrs.AddCdf(name, down.sinrs);
        upRates.AddCdf(name, up.rates);
        upSinrs.AddCdf(name, up.sinrs);
    };
    const std::vector<MampUmiStudy::Contender> contenders = CreateObject<MampUmiStudy>()->Prepare();
    for (const MampUmiStudy::Contender& contender : contenders)
    {
        measure(contender.name, contender.array.GetGeometry().GetNumActive(), [&] {
            return study->Run(contender);
        });
    }
    if (stock > 0)
    {
        measure(MampText("stock-", stock), stock, [&] { return study->RunStock(stock); });
    }
    table.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());
    std::cout << study->Describe() << "; " << contenders[0].codebook.GetBits()
              << "-bit codebooks\nSINR is the mean in dB over the users that were served; "
                 "throughput is the total.\nOutage is the share of users for which no whole packet "
                 "arrived.\n";
    summary.Print(std::cout);
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Compare, argc, argv);
}
