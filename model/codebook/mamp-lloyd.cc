// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-lloyd.h"

#include "../common/mamp-parallel.h"
#include "../common/mamp-shuffle.h"
#include "mamp-quantizer.h"
#include "mamp-regions.h"

#include "ns3/mamp-decibel.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-limits.h"

#include <utility>

namespace ns3
{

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

mamp::Partition
Assign(const MampCentroidSolver& solver, const MampChannelSet& channels, const Codewords& codewords)
{
    Eigen::MatrixXcd weights(solver.GetArray().GetGeometry().GetNumElements(), codewords.size());
    mamp::ParallelFor(solver.GetThreads(), codewords.size(), [&](size_t index, uint32_t) {
        weights.col(index) = solver.GetArray().GetWeights(codewords[index]);
    });
    return mamp::Quantize(channels, weights, solver.GetThreads());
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
    mamp::Partition partition = Assign(solver, channels, codewords);
    double gain = partition.gain.mean();
    double bestGain = gain;
    Codewords best = codewords;
    std::vector<double> history;
    while (history.size() < settings.iterations)
    {
        codewords = GetCodewords(mamp::SolveRegions(solver,
                                                    channels,
                                                    Group(channels, partition, codewords.size()),
                                                    codewords));
        partition = Assign(solver, channels, codewords);
        const double before = std::exchange(gain, partition.gain.mean());
        history.push_back(MampToDb(gain));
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
        MampTrainingResult result =
            Iterate(m_solver,
                    m_settings,
                    channels,
                    GetCodewords(mamp::SolveRegions(m_solver, channels, seeds, {})),
                    start,
                    starts);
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
    CheckSize(start.GetBits(), channels.GetNumSamples());
    return Iterate(m_solver, m_settings, channels, start.GetCodewords(), 0, 1);
}

} // namespace ns3
