// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TRACED_SITE_H
#define MAMP_TRACED_SITE_H

#include "mamp-settings.h"

#include "ns3/mamp-traced-ray-source.h"

// What follows from a table of paths.

namespace ns3::mamp
{

/** @return the link's ray source if that is a table of paths, with each file read once; or null */
Ptr<MampTracedRaySource> FindTraced(const MampSettings& settings);

/** @return what a table of paths makes of an attribute that was not given; null if nothing */
Ptr<const AttributeValue> FollowTraced(const MampSettings& settings, const std::string& attribute);

} // namespace ns3::mamp

#endif // MAMP_TRACED_SITE_H
