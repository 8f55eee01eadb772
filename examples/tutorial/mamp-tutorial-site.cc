// SPDX-License-Identifier: GPL-2.0-or-later

// Step 7 of doc/tutorial.rst: train on a ray-traced street, and map what its users get.

#include "mamp-street.h"

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

static void
TrainOnSite(int argc, char** argv)
{
    std::string outPath;
    Config::SetDefault("ns3::MampCodebookHelper::Bits", UintegerValue(3));
    Config::SetDefault("ns3::MampGnbPhy::TxPower", DoubleValue(-10));
    // The array's broadside, its y axis, looks down the street.
    Config::SetDefault("ns3::MampAntennaArray::BearingAngle", DoubleValue(-M_PI_2));
    MampCommandLine cmd(__FILE__, "Tutorial, step 7: train on a ray-traced street.");
    cmd.AddAttribute("bearing", "ns3::MampAntennaArray::BearingAngle");
    cmd.AddAttribute("bits", "ns3::MampCodebookHelper::Bits");
    cmd.AddAttribute("parasitic", "ns3::MampAntennaArray::Parasitic");
    cmd.AddOutput("out", "Write the street's table of paths to this file", outPath);
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);

    // Half of the street's users are kept from training. A real site is a MampFileRaySource.
    const auto street =
        CreateObjectWithAttributes<MampTracedRaySource>("TestShare", DoubleValue(0.5));
    street->SetTable(MampStreet().Trace());
    if (!outPath.empty())
    {
        MampRayFile::Save(outPath, street->GetTable());
    }
    // As the channel's source, it gives training its users and the layout its places.
    Config::SetDefault("ns3::MampSpectrumChannel::RaySource", PointerValue(street));
    Config::SetDefault("ns3::MampLayoutHelper::Ues", UintegerValue(street->GetTestUsers().size()));
    const MampArray array = CreateObject<MampArrayHelper>()->Build();

    MampTable table({"trained_on", "gain_db", "ci95_db", "mean_snr_db"});
    MampFigure figure;
    MampPanel& cdf = figure.AddPanel("Users kept from training", "SNR (dB)", "share of users");
    for (const std::string channel : {"umi-nlos", "traced"})
    {
        const MampCodebook codebook =
            CreateObjectWithAttributes<MampCodebookHelper>("Channel", StringValue(channel))
                ->Train(array);
        const MampGain gain = CreateObject<MampCodebookHelper>()->Evaluate(array, codebook);

        // Without traffic, a meter takes each user's SNR from its reports.
        const MampLayoutHelper::Nodes nodes = CreateObject<MampLayoutHelper>()->CreateNodes(0);
        const auto mamp = CreateObject<MampHelper>();
        mamp->InstallGnbs(nodes.gnbs, array, codebook);
        mamp->InstallUes(nodes.ues);
        const MampResult result = MampMeter(mamp, MilliSeconds(20)).Run(channel, MilliSeconds(20));
        Simulator::Destroy();

        MampPanel::Series map;
        double meanDb = 0;
        for (const MampUserResult& user : result.users)
        {
            map.points.emplace_back(user.position.x, user.position.y);
            map.shades.push_back(user.meanSnrDb);
            meanDb += user.meanSnrDb / result.users.size();
        }
        table.AddRow({channel, gain.gainDb, gain.ci95Db, meanDb});
        cdf.AddCdf("trained on " + channel, map.shades);
        if (channel == "traced")
        {
            figure.AddPanel("SNR with the street's codebook (dB)", "x (m)", "y (m)").series = {map};
        }
    }
    table.Print(std::cout);
    table.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(TrainOnSite, argc, argv);
}
