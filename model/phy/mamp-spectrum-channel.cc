// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-spectrum-channel.h"

#include "../channel/mamp-scenario.h"
#include "mamp-fading-link.h"
#include "mamp-gnb-phy.h"
#include "mamp-ue-phy.h"

#include "ns3/boolean.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-three-gpp-channel-model.h"
#include "ns3/node.h"
#include "ns3/propagation-delay-model.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <unordered_map>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampSpectrumChannel);

namespace
{

/** Adapts a function of two positions, giving a gain in dB, to a loss model. */
class FunctionLossModel : public PropagationLossModel
{
  public:
    using Function = std::function<double(Ptr<MobilityModel>, Ptr<MobilityModel>)>;

    explicit FunctionLossModel(Function function)
        : m_function(std::move(function))
    {
    }

  private:
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override
    {
        return txPowerDbm + m_function(a, b);
    }

    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }

    Function m_function;
};

mamp::LinkEnd
GetEnd(const MampPhy& phy)
{
    return {phy.GetMobility(), phy.GetPhasedArray()};
}

uint32_t
GetNodeId(const MampPhy& phy)
{
    return phy.GetMobility()->GetObject<Node>()->GetId();
}

/** \return the gain of a PHY's beam, or of one of its branches, along the direct path */
double
GetGainToward(const MampPhy& phy, const MobilityModel& other)
{
    const Angles direction(other.GetPosition(), phy.GetMobility()->GetPosition());
    if (const auto array = DynamicCast<MampAntennaArray>(phy.GetPhasedArray()))
    {
        return array->GetGain(direction);
    }
    const auto [phi, theta] = phy.GetPhasedArray()->GetElementFieldPattern(direction);
    return phi * phi + theta * theta;
}

} // namespace

/** The stock models, and a link from every base station to every user. */
class MampSpectrumChannel::Links
{
  public:
    struct Link
    {
        mamp::FadingLink fading;
        double pathGainDb;
    };

    Links(const MampSpectrumChannel& channel, double frequency)
        : carrier{frequency, channel.m_numerology, channel.m_resourceBlocks},
          bands(carrier.MakeSpectrumModel()),
          m_models(mamp::MakeScenarioModels(channel.m_scenario, channel.m_condition, frequency))
    {
        m_models.pathLoss->SetAttribute("ShadowingEnabled", BooleanValue(channel.m_shadowing));
        m_rays->SetScenario(channel.m_scenario);
        m_rays->SetFrequency(frequency);
        m_rays->SetChannelConditionModel(m_models.condition);
        m_fading->SetChannelModel(m_rays);
    }

    void AddGnb(Ptr<MampGnbPhy> phy)
    {
        Register(*phy, m_gnbOf, m_gnbs.size());
        m_gnbs.push_back(phy);
    }

    void AddUe(Ptr<MampUePhy> phy)
    {
        Register(*phy, m_ueOf, m_ues.size());
        m_ues.push_back(phy);
    }

    int64_t AssignStreams(int64_t stream)
    {
        MampRequire(
            m_links.empty(),
            "random streams must be assigned before users attach, which draws their channels");
        int64_t used = m_models.condition->AssignStreams(stream);
        used += m_models.pathLoss->AssignStreams(stream + used);
        return used + m_rays->AssignStreams(stream + used);
    }

    void Draw()
    {
        for (size_t ue = 0; ue < m_ues.size() && !m_drawn; ++ue)
        {
            m_links.resize(m_ues.size());
            while (m_links[ue].size() < m_gnbs.size())
            {
                m_links[ue].push_back(MakeLink(*m_gnbs[m_links[ue].size()], *m_ues[ue]));
            }
        }
        m_drawn = true;
    }

    void UpdatePathLoss()
    {
        for (size_t ue = 0; ue < m_links.size(); ++ue)
        {
            for (size_t gnb = 0; gnb < m_links[ue].size(); ++gnb)
            {
                m_links[ue][gnb].pathGainDb = AskPathGainDb(*m_gnbs[gnb], *m_ues[ue]);
            }
        }
    }

    void UpdateRays()
    {
        TimeValue period;
        m_rays->GetAttribute("UpdatePeriod", period);
        m_rays->SetAttribute("UpdatePeriod", TimeValue(TimeStep(1)));
        for (const std::vector<Link>& links : m_links)
        {
            for (const Link& link : links)
            {
                link.fading.Touch();
            }
        }
        m_rays->SetAttribute("UpdatePeriod", period);
    }

    /** \return the link between two positions, or null unless they are a base station's and a
     * user's */
    Link* Find(const MobilityModel* from, const MobilityModel* to)
    {
        const auto gnb = m_gnbOf.find(from);
        const auto ue = m_ueOf.find(to);
        if (gnb == m_gnbOf.end() || ue == m_ueOf.end())
        {
            return nullptr;
        }
        Draw();
        return &m_links[ue->second][gnb->second];
    }

