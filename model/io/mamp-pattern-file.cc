// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-pattern-file.h"

#include "../common/mamp-linear-algebra.h"
#include "../common/mamp-text.h"
#include "mamp-output-file.h"

#include "ns3/mamp-dipole.h"

#include <iomanip>

namespace ns3
{

void
MampPatternFile::Save(const std::string& files, const MampArray& array, uint32_t steps)
{
    const size_t star = files.rfind('*');
    MampRequire(star != std::string::npos && mamp::GetExtension(files) == "ffs",
                "cannot write ",
                files,
                ": the name must have a * for the port number, and end in .ffs");
    MampRequire(steps >= 3 && steps <= 720, "a pattern has 3 to 720 steps of theta, not ", steps);
    constexpr double reference = 50;
    constexpr double incident = 0.5;
    const MampCoupling& coupling = array.GetCoupling();
    const Eigen::Index size = coupling.GetImpedance().rows();
    const Eigen::MatrixXcd currents =
        2 * std::sqrt(reference * incident) *
        mamp::Invert(coupling.GetImpedance() + reference * Eigen::MatrixXcd::Identity(size, size),
                     "Z + 50 ohm");
    const Eigen::MatrixXcd radiated = mamp::Project(coupling.GetRadiationResistance(), currents);
    const Eigen::MatrixXcd accepted = mamp::Project(coupling.GetImpedance(), currents);
    const Eigen::MatrixXcd weights = mamp::Multiply(coupling.GetRadiation(), currents) *
                                     std::sqrt(MampDipole::GetSelfImpedance().real() *
                                               MampDipole::FREE_SPACE_IMPEDANCE / (2 * M_PI));

    std::vector<std::ostringstream> texts(size);
    for (Eigen::Index n = 0; n < size; ++n)
    {
        texts[n].imbue(std::locale::classic());
        texts[n]
            << std::setprecision(12)
            << "// CST Farfield Source File\n\n// Version:\n3.0\n\n// Data Type\nFarfield\n\n"
               "// #Frequencies\n1\n\n// Position\n0 0 0\n\n// zAxis\n0 0 1\n\n// xAxis\n1 0 0\n\n"
               "// Radiated/Accepted/Stimulated Power , Frequency\n"
            << radiated(n, n).real() << '\n'
            << accepted(n, n).real() << '\n'
            << incident << '\n'
            << array.GetFrequency() << "\n\n// >> Total #phi samples, total #theta samples\n"
            << 2 * steps + 1 << ' ' << steps + 1
            << "\n\n// >> Phi, Theta, Re(E_Theta), Im(E_Theta), Re(E_Phi), Im(E_Phi):\n"
            << std::scientific << std::setprecision(7);
    }
    for (uint32_t phi = 0; phi <= 2 * steps; ++phi)
    {
        for (uint32_t theta = 0; theta <= steps; ++theta)
        {
            const Eigen::MatrixXcd fields = mamp::Multiply(
                array.GetGeometry().GetFields(M_PI * phi / steps, M_PI * theta / steps),
                weights);
            const std::string angles = MampText(180.0 * phi / steps, ' ', 180.0 * theta / steps);
            for (Eigen::Index n = 0; n < size; ++n)
            {
                texts[n] << angles << ' ' << fields(0, n).real() << ' ' << fields(0, n).imag()
                         << ' ' << fields(1, n).real() << ' ' << fields(1, n).imag() << '\n';
            }
        }
    }
    for (Eigen::Index n = 0; n < size; ++n)
    {
        MampOutputFile::Save(std::string(files).replace(star, 1, std::to_string(n + 1)),
                             texts[n].str());
    }
}

} // namespace ns3
