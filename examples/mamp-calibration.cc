// SPDX-License-Identifier: GPL-2.0-or-later

// The large-scale calibration of TR 38.901, clause 7.8.1, through the module's own layout, channel
// and attachment.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

#include <algorithm>

using namespace ns3;

static void
Calibrate(int argc, char** argv)
{
    Config::SetDefault("ns3::MampAntennaArray::Frequency", DoubleValue(6e9));
    Config::SetDefault("ns3::MampLayoutHelper::Ues", UintegerValue(10000));
    MampCommandLine cmd(
        __FILE__,
        "Give the coupling gain and SIR of each user in 3GPP's large-scale calibration: "
        "19 wrapped sites of three sectors, each a column of ten elements.");
    std::string scenario = "UMi";
    cmd.Add("scenario", "The scenario of TR 38.901 to calibrate: UMi or UMa", scenario);
    cmd.AddAttribute("frequency", "ns3::MampAntennaArray::Frequency");
    cmd.AddAttribute("ues", "ns3::MampLayoutHelper::Ues");
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);
    std::transform(scenario.begin(), scenario.end(), scenario.begin(), [](unsigned char c) {
        return std::tolower(c);
    });
    MampRequire(scenario == "umi" || scenario == "umi-streetcanyon" || scenario == "uma",
                "--scenario must be UMi or UMa");

    // Table 7.8-1. The distance is half that between sites.
    const MampSettings settings =
        MampSettings::FromDefaults()
            .With("ns3::MampSpectrumChannel::Scenario", scenario)
            .With("ns3::MampLayoutHelper::Distance", scenario == "uma" ? "250" : "100")
            .With("ns3::MampLayoutHelper::Cells", "19")
            .With("ns3::MampLayoutHelper::Sectors", "3")
            .With("ns3::MampSpectrumChannel::WrapAround", "true")
            .With("ns3::MampSpectrumChannel::Condition", "auto")
            .With("ns3::MampSpectrumChannel::IndoorShare", "0.8")
            .With("ns3::MampSpectrumChannel::HighLossShare", "0.5")
            .With("ns3::MampArrayHelper::Panel", "10x1");
    const auto arrays = settings.Create<MampArrayHelper>();
    const MampArray column = arrays->Build();
    // No slot is sent, but a carrier that NR has at this frequency spares a warning.
    const bool isLow = column.GetFrequency() < 24e9;
    const auto mamp = settings.With("ns3::MampSpectrumChannel::Numerology", isLow ? "1" : "3")
                          .With("ns3::MampSpectrumChannel::Bandwidth", isLow ? "20e6" : "100e6")
                          .Create<MampHelper>();
    const MampLayoutHelper::Nodes nodes = settings.Create<MampLayoutHelper>()->CreateNodes(0);
    const NetDeviceContainer gnbs =
        mamp->InstallGnbs(nodes.gnbs, column, MampCodebook::Dft(column, 0));
    const NetDeviceContainer ues = mamp->InstallUes(nodes.ues);
    mamp->AssignStreams(1);
    mamp->AttachToBestCells();

    // Every sector has the same power, so the SIR follows from the gains alone.
    const Eigen::MatrixXd gainsDb = mamp->GetCouplingGainsDb();
    MampTable users({"coupling_gain_db", "sir_db", "cell", "indoors", "los", "height_m", "node"});
    std::vector<double> gains;
    std::vector<double> sirs;
    for (uint32_t k = 0; k < ues.GetN(); ++k)
    {
        const auto ue = DynamicCast<MampUeNetDevice>(ues.Get(k));
        const uint32_t cell = std::find(gnbs.Begin(), gnbs.End(), ue->GetGnb()) - gnbs.Begin();
        Eigen::ArrayXd others = gainsDb.row(k).unaryExpr(&MampFromDb);
        others(cell) = 0;
        gains.push_back(gainsDb(k, cell));
        sirs.push_back(gains.back() - MampToDb(others.sum()));
        const Ptr<ChannelCondition> link =
            mamp->GetChannel()->GetChannelCondition(*ue->GetGnb()->GetPhy(), *ue->GetPhy());
        users.AddRow({gains.back(),
                      sirs.back(),
                      cell + 1,
                      link->IsO2i() ? 1 : 0,
                      link->IsLos() ? 1 : 0,
                      ue->GetPhy()->GetMobility()->GetPosition().z,
                      ue->GetNode()->GetId()});
    }
    Simulator::Destroy();

    MampFigure figure;
    figure.AddPanel("Coupling gain", "coupling gain (dB)", "share of users").AddCdf("", gains);
    figure.AddPanel("SIR", "SIR (dB)", "share of users").AddCdf("", sirs);
    users.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());
    std::sort(gains.begin(), gains.end());
    std::sort(sirs.begin(), sirs.end());
    MampTable summary({"percentile", "coupling_gain_db", "sir_db"});
    for (size_t percent = 5; percent < 100; percent += 5)
    {
        summary.AddRow(
            {percent, gains[gains.size() * percent / 100], sirs[sirs.size() * percent / 100]});
    }
    std::cout << (scenario == "uma" ? "UMa" : "UMi") << " at " << arrays->GetFrequency() / 1e9
              << " GHz, " << ues.GetN() << " users\n";
    summary.Print(std::cout);
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Calibrate, argc, argv);
}
