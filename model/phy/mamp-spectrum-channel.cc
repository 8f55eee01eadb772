// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-spectrum-channel.h"

#include "../common/mamp-following.h"
#include "../common/mamp-parallel.h"
#include "../common/mamp-quantity.h"
#include "../common/mamp-warn-once.h"
#include "../common/mamp-watched-accessor.h"
#include "../compat/mamp-nullable-accessor.h"
#include "../compat/mamp-stock-fading.h"
#include "mamp-air.h"
#include "mamp-frequency-range.h"
#include "mamp-server-watch.h"

#include "ns3/boolean.h"
#include "ns3/channel-list.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-limits.h"
#include "ns3/mamp-three-gpp-ray-source.h"
#include "ns3/mamp-traced-ray-source.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampSpectrumChannel");
NS_OBJECT_ENSURE_REGISTERED(MampSpectrumChannel);

namespace
{

/// More than the stock models of any release take.
constexpr int64_t RESERVED_STREAMS = 32;
constexpr uint32_t USUAL_BLOCKS = 51;

} // namespace

TypeId
MampSpectrumChannel::GetTypeId()
{
    using Self = MampSpectrumChannel;
    const auto fixed = [](Ptr<const AttributeAccessor> accessor) {
        return mamp::Watch<Self>(accessor, [](const Self& channel) {
            MampRequire(
                !channel.m_links,
                "the channel's scenario, conditions, carrier, RaySource, RayTables, FarShare and "
                "MaxMemory are fixed by its first base station: set them before installing it");
        });
    };
    static TypeId tid =
        TypeId("ns3::MampSpectrumChannel")
            .SetParent<MultiModelSpectrumChannel>()
            .SetGroupName("Mamp")
            .AddConstructor<Self>()
            .AddAttribute("Scenario",
                          mamp::Scenario::HELP,
                          StringValue(""),
                          mamp::Follow("ns3::MampSpectrumChannel::Scenario",
                                       fixed(MakeStringAccessor(&Self::m_scenario)),
                                       ""),
                          MakeStringChecker())
            .AddAttribute(
                "Condition",
                "Whether links have line of sight: los, nlos, or auto to draw it with the "
                "scenario's probability; unless given, it is as in the training channel",
                mamp::Following<StringValue>(std::string("nlos")),
                mamp::Follow("ns3::MampSpectrumChannel::Condition",
                             fixed(MakeStringAccessor(&Self::m_condition))),
                MakeStringChecker())
            .AddAttribute("ChannelConditionModel",
                          "The model that decides line of sight in place of Condition, such as an "
                          "ns3::BuildingsChannelConditionModel",
                          PointerValue(),
                          fixed(mamp::MakeNullableAccessor(&Self::m_conditionModel)),
                          MakePointerChecker<ChannelConditionModel>())
            .AddAttribute("RaySource",
                          "The source of the path gains and rays of every site that has none of "
                          "its own, and of training; unless given, they are TR 38.901's",
                          PointerValue(),
                          fixed(mamp::MakeNullableAccessor(&Self::m_raySource)),
                          MakePointerChecker<MampRaySource>())
            .AddAttribute("RayTables",
                          mamp::Scenario::TABLES_HELP,
                          StringValue("report"),
                          fixed(MakeStringAccessor(&Self::m_tables)),
                          MakeStringChecker())
            .AddAttribute(
                "FarShare",
                "The share of each user's interference and noise that may be counted at its mean "
                "power, without rays; 0.1 makes large networks much faster, and 0 is exact",
                DoubleValue(0),
                fixed(MakeDoubleAccessor(&Self::m_farShare)),
                MakeDoubleChecker<double>(0, 1))
            .AddAttribute("MaxMemory",
                          "The most memory that the network may need, in bytes; a larger one is "
                          "refused. 0 takes all that the process may have",
                          DoubleValue(0),
                          fixed(MakeDoubleAccessor(&Self::m_maxMemory)),
                          MakeDoubleChecker<double>(0))
            .AddAttribute(
                "IndoorShare",
                "The share of users that are inside a building, wherever they stand, from 0 to 1",
                DoubleValue(0),
                fixed(MakeDoubleAccessor(&Self::m_indoorShare)),
                MakeDoubleChecker<double>(0, 1))
            .AddAttribute(
                "HighLossShare",
                "The share of indoor users whose walls are of the high-loss kind, from 0 to 1",
                DoubleValue(0),
                fixed(MakeDoubleAccessor(&Self::m_highLossShare)),
                MakeDoubleChecker<double>(0, 1))
            .AddAttribute("Walls",
                          "The model of the loss into a building: fixed (Table 7.4.3-3 of TR "
                          "38.901), materials (Table 7.4.3-2), or auto, which is fixed for UMi and "
                          "UMa below 6 GHz unless there is a HighLossShare",
                          StringValue("auto"),
                          fixed(MakeStringAccessor(&Self::m_walls)),
                          MakeStringChecker())
            .AddAttribute("Shadowing",
                          "Whether path loss has log-normal shadowing",
                          BooleanValue(true),
                          fixed(MakeBooleanAccessor(&Self::m_shadowing)),
                          MakeBooleanChecker())
            .AddAttribute("WrapAround",
                          "Whether a hexagon of 7 or 19 sites repeats, so that the outer cells are "
                          "surrounded too",
                          BooleanValue(false),
                          fixed(MakeBooleanAccessor(&Self::m_wrapAround)),
                          MakeBooleanChecker())
            .AddAttribute("Numerology",
                          "The NR numerology; subcarriers are 15 kHz times 2 to this power apart",
                          UintegerValue(1),
                          fixed(MakeUintegerAccessor(&Self::m_numerology)),
                          MakeUintegerChecker<uint32_t>(0, 4))
            .AddAttribute(
                "ResourceBlocks",
                "The width of the carrier, in resource blocks; 51 fill 20 MHz at numerology 1",
                UintegerValue(USUAL_BLOCKS),
                fixed(MakeUintegerAccessor(&Self::m_resourceBlocks)),
                MakeUintegerChecker<uint32_t>(1, 275))
            .AddAttribute(
                "Bandwidth",
                "The bandwidth of the NR channel, in Hz; unless it is 0, it sets ResourceBlocks",
                DoubleValue(0),
                fixed(MakeDoubleAccessor(&Self::m_bandwidth)),
                mamp::MakeQuantityChecker("Hz", 0, 1e10))
            .AddAttribute("Threads",
                          "The number of threads that draw links and sum interference; 0 uses "
                          "every core, and results are "
                          "the same for any number. Unless given, it is that of MampCodebookHelper",
                          mamp::Following<UintegerValue>(0),
                          mamp::Follow("ns3::MampSpectrumChannel::Threads",
                                       fixed(MakeUintegerAccessor(&Self::m_threads))),
                          MakeUintegerChecker<uint32_t>(0, MampLimits::THREADS))
            .AddAttribute("PathLossPeriod",
                          "The time between updates of the links to the nodes' positions",
                          TimeValue(MilliSeconds(10)),
                          MakeTimeAccessor(&Self::SetPathLossPeriod, &Self::GetPathLossPeriod),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("RedrawPeriod",
                          "The time between renewals of all rays, even those of users at rest; 0 "
                          "renews them only as users move",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&Self::SetRedrawPeriod, &Self::GetRedrawPeriod),
                          MakeTimeChecker(Seconds(0)));
    return tid;
}

