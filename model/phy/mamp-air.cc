// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-air.h"

#include "../array/mamp-beam-table.h"

#include "ns3/log.h"
#include "ns3/mamp-antenna-view.h"
#include "ns3/mamp-decibel.h"
#include "ns3/node.h"
#include "ns3/pointer.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampAir");

namespace
{

Eigen::Map<Eigen::ArrayXd>
AsArray(SpectrumValue& psd)
{
    return {&*psd.ValuesBegin(), psd.ValuesEnd() - psd.ValuesBegin()};
}

/** @return the gain of a user's beam, or of one of its branches, along the direct path */
double
GetGainToward(const MampUePhy& ue, const MobilityModel& other)
{
    const Angles direction(other.GetPosition(), ue.GetMobility()->GetPosition());
    const auto array = DynamicCast<MampAntennaArray>(ue.GetPhasedArray());
    return array ? array->GetGain(direction)
                 : mamp::GetField(*ue.GetPhasedArray(), 0, direction).squaredNorm();
}

/** @return whether a user takes a sum in place of its neighbours' slots */
bool
IsSummed(const mamp::Links::End& ue)
{
    return static_cast<const MampUePhy&>(*ue.phy).GetDelivery() ==
               MampUePhy::Delivery::WHILE_LISTENING &&
           ue.combiner.size() == 0;
}

Ptr<Node>
GetNode(const SpectrumPhy& phy)
{
    return phy.GetDevice() ? phy.GetDevice()->GetNode() : nullptr;
}

} // namespace

MampSpectrumChannel::Air::Air(MampSpectrumChannel& channel, Ptr<PropagationLossModel> ownLoss)
    : m_channel(channel),
      m_ownLoss(ownLoss),
      m_interference(*channel.m_links, channel.m_threads)
{
    if (!channel.m_propagationDelay)
    {
        channel.SetPropagationDelayModel(m_ownDelay);
    }
    // ns-3 draws rays on one thread, and meanwhile the others can apply the antennas to them.
    channel.m_links->noteRays = [this](const End* ue) {
        if (!ue)
        {
            m_interference.Settle();
        }
        else if (m_channel.m_links->GetSites().size() > 1 && CanSum({}) && IsSummed(*ue))
        {
            m_interference.Prepare(*ue);
        }
    };
}

void
MampSpectrumChannel::Air::AddUe(Ptr<MampUePhy> phy)
{
    m_ues.push_back(phy);
}

void
MampSpectrumChannel::Air::RemoveUe(Ptr<SpectrumPhy> phy)
{
    // Grants are never lost, so the user is looked up while it still can be.
    if (const auto found = std::find(m_ues.begin(), m_ues.end(), phy); found != m_ues.end())
    {
        if (const Ptr<Node> node = GetNode(*phy))
        {
            FindUe(node->GetId());
        }
        m_ues.erase(found);
    }
}

const std::vector<Ptr<MampUePhy>>&
MampSpectrumChannel::Air::GetUes() const
{
    return m_ues;
}

MampUePhy*
MampSpectrumChannel::Air::FindUe(uint32_t node)
{
    // A PHY may get its device after it has joined.
    if (m_ueOfNode.count(node) == 0)
    {
        for (const Ptr<MampUePhy>& ue : m_ues)
        {
            if (const Ptr<Node> own = GetNode(*ue))
            {
                m_ueOfNode[own->GetId()] = ue;
            }
        }
    }
    const auto found = m_ueOfNode.find(node);
    return found == m_ueOfNode.end() ? nullptr : PeekPointer(found->second);
}

void
MampSpectrumChannel::Air::Send(Ptr<SpectrumSignalParameters> params)
{
    if (mamp::HAS_TWO_RAY_MODEL)
    {
        mamp::RefuseTwoRay(mamp::ListArrayModels(m_channel));
    }
    const auto gnb = DynamicCast<MampGnbPhy>(params->txPhy);
    if (m_channel.MultiModelSpectrumChannel::GetNDevices() > 0 ||
        !m_channel.m_txSigParamsTrace.IsEmpty())
    {
        const Ptr<SpectrumSignalParameters> forOthers = params->Copy();
        if (gnb && !forOthers->txAntenna)
        {
            forOthers->txAntenna =
                CreateObjectWithAttributes<MampAntennaView>("Array", PointerValue(gnb->GetArray()));
        }
        m_channel.MultiModelSpectrumChannel::StartTx(forOthers);
    }
    if (gnb)
    {
        SendSlot(params, *gnb);
    }
    else
    {
        SendForeign(params);
    }
}

