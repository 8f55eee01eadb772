// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-nr-meter.h"

#include "ns3/inet-socket-address.h"
#include "ns3/mamp-decibel.h"
#include "ns3/nr-gnb-net-device.h"
#include "ns3/nr-gnb-phy.h"
#include "ns3/nr-mac-scheduler.h"
#include "ns3/nr-spectrum-phy.h"
#include "ns3/nr-ue-phy.h"
#include "ns3/nr-ue-rrc.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/simulator.h"
#include "ns3/udp-socket-factory.h"

#include <utility>

namespace ns3::mamp
{

namespace
{

constexpr uint32_t PAYLOAD_BYTES = 1400;
/// How long a user with data may go unheard, in ms.
constexpr uint32_t PATIENCE = 40;
/// A source offers at least this many times what has arrived in the last MEMORY seconds.
constexpr double HEADROOM = 1.5;
constexpr double MEMORY = 0.02;

} // namespace

NrMeter::NrMeter(Ptr<Node> sender,
                 Ptr<Node> receiver,
                 Ipv4Address address,
                 uint16_t port,
                 double rate)
    : m_leastRate(rate)
{
    PacketSinkHelper sink("ns3::UdpSocketFactory", InetSocketAddress(Ipv4Address::GetAny(), port));
    m_sink = DynamicCast<PacketSink>(sink.Install(receiver).Get(0));
    if (rate > 0)
    {
        m_socket = Socket::CreateSocket(sender, UdpSocketFactory::GetTypeId());
        m_socket->Connect(InetSocketAddress(address, port));
        Simulator::ScheduleWithContext(sender->GetId(), Time(), &NrMeter::Send, this);
    }
}

void
NrMeter::Send()
{
    m_socket->Send(Create<Packet>(PAYLOAD_BYTES));
    // A user gets more than its share of the peak when others are out of range.
    const double interval = 8 * PAYLOAD_BYTES / std::max(m_leastRate, HEADROOM * 8 * m_arrivals);
    const uint64_t bytes = m_sink->GetTotalRx();
    m_arrivals = m_arrivals * std::exp(-interval / MEMORY) +
                 (bytes - std::exchange(m_seenBytes, bytes)) / MEMORY;
    Simulator::Schedule(Seconds(interval), &NrMeter::Send, this);
}

void
NrMeter::FollowDownlink(Ptr<NrUeNetDevice> ue)
{
    ue->GetPhy(0)->GetSpectrumPhy()->TraceConnectWithoutContext(
        "RxPacketTraceUe",
        MakeCallback(&NrMeter::Receive, this));
}

void
NrMeter::FollowUplink(Ptr<NrUeNetDevice> ue)
{
    const auto receive = [this,
                          phy = PeekPointer(ue->GetPhy(0))](const RxPacketTraceParams& block) {
        if (block.m_rnti == phy->GetRnti())
        {
            Receive(block);
        }
    };
    ue->GetTargetGnb()->GetPhy(0)->GetSpectrumPhy()->TraceConnectWithoutContext(
        "RxPacketTraceGnb",
        Callback<void, RxPacketTraceParams>(receive));
    RepeatRequest(ue);
}

void
NrMeter::RepeatRequest(Ptr<NrUeNetDevice> ue)
{
    // Before 5.1, a user asks once, and one whose first grants come to nothing never sends.
    // That would drop the weakest users from an array's results.
    if (Simulator::Now() - m_lastBlock >= MilliSeconds(PATIENCE) &&
        ue->GetRrc()->GetState() == NrUeRrc::CONNECTED_NORMALLY)
    {
        const auto gnb = ue->GetTargetGnb();
        gnb->GetScheduler(0)->DoSchedUlSrInfoReq(
            {gnb->GetPhy(0)->GetCurrentSfnSf(), {ue->GetRrc()->GetRnti()}});
    }
    Simulator::Schedule(MilliSeconds(PATIENCE), &NrMeter::RepeatRequest, this, ue);
}

void
NrMeter::Receive(RxPacketTraceParams block)
{
    // The trace fires for each packet in a block.
    if (std::exchange(m_lastBlock, Simulator::Now()) == Simulator::Now())
    {
        return;
    }
    ++m_totals.blocks;
    m_totals.sinr += block.m_sinr;
    if (block.m_rv == 0)
    {
        ++m_totals.firsts;
        m_totals.mcs += block.m_mcs;
        m_totals.errors += block.m_corrupt ? 1 : 0;
    }
}

void
NrMeter::Restart()
{
    m_totals = {Simulator::Now(), m_sink->GetTotalRx()};
}

MampNrStudy::Flow
NrMeter::Read() const
{
    MampNrStudy::Flow flow;
    flow.throughputMbps = 8e-6 * (m_sink->GetTotalRx() - m_totals.bytesBefore) /
                          (Simulator::Now() - m_totals.start).GetSeconds();
    if (m_totals.blocks > 0)
    {
        flow.meanSinrDb = MampToDb(m_totals.sinr / m_totals.blocks);
    }
    if (m_totals.firsts > 0)
    {
        flow.meanMcs = m_totals.mcs / m_totals.firsts;
        flow.bler = m_totals.errors / m_totals.firsts;
    }
    return flow;
}

} // namespace ns3::mamp
