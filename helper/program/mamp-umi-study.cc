// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-umi-study.h"

#include "../../model/channel/mamp-channel-names.h"
#include "../../model/common/mamp-warn-once.h"
#include "../measure/mamp-describe.h"
#include "../measure/mamp-journal.h"
#include "../measure/mamp-simulation.h"
#include "../settings/mamp-attributes.h"
#include "../settings/mamp-conflicts.h"
#include "../settings/mamp-rules.h"
#include "../settings/mamp-traced-site.h"
#include "mamp-study-settings.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-generator.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/log.h"
#include "ns3/mamp-helper.h"
#include "ns3/mamp-layout-helper.h"
#include "ns3/mamp-meter.h"
#include "ns3/mamp-output-file.h"
#include "ns3/mamp-ray-file.h"
#include "ns3/mamp-traffic-helper.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <filesystem>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampUmiStudy");
NS_OBJECT_ENSURE_REGISTERED(MampUmiStudy);

namespace
{

/// Enough drops for a covariance; separate from training, so that a loaded codebook runs the same.
constexpr uint32_t COVARIANCE_SAMPLES = 2000;

constexpr const char* LAYERS = "ns3::MampCodebookHelper::Layers";

constexpr const char* UE_DESIGN = "ns3::MampHelper::UeDesign";
/// RunDrops() gives each RngRun 2 to this power of its own.
constexpr int DROP_BITS = 20;

/** @return a stored codebook, unless it is not what the training settings ask for */
MampCodebook
LoadStored(const MampSettings& settings, const std::string& path, const MampArray& array)
{
    MampCodebook codebook = MampCodebookHelper::Load(path, array);
    if (mamp::OverlooksLayer(settings, codebook))
    {
        MampWarn(path, " has two layers, but without --layers=2 only one is used");
    }
    if (settings.Get<UintegerValue>(LAYERS) == 1)
    {
        codebook = codebook.WithRankTwo({});
    }
    mamp::RequireAsked(settings, codebook, path);
    return codebook;
}

/** @return a trainer whose channel, if it is a model, is made to match the link */
Ptr<MampCodebookHelper>
MakeLinkTrainer(const MampSettings& settings)
{
    return mamp::MatchTrainingToLink(settings, settings.Create<MampLayoutHelper>()->IsRing())
        .Create<MampCodebookHelper>();
}

/** Give a contender its feed, and the covariance that pilots need. */
void
Complete(const MampSettings& settings,
         MampUmiStudy::Contender& contender,
         MampCodebookHelper& trainer)
{
    contender.array = contender.codebook.ResolveFeed(contender.array);
    if (settings.Get<StringValue>("ns3::MampUeNetDevice::CsiEstimator") == "ideal")
    {
        return;
    }
    if (trainer.HasStoredChannels() ||
        settings.Get<StringValue>("ns3::MampCodebookHelper::Channel") == mamp::TRACED_CHANNEL)
    {
        contender.covariance = trainer.GetTrainingChannels(contender.array).GetCovariance();
        return;
    }
    trainer.SetAttribute("TestSamples", UintegerValue(COVARIANCE_SAMPLES));
    contender.covariance = trainer.GetTestChannels(contender.array).GetCovariance();
}

/** Put all devices in one subnet, which needs no further node. @return the streams that it took */
int64_t
AddressAll(const NodeContainer& nodes, const NetDeviceContainer& devices, int64_t stream)
{
    InternetStackHelper internet;
    internet.SetIpv6StackInstall(false);
    internet.Install(nodes);
    Ipv4AddressGenerator::Reset();
    Ipv4AddressHelper("10.0.0.0", "255.255.0.0").Assign(devices);
    return internet.AssignStreams(nodes, stream);
}

/** @return settings with a contender's frequency, feed, bits and layers, and queues that hold TCP's
 * window */
MampSettings
WithContender(const MampSettings& given, const MampUmiStudy::Contender& contender)
{
    const MampSettings settings =
        mamp::WithArray(given, contender.codebook.ResolveFeed(contender.array))
            .With("ns3::MampCodebookHelper::Bits", UintegerValue(contender.codebook.GetBits()))
            .With(LAYERS, UintegerValue(contender.codebook.GetMaxRank()));
    return settings.Get<StringValue>("ns3::MampTrafficHelper::Transport") == "tcp"
               ? mamp::WidenTcp(settings)
               : settings;
}

/** @return the nodes and the helper of a new network with its traffic */
std::pair<MampLayoutHelper::Nodes, Ptr<MampHelper>>
BuildNetwork(const MampSettings& settings, const MampUmiStudy::Contender& contender)
{
    int64_t stream = 0;
    const MampLayoutHelper::Nodes nodes =
        settings.Create<MampLayoutHelper>()->CreateNodes(stream++);
    const auto mamp = settings.Create<MampHelper>();
    const NetDeviceContainer gnbs =
        mamp->InstallGnbs(nodes.gnbs, contender.array, contender.codebook);
    const NetDeviceContainer ues = mamp->InstallUes(nodes.ues);
    // A network may mix users of one layer with others, but a study's are all alike.
    DynamicCast<MampUeNetDevice>(ues.Get(0))
        ->GetPhy()
        ->CheckLayers(
            std::min<uint32_t>(contender.codebook.GetMaxRank(),
                               settings.Get<UintegerValue>("ns3::MampUeNetDevice::MaxRank")));
    stream += mamp->AssignStreams(stream);
    mamp->AttachToBestCells();
    stream += AddressAll({nodes.gnbs, nodes.ues}, {gnbs, ues}, stream);
    const auto traffic = settings.Create<MampTrafficHelper>();
    traffic->Install(ues);
    traffic->AssignStreams(stream);
    for (uint32_t cell = 0; cell < gnbs.GetN(); ++cell)
    {
        DynamicCast<MampGnbNetDevice>(gnbs.Get(cell))->SetChannelCovariance(contender.covariance);

        if (settings.Get<BooleanValue>("ns3::MampUmiStudy::Adapt"))
        {
            MampHelper::InstallCodebookAdapter(gnbs.Get(cell));
        }
    }
    return {nodes, mamp};
}

/** Simulate a moment with a dipole a layer, so that a bad link setting shows before training. */
void
TryLinkSettings(const MampSettings& settings, double frequency)
{
    const uint32_t layers = settings.Get<UintegerValue>(LAYERS);
    const bool hasSectors = settings.Get<UintegerValue>("ns3::MampLayoutHelper::Sectors") > 1;
    const MampArray dipoles(hasSectors ? MampGeometry::Grid(layers, 1, 0.5).WithReflector(0.25)
                                       : MampGeometry::FullyActive(layers),
                            {},
                            frequency);
    const MampUmiStudy::Contender contender{"a trial",
                                            dipoles,
                                            MampCodebook::Dft(dipoles, 0, layers),
                                            {}};
    if (const std::string design = settings.Get<StringValue>(UE_DESIGN); !design.empty())
    {
        MampSettings().WithDesign(design).Create<MampArrayHelper>()->GetGeometry();
        MampFaults::Parse(settings.Get<StringValue>("ns3::MampHelper::UeStuck"));
    }
    // A table of paths may have fewer users than are asked for.
    const uint64_t ues = settings.Get<UintegerValue>("ns3::MampLayoutHelper::Ues");
    const Ptr<MampTracedRaySource> traced = mamp::FindTraced(settings);
    const bool areTooMany = traced && ues > traced->GetTable().GetUsers().size();
    const mamp::SimulationOwner owner;
    BuildNetwork(WithContender(settings, contender)
                     .With("ns3::MampLayoutHelper::Ues",
                           UintegerValue(areTooMany ? ues : std::min<uint64_t>(ues, 20)))
                     .With(UE_DESIGN, "")
                     .With("ns3::MampHelper::UeStuck", "")
                     .With("ns3::MampHelper::UeLoadTolerance", "0")
                     .With("ns3::MampHelper::UeFeedLoss", "0"),
                 contender);
    mamp::RunUntil(MilliSeconds(1), contender.name, settings);
}

/** Write a network's rays, unless this process has given that file those of an earlier run. */
void
SaveRays(const std::string& path, MampHelper& mamp)
{
    static std::map<std::string, Eigen::ArrayXd> written; // the path gains, which tell runs apart
    const NetDeviceContainer ues = mamp.GetUes();
    const Ptr<MampGnbPhy> gnb = DynamicCast<MampGnbNetDevice>(mamp.GetGnbs().Get(0))->GetPhy();
    const Eigen::ArrayXd gains = Eigen::ArrayXd::NullaryExpr(ues.GetN(), [&](Eigen::Index ue) {
        return mamp.GetChannel()->GetPathGainDb(
            *gnb,
            *DynamicCast<MampUeNetDevice>(ues.Get(ue))->GetPhy());
    });
    const auto earlier = written.find(path);
    if (earlier == written.end() || !std::filesystem::exists(path))
    {
        MampRayFile::Save(path, mamp.GetRayTable());
        written[path] = gains;
    }
    else if (earlier->second.size() != gains.size() || (earlier->second != gains).any())
    {
        mamp::WarnOnce(path, " has the rays of the first run only; later runs have others");
    }
}

/** Tell an observer of a user's slot, if the warm-up is over. */
void
Observe(const MampUmiStudy::SinrObserver* observer,
        Time warmUp,
        uint32_t ue,
        const MampSinrRecord& record)
{
    if (Simulator::Now() > warmUp)
    {
        (*observer)((Simulator::Now() - warmUp).GetNanoSeconds() / 1e9, ue, record);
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
                          "The simulated time that is measured, after the warm-up",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&Self::m_duration),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddAttribute("WarmUp",
                          "The simulated time before the measurement, for first reports, TCP's "
                          "start and the outer loop",
                          TimeValue(MilliSeconds(200)),
                          MakeTimeAccessor(&Self::m_warmUp),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("Transport",
                          "The protocol of the traffic: udp or tcp",
                          StringValue("udp"),
                          MakeStringAccessor(&Self::m_transport),
                          MakeStringChecker())
            .AddAttribute("Traffic",
                          "The traffic model: full, in which every user always has data, or ftp, "
                          "3GPP's FTP model 3",
                          StringValue("full"),
                          MakeStringAccessor(&Self::m_traffic),
                          MakeStringChecker())
            .AddAttribute("FileSize",
                          "The size of each file of the traffic ftp, in bytes",
                          UintegerValue(500000),
                          MakeUintegerAccessor(&Self::m_fileSize),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("FileRate",
                          "The mean number of files that each user asks for in a second, with the "
                          "traffic ftp",
                          DoubleValue(0.5),
                          MakeDoubleAccessor(&Self::m_fileRate),
                          MakeDoubleChecker<double>(1e-6, 1e5))
            .AddAttribute("CodebookFile",
                          "The file of the MAMP array's stored codebook; empty to train one",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_codebookFile),
                          MakeStringChecker())
            .AddAttribute(
                "Baselines",
                "The arrays to compare with, as in 2,8,hybrid-16,select-8,panel-8x4, where a "
                "number is a fully active array of that size; or none",
                StringValue("2,8"),
                MakeStringAccessor(&Self::m_baselines),
                MakeStringChecker())
            .AddAttribute("BaselineCodebooks",
                          "The kind of codebook of the fully active arrays: trained or dft, with "
                          "as many bits as the MAMP array's; or type1, which gives crossed panels "
                          "NR's Type I and trains the rest",
                          StringValue("trained"),
                          MakeStringAccessor(&Self::m_baselineCodebooks),
                          MakeStringChecker())
            .AddAttribute("Subbands",
                          "The number of frequencies across the carrier in each training sample",
                          UintegerValue(8),
                          MakeUintegerAccessor(&Self::m_subbands),
                          MakeUintegerChecker<uint32_t>(1, 4096))
            .AddAttribute("Adapt",
                          "Whether each cell's codebook is retrained during the run",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Self::m_adapt),
                          MakeBooleanChecker())
            .AddAttribute(
                "TracePrefix",
                "The prefix of the CSV traces, which go to PREFIX-ARRAY-*.csv; empty writes none",
                StringValue(""),
                MakeStringAccessor(&Self::m_tracePrefix),
                MakeStringChecker())
            .AddAttribute("PcapPrefix",
                          "The prefix of each user's packet capture, which goes to "
                          "PREFIX-ARRAY-*.pcap; empty writes none",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_pcapPrefix),
                          MakeStringChecker())
            .AddAttribute("RayFile",
                          "The CSV file to which the first run writes its rays at the start, as a "
                          "table of paths; empty writes none",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_rayFile),
                          MakeStringChecker());
    return tid;
}

