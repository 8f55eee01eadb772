// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-carrier.h"

#include <algorithm>
#include <cmath>

namespace ns3
{

Time
MampCarrier::GetSlot() const
{
    return NanoSeconds(1000000 >> numerology);
}

double
MampCarrier::GetBlockWidth() const
{
    return SUBCARRIERS * 15e3 * (1U << numerology);
}

double
MampCarrier::GetBandwidth() const
{
    return resourceBlocks * GetBlockWidth();
}

uint32_t
MampCarrier::CountSpoiledSymbols(Time transient) const
{
    const double prefix = 144.0 / 2048 * SUBCARRIERS / GetBlockWidth(); // TS 38.211, clause 5.3.1
    return std::ceil(std::max(0.0, transient.GetSeconds() - prefix) /
                     (GetSlot().GetSeconds() / SYMBOLS));
}

Ptr<SpectrumModel>
MampCarrier::MakeSpectrumModel() const
{
    Bands bands(resourceBlocks);
    for (uint32_t block = 0; block < resourceBlocks; ++block)
    {
        bands[block].fl = frequency - GetBandwidth() / 2 + block * GetBlockWidth();
        bands[block].fc = bands[block].fl + GetBlockWidth() / 2;
        bands[block].fh = bands[block].fl + GetBlockWidth();
    }
    return Create<SpectrumModel>(bands);
}

} // namespace ns3
