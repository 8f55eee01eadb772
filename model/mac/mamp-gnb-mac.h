// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_GNB_MAC_H
#define MAMP_GNB_MAC_H

#include "mamp-gnb-net-device.h"
#include "mamp-harq.h"
#include "mamp-mac.h"
#include "mamp-scheduler.h"
#include "mamp-segmentation.h"
#include "mamp-usage.h"
#include "mamp-variant.h"

namespace ns3
{

/**
 * A base station's MAC: a queue for each user, the scheduler, link adaptation and HARQ.
 *
 * A user's queue stays in its home, the cell that it first attached to. After a handover another
 * cell serves it from there, as the units of one base station share a central one.
 */
class MampGnbMac : public MampMac
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();
    /** @return a device's TypeId, with this MAC's settings and traces */
    static TypeId AddToDevice(TypeId tid);

    /** Open a device's cell, from the next slot on. */
    void Open(Ptr<NetDevice> device, Ptr<MampGnbPhy> phy, const MampCodebook& codebook);
    /** End the cell for good. It stays the home of its users, whom other cells may serve. */
    void Close();
    /** Become the home of a user and its pipe. @return its place among this cell's own */
    uint32_t Admit(Ptr<NetDevice> ue, std::shared_ptr<mamp::Pipe> pipe);
    /** Pass the frames for a user that is coming to this cell to its home, from now on. */
    void Expect(Ptr<NetDevice> ue, MampGnbMac& home);
    /** Have a cell serve one of this home's users from the next slot on. @return what it is to know
     */
    mamp::Attachment Assign(uint32_t place, MampGnbMac& server);
    /** Have its cell give it no more slots. @param stays whether it is to take packets from now on
     */
    void Suspend(uint32_t place, bool stays = false);
    /** Give no more slots to a user that has been disposed of, and take no more packets for it. */
    void Dismiss(uint32_t place);
    /** Once its last slot has ended, take back the data that has not arrived. @param leaves whether
     * to drop it */
    void Recall(uint32_t place, bool leaves);

    /** @return the codebook from which users now choose */
    std::shared_ptr<const mamp::ActiveCodebook> GetCodebook() const;
    /** See MampGnbNetDevice. */
    void ChangeCodebook(const MampCodebook& codebook, Time delay);
    /** See MampGnbNetDevice. */
    void SetChannelCovariance(const Eigen::MatrixXcd& covariance);
    /** See MampGnbNetDevice. */
    void SetPowered(bool powered);
    /** @return what is added to its power when users choose a cell, in dB */
    double GetSelectionOffsetDb() const;
    /** @return whether it gives out slots */
    bool IsPowered() const;
    /** See MampGnbNetDevice. */
    uint64_t GetPendingBytes() const;
    /**
     * Keep a user's queue filled after each slot of whichever cell serves it. Its sources take
     * turns.
     * @param place the user's among this home's own
     * @param backlogBytes what is to wait in the queue
     * @param source sends a packet if it has one
     */
    void AddSource(uint32_t place, uint32_t backlogBytes, std::function<void()> source);
    /** @return what has become of the slots so far */
    mamp::Usage GetUsage() const;
    bool WantsMore(uint32_t peer) const override;

  protected:
    void DoDispose() override;

  private:
    /** What the base station keeps for one user. */
    struct User
    {
        uint32_t node;                                ///< The id by which allocations name it
        std::shared_ptr<mamp::FeedbackPath> feedback; ///< Its reports and outcomes
        std::shared_ptr<mamp::Pipe> pipe;             ///< Its uplink, which is off the air
        mamp::Segmenter data;                         ///< The packets that wait for it
        mamp::HarqSender harq{};                      ///< Blocks on their way
        mamp::Report report{};                        ///< The beam in force
        std::array<double, 2> offsetsDb{};            ///< The outer loop's, for each rank
        uint32_t blockBytes{0};         ///< The size of its last block, had that been full
        Time inRange{Simulator::Now()}; ///< When it last could be served
        mamp::Usage::User usage{};      ///< What has become of it so far
        MampGnbMac* home{nullptr};      ///< The MAC that owns this record
        MampGnbMac* server{nullptr};    ///< The MAC that gives it slots; null while none does
        uint32_t place{0};              ///< Among the users of its home
        bool hasLeft{false};            ///< Whether it takes no packets
        std::vector<std::function<void()>> sources{}; ///< The senders that keep its queue filled
        size_t turn{0};           ///< The number of times that one of its sources was asked
        uint32_t backlogBytes{0}; ///< What its sources keep in the queue
    };

    /** What feedback takes from every slot. */
    struct Overhead
    {
        double pilotSymbols{0}; ///< All users hear the same pilots
        double pilotStates{0};  ///< The pilots' beams, for each of which the array settles
        double reportBits{0};   ///< The report bits of all users together
    };

    mamp::Cell::Range FindPeers(Mac48Address to) const override;
    MampMac& FindOwner(Mac48Address to) override;
    bool IsPresent(uint32_t peer) const override;
    bool Enqueue(uint32_t peer, Ptr<Packet> frame, uint16_t protocol) override;

