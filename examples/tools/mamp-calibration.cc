// SPDX-License-Identifier: GPL-2.0-or-later

// The calibrations of TR 38.901, clauses 7.8.1 and 7.8.2, through the module's own layout, channel
// and attachment.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

#include <algorithm>

using namespace ns3;

/** Values of one quantity, each with the power of its ray. */
using Weighted = std::vector<std::pair<double, double>>;

/**
 * @param period after which the values repeat, or 0. The circle is then cut where that gives the
 * least spread, which is TR 25.996's least over all shifts.
 * @return the RMS spread about the mean
 */
static double
GetSpread(Weighted values, double period)
{
    std::sort(values.begin(), values.end());
    Eigen::Array3d moments = Eigen::Array3d::Zero();
    const auto add = [&](double value, double power) {
        moments += power * Eigen::Array3d(1, value, value * value);
    };
    for (const auto& [value, power] : values)
    {
        add(value, power);
    }
    double least = INFINITY;
    for (const auto& [value, power] : values)
    {
        least = std::min(least, moments(2) / moments(0) - std::pow(moments(1) / moments(0), 2));
        add(value, -power);
        add(value + period, power);
    }
    return std::sqrt(std::max(least, 0.0));
}

/** @return the spreads of delay in ns, and of azimuth and zenith at each end in degrees */
static std::vector<double>
GetSpreads(const std::vector<MampRay>& rays)
{
    std::array<Weighted, 5> values;
    for (const MampRay& ray : rays)
    {
        const double power = std::norm(ray.gain * ray.polarisation(0, 0));
        values[0].emplace_back(1e9 * ray.delay, power);
        size_t k = 0;
        for (const Angles& direction : {Angles(ray.departure), Angles(ray.arrival)})
        {
            values.at(++k).emplace_back(RadiansToDegrees(direction.GetAzimuth()), power);
            values.at(++k).emplace_back(RadiansToDegrees(direction.GetInclination()), power);
        }
    }
    std::vector<double> spreads(values.size());
    for (size_t k = 0; k < values.size(); ++k)
    {
        spreads[k] = GetSpread(values.at(k), k == 0 ? 0 : 360);
    }
    return spreads;
}

