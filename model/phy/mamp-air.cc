// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-air.h"

#include "../common/mamp-kernels.h"
#include "../common/mamp-parallel.h"
#include "mamp-subbands.h"

#include "ns3/log.h"
#include "ns3/mamp-antenna-view.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-error.h"
#include "ns3/node.h"
#include "ns3/pointer.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampAir");

namespace
{

using mamp::AsArray;

/** @return the gain of a user's beam, or of one of its branches, along the direct path */
double
GetGainToward(const mamp::End& ue, const MobilityModel& other)
{
    if (ue.states)
    {
        return 1; // its PHY applies that, since the state may change while the signal lasts
    }
    const Angles direction(other.GetPosition(), ue.mobility->GetPosition());
    const auto array = DynamicCast<MampAntennaArray>(ue.antenna);
    return array ? array->GetGain(direction)
                 : mamp::GetField(*ue.antenna, 0, direction).squaredNorm();
}

/** The pattern of a slot with subbands, as a mean over the carrier. */
struct SubbandView : AntennaModel
{
    double GetGainDb(Angles direction) override
    {
        double sum = 0;
        double blocks = 0;
        for (const MampSignalParameters::Subband& each : subbands)
        {
            sum += each.count * array->GetGain(direction, each.terms.leftCols(layers));
            blocks += each.count;
        }
        return MampToDb(sum / blocks);
    }

    Ptr<MampAntennaArray> array;
    std::vector<MampSignalParameters::Subband> subbands;
    Eigen::Index layers{1};
};

/** @return the antenna that other radios get a slot from */
Ptr<AntennaModel>
MakeView(Ptr<MampAntennaArray> array, const SpectrumSignalParameters& params)
{
    const auto* slot = dynamic_cast<const MampSignalParameters*>(&params);
    if (!slot || slot->subbands.empty())
    {
        return CreateObjectWithAttributes<MampAntennaView>("Array", PointerValue(array));
    }
    const auto view = CreateObject<SubbandView>();
    view->array = array;
    view->subbands = slot->subbands;
    view->layers = slot->weights.cols();
    return view;
}

/** @return a density with all but some resource blocks silent */
Eigen::ArrayXd
Confine(Eigen::ArrayXd density, const MampSignalParameters::Subband& part)
{
    density.head(part.first).setZero();
    density.tail(density.size() - part.first - part.count).setZero();
    return density;
}

/** @return whether a user is handed every slot by itself */
bool
GetsAll(const mamp::End& ue)
{
    return static_cast<const MampUePhy&>(*ue.phy).GetDelivery() == MampUePhy::Delivery::EVERY_SLOT;
}

Ptr<Node>
GetNode(const SpectrumPhy& phy)
{
    return phy.GetDevice() ? phy.GetDevice()->GetNode() : nullptr;
}

} // namespace

MampSpectrumChannel::Air::Air(MampSpectrumChannel& channel)
    : m_channel(channel),
      m_links(*channel.m_links),
      m_budget(*channel.m_budget),
      m_responses(m_links, channel.m_carrier),
      m_paths(m_links,
              m_responses,
              {channel.m_farShare, mamp::ResolveThreads(channel.m_threads), channel.m_maxMemory},
              [this](const End& gnb, const End& ue) { return m_budget.GetMeanDb(gnb, ue); }),
      m_interference(m_links, m_paths, channel.m_carrier.resourceBlocks)
{
    m_links.noteRest = [this](const End& ue) {
        m_paths.Forget(ue);
        m_responses.Forget(ue);
    };
}

