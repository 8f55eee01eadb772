// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-nr-study.h"

#include "../../model/channel/mamp-scenario.h"
#include "../../model/channel/mamp-stock-view.h"
#include "../../model/common/mamp-quantity.h"
#include "../../model/common/mamp-text.h"
#include "../../model/common/mamp-warn-once.h"
#include "../../model/compat/mamp-compat.h"
#include "../../model/phy/mamp-frequency-range.h"
#include "../../model/traffic/mamp-stamp.h"
#include "../measure/mamp-describe.h"
#include "../measure/mamp-journal.h"
#include "../measure/mamp-simulation.h"
#include "../measure/mamp-user-meter.h"
#include "../settings/mamp-conflicts.h"
#include "../settings/mamp-defaults.h"
#include "../settings/mamp-rules.h"
#include "mamp-study-settings.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/mamp-dipole-antenna-model.h"
#include "ns3/mamp-layout-helper.h"
#include "ns3/mamp-limits.h"
#include "ns3/mamp-nr-helper.h"
#include "ns3/mamp-terminal.h"
#include "ns3/mamp-traffic-helper.h"
#include "ns3/nr-channel-helper.h"
#include "ns3/nr-gnb-net-device.h"
#include "ns3/nr-gnb-phy.h"
#include "ns3/nr-helper.h"
#include "ns3/nr-mac-scheduler.h"
#include "ns3/nr-point-to-point-epc-helper.h"
#include "ns3/nr-spectrum-phy.h"
#include "ns3/nr-ue-net-device.h"
#include "ns3/nr-ue-phy.h"
#include "ns3/nr-ue-rrc.h"
#include "ns3/pointer.h"
#include "ns3/string.h"
#include "ns3/three-gpp-channel-model.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampNrStudy);

namespace
{

/// 5G-LENA counts bandwidths in these, in hertz.
constexpr double BANDWIDTH_UNIT = 1e5;
/// Each source offers at least this many fair shares of the peak rate.
constexpr double SHARES_OFFERED = 1.25;
/// How long a user with data may go unheard, in ms.
constexpr uint32_t PATIENCE = 40;
/// MampUmiStudy's streams for the layout and the channel, and one far from them for the rest.
constexpr int64_t LAYOUT_STREAM = 0;
constexpr int64_t CHANNEL_STREAM = 1;
constexpr int64_t DEVICE_STREAM = 1000;

/** @return a band of the carrier's resource blocks, on a channel for ShareLinks() */
OperationBandInfo
MakeBand(const MampCarrier& carrier)
{
    const auto channels = CreateObject<NrChannelHelper>();
    channels->ConfigureFactories("UMi");
    const double width = BANDWIDTH_UNIT * std::floor(carrier.GetBandwidth() / BANDWIDTH_UNIT + 1);
    OperationBandInfo band =
        CcBwpCreator().CreateOperationBandContiguousCc({carrier.frequency, width, 1});
    channels->AssignChannelsToBands({band});
    return band;
}

/** Give a channel the path loss and the rays of the module's own link. */
void
ShareLinks(SpectrumChannel& channel,
           const MampSettings& settings,
           const MampLayoutHelper::Nodes& nodes)
{
    const std::string link = "ns3::MampSpectrumChannel::";
    const auto view = mamp::StockView::Make({settings.Get<StringValue>(link + "Scenario"),
                                             {settings.Get<StringValue>(link + "Condition"),
                                              nullptr,
                                              settings.Get<BooleanValue>(link + "Shadowing"),
                                              0,
                                              0},
                                             mamp::GetCarrier(settings).frequency,
                                             settings.Get<StringValue>(link + "RayTables")},
                                            nodes.gnbs,
                                            nodes.ues,
                                            CHANNEL_STREAM);
    channel.SetAttribute("PropagationLossModel", PointerValue(view.pathLoss));
    DynamicCast<ThreeGppSpectrumPropagationLossModel>(
        channel.GetPhasedArraySpectrumPropagationLossModel())
        ->SetChannelModel(view.rays);
}

void
ConfigurePhys(NrHelper& nr, const MampSettings& settings, const MampCarrier& carrier)
{
    const DoubleValue noiseFigure(settings.Get<DoubleValue>("ns3::MampUePhy::NoiseFigure"));
    nr.SetGnbPhyAttribute("Numerology", UintegerValue(carrier.numerology));
    // The helper has this attribute from 5G-LENA 5.0, and the PHY before.
    if (!nr.SetAttributeFailSafe("RbOverhead", DoubleValue(0)))
    {
        nr.SetGnbPhyAttribute("RbOverhead", DoubleValue(0));
    }
    nr.SetGnbPhyAttribute("TxPower",
                          DoubleValue(settings.Get<DoubleValue>("ns3::MampGnbPhy::TxPower")));
    nr.SetGnbPhyAttribute("NoiseFigure", noiseFigure);
    nr.SetUePhyAttribute("NoiseFigure", noiseFigure);
    const PointerValue dipole(CreateObject<MampDipoleAntennaModel>());
    nr.SetGnbAntennaAttribute("AntennaElement", dipole);
    nr.SetGnbAntennaAttribute("NumRows", UintegerValue(1));
    nr.SetUeAntennaAttribute("AntennaElement", dipole);
    nr.SetUeAntennaAttribute("NumRows", UintegerValue(1));
    nr.SetUeAntennaAttribute("NumColumns", UintegerValue(1));
    const std::string errorModel =
        MampText("ns3::NrEesmIrT", settings.Get<UintegerValue>("ns3::MampGnbNetDevice::McsTable"));
    nr.SetDlErrorModel(errorModel);
    nr.SetUlErrorModel(errorModel);
}

/** Hands the transport blocks of one direction of one user to its meter. */
struct BlockTap : SimpleRefCount<BlockTap>
{
    Ptr<mamp::UserMeter> meter;     ///< Counts the blocks, and the flow's sink
    const NrUePhy* sender{nullptr}; ///< The user, where a cell's trace has all of them
    Time last;                      ///< When the latest block ended

