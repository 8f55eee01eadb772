// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-split-matrix.h"

#include "mamp-kernels.h"

namespace ns3::mamp
{

SplitMatrix::SplitMatrix(const Eigen::MatrixXcd& matrix)
{
    Resize(matrix.rows(), matrix.cols());
    auto parts = Eigen::MatrixXd::Map(m_data.data(), m_rows, 2 * m_columns);
    parts.topLeftCorner(matrix.rows(), m_columns) = matrix.real();
    parts.topRightCorner(matrix.rows(), m_columns) = matrix.imag();
}

void
SplitMatrix::Resize(Eigen::Index rows, Eigen::Index columns)
{
    m_rows = RoundUp(rows, DOUBLE_LANES);
    m_columns = columns;
    m_data.resize(std::max<size_t>(m_data.size(), 2 * m_rows * m_columns));
}

void
SplitMatrix::SetProduct(const SplitMatrix& a, const Eigen::MatrixXcd& b)
{
    const auto* parts = reinterpret_cast<const double*>(b.data());
    SetProduct(a, parts, parts + 1, 2, 2 * b.rows(), b.cols());
}

void
SplitMatrix::SetProductTransposed(const SplitMatrix& a, const Eigen::MatrixXcd& b)
{
    const auto* parts = reinterpret_cast<const double*>(b.data());
    SetProduct(a, parts, parts + 1, 2 * b.rows(), 2, b.rows());
}

void
SplitMatrix::SetProduct(const SplitMatrix& a, const SplitMatrix& b)
{
    SetProduct(a, b.Real().data(), b.Imag().data(), 1, b.m_rows, b.m_columns);
}

void
SplitMatrix::SetProduct(const SplitMatrix& a,
                        const double* real,
                        const double* imag,
                        size_t innerStride,
                        size_t columnStride,
                        Eigen::Index columns)
{
    Resize(a.m_rows, columns);
    GetKernels().multiply({a.m_data.data(),
                           real,
                           imag,
                           innerStride,
                           columnStride,
                           m_data.data(),
                           static_cast<uint32_t>(m_rows),
                           static_cast<uint32_t>(a.m_columns),
                           static_cast<uint32_t>(columns)});
}

} // namespace ns3::mamp