MampSettings
MampUmiStudy::GetStudySettings() const
{
    return mamp::WithAttributesOf(GetSettings(), *this);
}

std::string
MampUmiStudy::Describe() const
{
    return mamp::DescribeLink(GetStudySettings());
}

std::vector<MampUmiStudy::Contender>
MampUmiStudy::Prepare() const
{
    MampRequire(m_baselineCodebooks == "trained" || m_baselineCodebooks == "dft" ||
                    m_baselineCodebooks == "type1",
                "unknown baseline codebooks '",
                m_baselineCodebooks,
                "': expected trained, dft or type1");
    for (const std::string& prefix : {m_tracePrefix, m_pcapPrefix})
    {
        if (!prefix.empty())
        {
            MampOutputFile::CheckWritable(prefix + "-mamp");
        }
    }
    if (!m_rayFile.empty())
    {
        MampOutputFile::CheckWritable(m_rayFile);
    }
    const MampSettings settings = GetStudySettings();
    mamp::CheckSettings(settings, mamp::OF_STUDY);
    const mamp::SimulationOwner owner; // of the nodes that drawing channels makes
    const Time delay = settings.Get<TimeValue>("ns3::MampUeNetDevice::FeedbackDelay");
    if (delay > m_warmUp + m_duration / 10)
    {
        MampWarn("the feedback delay of ",
                 delay.GetSeconds(),
                 " s outlasts the warm-up, and nothing is sent before a report arrives");
    }
    const auto arrays = settings.Create<MampArrayHelper>();
    const MampArray array = arrays->Build();
    const uint32_t layers = settings.Get<UintegerValue>(LAYERS);
    array.CheckLayers(layers);
    mamp::RequireRoom(settings, array);
    std::vector<std::tuple<std::string, MampArray, std::optional<MampCodebook>>> baselines;
    std::vector<MampGeometry> geometries;
    for (const MampBaseline& kind : MampBaseline::ParseList(m_baselines))
    {
        MampRequire(kind.elements >= layers,
                    "two layers need at least two active elements, but a baseline has one");
        const MampArray baseline = arrays->BuildBaseline(kind.name);
        mamp::RequireRoom(settings, baseline);
        geometries.push_back(baseline.GetGeometry());
        baselines.emplace_back(kind.name,
                               baseline,
                               m_baselineCodebooks == "type1" && kind.isCrossed
                                   ? std::optional(MampCodebook::TypeOne(baseline, layers))
                                   : std::nullopt);
    }
    if (m_codebookFile.empty() || !baselines.empty())
    {
        TryLinkSettings(settings, array.GetFrequency());
    }

    const auto trainer = MakeLinkTrainer(settings);
    Ptr<MampCodebookHelper> baselineTrainer = trainer;
    if (trainer->HasStoredChannels())
    {
        // A file holds one array's channels, so the baselines train on the link's own model.
        const std::string condition =
            settings.Get<StringValue>("ns3::MampSpectrumChannel::Condition");
        const std::string model = condition == "auto" ? "umi" : "umi-" + condition;
        baselineTrainer = MakeLinkTrainer(
            settings.With("ns3::MampCodebookHelper::Channel",
                          mamp::FindTraced(settings) ? mamp::TRACED_CHANNEL : model));
    }
    else
    {
        geometries.push_back(array.GetGeometry());
    }
    baselineTrainer->PlanSweep(geometries);

    std::vector<Contender> contenders{{"mamp",
                                       array,
                                       m_codebookFile.empty()
                                           ? trainer->Train(array)
                                           : LoadStored(settings, m_codebookFile, array),
                                       {}}};

    const uint32_t bits = contenders[0].codebook.GetBits();
    baselineTrainer->SetAttribute("Bits", UintegerValue(bits));
    for (const auto& [name, baseline, standard] : baselines)
    {
        contenders.push_back({name,
                              baseline,
                              standard ? *standard
                              : m_baselineCodebooks == "dft" && !baseline.GetFrontEnd()
                                  ? MampCodebook::Dft(baseline, bits, layers)
                                  : baselineTrainer->Train(baseline),
                              {}});
    }
    for (Contender& contender : contenders)
    {
        Complete(settings, contender, contender.name == "mamp" ? *trainer : *baselineTrainer);
    }

    return contenders;
}

