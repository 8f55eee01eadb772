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

using Codewords = std::vector<MampCodeword>;

/// Small codebooks have the worst local optima, and are cheap: starts times codewords.
constexpr uint32_t START_BUDGET = 64;

Codewords
GetCodewords(const std::vector<MampCentroid>& centroids)
{
    Codewords codewords;
    codewords.reserve(centroids.size());
    for (const MampCentroid& centroid : centroids)
    {
        codewords.push_back(centroid.codeword);
    }
    return codewords;
}

/** \return the weights of the codewords, each in a column */
Eigen::MatrixXcd
GetWeights(const MampCentroidSolver& solver, const Codewords& codewords)
{
    const mamp::Stage quick(0, 0);
    Eigen::MatrixXcd weights(solver.GetArray().GetGeometry().GetNumElements(), codewords.size());
    mamp::ParallelFor(solver.GetThreads(), codewords.size(), [&](size_t index, uint32_t) {
        weights.col(index) = solver.GetArray().GetWeights(codewords[index]);
    });
    return weights;
}

/** \return the stage of one of the two steps of a round; round 0 is the start */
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
      const mamp::Stage& /* lasts for the call */)
{
    return GetCodewords(mamp::SolveRegions(solver, channels, members, previous));
}

mamp::Partition
Assign(const MampCentroidSolver& solver,
       const MampChannelSet& channels,
       const Codewords& codewords,
       const mamp::Stage& /* lasts for the call */)
{
    return mamp::Quantize(channels, GetWeights(solver, codewords), solver.GetThreads());
}

/** \return the regions. An empty one, whose codeword nobody wants, gets a badly served sample. */
mamp::Members
Group(const MampChannelSet& channels, const mamp::Partition& partition, size_t regions)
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
        service[sample] = {power > 0 ? partition.gain(sample) / power : INFINITY, sample};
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

/** \return regions of one sample each, drawn without replacement */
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

MampTrainingResult
Iterate(const MampCentroidSolver& solver,
        const MampLloydSettings& settings,
        const MampChannelSet& channels,
        Codewords codewords,
        uint32_t start,
        uint32_t starts)
{
    mamp::Partition partition = Assign(solver, channels, codewords, GetStage(settings, 0, 1));
    double gain = partition.gain.mean();
    double bestGain = gain;
    Codewords best = codewords;
    std::vector<double> history;
    while (history.size() < settings.iterations)
    {
        const size_t round = history.size() + 1;
        const mamp::Members members = Group(channels, partition, codewords.size());
        codewords = Solve(solver, channels, members, codewords, GetStage(settings, round, 0));
        partition = Assign(solver, channels, codewords, GetStage(settings, round, 1));
        const double before = std::exchange(gain, partition.gain.mean());
        history.push_back(MampToDb(gain));
        NS_LOG_INFO("start " << start + 1 << ", iteration " << round << ": " << history.back()
                             << " dB");
        if (gain > bestGain)
        {
            bestGain = gain;
            best = codewords;
        }
        if (settings.progress)
        {
            settings.progress((start + 1.0 * history.size() / settings.iterations) / starts);
        }
        if (std::abs(gain - before) < settings.tolerance * before)
        {
            break;
        }
    }
    return {MampCodebook(std::move(best), MampCodebook::Describe(solver.GetArray())),
            MampToDb(bestGain),
            history};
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
    std::optional<MampTrainingResult> best;
    for (uint32_t start = 0; start < starts; ++start)
    {
        const mamp::Members seeds = PickSeeds(channels.GetNumSamples(), 1U << bits, random);
        const mamp::Stage ofStart(1.0 * start / starts, (start + 1.0) / starts);
        Codewords first = Solve(m_solver, channels, seeds, {}, GetStage(m_settings, 0, 0));
        MampTrainingResult result =
            Iterate(m_solver, m_settings, channels, std::move(first), start, starts);
        if (!best || result.gainDb > best->gainDb)
        {
            best = std::move(result);
        }
    }
    return *best;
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
    return Iterate(m_solver, m_settings, channels, start.GetCodewords(), 0, 1);
}

} // namespace ns3
