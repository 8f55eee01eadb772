// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_INTERNET_HELPER_H
#define MAMP_INTERNET_HELPER_H

#include "mamp-helper.h"

#include "ns3/data-rate.h"
#include "ns3/ipv4-interface-container.h"
#include "ns3/queue-disc-container.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Addresses and routes a whole network over IPv4: a remote host, a gateway, a wire to each base
 * station, and a subnet for each cell. Cells count from 7.1.0.0/16, and wires from 172.16.0.0/30.
 */
class MampInternetHelper : public Object
{
  public:
    /** What Install() has made. */
    struct Network
    {
        Ptr<Node> remoteHost;          ///< Reaches every node, and has no applications yet
        Ipv4Address remoteAddress;     ///< Its only one
        Ptr<Node> gateway;             ///< Between it and the base stations
        Ipv4InterfaceContainer gnbs;   ///< On the air, in the order of installation
        Ipv4InterfaceContainer ues;    ///< The users', in the order of installation
        QueueDiscContainer queueDiscs; ///< Of each user's downlink, if QueueDisc names a type
    };

    /** @return the object TypeId */
    static TypeId GetTypeId();

    /**
     * Attach the users that have no cell, and give every node the IP stack unless it has one. Call
     * it once for each MampHelper, after MampHelper::AssignStreams().
     * @param mamp the helper that has installed the base stations and users
     * @return the new nodes, and the addresses
     */
    Network Install(Ptr<MampHelper> mamp) const;
    /**
     * Address and route the users that have been installed since Install(), even during the run.
     * @param mamp the helper that Install() was given
     * @param network what it returned, to which their addresses and queue discs are added
     */
    void AddUes(Ptr<MampHelper> mamp, Network& network) const;

  private:
    /** Give a base station a queue disc for each user of its cell, and the spare ones. */
    void InstallQueueDiscs(Ptr<NetDevice> gnb) const;

    DataRate m_backhaulRate;  ///< Of each wire
    Time m_backhaulDelay;     ///< From the remote host to any base station
    std::string m_queueDisc;  ///< A TypeId name, or empty
    uint32_t m_spareDiscs{0}; ///< In each cell
};

} // namespace ns3

#endif // MAMP_INTERNET_HELPER_H
