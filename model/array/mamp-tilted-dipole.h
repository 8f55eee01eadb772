// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TILTED_DIPOLE_H
#define MAMP_TILTED_DIPOLE_H

#include "../common/mamp-rays.h"
#include "mamp-geometry.h"

namespace ns3::mamp
{

/**
 * @param rotation from the geometry's coordinates to global ones
 * @param vector along the direction
 * @return the theta and phi components of the field of any one of a geometry's radiators
 */
inline Eigen::Vector2d
GetTurnedField(const MampGeometry& geometry,
               const Eigen::Matrix3d& rotation,
               const Direction& direction,
               const Eigen::Vector3d& vector)
{
    const double field = geometry.GetRadiatorField(rotation.transpose() * vector);
    const Eigen::Vector3d axis = rotation.col(2);
    if (axis.z() == 1)
    {
        return {field, 0};
    }
    const std::complex<double> zenith = std::polar(1.0, direction.zenith);
    // The dipole's axis, in a frame that is turned to the ray's azimuth.
    const std::complex<double> level =
        std::complex(axis.x(), axis.y()) * std::conj(std::polar(1.0, direction.azimuth));
    // The field lies along the part of the dipole's axis that is across the ray.
    const Eigen::Vector2d across(axis.z() * zenith.imag() - level.real() * zenith.real(),
                                 -level.imag());
    const double length = across.norm();
    if (length < 1e-12)
    {
        return Eigen::Vector2d::Zero();
    }
    return field / length * across;
}

} // namespace ns3::mamp

#endif // MAMP_TILTED_DIPOLE_H
