// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TRACED_MOUNT_H
#define MAMP_TRACED_MOUNT_H

#include "ns3/mamp-codebook.h"
#include "ns3/object.h"

// A codebook of a traced site fits only that site, and an array that is turned as in its training.

namespace ns3::mamp
{

/** @return the fields of a codebook's training note for that @param training its channel source */
std::string DescribeMount(const Object& training);

/** Warn if a codebook has such fields, and they are not those of a base station's antenna and ray
 * source. */
void WarnOfOtherMount(const MampCodebook& codebook, const Object& antenna, Ptr<Object> source);

} // namespace ns3::mamp

#endif // MAMP_TRACED_MOUNT_H
