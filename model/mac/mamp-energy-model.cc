// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-energy-model.h"

#include "../array/mamp-beam-table.h"
#include "../common/mamp-quantity.h"
#include "../compat/mamp-compat.h"
#include "mamp-gnb-mac.h"
#include "mamp-ue-mac.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/mamp-error.h"
#include "ns3/simulator.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampEnergyModel");
NS_OBJECT_ENSURE_REGISTERED(MampEnergyModel);

TypeId
MampEnergyModel::GetTypeId()
{
    using Self = MampEnergyModel;
    static TypeId tid =
        TypeId("ns3::MampEnergyModel")
            .SetParent<mampEnergy::DeviceEnergyModel>()
            .SetGroupName("Mamp")
            .AddConstructor<Self>()
            .AddAttribute(
                "RfChainPower",
                "The power that each RF chain of a base station draws without its amplifier, in W",
                DoubleValue(0.4),
                MakeDoubleAccessor(&Self::m_rfChainPower),
                mamp::MakeQuantityChecker("W", 0, 1e6))
            .AddAttribute("UeChainPower",
                          "The power that each RF chain of a user draws, in W",
                          DoubleValue(0.2),
                          MakeDoubleAccessor(&Self::m_ueChainPower),
                          mamp::MakeQuantityChecker("W", 0, 1e6))
            .AddAttribute("AmplifierEfficiency",
                          "The ratio of the transmit power to the power that the amplifiers draw",
                          DoubleValue(0.4),
                          MakeDoubleAccessor(&Self::m_amplifierEfficiency),
                          MakeDoubleChecker<double>(1e-3, 1))
            .AddAttribute("SwitchPower",
                          "The power that each closed switch draws, unless its part states a bias "
                          "power, in W",
                          DoubleValue(0.005),
                          MakeDoubleAccessor(&Self::m_switchPower),
                          mamp::MakeQuantityChecker("W", 0, 1e6))
            .AddAttribute("ShifterPower",
                          "The power that each phase shifter draws, in W",
                          DoubleValue(0.03),
                          MakeDoubleAccessor(&Self::m_shifterPower),
                          mamp::MakeQuantityChecker("W", 0, 1e6))
            .AddAttribute("FixedPower",
                          "The power that the rest of the base station draws, in W; 0 counts the "
                          "front end alone",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_fixedPower),
                          mamp::MakeQuantityChecker("W", 0, 1e6));
    return tid;
}

void
MampEnergyModel::DoDispose()
{
    Detach();
    mampEnergy::DeviceEnergyModel::DoDispose();
}

void
MampEnergyModel::Detach()
{
    m_source = nullptr;
    m_gnb = nullptr;
    m_ue = nullptr;
    m_look = {}; // its event holds this model
}

void
MampEnergyModel::Install(Ptr<MampGnbNetDevice> gnb)
{
    MampRequire(gnb && gnb->GetPhy() && !m_gnb && !m_ue,
                "an energy model follows one configured base station");
    m_gnb = gnb;
    mamp::GetGnbMac(*gnb).energy = this;
    m_step = gnb->GetPhy()->GetChannel()->GetCarrier().GetSlot();
    gnb->TraceConnectWithoutContext(
        "Slot",
        MakeCallback(&MampEnergyModel::StartSlot, Ptr<MampEnergyModel>(this)));
    ChangeState(IDLE);
}

void
MampEnergyModel::InstallOnUser(Ptr<MampUeNetDevice> ue)
{
    MampRequire(ue && ue->GetPhy() && !m_gnb && !m_ue,
                "an energy model follows one device, which has its PHY");
    m_ue = ue;
    auto& mac = static_cast<MampUeMac&>(*ue->GetMac());
    mac.energy = this;
    mac.drawTrace.ConnectWithoutContext(
        MakeCallback(&MampEnergyModel::FollowUser, Ptr<MampEnergyModel>(this)));
    TimeValue period;
    ue->GetAttribute("FeedbackPeriod", period);
    FollowUser(period.Get());
}

void
MampEnergyModel::FollowUser(Time period)
{
    if (!m_ue || HasEnded())
    {
        return;
    }
    const Ptr<PhasedArrayModel> antenna = m_ue->GetPhy()->GetPhasedArray();
    const auto array = DynamicCast<MampAntennaArray>(antenna);
    const double power =
        array ? array->GetBeams()->GetPowerW(array->GetCodeword(),
                                             {0, m_ueChainPower, m_shifterPower, m_switchPower})
              : m_ueChainPower * mamp::CountElements(*antenna);
    m_step = period;
    if (m_source)
    {
        m_starved = m_source->GetRemainingEnergy() < power * period.GetSeconds();
        Supply();
    }
    SetPower(m_ue->GetGnb() ? power : 0);
    m_look.Cancel();
    if (m_gnb) // having left it, the user has no periods in which to look at its source
    {
        m_look = Simulator::Schedule(period,
                                     &MampEnergyModel::FollowUser,
                                     Ptr<MampEnergyModel>(this),
                                     period);
    }
}

