// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PLACEMENT_H
#define MAMP_PLACEMENT_H

#include "ns3/object.h"

#include <optional>

namespace ns3::mamp
{

/// Base stations that are no further apart than this, in metres, are the sectors of one site.
constexpr double SITE_SIZE = 2;

/** What a layout knows of a node besides its position. It is aggregated to the node. */
struct Placement : Object
{
    /** @return the object TypeId */
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::mamp::Placement").SetParent<Object>().HideFromDocumentation();
        return tid;
    }

    std::optional<double> boresight; ///< The azimuth that a sector faces, in radians
    std::optional<bool> indoors;     ///< Of a user whose floor depends on it
    std::optional<double> depth;     ///< Inside its building, in metres
};

} // namespace ns3::mamp

#endif // MAMP_PLACEMENT_H
