// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-user-meter.h"

#include "../../model/traffic/mamp-flow.h"
#include "../../model/traffic/mamp-stamp.h"

#include "ns3/packet-sink.h"
#include "ns3/udp-server.h"

namespace ns3::mamp
{

void
UserMeter::Mean::Add(double value)
{
    sum += value;
    ++count;
}

double
UserMeter::Mean::GetOr(double none) const
{
    return count > 0 ? sum / count : none;
}

UserMeter::UserMeter(Time start, Ptr<Node> node)
    : m_start(start),
      m_node(node)
{
    place.node = node ? node->GetId() : 0;
    place.couplingLossDb = INFINITY;
    place.geometryDb = MampToDb(0);
}

void
UserMeter::Follow(Ptr<Application> application)
{
    // The arguments of UdpServer's trace Rx differ between ns-3's releases.
    void (*receive)(Ptr<UserMeter>, Ptr<const Packet>, const Address&, const Address&) =
        [](Ptr<UserMeter> meter, Ptr<const Packet> packet, const Address&, const Address&) {
            meter->Receive(packet);
        };
    if (DynamicCast<PacketSink>(application) || DynamicCast<UdpServer>(application))
    {
        m_hasSink = application->TraceConnectWithoutContext(
            "RxWithAddresses",
            MakeBoundCallback(receive, Ptr<UserMeter>(this)));
    }
}

bool
UserMeter::FindSinks()
{
    const uint32_t before = m_seen;
    while (m_node && m_seen < m_node->GetNApplications())
    {
        Follow(m_node->GetApplication(m_seen++));
    }
    return m_seen > before;
}

bool
UserMeter::HasSink() const
{
    return m_hasSink;
}

void
UserMeter::Receive(Ptr<const Packet> packet)
{
    const Time now = Simulator::Now();
    if (now <= m_start)
    {
        return;
    }
    m_bytes += packet->GetSize();
    // What TCP hands over at once has a stamp for each segment. But a single packet that a radio
    // has cut up and joined again has its stamp once for each piece.
    constexpr uint32_t longestSingle = 1500;
    std::optional<uint64_t> counted;
    for (ByteTagIterator tags = packet->GetByteTagIterator(); tags.HasNext();)
    {
        if (const ByteTagIterator::Item tag = tags.Next(); tag.GetTypeId() == Stamp::GetTypeId())
        {
            Stamp stamp;
            tag.GetTag(stamp);
            if (counted != stamp.packet || packet->GetSize() > longestSingle)
            {
                m_delays.Add(now - stamp.ready);
            }
            counted = stamp.packet;
        }
    }
}

void
UserMeter::Sinr(const MampSinrRecord& record)
{
    // A script may install a sink at any time, and this comes before the slot's packets.
    if (FindSinks())
    {
        StampPackets();
    }
    if (Simulator::Now() > m_start)
    {
        m_rank.Add(record.rank);
        m_snr.Add(MampFromDb(record.snrDb));
        m_sinr.Add(MampFromDb(record.sinrDb));
    }
}

void
UserMeter::Block(const MampTransportBlockRecord& record)
{
    if (Simulator::Now() > m_start && record.transmission == 1)
    {
        m_failed.Add(record.decoded ? 0 : 1);
        m_mcs.Add(record.mcs);
        if (IsSignal(record.effectiveSinrDb)) // or it would swamp a mean in dB
        {
            m_effectiveDb.Add(record.effectiveSinrDb);
        }
    }
}

void
UserMeter::Report(const MampReportRecord& record)
{
    m_feedbackBits += Simulator::Now() > m_start ? record.bits : 0;
    m_reportedSnr.Add(MampFromDb(record.trueSnrDb));
    m_reportedSinr.Add(MampFromDb(record.trueSinrDb));
    if (IsSignal(record.trueSinrDb))
    {
        m_reportedDb.Add(record.trueSinrDb);
    }
}

void
UserMeter::Handover(const MampHandoverRecord& /* record */)
{
    m_handovers += Simulator::Now() > m_start ? 1 : 0;
}

MampUserResult
UserMeter::Read(Time length) const
{
    MampUserResult result = place;
    result.throughputMbps = 8e-6 * m_bytes / length.GetSeconds();
    result.feedbackBps = m_feedbackBits / length.GetSeconds();
    result.delays = m_delays;
    result.slots = m_rank.count;
    result.handovers = m_handovers;
    result.meanRank = m_rank.GetOr(0);
    result.meanSnrDb = MampToDb(m_snr.GetOr(m_reportedSnr.GetOr(0)));
    result.meanSinrDb = MampToDb(m_sinr.GetOr(m_reportedSinr.GetOr(0)));
    result.effectiveSinrDb = (m_mcs.count > 0 ? m_effectiveDb : m_reportedDb).GetOr(MampToDb(0));
    result.bler = m_failed.GetOr(0);
    result.meanMcs = m_mcs.GetOr(0);
    bool hasOnlyFiles = true;
    for (uint32_t k = 0; m_node && k < m_node->GetNApplications(); ++k)
    {
        const Ptr<Application> application = m_node->GetApplication(k);
        const auto flow = application->GetObject<Flow>();
        if (flow && !flow->IsEndless())
        {
            for (const auto& [bytes, arrived, taken] : flow->ListFiles(m_start))
            {
                ++result.files;
                result.unfinishedFiles += arrived < bytes ? 1 : 0;
                result.perceivedMbps += 8e-6 * arrived / taken.GetSeconds(); // TR 36.889, A.1.1
                result.offeredMbps += 8e-6 * bytes / length.GetSeconds();
            }
        }
        else if (DynamicCast<PacketSink>(application) || DynamicCast<UdpServer>(application))
        {
            hasOnlyFiles = false;
        }
    }
    result.perceivedMbps /= std::max(result.files, 1U);
    result.isIdle = hasOnlyFiles && result.files == 0;
    return result;
}

} // namespace ns3::mamp
