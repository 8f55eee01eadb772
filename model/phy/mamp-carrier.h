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

    /**
     * @param frequency of the centre, in hertz
     * @param numerology from 0 to 3; subcarriers are 15 kHz times 2 to this power apart
     * @param bandwidth of an NR channel with its guard bands, in hertz, such as 20e6
     * @return the carrier that fills it; throws MampError if NR has no such channel
     */
    static MampCarrier OfBandwidth(double frequency, uint32_t numerology, double bandwidth);

    /** @return the length of a slot */
    Time GetSlot() const;
    /** @return the width of a resource block in hertz */
    double GetBlockWidth() const;
    /** @return the width of all resource blocks in hertz */
    double GetBandwidth() const;
    /**
     * @param transient how long the signal is unusable, as while switches settle
     * @return the OFDM symbols that this spoils, after what the cyclic prefix hides
     */
    uint32_t CountSpoiledSymbols(Time transient) const;
    /** @return a new spectrum model with a band for each resource block */
    Ptr<SpectrumModel> MakeSpectrumModel() const;
};

} // namespace ns3

#endif // MAMP_CARRIER_H