Ptr<SpectrumValue>
MampSpectrumChannel::Air::Convert(Ptr<SpectrumValue> psd)
{
    const Ptr<const SpectrumModel> from = psd->GetSpectrumModel();
    const Ptr<const SpectrumModel>& to = m_channel.m_bands;
    if (from == to)
    {
        return psd;
    }
    if (m_converters.count(from->GetUid()) == 0 && from->IsOrthogonal(*to))
    {
        return nullptr;
    }
    return m_converters.try_emplace(from->GetUid(), from, to).first->second.Convert(psd);
}

void
MampSpectrumChannel::Air::SendSlot(Ptr<SpectrumSignalParameters> params, const MampGnbPhy& gnb)
{
    const End& sender = m_channel.m_links->Look(gnb);
    const Ptr<SpectrumValue> psd = Convert(params->psd);
    if (!psd)
    {
        return;
    }
    // A copy, as on any channel, since the sender may use its parameters again.
    const Ptr<SpectrumSignalParameters> copy = params->Copy();
    copy->psd = psd == params->psd ? copy->psd : psd;
    const auto typed = DynamicCast<MampSignalParameters>(copy);
    const bool hasWeights = typed && typed->weights.size() > 0;
    if (m_slots.empty())
    {
        // A tick later, every user has ended the last slot and knows whether to listen to this one.
        m_events.Schedule(Simulator::GetContext(), TimeStep(1), [this] { DeliverSlots(); });
    }
    const bool hasTerms = hasWeights && typed->bandTerms.size() > 0;
    m_slots.push_back({copy,
                       hasTerms     ? std::move(typed->bandTerms)
                       : hasWeights ? typed->weights
                                    : Eigen::MatrixXcd(gnb.GetArray()->GetWeights().head(
                                          gnb.GetArray()->GetLayerWeights().rows())),
                       hasWeights ? typed->weights.cols() : 1,
                       &sender,
                       Simulator::Now().GetSeconds()});
    if (MampUePhy* ue = typed && typed->allocation ? FindUe(typed->allocation->ue) : nullptr)
    {
        ue->ReceiveGrant(typed);
    }
}

void
MampSpectrumChannel::Air::DeliverSlots()
{
    // Traces and a script's own loss models see every user, as they do on the stock channel.
    const bool watched =
        HasAddedLoss() || !m_channel.m_pathLossTrace.IsEmpty() || !m_channel.m_gainTrace.IsEmpty();
    const std::vector<Slot> slots = std::exchange(m_slots, {});
    const bool canSum = CanSum(slots);

    struct Receiver
    {
        const End* ue;
        bool listens;
        const End* only; ///< The one cell that is not summed for it; null if none is
    };

    std::vector<Receiver> receivers;
    std::vector<mamp::Interference::Listener> summed;
    for (const Ptr<MampUePhy>& ue : m_ues)
    {
        const bool getsAll = ue->GetDelivery() == MampUePhy::Delivery::EVERY_SLOT;
        const bool listens = ue->IsListening() || getsAll;
        if (!(listens || watched) || !ue->GetMobility())
        {
            continue;
        }
        const End& end = m_channel.m_links->Look(*ue);
        const End* server =
            canSum && listens && IsSummed(end) ? m_channel.m_links->Find(*ue->m_server) : nullptr;
        receivers.push_back({&end, listens, server});
        if (server && (slots.size() > 1 || slots[0].gnb != server))
        {
            summed.push_back({&end, server, ue->m_reception.covariance.size() > 0});
        }
    }
    NS_LOG_DEBUG(slots.size() << " slots for " << receivers.size() << " of " << m_ues.size()
                              << " users");
    Sum(slots, std::move(summed));
    for (const Slot& slot : slots)
    {
        Ptr<SpectrumSignalParameters> arrival;
        for (const auto& [ue, listens, only] : receivers)
        {
            const bool needsIt = listens && (!only || only == slot.gnb);
            if ((!needsIt && !watched) || m_channel.IsFiltered(slot.params, ue->phy))
            {
                continue;
            }
            const double gain = Admit(slot.params, ue->phy, GetPathGainDb(*slot.gnb, *ue));
            if (!needsIt || gain == 0)
            {
                continue;
            }
            // One copy serves every user, unless a PHY has kept it.
            if (!arrival || arrival->GetReferenceCount() > 1 ||
                arrival->psd->GetReferenceCount() > 1)
            {
                arrival = slot.params->Copy();
            }
            Deliver(slot, *ue, gain, arrival);
        }
    }
}

