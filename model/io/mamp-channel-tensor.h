// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CHANNEL_TENSOR_H
#define MAMP_CHANNEL_TENSOR_H

#include "ns3/mamp-channel-set.h"

#include <functional>
#include <string>
#include <vector>

namespace ns3::mamp
{

/** A stored array of numbers whose axes have yet to be given meaning. */
struct Tensor
{
    std::vector<uint64_t> shape;                        ///< Length of each axis
    bool firstAxisFastest;                              ///< Fortran's and MATLAB's order
    std::function<std::complex<double>(uint64_t)> read; ///< The entry at a place in storage
};

/** \return the number of entries; throws MampError if it is 0 or above the limit */
uint64_t CountEntries(const std::vector<uint64_t>& shape);

/** \return the channel samples in a tensor; see MampChannelFile::Load() for `axes` */
MampChannelSet ToChannels(const Tensor& tensor, uint32_t elements, const std::string& axes);

} // namespace ns3::mamp

#endif // MAMP_CHANNEL_TENSOR_H
