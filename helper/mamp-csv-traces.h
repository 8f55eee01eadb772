// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CSV_TRACES_H
#define MAMP_CSV_TRACES_H

#include "ns3/net-device.h"

#include <functional>

namespace ns3::mamp
{

/**
 * Open the files of MampHelper::EnableCsv(), which appear at Simulator::Destroy().
 * @return what connects a device to them
 */
std::function<void(Ptr<NetDevice>)> TraceToCsv(const std::string& prefix, bool withHandovers);

/** Write a device's frames to a pcap file. A failure to write throws MampError. */
void TraceToPcap(const std::string& path, Ptr<NetDevice> device);

} // namespace ns3::mamp

#endif // MAMP_CSV_TRACES_H