void
MampEnergyModel::SetEnergySource(Ptr<mampEnergy::EnergySource> source)
{
    MampRequire(source && !m_source, "an energy model drains one source");
    source->UpdateEnergySource(); // so that the time before now is not charged
    m_source = source;
    if (CountListings() == 0)
    {
        source->AppendDeviceEnergyModel(this);
    }
    Simulator::ScheduleDestroy(&MampEnergyModel::Detach, Ptr<MampEnergyModel>(this));
}

uint32_t
MampEnergyModel::CountListings() const
{
    const auto models = m_source->FindDeviceEnergyModels(GetInstanceTypeId());
    return std::count(models.Begin(), models.End(), this);
}

bool
MampEnergyModel::HasEnded() const
{
    return m_ue ? !m_ue->GetPhy() : m_gnb && !m_gnb->GetPhy();
}

double
MampEnergyModel::GetPower() const
{
    return HasEnded() ? 0 : m_power;
}

double
MampEnergyModel::GetTotalEnergyConsumption() const
{
    const Time length = Simulator::Now() - m_since;
    return m_energy + m_power * (HasEnded() ? Min(length, m_step) : length).GetSeconds();
}

void
MampEnergyModel::StartSlot(bool transmitting)
{
    ChangeState(transmitting ? TRANSMITTING : IDLE);
}

void
MampEnergyModel::ChangeState(int newState)
{
    MampRequire(m_gnb && !m_ue, "the energy model is not installed on a base station");
    const Ptr<MampGnbPhy> phy = m_gnb->GetPhy();
    const double amplifiers = phy->GetTxPowerW() / m_amplifierEfficiency;
    const mamp::BeamTable& beams = *phy->GetArray()->GetBeams();
    const mamp::BeamTable::Rates rates{m_fixedPower, m_rfChainPower, m_shifterPower, m_switchPower};
    const double base = beams.GetPowerW(phy->GetArray()->GetCodeword(), rates);
    if (m_source)
    {
        // Asking brings the source up to date, which by itself it is only once a second. What is
        // left must pay for this slot and the next, since this one is already decided.
        const double peak = amplifiers + beams.GetMostPowerW(rates);
        m_starved = m_source->GetRemainingEnergy() < 2 * peak * m_step.GetSeconds();
        Supply();
    }
    const double idle = mamp::GetGnbMac(*m_gnb).IsPowered() ? base : m_fixedPower;
    SetPower(newState == TRANSMITTING ? base + amplifiers : m_supplied ? idle : 0);
}

void
MampEnergyModel::Supply()
{
    const bool supplied = !m_depleted && !m_starved;
    if (m_ue && !HasEnded() && !supplied && m_ue->GetGnb())
    {
        m_gnb = m_ue->GetGnb();
        m_ue->Detach();
    }
    else if (m_ue && !HasEnded() && supplied && m_gnb)
    {
        if (const Ptr<MampGnbNetDevice> cell = std::exchange(m_gnb, nullptr);
            cell->GetPhy() && !m_ue->GetGnb())
        {
            cell->Attach(m_ue);
        }
    }
    else if (!m_ue && m_gnb && !HasEnded() && supplied != m_supplied)
    {
        NS_LOG_INFO((supplied ? "the source is recharged" : "the source is empty"));
        m_gnb->SetPowered(m_supplied = supplied);
    }
}

void
MampEnergyModel::SetPower(double power)
{
    NS_LOG_FUNCTION(this << power);
    m_energy = GetTotalEnergyConsumption();
    m_since = Simulator::Now();
    m_power = power;
}

void
MampEnergyModel::HandleEnergyDepletion()
{
    m_depleted = true;
    SetPower(0); // there may be no next slot
    Supply();
}

void
MampEnergyModel::HandleEnergyRecharged()
{
    m_depleted = false;
    Supply();
}

void
MampEnergyModel::HandleEnergyChanged()
{
}

double
MampEnergyModel::DoGetCurrentA() const
{
    // The source adds up its list, from which a second entry cannot be removed.
    return m_source ? GetPower() / m_source->GetSupplyVoltage() / std::max(CountListings(), 1U) : 0;
}

} // namespace ns3