void
MampSpectrumChannel::Air::SetHearing(Ptr<MampUePhy> phy, bool hears)
{
    End& ue = m_links.Look(*phy);
    if (ue.index < m_requests.size())
    {
        // Grants are never lost, so the user is looked up while it still can be.
        if (const Ptr<Node> node = GetNode(*phy))
        {
            FindUe(node->GetId());
        }
        m_ues.erase(std::remove(m_ues.begin(), m_ues.end(), phy), m_ues.end());
    }
    m_requests.resize(std::max(m_requests.size(), ue.index + 1));
    ue.isDeaf = !hears;
    if (hears)
    {
        m_ues.push_back(phy);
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
        mamp::RefuseMisfit(mamp::ListArrayModels(m_channel));
    }
    const auto gnb = DynamicCast<MampGnbPhy>(params->txPhy);
    if (m_channel.MultiModelSpectrumChannel::GetNDevices() > 0 ||
        !m_channel.m_txSigParamsTrace.IsEmpty())
    {
        const Ptr<SpectrumSignalParameters> forOthers = params->Copy();
        if (gnb && !forOthers->txAntenna)
        {
            forOthers->txAntenna = MakeView(gnb->GetArray(), *params);
        }
        // ns-3 lets a script set a delay model only while the channel has none.
        const Ptr<PropagationDelayModel> given = m_channel.m_propagationDelay;
        m_channel.m_propagationDelay = given ? given : Ptr<PropagationDelayModel>(m_ownDelay);
        m_channel.MultiModelSpectrumChannel::StartTx(forOthers);
        m_channel.m_propagationDelay = given;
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
    const End& sender = m_links.Look(gnb);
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
    const uint32_t blocks = m_channel.m_carrier.resourceBlocks;
    Slot slot{copy,
              {},
              hasWeights ? typed->weights.cols() : 1,
              &sender,
              Simulator::Now().GetSeconds()};
    if (hasWeights && !typed->subbands.empty())
    {
        slot.parts = std::move(typed->subbands);
    }
    else if (hasWeights)
    {
        slot.parts.push_back({0,
                              blocks,
                              typed->bandTerms.size() > 0 ? std::move(typed->bandTerms)
                                                          : Eigen::MatrixXcd(typed->weights)});
    }
    else
    {
        slot.parts.push_back(
            {0,
             blocks,
             gnb.GetArray()->GetWeights().head(gnb.GetArray()->GetLayerWeights().rows())});
    }
    uint32_t covered = 0;
    for (const MampSignalParameters::Subband& part : slot.parts)
    {
        MampRequire(part.terms.rows() == sender.GetGeometry().GetNumElements(),
                    "weights for ",
                    part.terms.rows(),
                    " elements were sent through an array of ",
                    sender.GetGeometry().GetNumElements());
        covered += part.count;
        MampRequire(
            part.first + part.count == covered &&
                (covered == blocks || &part != &slot.parts.back()) && part.terms.cols() > 0 &&
                part.terms.cols() % slot.layers == 0,
            "a slot's subbands must cover the carrier in order, with weights for each layer");
    }
    if (m_slots.empty())
    {
        // A tick later, every user has ended the last slot and knows whether to listen to this one.
        m_events.Schedule(Simulator::GetContext(), TimeStep(1), [this] { DeliverSlots(); });
    }
    m_slots.push_back(std::move(slot));
    if (MampUePhy* ue = typed && typed->allocation ? FindUe(typed->allocation->ue) : nullptr)
    {
        ue->ReceiveGrant(typed);
    }
}

void
MampSpectrumChannel::Air::Listen(const MampUePhy& ue,
                                 const MampGnbPhy& server,
                                 uint32_t branches,
                                 bool parted)
{
    if (const End* end = m_links.Find(ue))
    {
        if (end->hasLeft)
        {
            m_links.Look(ue).hasLeft = false; // a script listens with it
        }
        Request& request = m_requests[end->index];
        request.server = m_links.Find(server);
        request.branches = branches;
        request.parted = parted;
        request.states = nullptr;
        request.sums.clear();
    }
}

void
MampSpectrumChannel::Air::Sweep(const End& ue)
{
    m_requests[ue.index].states = ue.states;
}

void
MampSpectrumChannel::Air::Collect(const MampUePhy& ue, MampSlotReception& heard)
{
    if (const End* end = m_links.Find(ue))
    {
        Request& request = m_requests[end->index];
        request.branches = 0;
        if (!request.states || request.states != ue.GetStates())
        {
            heard.states.resize(0, 0); // its codebook has changed within the slot
        }
        for (const auto& [round, place] : request.sums)
        {
            if (heard.states.size() > 0)
            {
                round->AddTo(place, heard.states);
            }
            if (!GetsAll(*end))
            {
                round->AddTo(place, heard.interference, heard.covariance);
            }
        }
        request.sums.clear();
    }
}

void
MampSpectrumChannel::Air::DeliverSlots()
{
    std::vector<Slot> slots = std::exchange(m_slots, {});
    m_links.Draw();
    m_paths.FollowCells();
    // A slot is lost if its array has been replaced by one of another size as it left.
    slots.erase(std::remove_if(slots.begin(),
                               slots.end(),
                               [](const Slot& slot) {
                                   return slot.parts[0].terms.rows() !=
                                          slot.gnb->GetGeometry().GetNumElements();
                               }),
                slots.end());
    // The traces see every user, as they do on the stock channel.
    const bool isTraced = m_budget.IsTraced();
    const bool isPlain = !isTraced && m_budget.IsPlain() &&
                         std::none_of(slots.begin(), slots.end(), [](const Slot& slot) {
                             return bool(slot.params->txAntenna);
                         });

    struct Receiver
    {
        const End* ue;
        bool listens;
        const End* only; ///< The one cell that is not summed for it; null if none is
    };

    std::vector<Receiver> receivers;
    for (const End* ue : m_links.GetPresent())
    {
        const Request& request = m_requests[ue->index];
        const bool getsAll = GetsAll(*ue);
        if ((request.branches > 0 || getsAll || isTraced) && !ue->isDeaf && !ue->IsDisposed())
        {
            const bool isReady = m_links.Look(*ue->phy).branches == request.branches;
            receivers.push_back(
                {ue, getsAll || isReady, isReady && !getsAll ? request.server : nullptr});
        }
    }
    NS_LOG_DEBUG(slots.size() << " slots for " << receivers.size() << " users");
    std::vector<mamp::Interference::Listener> summed;
    for (const auto& [ue, listens, only] : receivers)
    {
        Request& request = m_requests[ue->index];
        if (request.states && request.states != ue->states)
        {
            request.states = nullptr;
        }
        // A terminal that is handed every slot hears them through one state only.
        const bool sweeps = request.states && request.branches > 0;
        const End* server = sweeps ? request.server : only;
        if (server && !slots.empty() && (slots.size() > 1 || slots[0].gnb != server))
        {
            summed.push_back({ue,
                              server,
                              request.parted,
                              isPlain ? mamp::SiteFading::Shares() : GetShares(slots, *ue, *server),
                              sweeps ? &ue->states->GetCombiners(m_channel.m_carrier) : nullptr});
        }
    }
    Sum(slots, std::move(summed));
    for (const Slot& slot : slots)
    {
        Ptr<SpectrumSignalParameters> arrival;
        for (const auto& [ue, listens, only] : receivers)
        {
            if (only && only != slot.gnb)
            {
                continue;
            }
            const Budget::Share share = m_budget.Pass(slot.params, slot.gnb, *ue);
            if (!listens || std::isinf(share.gainDb))
            {
                continue;
            }
            // One copy serves every user, unless a PHY has kept it.
            if (!arrival || arrival->GetReferenceCount() > 1 ||
                arrival->psd->GetReferenceCount() > 1)
            {
                arrival = slot.params->Copy();
            }
            Deliver(slot, *ue, share, arrival);
        }
    }
}

mamp::SiteFading::Shares
MampSpectrumChannel::Air::GetShares(const std::vector<Slot>& slots,
                                    const End& ue,
                                    const End& server)
{
    Eigen::Index parts = 0;
    for (const Slot& slot : slots)
    {
        parts += slot.parts.size();
    }
    mamp::SiteFading::Shares shares{Eigen::ArrayXf::Zero(parts), {}};
    Eigen::Index k = 0;
    for (const Slot& slot : slots)
    {
        // A user that is handed every slot has the traces fire then.
        const Budget::Share share = slot.gnb == &server
                                        ? Budget::Share{-INFINITY}
                                        : m_budget.Pass(slot.params, slot.gnb, ue, !GetsAll(ue));
        const Eigen::Index blocks = share.blocks.size();
        if (blocks > 0 && shares.densities.size() == 0)
        {
            shares.densities.setZero(mamp::RoundUp(blocks, mamp::TableJob::TILE), parts);
        }
        for (const MampSignalParameters::Subband& part : slot.parts)
        {
            if (blocks > 0)
            {
                shares.densities.col(k).head(blocks) =
                    Confine(mamp::Interference::SCALE * share.blocks * AsArray(*slot.params->psd),
                            part)
                        .cast<float>();
            }
            shares.gains(k++) = share.GetGain();
        }
    }
    return shares;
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
        for (const MampSignalParameters::Subband& part : slot.parts)
        {
            beams.push_back(
                {slot.gnb,
                 {part.terms,
                  slot.layers,
                  Confine(mamp::Interference::SCALE * AsArray(*slot.params->psd), part)}});
        }
    }
    std::vector<size_t> users(listeners.size());
    std::transform(listeners.begin(), listeners.end(), users.begin(), [](const auto& each) {
        return each.ue->index;
    });
    const auto round = m_interference.Start(std::move(beams),
                                            std::move(listeners),
                                            slots[0].seconds,
                                            m_channel.m_maxLossDb);
    for (size_t k = 0; k < users.size(); ++k)
    {
        m_requests[users[k]].sums.emplace_back(round, k);
    }
}

