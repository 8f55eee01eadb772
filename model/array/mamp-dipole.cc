// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-dipole.h"

#include "ns3/mamp-error.h"

#include <gsl/gsl_math.h>
#include <gsl/gsl_sf_expint.h>

namespace ns3
{

namespace
{

constexpr double SCALE = MampDipole::FREE_SPACE_IMPEDANCE / (4 * M_PI);

std::complex<double>
CiMinusJSi(double x)
{
    return {gsl_sf_Ci(x), -gsl_sf_Si(x)};
}

} // namespace

std::complex<double>
MampDipole::GetSelfImpedance()
{
    static const std::complex<double> impedance =
        SCALE * (M_EULER + std::log(2 * M_PI) - CiMinusJSi(2 * M_PI));
    return impedance;
}

std::complex<double>
MampDipole::GetMutualImpedance(double distance)
{
    MampRequire(distance >= 1e-9 && distance <= 1e9,
                "no mutual impedance at ",
                distance,
                " wavelengths");
    const double far = std::hypot(distance, 0.5) + 0.5;
    const double near = distance * distance / far; // hypot - 0.5, without the cancellation
    return SCALE * (2.0 * CiMinusJSi(2 * M_PI * distance) - CiMinusJSi(2 * M_PI * far) -
                    CiMinusJSi(2 * M_PI * near));
}

double
MampDipole::GetLossResistance(double conductivity, double radius, double frequency)
{
    if (conductivity == 0)
    {
        return 0;
    }
    const double wavelength = SPEED_OF_LIGHT / frequency;
    const double surface = std::sqrt(M_PI * FREE_SPACE_IMPEDANCE / (wavelength * conductivity));
    MampRequire(surface * conductivity * radius > 2,
                "a wire of radius ",
                radius,
                " m and conductivity ",
                conductivity,
                " S/m is thinner than two skin depths; copper has 5.8e7 S/m");
    return surface * wavelength / (8 * M_PI * radius);
}

double
MampDipole::GetField(double cosine)
{
    static const double peak = std::sqrt(FREE_SPACE_IMPEDANCE / (M_PI * GetSelfImpedance().real()));
    const double sineSquared = 1 - cosine * cosine;
    return sineSquared <= 0 ? 0 : peak * std::cos(M_PI_2 * cosine) / std::sqrt(sineSquared);
}

} // namespace ns3
