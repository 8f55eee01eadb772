// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ue-mac.h"

#include "../phy/mamp-link-ends.h"
#include "../phy/mamp-receiver.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-limits.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampUeMac");
NS_OBJECT_ENSURE_REGISTERED(MampUeMac);

TypeId
MampUeMac::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampUeMac")
                            .SetParent<MampMac>()
                            .SetGroupName("Mamp")
                            .AddAttribute("CsiEstimator",
                                          "The channel estimator object of this user",
                                          TypeId::ATTR_GET | TypeId::ATTR_SET,
                                          PointerValue(),
                                          mamp::MakeVariantAccessor(&MampUeMac::m_estimator),
                                          MakePointerChecker<MampCsiEstimator>());
    return tid;
}

TypeId
MampUeMac::AddToDevice(TypeId tid)
{
    using Self = MampUeMac;
    return tid
        .AddAttribute("CsiEstimator",
                      "The way that a user learns its channel: ideal, pilots, or the TypeId name "
                      "of a MampCsiEstimator",
                      StringValue("ideal"),
                      OfMac(mamp::MakeVariantAccessor(&Self::m_estimator)),
                      MakeStringChecker())
        .AddAttribute("MaxRank",
                      "The most layers that this user asks for, if its antennas and its cell's "
                      "codebook allow",
                      UintegerValue(MampLimits::LAYERS),
                      OfMac(MakeUintegerAccessor(&Self::m_maxRank)),
                      MakeUintegerChecker<uint32_t>(1, MampLimits::LAYERS))
        .AddAttribute("FeedbackPeriod",
                      "The time between a user's reports, which must be a whole number of slots",
                      TimeValue(MilliSeconds(5)),
                      OfMac(MakeTimeAccessor(&Self::m_feedbackPeriod)),
                      MakeTimeChecker(MicroSeconds(1)))
        .AddAttribute("FeedbackDelay",
                      "The time from a user's measurement until the base station may act on it",
                      TimeValue(MilliSeconds(2)),
                      OfMac(MakeTimeAccessor(&Self::m_feedbackDelay)),
                      MakeTimeChecker(Seconds(0)))
        .AddAttribute("FeedbackLoss",
                      "The probability that a report is lost",
                      DoubleValue(0),
                      OfMac(MakeDoubleAccessor(&Self::m_feedbackLoss)),
                      MakeDoubleChecker<double>(0, 1))
        .AddAttribute("FeedbackBitErrorRate",
                      "The probability that a bit of a report is flipped unnoticed",
                      DoubleValue(0),
                      OfMac(MakeDoubleAccessor(&Self::m_feedbackBitErrorRate)),
                      MakeDoubleChecker<double>(0, 1))
        .AddAttribute("InterferenceWeight",
                      "The weight of the newest measurement in the mean interference from which a "
                      "CQI is worked out; 1 uses the newest alone",
                      DoubleValue(0.25),
                      OfMac(MakeDoubleAccessor(&Self::m_interferenceWeight)),
                      MakeDoubleChecker<double>(1e-3, 1))
        .AddAttribute("UplinkRate",
                      "The data rate of each user's uplink, in bit/s; 0 takes 10 Mbit/s for each "
                      "20 MHz of the carrier, and at least that",
                      DataRateValue(DataRate(0)),
                      OfMac(MakeDataRateAccessor(&Self::SetUplinkRate, &Self::GetUplinkRate)),
                      MakeDataRateChecker())
        .AddAttribute("UplinkDelay",
                      "The delay of each user's uplink, and of address resolution either way",
                      TimeValue(MilliSeconds(2)),
                      OfMac(MakeTimeAccessor(&Self::SetUplinkDelay, &Self::GetUplinkDelay)),
                      MakeTimeChecker(Seconds(0)))
        .AddTraceSource("Report",
                        "The user has chosen a rank, a codeword and a CQI to report",
                        OfMac(MakeTraceSourceAccessor(&Self::m_reportTrace)),
                        "ns3::MampReportRecord::TracedCallback")
        .AddTraceSource("Sinr",
                        "A slot for this user has ended",
                        OfMac(MakeTraceSourceAccessor(&Self::m_sinrTrace)),
                        "ns3::MampSinrRecord::TracedCallback")
        .AddTraceSource("TransportBlock",
                        "The user has tried to decode a transport block",
                        OfMac(MakeTraceSourceAccessor(&Self::m_blockTrace)),
                        "ns3::MampTransportBlockRecord::TracedCallback");
}

