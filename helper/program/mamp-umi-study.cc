// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-umi-study.h"

#include "../../model/channel/mamp-scenario.h"
#include "../../model/common/mamp-defaults.h"
#include "../../model/common/mamp-text.h"
#include "mamp-design-helper.h"
#include "mamp-saturating-traffic.h"
#include "mamp-study-settings.h"
#include "mamp-user-meter.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/mamp-helper.h"
#include "ns3/mamp-layout-helper.h"
#include "ns3/mamp-output-file.h"
#include "ns3/mamp-progress.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <set>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampUmiStudy");
NS_OBJECT_ENSURE_REGISTERED(MampUmiStudy);

using mamp::GetDefault;
using mamp::GetDefaultCarrier;
using mamp::GetPeakRate;
using mamp::RunFor;
using mamp::UserMeter;

namespace
{

/// Enough drops for a covariance; separate from training, so that a loaded codebook runs the same.
constexpr uint32_t COVARIANCE_SAMPLES = 2000;
/// Of the frequency. The narrowest built-in design loses a mean of under 0.1 dB across it.
constexpr double HARMLESS_BANDWIDTH = 0.01;

constexpr const char* LAYERS = "ns3::MampCodebookHelper::Layers";

/** @return a stored codebook, unless it is not what the training settings ask for */
MampCodebook
LoadStored(const std::string& path, const MampArray& array)
{
    MampCodebook codebook = MampCodebookHelper::Load(path, array);
    const uint32_t layers = GetDefault<UintegerValue>(LAYERS);
    MampRequire(codebook.GetMaxRank() >= layers, path, " has one layer, but --layers asks for two");
    if (codebook.GetMaxRank() > layers)
    {
        if (!mamp::IsGiven(LAYERS))
        {
            MampWarn(path, " has two layers, but without --layers=2 only one is used");
        }
        codebook = codebook.WithRankTwo({});
    }
    const char* bits = "ns3::MampCodebookHelper::Bits";
    MampRequire(!mamp::IsGiven(bits) || GetDefault<UintegerValue>(bits) == codebook.GetBits(),
                path,
                " has ",
                codebook.GetBits(),
                " bits, but --bits asks for ",
                GetDefault<UintegerValue>(bits));
    const char* maxOn = "ns3::MampCodebookHelper::MaxOn";
    const uint32_t mostOn = codebook.CountMostOn();
    MampRequire(!mamp::IsGiven(maxOn) || mostOn <= GetDefault<UintegerValue>(maxOn),
                path,
                " closes ",
                mostOn,
                " switches at once, but --maxOn allows ",
                GetDefault<UintegerValue>(maxOn));
    return codebook;
}

/** Give a contender its feed, and the covariance that pilots need. */
void
Complete(MampUmiStudy::Contender& contender, MampCodebookHelper& trainer)
{
    contender.array = contender.codebook.ResolveFeed(contender.array);
    if (GetDefault<StringValue>("ns3::MampUeNetDevice::CsiEstimator") == "ideal")
    {
        return;
    }
    if (trainer.HasStoredChannels())
    {
        contender.covariance = trainer.GetTrainingChannels(contender.array).GetCovariance();
        return;
    }
    trainer.SetAttribute("TestSamples", UintegerValue(COVARIANCE_SAMPLES));
    contender.covariance = trainer.GetTestChannels(contender.array).GetCovariance();
}

/** The link has the carrier's coupling on every resource block, which flatters a narrow design. */
void
WarnOfNarrowBand(const MampUmiStudy::Contender& contender, Ptr<MampArrayHelper> arrays)
{
    const MampCarrier carrier = GetDefaultCarrier();
    const double half = carrier.GetBandwidth() / 2;
    if (carrier.GetBandwidth() < HARMLESS_BANDWIDTH * carrier.frequency ||
        contender.array.GetCoupling().GetName() != "nec" ||
        GetDefault<StringValue>("ns3::MampArrayHelper::Coupling") != "nec" ||
        !arrays->GetNec().IsAvailable())
    {
        return;
    }
    const MampDesignHelper::Band band =
        MampDesignHelper(arrays, nullptr)
            .MeasureBand({0, 0, contender.array, contender.codebook, 0, {}});
    if (band.lowest.value_or(0) > carrier.frequency - half ||
        band.highest.value_or(INFINITY) < carrier.frequency + half)
    {
        MampWarn("the array ",
                 contender.name,
                 " loses over 1 dB at an edge of this carrier, which the link does not charge for; "
                 "mamp-pattern --band shows how much");
    }
}

} // namespace

