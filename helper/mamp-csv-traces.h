// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CSV_TRACES_H
#define MAMP_CSV_TRACES_H

#include "ns3/mamp-gnb-net-device.h"
#include "ns3/mamp-ue-net-device.h"

namespace ns3::mamp
{

/** Write the devices' traces; see MampHelper::EnableCsv(). */
void TraceToCsv(const std::string& prefix,
                const std::vector<Ptr<MampGnbNetDevice>>& gnbs,
                const std::vector<Ptr<MampUeNetDevice>>& ues);

} // namespace ns3::mamp

#endif // MAMP_CSV_TRACES_H
