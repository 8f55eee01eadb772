// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CARRIER_H
#define MAMP_CARRIER_H

#include "ns3/nstime.h"
#include "ns3/spectrum-model.h"

namespace ns3
{

/**
 * @ingroup mamp
 * The time and frequency grid of an NR carrier with the normal cyclic prefix.
 */
struct MampCarrier
{
    static constexpr uint32_t SUBCARRIERS = 12; ///< In a resource block
    static constexpr uint32_t SYMBOLS = 14;     ///< In a slot

    double frequency;        ///< Of the centre, in hertz
    uint32_t numerology;     ///< Subcarriers are 15 kHz times 2 to this power apart
    uint32_t resourceBlocks; ///< Across the band

    /** @return the carrier that fills an NR channel of this width in hertz; or throws MampError */
    static MampCarrier OfBandwidth(double frequency, uint32_t numerology, double bandwidth);

    /** @return the length of a slot */
    Time GetSlot() const;
    /** @return the width of a resource block in hertz */
    double GetBlockWidth() const;
    /** @return the width of all resource blocks in hertz */
    double GetBandwidth() const;
    /** @return the OFDM symbols that a transient of this length spoils; the prefix hides some */
    uint32_t CountSpoiledSymbols(Time transient) const;
    /** @return a new spectrum model with a band for each resource block */
    Ptr<SpectrumModel> MakeSpectrumModel() const;
};

} // namespace ns3

#endif // MAMP_CARRIER_H
