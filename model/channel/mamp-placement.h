// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PLACEMENT_H
#define MAMP_PLACEMENT_H

#include "../common/mamp-warn-once.h"

#include "ns3/object.h"

#include <cmath>
#include <optional>

namespace ns3::mamp
{

/// Base stations that are no further apart than this, in metres, are the sectors of one site.
constexpr double SITE_SIZE = 2;
/// The azimuth that the first sector of a site faces, in radians.
constexpr double FIRST_BORESIGHT = M_PI / 6;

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
    bool isRoundCell{false};         ///< Whether it is the only base station of its site
    std::optional<bool> indoors;     ///< Whether a user is indoors, if its floor depends on that
    std::optional<double> depth;     ///< How far such a user is inside its building, in metres
};

/** Warn if a layout has put users all round a base station whose array faces one way. */
inline void
WarnOfUsersBehind(const Object& node, bool facesForward)
{
    if (const auto placement = node.GetObject<Placement>();
        placement && placement->isRoundCell && facesForward)
    {
        WarnOnce("a panel, or an array with a reflector, is on a site without sectors. Half of its "
                 "users are behind it, which costs it 6 dB or more; give --sectors=3");
    }
}

} // namespace ns3::mamp

#endif // MAMP_PLACEMENT_H
