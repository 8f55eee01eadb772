// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_DEVICE_STARTER_H
#define MAMP_DEVICE_STARTER_H

#include "ns3/node.h"

namespace ns3::mamp
{

/**
 * Have a node's MAMP devices start before its queue discs, some of which need a device's
 * NetDeviceQueueInterface to start. ns-3 starts a node and its traffic control layer in any order.
 */
void StartDevicesBeforeDiscs(Node& node);

} // namespace ns3::mamp

#endif // MAMP_DEVICE_STARTER_H
