// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RAY_SUM_H
#define MAMP_RAY_SUM_H

#include "../compat/mamp-ray-model.h"

namespace ns3::mamp
{

/**
 * Applies an array to a drop's rays. It gives the stock model's matrix, but computes each ray's
 * direction and element patterns once, and all elements' phases in vector registers.
 */
class RaySum
{
  public:
    /** Both sets of upright dipoles, in wavelengths. */
    RaySum(const Eigen::Matrix2Xd& transmit, Eigen::Matrix2Xd receive);

    /** \return the gains and delays of the drop's clusters */
    Clusters operator()(const Drop& drop) const;

  private:
    Eigen::MatrixX2d m_transmit; ///< Padded for the kernel
    Eigen::Matrix2Xd m_receive;  ///< Positions
    Eigen::Index m_elements;     ///< Transmit elements without the padding
};

/** \return exp(-j 2 pi f tau), with a row for each frequency and a column for each delay */
Eigen::MatrixXcd GetDelayPhases(const Eigen::VectorXd& frequencies, const Eigen::VectorXd& delays);

} // namespace ns3::mamp

#endif // MAMP_RAY_SUM_H
