// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_LOADS_H
#define MAMP_LOADS_H

#include <complex>
#include <cstdint>
#include <vector>

namespace ns3
{

/**
 * @ingroup mamp
 * What a parasitic element's switch puts across its port. The defaults are the paper's.
 */
struct MampLoads
{
    double onReactance{80};     ///< Ohm
    double offReactance{-1000}; ///< Ohm
    double switchResistance{0}; ///< Ohm, in series with the on load only
    /// Relative error of each parasitic's two reactances, for tolerance studies; may be empty.
    std::vector<double> errors{};

    /**
     * @param inductance of the on load, in henry
     * @param capacitance of the open switch, in farad
     * @param frequency in hertz
     * @param switchResistance of the closed switch, in ohm
     * @return the loads
     */
    static MampLoads FromComponents(double inductance,
                                    double capacitance,
                                    double frequency,
                                    double switchResistance = 0);

    /**
     * @param parasitic index among the parasitics, from 0
     * @param on the state of its switch
     * @return its load in ohm
     */
    std::complex<double> GetImpedance(uint32_t parasitic, bool on) const;
};

} // namespace ns3

#endif // MAMP_LOADS_H
