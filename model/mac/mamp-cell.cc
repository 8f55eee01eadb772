// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-cell.h"

#include "../common/mamp-type-lookup.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <gsl/gsl_sf_bessel.h>

namespace ns3::mamp
{

NS_LOG_COMPONENT_DEFINE("MampCell");
NS_OBJECT_ENSURE_REGISTERED(Cell);

TypeId
Cell::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::mamp::Cell").SetParent<Channel>().SetGroupName("Mamp").HideFromDocumentation();
    return tid;
}

Cell::Cell(Ptr<MampGnbNetDevice> gnb, std::shared_ptr<const ActiveCodebook> codebook)
    : m_gnb(gnb),
      m_carrier(gnb->GetPhy()->GetChannel()->GetCarrier()),
      m_codebook(std::move(codebook))
{
    const int64_t slot = m_carrier.GetSlot().GetTimeStep();
    const Time wait = TimeStep((slot - Simulator::Now().GetTimeStep() % slot) % slot);
    Simulator::ScheduleWithContext(gnb->GetNode()->GetId(), wait, &Cell::Start, this);
}

void
Cell::DoDispose()
{
    m_bearers.clear();
    m_gnb = nullptr;
    Channel::DoDispose();
}

std::size_t
Cell::GetNDevices() const
{
    return m_bearers.size() + 1;
}

Ptr<NetDevice>
Cell::GetDevice(std::size_t index) const
{
    return index == 0 ? Ptr<NetDevice>(m_gnb) : Ptr<NetDevice>(m_bearers.at(index - 1)->GetUe());
}

void
Cell::Attach(Ptr<MampUeNetDevice> ue)
{
    // Draws the link, or throws if the two are on different channels.
    m_gnb->GetPhy()->GetChannel()->GetPathGainDb(*m_gnb->GetPhy(), *ue->GetPhy());
    m_bearers.push_back(std::make_unique<Bearer>(*this, *m_gnb, ue));
}

std::vector<Bearer*>
Cell::FindBearers(const MampNetDevice& from, Mac48Address to) const
{
    const bool downlink = &from == PeekPointer(m_gnb);
    std::vector<Bearer*> bearers;
    for (const auto& bearer : m_bearers)
    {
        const MampNetDevice& ue = *bearer->GetUe();
        const Mac48Address& far = downlink ? ue.m_address : m_gnb->m_address;
        if ((downlink || &from == &ue) && (to == far || to.IsGroup()))
        {
            bearers.push_back(bearer.get());
        }
    }
    return bearers;
}

uint64_t
Cell::GetPendingBytes() const
{
    uint64_t bytes = 0;
    for (const auto& bearer : m_bearers)
    {
        bytes += bearer->GetPendingBytes();
    }
    return bytes;
}

void
Cell::SetCodebook(std::shared_ptr<ActiveCodebook> codebook)
{
    codebook->version = m_codebook->version + 1;
    m_codebook = std::move(codebook);
}

const std::shared_ptr<const ActiveCodebook>&
Cell::GetCodebook() const
{
    return m_codebook;
}

Eigen::MatrixXcd
Cell::GetCovariance() const
{
    if (m_gnb->m_covariance.size() > 0)
    {
        return m_gnb->m_covariance;
    }
    const Eigen::Matrix2Xd& positions =
        m_gnb->GetPhy()->GetArray()->GetArray().GetGeometry().GetPositions();
    return Eigen::MatrixXcd::NullaryExpr(
        positions.cols(),
        positions.cols(),
        [&](Eigen::Index m, Eigen::Index n) {
            return gsl_sf_bessel_J0(2 * M_PI * (positions.col(m) - positions.col(n)).norm());
        });
}

const MampCarrier&
Cell::GetCarrier() const
{
    return m_carrier;
}

const std::vector<MampMcs>&
Cell::GetMcsTable() const
{
    return MampMcs::GetTable(m_mcsTable);
}

const MampErrorModel&
Cell::GetErrorModel() const
{
    return *m_errorModel;
}

const LinkAdaptation&
Cell::GetAdaptation() const
{
    return *m_adaptation;
}

