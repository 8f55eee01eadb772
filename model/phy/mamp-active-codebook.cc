// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-active-codebook.h"

#include "ns3/mamp-error.h"

namespace ns3::mamp
{

ActiveCodebook::ActiveCodebook(const MampCodebook& source, const MampArray& array)
    : MampCodebook(source),
      bits(GetBits()),
      m_weights(GetWeights(array)),
      m_kernels(GetKernels()),
      m_packed(2 * m_weights.rows() * RoundUp(GetSize(), m_kernels.lanes))
{
    const size_t lanes = m_kernels.lanes;
    const double scale = 1 / m_weights.colwise().norm().maxCoeff();
    for (size_t index = 0; index < GetSize(); ++index)
    {
        float* lane = &m_packed[2 * m_weights.rows() * (index - index % lanes) + index % lanes];
        PackLane(m_weights.col(index).data(), m_weights.rows(), scale, lanes, lane);
    }
}

ActiveCodebook::Choice
ActiveCodebook::Choose(const Eigen::MatrixXcd& estimate, Eigen::Index resourceBlocks) const
{
    const uint32_t elements = m_weights.rows();
    MampRequire(estimate.cols() == elements,
                "the base station's array no longer has the ",
                elements,
                " elements of its codebook");
    // The kernel is symmetric, so the rows of H can stand where training has the codewords.
    const double norm = estimate.norm();
    const uint32_t padded = RoundUp(estimate.rows(), KERNEL_TILE);
    Eigen::MatrixXcf rows = Eigen::MatrixXcf::Zero(elements, padded);
    rows.leftCols(estimate.rows()) =
        (estimate.transpose() * (norm > 0 ? 1 / norm : 0)).cast<std::complex<float>>();
    RankJob job{nullptr,
                reinterpret_cast<const float*>(rows.data()),
                1,
                elements,
                padded,
                {},
                {},
                {},
                {}};
    Eigen::ArrayXf totals(RoundUp(GetSize(), m_kernels.lanes));
    for (size_t first = 0; first < GetSize(); first += m_kernels.lanes)
    {
        job.samples = &m_packed[2 * first * elements];
        m_kernels.rank(job);
        std::copy_n(job.total, m_kernels.lanes, &totals(first));
    }

    const float contender = totals.maxCoeff() - GetRankMargin(estimate.rows(), elements);
    Choice best{0, {}};
    for (uint32_t index = 0; index < GetSize(); ++index)
    {
        if (totals(index) >= contender)
        {
            Eigen::ArrayXd sinr = GetSinr(estimate, index, resourceBlocks);
            if (best.sinr.size() == 0 || sinr.sum() > best.sinr.sum())
            {
                best = {index, std::move(sinr)};
            }
        }
    }
    return best;
}

Eigen::VectorXcd
ActiveCodebook::GetBeam(uint32_t index) const
{
    return m_weights.col(index);
}

Eigen::ArrayXd
ActiveCodebook::GetSinr(const Eigen::MatrixXcd& channel,
                        uint32_t index,
                        Eigen::Index resourceBlocks) const
{
    const Eigen::ArrayXd gains = (channel * m_weights.col(index)).cwiseAbs2();
    return Eigen::ArrayXXd::Map(gains.data(), resourceBlocks, gains.size() / resourceBlocks)
        .rowwise()
        .sum();
}

} // namespace ns3::mamp