void
MampUeMac::DoDispose()
{
    m_pipe->Close();
    if (m_attachment.feedback)
    {
        m_attachment.feedback->pilotSymbols = 0;
        m_attachment.feedback->pilotStates = 0;
        m_attachment.feedback->reportBits = 0;
        m_attachment.feedback->noteDiscard = nullptr;
    }
    m_attachment = {};
    m_phy = nullptr;
    m_grant = nullptr;
    m_prepared = nullptr;
    m_estimator.Release();
    MampMac::DoDispose();
}

void
MampUeMac::SetUplinkRate(DataRate rate)
{
    m_uplinkRate = rate;
    // TCP's acknowledgements take up to 5 % of the downlink's rate, which follows the bandwidth.
    const double bandwidth = m_phy ? m_phy->GetChannel()->GetCarrier().GetBandwidth() : 0;
    m_pipe->rate =
        rate.GetBitRate() > 0 ? rate : DataRate(std::llround(std::max(10e6, bandwidth / 2)));
}

DataRate
MampUeMac::GetUplinkRate() const
{
    return m_pipe->rate;
}

void
MampUeMac::SetUplinkDelay(Time delay)
{
    m_pipe->delay = delay;
}

Time
MampUeMac::GetUplinkDelay() const
{
    return m_pipe->delay;
}

std::shared_ptr<mamp::Pipe>
MampUeMac::GetPipe() const
{
    return m_pipe;
}

uint32_t
MampUeMac::GetMaxRank(const MampCodebook& codebook, const MampUePhy& phy) const
{
    const uint32_t rank = std::min(m_maxRank, codebook.GetMaxRank());
    return rank > 1 ? std::min(rank, mamp::End::CountBranches(*phy.GetPhasedArray())) : rank;
}

void
MampUeMac::Join(uint32_t node, Ptr<MampUePhy> phy, mamp::Attachment attachment)
{
    NS_LOG_FUNCTION(this << node);
    m_node = node;
    m_phy = phy;
    m_attachment = std::move(attachment);
    m_attachment.clock->AddUe([self = Ptr<MampUeMac>(this), stay = m_stay](uint64_t slot) {
        if (stay == self->m_stay)
        {
            self->StartSlot(slot);
        }
        return stay == self->m_stay;
    });
    m_hasLeft = false;
    m_isNew = true;
    m_preparedFor = {};
    m_mean = {};
    m_harq = {};
    if (GetCell())
    {
        return;
    }
    SetCell(m_attachment.cell);
    m_pipe->queue = MakeQueue();
    m_pipe->noteRoom = [this] { NoteRoom(); };
    m_pipe->ue = {node, [this](Ptr<const Packet> frame) { Finish(frame, {}); }};
    m_attachment.feedback->noteDiscard = [this](const mamp::TransportBlock& block,
                                                MampDropReason reason) { Settle(block, reason); };
    SetUplinkRate(m_uplinkRate);
    phy->SetMacCallback(MakeCallback(&MampUeMac::ReceiveGrant, this));
}

void
MampUeMac::Suspend(bool leaves)
{
    ++m_stay;
    m_hasLeft = leaves;
}

bool
MampUeMac::IsPresent(uint32_t /* peer */) const
{
    return !m_hasLeft;
}