    void Receive(RxPacketTraceParams block)
    {
        // The trace fires for each packet in a block.
        if ((!sender || block.m_rnti == sender->GetRnti()) &&
            std::exchange(last, Simulator::Now()) != Simulator::Now())
        {
            const double sinrDb = MampToDb(block.m_sinr);
            meter->Sinr({0, 0, 0, sinrDb, sinrDb});
            meter->Block({0, 0, block.m_mcs, 0, block.m_rv + 1U, sinrDb, !block.m_corrupt});
        }
    }

    /** Ask for a grant again, now and then, if a user's cell has heard nothing from it. */
    void RepeatRequest(Ptr<NrUeNetDevice> ue)
    {
        // Before 5.1, a user asks once, and one whose first grants come to nothing never sends.
        // That would drop the weakest users from an array's results.
        if (Simulator::Now() - last >= MilliSeconds(PATIENCE) &&
            ue->GetRrc()->GetState() == NrUeRrc::CONNECTED_NORMALLY)
        {
            const auto gnb = ue->GetTargetGnb();
            gnb->GetScheduler(0)->DoSchedUlSrInfoReq(
                {gnb->GetPhy(0)->GetCurrentSfnSf(), {ue->GetRrc()->GetRnti()}});
        }
        Simulator::Schedule(MilliSeconds(PATIENCE),
                            &BlockTap::RepeatRequest,
                            Ptr<BlockTap>(this),
                            ue);
    }

    MampNrStudy::Flow Read(Time length) const
    {
        const MampUserResult user = meter->Read(length);
        const auto ifServed = [&](double value) {
            return user.slots > 0 ? std::optional(value) : std::nullopt;
        };
        return {user.throughputMbps,
                ifServed(user.meanSinrDb),
                ifServed(user.meanMcs),
                ifServed(user.bler),
                user.delays};
    }
};

} // namespace

TypeId
MampNrStudy::GetTypeId()
{
    using Self = MampNrStudy;
    static TypeId tid =
        TypeId("ns3::MampNrStudy")
            .SetParent<Object>()
            .SetGroupName("Mamp")
            .AddConstructor<Self>()
            .AddAttribute("Scheduler",
                          "The name of 5G-LENA's scheduler: Tdma or Ofdma, followed by RR, PF, MR, "
                          "Qos or Random",
                          StringValue("TdmaRR"),
                          MakeStringAccessor(&Self::m_scheduler),
                          MakeStringChecker())
            .AddAttribute(
                "Pattern",
                "The pattern of TDD slots, each DL, UL, S or F, with | or a comma between them",
                StringValue("DL|DL|DL|F|UL"),
                MakeStringAccessor(&Self::m_pattern),
                MakeStringChecker())
            .AddAttribute(
                "MaxUePower",
                "The most power that a user sends, in dBm; below that it has the base station's",
                DoubleValue(23),
                MakeDoubleAccessor(&Self::m_uePower),
                mamp::MakeQuantityChecker("dBm", -100, 100))
            .AddAttribute("Uplink",
                          "Whether users send data too",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_uplink),
                          MakeBooleanChecker());
    return tid;
}

