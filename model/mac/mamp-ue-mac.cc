// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ue-mac.h"

#include "../phy/mamp-link-ends.h"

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
                                          MakePointerChecker<MampCsiEstimator>())
                            .AddAttribute("Reporting",
                                          "The feedback scheme object of this user",
                                          TypeId::ATTR_GET | TypeId::ATTR_SET,
                                          PointerValue(),
                                          mamp::MakeVariantAccessor(&MampUeMac::m_scheme),
                                          MakePointerChecker<MampFeedbackScheme>());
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
        .AddAttribute("Reporting",
                      "What a user reports: wideband, one codeword; subband, weights for each "
                      "subband too; or the TypeId name of a MampFeedbackScheme",
                      StringValue("wideband"),
                      OfMac(mamp::MakeVariantAccessor(&Self::m_scheme)),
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
        .AddAttribute("TriedStates",
                      "The number of its own states through which a terminal hears pilots in each "
                      "period; the cell sends all its pilots once for each. With 1, every other "
                      "report is left out for a trial",
                      UintegerValue(2),
                      OfMac(MakeUintegerAccessor(&Self::m_triedStates)),
                      MakeUintegerChecker<uint32_t>(1))
        .AddAttribute("SettlingTime",
                      "The time that a terminal's switches take to settle; what outlasts the "
                      "cyclic prefix costs whole symbols",
                      TimeValue(MicroSeconds(1)),
                      OfMac(MakeTimeAccessor(&Self::m_settlingTime)),
                      MakeTimeChecker(Seconds(0), Seconds(1)))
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
    m_started = nullptr;
    m_scheme.Release();
    drawTrace = {};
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
    m_steering.Forget();
    m_started = nullptr;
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
    drawTrace(m_feedbackPeriod);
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
    const bool hasChanged = TakeState();
    const std::shared_ptr<const mamp::ActiveCodebook>& states = m_phy->GetStates();
    const uint32_t settling =
        states && states->GetSize() > 1 && states->beams->CanSettle()
            ? m_phy->GetChannel()->GetCarrier().CountSpoiledSymbols(m_settlingTime)
            : 0;
    const uint32_t pilots = m_prepared->GetPilotSymbols();
    const double rounds = CountTries();
    m_attachment.feedback->pilotSymbols =
        rounds * (pilots > 0 ? pilots + settling : 0) / periodSlots;
    m_attachment.feedback->pilotStates = rounds * m_prepared->GetPilotStates() / periodSlots;
    m_attachment.feedback->spoiledSymbols = hasChanged ? settling : 0;
    // A report is paid for in the period that follows it. A first slot is charged the usual size.
    const uint32_t usualBits =
        codebook.bits + MampFeedbackMessage::CQI_BITS + GetMaxRank(codebook, *m_phy) - 1;
    m_attachment.feedback->reportBits = 1.0 * m_sentBits.value_or(usualBits) / periodSlots;
    if (m_reporting)
    {
        Listen();
    }
    if (m_reporting && states)
    {
        m_phy->SweepStates();
    }
    if (m_reporting || hasChanged)
    {
        drawTrace(m_feedbackPeriod);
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

} // namespace ns3
