// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-carrier.h"

#include "ns3/mamp-error.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3
{

MampCarrier
MampCarrier::OfBandwidth(double frequency, uint32_t numerology, double bandwidth)
{
    // Resource blocks by megahertz, from Table 5.3.2-1 of TS 38.101-1 and of TS 38.101-2.
    // clang-format off
    std::vector<std::map<double, uint32_t>> tables{
        {{5, 25}, {10, 52}, {15, 79}, {20, 106}, {25, 133}, {30, 160}, {35, 188}, {40, 216},
         {45, 242}, {50, 270}},
        {{5, 11}, {10, 24}, {15, 38}, {20, 51}, {25, 65}, {30, 78}, {35, 92}, {40, 106},
         {45, 119}, {50, 133}, {60, 162}, {70, 189}, {80, 217}, {90, 245}, {100, 273}},
        {{10, 11}, {15, 18}, {20, 24}, {25, 31}, {30, 38}, {35, 44}, {40, 51}, {45, 58},
         {50, 65}, {60, 79}, {70, 93}, {80, 107}, {90, 121}, {100, 135}},
        {{50, 32}, {100, 66}, {200, 132}, {400, 264}}};
    // clang-format on
    if (frequency >= 24.25e9)
    {
        tables[2] = {{50, 66}, {100, 132}, {200, 264}};
    }
    MampRequire(numerology < tables.size(),
                "NR has no channel bandwidths at numerology ",
                numerology,
                ": give the resource blocks");
    std::string choices;
    for (const auto& [megahertz, blocks] : tables[numerology])
    {
        if (std::abs(bandwidth - 1e6 * megahertz) < 1)
        {
            return {frequency, numerology, blocks};
        }
        choices += MampText(choices.empty() ? "" : ", ", megahertz);
    }
    MampFail("NR has no channel of ",
             bandwidth / 1e6,
             " MHz at numerology ",
             numerology,
             ": choose from ",
             choices,
             " MHz, another numerology, or give the resource blocks");
}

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