bool
MampSpectrumChannel::Air::CanSum(const std::vector<Slot>& slots) const
{
    return m_channel.m_links->HasSteadyRays() && !HasAddedLoss() &&
           !m_channel.HasFilterOrSpectrumLoss() &&
           std::all_of(slots.begin(), slots.end(), [&](const Slot& slot) {
               return !slot.params->txAntenna && slot.seconds == slots[0].seconds &&
                      DynamicCast<MampSignalParameters>(slot.params);
           });
}

void
MampSpectrumChannel::Air::Sum(const std::vector<Slot>& slots,
                              std::vector<mamp::Interference::Listener> listeners)
{
    if (listeners.empty())
    {
        return;
    }
    // Users end their slots cell by cell.
    std::stable_sort(listeners.begin(), listeners.end(), [](const auto& a, const auto& b) {
        return a.server->index < b.server->index;
    });
    std::vector<mamp::Interference::Slot> beams;
    beams.reserve(slots.size());
    for (const Slot& slot : slots)
    {
        beams.push_back(
            {slot.gnb,
             {slot.weights, slot.layers, mamp::Interference::SCALE * AsArray(*slot.params->psd)}});
    }
    const auto round =
        m_interference.Start(std::move(beams), listeners, slots[0].seconds, m_channel.m_maxLossDb);
    for (size_t k = 0; k < listeners.size(); ++k)
    {
        static_cast<MampUePhy&>(*listeners[k].ue->phy)
            .m_summed.emplace_back([round, k](MampSlotReception& heard) {
                round->AddTo(k, heard.interference, heard.covariance);
            });
    }
}

void
MampSpectrumChannel::Air::Deliver(const Slot& slot,
                                  const End& ue,
                                  double gain,
                                  Ptr<SpectrumSignalParameters> arrival)
{
    const double flight = GetFlightSeconds(*slot.gnb, ue);
    Eigen::MatrixXcd response =
        m_channel.m_links->GetResponse(*slot.gnb,
                                       ue,
                                       slot.seconds + (mamp::FADES_ON_ARRIVAL ? flight : 0),
                                       slot.weights);
    if (response.cols() > slot.layers)
    {
        response =
            mamp::BeamTable::SumTerms(response, slot.layers, m_channel.m_carrier.resourceBlocks);
    }
    // The spectrum is that of all branches and layers together.
    auto psd = AsArray(*arrival->psd);
    psd.setZero();
    for (Eigen::Index first = 0; first < response.size(); first += psd.size())
    {
        psd += Eigen::ArrayXcd::Map(response.data() + first, psd.size()).abs2();
    }
    psd *= gain * AsArray(*slot.params->psd);
    if (auto* typed = dynamic_cast<MampSignalParameters*>(PeekPointer(arrival)))
    {
        typed->response = std::move(response);
    }
    m_channel.ApplySpectrumLoss(arrival, *ue.phy);
    if (static_cast<const MampUePhy&>(*ue.phy).GetDelivery() == MampUePhy::Delivery::EVERY_SLOT)
    {
        ScheduleArrival(ue.phy, Max(Seconds(flight) - TimeStep(1), Time()), arrival);
    }
    else
    {
        ue.phy->StartRx(arrival);
    }
}

void
MampSpectrumChannel::Air::ScheduleArrival(Ptr<SpectrumPhy> ue,
                                          Time delay,
                                          Ptr<SpectrumSignalParameters> arrival)
{
    const Ptr<Node> node = GetNode(*ue);
    m_events.Schedule(node ? node->GetId() : Simulator::GetContext(), delay, [ue, arrival] {
        ue->StartRx(arrival);
    });
}

