// SPDX-License-Identifier: GPL-2.0-or-later

// What the centroid step of each algorithm costs as the array and the cap on switches grow.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

#include <chrono>

using namespace ns3;

namespace
{

/** @return the shortest of a few runs, in seconds */
double
TimeBest(const std::function<void()>& work)
{
    constexpr int runs = 3;
    std::chrono::duration<double> best = std::chrono::hours(1000);
    for (int run = 0; run < runs; ++run)
    {
        const auto start = std::chrono::steady_clock::now();
        work();
        best =
            std::min<std::chrono::duration<double>>(best, std::chrono::steady_clock::now() - start);
    }
    return best.count();
}

void
Measure(int argc, char** argv)
{
    std::vector<uint32_t> parasitics{8, 12, 16, 20, 24};
    std::vector<uint32_t> maxOns{2, 4, 6};
    uint32_t regionCount = 256;
    uint32_t threads = 0;
    MampCommandLine cmd(__FILE__,
                        "Time the centroid step of each algorithm on i.i.d. channels. The rest of "
                        "an iteration is the same for all.");
    cmd.Add("parasitic", "The list of numbers of parasitic elements", parasitics);
    cmd.Add("maxOn", "The list of caps on closed switches", maxOns);
    cmd.Add("regions", "The number of codewords in the codebook", regionCount);
    cmd.Add("threads", "The number of threads; 0 uses every core", threads);
    cmd.AddArrayFlags();
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);
    MampRequire(regionCount >= 1 && regionCount <= 1U << MampLimits::BITS,
                "--regions must be from 1 to ",
                1U << MampLimits::BITS);

    const auto arrays = CreateObject<MampArrayHelper>();
    const std::vector<std::string> algorithms{"exhaustive", "perturbation", "local-search"};
    MampTable table(
        {"algorithm", "parasitic", "max_on", "states", "prepare_ms", "centroid_step_ms"});
    MampFigure figure;
    for (const std::string& algorithm : algorithms)
    {
        MampPanel& panel = figure.AddPanel(MampText(algorithm, ", ", regionCount, " codewords"),
                                           "parasitic elements",
                                           "centroid step (ms)",
                                           MampPanel::Axes::LOG_Y);
        panel.yMin = 0.1;
        panel.yMax = 1e4;
        for (const uint32_t maxOn : maxOns)
        {
            MampPanel::Series& curve =
                panel.Add(MampText("N_on ", maxOn), MampPanel::Style::MARKED_LINE);
            for (const uint32_t parasitic : parasitics)
            {
                MampRequire(parasitic <= MampLimits::ELEMENTS,
                            "--parasitic must be at most ",
                            MampLimits::ELEMENTS);
                arrays->SetArrayAttribute("Parasitic", UintegerValue(parasitic));
                const MampArray array =
                    CreateObject<MampCodebookHelper>()->ResolveFeed(arrays->Build());
                const MampChannelSet channels = CreateObject<MampIidChannelSource>()
                                                    ->Draw({array.GetGeometry()}, {regionCount})
                                                    .front();
                std::vector<MampRegion> regions(regionCount);
                for (uint32_t k = 0; k < regionCount; ++k)
                {
                    regions[k].covariance =
                        channels.GetSample(k).adjoint().lazyProduct(channels.GetSample(k));
                }
                const auto solver = MampCentroidSolver::CreateByName(algorithm);
                const double prepare =
                    TimeBest([&] { solver->Prepare(array, maxOn, regionCount, threads); });
                const double step = TimeBest([&] { solver->Solve(regions); });
                const uint32_t counted = array.GetGeometry().GetNumParasitic(); // a file's own
                table.AddRow({algorithm,
                              counted,
                              maxOn,
                              static_cast<uint64_t>(MampCountStates(counted, maxOn)),
                              1e3 * prepare,
                              1e3 * step});
                curve.points.emplace_back(counted, 1e3 * step);
            }
        }
    }
    table.Print(std::cout);
    table.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Measure, argc, argv);
}
