// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-quantizer.h"

#include "../common/mamp-parallel.h"
#include "mamp-layer-gains.h"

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

double
GetExactLayerGain(const MampChannelSet& channels,
                  uint32_t sample,
                  const Eigen::MatrixXcd& weights,
                  Eigen::Index codeword)
{
    const Eigen::Index rows = channels.GetNumRows();
    const auto h = channels.GetData().middleCols(sample * rows, rows);
    const double norm = h.norm();
    const Eigen::MatrixX2cd layers =
        h.transpose().lazyProduct(weights.middleCols<2>(2 * codeword)) * (norm > 0 ? 1 / norm : 0);
    const double determinant =
        layers.colwise().squaredNorm().prod() - std::norm(layers.col(0).dot(layers.col(1)));
    return std::sqrt(std::max(determinant, 0.0));
}

/** Call `quantize` with the first sample and the end of each share of the samples, in parallel. */
Partition
Divide(const MampChannelSet& channels,
       const Eigen::MatrixXcd& weights,
       uint32_t threads,
       const std::function<void(uint32_t, uint32_t, Partition&)>& quantize)
{
    const uint32_t samples = channels.GetNumSamples();
    MampRequire(weights.rows() == channels.GetNumElements(),
                "the channels are for ",
                channels.GetNumElements(),
                " elements, but the array has ",
                weights.rows());
    Partition partition{std::vector<uint32_t>(samples), Eigen::VectorXd::Zero(samples)};
    ParallelFor(threads,
                (samples + SAMPLES_PER_TASK - 1) / SAMPLES_PER_TASK,
                [&](size_t task, uint32_t) {
                    quantize(task * SAMPLES_PER_TASK,
                             std::min<size_t>(samples, (task + 1) * SAMPLES_PER_TASK),
                             partition);
                });
    return partition;
}

} // namespace

Partition
Quantize(const MampChannelSet& channels, const Eigen::MatrixXcd& weights, uint32_t threads)
{
    const uint32_t elements = channels.GetNumElements();
    const uint32_t rows = channels.GetNumRows();
    const Kernels& kernels = GetKernels();
    const Eigen::MatrixXcf packedWeights = PackWeights(weights);
    const float margin = GetRankMargin(rows, elements);

    return Divide(channels,
                  weights,
                  threads,
                  [&](uint32_t first, uint32_t end, Partition& partition) {
                      Aligned<float> packed(size_t{2} * rows * elements * kernels.lanes);
                      RankJob job{packed.data(),
                                  reinterpret_cast<const float*>(packedWeights.data()),
                                  rows,
                                  elements,
                                  static_cast<uint32_t>(packedWeights.cols()),
                                  {},
                                  {},
                                  {}};
                      for (; first < end; first += kernels.lanes)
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
                                  certain ? job.index[lane]
                                          : FindBestExactly(channels, sample, weights);
                              partition.gain(sample) =
                                  GetExactGain(channels, sample, weights, partition.region[sample]);
                          }
                      }
                  });
}

Partition
QuantizeRankTwo(const MampChannelSet& channels, const Eigen::MatrixXcd& weights, uint32_t threads)
{
    const Eigen::MatrixXcf packedWeights = PackWeights(weights);
    const float margin = 2 * GetRankMargin(channels.GetNumRows(), channels.GetNumElements());

    return Divide(
        channels,
        weights,
        threads,
        [&](uint32_t first, uint32_t end, Partition& partition) {
            LayerGains gains(packedWeights, weights.cols() / 2, channels.GetNumRows());
            const uint32_t lanes = gains.kernels.lanes;
            Eigen::ArrayXXf determinants;
            for (; first < end; first += lanes)
            {
                const uint32_t used = std::min(lanes, end - first);
                for (uint32_t lane = 0; lane < used; ++lane)
                {
                    PackSample(channels, first + lane, lanes, gains.GetLane(lane));
                }
                gains.Update();
                determinants = gains.GetGains(0) * gains.GetGains(1) - gains.GetOverlaps();
                // A determinant's rounding error goes with the cube of the size of H W.
                const Eigen::ArrayXf contenders =
                    determinants.rowwise().maxCoeff() -
                    margin *
                        (gains.GetGains(0) + gains.GetGains(1)).rowwise().maxCoeff().sqrt().cube();
                for (uint32_t lane = 0; lane < used; ++lane)
                {
                    for (Eigen::Index codeword = 0; codeword < determinants.cols(); ++codeword)
                    {
                        const double gain =
                            determinants(lane, codeword) >= contenders(lane)
                                ? GetExactLayerGain(channels, first + lane, weights, codeword)
                                : 0;
                        // With two actives, codewords of one state tie. The first must win, to free
                        // the rest.
                        if (gain > (1 + 1e-9) * partition.gain(first + lane))
                        {
                            partition.gain(first + lane) = gain;
                            partition.region[first + lane] = codeword;
                        }
                    }
                }
            }
        });
}

} // namespace ns3::mamp