double
MampSpectrumChannel::Air::GetFlightSeconds(const End& gnb, const End& ue) const
{
    if (m_channel.m_propagationDelay != m_ownDelay)
    {
        return m_channel.m_propagationDelay->GetDelay(gnb.mobility, ue.mobility).GetSeconds();
    }
    // What the model would say, without its 128-bit arithmetic.
    return m_tick *
           std::rint((gnb.position - ue.position).norm() / (m_ownDelay->GetSpeed() * m_tick));
}

void
MampSpectrumChannel::Air::SendForeign(Ptr<SpectrumSignalParameters> params)
{
    const Ptr<SpectrumValue> psd = Convert(params->psd);
    if (!psd)
    {
        return;
    }
    const Ptr<MobilityModel> from = params->txPhy->GetMobility();
    for (const Ptr<MampUePhy>& ue : m_ues)
    {
        const Ptr<MobilityModel> to = ue->GetMobility();
        const Ptr<Node> node = GetNode(*ue);
        if (!to || ue == params->txPhy || (node && node == GetNode(*params->txPhy)) ||
            m_channel.IsFiltered(params, ue))
        {
            continue;
        }
        const Ptr<SpectrumSignalParameters> arrival = params->Copy();
        arrival->psd = psd->Copy();
        Time flight;
        if (from)
        {
            const Ptr<PropagationLossModel>& loss = m_channel.m_propagationLoss;
            const double gain = Admit(params, ue, loss ? loss->CalcRxPower(0, from, to) : 0);
            if (gain == 0)
            {
                continue;
            }
            *arrival->psd *= gain * GetGainToward(*ue, *from);
            m_channel.ApplySpectrumLoss(arrival, *ue);
            flight = m_channel.m_propagationDelay->GetDelay(from, to);
        }
        ScheduleArrival(ue, flight, arrival);
    }
}

bool
MampSpectrumChannel::Air::HasAddedLoss() const
{
    return m_channel.m_propagationLoss != m_ownLoss || m_ownLoss->GetNext();
}

double
MampSpectrumChannel::Air::GetPathGainDb(const End& gnb, const End& ue) const
{
    if (!HasAddedLoss())
    {
        return m_channel.m_links->GetPathGainDb(gnb, ue);
    }
    const Ptr<PropagationLossModel>& loss = m_channel.m_propagationLoss;
    return loss ? loss->CalcRxPower(0, gnb.mobility, ue.mobility) : 0;
}

double
MampSpectrumChannel::Air::Admit(Ptr<SpectrumSignalParameters> params,
                                Ptr<SpectrumPhy> ue,
                                double pathGainDb) const
{
    const auto from = [&] { return params->txPhy->GetMobility(); };
    const double antennaDb =
        params->txAntenna ? params->txAntenna->GetGainDb(
                                Angles(ue->GetMobility()->GetPosition(), from()->GetPosition()))
                          : 0;
    const double lossDb = -antennaDb - pathGainDb;
    if (!m_channel.m_gainTrace.IsEmpty())
    {
        m_channel.m_gainTrace(from(), ue->GetMobility(), antennaDb, 0, pathGainDb, lossDb);
    }
    m_channel.m_pathLossTrace(params->txPhy, ue, lossDb);
    return lossDb > m_channel.m_maxLossDb ? 0 : std::exp(-M_LN10 / 10 * lossDb);
}

Eigen::MatrixXcd
MampSpectrumChannel::Air::GetMatrix(const End& gnb, const End& ue) const
{
    Eigen::MatrixXcd matrix = m_channel.m_links->GetMatrix(gnb, ue, Simulator::Now().GetSeconds());
    if (!m_channel.m_spectrumPropagationLoss)
    {
        matrix *= std::sqrt(MampFromDb(GetPathGainDb(gnb, ue)));
        return matrix;
    }
    const auto probe = Create<SpectrumSignalParameters>();
    probe->txPhy = gnb.phy;
    probe->duration = m_channel.m_carrier.GetSlot();
    probe->psd = Create<SpectrumValue>(m_channel.m_bands);
    *probe->psd = MampFromDb(GetPathGainDb(gnb, ue));
    m_channel.ApplySpectrumLoss(probe, *ue.phy);
    mamp::ScaleFrequencies(matrix, AsArray(*probe->psd).sqrt());
    return matrix;
}

} // namespace ns3
