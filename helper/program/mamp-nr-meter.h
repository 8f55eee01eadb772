// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_NR_METER_H
#define MAMP_NR_METER_H

#include "mamp-nr-study.h"

#include "ns3/ipv4-address.h"
#include "ns3/nr-phy-mac-common.h"
#include "ns3/nr-ue-net-device.h"
#include "ns3/packet-sink.h"

namespace ns3::mamp
{

/** A UDP flow that stays ahead of what arrives, through 5G-LENA, and what its receiver makes of it.
 */
class NrMeter : public SimpleRefCount<NrMeter>
{
  public:
    /** Start the flow at its least rate, in bit/s; 0 sends nothing. */
    NrMeter(Ptr<Node> sender, Ptr<Node> receiver, Ipv4Address address, uint16_t port, double rate);

    /** Count the transport blocks that an attached user receives. */
    void FollowDownlink(Ptr<NrUeNetDevice> ue);
    /** Count those that its cell receives from it, and keep them coming. */
    void FollowUplink(Ptr<NrUeNetDevice> ue);
    /** Forget all so far. */
    void Restart();
    /** @return the result since then */
    MampNrStudy::Flow Read() const;

  private:
    /** Send a packet, and schedule the next. */
    void Send();
    /** Take in a packet trace of the receiving PHY. */
    void Receive(RxPacketTraceParams block);
    /** Ask for a grant again, now and then, if the user's cell has heard nothing from it. */
    void RepeatRequest(Ptr<NrUeNetDevice> ue);

    /** Sums since Restart(). */
    struct Totals
    {
        Time start;              ///< When
        uint64_t bytesBefore{0}; ///< At the sink then
        uint64_t blocks{0};      ///< All transmissions
        double sinr{0};          ///< Of those, linear
        uint64_t firsts{0};      ///< First transmissions
        double mcs{0};           ///< Of those
        double errors{0};        ///< Likewise
    };

    Ptr<PacketSink> m_sink;  ///< At the receiver
    Ptr<Socket> m_socket;    ///< At the sender
    double m_leastRate;      ///< In bit/s
    double m_arrivals{0};    ///< Recent bytes at the sink, for each second
    uint64_t m_seenBytes{0}; ///< At the sink when the last packet left
    Time m_lastBlock;        ///< When it ended
    Totals m_totals;         ///< Since Restart()
};

} // namespace ns3::mamp

#endif // MAMP_NR_METER_H
