// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-lloyd.h"

#include "../common/mamp-parallel.h"
#include "../common/mamp-shuffle.h"
#include "mamp-quantizer.h"
#include "mamp-regions.h"

#include "ns3/log.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-limits.h"

#include <utility>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampLloyd");

namespace
{

using Codewords = std::vector<MampPrecoder>;

/// Small codebooks have the worst local optima, and are cheap: starts times codewords.
constexpr uint32_t START_BUDGET = 64;

/** What the loop found for one rank. */
struct Trained
{
    Codewords codewords;
    double gain;
    std::vector<double> historyDb;
};

/** @return the weights of the codewords, each layer in a column */
Eigen::MatrixXcd
GetWeights(const MampCentroidSolver& solver, const Codewords& codewords)
{
    const mamp::Stage quick(0, 0);
    const size_t rank = codewords[0].GetRank();
    Eigen::MatrixXcd weights(solver.GetArray().GetGeometry().GetNumElements(),
                             rank * codewords.size());
    mamp::ParallelFor(solver.GetThreads(), codewords.size(), [&](size_t index, uint32_t) {
        weights.middleCols(rank * index, rank) =
            solver.GetArray().GetLayerWeights(codewords[index]);
    });
    return weights;
}

/** @return the stage of one of the two steps of a round; round 0 is the start */
mamp::Stage
GetStage(const MampLloydSettings& settings, size_t round, uint32_t step)
{
    const double share = 0.5 / (settings.iterations + 1.0);
    return {(2 * round + step) * share, (2 * round + step + 1) * share};
}

Codewords
Solve(const MampCentroidSolver& solver,
      const MampChannelSet& channels,
      const mamp::Members& members,
      const Codewords& previous,
      uint32_t rank,
      const mamp::Stage& /* lasts for the call */)
{
    Codewords codewords;
    for (mamp::Solution& solution : mamp::SolveRegions(solver, channels, members, previous, rank))
    {
        codewords.push_back(std::move(solution.precoder));
    }
    return codewords;
}

mamp::Partition
Assign(const MampCentroidSolver& solver,
       const MampChannelSet& channels,
       const Codewords& codewords,
       const mamp::Stage& /* lasts for the call */)
{
    const auto quantize = codewords[0].GetRank() == 1 ? mamp::Quantize : mamp::QuantizeRankTwo;
    return quantize(channels, GetWeights(solver, codewords), solver.GetThreads());
}

/** @return the regions. An empty one, whose codeword nobody wants, gets a badly served sample. */
mamp::Members
Group(const MampChannelSet& channels,
      const mamp::Partition& partition,
      size_t regions,
      uint32_t rank)
{
    mamp::Members members(regions);
    for (uint32_t sample = 0; sample < partition.region.size(); ++sample)
    {
        members[partition.region[sample]].push_back(sample);
    }
    const auto empty = std::count_if(members.begin(), members.end(), [](const auto& region) {
        return region.empty();
    });
    if (empty == 0)
    {
        return members;
    }

    const Eigen::Index rows = channels.GetNumRows();
    std::vector<std::pair<double, uint32_t>> service(partition.region.size());
    for (uint32_t sample = 0; sample < service.size(); ++sample)
    {
        const double power = channels.GetData().middleCols(sample * rows, rows).squaredNorm();
        service[sample] = {power > 0 ? partition.gain(sample) / (rank == 1 ? power : 1) : INFINITY,
                           sample};
    }
    std::partial_sort(service.begin(), service.begin() + empty, service.end());
    auto worst = service.begin();
    for (auto& region : members)
    {
        if (region.empty())
        {
            region.push_back((worst++)->second);
        }
    }
    return members;
}

/** @return regions of one sample each, drawn without replacement */
mamp::Members
PickSeeds(uint32_t samples, uint32_t regions, std::mt19937_64& random)
{
    mamp::Members members;
    for (const uint32_t sample : mamp::PickDistinct(samples, regions, random))
    {
        members.push_back({sample});
    }
    return members;
}

Trained
Iterate(const MampCentroidSolver& solver,
        const MampLloydSettings& settings,
        const MampChannelSet& channels,
        Codewords codewords,
        const std::function<void(double)>& progress)
{
    const uint32_t rank = codewords[0].GetRank();
    mamp::Partition partition = Assign(solver, channels, codewords, GetStage(settings, 0, 1));
    double gain = partition.gain.mean();
    double bestGain = gain;
    Codewords best = codewords;
    std::vector<double> history;
    while (history.size() < settings.iterations)
    {
        const size_t round = history.size() + 1;
        const mamp::Members members = Group(channels, partition, codewords.size(), rank);
        codewords = Solve(solver, channels, members, codewords, rank, GetStage(settings, round, 0));
        partition = Assign(solver, channels, codewords, GetStage(settings, round, 1));
        const double before = std::exchange(gain, partition.gain.mean());
        history.push_back(MampToDb(gain));
        NS_LOG_INFO("rank " << rank << ", iteration " << round << ": " << history.back() << " dB");
        if (gain > bestGain)
        {
            bestGain = gain;
            best = codewords;
        }
        progress(1.0 * history.size() / settings.iterations);
        if (std::abs(gain - before) < settings.tolerance * before)
        {
            break;
        }
    }
    return {std::move(best), bestGain, history};
}

/** Train each rank from some starts, and keep its best. @param begin gives a rank's next start */
MampTrainingResult
TrainRanks(const MampCentroidSolver& solver,
           const MampLloydSettings& settings,
           const MampChannelSet& channels,
           uint32_t ranks,
           uint32_t starts,
           const std::function<Codewords(uint32_t)>& begin)
{
    solver.GetArray().CheckLayers(ranks);
    MampRequire(
        channels.GetNumRows() / channels.GetNumSubbands() >= ranks,
        "two layers need channel samples of at least two receive antennas, but these have one");
    std::vector<Trained> best(ranks);
    const double runs = 1.0 * ranks * starts;
    for (uint32_t run = 0; run < runs; ++run)
    {
        const mamp::Stage ofRun(run / runs, (run + 1) / runs);
        Trained trained =
            Iterate(solver, settings, channels, begin(run / starts + 1), [&](double done) {
                if (settings.progress)
                {
                    settings.progress((run + done) / runs);
                }
            });
        if (run % starts == 0 || trained.gain > best[run / starts].gain)
        {
            best[run / starts] = std::move(trained);
        }
    }
    std::vector<MampCodeword> rankOne;
    for (const MampPrecoder& precoder : best[0].codewords)
    {
        rankOne.push_back(precoder.GetLayer(0));
    }
    return {MampCodebook(std::move(rankOne), MampCodebook::Describe(solver.GetArray()))
                .WithNumStates(solver.GetArray().GetNumStates())
                .WithRankTwo(ranks == 2 ? best[1].codewords : Codewords()),
            MampToDb(best[0].gain),
            best[0].historyDb};
}

} // namespace

