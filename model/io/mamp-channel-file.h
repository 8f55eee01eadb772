// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CHANNEL_FILE_H
#define MAMP_CHANNEL_FILE_H

#include "ns3/mamp-channel-set.h"

#include <string>

namespace ns3
{

/**
 * @ingroup mamp
 * Reads channel samples from NumPy (.npy), MATLAB (.mat) and CSV files, and writes them for NumPy.
 * The manual has the layouts.
 */
struct MampChannelFile
{
    /**
     * @param path the file; its first bytes tell its kind
     * @param elements N, the number of transmit elements
     * @param axes for .npy and .mat: what each axis is, among sample, rx, tx, subcarrier, path and
     * reim. Paths are summed, sample may repeat, and an axis of length 1 needs no name. Empty if
     * the shape leaves no doubt.
     * @param variable for .mat: which array, as in h or c(2).coeff; empty if only one fits
     * @return the samples, at the file's own scale
     */
    static MampChannelSet Load(const std::string& path,
                               uint32_t elements,
                               const std::string& axes = "",
                               const std::string& variable = "");

    /**
     * Write complex doubles to a .npy file: samples x antennas x subbands x N, without a middle
     * axis of length 1.
     * @param path the file to write
     * @param channels the samples, which keep their scale
     */
    static void Save(const std::string& path, const MampChannelSet& channels);

    /** @return whether this build reads .mat files, which needs the matio library */
    static bool ReadsMat();
};

} // namespace ns3

#endif // MAMP_CHANNEL_FILE_H
