// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SPLIT_MATRIX_H
#define MAMP_SPLIT_MATRIX_H

#include "mamp-aligned.h"

#include <Eigen/Core>

namespace ns3::mamp
{

/**
 * A complex matrix as the kernels take it: all real parts and then all imaginary parts, column
 * by column, with the rows padded to whole vectors. Its products use the widest instructions that
 * the processor has, which Eigen's cannot unless the whole program is built for them.
 */
class SplitMatrix
{
  public:
    SplitMatrix() = default;
    /** A copy, padded with zeros. */
    explicit SplitMatrix(const Eigen::MatrixXcd& matrix);

    /** Take another shape, with entries that mean nothing. Memory is never given back. */
    void Resize(Eigen::Index rows, Eigen::Index columns);
    /** Become A B. */
    void SetProduct(const SplitMatrix& a, const Eigen::MatrixXcd& b);
    /** Become A B^T. */
    void SetProductTransposed(const SplitMatrix& a, const Eigen::MatrixXcd& b);
    /** Become A B. */
    void SetProduct(const SplitMatrix& a, const SplitMatrix& b);

    /** \return the real parts, with the padding */
    Eigen::Map<const Eigen::ArrayXXd> Real() const
    {
        return {m_data.data(), m_rows, m_columns};
    }

    /** \return the imaginary parts, with the padding */
    Eigen::Map<const Eigen::ArrayXXd> Imag() const
    {
        return {m_data.data() + m_rows * m_columns, m_rows, m_columns};
    }

    /** \return where a kernel is to write */
    double* GetData()
    {
        return m_data.data();
    }

  private:
    /** Become A B, for a B whose entry (k, n) is at k innerStride + n columnStride. */
    void SetProduct(const SplitMatrix& a,
                    const double* real,
                    const double* imag,
                    size_t innerStride,
                    size_t columnStride,
                    Eigen::Index columns);

    Aligned<double> m_data;    ///< At least two for each entry
    Eigen::Index m_rows{0};    ///< With the padding
    Eigen::Index m_columns{0}; ///< Columns
};

} // namespace ns3::mamp

#endif // MAMP_SPLIT_MATRIX_H