    Link& Get(const MampGnbPhy& gnb, const MampUePhy& ue)
    {
        Link* link = Find(PeekPointer(gnb.GetMobility()), PeekPointer(ue.GetMobility()));
        MampRequire(link != nullptr, "the base station and the user are not on the same channel");
        return *link;
    }

    double GetPathGainDb(Ptr<MobilityModel> from, Ptr<MobilityModel> to)
    {
        const Link* link = Find(PeekPointer(from), PeekPointer(to));
        return link ? link->pathGainDb : m_models.pathLoss->CalcRxPower(0, from, to);
    }

    Ptr<SpectrumValue> Fade(Ptr<const SpectrumValue> psd,
                            const MobilityModel& from,
                            const MobilityModel& to)
    {
        const auto ue = m_ueOf.find(&to);
        if (const Link* link = Find(&from, &to))
        {
            return m_ues[ue->second]->IsListening() ? link->fading.Apply(psd)
                                                    : ConstCast<SpectrumValue>(psd);
        }
        const auto gnb = m_gnbOf.find(&from);
        Ptr<SpectrumValue> received = psd->Copy();
        *received *= gnb == m_gnbOf.end() ? 1 : GetGainToward(*m_gnbs[gnb->second], to);
        *received *= ue == m_ueOf.end() ? 1 : GetGainToward(*m_ues[ue->second], from);
        return received;
    }

    const MampCarrier carrier;
    const Ptr<const SpectrumModel> bands;

  private:
    using Index = std::unordered_map<const MobilityModel*, size_t>;

    void Register(const MampPhy& phy, Index& index, size_t position)
    {
        const MobilityModel* key = PeekPointer(phy.GetMobility());
        MampRequire(
            key && key->GetObject<Node>() && phy.GetPhasedArray(),
            "a MAMP PHY needs an array, and a node with a mobility model: install mobility first");
        MampRequire(m_gnbOf.count(key) + m_ueOf.count(key) == 0,
                    "node ",
                    GetNodeId(phy),
                    " already has a MAMP PHY on this channel");
        index[key] = position;
        mamp::RegisterEnd(*m_fading, GetEnd(phy));
        m_drawn = false;
    }

    double AskPathGainDb(const MampGnbPhy& gnb, const MampUePhy& ue) const
    {
        MampRequire(gnb.GetMobility()->GetDistanceFrom(ue.GetMobility()) > 0,
                    "nodes ",
                    GetNodeId(gnb),
                    " and ",
                    GetNodeId(ue),
                    " are at the same place");
        return m_models.pathLoss->CalcRxPower(0, gnb.GetMobility(), ue.GetMobility());
    }

    Link MakeLink(const MampGnbPhy& gnb, const MampUePhy& ue) const
    {
        MampRequire(!mamp::DEPARTS_FROM_LOWER_NODE_ID || GetNodeId(gnb) < GetNodeId(ue),
                    "this ns-3 gives the base station's angular spread to the lower node id: "
                    "create base station nodes before user nodes");
        // The stock model takes its second answer as if the user had come from the base station,
        // which draws the shadowing anew. From then on it follows the user's movement.
        AskPathGainDb(gnb, ue);
        const double pathGainDb = AskPathGainDb(gnb, ue);
        return {mamp::FadingLink(m_fading, GetEnd(gnb), GetEnd(ue)), pathGainDb};
    }

    mamp::ScenarioModels m_models;
    Ptr<ThreeGppChannelModel> m_rays{CreateObject<MampThreeGppChannelModel>()};
    Ptr<ThreeGppSpectrumPropagationLossModel> m_fading{
        CreateObject<ThreeGppSpectrumPropagationLossModel>()};
    std::vector<Ptr<MampGnbPhy>> m_gnbs;
    std::vector<Ptr<MampUePhy>> m_ues;
    Index m_gnbOf;
    Index m_ueOf;
    std::vector<std::vector<Link>> m_links; ///< By user, then base station
    bool m_drawn{true};
};

