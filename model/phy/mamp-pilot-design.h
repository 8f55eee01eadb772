// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PILOT_DESIGN_H
#define MAMP_PILOT_DESIGN_H

#include "ns3/mamp-geometry.h"

#include <cstdint>
#include <vector>

namespace ns3::mamp
{

/**
 * Choose pilots from a codebook, each the one that most cuts the error left in H.
 * @param weights a column for each codeword
 * @param covariance the prior of h^H h for a row h
 * @param count how many; a codeword may be chosen again
 * @param noise the power of the noise on a pilot
 * @return their indices
 */
std::vector<uint32_t> ChoosePilots(const Eigen::MatrixXcd& weights,
                                   const Eigen::MatrixXcd& covariance,
                                   uint32_t count,
                                   double noise);

/** @return F for which (H pilots + noise of unit power) F is the LMMSE estimate of H */
Eigen::MatrixXcd GetLmmseFilter(const Eigen::MatrixXcd& pilots, const Eigen::MatrixXcd& covariance);

/** @return H^H H for scatterers round the horizon or its front half; all over for imported patterns
 */
Eigen::MatrixXcd GetUniformCovariance(const MampGeometry& geometry);

} // namespace ns3::mamp

#endif // MAMP_PILOT_DESIGN_H