void
MampSpectrumChannel::Air::Deliver(const Slot& slot,
                                  const End& ue,
                                  const Budget::Share& share,
                                  Ptr<SpectrumSignalParameters> arrival)
{
    const double flight = GetFlightSeconds(*slot.gnb, ue);
    const uint32_t blocks = m_channel.m_carrier.resourceBlocks;
    Eigen::MatrixXcd response;
    for (const auto& [first, count, terms] : slot.parts)
    {
        Eigen::MatrixXcd own =
            m_responses.GetResponse(*slot.gnb,
                                    ue,
                                    slot.seconds + (mamp::FADES_ON_ARRIVAL ? flight : 0),
                                    terms);
        if (own.cols() > slot.layers)
        {
            own = mamp::BeamTable::SumTerms(own, slot.layers, blocks);
        }
        if (first == 0)
        {
            response = std::move(own);
            continue;
        }
        mamp::CopyBlocks(own, first, count, blocks, response);
    }
    // The spectrum is that of all branches and layers together.
    auto psd = AsArray(*arrival->psd);
    psd.setZero();
    for (Eigen::Index first = 0; first < response.size(); first += psd.size())
    {
        psd += Eigen::ArrayXcd::Map(response.data() + first, psd.size()).abs2();
    }
    psd *= share.GetGain() * AsArray(*slot.params->psd);
    if (share.blocks.size() > 0)
    {
        psd *= share.blocks;
    }
    if (auto* typed = dynamic_cast<MampSignalParameters*>(PeekPointer(arrival)))
    {
        typed->response = std::move(response);
    }
    if (GetsAll(ue))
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
    if (m_channel.m_propagationDelay)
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
    for (const End* ue : std::vector(m_links.GetPresent()))
    {
        const Ptr<Node> node = GetNode(*ue->phy);
        if (ue->isDeaf || ue->IsDisposed() || ue->phy == params->txPhy ||
            (node && node == GetNode(*params->txPhy)))
        {
            continue;
        }
        const Ptr<SpectrumSignalParameters> arrival = params->Copy();
        arrival->psd = psd->Copy();
        Time flight;
        if (from)
        {
            const Budget::Share share = m_budget.Pass(arrival, nullptr, m_links.Look(*ue->phy));
            if (std::isinf(share.gainDb))
            {
                continue;
            }
            *arrival->psd *= share.GetGain() * GetGainToward(*ue, *from);
            if (share.blocks.size() > 0)
            {
                AsArray(*arrival->psd) *= share.blocks;
            }
            const Ptr<PropagationDelayModel>& given = m_channel.m_propagationDelay;
            flight = given ? given->GetDelay(from, ue->mobility)
                           : m_ownDelay->GetDelay(from, ue->mobility);
        }
        else if (m_channel.IsFiltered(params, ue->phy))
        {
            continue;
        }
        ScheduleArrival(ue->phy, flight, arrival);
    }
}

Eigen::MatrixXcd
MampSpectrumChannel::Air::GetMatrix(const End& gnb, const End& ue)
{
    Eigen::MatrixXcd matrix = m_responses.GetMatrix(gnb, ue, Simulator::Now().GetSeconds());
    m_budget.Probe(gnb, ue).Apply(matrix);
    return matrix;
}

std::vector<Eigen::MatrixXcd>
MampSpectrumChannel::Air::GetMatrices(const End& gnb,
                                      const End& ue,
                                      const std::vector<uint32_t>& codewords)
{
    std::vector<Eigen::MatrixXcd> matrices =
        m_responses.GetMatrices(gnb, ue, Simulator::Now().GetSeconds(), codewords);
    const Budget::Share share = m_budget.Probe(gnb, ue);
    for (Eigen::MatrixXcd& matrix : matrices)
    {
        share.Apply(matrix);
    }
    return matrices;
}

} // namespace ns3