TypeId
MampUmiStudy::GetTypeId()
{
    using Self = MampUmiStudy;
    static TypeId tid =
        TypeId("ns3::MampUmiStudy")
            .SetParent<Object>()
            .SetGroupName("Mamp")
            .AddConstructor<Self>()
            .AddAttribute("Duration",
                          "Simulated time that is measured",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&Self::m_duration),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddAttribute("WarmUp",
                          "Simulated time before that, for first reports, ARP and the outer loop",
                          TimeValue(MilliSeconds(200)),
                          MakeTimeAccessor(&Self::m_warmUp),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("Transport",
                          "udp or tcp",
                          StringValue("udp"),
                          MakeStringAccessor(&Self::m_transport),
                          MakeStringChecker())
            .AddAttribute("CodebookFile",
                          "The MAMP array's stored codebook; empty to train one",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_codebookFile),
                          MakeStringChecker())
            .AddAttribute("Baselines",
                          "Element counts of the fully active arrays, as in 2,8; or none",
                          StringValue("2,8"),
                          MakeStringAccessor(&Self::m_baselines),
                          MakeStringChecker())
            .AddAttribute("BaselineCodebooks",
                          "trained or dft; either has as many bits as the MAMP array's",
                          StringValue("trained"),
                          MakeStringAccessor(&Self::m_baselineCodebooks),
                          MakeStringChecker())
            .AddAttribute("Subbands",
                          "Frequencies across the carrier in each training sample",
                          UintegerValue(8),
                          MakeUintegerAccessor(&Self::m_subbands),
                          MakeUintegerChecker<uint32_t>(1, 4096))
            .AddAttribute("Adapt",
                          "Retrain each cell's codebook during the run",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Self::m_adapt),
                          MakeBooleanChecker())
            .AddAttribute("TracePrefix",
                          "Write the CSV traces to PREFIX-ARRAY-*.csv",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_tracePrefix),
                          MakeStringChecker())
            .AddAttribute("PcapPrefix",
                          "Write each user's packets to PREFIX-ARRAY-*.pcap",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_pcapPrefix),
                          MakeStringChecker());
    return tid;
}

std::string
MampUmiStudy::Describe() const
{
    return MampText(mamp::DescribeSetting(),
                    "; ",
                    GetDefault<StringValue>("ns3::MampUeNetDevice::CsiEstimator"),
                    " CSI; ",
                    GetDefault<UintegerValue>(LAYERS) > 1 ? "up to two layers; " : "",
                    m_transport,
                    " for ",
                    m_duration.GetSeconds(),
                    " s");
}

Ptr<MampCodebookHelper>
MampUmiStudy::MakeTrainer(const std::string& channel) const
{
    const auto trainer =
        CreateObjectWithAttributes<MampCodebookHelper>("Channel", StringValue(channel));
    const auto match = [&](const char* source, const char* name, const AttributeValue& value) {
        if (!mamp::IsGiven(MampText("ns3::Mamp", source, "ChannelSource::", name)))
        {
            trainer->SetChannelAttribute(name, value);
        }
    };
    const UintegerValue antennas(GetDefault<UintegerValue>("ns3::MampHelper::UeAntennas"));
    if (channel == "iid")
    {
        match("Iid", "ReceiveAntennas", antennas);
    }
    if (channel == "umi-nlos" || channel == "umi-los" || channel == "umi")
    {
        const bool ring = CreateObject<MampLayoutHelper>()->IsRing();
        match("ThreeGpp", "ReceiveAntennas", antennas);
        match("ThreeGpp", "Subbands", UintegerValue(m_subbands));
        match("ThreeGpp", "Bandwidth", DoubleValue(GetDefaultCarrier().GetBandwidth()));
        match("ThreeGpp",
              "Distance",
              DoubleValue(GetDefault<DoubleValue>("ns3::MampLayoutHelper::Distance")));
        match("ThreeGpp", "MinDistance", DoubleValue(ring ? 0 : mamp::Scenario::Find("").nearest));
    }
    return trainer;
}

