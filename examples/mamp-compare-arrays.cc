// SPDX-License-Identifier: GPL-2.0-or-later

// MAMP designs beside the best fully active array of each size, on equal terms: full-wave coupling,
// one fixed match, and pilots that are paid for.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

#include <algorithm>
#include <array>

using namespace ns3;

namespace
{

/// A feedback period in milliseconds, and a number of pilots.
using Sounding = std::pair<double, uint32_t>;

struct Settings
{
    std::vector<std::string> designs{"paper-16", "director-16", "director-48"};
    std::vector<uint32_t> baselines{2, 4, 8, 12, 16, 24, 36};
    std::vector<double> periods{2.5, 5, 10, 20, 40, 80, 160};
    std::vector<uint32_t> pilots{2, 4, 8, 12, 16, 24, 32, 48};
    uint32_t tuningDrops{10};
    uint32_t drops{100};
    uint32_t searchSamples{10000};
};

/** @return the throughput and the power in each of some drops, which are the same for every array
 */
Eigen::ArrayX2d
Simulate(const MampUmiStudy::Contender& contender,
         Sounding sounding,
         uint32_t first,
         uint32_t drops)
{
    Config::SetDefault("ns3::MampUeNetDevice::FeedbackPeriod",
                       TimeValue(NanoSeconds(std::llround(1e6 * sounding.first))));
    Config::SetDefault("ns3::MampPilotCsiEstimator::Pilots", UintegerValue(sounding.second));
    const uint64_t run = RngSeedManager::GetRun();
    Eigen::ArrayX2d results(drops, 2);
    for (uint32_t drop = 0; drop < drops; ++drop)
    {
        RngSeedManager::SetRun((run << 20) + first + drop);
        const MampUmiStudy::Result result = CreateObject<MampUmiStudy>()->Run(contender);
        results.row(drop) << result.throughputMbps, result.powerW;
    }
    RngSeedManager::SetRun(run);
    return results;
}

/** @return the sounding of most throughput, changing period and pilots in turn while that helps */
Sounding
Tune(const MampUmiStudy::Contender& contender, const Settings& settings)
{
    std::map<Sounding, double> rates;
    Sounding best{settings.periods[0], settings.pilots[(settings.pilots.size() - 1) / 2]};
    const auto offer = [&](Sounding sounding) {
        if (rates.count(sounding) == 0)
        {
            rates[sounding] = Simulate(contender, sounding, 0, settings.tuningDrops).col(0).mean();
            best = rates[sounding] > rates.at(best) ? sounding : best;
        }
    };
    for (size_t tried = SIZE_MAX; tried != rates.size();)
    {
        tried = rates.size();
        for (const double period : settings.periods)
        {
            offer({period, best.second});
        }
        for (const uint32_t pilots : settings.pilots)
        {
            offer({best.first, pilots});
        }
    }
    return best;
}

void
SetEqualTerms()
{
    Config::SetDefault("ns3::MampArrayHelper::Coupling", StringValue("nec"));
    Config::SetDefault("ns3::MampAntennaArray::SourceImpedance", StringValue("best"));
}

void
Use(const std::string& design)
{
    MampDesignHelper::Use(design);
    SetEqualTerms();
}

/** @return the flags that all arrays must share, and that a design's file may set */
std::string
DescribeTerms()
{
    const auto arrays = CreateObject<MampArrayHelper>();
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
FindBaseline(uint32_t active, uint32_t samples)
{
    const auto arrays =
        CreateObjectWithAttributes<MampArrayHelper>("GeometryFile", StringValue(""));
    arrays->SetArrayAttribute("Active", UintegerValue(active));
    arrays->SetArrayAttribute("Parasitic", UintegerValue(0));
    // The search goes by the training channels, and the winner is tested later.
    const auto trainer = CreateObjectWithAttributes<MampCodebookHelper>("Samples",
                                                                        UintegerValue(samples),
                                                                        "TestSamples",
                                                                        UintegerValue(1),
                                                                        "Layers",
                                                                        UintegerValue(1));
    return MampDesignHelper(arrays, trainer)
        .Search(MampDesignHelper::Space::ForRealisedGain(active, 0))
        .front();
}

/** Measures arrays into one table and one figure. */
class Comparison
{
  public:
    MampTable table{{"array",
                     "rf_chains",
                     "shape",
                     "width_wavelengths",
                     "depth_wavelengths",
                     "source_impedance",
                     "gain_db",
                     "ci95_db",
                     "period_ms",
                     "pilots",
                     "throughput_mbps",
                     "ci95_mbps",
                     "paired_ci95_mbps",
                     "power_w",
                     "mbit_per_joule"}};
    MampFigure figure;

    explicit Comparison(Settings settings)
        : m_settings(std::move(settings)),
          m_panels{
              &figure.AddPanel("Realised gain", "RF chains", "gain (dB)"),
              &figure.AddPanel("Gain and footprint", "longer side (wavelengths)", "gain (dB)"),
              &figure.AddPanel("Throughput with pilots", "RF chains", "cell throughput (Mbit/s)"),
              &figure.AddPanel("Energy efficiency of the front end", "RF chains", "Mbit/J")}
    {
        for (MampPanel* panel : m_panels)
        {
            panel->Add("best fully active array", MampPanel::Style::MARKED_DASHES, MampPanel::GREY);
        }
    }

    void Add(const std::string& name,
             const std::string& shape,
             const MampArray& array,
             bool isBaseline)
    {
        const auto trainer =
            CreateObjectWithAttributes<MampCodebookHelper>("Layers", UintegerValue(1));
        const MampCodebook codebook = trainer->Train(array);
        const MampGain gain = trainer->Evaluate(array, codebook);

        const MampUmiStudy::Contender contender =
            CreateObject<MampUmiStudy>()->Prepare(name, array);
        const Sounding sounding = Tune(contender, m_settings);
        const Eigen::ArrayX2d drops =
            Simulate(contender, sounding, m_settings.tuningDrops, m_settings.drops);
        m_firstRates = m_firstRates.size() > 0 ? m_firstRates : Eigen::ArrayXd(drops.col(0));
        const double rate = drops.col(0).mean();
        const double power = drops.col(1).mean();

        const Eigen::Matrix2Xd& positions = array.GetGeometry().GetPositions();
        const Eigen::Vector2d size =
            positions.rowwise().maxCoeff() - positions.rowwise().minCoeff();
        const uint32_t chains = array.GetGeometry().GetNumActive();
        table.AddRow({name,
                      chains,
                      shape,
                      size.x(),
                      size.y(),
                      codebook.ResolveFeed(array).GetFeed().GetName(),
                      gain.gainDb,
                      gain.ci95Db,
                      MampTable::Cell::Exact(sounding.first),
                      sounding.second,
                      rate,
                      MampConfidence95(drops.col(0)),
                      MampConfidence95(drops.col(0) - m_firstRates),
                      power,
                      rate / power});
        const std::pair<double, double> points[]{{chains, gain.gainDb},
                                                 {size.maxCoeff(), gain.gainDb},
                                                 {chains, rate},
                                                 {chains, rate / power}};
        for (size_t k = 0; k < m_panels.size(); ++k)
        {
            MampPanel::Series& series = isBaseline
                                            ? m_panels[k]->series[0]
                                            : m_panels[k]->Add(name, MampPanel::Style::DISCS);
            series.points.push_back(points[k]);
            series.notes.push_back(isBaseline && k == 1 ? MampText(chains) : "");
        }
    }

  private:
    Settings m_settings;
    std::array<MampPanel*, 4> m_panels;
    Eigen::ArrayXd m_firstRates; ///< Of the first array, in each drop
};

void
Compare(int argc, char** argv)
{
    Settings settings;
    Config::SetDefault("ns3::MampCodebookHelper::Samples", UintegerValue(40000));
    Config::SetDefault("ns3::MampCodebookHelper::TestSamples", UintegerValue(20000));
    Config::SetDefault("ns3::MampUeNetDevice::CsiEstimator", StringValue("pilots"));
    SetEqualTerms();
    MampCommandLine cmd(__FILE__,
                        "Compare MAMP designs with the best fully active array of each size: "
                        "realised gain, footprint, throughput and energy. Each array has its own "
                        "best source impedance, feedback period and number of pilots.");
    cmd.Add("designs", "List of designs, by name or file; or none", settings.designs);
    cmd.Add("baselines", "List of sizes of fully active arrays; or none", settings.baselines);
    cmd.Add("periods",
            "List of feedback periods to choose from, in milliseconds",
            settings.periods);
    cmd.Add("pilots", "List of numbers of pilots to choose from", settings.pilots);
    cmd.Add("tuningDrops", "Drops of users on which those are chosen", settings.tuningDrops);
    cmd.Add("drops", "Separate drops that are measured", settings.drops);
    cmd.Add("searchSamples",
            "Training channels in the search for each baseline",
            settings.searchSamples);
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
    settings.designs.resize(
        settings.designs == std::vector<std::string>{"none"} ? 0 : settings.designs.size());
    const auto isWithin = [](const auto& values, double low, double high) {
        return std::all_of(values.begin(), values.end(), [&](double x) {
            return x >= low && x <= high;
        });
    };
    MampRequire(!settings.designs.empty() || !settings.baselines.empty(),
                "there is no array to compare");
    MampRequire(isWithin(settings.baselines, 1, MampLimits::ELEMENTS),
                "--baselines must be from 1 to ",
                MampLimits::ELEMENTS);
    MampRequire(!settings.periods.empty() && isWithin(settings.periods, 0.001, 1e6) &&
                    !settings.pilots.empty() && isWithin(settings.pilots, 1, 1024),
                "--periods needs values from 0.001 to 1e6, and --pilots from 1 to 1024");
    MampRequire(settings.tuningDrops >= 1 && settings.drops >= 2 &&
                    uint64_t{settings.tuningDrops} + settings.drops < 1 << 20,
                "--tuningDrops must be at least 1 and --drops at least 2, and a million in all is "
                "the most");
    MampRequire(
        !CreateObject<MampCodebookHelper>()->HasStoredChannels(),
        "--channel must be iid, umi-nlos, umi-los or umi: a file holds one array's channels");

    std::vector<MampArray> arrays; // first, so that a bad design shows at once
    const std::string terms = DescribeTerms();
    for (const std::string& design : settings.designs)
    {
        Use(design);
        MampRequire(DescribeTerms() == terms,
                    design,
                    " needs the flags ",
                    DescribeTerms(),
                    ", which then hold for every array");
        arrays.push_back(CreateObject<MampArrayHelper>()->Build());
    }
    Comparison comparison(settings);
    MampProgress progress("comparing arrays");
    const double count = settings.designs.size() + settings.baselines.size();
    for (size_t k = 0; k < arrays.size(); ++k)
    {
        Use(settings.designs[k]);
        comparison.Add(settings.designs[k],
                       MampText(arrays[k].GetGeometry().GetNumParasitic(), " parasitics"),
                       arrays[k],
                       false);
        progress((k + 1) / count);
    }
    for (size_t k = 0; k < settings.baselines.size(); ++k)
    {
        const MampDesignHelper::Design best =
            FindBaseline(settings.baselines[k], settings.searchSamples);
        comparison.Add(MampText("active-", settings.baselines[k]),
                       MampText(best.DescribeShape(), " at ", best.spacing),
                       best.array.WithFeed(MampFeed::Best()),
                       true);
        progress((arrays.size() + k + 1) / count);
    }
    comparison.table.Save(cmd.GetCsvPath());
    comparison.figure.Save(cmd.GetPlotPath());
    std::cout << CreateObject<MampUmiStudy>()->Describe() << ", in each of " << settings.drops
              << " drops\ngain_db is realised and narrowband, with ideal CSI. The paired interval "
                 "is that of the difference from the first row.\n";
    comparison.table.Print(std::cout);
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Compare, argc, argv);
}
