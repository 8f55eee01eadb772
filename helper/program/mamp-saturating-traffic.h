// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SATURATING_TRAFFIC_H
#define MAMP_SATURATING_TRAFFIC_H

#include "ns3/application-container.h"
#include "ns3/net-device-container.h"

namespace ns3::mamp
{

/** IPv4 on a set of attached devices, and a flow that keeps each user's queue full. */
class SaturatingTraffic
{
  public:
    /**
     * \param gnbs the base stations, on whose nodes the sources run
     * \param ues the users
     * \param transport udp or tcp
     * \param peakRate what a cell can carry at most, in bit/s
     * \param stream the first random stream to use
     */
    SaturatingTraffic(const NetDeviceContainer& gnbs,
                      const NetDeviceContainer& ues,
                      const std::string& transport,
                      double peakRate,
                      int64_t stream);

    /** \return the payload that each user's sink has received */
    std::vector<uint64_t> GetReceivedBytes() const;

  private:
    ApplicationContainer m_sinks; ///< One for each user
};

} // namespace ns3::mamp

#endif // MAMP_SATURATING_TRAFFIC_H