MampSpectrumChannel::MampSpectrumChannel() = default;

MampSpectrumChannel::~MampSpectrumChannel() = default;

void
MampSpectrumChannel::DoDispose()
{
    m_pathLossEvent.Cancel();
    m_redrawEvent.Cancel();
    m_watch.reset();
    m_air.reset();
    m_budget.reset();
    m_links.reset();
    // A script may add the same models to its next simulation's channel.
    for (const Ptr<PropagationLossModel>& tail : std::exchange(m_tails, {}))
    {
        tail->SetNext(nullptr);
    }
    m_conditionModel = nullptr;
    m_raySource = nullptr;
    MultiModelSpectrumChannel::DoDispose();
}

void
MampSpectrumChannel::NotifyNewAggregate()
{
    TypeId wraparound;
    MampRequire(!TypeId::LookupByNameFailSafe("ns3::WraparoundModel", &wraparound) ||
                    !GetObject<Object>(wraparound),
                "a MampSpectrumChannel cannot apply a WraparoundModel to its links: set its "
                "attribute WrapAround instead");
    MampSpectrumChannelBase::NotifyNewAggregate();
}

void
MampSpectrumChannel::Open(double frequency)
{
    NS_LOG_FUNCTION(this << frequency);
    m_carrier = {frequency, m_numerology, m_resourceBlocks};
    if (m_bandwidth > 0)
    {
        m_carrier = MampCarrier::OfBandwidth(frequency, m_numerology, m_bandwidth);
        MampRequire(m_resourceBlocks == USUAL_BLOCKS ||
                        m_resourceBlocks == m_carrier.resourceBlocks,
                    "Bandwidth means ",
                    m_carrier.resourceBlocks,
                    " resource blocks, but ResourceBlocks is ",
                    m_resourceBlocks);
        m_resourceBlocks = m_carrier.resourceBlocks;
    }
    mamp::WarnIfNotNr(m_carrier);
    m_bands = m_carrier.MakeSpectrumModel();
    for (uint32_t k = 0; k < ChannelList::GetNChannels(); ++k)
    {
        const auto other = DynamicCast<MampSpectrumChannel>(ChannelList::GetChannel(k));
        if (other && other->m_links && !other->m_bands->IsOrthogonal(*m_bands))
        {
            mamp::WarnOnce(
                "two MAMP channels overlap in frequency, but their cells do not interfere. To "
                "share one, "
                "call second->SetChannel(first->GetChannel()) on the helpers before installing");
        }
    }
    MampRequire(!m_wrapAround || !m_conditionModel,
                "WrapAround cannot go with a ChannelConditionModel, whose world does not repeat");
    if (m_raySource && !DynamicCast<MampThreeGppRaySource>(m_raySource) &&
        (m_condition != "nlos" || m_conditionModel || m_indoorShare > 0))
    {
        mamp::WarnOnce("Condition, ChannelConditionModel and IndoorShare are for 3GPP's links, and "
                       "have no effect on those of the channel's RaySource");
    }
    const bool isTraced(DynamicCast<MampTracedRaySource>(m_raySource));
    if (isTraced && m_wrapAround)
    {
        mamp::WarnOnce("WrapAround has no effect on a table of paths, whose world does not repeat");
    }
    const mamp::MediumSettings settings{
        m_scenario,
        {m_condition, m_conditionModel, m_shadowing, m_indoorShare, m_highLossShare, m_walls},
        frequency,
        m_tables,
        mamp::ResolveThreads(m_threads)};
    m_links = std::make_unique<mamp::Links>(m_carrier,
                                            settings,
                                            m_raySource,
                                            m_wrapAround && !isTraced,
                                            m_farShare,
                                            m_maxMemory);
    if (m_stream)
    {
        m_links->AssignStreams(*m_stream);
    }
    m_budget = std::make_unique<Budget>(*this);
    m_air = std::make_unique<Air>(*this);
    m_watch = std::make_unique<ServerWatch>(*this);
    m_lastUpdate = Simulator::Now();
    SetPathLossPeriod(m_pathLossPeriod);
    TimeValue stock;
    CreateObject<ThreeGppChannelModel>()->GetAttribute("UpdatePeriod", stock);
    if (!stock.Get().IsZero() && (mamp::UPDATES_CONSISTENTLY || !m_redrawPeriod.IsZero()))
    {
        mamp::WarnOnce(
            "the UpdatePeriod of ns-3's ThreeGppChannelModel has no effect on this MAMP channel, "
            "whose rays follow their users, and are drawn anew in each RedrawPeriod");
    }
    SetRedrawPeriod(m_redrawPeriod.IsZero() && !mamp::UPDATES_CONSISTENTLY ? stock.Get()
                                                                           : m_redrawPeriod);
}

