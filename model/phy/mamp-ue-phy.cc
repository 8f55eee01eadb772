// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ue-phy.h"

#include "mamp-links.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-error.h"
#include "ns3/simulator.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampUePhy");
NS_OBJECT_ENSURE_REGISTERED(MampUePhy);

Eigen::ArrayXd
MampSlotReception::GetSinr() const
{
    return signal / (interference + noise);
}

TypeId
MampUePhy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampUePhy")
                            .SetParent<MampPhy>()
                            .SetGroupName("Mamp")
                            .AddConstructor<MampUePhy>()
                            .AddAttribute("NoiseFigure",
                                          "Of each receive branch, in dB",
                                          DoubleValue(7),
                                          MakeDoubleAccessor(&MampUePhy::m_noiseFigureDb),
                                          MakeDoubleChecker<double>(0, 100));
    return tid;
}

void
MampUePhy::DoDispose()
{
    m_server = nullptr;
    m_grant.Nullify();
    MampPhy::DoDispose();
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

double
MampUePhy::GetNoiseDensity() const
{
    constexpr double thermalDbmPerHz = -174;
    return MampFromDb(thermalDbmPerHz - 30 + m_noiseFigureDb);
}

void
MampUePhy::StartListening(Ptr<const MampGnbPhy> server)
{
    NS_LOG_FUNCTION(this << server);
    m_server = server;
    m_branches = mamp::Links::CountBranches(*GetPhasedArray());
    m_listeningSince = Simulator::Now();
    m_reception.signal.setZero(GetChannel()->GetCarrier().resourceBlocks);
    m_reception.interference = m_reception.signal;
    m_reception.noise = GetNoiseDensity();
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
    for (const ForeignSignal& signal : m_foreign)
    {
        const Time overlap = Min(signal.end, now) - Max(signal.start, m_listeningSince);
        m_reception.interference += signal.psd * (std::max(0.0, overlap.GetDouble()) /
                                                  (now - m_listeningSince).GetDouble());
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
MampUePhy::ReceiveGrant(Ptr<const MampSignalParameters> slot)
{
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
        m_foreign.push_back({psd, now, now + params->duration});
    }
    else if (sender == m_server)
    {
        m_reception.signal += psd;
    }
    else if (IsListening())
    {
        // Cells keep the same slots, so a neighbour's slot covers ours.
        m_reception.interference += psd / m_branches;
    }
}

} // namespace ns3
