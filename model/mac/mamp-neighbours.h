// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_NEIGHBOURS_H
#define MAMP_NEIGHBOURS_H

#include "mamp-net-device.h"

namespace ns3::mamp
{

/** What becomes of a request for a neighbour's address, given that users hear only their cell. */
struct Resolution
{
    Ptr<Packet> reply{};    ///< The base station's answer for another user of its cell; may be null
    bool isHopeless{false}; ///< Whether the address is a MAMP device's that nobody can answer for
};

/** @return the fate of a frame of ARP or neighbour discovery, having warned if it is hopeless */
Resolution ResolveNeighbour(const MampNetDevice& asker, const Packet& frame);

} // namespace ns3::mamp

#endif // MAMP_NEIGHBOURS_H