void
MampSpectrumChannel::AddGnb(Ptr<MampGnbPhy> phy)
{
    NS_LOG_FUNCTION(this << phy);
    MampRequire(bool(phy->GetArray()),
                "a base station PHY needs its array before it joins a channel");
    if (!m_links)
    {
        Open(phy->GetArray()->GetArray().GetFrequency());
    }
    m_links->Add(phy, true);
    phy->SetChannel(this);
}

void
MampSpectrumChannel::AddUe(Ptr<MampUePhy> phy)
{
    NS_LOG_FUNCTION(this << phy);
    GetLinks().Add(phy, false);
    m_air->SetHearing(phy, true);
    phy->SetChannel(this);
}

void
MampSpectrumChannel::NotifyAttached(const MampGnbPhy& gnb, const MampUePhy& ue)
{
    mamp::Links& links = GetLinks();
    m_watch->SetServer(&links.Look(gnb), links.Look(ue));
    links.Look(ue).hasLeft = false;
}

void
MampSpectrumChannel::NotifyDetached(const MampUePhy& ue)
{
    NotifyManaged(ue);
    // A PHY that gets every slot still does.
    GetLinks().Look(ue).hasLeft = ue.GetDelivery() != MampUePhy::Delivery::EVERY_SLOT;
}

void
MampSpectrumChannel::NotifyManaged(const MampUePhy& ue)
{
    const mamp::End& end = GetLinks().Look(ue);
    m_watch->SetServer(nullptr, end);
}

