// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_ALIGNED_H
#define MAMP_ALIGNED_H

#include <boost/align/aligned_allocator.hpp>

#include <vector>

namespace ns3::mamp
{

/// Input for the kernels: a vector load that straddles two cache lines costs double.
template <typename Scalar>
using Aligned = std::vector<Scalar, boost::alignment::aligned_allocator<Scalar, 64>>;

} // namespace ns3::mamp

#endif // MAMP_ALIGNED_H