static void
Calibrate(int argc, char** argv)
{
    Config::SetDefault("ns3::MampAntennaArray::Frequency", DoubleValue(6e9));
    Config::SetDefault("ns3::MampLayoutHelper::Ues", UintegerValue(10000));
    MampCommandLine cmd(__FILE__,
                        "Give the coupling gain and SIR of each user in 3GPP's calibrations of TR "
                        "38.901: 19 wrapped sites of three sectors.");
    std::string scenario = "UMi";
    cmd.Add("scenario", "The scenario of TR 38.901 to calibrate: UMi or UMa", scenario);
    bool isFull = false;
    cmd.Add("full",
            "Run clause 7.8.2, with rays and their spreads, in place of 7.8.1; it has 5700 users "
            "unless --ues is given",
            isFull);
    cmd.AddAttribute("rayTables", "ns3::MampSpectrumChannel::RayTables");
    cmd.AddAttribute("frequency", "ns3::MampAntennaArray::Frequency");
    cmd.AddAttribute("ues", "ns3::MampLayoutHelper::Ues");
    cmd.AddAttribute("threads", "ns3::MampSpectrumChannel::Threads");
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);
    std::transform(scenario.begin(), scenario.end(), scenario.begin(), [](unsigned char c) {
        return std::tolower(c);
    });
    MampRequire(scenario == "umi" || scenario == "umi-streetcanyon" || scenario == "uma",
                "--scenario must be UMi or UMa");
    cmd.WarnIfSet(isFull ? std::vector<std::string>() : std::vector<std::string>{"rayTables"},
                  "has no effect without --full");
    if (isFull && !cmd.IsSet("ues"))
    {
        Config::SetDefault("ns3::MampLayoutHelper::Ues", UintegerValue(5700));
    }

    // Tables 7.8-1 and 7.8-2. The distance is half that between sites.
    const std::pair<std::string, std::string> fixed[]{
        {"SpectrumChannel::Scenario", scenario},
        {"LayoutHelper::Distance", scenario == "uma" ? "250" : "100"},
        {"LayoutHelper::Cells", "19"},
        {"LayoutHelper::Sectors", "3"},
        {"SpectrumChannel::WrapAround", "true"},
        {"SpectrumChannel::Condition", "auto"},
        {"SpectrumChannel::IndoorShare", "0.8"},
        {"SpectrumChannel::HighLossShare", "0.5"},
        {"SpectrumChannel::FarShare", "0"},
        {"Helper::Attachment", isFull ? "rays" : "direct"},
        {"Helper::UeCrossed", isFull ? "true" : "false"},
        {"ArrayHelper::Panel", isFull ? "4x4" : "10x1"}};
    MampSettings settings = MampSettings::FromDefaults();
    for (const auto& [name, value] : fixed)
    {
        const std::string flag = "--ns3::Mamp" + name + "=";
        if (std::any_of(argv, argv + argc, [&](const std::string& given) {
                return given.rfind(flag, 0) == 0;
            }))
        {
            MampWarn("ns3::Mamp", name, " has no effect, since 3GPP's calibration fixes it");
        }
        settings = settings.With("ns3::Mamp" + name, value);
    }
    const auto arrays = settings.Create<MampArrayHelper>();
    const MampArray port = arrays->Build();
    // No slot is sent, but a carrier that NR has at this frequency spares a warning.
    const bool isLow = port.GetFrequency() < 24e9;
    const auto mamp = settings.With("ns3::MampSpectrumChannel::Numerology", isLow ? "1" : "3")
                          .With("ns3::MampSpectrumChannel::Bandwidth", isLow ? "20e6" : "100e6")
                          .Create<MampHelper>();
    const MampLayoutHelper::Nodes nodes = settings.Create<MampLayoutHelper>()->CreateNodes(0);
    const NetDeviceContainer gnbs = mamp->InstallGnbs(nodes.gnbs, port, MampCodebook::Dft(port, 0));
    const NetDeviceContainer ues = mamp->InstallUes(nodes.ues);
    mamp->AssignStreams(1);
    mamp->AttachToBestCells();

    // Every sector has the same power, so the SIR follows from the gains alone.
    const Eigen::MatrixXd gainsDb = mamp->GetCouplingGainsDb();
    std::vector<std::string> metrics{"coupling_gain_db", "sir_db"};
    std::vector<std::string>
        columns{metrics[0], metrics[1], "cell", "indoors", "los", "height_m", "node"};
    if (isFull)
    {
        metrics.insert(metrics.end(),
                       {"delay_spread_ns", "asd_deg", "zsd_deg", "asa_deg", "zsa_deg"});
        columns.insert(columns.end(), metrics.begin() + 2, metrics.end());
    }
    MampTable users(columns);
    std::vector<std::vector<double>> values(metrics.size());
    for (uint32_t k = 0; k < ues.GetN(); ++k)
    {
        const auto ue = DynamicCast<MampUeNetDevice>(ues.Get(k));
        const uint32_t cell = std::find(gnbs.Begin(), gnbs.End(), ue->GetGnb()) - gnbs.Begin();
        Eigen::ArrayXd others = gainsDb.row(k).unaryExpr(&MampFromDb);
        others(cell) = 0;
        const MampGnbPhy& server = *ue->GetGnb()->GetPhy();
        const Ptr<ChannelCondition> link =
            mamp->GetChannel()->GetChannelCondition(server, *ue->GetPhy());
        std::vector<double> own =
            isFull ? GetSpreads(mamp->GetChannel()->GetRays(server, *ue->GetPhy()))
                   : std::vector<double>();
        own.insert(own.begin(), {gainsDb(k, cell), gainsDb(k, cell) - MampToDb(others.sum())});
        std::vector<MampTable::Cell> row{own[0],
                                         own[1],
                                         cell + 1,
                                         link->IsO2i() ? 1 : 0,
                                         link->IsLos() ? 1 : 0,
                                         ue->GetPhy()->GetMobility()->GetPosition().z,
                                         ue->GetNode()->GetId()};
        row.insert(row.end(), own.begin() + 2, own.end());
        users.AddRow(row);
        for (size_t metric = 0; metric < own.size(); ++metric)
        {
            values[metric].push_back(own[metric]);
        }
    }
    Simulator::Destroy();

    const std::pair<std::string, std::string> labels[]{{"Coupling gain", "coupling gain (dB)"},
                                                       {"SIR", "SIR (dB)"},
                                                       {"Delay", "spread (ns)"},
                                                       {"Azimuth of departure", "spread (degrees)"},
                                                       {"Zenith of departure", "spread (degrees)"},
                                                       {"Azimuth of arrival", "spread (degrees)"},
                                                       {"Zenith of arrival", "spread (degrees)"}};
    MampFigure figure;
    for (size_t metric = 0; metric < values.size(); ++metric)
    {
        figure.AddPanel(labels[metric].first, labels[metric].second, "share of users")
            .AddCdf("", values[metric]);
        std::sort(values[metric].begin(), values[metric].end());
    }
    metrics.insert(metrics.begin(), "percentile");
    MampTable summary(metrics);
    for (size_t percent = 5; percent < 100; percent += 5)
    {
        std::vector<MampTable::Cell> row{percent};
        for (const std::vector<double>& sorted : values)
        {
            row.emplace_back(sorted[sorted.size() * percent / 100]);
        }
        summary.AddRow(row);
    }
    std::cout << (scenario == "uma" ? "UMa" : "UMi") << " at " << arrays->GetFrequency() / 1e9
              << " GHz, " << ues.GetN() << " users\n";
    summary.Print(std::cout);
    users.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Calibrate, argc, argv);
}
