// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_AIR_H
#define MAMP_AIR_H

#include "../common/mamp-events.h"
#include "mamp-interference.h"
#include "mamp-signal-parameters.h"
#include "mamp-ue-phy.h"

#include "ns3/propagation-delay-model.h"
#include "ns3/spectrum-converter.h"

#include <map>

namespace ns3
{

/**
 * Carries a channel's signals to its users. The stock channel would copy every signal for every
 * receiver, so it is left only the other PHYs. Its traces, its MaxLossDb, and the loss models and
 * filters that a script adds apply here too.
 */
class MampSpectrumChannel::Air
{
  public:
    /** @param ownLoss the loss model that stands for the channel's links */
    Air(MampSpectrumChannel& channel, Ptr<PropagationLossModel> ownLoss);

    /** Deliver to a user, which the links know. */
    void AddUe(Ptr<MampUePhy> phy);
    /** Deliver no more to a PHY. */
    void RemoveUe(Ptr<SpectrumPhy> phy);
    /** @return the users, in order */
    const std::vector<Ptr<MampUePhy>>& GetUes() const;

    /** Put any PHY's signal on the air. */
    void Send(Ptr<SpectrumSignalParameters> params);
    /** @return a link's present H, with every loss that a slot would meet */
    Eigen::MatrixXcd GetMatrix(const mamp::Links::End& gnb, const mamp::Links::End& ue) const;

  private:
    using End = mamp::Links::End; ///< Of a link

    /** A slot on its way. */
    struct Slot
    {
        Ptr<SpectrumSignalParameters> params; ///< On the channel's own grid
        Eigen::MatrixXcd weights;             ///< Its terms or weights, or else the array's
        Eigen::Index layers;                  ///< How many columns of those make one term
        const End* gnb;                       ///< The sender
        double seconds;                       ///< When it left
    };

    /** Send what a base station's PHY transmits. */
    void SendSlot(Ptr<SpectrumSignalParameters> params, const MampGnbPhy& gnb);
    /** Send a signal of another technology to the users. */
    void SendForeign(Ptr<SpectrumSignalParameters> params);
    /** Hand the slots on their way to the users that listen. */
    void DeliverSlots();
    /** @return whether nothing that a script has added needs each of these slots by itself */
    bool CanSum(const std::vector<Slot>& slots) const;
    /** Start to sum the neighbours' slots for some users. */
    void Sum(const std::vector<Slot>& slots, std::vector<mamp::Interference::Listener> listeners);
    /** Fade a slot into `arrival`, whose spectrum is overwritten, and hand that to a user. */
    void Deliver(const Slot& slot,
                 const End& ue,
                 double gain,
                 Ptr<SpectrumSignalParameters> arrival);
    /** Hand a signal to a user after a delay, in the context of its node. */
    void ScheduleArrival(Ptr<SpectrumPhy> ue, Time delay, Ptr<SpectrumSignalParameters> arrival);

    /** @return a spectrum on the channel's own grid, or null if it lies outside */
    Ptr<SpectrumValue> Convert(Ptr<SpectrumValue> psd);
    /** @return how long a slot takes to reach a user */
    double GetFlightSeconds(const End& gnb, const End& ue) const;
    /** @return whether a script has added path loss models */
    bool HasAddedLoss() const;
    /** @return a link's path gain in dB, with that of the added models */
    double GetPathGainDb(const End& gnb, const End& ue) const;
    /** Fire the loss traces. @return the linear gain of a signal, or 0 if it is not to arrive */
    double Admit(Ptr<SpectrumSignalParameters> params,
                 Ptr<SpectrumPhy> ue,
                 double pathGainDb) const;
    /** @return the user on a node, or null */
    MampUePhy* FindUe(uint32_t node);

    MampSpectrumChannel& m_channel;      ///< Owns this
    Ptr<PropagationLossModel> m_ownLoss; ///< Among the channel's loss models
    /// The channel's, unless a script has given it another.
    Ptr<ConstantSpeedPropagationDelayModel> m_ownDelay{
        CreateObject<ConstantSpeedPropagationDelayModel>()};
    double m_tick{1 / Seconds(1).GetDouble()};               ///< The simulator's step, in seconds
    std::vector<Ptr<MampUePhy>> m_ues;                       ///< In order
    std::unordered_map<uint32_t, Ptr<MampUePhy>> m_ueOfNode; ///< Those that FindUe() has found
    std::vector<Slot> m_slots;                               ///< On their way
    std::map<SpectrumModelUid_t, SpectrumConverter> m_converters; ///< From other grids
    mamp::Interference m_interference;                            ///< Of the neighbours' slots
    mamp::Events m_events;                                        ///< Arrivals
};

} // namespace ns3

#endif // MAMP_AIR_H
