// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-quantizer.h"

#include "../common/mamp-aligned.h"
#include "../common/mamp-kernels.h"
#include "../common/mamp-parallel.h"

#include "ns3/mamp-error.h"

namespace ns3::mamp
{

namespace
{

constexpr uint32_t SAMPLES_PER_TASK = 512;

double
GetExactGain(const MampChannelSet& channels,
             uint32_t sample,
             const Eigen::MatrixXcd& weights,
             uint32_t codeword)
{
    double gain = 0;
    for (uint32_t row = 0; row < channels.GetNumRows(); ++row)
    {
        const auto h = channels.GetData().col(Eigen::Index{sample} * channels.GetNumRows() + row);
        gain += std::norm(h.cwiseProduct(weights.col(codeword)).sum());
    }
    return REFERENCE_POWER * gain;
}

uint32_t
FindBestExactly(const MampChannelSet& channels, uint32_t sample, const Eigen::MatrixXcd& weights)
{
    uint32_t best = 0;
    double bestGain = -1;
    for (uint32_t codeword = 0; codeword < weights.cols(); ++codeword)
    {
        const double gain = GetExactGain(channels, sample, weights, codeword);
        if (gain > bestGain)
        {
            best = codeword;
            bestGain = gain;
        }
    }
    return best;
}

/** Put one sample, scaled to unit norm, in its lane. */
void
PackSample(const MampChannelSet& channels, uint32_t sample, uint32_t lanes, float* lane)
{
    const size_t values = size_t{channels.GetNumRows()} * channels.GetNumElements();
    const auto h = Eigen::VectorXcd::Map(channels.GetData().data() + sample * values, values);
    const double norm = h.norm();
    PackLane(h.data(), values, norm > 0 ? 1 / norm : 0, lanes, lane);
}

} // namespace

Partition
Quantize(const MampChannelSet& channels, const Eigen::MatrixXcd& weights, uint32_t threads)
{
    const uint32_t elements = channels.GetNumElements();
    const uint32_t samples = channels.GetNumSamples();
    const uint32_t rows = channels.GetNumRows();
    MampRequire(weights.rows() == elements,
                "the channels are for ",
                elements,
                " elements, but the array has ",
                weights.rows());

    const Kernels& kernels = GetKernels();
    const uint32_t padded = RoundUp(weights.cols(), KERNEL_TILE);
    Eigen::MatrixXcf packedWeights = Eigen::MatrixXcf::Zero(elements, padded);
    packedWeights.leftCols(weights.cols()) =
        (weights / weights.colwise().norm().maxCoeff()).cast<std::complex<float>>();
    const float margin = GetRankMargin(rows, elements);

    Partition partition{std::vector<uint32_t>(samples), Eigen::VectorXd(samples)};
    ParallelFor(
        threads,
        (samples + SAMPLES_PER_TASK - 1) / SAMPLES_PER_TASK,
        [&](size_t task, uint32_t) {
            Aligned<float> packed(size_t{2} * rows * elements * kernels.lanes);
            RankJob job{packed.data(),
                        reinterpret_cast<const float*>(packedWeights.data()),
                        rows,
                        elements,
                        padded,
                        {},
                        {},
                        {},
                        {}};
            const uint32_t end = std::min<size_t>(samples, (task + 1) * SAMPLES_PER_TASK);
            for (uint32_t first = task * SAMPLES_PER_TASK; first < end; first += kernels.lanes)
            {
                const uint32_t used = std::min(kernels.lanes, end - first);
                for (uint32_t lane = 0; lane < used; ++lane)
                {
                    PackSample(channels, first + lane, kernels.lanes, &packed[lane]);
                }
                kernels.rank(job);
                for (uint32_t lane = 0; lane < used; ++lane)
                {
                    const uint32_t sample = first + lane;
                    const bool certain = job.best[lane] - job.second[lane] > margin;
                    partition.region[sample] =
                        certain ? job.index[lane] : FindBestExactly(channels, sample, weights);
                    partition.gain(sample) =
                        GetExactGain(channels, sample, weights, partition.region[sample]);
                }
            }
        });
    return partition;
}

} // namespace ns3::mamp
