// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_DIPOLE_H
#define MAMP_DIPOLE_H

#include <complex>

namespace ns3
{

/**
 * @ingroup mamp
 * Formulas for the thin half-wave dipole with a sinusoidal current, which arrays are made of by
 * default.
 */
struct MampDipole
{
    static constexpr double FREE_SPACE_IMPEDANCE = 376.730313668; ///< Ohm
    static constexpr double SPEED_OF_LIGHT = 299792458.0;         ///< m/s

    /** @return the induced-EMF self impedance in ohm */
    static std::complex<double> GetSelfImpedance();

    /**
     * @param distance between two parallel dipoles side by side, in wavelengths
     * @return their induced-EMF mutual impedance in ohm
     */
    static std::complex<double> GetMutualImpedance(double distance);

    /**
     * @param conductivity in S/m; 0 for a perfect conductor
     * @param radius of the wire, in metres
     * @param frequency in hertz
     * @return the resistance that the skin effect adds at the port, in ohm
     */
    static double GetLossResistance(double conductivity, double radius, double frequency);

    /**
     * @param cosine cosine of the angle from the dipole's axis
     * @return the field amplitude of a lone dipole, whose square is its gain
     */
    static double GetField(double cosine);
};

} // namespace ns3

#endif // MAMP_DIPOLE_H
