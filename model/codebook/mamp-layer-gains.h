// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_LAYER_GAINS_H
#define MAMP_LAYER_GAINS_H

#include "../common/mamp-aligned.h"
#include "../common/mamp-kernels.h"

#include <Eigen/Core>

namespace ns3::mamp
{

/** @return weights as the kernels take them: at most of unit norm, with columns of padding */
Eigen::MatrixXcf PackWeights(const Eigen::MatrixXcd& weights);

/** What a vector of samples makes of every codeword of rank 2, in single precision. */
class LayerGains
{
  public:
    /** A row for each lane, and a column for each codeword. */
    using Table = Eigen::Map<const Eigen::ArrayXXf>;

    /**
     * @param packed PackWeights() of the codewords' layers, outliving this object
     * @param codewords how many there are
     * @param rows of each sample
     */
    LayerGains(const Eigen::MatrixXcf& packed, uint32_t codewords, uint32_t rows);

    /** @return where PackLane() puts a lane's sample, row after row */
    float* GetLane(uint32_t lane);
    /** Work out the tables for the samples in the lanes. */
    void Update();
    /** @return |H w|^2 of layer 0 or 1 */
    Table GetGains(uint32_t layer) const;
    /** @return the squared size of the inner product of the layers' H w */
    Table GetOverlaps() const;

    const Kernels kernels{GetKernels()}; ///< For which the samples are packed

  private:
    uint32_t m_codewords;     ///< Without padding
    Aligned<float> m_samples; ///< See GramJob
    Aligned<float> m_grams;   ///< See GramJob
    GramJob m_job;            ///< Over those
};

} // namespace ns3::mamp

#endif // MAMP_LAYER_GAINS_H