    /** Keep the peak voltage of the present codebook and power, and warn if it is too high. */
    void NoteVoltage();
    /** Throw MampError unless the cell is open. */
    void RequireOpen() const;
    /** Take in feedback, and give the slot to a user. */
    void StartSlot();
    /** Have a user's sources make up what its queue lacks. */
    static void Refill(User& user);
    /** Take in the outcome of a transmission. @return its process */
    static mamp::HarqSender::Process Acknowledge(User& user, const mamp::Acknowledgement& outcome);
    /** Have a user's scheme turn a report into the beam in force. */
    void Read(User& user, mamp::Message& message);
    /** Take in the feedback that has arrived. @return what it costs */
    Overhead CollectFeedback();
    /**
     * @param changing whether the array has to settle
     * @param spoiled the symbols in which the user's settles, at the same time
     * @return the room for data after pilots, reports and settling
     */
    uint32_t CountResourceElements(const Overhead& overhead,
                                   bool changing,
                                   double spoiled = 0) const;
    /** @return whether a user's report lets it have new data */
    bool IsInRange(const User& user) const;
    /** Drop the data that waits for a user. */
    static void Discard(User& user, MampDropReason reason);
    /** @return the user that gets a slot of this room, or null if none is ready */
    User* Schedule(uint32_t room);
    /** @return the MCS for a user's new data, by its report */
    uint32_t GetMcs(const User& user) const;
    /** @return the size of its new block in a slot of this room */
    uint32_t CountBits(const User& user, uint32_t room) const;
    /** @return the process of a new block for a user */
    const mamp::HarqSender::Process& SendNew(User& user, uint32_t room);
    /** Send a user its oldest failed block, or else a new one. */
    void Transmit(User& user, uint32_t room);

    uint32_t m_mcsTable{0};          ///< 1 or 2
    int32_t m_fixedMcs{0};           ///< Negative for link adaptation
    uint32_t m_minCqi{0};            ///< Users below this get no new data
    double m_targetBler{0};          ///< The aim for first transmissions' error rate
    double m_outerLoopStepDb{0};     ///< After a failure
    uint32_t m_harqProcesses{0};     ///< The processes of each user; 0 by the numerology
    uint32_t m_maxTransmissions{0};  ///< The most copies of one transport block
    int32_t m_rlcRetransmissions{0}; ///< Negative to follow m_maxTransmissions
    Time m_outageTime;               ///< Before a user's data is dropped
    Time m_harqDelay;                ///< Until the base station learns an outcome
    uint32_t m_dataSymbols{0};       ///< In a slot
    uint32_t m_segmentOverhead{0};   ///< The header of each segment, in bytes
    double m_reportEfficiency{0};    ///< Bits for each resource element
    double m_selectionOffsetDb{0};   ///< What users add to its power in choosing a cell
    Time m_settlingTime;             ///< The time that a change of beam takes
    /// The codebook and the power, in watt, whose voltage was last noted.
    std::pair<std::shared_ptr<const mamp::ActiveCodebook>, double> m_noted;

    /// Picks each slot's user.
    mamp::Variant<MampScheduler> m_scheduler{
        {{"round-robin", "ns3::MampRoundRobinScheduler"},
         {"proportional-fair", "ns3::MampProportionalFairScheduler"}},
        "scheduler"};
    /// Shared with the users.
    mamp::Variant<MampErrorModel> m_errorModel{{{"ldpc", "ns3::MampLdpcErrorModel"}},
                                               "error model"};

    Ptr<MampGnbPhy> m_phy;                    ///< Null unless the cell is open
    MampCarrier m_carrier{};                  ///< The grid
    std::shared_ptr<mamp::SlotClock> m_clock; ///< Null before the cell opens
    /// What users are told.
    std::shared_ptr<mamp::CellInformation> m_information{std::make_shared<mamp::CellInformation>()};
    std::deque<User> m_users; ///< The users whose home this is, in order of attachment
    /// The number by which the scheduler knows each user that the cell has ever served, by node.
    std::map<uint32_t, uint32_t> m_numbers;
    /// Those that it serves, in the order of those numbers; null for one that has gone in this
    /// slot.
    std::vector<std::pair<uint32_t, User*>> m_served;
    std::map<Ptr<NetDevice>, Ptr<MampGnbMac>> m_guests; ///< Other cells' users, and their homes
    std::vector<MampScheduler::Candidate> m_candidates; ///< The users that could have this slot
    uint64_t m_pendingBytes{0};                         ///< Neither delivered nor dropped
    mamp::Usage m_usage;                                ///< Without its users
    mamp::Events m_events;                              ///< Changes of codebook

    TracedCallback<bool> m_slotTrace;                                  ///< Slot
    TracedCallback<const MampAllocation&> m_allocationTrace;           ///< Allocation
    TracedCallback<const MampCodewordRecord&> m_codewordTrace;         ///< Codeword
    TracedCallback<uint32_t, const Eigen::MatrixXcd&> m_estimateTrace; ///< ChannelEstimate
};

namespace mamp
{

/** @return a base station's MAC */
inline MampGnbMac&
GetGnbMac(const MampGnbNetDevice& device)
{
    return static_cast<MampGnbMac&>(*device.GetMac());
}

} // namespace mamp
} // namespace ns3

#endif // MAMP_GNB_MAC_H