void
MampUmiStudy::TryLinkSettings(double frequency) const
{
    const auto trial = CreateObject<MampUmiStudy>();
    trial->m_duration = MilliSeconds(1);
    trial->m_warmUp = Seconds(0);
    trial->m_transport = m_transport;
    trial->m_tracePrefix.clear();
    trial->m_pcapPrefix.clear();
    const uint32_t layers = GetDefault<UintegerValue>(LAYERS);
    const MampArray dipoles(MampGeometry::FullyActive(layers), {}, frequency);
    trial->Run({"a trial", dipoles, MampCodebook::Dft(dipoles, 0, layers), {}});
}

std::vector<MampUmiStudy::Contender>
MampUmiStudy::Prepare() const
{
    MampRequire(m_baselineCodebooks == "trained" || m_baselineCodebooks == "dft",
                "unknown baseline codebooks '",
                m_baselineCodebooks,
                "': expected trained or dft");
    for (const std::string& prefix : {m_tracePrefix, m_pcapPrefix})
    {
        if (!prefix.empty())
        {
            MampOutputFile::CheckWritable(prefix + "-mamp");
        }
    }
    const Time delay = GetDefault<TimeValue>("ns3::MampUeNetDevice::FeedbackDelay");
    if (delay > m_warmUp + m_duration / 10)
    {
        MampWarn("the feedback delay of ",
                 delay.GetSeconds(),
                 " s outlasts the warm-up, and nothing is sent before a report arrives");
    }
    const auto arrays = CreateObject<MampArrayHelper>();
    const MampArray array = arrays->Build();
    const uint32_t layers = GetDefault<UintegerValue>(LAYERS);
    array.CheckLayers(layers);
    std::vector<MampArray> baselines;
    std::vector<MampGeometry> geometries;
    std::set<uint64_t> sizes;
    for (const std::string_view count :
         mamp::Split(m_baselines == "none" ? std::string_view() : m_baselines, ", "))
    {
        const uint64_t active = mamp::ToCount(count, MampLimits::ELEMENTS).value_or(0);
        MampRequire(active > 0 && sizes.insert(active).second,
                    "baselines must be distinct element counts from 1 to ",
                    MampLimits::ELEMENTS,
                    ", as in 2,8, or none; but is '",
                    m_baselines,
                    "'");
        MampRequire(active >= layers,
                    "two layers need at least two active elements, but a baseline has one");
        geometries.push_back(
            baselines.emplace_back(arrays->BuildFullyActive(active)).GetGeometry());
    }

    if (m_codebookFile.empty() || !baselines.empty())
    {
        TryLinkSettings(array.GetFrequency());
    }

    const auto trainer = MakeTrainer(GetDefault<StringValue>("ns3::MampCodebookHelper::Channel"));
    Ptr<MampCodebookHelper> baselineTrainer = trainer;
    if (trainer->HasStoredChannels())
    {
        // A file holds one array's channels, so the baselines train on the link's own model.
        const std::string condition =
            GetDefault<StringValue>("ns3::MampSpectrumChannel::Condition");
        baselineTrainer = MakeTrainer(condition == "auto" ? "umi" : "umi-" + condition);
    }
    else
    {
        geometries.push_back(array.GetGeometry());
    }
    baselineTrainer->PlanSweep(geometries);

    std::vector<Contender> contenders{
        {"mamp",
         array,
         m_codebookFile.empty() ? trainer->Train(array) : LoadStored(m_codebookFile, array),
         {}}};

    const uint32_t bits = contenders[0].codebook.GetBits();
    baselineTrainer->SetAttribute("Bits", UintegerValue(bits));
    for (const MampArray& baseline : baselines)
    {
        contenders.push_back({MampText("active-", baseline.GetGeometry().GetNumActive()),
                              baseline,
                              m_baselineCodebooks == "dft"
                                  ? MampCodebook::Dft(baseline, bits, layers)
                                  : baselineTrainer->Train(baseline),
                              {}});
    }
    for (Contender& contender : contenders)
    {
        Complete(contender, contender.name == "mamp" ? *trainer : *baselineTrainer);
    }
    WarnOfNarrowBand(contenders[0], arrays);
    Simulator::Destroy(); // removes the nodes that drawing channels made
    return contenders;
}

