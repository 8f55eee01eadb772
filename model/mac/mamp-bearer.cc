// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-bearer.h"

#include "../common/mamp-linear-algebra.h"
#include "../common/mamp-type-lookup.h"
#include "mamp-cell.h"

#include "ns3/drop-tail-queue.h"
#include "ns3/mamp-decibel.h"
#include "ns3/simulator.h"

namespace ns3::mamp
{

namespace
{

constexpr uint32_t CQI_BITS = 4;

Ptr<Queue<Packet>>
MakeQueue(QueueSize size)
{
    auto queue = CreateObject<DropTailQueue<Packet>>();
    queue->SetMaxSize(size);
    return queue;
}

/** \return whether a frame is ARP or IPv6 neighbour discovery, which a real cell does not need */
bool
IsAddressResolution(const Packet& frame, uint16_t protocol)
{
    constexpr uint16_t arp = 0x0806;
    constexpr uint16_t ipv6 = 0x86DD;
    if (protocol != ipv6)
    {
        return protocol == arp;
    }
    constexpr uint32_t nextHeaderAt = FRAME_HEADER_BYTES + 6;
    constexpr uint32_t typeAt = FRAME_HEADER_BYTES + 40;
    constexpr uint8_t icmpv6 = 58;
    constexpr uint8_t neighbourSolicitation = 135;
    constexpr uint8_t neighbourAdvertisement = 136;
    uint8_t start[typeAt + 1] = {};
    frame.CopyData(start, sizeof(start));
    return start[nextHeaderAt] == icmpv6 &&
           (start[typeAt] == neighbourSolicitation || start[typeAt] == neighbourAdvertisement);
}

} // namespace

Bearer::Bearer(Cell& cell, MampGnbNetDevice& gnb, Ptr<MampUeNetDevice> ue)
    : m_cell(cell),
      m_gnb(gnb),
      m_ue(ue),
      m_harq(MakeQueue(gnb.m_maxQueueSize)),
      m_uplinkQueue(MakeQueue(ue->m_maxQueueSize))
{
}

Ptr<MampUeNetDevice>
Bearer::GetUe() const
{
    return m_ue;
}

uint64_t
Bearer::GetPendingBytes() const
{
    return m_harq.GetPendingBytes() + m_resolutionBytes;
}

bool
Bearer::Send(const MampNetDevice& from, Ptr<Packet> frame, uint16_t protocol)
{
    const bool downlink = &from == &m_gnb;
    if (IsAddressResolution(*frame, protocol))
    {
        // Lost behind a full queue, it would cut the user off for minutes.
        m_resolutionBytes += downlink ? frame->GetSize() : 0;
        const Ptr<Node> to = downlink ? m_ue->GetNode() : m_gnb.GetNode();
        Simulator::ScheduleWithContext(to->GetId(),
                                       m_ue->m_uplinkDelay,
                                       &Bearer::DeliverResolution,
                                       this,
                                       frame,
                                       downlink);
        return true;
    }
    if (downlink)
    {
        return m_harq.Enqueue(frame);
    }
    const bool accepted = m_uplinkQueue->Enqueue(frame);
    if (!m_uplinkBusy)
    {
        SendUplink();
    }
    return accepted;
}

void
Bearer::DeliverResolution(Ptr<const Packet> frame, bool downlink)
{
    if (!downlink)
    {
        m_gnb.Receive(frame);
        return;
    }
    m_resolutionBytes -= frame->GetSize();
    m_ue->Receive(frame);
}

void
Bearer::SendUplink()
{
    const Ptr<const Packet> frame = m_uplinkQueue->Dequeue();
    m_uplinkBusy = bool(frame);
    if (!frame)
    {
        return;
    }
    MampRequire(m_ue->m_uplinkRate.GetBitRate() > 0, "UplinkRate must be positive");
    const Time length =
        m_ue->m_uplinkRate.CalculateBytesTxTime(frame->GetSize() - FRAME_HEADER_BYTES);
    Simulator::Schedule(length, &Bearer::SendUplink, this);
    Simulator::ScheduleWithContext(m_gnb.GetNode()->GetId(),
                                   length + m_ue->m_uplinkDelay,
                                   &MampNetDevice::Receive,
                                   &m_gnb,
                                   frame);
}

void
Bearer::Start()
{
    m_estimator = CreateVariant<MampCsiEstimator>(
        m_ue->m_csiEstimator,
        {{"ideal", "ns3::MampCsiEstimator"}, {"pilots", "ns3::MampPilotCsiEstimator"}},
        "CSI estimator");
    m_estimator->SetStream(m_ue->m_estimatorStream);
    m_estimator->Prepare(m_gnb.GetPhy()->GetArray()->GetArray(),
                         m_cell.GetCodebook()->codebook,
                         m_cell.GetCovariance());
}

void
Bearer::StartSlot(uint64_t slot)
{
    const int64_t slotSteps = m_cell.GetCarrier().GetSlot().GetTimeStep();
    const int64_t periodSteps = m_ue->m_feedbackPeriod.GetTimeStep();
    MampRequire(periodSteps % slotSteps == 0,
                "the feedback period (",
                m_ue->m_feedbackPeriod.GetSeconds() * 1e3,
                " ms) must be a whole number of slots of ",
                m_cell.GetCarrier().GetSlot().GetSeconds() * 1e3,
                " ms");
    m_periodSlots = periodSteps / slotSteps;
    m_reporting = !m_estimator || slot % m_periodSlots == 0;
    if (!m_estimator)
    {
        Start();
    }
    if (m_reporting)
    {
        Listen();
    }

    const Time now = Simulator::Now();
    for (; !m_reportsInFlight.empty() && m_reportsInFlight.front().due <= now;
         m_reportsInFlight.pop_front())
    {
        m_report = m_reportsInFlight.front();
    }
    for (; !m_outcomesInFlight.empty() && m_outcomesInFlight.front().due <= now;
         m_outcomesInFlight.pop_front())
    {
        const Outcome& outcome = m_outcomesInFlight.front();
        m_offsetDb = m_cell.GetAdaptation().UpdateOffset(m_offsetDb,
                                                         m_gnb.m_outerLoopStepDb,
                                                         outcome.mcs,
                                                         outcome.decoded);
    }
}

double
Bearer::GetPilotSymbolsPerSlot() const
{
    return 1.0 * m_estimator->GetPilotSymbols() / m_periodSlots;
}

double
Bearer::GetReportBitsPerSlot() const
{
    return 1.0 * (m_cell.GetCodebook()->codebook.GetBits() + CQI_BITS) / m_periodSlots;
}

bool
Bearer::IsReady()
{
    const Time now = Simulator::Now();
    return m_report && (m_harq.FindRetransmission(now) ||
                        (m_report->cqi >= m_gnb.m_minCqi && m_harq.HasNewData() &&
                         m_harq.CountBusyProcesses(now) < m_gnb.m_harqProcesses));
}

const Bearer::Report&
Bearer::GetReport() const
{
    return *m_report;
}

uint32_t
Bearer::GetMcs() const
{
    if (m_gnb.m_fixedMcs < 0)
    {
        return m_cell.GetAdaptation().GetMcs(m_report->cqi, m_offsetDb);
    }
    MampRequire(static_cast<size_t>(m_gnb.m_fixedMcs) < m_cell.GetMcsTable().size(),
                "FixedMcs is ",
                m_gnb.m_fixedMcs,
                ", but the MCS table ends at ",
                m_cell.GetMcsTable().size() - 1);
    return m_gnb.m_fixedMcs;
}

void
Bearer::Grant(uint32_t resourceElements)
{
    m_granted = m_harq.FindRetransmission(Simulator::Now());
    if (!m_granted)
    {
        const uint32_t mcs = GetMcs();
        m_granted = &m_harq.Fill({mcs,
                                  m_cell.GetMcsTable()[mcs].GetTransportBlockSize(resourceElements),
                                  resourceElements},
                                 m_gnb.m_segmentOverhead);
    }
    m_granted->knownAt = Time::Max();
    m_grantedShare = 1.0 * resourceElements / m_granted->resourceElements;
    Listen();
}

void
Bearer::Listen()
{
    if (!m_ue->m_phy->IsListening())
    {
        m_ue->m_phy->StartListening(m_gnb.GetPhy());
        Simulator::ScheduleWithContext(m_ue->GetNode()->GetId(),
                                       m_cell.GetCarrier().GetSlot(),
                                       &Bearer::EndSlot,
                                       this);
    }
}

void
Bearer::EndSlot()
{
    const MampSlotReception reception = m_ue->m_phy->StopListening();
    if (m_granted)
    {
        Decode(*std::exchange(m_granted, nullptr), reception);
        m_harq.Release(Simulator::Now(), [this](Ptr<Packet> frame, bool intact) {
            if (intact)
            {
                m_ue->Receive(frame);
            }
            else
            {
                m_gnb.m_dropTrace(frame, MampDropReason::HARQ_FAILED);
            }
        });
    }
    if (m_reporting)
    {
        MakeReport(reception);
    }
}

void
Bearer::Decode(TransportBlock& block, const MampSlotReception& reception)
{
    const uint32_t gnb = m_gnb.GetNode()->GetId();
    const uint32_t ue = m_ue->GetNode()->GetId();
    const Eigen::ArrayXd sinr = reception.GetSinr();
    m_ue->m_sinrTrace({gnb,
                       ue,
                       m_report->index,
                       MampToDb(reception.signal.mean() / reception.noise),
                       MampToDb(sinr.mean())});

    // Chase combining adds the energy of each copy.
    if (block.transmissions++ == 0)
    {
        block.combinedSinr = sinr;
    }
    else
    {
        block.combinedSinr += m_grantedShare * sinr;
    }
    const MampMcs& mcs = m_cell.GetMcsTable()[block.mcs];
    const double effective =
        m_cell.GetErrorModel().GetEffectiveSinr(block.combinedSinr, mcs.modulationOrder);
    block.decoded = m_ue->m_decoding->GetValue() >=
                    m_cell.GetErrorModel().GetBlockErrorRate(effective, mcs, block.bits);
    block.settled = block.decoded || block.transmissions >= m_gnb.m_maxTransmissions;
    block.knownAt = Simulator::Now() + m_gnb.m_harqDelay;
    if (block.transmissions == 1)
    {
        m_outcomesInFlight.push_back({block.mcs, block.decoded, block.knownAt});
    }
    m_ue->m_blockTrace(
        {gnb, ue, block.mcs, block.bits, block.transmissions, MampToDb(effective), block.decoded});
}

void
Bearer::MakeReport(const MampSlotReception& reception)
{
    if (m_meanInterference.size() == 0)
    {
        m_meanInterference = reception.interference;
    }
    m_meanInterference +=
        m_ue->m_interferenceWeight * (reception.interference - m_meanInterference);

    const MampGnbPhy& gnbPhy = *m_gnb.m_phy;
    const Eigen::Index blocks = m_meanInterference.size();
    const Eigen::ArrayXd sinrPerGain = gnbPhy.GetTxPowerW() / m_cell.GetCarrier().GetBandwidth() /
                                       (m_meanInterference + reception.noise);
    Eigen::MatrixXcd channel = gnbPhy.GetChannel()->GetChannelMatrix(gnbPhy, *m_ue->m_phy);
    const Eigen::Index branches = channel.rows() / blocks;
    const Eigen::VectorXd scale = sinrPerGain.sqrt().replicate(branches, 1);
    const Eigen::MatrixXcd estimate = m_estimator->Estimate(scale.asDiagonal() * channel);
    MampRequire(estimate.rows() == channel.rows() && estimate.cols() == channel.cols() &&
                    estimate.allFinite(),
                "the CSI estimator must return a finite matrix of the channel's size");
    const uint32_t ue = m_ue->GetNode()->GetId();
    m_gnb.m_estimateTrace(ue, estimate);

    const std::shared_ptr<const ActiveCodebook> codebook = m_cell.GetCodebook();
    const Eigen::MatrixXd gains = Multiply(estimate, codebook->weights).cwiseAbs2();
    uint32_t index = 0;
    gains.colwise().sum().maxCoeff(&index);
    const Eigen::ArrayXd sinr =
        Eigen::MatrixXd::Map(gains.col(index).data(), blocks, branches).rowwise().sum();
    const uint32_t cqi = m_cell.GetAdaptation().GetCqi(sinr);

    const bool lost = m_ue->m_feedback->GetValue() < m_ue->m_feedbackLoss;
    const Report heard{codebook,
                       Corrupt(index, codebook->codebook.GetBits()),
                       Corrupt(cqi, CQI_BITS),
                       Simulator::Now() + m_ue->m_feedbackDelay};
    if (!lost && heard.index < codebook->codebook.GetSize())
    {
        m_reportsInFlight.push_back(heard);
    }
    m_ue->m_reportTrace({m_gnb.GetNode()->GetId(),
                         ue,
                         codebook->version,
                         index,
                         cqi,
                         MampToDb(sinr.mean()),
                         lost,
                         !lost && (heard.index != index || heard.cqi != cqi)});
}

uint32_t
Bearer::Corrupt(uint32_t value, uint32_t bits) const
{
    for (uint32_t bit = 0; bit < bits && m_ue->m_feedbackBitErrorRate > 0; ++bit)
    {
        value ^= m_ue->m_feedback->GetValue() < m_ue->m_feedbackBitErrorRate ? 1U << bit : 0;
    }
    return value;
}

} // namespace ns3::mamp
