// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-regions.h"

#include "../common/mamp-linear-algebra.h"
#include "../common/mamp-parallel.h"

#include "ns3/mamp-error.h"

namespace ns3::mamp
{

namespace
{

constexpr size_t BATCH_VALUES = 1 << 21;
/// Samples gathered for one product, so that they stay in the cache.
constexpr size_t GATHER_SAMPLES = 256;
/// Roughly, of the time of a centroid step.
constexpr double COVARIANCE_SHARE = 0.1;

Eigen::MatrixXcd
SumCovariance(const MampChannelSet& channels, const std::vector<uint32_t>& members, bool normalise)
{
    const Eigen::Index rows = channels.GetNumRows();
    const uint32_t elements = channels.GetNumElements();
    Eigen::MatrixXcd sum = Eigen::MatrixXcd::Zero(elements, elements);
    Eigen::MatrixXcd gathered;
    for (size_t first = 0; first < members.size(); first += GATHER_SAMPLES)
    {
        const size_t count = std::min(GATHER_SAMPLES, members.size() - first);
        gathered.resize(elements, count * rows);
        for (size_t k = 0; k < count; ++k)
        {
            auto sample = gathered.middleCols(k * rows, rows);
            sample = channels.GetData().middleCols(members[first + k] * rows, rows).conjugate();
            if (normalise)
            {
                sample.normalize();
            }
        }
        sum += OuterGram(gathered);
    }
    return sum;
}

} // namespace

std::vector<Solution>
SolveRegions(const MampCentroidSolver& solver,
             const MampChannelSet& channels,
             const Members& members,
             const std::vector<MampPrecoder>& previous,
             uint32_t layers)
{
    const size_t elements = solver.GetArray().GetGeometry().GetNumElements();
    MampRequire(channels.GetNumElements() == elements,
                "the channels are for ",
                channels.GetNumElements(),
                " elements, but the array has ",
                elements);
    const size_t batch = std::max<size_t>(BATCH_VALUES / (elements * elements), 24);
    std::vector<Solution> solutions;
    for (size_t first = 0; first < members.size(); first += batch)
    {
        std::vector<MampRegion> regions(std::min(batch, members.size() - first));
        const Stage ofBatch(1.0 * first / members.size(),
                            1.0 * (first + regions.size()) / members.size());
        std::optional<Stage> step(std::in_place, 0, COVARIANCE_SHARE);
        ParallelFor(solver.GetThreads(), regions.size(), [&](size_t index, uint32_t) {
            regions[index].covariance = SumCovariance(channels, members[first + index], layers > 1);
            regions[index].layers = layers;
            if (!previous.empty())
            {
                regions[index].previous = previous[first + index].switches;
            }
        });
        step.emplace(COVARIANCE_SHARE, 1);
        const std::vector<MampCentroid> centroids = solver.Solve(regions);
        for (size_t index = 0; index < regions.size(); ++index)
        {
            const auto& [codeword, eigenvalue] = centroids[index];
            solutions.push_back({layers == 1
                                     ? codeword
                                     : solver.GetArray().GetLayerCentroid(codeword.switches,
                                                                          regions[index].covariance,
                                                                          layers),
                                 eigenvalue});
        }
    }
    return solutions;
}

} // namespace ns3::mamp