void
MampSpectrumChannel::AddPropagationLossModel(Ptr<PropagationLossModel> loss)
{
    MampRequire(bool(loss), "the loss model must not be null");
    Ptr<PropagationLossModel> tail;
    for (Ptr<PropagationLossModel> added = loss; added; added = (tail = added)->GetNext())
    {
        bool isTaken = Budget::IsOwnLoss(*added);
        for (auto known = m_propagationLoss; known; known = known->GetNext())
        {
            isTaken = isTaken || known == added;
        }
        MampRequire(!isTaken,
                    "this loss model has been added to a MAMP channel already; ns-3 chains them, "
                    "so each use needs an object of its own");
    }
    if (m_propagationLoss)
    {
        m_tails.emplace_back(tail)->SetNext(m_propagationLoss);
    }
    m_propagationLoss = loss;
}

void
MampSpectrumChannel::AddRx(Ptr<SpectrumPhy> phy)
{
    const auto ue = DynamicCast<MampUePhy>(phy);
    if (!ue)
    {
        MampSpectrumChannelBase::AddRx(phy);
    }
    else if (GetLinks().Find(*ue))
    {
        m_air->SetHearing(ue, true);
    }
    else
    {
        AddUe(ue);
    }
}

void
MampSpectrumChannel::RemoveUe(Ptr<SpectrumPhy> phy)
{
    if (const auto ue = DynamicCast<MampUePhy>(phy); ue && m_air && m_links->Find(*ue))
    {
        m_air->SetHearing(ue, false);
    }
}

void
MampSpectrumChannel::Listen(const MampUePhy& ue,
                            const MampGnbPhy& server,
                            uint32_t branches,
                            bool parted)
{
    GetLinks();
    m_air->Listen(ue, server, branches, parted);
}

void
MampSpectrumChannel::Sweep(const MampUePhy& ue)
{
    m_air->Sweep(GetLinks().Look(ue));
}

void
MampSpectrumChannel::Collect(const MampUePhy& ue, MampSlotReception& heard)
{
    GetLinks();
    m_air->Collect(ue, heard);
}

double
MampSpectrumChannel::GetMeanGainDb(const mamp::End& gnb, const mamp::End& ue)
{
    return m_budget->GetMeanDb(gnb, ue);
}

mamp::SitePaths&
MampSpectrumChannel::GetPaths()
{
    return m_air->GetPaths();
}

void
MampSpectrumChannel::StartTx(Ptr<SpectrumSignalParameters> params)
{
    NS_LOG_FUNCTION(this << params);
    if (m_air)
    {
        m_air->Send(params);
    }
    else
    {
        MampSpectrumChannelBase::StartTx(params);
    }
}

std::size_t
MampSpectrumChannel::GetNDevices() const
{
    return (m_air ? m_air->GetUes().size() : 0) + MampSpectrumChannelBase::GetNDevices();
}

Ptr<NetDevice>
MampSpectrumChannel::GetDevice(std::size_t index) const
{
    const size_t ues = m_air ? m_air->GetUes().size() : 0;
    return index < ues ? m_air->GetUes()[index]->GetDevice()
                       : MampSpectrumChannelBase::GetDevice(index - ues);
}

mamp::Links&
MampSpectrumChannel::GetLinks() const
{
    MampRequire(m_links != nullptr, "the channel has no carrier yet: install a base station first");
    return *m_links;
}

void
MampSpectrumChannel::UpdatePeriodically()
{
    m_links->Update();
    GetPaths().Update();
    m_watch->Check();
    m_lastUpdate = Simulator::Now();
    SetPathLossPeriod(m_pathLossPeriod);
}

