// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_AIR_H
#define MAMP_AIR_H

#include "../common/mamp-events.h"
#include "mamp-budget.h"
#include "mamp-interference.h"
#include "mamp-ue-phy.h"

#include "ns3/propagation-delay-model.h"
#include "ns3/spectrum-converter.h"

#include <map>

namespace ns3
{

/**
 * Carries a channel's signals to its users. The stock channel would copy every signal for every
 * receiver, so it is left only the other PHYs. A user that listens is handed its own cell's slot,
 * and asks for the sum of all others when the slot ends.
 */
class MampSpectrumChannel::Air
{
  public:
    /** @param channel owns this, and has its links and its budget */
    explicit Air(MampSpectrumChannel& channel);

    /** Deliver to a user, which the links know; or no more. */
    void SetHearing(Ptr<MampUePhy> phy, bool hears);
    /** @return the users that hear, in order */
    const std::vector<Ptr<MampUePhy>>& GetUes() const;

    /** @return what each site is to each user */
    mamp::SitePaths& GetPaths()
    {
        return m_paths;
    }

    /** Put any PHY's signal on the air. */
    void Send(Ptr<SpectrumSignalParameters> params);
    /** Start to sum other cells' slots for a user. @param parted see MampSlotReception::covariance
     */
    void Listen(const MampUePhy& ue, const MampGnbPhy& server, uint32_t branches, bool parted);
    /** Have that sum made through each state of a terminal too. */
    void Sweep(const mamp::End& ue);

    /** Add that sum to what the user has heard. */
    void Collect(const MampUePhy& ue, MampSlotReception& heard);
    /** @return a link's present H, with every loss that a slot would meet */
    Eigen::MatrixXcd GetMatrix(const mamp::End& gnb, const mamp::End& ue);

    /** @return that H through each of some codewords of a terminal */
    std::vector<Eigen::MatrixXcd> GetMatrices(const mamp::End& gnb,
                                              const mamp::End& ue,
                                              const std::vector<uint32_t>& codewords);

  private:
    using End = mamp::End; ///< One end of a link

    /** A slot on its way. */
    struct Slot
    {
        Ptr<SpectrumSignalParameters> params;             ///< The signal, on the channel's own grid
        std::vector<MampSignalParameters::Subband> parts; ///< Its weights; most have one part
        Eigen::Index layers; ///< The number of their columns that make one term
        const End* gnb;      ///< The sender
        double seconds;      ///< The time at which it left
    };

    /** What a user has asked for in Listen(). */
    struct Request
    {
        const End* server{nullptr}; ///< Whose slots are left out; null if it is not on the channel
        uint32_t branches{0};       ///< Its branches then; 0 while it does not listen
        bool parted{false};         ///< Whether it keeps the covariance between them
                                    /// The codebook whose states it wants a sum for; null for none.
        std::shared_ptr<const mamp::ActiveCodebook> states{};
        /// The sums that are under way, each with the user's place in it.
        std::vector<std::pair<std::shared_ptr<mamp::Interference::Round>, size_t>> sums{};
    };

    /** Send what a base station's PHY transmits. */
    void SendSlot(Ptr<SpectrumSignalParameters> params, const MampGnbPhy& gnb);
    /** Send a signal of another technology to the users. */
    void SendForeign(Ptr<SpectrumSignalParameters> params);
    /** Hand the slots on their way to the users that listen. */
    void DeliverSlots();
    /** @return what the losses leave of each part of each slot but a user's own cell's */
    mamp::SiteFading::Shares GetShares(const std::vector<Slot>& slots,
                                       const End& ue,
                                       const End& server);
    /** Start to sum the neighbours' slots for some users. */
    void Sum(const std::vector<Slot>& slots, std::vector<mamp::Interference::Listener> listeners);
    /** Fade a slot into `arrival`, whose spectrum is overwritten, and hand that to a user. */
    void Deliver(const Slot& slot,
                 const End& ue,
                 const Budget::Share& share,
                 Ptr<SpectrumSignalParameters> arrival);
    /** Hand a signal to a user after a delay, in the context of its node. */
    void ScheduleArrival(Ptr<SpectrumPhy> ue, Time delay, Ptr<SpectrumSignalParameters> arrival);

    /** @return a spectrum on the channel's own grid, or null if it lies outside */
    Ptr<SpectrumValue> Convert(Ptr<SpectrumValue> psd);
    /** @return how long a slot takes to reach a user */
    double GetFlightSeconds(const End& gnb, const End& ue) const;
    /** @return the user on a node, or null */
    MampUePhy* FindUe(uint32_t node);

    MampSpectrumChannel& m_channel; ///< Owns this
    mamp::Links& m_links;           ///< The channel's
    Budget& m_budget;               ///< The channel's
    /// Serves unless a script gives the channel another.
    Ptr<ConstantSpeedPropagationDelayModel> m_ownDelay{
        CreateObject<ConstantSpeedPropagationDelayModel>()};
    double m_tick{1 / Seconds(1).GetDouble()};               ///< The simulator's step, in seconds
    std::vector<Ptr<MampUePhy>> m_ues;                       ///< In order
    std::unordered_map<uint32_t, Ptr<MampUePhy>> m_ueOfNode; ///< Those that FindUe() has found
    std::vector<Request> m_requests;                         ///< By user
    std::vector<Slot> m_slots;                               ///< On their way
    std::map<SpectrumModelUid_t, SpectrumConverter> m_converters; ///< From other grids
    mamp::Responses m_responses;       ///< Fades single slots, and gives H
    mamp::SitePaths m_paths;           ///< What each site is to each user
    mamp::Interference m_interference; ///< Sums the neighbours' slots
    mamp::Events m_events;             ///< Arrivals
};

} // namespace ns3

#endif // MAMP_AIR_H
