// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_STUDY_TRAFFIC_H
#define MAMP_STUDY_TRAFFIC_H

#include "../../model/mac/mamp-gnb-mac.h"
#include "mamp-file-meter.h"

#include "ns3/mamp-settings.h"
#include "ns3/net-device-container.h"
#include "ns3/packet-sink.h"
#include "ns3/random-variable-stream.h"
#include "ns3/socket.h"

namespace ns3::mamp
{

/**
 * IPv4 on a set of attached devices, and a flow for each user: one that never lets its queue run
 * dry, or the files of 3GPP's FTP model 3.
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
    /** End the run, and give each user the figures of its files. */
    void Finish(std::vector<MampUmiStudy::UserResult>& users);

  private:
    /** What goes to one user. */
    struct Flow
    {
        Address user;                          ///< Of its device
        Ptr<PacketSink> sink;                  ///< At the user
        FileMeter files;                       ///< Those that it asks for
        uint64_t unsentBytes;                  ///< That the socket has yet to be given
        Ptr<Socket> socket{};                  ///< Null if an application has it
        Ptr<ExponentialRandomVariable> gaps{}; ///< Between files, in seconds
    };

    /** The UDP flows of one cell. */
    struct Source
    {
        Ptr<MampGnbMac> mac;      ///< Of the base station
        uint32_t backlogBytes;    ///< That each user is to have waiting
        std::vector<Flow*> flows; ///< For each user of the cell
    };

    /** After each slot of a cell, make up what its users' queues lack. */
    static void TopUp(const Source* source, bool busy);
    /** Owe a user the payload of a UDP frame again, since a file must arrive whole. */
    static void Repeat(const Source* source, Ptr<const Packet> frame, MampDropReason reason);
    /** Give a TCP socket what it has room for. */
    static void Feed(Flow* flow, Ptr<Socket> socket, uint32_t room);
    /** Count a packet toward a user's files. */
    static void Receive(Flow* flow, Ptr<const Packet> packet, const Address& from);
    /** Have a user ask for a file now, and again after a random time. */
    void Request(Flow* flow);

    uint32_t m_fileBytes;                       ///< Of each file
    bool m_isTcp;                               ///< Or UDP
    std::deque<Flow> m_flows;                   ///< By user
    std::map<Ptr<NetDevice>, Source> m_sources; ///< By base station
};

} // namespace ns3::mamp

#endif // MAMP_STUDY_TRAFFIC_H
