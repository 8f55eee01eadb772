// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ue-phy.h"

#include "../common/mamp-quantity.h"
#include "../common/mamp-warn-once.h"
#include "../compat/mamp-compat.h"
#include "mamp-active-codebook.h"
#include "mamp-link-ends.h"
#include "mamp-receiver.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-error.h"
#include "ns3/simulator.h"
#include "ns3/string.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampUePhy");
NS_OBJECT_ENSURE_REGISTERED(MampUePhy);

namespace
{

/** @return the amplitudes of a slot's layers, with every loss that its spectrum has met */
Eigen::MatrixXcd
GetLayers(Eigen::MatrixXcd response, const Eigen::ArrayXd& psd)
{
    const Eigen::ArrayXd faded =
        Eigen::ArrayXXcd::Map(response.data(), psd.size(), response.size() / psd.size())
            .abs2()
            .rowwise()
            .sum();
    mamp::ScaleFrequencies(response, (faded > 0).select(psd / faded, 0).sqrt());
    return response;
}

} // namespace

Eigen::ArrayXd
MampSlotReception::GetSinr() const
{
    if (layers.size() == 0)
    {
        return signal / (interference + noise);
    }
    return mamp::GetLayerSinrs(mamp::WhitenInterference(layers, *this), signal.size());
}

TypeId
MampUePhy::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::MampUePhy")
            .SetParent<MampPhy>()
            .SetGroupName("Mamp")
            .AddConstructor<MampUePhy>()
            .AddAttribute("NoiseFigure",
                          "The noise figure of each receive branch, in dB",
                          DoubleValue(7),
                          MakeDoubleAccessor(&MampUePhy::m_noiseFigureDb),
                          mamp::MakeQuantityChecker("dB", 0, 100))
            .AddAttribute("Receiver",
                          "The way that a user combines its antennas: mrc, which takes "
                          "interference as spatially white; mmse; or auto, which is mmse for a "
                          "user that has two polarisations or may get two layers",
                          StringValue("auto"),
                          MakeStringAccessor(&MampUePhy::SetReceiver, &MampUePhy::GetReceiver),
                          MakeStringChecker());
    return tid;
}

void
MampUePhy::DoDispose()
{
    m_server = nullptr;
    m_mac.Nullify();
    m_grant.Nullify();
    MampPhy::DoDispose();
}

void
MampUePhy::SetDelivery(Delivery delivery)
{
    m_delivery = delivery;
}

MampUePhy::Delivery
MampUePhy::GetDelivery() const
{
    return m_delivery;
}

void
MampUePhy::SetPhasedArray(Ptr<PhasedArrayModel> array)
{
    m_array = array;
}

Ptr<PhasedArrayModel>
MampUePhy::GetPhasedArray() const
{
    return m_array;
}

void
MampUePhy::SetCodebook(const MampCodebook& codebook)
{
    const auto array = DynamicCast<MampAntennaArray>(m_array);
    MampRequire(bool(array), "only a user with a MampAntennaArray can have a codebook");
    SetStates(std::make_shared<mamp::ActiveCodebook>(codebook, array->GetBeams()));
}

void
MampUePhy::SetStates(std::shared_ptr<const mamp::ActiveCodebook> states)
{
    if (states->GetMaxRank() > 1)
    {
        mamp::WarnOnce(
            "a user's array is one receive branch, so its codebook's rank 2 is not used");
    }
    StaticCast<MampAntennaArray>(m_array)->SetCodeword(states->Get(0));
    m_states = std::move(states);
}

const std::shared_ptr<const mamp::ActiveCodebook>&
MampUePhy::GetStates() const
{
    static const std::shared_ptr<const mamp::ActiveCodebook> none;
    const auto* array =
        m_states ? dynamic_cast<const MampAntennaArray*>(PeekPointer(m_array)) : nullptr;
    if (array && array->GetBeams() != m_states->beams)
    {
        m_states = std::make_shared<mamp::ActiveCodebook>(*m_states, array->GetBeams());
    }
    return array ? m_states : none;
}