TypeId
MampNrStudy::FindScheduler() const
{
    TypeId tid;
    MampRequire(TypeId::LookupByNameFailSafe("ns3::MampNrMacScheduler" + m_scheduler, &tid),
                "unknown scheduler '",
                m_scheduler,
                "': expected Tdma or Ofdma, then RR, PF, MR, Qos or Random");
    return tid;
}

double
MampNrStudy::GetShareWithout(const std::string& kind) const
{
    const std::vector<std::string_view> slots = mamp::Split(m_pattern, "|,");
    for (const std::string_view slot : slots)
    {
        MampRequire(slot == "DL" || slot == "UL" || slot == "S" || slot == "F",
                    "unknown slot '",
                    slot,
                    "' in the pattern: expected DL, UL, S or F");
    }
    const double others = slots.size() - std::count(slots.begin(), slots.end(), kind);
    MampRequire(others > 0, "the pattern '", m_pattern, "' needs slots for both directions");
    return others / slots.size();
}

double
MampNrStudy::GetUePower() const
{
    return std::min(m_uePower, GetSettings().Get<DoubleValue>("ns3::MampGnbPhy::TxPower"));
}

void
MampNrStudy::Check() const
{
    FindScheduler();
    GetShareWithout("UL");
    GetShareWithout("DL");
    mamp::CheckSettings(GetSettings(), mamp::OF_NR);
}

std::string
MampNrStudy::Describe() const
{
    const MampSettings settings = GetSettings();
    return MampText("5G-LENA, ",
                    mamp::DescribeSetting(settings),
                    "; users send at ",
                    GetUePower(),
                    " dBm; ",
                    m_pattern,
                    ", ",
                    m_scheduler,
                    "; udp for ",
                    settings.Get<TimeValue>("ns3::MampUmiStudy::Duration").GetSeconds(),
                    " s");
}

std::vector<MampNrStudy::UserResult>
MampNrStudy::Run(const MampUmiStudy::Contender& contender) const
{
    return Simulate(&contender, 1);
}

std::vector<MampNrStudy::UserResult>
MampNrStudy::RunStock(uint32_t elements) const
{
    MampRequire(elements > 0 && elements <= MampLimits::ELEMENTS,
                "a stock array needs from 1 to ",
                MampLimits::ELEMENTS,
                " elements");
    return Simulate(nullptr, elements);
}

