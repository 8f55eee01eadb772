// SPDX-License-Identifier: GPL-2.0-or-later

// Throughput against transmit power with one layer and with two, for MAMP and fully active arrays.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

#include <algorithm>

using namespace ns3;

namespace
{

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
    cmd.Add("powers", "The list of transmit powers, in dBm", powers);
    cmd.Add("drops", "The number of drops of users at each power", count);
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

    const MampSettings settings = MampSettings::FromDefaults();
    const std::vector<MampUmiStudy::Contender> contenders =
        settings.Create<MampUmiStudy>()->Prepare();
    std::vector<MampReport::Drops> points;
    MampProgress progress("sweeping the power");
    const auto runAll = [&] {
        for (const MampUmiStudy::Contender& twoLayers : contenders)
        {
            // Without its codewords of rank 2, the same array sends one layer.
            MampUmiStudy::Contender oneLayer = twoLayers;
            oneLayer.codebook = twoLayers.codebook.WithRankTwo({});
            for (const MampUmiStudy::Contender& contender : {oneLayer, twoLayers})
            {
                for (const double power : powers)
                {
                    // Settings are values, so each power gets a study of its own.
                    const auto study = settings.With("ns3::MampGnbPhy::TxPower", DoubleValue(power))
                                           .Create<MampUmiStudy>();
                    points.push_back(study->RunDrops(contender, count));
                    progress(points.size() / (2.0 * contenders.size() * powers.size()));
                }
            }
        }
    };
    cmd.RunAndWrite(runAll, [&] { MampReport(cmd).WriteLayers(points); });
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Compare, argc, argv);
}