TypeId
MampSpectrumChannel::GetTypeId()
{
    using Self = MampSpectrumChannel;
    static TypeId tid =
        TypeId("ns3::MampSpectrumChannel")
            .SetParent<MultiModelSpectrumChannel>()
            .SetGroupName("Mamp")
            .AddConstructor<Self>()
            .AddAttribute("Scenario",
                          "RMa, UMa, UMi-StreetCanyon, InH-OfficeOpen or InH-OfficeMixed",
                          StringValue("UMi-StreetCanyon"),
                          MakeStringAccessor(&Self::m_scenario),
                          MakeStringChecker())
            .AddAttribute("Condition",
                          "los, nlos, or auto for the scenario's probability of line of sight",
                          StringValue("nlos"),
                          MakeStringAccessor(&Self::m_condition),
                          MakeStringChecker())
            .AddAttribute("Shadowing",
                          "Whether path loss has log-normal shadowing",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Self::m_shadowing),
                          MakeBooleanChecker())
            .AddAttribute("Numerology",
                          "Subcarriers are 15 kHz times 2 to this power apart",
                          UintegerValue(1),
                          MakeUintegerAccessor(&Self::m_numerology),
                          MakeUintegerChecker<uint32_t>(0, 4))
            .AddAttribute("ResourceBlocks",
                          "Width of the carrier; 51 fill 20 MHz at numerology 1",
                          UintegerValue(51),
                          MakeUintegerAccessor(&Self::m_resourceBlocks),
                          MakeUintegerChecker<uint32_t>(1, 275))
            .AddAttribute("PathLossPeriod",
                          "How often path loss and shadowing follow the nodes' positions",
                          TimeValue(MilliSeconds(10)),
                          MakeTimeAccessor(&Self::m_pathLossPeriod),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("RedrawPeriod",
                          "How often the rays follow the nodes' positions; 0 keeps the first rays, "
                          "with Doppler",
                          TimeValue(Seconds(0)),
                          MakeTimeAccessor(&Self::m_redrawPeriod),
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
    m_links.reset();
    MultiModelSpectrumChannel::DoDispose();
}

void
MampSpectrumChannel::AddGnb(Ptr<MampGnbPhy> phy)
{
    MampRequire(bool(phy->GetArray()),
                "a base station PHY needs its array before it joins a channel");
    const double frequency = phy->GetArray()->GetArray().GetFrequency();
    if (!m_links)
    {
        m_links = std::make_unique<Links>(*this, frequency);
        AddPropagationLossModel(CreateObject<FunctionLossModel>(
            [this](auto from, auto to) { return GetLinks().GetPathGainDb(from, to); }));
        AddSpectrumPropagationLossModel(mamp::MakeSpectrumLossModel(
            [this](auto psd, auto from, auto to) { return GetLinks().Fade(psd, *from, *to); }));
        SetPropagationDelayModel(CreateObject<ConstantSpeedPropagationDelayModel>());
        m_pathLossEvent = Simulator::Schedule(m_pathLossPeriod,
                                              &MampSpectrumChannel::UpdatePathLossPeriodically,
                                              this);
        if (m_redrawPeriod.IsStrictlyPositive())
        {
            m_redrawEvent =
                Simulator::Schedule(m_redrawPeriod, &MampSpectrumChannel::RedrawPeriodically, this);
        }
    }
    MampRequire(frequency == m_links->carrier.frequency,
                "an array for ",
                frequency,
                " Hz cannot join a channel at ",
                m_links->carrier.frequency,
                " Hz");
    m_links->AddGnb(phy);
    phy->SetChannel(this);
}

void
MampSpectrumChannel::AddUe(Ptr<MampUePhy> phy)
{
    GetLinks().AddUe(phy);
    phy->SetChannel(this);
    AddRx(phy);
}

MampSpectrumChannel::Links&
MampSpectrumChannel::GetLinks() const
{
    MampRequire(m_links != nullptr, "the channel has no carrier yet: install a base station first");
    return *m_links;
}

void
MampSpectrumChannel::UpdatePathLossPeriodically()
{
    m_links->UpdatePathLoss();
    m_pathLossEvent = Simulator::Schedule(m_pathLossPeriod,
                                          &MampSpectrumChannel::UpdatePathLossPeriodically,
                                          this);
}

void
MampSpectrumChannel::RedrawPeriodically()
{
    Redraw();
    if (m_redrawPeriod.IsStrictlyPositive())
    {
        m_redrawEvent =
            Simulator::Schedule(m_redrawPeriod, &MampSpectrumChannel::RedrawPeriodically, this);
    }
}

int64_t
MampSpectrumChannel::AssignModelStreams(int64_t stream)
{
    return GetLinks().AssignStreams(stream);
}

void
MampSpectrumChannel::DrawLinks()
{
    GetLinks().Draw();
}

void
MampSpectrumChannel::Redraw()
{
    GetLinks().UpdatePathLoss();
    GetLinks().UpdateRays();
}

const MampCarrier&
MampSpectrumChannel::GetCarrier() const
{
    return GetLinks().carrier;
}

Ptr<const SpectrumModel>
MampSpectrumChannel::GetSpectrumModel() const
{
    return GetLinks().bands;
}

double
MampSpectrumChannel::GetPathGainDb(const MampGnbPhy& gnb, const MampUePhy& ue)
{
    return GetLinks().Get(gnb, ue).pathGainDb;
}

Eigen::MatrixXcd
MampSpectrumChannel::GetChannelMatrix(const MampGnbPhy& gnb, const MampUePhy& ue)
{
    Links::Link& link = GetLinks().Get(gnb, ue);
    return link.fading.GetMatrixNow(*m_links->bands, m_links->carrier.frequency) *
           std::sqrt(MampFromDb(link.pathGainDb));
}

} // namespace ns3
