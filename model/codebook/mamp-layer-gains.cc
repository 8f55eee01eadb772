// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-layer-gains.h"

namespace ns3::mamp
{

Eigen::MatrixXcf
PackWeights(const Eigen::MatrixXcd& weights)
{
    Eigen::MatrixXcf packed =
        Eigen::MatrixXcf::Zero(weights.rows(), RoundUp(weights.cols(), KERNEL_TILE));
    packed.leftCols(weights.cols()) =
        (weights / weights.colwise().norm().maxCoeff()).cast<std::complex<float>>();
    return packed;
}

LayerGains::LayerGains(const Eigen::MatrixXcf& packed, uint32_t codewords, uint32_t rows)
    : m_codewords(codewords),
      m_samples(2 * packed.rows() * rows * kernels.lanes),
      m_grams(3 * packed.cols() / 2 * kernels.lanes),
      m_job{m_samples.data(),
            reinterpret_cast<const float*>(packed.data()),
            m_grams.data(),
            rows,
            static_cast<uint32_t>(packed.rows()),
            static_cast<uint32_t>(packed.cols() / 2)}
{
}

float*
LayerGains::GetLane(uint32_t lane)
{
    return &m_samples[lane];
}

void
LayerGains::Update()
{
    kernels.gram(m_job);
}

LayerGains::Table
LayerGains::GetGains(uint32_t layer) const
{
    return {&m_grams[size_t{layer} * m_job.codewords * kernels.lanes], kernels.lanes, m_codewords};
}

LayerGains::Table
LayerGains::GetOverlaps() const
{
    return GetGains(2);
}

} // namespace ns3::mamp
