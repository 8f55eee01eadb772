// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TRAFFIC_HELPER_H
#define MAMP_TRAFFIC_HELPER_H

#include "ns3/application-container.h"
#include "ns3/data-rate.h"
#include "ns3/mamp-settings.h"
#include "ns3/net-device-container.h"
#include "ns3/random-variable-stream.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Gives each user a download: endless data, or the files of 3GPP's FTP model 3. It works on any
 * network that has IPv4 addresses and routes, and a MampMeter measures it.
 */
class MampTrafficHelper : public Object, public MampSettingsHolder
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /**
     * Send to each of some devices, as the attributes are now. Call it again for other traffic.
     * @param receivers users, or any other devices that have an IPv4 address
     * @param sender such as a remote host; null for the first base station of each user
     * @return a PacketSink for each receiver. Its traffic starts and stops when it does.
     */
    ApplicationContainer Install(const NetDeviceContainer& receivers, Ptr<Node> sender = nullptr);

    /**
     * Fix the times of the files of all that is installed, before they start.
     * @param stream the number of the first random stream to use
     * @return how many streams it took
     */
    int64_t AssignStreams(int64_t stream);

  private:
    std::string m_traffic;   ///< The model: full or ftp
    std::string m_transport; ///< The protocol: udp or tcp
    uint32_t m_fileSize{0};  ///< The size of each file, in bytes
    double m_fileRate{0};    ///< The files that each user asks for in a second
    DataRate m_leastRate;    ///< The least rate of a paced source; 0 for the cell's
    std::vector<Ptr<RandomVariableStream>> m_gaps; ///< The times between each flow's files
};

} // namespace ns3

#endif // MAMP_TRAFFIC_HELPER_H
