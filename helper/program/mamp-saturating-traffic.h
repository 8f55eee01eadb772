// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SATURATING_TRAFFIC_H
#define MAMP_SATURATING_TRAFFIC_H

#include "../../model/common/mamp-events.h"
#include "../../model/mac/mamp-gnb-mac.h"

#include "ns3/application-container.h"
#include "ns3/mamp-settings.h"
#include "ns3/net-device-container.h"
#include "ns3/socket.h"

namespace ns3::mamp
{

/** IPv4 on a set of attached devices, and a flow that keeps each user's queue full. */
class SaturatingTraffic
{
  public:
    /**
     * @param gnbs the base stations, on whose nodes the sources run
     * @param ues all their users, in the order that they attached
     * @param settings of the study, with the layers that the cells send
     * @param stream the first random stream to use
     */
    SaturatingTraffic(const NetDeviceContainer& gnbs,
                      const NetDeviceContainer& ues,
                      const MampSettings& settings,
                      int64_t stream);

    /** @return the payload that each user's sink has received */
    std::vector<uint64_t> GetReceivedBytes() const;

  private:
    /** The UDP flows of one cell. */
    struct Source
    {
        Ptr<MampGnbMac> mac;              ///< Of the base station
        uint32_t node;                    ///< Likewise
        Time interval;                    ///< Between a flow's packets
        std::vector<Ptr<Socket>> sockets; ///< For each user of the cell
    };

    /** Offer each flow of a cell a packet after each interval. */
    void ScheduleOffer(const Source& source);

    bool m_everyPacket; ///< Whether even those are sent that a full queue would drop unseen
    ApplicationContainer m_sinks;               ///< One for each user
    std::map<Ptr<NetDevice>, Source> m_sources; ///< By base station
    Events m_events;                            ///< Offers
};

} // namespace ns3::mamp

#endif // MAMP_SATURATING_TRAFFIC_H