double
MampUePhy::GetNoiseDensity() const
{
    constexpr double thermalDbmPerHz = -174;
    return MampFromDb(thermalDbmPerHz - 30 + m_noiseFigureDb);
}

void
MampUePhy::SetReceiver(std::string name)
{
    MampRequire(name == "auto" || name == "mrc" || name == "mmse",
                "unknown receiver '",
                name,
                "': expected auto, mrc or mmse");
    m_receiver = std::move(name);
}

std::string
MampUePhy::GetReceiver() const
{
    return m_receiver;
}

void
MampUePhy::CheckLayers(uint32_t layers) const
{
    MampRequire(layers == 1 || mamp::End::CountBranches(*GetPhasedArray()) > 1,
                "two layers need a user with at least two antennas, and a MAMP array counts as "
                "one: set --ueAntennas or ns3::MampHelper::UeAntennas to 2");
    MampRequire(layers == 1 || m_receiver != "mrc",
                "the receiver mrc cannot part two layers: use mmse or auto");
}

void
MampUePhy::StartListening(Ptr<const MampGnbPhy> server, uint32_t layers)
{
    NS_LOG_FUNCTION(this << server << layers);
    CheckLayers(layers);
    m_server = server;
    m_listeningSince = Simulator::Now();
    // Polarisations hear a neighbour unequally, and their mean would understate it by up to half.
    const uint32_t branches = mamp::End::CountBranches(*m_array);
    const bool isCrossed = branches > 1 && mamp::GetPolarisation(*m_array, branches - 1) > 0;
    if (isCrossed && m_receiver == "mrc")
    {
        mamp::WarnOnce(
            "the receiver mrc takes interference as the same in both polarisations, which may "
            "overstate the SINR of crossed elements by 3 dB; use mmse or auto");
    }
    Clear(layers > 1 || m_receiver == "mmse" || (isCrossed && m_receiver == "auto"));
    if (server)
    {
        GetChannel()->Listen(*this, *server, m_branches, m_reception.covariance.size() > 0);
    }
}

void
MampUePhy::SweepStates()
{
    MampRequire(IsListening() && GetStates(), "SweepStates() is for a terminal that listens");
    m_reception.states.setZero(m_reception.signal.size(), GetStates()->GetSize());
    GetChannel()->Sweep(*this);
}

void
MampUePhy::Clear(bool parted)
{
    m_reception.states.resize(0, 0);
    m_branches = mamp::End::CountBranches(*GetPhasedArray());
    m_reception.signal.setZero(GetChannel()->GetCarrier().resourceBlocks);
    m_reception.interference = m_reception.signal;
    m_reception.noise = GetNoiseDensity();
    const Eigen::Index columns = parted ? m_branches : 0;
    m_reception.layers.resize(0, 0);
    m_reception.covariance.setZero(columns * m_reception.signal.size(), columns);
}

void
MampUePhy::AddWhite(const Eigen::ArrayXd& psd)
{
    m_reception.interference += psd;
    for (Eigen::Index m = 0; m < m_reception.covariance.cols(); ++m)
    {
        m_reception.covariance.col(m).segment(m * psd.size(), psd.size()).array() += psd;
    }
}

void
MampUePhy::AddForeign(const ForeignSignal& signal, double share)
{
    const auto array = signal.direction ? DynamicCast<MampAntennaArray>(m_array) : nullptr;
    AddWhite(signal.psd * (array ? share * array->GetGain(*signal.direction) : share));
    for (Eigen::Index k = 0; k < m_reception.states.cols(); ++k)
    {
        m_reception.states.col(k) +=
            signal.psd * share *
            (array ? array->GetGain(*signal.direction, m_states->GetBeams(1).col(k)) : 1);
    }
}

