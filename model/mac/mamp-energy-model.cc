// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-energy-model.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/mamp-error.h"
#include "ns3/simulator.h"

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
            .AddAttribute("RfChainPower",
                          "Of each RF chain without its amplifier, in W",
                          DoubleValue(0.4),
                          MakeDoubleAccessor(&Self::m_rfChainPower),
                          MakeDoubleChecker<double>(0, 1e6))
            .AddAttribute("AmplifierEfficiency",
                          "Power into the array over the power that the amplifiers draw",
                          DoubleValue(0.4),
                          MakeDoubleAccessor(&Self::m_amplifierEfficiency),
                          MakeDoubleChecker<double>(1e-3, 1))
            .AddAttribute("SwitchPower",
                          "Of each closed switch, in W",
                          DoubleValue(0.005),
                          MakeDoubleAccessor(&Self::m_switchPower),
                          MakeDoubleChecker<double>(0, 1e6))
            .AddAttribute("FixedPower",
                          "Of the rest of the base station, in W; 0 counts the front end alone",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_fixedPower),
                          MakeDoubleChecker<double>(0, 1e6));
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
}

void
MampEnergyModel::Install(Ptr<MampGnbNetDevice> gnb)
{
    MampRequire(gnb && gnb->GetPhy() && !m_gnb,
                "an energy model follows one configured base station");
    m_gnb = gnb;
    gnb->TraceConnectWithoutContext(
        "Slot",
        MakeCallback(&MampEnergyModel::StartSlot, Ptr<MampEnergyModel>(this)));
    ChangeState(IDLE);
}

void
MampEnergyModel::SetEnergySource(Ptr<mampEnergy::EnergySource> source)
{
    MampRequire(source && !m_source, "an energy model drains one source");
    m_source = source;
    source->AppendDeviceEnergyModel(this);
    Simulator::ScheduleDestroy(&MampEnergyModel::Detach, Ptr<MampEnergyModel>(this));
}

double
MampEnergyModel::GetPower() const
{
    return m_power;
}

double
MampEnergyModel::GetTotalEnergyConsumption() const
{
    return m_energy + m_power * (Simulator::Now() - m_since).GetSeconds();
}

void
MampEnergyModel::StartSlot(bool transmitting)
{
    ChangeState(transmitting ? TRANSMITTING : IDLE);
}

void
MampEnergyModel::ChangeState(int newState)
{
    MampRequire(bool(m_gnb), "the energy model is not installed on a base station");
    const Ptr<MampGnbPhy> phy = m_gnb->GetPhy();
    const MampCodeword& codeword = phy->GetArray()->GetCodeword();
    const double amplifiers =
        newState == TRANSMITTING ? phy->GetTxPowerW() / m_amplifierEfficiency : 0;
    const double power = m_fixedPower + m_rfChainPower * codeword.voltages.size() +
                         m_switchPower * codeword.switches.count() + amplifiers;
    if (m_source && !m_depleted && power != m_power)
    {
        m_source->UpdateEnergySource(); // at the old current; this may find the source empty
    }
    SetPower(m_depleted ? 0 : power);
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
    NS_LOG_INFO("the source is empty");
    m_depleted = true;
    SetPower(0);
    if (m_gnb)
    {
        m_gnb->SetPowered(false);
    }
}

void
MampEnergyModel::HandleEnergyRecharged()
{
    NS_LOG_INFO("the source is recharged");
    m_depleted = false;
    if (m_gnb)
    {
        m_gnb->SetPowered(true);
    }
}

void
MampEnergyModel::HandleEnergyChanged()
{
}

double
MampEnergyModel::DoGetCurrentA() const
{
    return m_source ? m_power / m_source->GetSupplyVoltage() : 0;
}

} // namespace ns3