void
Cell::Start()
{
    m_scheduler =
        CreateVariant<MampScheduler>(m_gnb->m_scheduler,
                                     {{"round-robin", "ns3::MampRoundRobinScheduler"},
                                      {"proportional-fair", "ns3::MampProportionalFairScheduler"}},
                                     "scheduler");
    m_errorModel = CreateVariant<MampErrorModel>(m_gnb->m_errorModel,
                                                 {{"ldpc", "ns3::MampLdpcErrorModel"}},
                                                 "error model");
    m_mcsTable = m_gnb->m_mcsTable;
    m_adaptation.emplace(m_errorModel,
                         m_mcsTable,
                         m_carrier.resourceBlocks * MampCarrier::SUBCARRIERS * m_gnb->m_dataSymbols,
                         m_gnb->m_targetBler);
    // One more event lets users that were installed at the same instant attach first.
    Simulator::ScheduleNow(&Cell::RunSlot, this);
}

uint32_t
Cell::CountResourceElements(bool switching) const
{
    double pilotSymbols = 0; // all users hear the same pilots
    double reportBits = 0;
    for (const auto& bearer : m_bearers)
    {
        pilotSymbols = std::max(pilotSymbols, bearer->GetPilotSymbolsPerSlot());
        reportBits += bearer->GetReportBitsPerSlot();
    }
    const bool hasSwitches = !m_codebook->codebook.Get(0).switches.empty();
    const double settling = hasSwitches ? m_carrier.CountSpoiledSymbols(m_gnb->m_settlingTime) : 0;
    const double symbols =
        m_gnb->m_dataSymbols - pilotSymbols * (1 + settling) - (switching ? settling : 0);
    const double reports =
        m_gnb->m_reportEfficiency > 0 ? reportBits / m_gnb->m_reportEfficiency : 0;
    const double room = symbols * m_carrier.resourceBlocks * MampCarrier::SUBCARRIERS - reports;
    MampRequire(room >= 1,
                "pilots, reports and switch settling leave no room for data: lengthen the feedback "
                "period, or use fewer pilots or a shorter settling time");
    return room + 1e-6;
}

void
Cell::RunSlot()
{
    const uint64_t slot = Simulator::Now().GetTimeStep() / m_carrier.GetSlot().GetTimeStep();
    for (const auto& bearer : m_bearers)
    {
        bearer->StartSlot(slot);
    }

    const uint32_t room = CountResourceElements(false);
    std::vector<MampScheduler::Candidate> candidates;
    for (uint32_t user = 0; user < m_bearers.size() && m_gnb->m_powered; ++user)
    {
        if (m_bearers[user]->IsReady())
        {
            candidates.push_back(
                {user, GetMcsTable()[m_bearers[user]->GetMcs()].GetTransportBlockSize(room)});
        }
    }
    if (candidates.empty())
    {
        m_gnb->m_slotTrace(false);
    }
    else
    {
        Bearer& bearer = *m_bearers[candidates.at(m_scheduler->Select(candidates)).user];
        const Bearer::Report& report = bearer.GetReport();
        const bool switching = report.codebook->codebook.Get(report.index).switches !=
                               m_gnb->GetPhy()->GetArray()->GetCodeword().switches;
        bearer.Grant(switching ? CountResourceElements(true) : room);
        // By then every cell's users have ended the last slot and know whether to listen.
        Simulator::ScheduleNow(&Cell::Transmit, this, &bearer);
    }
    // Scheduled after the users' EndSlot(), so that it also runs after it.
    Simulator::Schedule(m_carrier.GetSlot(), &Cell::RunSlot, this);
}

void
Cell::Transmit(const Bearer* bearer)
{
    const Bearer::Report& report = bearer->GetReport();
    const uint32_t ue = bearer->GetUe()->GetNode()->GetId();
    NS_LOG_DEBUG("codeword " << report.index << " for node " << ue);
    m_gnb->GetPhy()->Transmit(report.codebook->codebook.Get(report.index));
    m_gnb->m_codewordTrace({m_gnb->GetNode()->GetId(), ue, report.codebook->version, report.index});
    m_gnb->m_slotTrace(true);
}

} // namespace ns3::mamp
