// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_LIMITS_H
#define MAMP_LIMITS_H

#include <cstdint>

namespace ns3
{

/**
 * @ingroup mamp
 * Sizes above which input is refused before any memory is allocated for it.
 */
struct MampLimits
{
    static constexpr uint32_t ELEMENTS = 1024;         ///< Elements of an array, or ports of a file
    static constexpr uint32_t BITS = 16;               ///< Feedback bits
    static constexpr uint32_t LAYERS = 2;              ///< Sent at once
    static constexpr uint32_t STATES = 256;            ///< Of a load or a phase shifter
    static constexpr uint32_t SAMPLES = 100000000;     ///< Samples in a channel set
    static constexpr uint64_t VALUES = 1ULL << 29;     ///< Complex numbers in one data set (8 GiB)
    static constexpr uint64_t FILE_BYTES = 1ULL << 33; ///< Size of an input file (8 GiB)
    static constexpr uint32_t PATHS = 10000000;        ///< Rows of a table of paths
    static constexpr uint64_t PATH_BYTES = 1ULL << 31; ///< Size of the file of such a table (2 GiB)
    static constexpr uint32_t THREADS = 1024;          ///< Worker threads
};

} // namespace ns3

#endif // MAMP_LIMITS_H