MampUmiStudy::Contender
MampUmiStudy::Prepare(const std::string& name, const MampArray& array) const
{
    const MampSettings settings = mamp::WithArray(GetStudySettings(), array);
    const mamp::SimulationOwner owner;
    const auto trainer = MakeLinkTrainer(settings);
    Contender contender{name, array, trainer->Train(array), {}};
    Complete(settings, contender, *trainer);
    return contender;
}

MampUmiStudy::Result
MampUmiStudy::Run(const Contender& contender, const SinrObserver& observer) const
{
    const MampSettings settings = WithContender(GetStudySettings(), contender);
    NS_LOG_INFO("simulating " << contender.name << " in " << mamp::DescribeLink(settings));
    mamp::CheckSettings(settings, mamp::OF_STUDY);
    mamp::RequireRoom(settings, contender.array);
    const mamp::SimulationOwner owner;
    const auto [nodes, mamp] = BuildNetwork(settings, contender);
    const NetDeviceContainer ues = mamp->GetUes();
    const MampMeter meter(mamp, m_warmUp);
    for (uint32_t ue = 0; observer && ue < ues.GetN(); ++ue)
    {
        ues.Get(ue)->TraceConnectWithoutContext(
            "Sinr",
            MakeBoundCallback(&Observe, &observer, m_warmUp, ue));
    }
    if (!m_tracePrefix.empty())
    {
        mamp->EnableCsv(m_tracePrefix + "-" + contender.name);
    }
    if (!m_rayFile.empty())
    {
        SaveRays(m_rayFile, *mamp);
    }
    if (!m_pcapPrefix.empty())
    {
        mamp->EnablePcap(m_pcapPrefix + "-" + contender.name, ues);
    }

    mamp::Journal& journal = mamp::Journal::Get();
    const size_t noted = journal.results.size();
    Result result = meter.Run(contender.name, m_duration);
    result.settings = mamp::AsRun(settings, contender.array);
    journal.results.resize(noted); // the meter knew less
    journal.NoteResult(result.name, result.settings);
    result.description.clear(); // the settings say more
    if (const std::optional<std::string> caveat =
            mamp::FindTraced(settings) ? mamp::WarnOfSeenUsers(settings, contender.codebook)
                                       : mamp::WarnOfDrift(settings, nodes))
    {
        result.caveats.push_back(*caveat);
    }
    return result;
}

std::vector<MampUmiStudy::Result>
MampUmiStudy::RunDrops(const Contender& contender, uint32_t count, uint32_t first) const
{
    MampRequire(uint64_t{first} + count <= 1 << DROP_BITS,
                "a study has at most ",
                1 << DROP_BITS,
                " drops");

    // Puts the run back, after an error too.
    const struct Restorer
    {
        uint64_t run{RngSeedManager::GetRun()};

        ~Restorer()
        {
            RngSeedManager::SetRun(run);
        }
    } present;

    std::vector<Result> results;
    for (uint32_t drop = first; drop < first + count; ++drop)
    {
        RngSeedManager::SetRun((present.run << DROP_BITS) + drop);
        MampSettings settings = GetStudySettings();
        for (const char* files :
             {"ns3::MampUmiStudy::TracePrefix", "ns3::MampUmiStudy::PcapPrefix"})
        {
            const std::string prefix = settings.Get<StringValue>(files);
            settings =
                prefix.empty() ? settings : settings.With(files, MampText(prefix, "-", drop));
        }
        results.push_back(settings.Create<MampUmiStudy>()->Run(contender));
    }
    return results;
}

} // namespace ns3
