// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_KEYED_RANDOM_H
#define MAMP_KEYED_RANDOM_H

#include "ns3/integer.h"
#include "ns3/object-factory.h"
#include "ns3/random-variable-stream.h"

#include <gsl/gsl_cdf.h>

// Random numbers that follow from a key, and not from the order in which links ask for them.

namespace ns3::mamp
{

/** @return the key of one of a key's parts, by the mixing function of SplitMix64 */
constexpr uint64_t
GetSubkey(uint64_t key, uint64_t part)
{
    uint64_t bits = key + 0x9e3779b97f4a7c15 * (part + 1);
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
}

/** @return a key from ns-3's seed and run, and one of its streams; -1 takes the next free one */
inline uint64_t
DrawKey(int64_t stream)
{
    const auto random =
        CreateObjectWithAttributes<UniformRandomVariable>("Stream", IntegerValue(stream));
    const uint64_t first = random->GetValue(0, 0x1p32);
    return GetSubkey(first << 32, random->GetValue(0, 0x1p32));
}

/** A stream that is small enough for each of a million links to have one. */
struct KeyedRandom
{
    /** @return the next number, uniform between 0 and 1 and equal to neither */
    double GetUniform()
    {
        return ((GetSubkey(key, count++) >> 12) + 0.5) * 0x1p-52;
    }

    /** @return the next number, standard normal */
    double GetNormal()
    {
        return gsl_cdf_ugaussian_Pinv(GetUniform());
    }

    uint64_t key{0};   ///< Which stream it is
    uint64_t count{0}; ///< How many numbers it has given
};

} // namespace ns3::mamp

#endif // MAMP_KEYED_RANDOM_H
