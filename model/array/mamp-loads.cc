// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-loads.h"

#include "ns3/mamp-error.h"

namespace ns3
{

MampLoads
MampLoads::FromComponents(double inductance,
                          double capacitance,
                          double frequency,
                          double switchResistance)
{
    MampRequire(inductance >= 0 && capacitance > 0 && frequency > 0,
                "loads need an inductance of at least 0, and a positive capacitance and frequency");
    const double omega = 2 * M_PI * frequency;
    return {omega * inductance, -1 / (omega * capacitance), switchResistance};
}

std::complex<double>
MampLoads::GetImpedance(uint32_t parasitic, bool on) const
{
    const double scale = errors.empty() ? 1 : 1 + errors.at(parasitic);
    return {on ? switchResistance : 0, scale * (on ? onReactance : offReactance)};
}

} // namespace ns3
