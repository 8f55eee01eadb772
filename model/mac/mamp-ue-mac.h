// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_UE_MAC_H
#define MAMP_UE_MAC_H

#include "mamp-harq.h"
#include "mamp-mac.h"
#include "mamp-segmentation.h"
#include "mamp-steering.h"
#include "mamp-user-view.h"
#include "mamp-variant.h"

#include "ns3/mamp-csi-estimator.h"
#include "ns3/mamp-ue-phy.h"
#include "ns3/random-variable-stream.h"

namespace ns3
{

/** A user's MAC: it decodes and acknowledges its slots, and sends the reports of its scheme. */
class MampUeMac : public MampMac
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();
    /** @return a device's TypeId, with this MAC's settings and traces */
    static TypeId AddToDevice(TypeId tid);

    /** @return the pipe through which this user sends */
    std::shared_ptr<mamp::Pipe> GetPipe() const;
    /** @return the highest rank that this user takes from a codebook, with a PHY's antennas */
    uint32_t GetMaxRank(const MampCodebook& codebook, const MampUePhy& phy) const;
    /** Join a cell, from its next slot on. @param node by which its allocations name this user */
    void Join(uint32_t node, Ptr<MampUePhy> phy, mamp::Attachment attachment);
    /** Listen to no further slot of the cell. @param leaves whether to refuse packets too */
    void Suspend(bool leaves);
    /** See MampUeNetDevice. */
    int64_t AssignStreams(int64_t stream);
    bool WantsMore(uint32_t peer) const override;

    /// Fires in each feedback period, and whenever what its radio draws changes, with that period.
    TracedCallback<Time> drawTrace;

  protected:
    void DoDispose() override;

  private:
    mamp::Cell::Range FindPeers(Mac48Address to) const override;
    bool IsPresent(uint32_t peer) const override;
    bool Enqueue(uint32_t peer, Ptr<Packet> frame, uint16_t protocol) override;

    /** Prepare the estimator, unless it knows the cell as it is. @return the cell's codebook */
    const mamp::ActiveCodebook& FollowCell();
    /** Say what feedback costs, and listen if this slot ends in a report. */
    void StartSlot(uint64_t slot);
    /** Listen to a slot that is addressed to this user. */
    void ReceiveGrant(Ptr<const MampSignalParameters> slot);
    /** Receive this slot, for either reason. */
    void Listen();
    /** Decode and report. */
    void EndSlot();
    /** Try to decode a slot's block, acknowledge it, and pass on the frames that it completes. */
    void Decode(const MampSignalParameters& slot, const MampSlotReception& reception);
    /** Take a block's fate, and finish the frames that waited for it. */
    void Settle(const mamp::TransportBlock& block, mamp::Reassembler::Fate fate);
    /** Deliver a frame, unless a part of it was lost. */
    void Finish(Ptr<const Packet> frame, mamp::Reassembler::Fate fate) const;
    /** Estimate the channel, and report. */
    void Report(const MampSlotReception& reception);
    /** Report() for a terminal, which chooses its state too. */
    void Steer(const mamp::UserView::Setting& setting, const MampSlotReception& reception);
    /** @return how many of a terminal's states it hears in a period; 1 for any other user */
    uint32_t CountTries() const;
    /** Put a terminal in the state that is due. @return whether its switches have changed */
    bool TakeState();
    /** Ask the scheme for a report, and put it on its way. @return whether there was one */
    bool Send(const mamp::UserView& view);
    /** Attribute setter. */
    void SetUplinkRate(DataRate rate);
    /** Attribute getter. */
    DataRate GetUplinkRate() const;
    /** Attribute setter. */
    void SetUplinkDelay(Time delay);
    /** Attribute getter. */
    Time GetUplinkDelay() const;

    Time m_feedbackPeriod;            ///< The time between reports
    Time m_feedbackDelay;             ///< The time until a report is acted on
    double m_feedbackLoss{0};         ///< The probability that a report is lost
    double m_feedbackBitErrorRate{0}; ///< The probability that a bit is flipped
    double m_interferenceWeight{0};   ///< The weight of the newest measurement
    DataRate m_uplinkRate;            ///< The rate as it was given
    uint32_t m_triedStates{1}; ///< The states that a terminal hears pilots through in a period
    Time m_settlingTime;       ///< The time that a terminal's switches take
    uint32_t m_maxRank{1};     ///< See the attribute
    /// What the user knows of its channel.
    mamp::Variant<MampCsiEstimator> m_estimator{
        {{"ideal", "ns3::MampCsiEstimator"}, {"pilots", "ns3::MampPilotCsiEstimator"}},
        "CSI estimator"};
    /// What the user reports.
    mamp::Variant<MampFeedbackScheme> m_scheme{
        {{"wideband", "ns3::MampFeedbackScheme"}, {"subband", "ns3::MampSubbandFeedback"}},
        "way of reporting"};
    int64_t m_estimatorStream{-1}; ///< Negative for automatic
    Ptr<UniformRandomVariable> m_decoding{CreateObject<UniformRandomVariable>()}; ///< Block errors
    Ptr<UniformRandomVariable> m_feedback{CreateObject<UniformRandomVariable>()}; ///< Report errors

    uint32_t m_node{0};                                                 ///< Whose MAC this is
    Ptr<MampUePhy> m_phy;                                               ///< Null unless attached
    std::shared_ptr<mamp::Pipe> m_pipe{std::make_shared<mamp::Pipe>()}; ///< The uplink
    mamp::Attachment m_attachment;                                      ///< Empty unless attached
    Ptr<MampCsiEstimator> m_prepared; ///< The estimator in use; null before the first slot
    /// The cell's array and covariance that the estimator was given.
    std::pair<std::shared_ptr<mamp::BeamTable>, std::shared_ptr<const Eigen::MatrixXcd>>
        m_preparedFor;
    Ptr<MampFeedbackScheme> m_started;  ///< The scheme that has been restarted for this cell
    mamp::Report m_asked;               ///< The last beam that it asked for
    std::optional<uint32_t> m_sentBits; ///< The size of the last period's report; empty before one
    MampSlotReception m_mean{};         ///< The mean interference; empty before the first report
    mamp::Steering m_steering;          ///< What a terminal knows of its states
    mamp::Mailbox<MampCodeword> m_states; ///< Its choices, until their reports take effect
    mamp::HarqReceiver m_harq;            ///< Blocks that have failed so far
    mamp::Reassembler m_reassembler;      ///< Blocks that are settled
    uint64_t m_stay{0};    ///< Counts suspensions, so that a cell's clock can tell that it was left
    bool m_hasLeft{false}; ///< See Suspend()
    bool m_isNew{false};   ///< Whether it has yet to start a slot in its cell
    bool m_listening{false};                 ///< Whether it listens to the present slot
    bool m_reporting{false};                 ///< Whether it ends in a report
    Ptr<const MampSignalParameters> m_grant; ///< The present slot, if it is for this user

    TracedCallback<const MampReportRecord&> m_reportTrace;        ///< Report
    TracedCallback<const MampSinrRecord&> m_sinrTrace;            ///< Sinr
    TracedCallback<const MampTransportBlockRecord&> m_blockTrace; ///< TransportBlock
};

} // namespace ns3

#endif // MAMP_UE_MAC_H