std::vector<MampNrStudy::UserResult>
MampNrStudy::Simulate(const MampUmiStudy::Contender* contender, uint32_t elements) const
{
    Check();
    const MampSettings settings =
        contender ? mamp::WithArray(GetSettings(), contender->array) : GetSettings();
    const MampCarrier carrier = mamp::GetCarrier(settings);
    mamp::WarnIfNotNr(carrier);
    const mamp::SimulationOwner owner;
    if (contender)
    {
        mamp::Journal::Get().NoteResult(contender->name, mamp::AsRun(settings, contender->array));
    }
    const std::string design = settings.Get<StringValue>("ns3::MampHelper::UeDesign");
    const std::optional<MampTerminal> terminal =
        design.empty() ? std::nullopt : std::optional(MampTerminal::OfDesign(design, settings));
    const MampLayoutHelper::Nodes nodes =
        settings.Create<MampLayoutHelper>()->CreateNodes(LAYOUT_STREAM);
    OperationBandInfo band = MakeBand(carrier);
    const BandwidthPartInfoPtrVector bwps = CcBwpCreator::GetAllBwps({band});

    const auto nr = CreateObject<NrHelper>();
    const auto epc = CreateObject<NrPointToPointEpcHelper>();
    const auto mamp = CreateObjectWithAttributes<MampNrHelper>(
        "BeamformingPeriodicity",
        TimeValue(settings.Get<TimeValue>("ns3::MampUeNetDevice::FeedbackPeriod")),
        "FeedbackDelay",
        TimeValue(settings.Get<TimeValue>("ns3::MampUeNetDevice::FeedbackDelay")));
    nr->SetEpcHelper(epc);
    nr->SetBeamformingHelper(mamp);
    nr->SetSchedulerTypeId(FindScheduler());
    ConfigurePhys(*nr, settings, carrier);
    // 5G-LENA's 10 kB are less than a wide carrier sends between two reports of a buffer.
    const mamp::TemporaryDefault buffer("ns3::NrRlcUm::MaxTxBufferSize",
                                        UintegerValue(uint64_t{4000} * carrier.resourceBlocks));
    std::string pattern;
    for (const std::string_view slot : mamp::Split(m_pattern, "|,"))
    {
        pattern += MampText(slot, "|");
    }
    nr->SetGnbPhyAttribute("Pattern", StringValue(pattern));
    nr->SetGnbAntennaAttribute("NumColumns", UintegerValue(elements));
    nr->SetUePhyAttribute("TxPower", DoubleValue(GetUePower()));
    const NetDeviceContainer gnbs = nr->InstallGnbDevice(nodes.gnbs, bwps);
    const NetDeviceContainer ues = nr->InstallUeDevice(nodes.ues, bwps);
    nr->AssignStreams(NetDeviceContainer(gnbs, ues), DEVICE_STREAM);
    ShareLinks(*bwps[0].get()->GetChannel(), settings, nodes);

    InternetStackHelper().Install(nodes.ues);
    epc->AssignUeIpv4Address(ues);
    const Ptr<Node> host = epc->SetupRemoteHost("100Gb/s", 2500, Seconds(0)).first;
    const Ptr<NetDevice> wire = host->GetObject<Ipv4>()->GetNetDevice(1);
    if (contender)
    {
        mamp->Install(gnbs, contender->array, contender->codebook);
    }
    if (terminal)
    {
        mamp->Install(ues, terminal->array, terminal->codebook);
    }
    mamp->AttachToBestCells(nr, ues, gnbs);

    std::vector<UserResult> users(ues.GetN());
    std::vector<uint32_t> cellSizes(gnbs.GetN());
    for (uint32_t k = 0; k < ues.GetN(); ++k)
    {
        const auto gnb = DynamicCast<NrUeNetDevice>(ues.Get(k))->GetTargetGnb();
        MampRequire(
            bool(gnb),
            "the study attaches every user at once: leave ns3::NrHelper::AttachWindow at 0");
        users[k].cell = gnb->GetNode()->GetId() - nodes.gnbs.Get(0)->GetId();
        ++cellSizes[users[k].cell];
    }
    const Time warmUp = settings.Get<TimeValue>("ns3::MampUmiStudy::WarmUp");
    const auto traffic = settings.Create<MampTrafficHelper>();
    std::vector<std::array<Ptr<BlockTap>, 2>> taps(ues.GetN()); // down and up
    for (uint32_t k = 0; k < ues.GetN(); ++k)
    {
        // Maximum rate may give one user all of a cell.
        const double rate = SHARES_OFFERED * mamp::GetPeakRate(settings) /
                            (m_scheduler.ends_with("MR") ? 1 : cellSizes[users[k].cell]);
        const auto ue = DynamicCast<NrUeNetDevice>(ues.Get(k));
        for (const bool isUp : {false, true})
        {
            const Ptr<BlockTap> tap = taps[k][isUp] = Create<BlockTap>();
            tap->meter = Create<mamp::UserMeter>(warmUp, nullptr);
            if (isUp && !m_uplink)
            {
                continue;
            }
            traffic->SetAttribute(
                "LeastRate",
                DataRateValue(DataRate(rate * GetShareWithout(isUp ? "DL" : "UL"))));
            tap->meter->Follow(
                (isUp ? traffic->Install(wire, ue->GetNode()) : traffic->Install(ues.Get(k), host))
                    .Get(0));
            const Ptr<NrSpectrumPhy> phy = isUp ? ue->GetTargetGnb()->GetPhy(0)->GetSpectrumPhy()
                                                : ue->GetPhy(0)->GetSpectrumPhy();
            phy->TraceConnectWithoutContext(isUp ? "RxPacketTraceGnb" : "RxPacketTraceUe",
                                            MakeCallback(&BlockTap::Receive, tap));
            if (isUp)
            {
                tap->sender = PeekPointer(ue->GetPhy(0));
                tap->RepeatRequest(ue);
            }
        }
    }
    mamp::StampPackets();

    const Time duration = settings.Get<TimeValue>("ns3::MampUmiStudy::Duration");
    mamp::RunUntil(warmUp + duration + TimeStep(1),
                   contender ? contender->name : "a stock array",
                   settings);
    for (uint32_t k = 0; k < ues.GetN(); ++k)
    {
        users[k].downlink = taps[k][0]->Read(duration);
        users[k].uplink = taps[k][1]->Read(duration);
    }
    return users;
}

} // namespace ns3
