// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_WITNESS_H
#define MAMP_WITNESS_H

#include "mamp-test.h"

#include "ns3/mamp-decibel.h"
#include "ns3/mamp-gnb-net-device.h"
#include "ns3/mamp-ue-net-device.h"
#include "ns3/node-list.h"

namespace ns3::mamp
{

/** Follows every MAMP device of the next simulation, through public traces alone. */
class Witness
{
  public:
    /** What a user went through. Counts start after the warm-up, unless they say otherwise. */
    struct User
    {
        uint32_t cell{0};       ///< The node of its base station
        uint32_t worstCqi{15};  ///< Since time 0
        double mostSnrDb{-1e9}; ///< Since time 0; NaN once any was not finite
        double capacityBits{0}; ///< Shannon's, of its slots since time 0
        double allBits{0};      ///< Received since time 0
        double decodedBits{0};  ///< Of its transport blocks
        double receivedBits{0}; ///< Of its packets
        Time lastSlot;          ///< When it ended
    };

    /** A cell's slots after the warm-up. */
    struct Cell
    {
        double slots{0}; ///< All
        double idle{0};  ///< Those that it did not send
    };

    explicit Witness(Time warmUp)
        : m_warmUp(warmUp)
    {
        After(Time(), [this] { Connect(); });
    }

    std::map<uint32_t, User> users; ///< By node
    std::map<uint32_t, Cell> cells; ///< By node
    MampCarrier carrier{};          ///< Of all

  private:
    void Connect()
    {
        for (uint32_t node = 0; node < NodeList::GetNNodes(); ++node)
        {
            const Ptr<NetDevice> device = NodeList::GetNode(node)->GetDevice(0);
            const auto listen = [&](const char* trace, auto function) {
                device->TraceConnectWithoutContext(trace, MakeBoundCallback(function, this, node));
            };
            if (const auto ue = DynamicCast<MampUeNetDevice>(device))
            {
                users[node].cell = ue->GetGnb()->GetNode()->GetId();
                carrier = ue->GetPhy()->GetChannel()->GetCarrier();
                listen("Report", &Report);
                listen("Sinr", &Sinr);
                listen("TransportBlock", &Block);
                listen("MacRx", &Frame);
            }
            else if (DynamicCast<MampGnbNetDevice>(device))
            {
                listen("Slot", &Slot);
            }
        }
    }

    double GetWeight() const
    {
        return Simulator::Now() > m_warmUp ? 1 : 0;
    }

    static void Report(Witness* self, uint32_t node, const MampReportRecord& record)
    {
        User& user = self->users[node];
        user.worstCqi = std::min(user.worstCqi, record.cqi);
        user.mostSnrDb = std::max(user.mostSnrDb, record.trueSnrDb) + 0 * record.trueSnrDb;
    }

    static void Sinr(Witness* self, uint32_t node, const MampSinrRecord& record)
    {
        User& user = self->users[node];
        user.lastSlot = Simulator::Now();
        // The logarithm is concave, so the mean SINR gives an upper bound.
        user.capacityBits += record.rank * std::log2(1 + MampFromDb(record.sinrDb)) *
                             self->carrier.GetBandwidth() * self->carrier.GetSlot().GetSeconds();
    }

    static void Block(Witness* self, uint32_t node, const MampTransportBlockRecord& record)
    {
        self->users[node].decodedBits += record.decoded ? self->GetWeight() * record.bits : 0;
    }

    static void Frame(Witness* self, uint32_t node, Ptr<const Packet> frame)
    {
        constexpr uint32_t ethernet = 14;
        constexpr uint32_t arp = 28; // takes no air time
        const double bits =
            frame->GetSize() == ethernet + arp ? 0 : 8 * (frame->GetSize() - ethernet);
        self->users[node].allBits += bits;
        self->users[node].receivedBits += self->GetWeight() * bits;
    }

    static void Slot(Witness* self, uint32_t node, bool busy)
    {
        self->cells[node].slots += self->GetWeight();
        self->cells[node].idle += busy ? 0 : self->GetWeight();
    }

    Time m_warmUp; ///< Before most counts start
};

} // namespace ns3::mamp

#endif // MAMP_WITNESS_H
