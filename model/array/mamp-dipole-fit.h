// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_DIPOLE_FIT_H
#define MAMP_DIPOLE_FIT_H

#include <Eigen/Core>

#include <vector>

namespace ns3::mamp
{

/**
 * Throw MampError, or warn, unless an impedance matrix may be that of dipoles at given positions.
 * @param z in the order of the elements
 * @param ideal the induced-EMF matrix for those positions
 * @param ports each element's port in the file, from 0, for advice on another order
 */
void CheckDipoleFit(const Eigen::MatrixXcd& z,
                    const Eigen::MatrixXcd& ideal,
                    const std::vector<uint32_t>& ports);

} // namespace ns3::mamp

#endif // MAMP_DIPOLE_FIT_H
