// SPDX-License-Identifier: GPL-2.0-or-later

// MAMP designs beside the best fully active array of each size, on equal terms: full-wave coupling,
// one fixed match, and pilots that are paid for.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

#include <algorithm>

using namespace ns3;

namespace
{

/// A feedback period in milliseconds, and a number of pilots.
using Sounding = std::pair<double, uint32_t>;

/** What is compared, and how thoroughly. */
struct Plan
{
    std::vector<std::string> designs{"paper-16", "director-16", "director-48"};
    std::vector<uint32_t> baselines{2, 4, 8, 12, 16, 24, 36};
    std::vector<double> periods{2.5, 5, 10, 20, 40, 80, 160};
    std::vector<uint32_t> pilots{2, 4, 8, 12, 16, 24, 32, 48};
    uint32_t tuningDrops{10};
    uint32_t drops{100};
    uint32_t searchSamples{10000};
};

/** @return a study that runs with a feedback period and a number of pilots */
Ptr<MampUmiStudy>
MakeStudy(const MampSettings& settings, Sounding sounding)
{
    return settings
        .With("ns3::MampUeNetDevice::FeedbackPeriod",
              TimeValue(NanoSeconds(std::llround(1e6 * sounding.first))))
        .With("ns3::MampPilotCsiEstimator::Pilots", UintegerValue(sounding.second))
        .Create<MampUmiStudy>();
}

/** @return the sounding of most throughput, changing period and pilots in turn while that helps */
Sounding
Tune(const MampSettings& settings, const MampUmiStudy::Contender& contender, const Plan& plan)
{
    std::map<Sounding, double> rates;
    Sounding best{plan.periods[0], plan.pilots[(plan.pilots.size() - 1) / 2]};
    const auto offer = [&](Sounding sounding) {
        if (rates.count(sounding) == 0)
        {
            for (const auto& drop :
                 MakeStudy(settings, sounding)->RunDrops(contender, plan.tuningDrops))
            {
                rates[sounding] += drop.throughputMbps;
            }
            best = rates[sounding] > rates.at(best) ? sounding : best;
        }
    };
    for (size_t tried = SIZE_MAX; tried != rates.size();)
    {
        tried = rates.size();
        for (const double period : plan.periods)
        {
            offer({period, best.second});
        }
        for (const uint32_t pilots : plan.pilots)
        {
            offer({best.first, pilots});
        }
    }
    return best;
}

MampSettings
OnEqualTerms(const MampSettings& settings)
{
    return settings.With("ns3::MampArrayHelper::Coupling", "nec")
        .With("ns3::MampAntennaArray::SourceImpedance", "best");
}

/** @return the flags that all arrays must share, and that a design's file may set */
std::string
DescribeTerms(const MampSettings& settings)
{
    const auto arrays = settings.Create<MampArrayHelper>();
    const MampNec nec = arrays->GetNec();
    return MampText("--frequency=",
                    arrays->GetFrequency(),
                    " --dipoleLength=",
                    nec.dipoleLength,
                    " --wireRadius=",
                    nec.wireRadius,
                    " --segments=",
                    nec.segments);
}

/** @return the best line, grid or circle of a size */
MampDesignHelper::Design
FindBaseline(const MampSettings& settings, uint32_t active, uint32_t samples)
{
    // The search goes by the training channels, and the winner is tested later.
    const MampSettings search =
        settings.With("ns3::MampAntennaArray::Active", UintegerValue(active))
            .With("ns3::MampAntennaArray::Parasitic", "0")
            .With("ns3::MampCodebookHelper::Samples", UintegerValue(samples))
            .With("ns3::MampCodebookHelper::TestSamples", "1")
            .With("ns3::MampCodebookHelper::Layers", "1");
    return MampDesignHelper(search.Create<MampArrayHelper>(), search.Create<MampCodebookHelper>())
        .Search(MampDesignHelper::Space::ForRealisedGain(active, 0))
        .front();
}

/** @return an array's narrowband gain, and its link at its best sounding on separate drops */
MampReport::Compared
Measure(const MampSettings& settings,
        const Plan& plan,
        const std::string& name,
        const std::string& shape,
        const MampArray& array)
{
    const auto trainer =
        settings.With("ns3::MampCodebookHelper::Layers", "1").Create<MampCodebookHelper>();
    const MampCodebook codebook = trainer->Train(array);
    const MampGain gain = trainer->Evaluate(array, codebook);
    const MampUmiStudy::Contender contender = settings.Create<MampUmiStudy>()->Prepare(name, array);
    const auto study = MakeStudy(settings, Tune(settings, contender, plan));
    return {shape,
            codebook.ResolveFeed(array),
            gain,
            study->RunDrops(contender, plan.drops, plan.tuningDrops),
            false};
}

void
Compare(int argc, char** argv)
{
    Plan plan;
    Config::SetDefault("ns3::MampCodebookHelper::Samples", UintegerValue(40000));
    Config::SetDefault("ns3::MampCodebookHelper::TestSamples", UintegerValue(20000));
    Config::SetDefault("ns3::MampUeNetDevice::CsiEstimator", StringValue("pilots"));
    Config::SetDefault("ns3::MampArrayHelper::Coupling", StringValue("nec"));
    MampCommandLine cmd(__FILE__,
                        "Compare MAMP designs with the best fully active array of each size: "
                        "realised gain, footprint, throughput and energy. Each array has its own "
                        "best source impedance, feedback period and number of pilots.");
    cmd.Add("designs", "List of designs, by name or file; or none", plan.designs);
    cmd.Add("baselines", "List of sizes of fully active arrays; or none", plan.baselines);
    cmd.Add("periods", "List of feedback periods to choose from, in milliseconds", plan.periods);
    cmd.Add("pilots", "List of numbers of pilots to choose from", plan.pilots);
    cmd.Add("tuningDrops", "Drops of users on which those are chosen", plan.tuningDrops);
    cmd.Add("drops", "Separate drops that are measured", plan.drops);
    cmd.Add("searchSamples",
            "Training channels in the search for each baseline",
            plan.searchSamples);
    cmd.AddAttribute("frequency", "ns3::MampAntennaArray::Frequency");
    cmd.AddAttribute("dipoleLength", "ns3::MampArrayHelper::DipoleLength");
    cmd.AddAttribute("wireRadius", "ns3::MampArrayHelper::WireRadius");
    cmd.AddAttribute("segments", "ns3::MampArrayHelper::Segments");
    cmd.AddTrainingFlags();
    cmd.AddLinkFlags();
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);
    cmd.Forbid({"feedbackPeriod"}, "has no effect: give --periods");
    cmd.Forbid({"maxOn", "algorithm"}, "has no effect: each design has its own");
    cmd.Forbid({"codebook", "baselineCodebooks", "traces", "pcap"},
               "has no place in a study that trains every array and runs it many times");
    plan.designs.resize(plan.designs == std::vector<std::string>{"none"} ? 0 : plan.designs.size());
    const auto isWithin = [](const auto& values, double low, double high) {
        return std::all_of(values.begin(), values.end(), [&](double x) {
            return x >= low && x <= high;
        });
    };
    MampRequire(!plan.designs.empty() || !plan.baselines.empty(), "there is no array to compare");
    MampRequire(isWithin(plan.baselines, 1, MampLimits::ELEMENTS),
                "--baselines must be from 1 to ",
                MampLimits::ELEMENTS);
    MampRequire(!plan.periods.empty() && isWithin(plan.periods, 0.001, 1e6) &&
                    !plan.pilots.empty() && isWithin(plan.pilots, 1, 1024),
                "--periods needs values from 0.001 to 1e6, and --pilots from 1 to 1024");
    MampRequire(plan.tuningDrops >= 1 && plan.drops >= 2 &&
                    uint64_t{plan.tuningDrops} + plan.drops < 1 << 20,
                "--tuningDrops must be at least 1 and --drops at least 2, and a million in all is "
                "the most");
    MampRequire(
        !CreateObject<MampCodebookHelper>()->HasStoredChannels(),
        "--channel must be iid, umi-nlos, umi-los or umi: a file holds one array's channels");

