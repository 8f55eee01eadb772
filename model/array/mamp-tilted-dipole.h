// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TILTED_DIPOLE_H
#define MAMP_TILTED_DIPOLE_H

#include "../common/mamp-rays.h"
#include "mamp-dipole.h"

namespace ns3::mamp
{

/** @return the theta and phi components of the field of a half-wave dipole along a unit vector */
inline Eigen::Vector2d
GetDipoleField(const Eigen::Vector3d& axis, const Direction& direction)
{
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
    const double cosine = axis.z() * zenith.real() + level.real() * zenith.imag();
    return MampDipole::GetField(cosine) / length * across;
}

} // namespace ns3::mamp

#endif // MAMP_TILTED_DIPOLE_H
