// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CHANNEL_TENSOR_H
#define MAMP_CHANNEL_TENSOR_H

#include "ns3/mamp-channel-set.h"

#include <functional>
#include <string>
#include <vector>

namespace ns3::mamp
{

/** What a file's header says of a stored array of numbers. */
struct Tensor
{
    /** @return the number of entries; throws MampError if it is 0 or above the limit */
    uint64_t CountEntries() const;

    std::string name;            ///< The file's, for warnings
    std::vector<uint64_t> shape; ///< Length of each axis
    bool firstAxisFastest;       ///< Fortran's and MATLAB's order
    bool isComplex;              ///< Whether its entries are
    std::string axes{};          ///< What the file implies of them; may be empty
};

/** The meaning of a tensor's axes. Making it checks every limit, and needs no entry. */
class ChannelLayout
{
  public:
    /** See MampChannelFile::Load() for `axes`. Throws MampError unless one reading fits. */
    ChannelLayout(const Tensor& tensor, uint32_t elements, const std::string& axes);

    /** @return the samples, given the entry at each place in storage */
    MampChannelSet Read(const std::function<std::complex<double>(uint64_t)>& entry) const;

  private:
    /** One axis of the tensor. */
    struct Axis
    {
        std::string role; ///< Such as sample or tx
        uint64_t length;  ///< Above 1
        uint64_t stride;  ///< In storage
    };

    /** @return the product of the lengths of the axes in a role */
    uint64_t Count(const std::string& role) const;
    /** @return the offset in storage of each index over some roles, the last being the fastest */
    std::vector<uint64_t> GetOffsets(const std::vector<std::string>& roles) const;

    std::string m_name;       ///< The file's
    std::vector<Axis> m_axes; ///< In the order of the shape
};

} // namespace ns3::mamp

#endif // MAMP_CHANNEL_TENSOR_H
