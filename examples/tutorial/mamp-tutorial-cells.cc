// SPDX-License-Identifier: GPL-2.0-or-later

// Step 5 of doc/tutorial.rst: an array of real diodes and three rivals, in cells that interfere.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

static void
CompareInCells(int argc, char** argv)
{
    // The last design of step 4, in seven cells whose users learn their channel from pilots.
    MampDesignHelper::Use("pin-16");
    Config::SetDefault("ns3::MampCodebookHelper::Samples", UintegerValue(2000));
    Config::SetDefault("ns3::MampLayoutHelper::Cells", UintegerValue(7));
    Config::SetDefault("ns3::MampLayoutHelper::Ues", UintegerValue(35));
    Config::SetDefault("ns3::MampSpectrumChannel::WrapAround", BooleanValue(true));
    Config::SetDefault("ns3::MampUeNetDevice::CsiEstimator", StringValue("pilots"));
    Config::SetDefault("ns3::MampUeNetDevice::FeedbackPeriod", TimeValue(MilliSeconds(20)));
    Config::SetDefault("ns3::MampUmiStudy::Duration", TimeValue(MilliSeconds(300)));
    // The rivals get the same wires, solver and kind of match. The spacing is theirs alone.
    Config::SetDefault("ns3::MampUmiStudy::Baselines", StringValue("hybrid-16,16,2"));
    Config::SetDefault("ns3::MampAntennaArray::Spacing", DoubleValue(0.7));
    MampCommandLine cmd(__FILE__, "Tutorial, step 5: compare four arrays in seven cells.");
    cmd.AddAttribute("txPower", "ns3::MampGnbPhy::TxPower");
    cmd.AddAttribute("baselines", "ns3::MampUmiStudy::Baselines");
    cmd.AddAttribute("shifterLoss", "ns3::MampArrayHelper::ShifterLoss");
    cmd.AddCsvFlag(); // a campaign needs --csv
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);

    MampTable table(
        {"array", "rf_chains", "snr_db", "sinr_db", "cell_mbps", "cell_w", "mbit_per_joule"});
    MampFigure figure;
    MampPanel& sinrPanel =
        figure.AddPanel("SINR", "effective SINR of a user (dB)", "share of users");
    MampPanel& ratePanel =
        figure.AddPanel("Throughput", "throughput of a user (Mbit/s)", "share of users");
    const double cells = cmd.GetSettings().Get<UintegerValue>("ns3::MampLayoutHelper::Cells");

    // A study does all that step 3 did by hand: Prepare() trains, and Run() simulates. Every array
    // gets the same users, rays and shadowing.
    const auto study = CreateObject<MampUmiStudy>();
    for (const MampUmiStudy::Contender& contender : study->Prepare())
    {
        const MampUmiStudy::Result result = study->Run(contender);
        double snrDb = 0;
        double sinrDb = 0;
        std::vector<double> sinrs;
        std::vector<double> rates;
        for (const MampUmiStudy::UserResult& user : result.users)
        {
            snrDb += user.meanSnrDb / result.users.size();
            sinrDb += user.effectiveSinrDb / result.users.size();
            sinrs.push_back(user.effectiveSinrDb);
            rates.push_back(user.throughputMbps);
        }
        sinrPanel.AddCdf(result.name, sinrs);
        ratePanel.AddCdf(result.name, rates);
        table.AddRow({result.name,
                      result.rfChains,
                      snrDb,
                      sinrDb,
                      result.throughputMbps / cells,
                      result.powerW / cells,
                      result.throughputMbps / result.powerW});
    }
    table.Print(std::cout);
    table.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(CompareInCells, argc, argv);
}