Time
MampSpectrumChannel::GetPathLossPeriod() const
{
    return m_pathLossPeriod;
}

void
MampSpectrumChannel::SetPathLossPeriod(Time period)
{
    m_pathLossPeriod = period;
    m_pathLossEvent.Cancel();
    if (m_links)
    {
        m_pathLossEvent = Simulator::Schedule(Max(m_lastUpdate + period - Simulator::Now(), Time()),
                                              &MampSpectrumChannel::UpdatePeriodically,
                                              this);
    }
}

void
MampSpectrumChannel::RedrawPeriodically()
{
    Redraw();
    SetRedrawPeriod(m_redrawPeriod);
}

Time
MampSpectrumChannel::GetRedrawPeriod() const
{
    return m_redrawPeriod;
}

void
MampSpectrumChannel::SetRedrawPeriod(Time period)
{
    m_redrawPeriod = period;
    m_redrawEvent.Cancel();
    if (m_links && m_redrawPeriod.IsStrictlyPositive())
    {
        m_redrawEvent =
            Simulator::Schedule(m_redrawPeriod, &MampSpectrumChannel::RedrawPeriodically, this);
    }
}

int64_t
MampSpectrumChannel::AssignModelStreams(int64_t stream)
{
    MampRequire(!GetLinks().HasDrawn(),
                "random streams must be assigned before users attach, which draws their channels");
    return m_links->AssignStreams(stream);
}

int64_t
MampSpectrumChannel::FixStreams(int64_t stream)
{
    m_stream = stream;
    if (m_links)
    {
        if (m_links->HasDrawn())
        {
            MampWarn("the channel's streams were assigned after users attached, so they do not fix "
                     "the links that are already drawn");
        }
        m_links->AssignStreams(stream);
    }
    return RESERVED_STREAMS;
}

void
MampSpectrumChannel::DrawLinks()
{
    GetLinks().Draw();
}

void
MampSpectrumChannel::Redraw()
{
    GetLinks().Update(true);
}

const MampCarrier&
MampSpectrumChannel::GetCarrier() const
{
    GetLinks();
    return m_carrier;
}

Ptr<const SpectrumModel>
MampSpectrumChannel::GetSpectrumModel() const
{
    GetLinks();
    return m_bands;
}

double
MampSpectrumChannel::GetPathGainDb(const MampGnbPhy& gnb, const MampUePhy& ue)
{
    mamp::Links& links = GetLinks();
    return links.Get(links.Look(gnb), links.Look(ue)).gainDb;
}

Vector
MampSpectrumChannel::GetDirectPath(const MampGnbPhy& gnb, const MampUePhy& ue)
{
    mamp::Links& links = GetLinks();
    const Eigen::Vector3d path = links.GetDirect(links.Look(gnb), links.Look(ue));
    return {path.x(), path.y(), path.z()};
}

Ptr<ChannelCondition>
MampSpectrumChannel::GetChannelCondition(const MampGnbPhy& gnb, const MampUePhy& ue)
{
    mamp::Links& links = GetLinks();
    const mamp::Condition condition = links.Get(links.Look(gnb), links.Look(ue)).condition;
    return CreateObject<ChannelCondition>(condition.los ? ChannelCondition::LOS
                                                        : ChannelCondition::NLOS,
                                          condition.o2i);
}

std::vector<MampRay>
MampSpectrumChannel::GetRays(const MampGnbPhy& gnb, const MampUePhy& ue)
{
    mamp::Links& links = GetLinks();
    return links.ListRays(links.Look(gnb), links.Look(ue));
}

Eigen::MatrixXcd
MampSpectrumChannel::GetChannelMatrix(const MampGnbPhy& gnb, const MampUePhy& ue)
{
    mamp::Links& links = GetLinks();
    return m_air->GetMatrix(links.Look(gnb), links.Look(ue));
}

std::vector<Eigen::MatrixXcd>
MampSpectrumChannel::GetChannelMatrices(const MampGnbPhy& gnb,
                                        const MampUePhy& ue,
                                        const std::vector<uint32_t>& codewords)
{
    mamp::Links& links = GetLinks();
    return m_air->GetMatrices(links.Look(gnb), links.Look(ue), codewords);
}

} // namespace ns3