int64_t
MampUeMac::AssignStreams(int64_t stream)
{
    m_decoding->SetStream(stream);
    m_feedback->SetStream(stream + 1);
    m_estimatorStream = stream + 2;
    if (m_prepared)
    {
        m_prepared->SetStream(m_estimatorStream);
    }
    return 3;
}

mamp::Cell::Range
MampUeMac::FindPeers(Mac48Address to) const
{
    const bool reaches =
        to.IsGroup() || to == Mac48Address::ConvertFrom(GetCell()->GetDevice(0)->GetAddress());
    return {0, reaches ? 1U : 0U};
}

bool
MampUeMac::WantsMore(uint32_t /* peer */) const
{
    return m_pipe->queue->IsEmpty();
}

bool
MampUeMac::Enqueue(uint32_t /* peer */, Ptr<Packet> frame, uint16_t protocol)
{
    return m_pipe->SendUp(frame, protocol);
}

const mamp::ActiveCodebook&
MampUeMac::FollowCell()
{
    const mamp::CellInformation& cell = *m_attachment.information;
    const mamp::ActiveCodebook& codebook = *cell.GetCodebook();
    const bool isOther = m_prepared != m_estimator.Get();
    if (isOther)
    {
        m_prepared = m_estimator.Get();
        m_prepared->SetStream(m_estimatorStream);
    }
    if (isOther || m_preparedFor.first != codebook.beams || m_preparedFor.second != cell.covariance)
    {
        m_prepared->Prepare(codebook.beams->GetArray(),
                            codebook,
                            cell.covariance ? *cell.covariance : codebook.GetUniformCovariance());
        m_preparedFor = {codebook.beams, cell.covariance};
    }
    return codebook;
}

void
MampUeMac::StartSlot(uint64_t slot)
{
    if (!m_phy)
    {
        return;
    }
    const Time length = m_attachment.clock->GetSlot();
    const int64_t periodSlots = m_feedbackPeriod.GetTimeStep() / length.GetTimeStep();
    if (periodSlots * length.GetTimeStep() != m_feedbackPeriod.GetTimeStep())
    {
        MampFail("the feedback period (",
                 m_feedbackPeriod.GetSeconds() * 1e3,
                 " ms) must be a whole number of slots of ",
                 length.GetSeconds() * 1e3,
                 " ms");
    }
    m_reporting = std::exchange(m_isNew, false) || slot % periodSlots == 0;
    const mamp::ActiveCodebook& codebook = FollowCell();
    m_attachment.feedback->pilotSymbols = 1.0 * m_prepared->GetPilotSymbols() / periodSlots;
    m_attachment.feedback->pilotStates = 1.0 * m_prepared->GetPilotStates() / periodSlots;
    const uint32_t rankBits = GetMaxRank(codebook, *m_phy) - 1;
    m_attachment.feedback->reportBits =
        1.0 * (codebook.bits + mamp::Report::CQI_BITS + rankBits) / periodSlots;
    if (m_reporting)
    {
        Listen();
    }
}

void
MampUeMac::ReceiveGrant(Ptr<const MampSignalParameters> slot)
{
    MampRequire(slot->txPhy == m_attachment.information->phy && slot->block && !m_grant,
                "node ",
                m_node,
                " was sent an allocation that its base station's MAC did not make");
    m_grant = slot;
    Listen();
}

void
MampUeMac::Listen()
{
    if (!std::exchange(m_listening, true))
    {
        const mamp::CellInformation& cell = *m_attachment.information;
        m_phy->StartListening(cell.phy, GetMaxRank(*cell.codebook, *m_phy));
        m_attachment.clock->AtEndOfSlot(m_node, [this] { EndSlot(); });
    }
}