void
MampUePhy::AddLayers(const Eigen::MatrixXcd& layers)
{
    const Eigen::Index blocks = m_reception.signal.size();
    for (Eigen::Index layer = 0; layer < layers.cols(); ++layer)
    {
        const auto amplitudes = Eigen::ArrayXXcd::Map(layers.col(layer).data(), blocks, m_branches);
        for (Eigen::Index m = 0; m < m_branches; ++m)
        {
            Eigen::ArrayXXcd::Map(m_reception.covariance.col(m).data(), blocks, m_branches) +=
                amplitudes.colwise() * amplitudes.col(m).conjugate();
        }
    }
}

bool
MampUePhy::IsListening() const
{
    return bool(m_server);
}

MampSlotReception
MampUePhy::StopListening()
{
    const Time now = Simulator::Now();
    MampRequire(IsListening() && now > m_listeningSince,
                "StopListening() must come some time after StartListening()");
    GetChannel()->Collect(*this, m_reception);
    if (mamp::End::CountBranches(*GetPhasedArray()) != m_branches)
    {
        Clear(m_reception.covariance.size() > 0); // the slot is lost with the antenna that heard it
    }
    for (const ForeignSignal& signal : m_foreign)
    {
        const Time overlap = Min(signal.end, now) - Max(signal.start, m_listeningSince);
        AddForeign(signal,
                   std::max(0.0, overlap.GetDouble()) / (now - m_listeningSince).GetDouble());
    }
    m_server = nullptr;
    return m_reception;
}

void
MampUePhy::SetGrantCallback(GrantCallback callback)
{
    m_grant = callback;
}

void
MampUePhy::SetMacCallback(GrantCallback callback)
{
    m_mac = callback;
}

void
MampUePhy::ReceiveGrant(Ptr<const MampSignalParameters> slot)
{
    if (!m_mac.IsNull())
    {
        m_mac(slot);
    }
    if (!m_grant.IsNull())
    {
        m_grant(slot);
    }
}

void
MampUePhy::StartRx(Ptr<SpectrumSignalParameters> params)
{
    const auto psd =
        Eigen::ArrayXd::Map(&*params->psd->ConstValuesBegin(), params->psd->GetValuesN());
    const auto sender = DynamicCast<MampGnbPhy>(params->txPhy);
    if (!sender)
    {
        NS_LOG_DEBUG("a foreign signal of " << Integral(*params->psd) << " W for "
                                            << params->duration.As(Time::US));
        const Time now = Simulator::Now();
        const Time horizon = IsListening() ? m_listeningSince : now;
        m_foreign.erase(
            std::remove_if(m_foreign.begin(),
                           m_foreign.end(),
                           [&](const ForeignSignal& signal) { return signal.end <= horizon; }),
            m_foreign.end());
        const Ptr<MobilityModel> from =
            GetStates() && params->txPhy ? params->txPhy->GetMobility() : nullptr;
        m_foreign.push_back(
            {psd,
             now,
             now + params->duration,
             from ? std::optional(Angles(from->GetPosition(), GetMobility()->GetPosition()))
                  : std::nullopt});
        return;
    }
    if (!IsListening())
    {
        return;
    }
    const auto* slot = dynamic_cast<const MampSignalParameters*>(PeekPointer(params));
    const bool parted =
        slot && slot->response.size() > 0 && slot->response.rows() == m_reception.covariance.rows();
    if (sender == m_server)
    {
        m_reception.signal += psd;
        if (parted || (slot && slot->response.cols() > 1)) // layers never add up to one signal
        {
            m_reception.layers = GetLayers(slot->response, psd);
        }
    }
    else if (parted) // cells keep the same slots, so a neighbour's slot covers ours
    {
        m_reception.interference += psd / m_branches;
        AddLayers(GetLayers(slot->response, psd));
    }
    else
    {
        AddWhite(psd / m_branches);
    }
}

} // namespace ns3
