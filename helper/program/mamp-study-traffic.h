// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_STUDY_TRAFFIC_H
#define MAMP_STUDY_TRAFFIC_H

#include "../../model/mac/mamp-gnb-mac.h"

#include "ns3/application-container.h"
#include "ns3/mamp-settings.h"
#include "ns3/net-device-container.h"
#include "ns3/socket.h"

namespace ns3::mamp
{

/** IPv4 on a set of attached devices, and a flow for each user that never lets its queue run dry.
 */
class StudyTraffic
{
  public:
    /**
     * @param gnbs the base stations, on whose nodes the sources run
     * @param ues all their users, in the order that they attached
     * @param settings of the study, with the layers that the cells send
     * @param stream the first random stream to use
     */
    StudyTraffic(const NetDeviceContainer& gnbs,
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
        uint32_t backlogBytes;            ///< That each user is to have waiting
        std::vector<Ptr<Socket>> sockets; ///< For each user of the cell
    };

    /** After each slot of a cell, make up what its users' queues lack. */
    static void TopUp(const Source* source, bool busy);

    ApplicationContainer m_sinks;               ///< One for each user
    std::map<Ptr<NetDevice>, Source> m_sources; ///< By base station
};

} // namespace ns3::mamp

#endif // MAMP_STUDY_TRAFFIC_H
