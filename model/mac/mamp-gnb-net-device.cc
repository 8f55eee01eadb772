// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-gnb-net-device.h"

#include "mamp-cell.h"

#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/mamp-error.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampGnbNetDevice);

TypeId
MampGnbNetDevice::GetTypeId()
{
    using Self = MampGnbNetDevice;
    static TypeId tid =
        TypeId("ns3::MampGnbNetDevice")
            .SetParent<MampNetDevice>()
            .SetGroupName("Mamp")
            .AddConstructor<Self>()
            .AddAttribute("Phy",
                          "The transmitter",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&Self::m_phy),
                          MakePointerChecker<MampGnbPhy>())
            .AddAttribute("Scheduler",
                          "round-robin, proportional-fair, or the TypeId name of a MampScheduler",
                          StringValue("round-robin"),
                          MakeStringAccessor(&Self::m_scheduler),
                          MakeStringChecker())
            .AddAttribute("ErrorModel",
                          "ldpc, or the TypeId name of a MampErrorModel",
                          StringValue("ldpc"),
                          MakeStringAccessor(&Self::m_errorModel),
                          MakeStringChecker())
            .AddAttribute("McsTable",
                          "TS 38.214 MCS and CQI table: 1 up to 64QAM, 2 up to 256QAM",
                          UintegerValue(2),
                          MakeUintegerAccessor(&Self::m_mcsTable),
                          MakeUintegerChecker<uint32_t>(1, 2))
            .AddAttribute("FixedMcs",
                          "Use this MCS for everybody; -1 adapts it",
                          IntegerValue(-1),
                          MakeIntegerAccessor(&Self::m_fixedMcs),
                          MakeIntegerChecker<int32_t>(-1, 28))
            .AddAttribute(
                "MinCqi",
                "Users that report less get no new data; 0 serves even those out of range",
                UintegerValue(1),
                MakeUintegerAccessor(&Self::m_minCqi),
                MakeUintegerChecker<uint32_t>(0, 15))
            .AddAttribute("TargetBler",
                          "Error rate of first transmissions that link adaptation aims at",
                          DoubleValue(0.1),
                          MakeDoubleAccessor(&Self::m_targetBler),
                          MakeDoubleChecker<double>(1e-6, 0.9))
            .AddAttribute(
                "OuterLoopStep",
                "How far a failure lowers a user's SINR offset, in dB; 0 turns the outer loop off",
                DoubleValue(0.5),
                MakeDoubleAccessor(&Self::m_outerLoopStepDb),
                MakeDoubleChecker<double>(0, 10))
            .AddAttribute("HarqProcesses",
                          "Transport blocks that one user may have outstanding",
                          UintegerValue(16),
                          MakeUintegerAccessor(&Self::m_harqProcesses),
                          MakeUintegerChecker<uint32_t>(1, 1024))
            .AddAttribute("MaxTransmissions",
                          "Of one transport block; 1 turns HARQ off",
                          UintegerValue(4),
                          MakeUintegerAccessor(&Self::m_maxTransmissions),
                          MakeUintegerChecker<uint32_t>(1, 64))
            .AddAttribute("HarqDelay",
                          "From the end of a slot until the base station knows its outcome",
                          TimeValue(MilliSeconds(2)),
                          MakeTimeAccessor(&Self::m_harqDelay),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("DataSymbols",
                          "Symbols of a slot's 14 left by control and demodulation references",
                          UintegerValue(12),
                          MakeUintegerAccessor(&Self::m_dataSymbols),
                          MakeUintegerChecker<uint32_t>(1, 13))
            .AddAttribute("SegmentOverhead",
                          "Header bytes on each packet, or part of one, in a transport block",
                          UintegerValue(6),
                          MakeUintegerAccessor(&Self::m_segmentOverhead),
                          MakeUintegerChecker<uint32_t>(0, 255))
            .AddAttribute(
                "ReportEfficiency",
                "Report bits for each resource element taken from the downlink; 0 makes them free",
                DoubleValue(0.25),
                MakeDoubleAccessor(&Self::m_reportEfficiency),
                MakeDoubleChecker<double>(0, 10))
            .AddAttribute("SettlingTime",
                          "Of the switches; what outlasts the cyclic prefix costs whole symbols",
                          TimeValue(MicroSeconds(1)),
                          MakeTimeAccessor(&Self::m_settlingTime),
                          MakeTimeChecker(Seconds(0), Seconds(1)))
            .AddTraceSource("Slot",
                            "A slot has started, busy or idle",
                            MakeTraceSourceAccessor(&Self::m_slotTrace),
                            "ns3::MampGnbNetDevice::SlotTracedCallback")
            .AddTraceSource("Codeword",
                            "A slot is sent with this codeword",
                            MakeTraceSourceAccessor(&Self::m_codewordTrace),
                            "ns3::MampCodewordRecord::TracedCallback")
            .AddTraceSource("ChannelEstimate",
                            "A user of this cell has estimated its channel",
                            MakeTraceSourceAccessor(&Self::m_estimateTrace),
                            "ns3::MampGnbNetDevice::EstimateTracedCallback");
    return tid;
}

void
MampGnbNetDevice::DoDispose()
{
    if (m_phy)
    {
        m_phy->Dispose();
    }
    m_phy = nullptr;
    // Listeners such as the energy model point back at this device.
    m_slotTrace = {};
    m_estimateTrace = {};
    MampNetDevice::DoDispose();
}

void
MampGnbNetDevice::Configure(Ptr<MampGnbPhy> phy, const MampCodebook& codebook)
{
    MampRequire(GetNode() && !m_cell,
                "a base station is configured once, after it is added to its node");
    m_phy = phy;
    phy->SetDevice(this);
    const auto first =
        std::make_shared<mamp::ActiveCodebook>(codebook, phy->GetArray()->GetArray());
    m_cell = CreateObject<mamp::Cell>(this, first);
}

mamp::Cell&
MampGnbNetDevice::GetCell() const
{
    MampRequire(bool(m_cell), "the base station is not configured");
    return *m_cell;
}

void
MampGnbNetDevice::Attach(Ptr<MampUeNetDevice> ue)
{
    MampRequire(ue && ue->GetNode() && ue->GetPhy() && !ue->m_cell,
                "a user attaches once, when it has its node and PHY; there is no handover");
    GetCell().Attach(ue);
    ue->m_cell = m_cell;
}

Ptr<MampGnbPhy>
MampGnbNetDevice::GetPhy() const
{
    return m_phy;
}

const MampCodebook&
MampGnbNetDevice::GetCodebook() const
{
    return GetCell().GetCodebook()->codebook;
}

void
MampGnbNetDevice::ChangeCodebook(const MampCodebook& codebook, Time delay)
{
    MampRequire(!delay.IsStrictlyNegative(), "the signalling delay must not be negative");
    mamp::Cell& cell = GetCell();
    Simulator::Schedule(
        delay,
        &mamp::Cell::SetCodebook,
        &cell,
        std::make_shared<mamp::ActiveCodebook>(codebook, m_phy->GetArray()->GetArray()));
}

void
MampGnbNetDevice::SetChannelCovariance(const Eigen::MatrixXcd& covariance)
{
    m_covariance = covariance;
}

void
MampGnbNetDevice::SetPowered(bool powered)
{
    m_powered = powered;
}

uint64_t
MampGnbNetDevice::GetPendingBytes() const
{
    return GetCell().GetPendingBytes();
}

} // namespace ns3