void
MampUeMac::EndSlot()
{
    if (!m_phy)
    {
        return;
    }
    m_listening = false;
    const MampSlotReception reception = m_phy->StopListening();
    if (m_grant)
    {
        Decode(*std::exchange(m_grant, nullptr), reception);
    }
    if (m_reporting && m_attachment.information->phy->GetMobility()) // unless it is disposed of
    {
        Report(reception);
    }
}

void
MampUeMac::Decode(const MampSignalParameters& slot, const MampSlotReception& reception)
{
    const MampAllocation& allocation = *slot.allocation;
    const Eigen::Index blocks = reception.signal.size();
    Eigen::ArrayXd sinr = reception.GetSinr();
    if (sinr.size() != allocation.rank * blocks)
    {
        sinr.setZero(allocation.rank * blocks); // the slot never arrived
    }
    m_sinrTrace({allocation.gnb,
                 m_node,
                 allocation.codeword,
                 MampToDb(reception.signal.mean() / reception.noise),
                 MampToDb(sinr.mean()),
                 allocation.rank,
                 {MampToDb(sinr.head(blocks).mean()),
                  allocation.rank > 1 ? MampToDb(sinr.tail(blocks).mean()) : NAN}});

    const mamp::LinkAdaptation& adaptation = *m_attachment.information->adaptation;
    const MampErrorModel& errors = adaptation.GetErrorModel();
    const MampMcs& mcs = adaptation.GetMcsTable()[allocation.mcs];
    const double effective =
        errors.GetEffectiveSinr(m_harq.Combine(allocation, sinr), mcs.modulationOrder);
    const bool decoded =
        m_decoding->GetValue() >= errors.GetBlockErrorRate(effective, mcs, allocation.bits);
    NS_LOG_DEBUG("copy " << allocation.transmission << " of block " << allocation.block
                         << (decoded ? " is decoded at " : " fails at ") << MampToDb(effective)
                         << " dB");
    m_attachment.feedback->acknowledgements.Post(allocation.acknowledgementDelay,
                                                 {allocation.block, decoded});
    m_blockTrace({allocation.gnb,
                  m_node,
                  allocation.mcs,
                  allocation.bits,
                  allocation.transmission,
                  MampToDb(effective),
                  decoded,
                  allocation.rank});
    if (decoded || allocation.last)
    {
        m_harq.Release(allocation.block);
        Settle(*slot.block, decoded ? mamp::Reassembler::Fate() : MampDropReason::HARQ_FAILED);
    }
}

void
MampUeMac::Settle(const mamp::TransportBlock& block, mamp::Reassembler::Fate fate)
{
    m_reassembler.Settle(block, fate, [this](Ptr<const Packet> frame, mamp::Reassembler::Fate own) {
        Finish(frame, own);
    });
}

void
MampUeMac::Finish(Ptr<const Packet> frame, mamp::Reassembler::Fate fate) const
{
    m_attachment.feedback->noteFate(frame, fate);
    if (!fate)
    {
        Receive(frame);
    }
}

Eigen::MatrixXcd
MampUeMac::Estimate(const Eigen::MatrixXcd& channel) const
{
    Eigen::MatrixXcd estimate = m_prepared->Estimate(channel);
    MampRequire(estimate.rows() == channel.rows() && estimate.cols() == channel.cols() &&
                    std::isfinite(mamp::GetPower(estimate)),
                "the CSI estimator must return a finite matrix of the channel's size");
    m_attachment.feedback->noteEstimate(estimate);
    return estimate;
}

Eigen::MatrixXcd
MampUeMac::Apply(const Eigen::MatrixXcd& channel, uint32_t rank, uint32_t index) const
{
    const mamp::CellInformation& cell = *m_attachment.information;
    const Eigen::MatrixXcd swept =
        cell.phy->ApplyAcrossBand(cell.codebook->GetPrecoder(rank, index), channel);
    return swept.size() > 0 ? swept : cell.codebook->Apply(channel, rank, index);
}