MampUmiStudy::Contender
MampUmiStudy::Prepare(const std::string& name, const MampArray& array) const
{
    const auto trainer = MakeTrainer(GetDefault<StringValue>("ns3::MampCodebookHelper::Channel"));
    Contender contender{name, array, trainer->Train(array), {}};
    Complete(contender, *trainer);
    WarnOfNarrowBand(contender, CreateObject<MampArrayHelper>());
    Simulator::Destroy();
    return contender;
}

MampUmiStudy::Result
MampUmiStudy::Run(const Contender& contender, const SinrObserver& observer) const
{
    NS_LOG_INFO("simulating " << contender.name << " in " << Describe());
    int64_t stream = 0;
    const MampLayoutHelper::Nodes nodes = CreateObject<MampLayoutHelper>()->CreateNodes(stream++);
    const auto mamp = CreateObject<MampHelper>();
    const NetDeviceContainer gnbs =
        mamp->InstallGnbs(nodes.gnbs, contender.array, contender.codebook);
    const NetDeviceContainer ues = mamp->InstallUes(nodes.ues);
    stream += mamp->AssignStreams(stream);
    mamp->AttachToBestCells();
    mamp::SaturatingTraffic traffic(gnbs,
                                    ues,
                                    m_transport,
                                    contender.codebook.GetMaxRank() *
                                        GetPeakRate(mamp->GetChannel()->GetCarrier()),
                                    stream,
                                    !m_pcapPrefix.empty());

    std::vector<Ptr<MampEnergyModel>> energy;
    for (uint32_t cell = 0; cell < gnbs.GetN(); ++cell)
    {
        DynamicCast<MampGnbNetDevice>(gnbs.Get(cell))->SetChannelCovariance(contender.covariance);
        energy.push_back(MampHelper::InstallEnergyModel(gnbs.Get(cell)));
        if (m_adapt)
        {
            MampHelper::InstallCodebookAdapter(gnbs.Get(cell));
        }
    }
    Result result{std::vector<UserResult>(ues.GetN()), 0, 0};
    std::vector<Ptr<UserMeter>> meters;
    for (uint32_t ue = 0; ue < ues.GetN(); ++ue)
    {
        mamp::MeasurePlace(*DynamicCast<MampUeNetDevice>(ues.Get(ue)), gnbs, result.users[ue]);
        const Ptr<UserMeter> meter = meters.emplace_back(Create<UserMeter>(ue, m_warmUp, observer));
        ues.Get(ue)->TraceConnectWithoutContext("Sinr", MakeCallback(&UserMeter::Sinr, meter));
        ues.Get(ue)->TraceConnectWithoutContext("TransportBlock",
                                                MakeCallback(&UserMeter::Block, meter));
        ues.Get(ue)->TraceConnectWithoutContext("Report", MakeCallback(&UserMeter::Report, meter));
    }
    if (!m_tracePrefix.empty())
    {
        mamp->EnableCsv(m_tracePrefix + "-" + contender.name);
    }
    if (!m_pcapPrefix.empty())
    {
        mamp->EnablePcap(m_pcapPrefix + "-" + contender.name, ues);
    }

    const auto getJoules = [&] {
        double joules = 0;
        for (const auto& model : energy)
        {
            joules += model->GetTotalEnergyConsumption();
        }
        return joules;
    };
    MampProgress::FollowSimulation("simulating " + contender.name, m_warmUp + m_duration);
    // One tick more takes in the slot that ends exactly on the boundary.
    RunFor(m_warmUp + TimeStep(1));
    const std::vector<uint64_t> bytesBefore = traffic.GetReceivedBytes();
    const double joulesBefore = getJoules();
    RunFor(m_duration);

    result.powerW = (getJoules() - joulesBefore) / m_duration.GetSeconds();
    const std::vector<uint64_t> bytes = traffic.GetReceivedBytes();
    for (uint32_t ue = 0; ue < ues.GetN(); ++ue)
    {
        UserResult& user = result.users[ue];
        meters[ue]->Fill(user);
        user.throughputMbps = 8e-6 * (bytes[ue] - bytesBefore[ue]) / m_duration.GetSeconds();
        result.throughputMbps += user.throughputMbps;
    }
    Simulator::Destroy();
    return result;
}

} // namespace ns3