MampLloyd::MampLloyd(const MampCentroidSolver& solver, MampLloydSettings settings)
    : m_solver(solver),
      m_settings(std::move(settings))
{
    MampRequire(m_settings.tolerance >= 0, "the tolerance must not be negative");
}

void
MampLloyd::CheckSize(uint32_t bits, uint32_t samples)
{
    MampRequire(bits <= MampLimits::BITS, bits, " bits; the limit is ", MampLimits::BITS);
    MampRequire(samples >= 1U << bits,
                samples,
                " samples are fewer than the ",
                1U << bits,
                " codewords of ",
                bits,
                " bits: use more samples or fewer bits");
}

MampTrainingResult
MampLloyd::Train(const MampChannelSet& channels, uint32_t bits) const
{
    CheckSize(bits, channels.GetNumSamples());
    const uint32_t starts =
        m_settings.starts > 0 ? m_settings.starts : std::max(1U, START_BUDGET >> bits);
    std::mt19937_64 random(m_settings.seed);
    return TrainRanks(
        m_solver,
        m_settings,
        channels,
        m_settings.layers,
        starts,
        [&](uint32_t rank) {
            const mamp::Members seeds = PickSeeds(channels.GetNumSamples(), 1U << bits, random);
            return Solve(m_solver, channels, seeds, {}, rank, GetStage(m_settings, 0, 0));
        });
}

MampTrainingResult
MampLloyd::Refine(const MampChannelSet& channels, const MampCodebook& start) const
{
    start.Check(m_solver.GetArray());
    MampRequire(channels.GetNumSamples() >= start.GetSize(),
                channels.GetNumSamples(),
                " samples are fewer than the ",
                start.GetSize(),
                " codewords to refine");
    return TrainRanks(m_solver, m_settings, channels, start.GetMaxRank(), 1, [&](uint32_t rank) {
        return start.GetPrecoders(rank);
    });
}

} // namespace ns3