    const MampSettings shared = OnEqualTerms(MampSettings::FromDefaults());
    std::vector<std::pair<MampSettings, MampArray>>
        designs; // first, so that a bad one shows at once
    for (const std::string& name : plan.designs)
    {
        const MampSettings design = OnEqualTerms(shared.WithDesign(name));
        MampRequire(DescribeTerms(design) == DescribeTerms(shared),
                    name,
                    " needs the flags ",
                    DescribeTerms(design),
                    ", which then hold for every array");
        designs.emplace_back(design, design.Create<MampArrayHelper>()->Build());
    }
    std::vector<MampReport::Compared> compared;
    MampProgress progress("comparing arrays");
    const double count = plan.designs.size() + plan.baselines.size();
    for (const auto& [design, array] : designs)
    {
        const std::string shape = MampText(array.GetGeometry().GetNumParasitic(), " parasitics");
        compared.push_back(Measure(design, plan, plan.designs[compared.size()], shape, array));
        progress(compared.size() / count);
    }
    for (const uint32_t active : plan.baselines)
    {
        const MampDesignHelper::Design best = FindBaseline(shared, active, plan.searchSamples);
        compared.push_back(Measure(shared,
                                   plan,
                                   MampText("active-", active),
                                   MampText(best.DescribeShape(), " at ", best.spacing),
                                   best.array.WithFeed(MampFeed::Best())));
        compared.back().isBaseline = true;
        progress(compared.size() / count);
    }
    MampReport(cmd).WriteComparison(compared);
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Compare, argc, argv);
}
