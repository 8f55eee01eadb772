// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-flow.h"

#include "../common/mamp-warn-once.h"
#include "mamp-stamp.h"

#include "ns3/packet-sink.h"
#include "ns3/traffic-control-layer.h"

namespace ns3::mamp
{
namespace
{

constexpr uint32_t PAYLOAD_BYTES = 1400;
/// A paced source offers at least HEADROOM times what has arrived in the last MEMORY seconds.
constexpr double HEADROOM = 1.5;
constexpr double MEMORY = 0.02;
/// The seconds without an arrival after which a paced source takes one packet for lost.
constexpr double PATIENCE = 1;

} // namespace

TypeId
Flow::GetTypeId()
{
    static TypeId tid = TypeId("ns3::mamp::Flow").SetParent<Object>().HideFromDocumentation();
    return tid;
}

Flow::Flow(Plan plan, InetSocketAddress address)
    : m_plan(std::move(plan)),
      m_address(address)
{
}

void
Flow::DoDispose()
{
    m_stop = Time();
    m_socket = nullptr;
    m_home = nullptr;
    Object::DoDispose();
}

bool
Flow::IsEndless() const
{
    return m_plan.fileBytes == 0;
}

bool
Flow::HasRunSince(Time start) const
{
    return m_start <= start && m_stop >= Simulator::Now() - TimeStep(1);
}

void
Flow::Open(Ptr<Socket> socket,
           Ptr<MampGnbNetDevice> home,
           const Address& receiver,
           double peakRate,
           Time slot)
{
    m_socket = socket;
    m_peakRate = peakRate;
    m_backlogBytes = peakRate * slot.GetSeconds() / 8;
    if (home)
    {
        m_home = &GetGnbMac(*home);
        m_place = m_home->GetPeers(Mac48Address::ConvertFrom(receiver)).first;
    }
    TimeValue start;
    TimeValue stop;
    GetObject<PacketSink>()->GetAttribute("StartTime", start);
    GetObject<PacketSink>()->GetAttribute("StopTime", stop);
    m_start = Simulator::Now() + start.Get();
    m_stop = stop.Get().IsZero() ? Time::Max() : Simulator::Now() + stop.Get();
    Simulator::ScheduleWithContext(socket->GetNode()->GetId(),
                                   start.Get(),
                                   &Flow::Start,
                                   Ptr<Flow>(this));
}

void
Flow::Start()
{
    if (Simulator::Now() >= m_stop)
    {
        return;
    }
    const Ptr<Node> sender = m_socket->GetNode();
    MampRequire(m_socket->Bind() == 0,
                "node ",
                sender->GetId(),
                " has ports for only 16384 flows: use fewer users or more cells");
    MampRequire(m_socket->Connect(m_address) == 0,
                "node ",
                sender->GetId(),
                " has no route to ",
                m_address.GetIpv4());

    const Ptr<NetDevice> gnb = m_home ? m_home->GetCell()->GetDevice(0) : nullptr;
    const bool seesQueue = gnb && gnb->GetNode() == sender &&
                           !sender->GetObject<TrafficControlLayer>()->GetRootQueueDiscOnDevice(gnb);
    if (m_plan.leastRate > 0 && (m_plan.isTcp || seesQueue))
    {
        WarnOnce("the traffic's LeastRate has no effect on TCP, or on a source in the "
                 "user's base station");
    }
    if (IsEndless())
    {
        m_unsent.push_back({Time(), UINT64_MAX});
    }
    else
    {
        Simulator::Schedule(Seconds(m_plan.gaps->GetValue()), &Flow::Request, Ptr<Flow>(this));
    }
    if (gnb && !m_plan.isTcp && !IsEndless())
    {
        gnb->TraceConnectWithoutContext("Drop", MakeCallback(&Flow::Repeat, Ptr<Flow>(this)));
    }
    if (!IsEndless() || !(m_plan.isTcp || seesQueue))
    {
        GetObject<PacketSink>()->TraceConnectWithoutContext("Rx",
                                                            MakeCallback(&Flow::Receive, this));
    }
    if (m_plan.isTcp)
    {
        m_socket->SetSendCallback(MakeCallback(&Flow::Feed, Ptr<Flow>(this)));
    }
    else if (seesQueue)
    {
        m_home->AddSource(m_place, m_backlogBytes, [flow = Ptr<Flow>(this)] {
            flow->Send(PAYLOAD_BYTES);
        });
    }
    else
    {
        // Endless flows share their cell, but a file may have it to itself.
        const double shares = IsEndless() && gnb ? m_home->CountPeers() : 1;
        m_plan.leastRate = m_plan.leastRate > 0 ? m_plan.leastRate : HEADROOM * m_peakRate / shares;
        Pace();
    }
}

void
Flow::Request()
{
    if (Simulator::Now() < m_stop)
    {
        m_unsent.push_back({m_asked.emplace_back(Simulator::Now()), m_plan.fileBytes});
        if (m_plan.isTcp)
        {
            Feed(m_socket, 0);
        }
        Simulator::Schedule(Seconds(m_plan.gaps->GetValue()), &Flow::Request, Ptr<Flow>(this));
    }
}

bool
Flow::Send(uint32_t most)
{
    if (m_unsent.empty() || most == 0 || Simulator::Now() >= m_stop)
    {
        return false;
    }
    const Piece next = m_unsent.front();
    const auto packet = Create<Packet>(std::min<uint64_t>(most, next.bytes));
    const Piece piece{next.ready, packet->GetSize(), packet->GetUid(), Simulator::Now()};
    if (!IsEndless())
    {
        Stamp stamp;
        stamp.ready = piece.ready;
        stamp.packet = piece.packet;
        packet->AddByteTag(stamp);
    }
    if (m_plan.isTcp && m_socket->Send(packet) < 0)
    {
        return false;
    }
    if ((m_unsent.front().bytes -= piece.bytes) == 0)
    {
        m_unsent.pop_front();
    }
    // UDP goes last, since the device may hand the packet straight back to Repeat().
    if (!m_plan.isTcp)
    {
        m_flying.insert(m_flying.end(), IsEndless() ? 0 : 1, piece);
        if (m_socket->Send(packet) < 0)
        {
            WarnOnce("node ", m_socket->GetNode()->GetId(), " has no route for its traffic");
        }
    }
    return true;
}

void
Flow::Feed(Ptr<Socket> socket, uint32_t /* room */)
{
    while (Send(socket->GetTxAvailable()))
    {
    }
}

void
Flow::Pace()
{
    // If the last packets were lost, no later one shows it. One that is sent again will.
    const bool probes =
        !m_flying.empty() &&
        Simulator::Now() - Max(m_flying.front().sent, m_progress) > Seconds(PATIENCE);
    if (probes)
    {
        m_progress = Simulator::Now();
        GiveUpOldest();
    }
    // A user gets more than its share of the peak when others are out of range.
    double seconds = 8 * PAYLOAD_BYTES / std::max(m_plan.leastRate, HEADROOM * 8 * m_arrivals);
    // A file fills the path and the user's queue, and does not go on to overflow it.
    const double window = MEMORY + (m_transit == Time::Max() ? 0 : m_transit.GetSeconds());
    if ((m_flying.size() * seconds > window && !probes) || !Send(PAYLOAD_BYTES))
    {
        seconds = std::max(seconds, 2.5e-4);
    }
    m_arrivals *= std::exp(-seconds / MEMORY);
    if (Simulator::Now() < m_stop)
    {
        Simulator::Schedule(Seconds(seconds), &Flow::Pace, Ptr<Flow>(this));
    }
}

std::deque<Flow::Piece>::iterator
Flow::FindFlying(const Packet& packet)
{
    Stamp stamp;
    return !packet.FindFirstMatchingByteTag(stamp)
               ? m_flying.end()
               : std::find_if(m_flying.begin(), m_flying.end(), [&](const Piece& piece) {
                     return piece.packet == stamp.packet;
                 });
}

void
Flow::GiveUpOldest()
{
    m_unsent.push_front(m_flying.front());
    m_flying.pop_front();
}

void
Flow::Repeat(Ptr<const Packet> frame, MampDropReason /* reason */)
{
    if (const auto piece = FindFlying(*frame); piece != m_flying.end())
    {
        m_unsent.push_front(*piece);
        m_flying.erase(piece);
    }
}

void
Flow::Receive(Ptr<const Packet> packet, const Address& /* from */)
{
    m_arrivals += packet->GetSize() / MEMORY;
    m_progress = Simulator::Now();
    if (!m_plan.isTcp)
    {
        const auto piece = FindFlying(*packet);
        if (piece == m_flying.end())
        {
            return; // endless data, or a packet that has been sent again
        }
        m_transit = Min(m_transit, Simulator::Now() - piece->sent);
        // Packets keep their order, so those before it are lost.
        for (auto lost = piece - m_flying.begin(); lost > 0; --lost)
        {
            GiveUpOldest();
        }
        m_flying.pop_front();
    }
    m_fileBytes += packet->GetSize();
    m_done.resize(m_fileBytes / m_plan.fileBytes, Simulator::Now());
}

std::vector<Flow::File>
Flow::ListFiles(Time start) const
{
    const Time now = Simulator::Now();
    std::vector<File> files;
    for (size_t k = 0; k < m_asked.size(); ++k)
    {
        if (m_asked[k] > start && m_asked[k] < now)
        {
            const bool isWhole = k < m_done.size();
            const uint64_t begun = k == m_done.size() ? m_fileBytes % m_plan.fileBytes : 0;
            files.push_back({m_plan.fileBytes,
                             isWhole ? m_plan.fileBytes : begun,
                             (isWhole ? m_done[k] : now) - m_asked[k]});
        }
    }
    return files;
}

} // namespace ns3::mamp
