// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FLOW_H
#define MAMP_FLOW_H

#include "../mac/mamp-gnb-mac.h"

#include "ns3/inet-socket-address.h"
#include "ns3/random-variable-stream.h"
#include "ns3/socket.h"

#include <deque>

namespace ns3::mamp
{

/** The source of endless data or of files for one PacketSink, to which it is aggregated. */
class Flow : public Object
{
  public:
    /** What is sent. */
    struct Plan
    {
        bool isTcp;         ///< Whether it goes over TCP, or else UDP
        uint32_t fileBytes; ///< The size of each file; 0 for endless data
        double leastRate;   ///< The rate in bit/s of UDP that sees no queue; 0 for the cell's
        Ptr<ExponentialRandomVariable> gaps; ///< The seconds from one file to the next
    };

    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** A file that was asked for. */
    struct File
    {
        uint64_t bytes;   ///< Its size
        uint64_t arrived; ///< What has arrived of it
        Time taken;       ///< The time from asking to its last byte, or until now
    };

    /** @param plan what is sent @param address of the sink */
    Flow(Plan plan, InetSocketAddress address);

    /**
     * Start and stop when the sink does, which has not started yet.
     * @param socket at the sender, of the plan's protocol
     * @param home the base station that has the receiver's queue; null on another radio
     * @param receiver the link address of the sink's device
     * @param peakRate of that cell, in bit/s
     * @param slot of that cell
     */
    void Open(Ptr<Socket> socket,
              Ptr<MampGnbNetDevice> home,
              const Address& receiver,
              double peakRate,
              Time slot);
    /** @return whether it always has data */
    bool IsEndless() const;
    /** @return whether it has run from a time until now */
    bool HasRunSince(Time start) const;
    /** @return the files that were asked for after a time */
    std::vector<File> ListFiles(Time start) const;

  private:
    /** Some bytes, and when they were ready to send. */
    struct Piece
    {
        Time ready;         ///< When their file was asked for
        uint64_t bytes;     ///< Their number
        uint64_t packet{0}; ///< The uid of the UDP packet that has taken them
        Time sent{};        ///< When that packet left
    };

    void DoDispose() override;
    /** Open the connection, and ask for data. */
    void Start();
    /** Have the receiver ask for a file now, and again after a random time. */
    void Request();
    /** Give the socket the next bytes, up to a number. @return whether it took any */
    bool Send(uint32_t most);
    /** Give a TCP socket what it has room for. */
    void Feed(Ptr<Socket> socket, uint32_t room);

    /** Send a packet toward a queue that is out of sight, and schedule the next. */
    void Pace();
    /** Count a packet toward the files. */
    void Receive(Ptr<const Packet> packet, const Address& from);
    /** Owe the payload of a frame again, if it is of this flow's files. */
    void Repeat(Ptr<const Packet> frame, MampDropReason reason);
    /** Owe the oldest packet on its way again. */
    void GiveUpOldest();
    /** @return where a packet is among those on their way, or else their end */
    std::deque<Piece>::iterator FindFlying(const Packet& packet);

    Plan m_plan;                 ///< What is sent
    double m_peakRate{0};        ///< The most that the receiver's cell carries, in bit/s
    InetSocketAddress m_address; ///< The sink's address and port
    Ptr<Socket> m_socket;        ///< The sender's socket; null until Open()
    Time m_start;                ///< When it starts
    Time m_stop;                 ///< When it ends
    Ptr<MampGnbMac> m_home;      ///< The MAC that has the receiver's queue; null for another radio
    uint32_t m_place{0};         ///< The receiver's place among that MAC's users
    uint32_t m_backlogBytes{0};  ///< What it keeps in a queue that it sees: a slot at the peak rate
    std::deque<Piece> m_unsent;  ///< What the socket has yet to be given
    std::deque<Piece> m_flying;  ///< The UDP packets of files that are on their way, in order
    Time m_transit{Time::Max()}; ///< The least time that one of those packets has taken
    Time m_progress;             ///< When a packet last arrived, or was taken for lost
    double m_arrivals{0};        ///< Recent bytes at the sink, for each second
    uint64_t m_fileBytes{0};     ///< What has arrived of all files together
    std::vector<Time> m_asked;   ///< When each file was asked for
    std::vector<Time> m_done;    ///< When each file was whole; they finish in turn
};

} // namespace ns3::mamp

#endif // MAMP_FLOW_H