MampUeMac::Choice
MampUeMac::Choose(const Eigen::MatrixXcd& estimate, uint32_t rank) const
{
    const mamp::ActiveCodebook& codebook = *m_attachment.information->codebook;
    const mamp::LinkAdaptation& adaptation = *m_attachment.information->adaptation;
    const Eigen::Index blocks = m_mean.interference.size();
    const uint32_t index =
        rank == 1 ? codebook.Choose(estimate)
                  : codebook.ChooseRankTwo(estimate,
                                           blocks,
                                           adaptation.GetMcsTable().back().modulationOrder);

    Eigen::Array2d missed = Eigen::Array2d::Zero();
    for (uint32_t layer = 0; layer < rank; ++layer)
    {
        missed(layer) = m_prepared->GetMissedSinr(codebook.GetBeam(rank, index, layer));
    }
    const Eigen::ArrayXd sinr = mamp::GetLayerSinrs(Apply(estimate, rank, index), blocks, missed);
    return {rank, index, adaptation.GetCqi(sinr, rank), sinr.mean()};
}

void
MampUeMac::Report(const MampSlotReception& reception)
{
    const mamp::CellInformation& cell = *m_attachment.information;
    const mamp::ActiveCodebook& codebook = FollowCell();
    const Ptr<MampSpectrumChannel> air = m_phy->GetChannel();
    const double density = cell.phy->GetTxPowerW() / air->GetCarrier().GetBandwidth();
    const Eigen::MatrixXcd channel = air->GetChannelMatrix(*cell.phy, *m_phy);
    mamp::AverageInterference(m_mean, reception, m_interferenceWeight);
    const Eigen::MatrixXcd estimate = Estimate(mamp::WhitenInterference(channel, m_mean, density));

    const uint32_t maxRank = GetMaxRank(codebook, *m_phy);
    Choice choice = Choose(estimate, maxRank);
    const double efficiency = cell.adaptation->GetEfficiency(choice.cqi, choice.rank);
    if (maxRank > 1 && efficiency <= cell.adaptation->GetEfficiency(mamp::Report::TOP_CQI, 1))
    {
        const Choice one = Choose(estimate, 1);
        choice = cell.adaptation->GetEfficiency(one.cqi, 1) >= efficiency ? one : choice;
    }

    const bool lost = m_feedback->GetValue() < m_feedbackLoss;
    const mamp::Report heard{cell.codebook,
                             Corrupt(choice.index, codebook.bits),
                             Corrupt(choice.cqi, mamp::Report::CQI_BITS),
                             Corrupt(choice.rank - 1, maxRank - 1) + 1};
    NS_LOG_DEBUG("reports codeword " << choice.index << " of rank " << choice.rank << " and CQI "
                                     << choice.cqi << (lost ? ", which is lost" : ""));
    if (!lost && heard.index < codebook.GetSize())
    {
        m_attachment.feedback->reports.Post(m_feedbackDelay, heard);
    }

    const Eigen::Index blocks = m_mean.interference.size();
    const Eigen::MatrixXcd truth = Apply(channel, choice.rank, choice.index);
    m_reportTrace(
        {cell.gnb,
         m_node,
         codebook.version,
         choice.index,
         choice.cqi,
         MampToDb(choice.sinr),
         lost,
         !lost &&
             (heard.index != choice.index || heard.cqi != choice.cqi || heard.rank != choice.rank),
         MampToDb(truth.squaredNorm() * density / reception.noise / blocks),
         MampToDb(
             mamp::GetLayerSinrs(mamp::WhitenInterference(truth, m_mean, density), blocks).mean()),
         choice.rank});
}

uint32_t
MampUeMac::Corrupt(uint32_t value, uint32_t bits) const
{
    for (uint32_t bit = 0; bit < bits && m_feedbackBitErrorRate > 0; ++bit)
    {
        value ^= m_feedback->GetValue() < m_feedbackBitErrorRate ? 1U << bit : 0;
    }
    return value;
}

} // namespace ns3
