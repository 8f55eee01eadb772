// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-codebook-adapter.h"

#include "../common/mamp-following.h"
#include "mamp-gnb-mac.h"

#include "ns3/log.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-limits.h"
#include "ns3/mamp-lloyd.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampCodebookAdapter");
NS_OBJECT_ENSURE_REGISTERED(MampCodebookAdapter);

namespace
{

void
CheckSizes(uint32_t window, uint32_t rows, const MampCodebook& codebook)
{
    const uint32_t codewords = codebook.GetSize();
    MampRequire(rows >= codebook.GetMaxRank(),
                "the adapter needs at least two Rows to retrain two layers");
    MampRequire(window >= codewords,
                "the adapter's Window of ",
                window,
                " samples is smaller than the codebook's ",
                codewords,
                " codewords");
}

} // namespace

TypeId
MampCodebookAdapter::GetTypeId()
{
    using Self = MampCodebookAdapter;
    static TypeId tid =
        TypeId("ns3::MampCodebookAdapter")
            .SetParent<Object>()
            .SetGroupName("Mamp")
            .AddConstructor<Self>()
            .AddAttribute("Algorithm",
                          "The algorithm that chooses the switches in retraining: exhaustive, "
                          "perturbation, local-search, or the TypeId name of a MampCentroidSolver",
                          mamp::Following<StringValue>("perturbation"),
                          mamp::Follow("ns3::MampCodebookAdapter::Algorithm",
                                       MakeStringAccessor(&Self::m_algorithm)),
                          MakeStringChecker())
            .AddAttribute("MaxOn",
                          "The most switches that a retrained codeword may close; unless given, it "
                          "is the MaxOn of MampCodebookHelper",
                          mamp::Following<UintegerValue>(6),
                          mamp::Follow("ns3::MampCodebookAdapter::MaxOn",
                                       MakeUintegerAccessor(&Self::m_maxOn)),
                          MakeUintegerChecker<uint32_t>(0, MampLimits::ELEMENTS))
            .AddAttribute("Iterations",
                          "The most Lloyd iterations in one retraining",
                          UintegerValue(3),
                          MakeUintegerAccessor(&Self::m_iterations),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("Window",
                          "The number of the latest channel estimates to train on; at least the "
                          "codebook's size",
                          UintegerValue(1000),
                          MakeUintegerAccessor(&Self::m_window),
                          MakeUintegerChecker<uint32_t>(1, MampLimits::SAMPLES))
            .AddAttribute("Rows",
                          "The number of rows that are kept of each estimate, spread over its "
                          "resource blocks and antennas",
                          UintegerValue(8),
                          MakeUintegerAccessor(&Self::m_rows),
                          MakeUintegerChecker<uint32_t>(1, 4096))
            .AddAttribute("Period",
                          "The time between retrainings",
                          TimeValue(MilliSeconds(200)),
                          MakeTimeAccessor(&Self::SetPeriod, &Self::GetPeriod),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("SignallingDelay",
                          "The time from a retraining until the base station and its users use the "
                          "new codebook",
                          TimeValue(MilliSeconds(20)),
                          MakeTimeAccessor(&Self::m_signallingDelay),
                          MakeTimeChecker(Seconds(0)));
    return tid;
}

void
MampCodebookAdapter::DoDispose()
{
    m_retraining.Cancel();
    m_gnb = nullptr;
    Object::DoDispose();
}

void
MampCodebookAdapter::Install(Ptr<MampGnbNetDevice> gnb)
{
    Install(gnb, MampCentroidSolver::CreateByName(m_algorithm));
}

void
MampCodebookAdapter::Install(Ptr<MampGnbNetDevice> gnb, Ptr<MampCentroidSolver> solver)
{
    MampRequire(gnb && !m_gnb, "a codebook adapter serves one base station");
    const uint32_t codewords = gnb->GetCodebook().GetSize();
    CheckSizes(m_window, m_rows, gnb->GetCodebook());
    MampRequire(bool(solver), "a codebook adapter needs a solver");
    m_solver = solver;
    m_solver->Prepare(gnb->GetPhy()->GetArray()->GetArray(), m_maxOn, codewords, 1);
    m_preparedFor = {m_algorithm, m_maxOn, gnb->GetPhy()->GetArray()->GetBeams()};
    m_gnb = gnb;
    gnb->TraceConnectWithoutContext(
        "ChannelEstimate",
        MakeCallback(&MampCodebookAdapter::Collect, Ptr<MampCodebookAdapter>(this)));
    m_last = Simulator::Now();
    SetPeriod(m_period);
}

void
MampCodebookAdapter::SetPeriod(Time period)
{
    m_period = period;
    m_retraining.Cancel();
    if (m_gnb)
    {
        m_retraining = Simulator::Schedule(Max(m_last + period - Simulator::Now(), Time()),
                                           &MampCodebookAdapter::Retrain,
                                           this);
    }
}

Time
MampCodebookAdapter::GetPeriod() const
{
    return m_period;
}

void
MampCodebookAdapter::Collect(uint32_t /* ue */, const Eigen::MatrixXcd& estimate)
{
    const Eigen::Index rows = m_rows;
    if (!m_samples.empty() &&
        (m_samples[0].rows() != rows || m_samples[0].cols() != estimate.cols()))
    {
        m_samples.clear(); // Rows or the array has changed
    }
    Eigen::MatrixXcd sample(rows, estimate.cols());
    for (Eigen::Index row = 0; row < rows; ++row)
    {
        sample.row(row) = estimate.row((2 * row + 1) * estimate.rows() / (2 * rows));
    }
    // Without this, the codebook would serve only the users nearest the base station.
    m_samples.push_back(sample.normalized());
    while (m_samples.size() > m_window)
    {
        m_samples.pop_front();
    }
}

void
MampCodebookAdapter::Retrain()
{
    if (!m_gnb->GetPhy())
    {
        return; // the base station was disposed of
    }
    m_last = Simulator::Now();
    SetPeriod(m_period);
    // From the MAC, since the device would keep each codebook until the end.
    const auto present = DynamicCast<MampGnbMac>(m_gnb->GetMac())->GetCodebook();
    CheckSizes(m_window, m_rows, *present);
    if (const std::tuple now{m_algorithm, m_maxOn, present->beams}; now != m_preparedFor)
    {
        m_solver = m_algorithm == std::get<0>(m_preparedFor)
                       ? m_solver
                       : MampCentroidSolver::CreateByName(m_algorithm);
        m_solver->Prepare(present->beams->GetArray(), m_maxOn, present->GetSize(), 1);
        m_preparedFor = now;
    }
    if (m_samples.size() < present->GetSize() || m_samples[0].cols() != present->GetBeams(1).rows())
    {
        NS_LOG_INFO("not retraining: there are only " << m_samples.size() << " estimates");
        return;
    }
    NS_LOG_INFO("retraining on " << m_samples.size() << " estimates");
    MampChannelSet channels(m_samples.size(), m_samples.front().rows(), m_samples.front().cols());
    for (uint32_t index = 0; index < m_samples.size(); ++index)
    {
        channels.SetSample(index, m_samples[index]);
    }
    MampLloydSettings settings;
    settings.iterations = m_iterations;
    m_gnb->ChangeCodebook(MampLloyd(*m_solver, settings).Refine(channels, *present).codebook,
                          m_signallingDelay);
}

} // namespace ns3
