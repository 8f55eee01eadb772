// SPDX-License-Identifier: GPL-2.0-or-later

// Settings as values: what follows from what, and that nothing leaks in or out.

#include "../support/mamp-test-network.h"
#include "../support/mamp-test-trainer.h"

#include "ns3/mamp-command-line.h"
#include "ns3/mamp-three-gpp-channel-source.h"
#include "ns3/mamp-umi-study.h"

#include <cstdlib>
#include <filesystem>

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-settings");

using mamp::SetDefault;

/** @return settings with some more, whose attributes are named without ns3::Mamp */
MampSettings
Amend(MampSettings settings, const std::vector<std::pair<std::string, std::string>>& changes)
{
    for (const auto& [name, text] : changes)
    {
        settings = settings.With("ns3::Mamp" + name, text);
    }
    return settings;
}

MampSettings
Shorten(const MampSettings& settings)
{
    return Amend(settings,
                 {{"CodebookHelper::Bits", "2"},
                  {"CodebookHelper::Samples", "60"},
                  {"CodebookHelper::Threads", "1"},
                  {"CodebookHelper::ShowProgress", "false"},
                  {"SpectrumChannel::ResourceBlocks", "12"},
                  {"LayoutHelper::Ues", "2"},
                  {"UmiStudy::Baselines", "none"},
                  {"UmiStudy::WarmUp", "30ms"},
                  {"UmiStudy::Duration", "60ms"}});
}

MampUmiStudy::Result
RunStudy(const Ptr<MampUmiStudy>& study)
{
    return study->Run(study->Prepare().front());
}

std::string
Digest(const MampUmiStudy::Result& result)
{
    return MampText(std::hexfloat,
                    result.throughputMbps,
                    result.powerW,
                    result.users[0].meanSnrDb,
                    result.users[1].meanSnrDb,
                    result.Describe());
}

/** @return each default that has been set, of any class, ns-3's too */
std::vector<Ptr<const AttributeValue>>
ListChangedDefaults()
{
    std::vector<Ptr<const AttributeValue>> values;
    for (uint32_t index = 0; index < TypeId::GetRegisteredN(); ++index)
    {
        for (size_t k = 0; k < TypeId::GetRegistered(index).GetAttributeN(); ++k)
        {
            if (const auto attribute = TypeId::GetRegistered(index).GetAttribute(k);
                attribute.initialValue != attribute.originalInitialValue)
            {
                values.push_back(attribute.initialValue);
            }
        }
    }
    return values;
}

MAMP_TEST(TwoStudiesRunInEitherOrderAndChangeNoDefault)
{
    const MampSettings urban = Amend(Shorten(MampSettings().WithDesign("director-16")),
                                     {{"ArrayHelper::Coupling", "induced-emf"},
                                      {"AntennaArray::Frequency", "3.5GHz"},
                                      {"SpectrumChannel::Scenario", "UMa"},
                                      {"GnbPhy::TxPower", "1W"},
                                      {"UmiStudy::Transport", "tcp"}});
    const MampSettings office = Amend(Shorten(MampSettings()),
                                      {{"AntennaArray::Parasitic", "4"},
                                       {"AntennaArray::Frequency", "28GHz"},
                                       {"SpectrumChannel::Numerology", "3"},
                                       {"LayoutHelper::Scenario", "InH-OfficeOpen"},
                                       {"LayoutHelper::Distance", "10"},
                                       {"UmiStudy::Adapt", "true"}});
    const auto before = ListChangedDefaults();
    const auto run = [](const MampSettings& settings) {
        return Digest(RunStudy(settings.Create<MampUmiStudy>()));
    };
    const std::string first = run(urban);
    const std::string second = run(office);
    MAMP_EXPECT(second == run(office));
    MAMP_EXPECT(first == run(urban));
    MAMP_EXPECT(mamp::Count(first, "UMa (nlos)") == 1);
    MAMP_EXPECT(mamp::Count(first, "30 dBm") == 1);
    MAMP_EXPECT(mamp::Count(second, "InH-OfficeOpen") == 1);
    MAMP_EXPECT(mamp::Count(second, "17.28 MHz") == 1);
    MampCommandLine("test.cc", "").AddLinkFlags();
    MAMP_EXPECT(ListChangedDefaults() == before);
}

MAMP_TEST(AValueActsAsTheSameDefaultsDoAndIgnoresOthers)
{
    const std::vector<std::pair<std::string, std::string>> choices{
        {"AntennaArray::OnReactance", "20"},
        {"AntennaArray::DowntiltAngle", "0.3"},
        {"AntennaArray::Frequency", "5e9"},
        {"AntennaArray::SourceImpedance", "60-40j"},
        {"CodebookHelper::Channel", "umi-los"},
        {"CodebookHelper::MaxOn", "1"},
        {"ThreeGppChannelSource::Scenario", "RMa"},
        {"ThreeGppChannelSource::SectorWidth", "1"},
        {"LayoutHelper::UeHeight", "3"},
        {"LayoutHelper::Speed", "20"},
        {"SpectrumChannel::Shadowing", "false"},
        {"GnbPhy::TxPower", "5"},
        {"UePhy::NoiseFigure", "12"},
        {"Helper::UeAntennas", "2"},
        {"PilotCsiEstimator::Pilots", "3"},
        {"LdpcErrorModel::Gap", "4"},
        {"EnergyModel::RfChainPower", "2"},
        {"CodebookAdapter::Rows", "1"},
        {"GnbNetDevice::DataSymbols", "7"}};
    const std::vector<std::pair<std::string, std::string>> common{
        {"AntennaArray::Parasitic", "4"},
        {"UmiStudy::Adapt", "true"},
        {"CodebookAdapter::Algorithm", "local-search"},
        {"CodebookAdapter::Period", "15ms"}};
    const auto run = [&](const MampSettings& settings) {
        // Pilots do without a covariance, which takes many drops.
        const MampSettings ideal = Shorten(Amend(settings, common));
        const auto contender = ideal.Create<MampUmiStudy>()->Prepare().front();
        return Digest(Amend(ideal, {{"UeNetDevice::CsiEstimator", "pilots"}})
                          .Create<MampUmiStudy>()
                          ->Run(contender));
    };
    const std::string plain = run(MampSettings());
    for (const auto& [name, text] : choices)
    {
        const std::string given = run(Amend(MampSettings(), {{name, text}}));
        SetDefault(name, text);
        NS_TEST_EXPECT_MSG_EQ((given != plain), true, name << " had no effect");
        NS_TEST_EXPECT_MSG_EQ(run(MampSettings::FromDefaults()),
                              given,
                              name << " differs as a default");
        NS_TEST_EXPECT_MSG_EQ(run(MampSettings()), plain, name << " leaked in");
        Config::Reset();
    }
}

MAMP_TEST(TheEnvironmentIsASettingLikeAnyOther)
{
    if (mamp::Skips(!mamp::OBEYS_ENVIRONMENT,
                    "this ns-3 overwrites what NS_ATTRIBUTE_DEFAULT sets"))
    {
        return;
    }
    CreateObject<MampGnbPhy>(); // ns-3 reads the variable once, so other tests will not see it
    const auto read = [](const char* entries) {
        setenv("NS_ATTRIBUTE_DEFAULT", entries, 1);
        return Shorten(MampSettings::FromDefaults());
    };
    SetDefault("GnbPhy::TxPower", "0");
    const auto loud =
        RunStudy(read("ns3::MampGnbPhy::TxPower=30;ns3::MampAntennaArray::Parasitic=4")
                     .Create<MampUmiStudy>());
    const auto quiet = RunStudy(read("ns3::MampAntennaArray::Parasitic=4").Create<MampUmiStudy>());
    MAMP_EXPECT(mamp::Count(loud.Describe(), "; 30 dBm") == 1);
    MAMP_EXPECT(mamp::Count(quiet.Describe(), "; 0 dBm") == 1);
    MAMP_EXPECT_NEAR(loud.users[0].geometryDb - quiet.users[0].geometryDb, 30, 1e-9);
    MAMP_EXPECT_ERROR("TxPower=300: expected a value from", read("ns3::MampGnbPhy::TxPower=300"));
    MAMP_EXPECT_WARNING("no such attribute", read("ns3::MampGnbPhy::Power=30"));

    read("ns3::MampGnbPhy::TxPower=30");
    MampCommandLine cmd("test.cc", "");
    cmd.AddLinkFlags();
    std::string arguments[]{"test", "--txPower=20"};
    char* argv[]{arguments[0].data(), arguments[1].data()};
    MAMP_EXPECT_WARNING("the value 20 has no effect", cmd.Parse(2, argv));
    unsetenv("NS_ATTRIBUTE_DEFAULT");
}

MAMP_TEST(AResultDescribesTheArrayThatRan)
{
    const MampArray pair =
        MampArray(MampGeometry::FullyActive(2), {}, 28e9).WithFeed(MampFeed::Parse("50"));
    const auto study = Amend(MampSettings(),
                             {{"UmiStudy::Duration", "1ms"},
                              {"UmiStudy::WarmUp", "0"},
                              {"Helper::UeAntennas", "2"},
                              {"SpectrumChannel::Numerology", "2"},
                              {"SpectrumChannel::Bandwidth", "100MHz"}})
                           .Create<MampUmiStudy>();
    // 132 blocks of 720 kHz at 28 GHz, where 2.4 GHz has 135.
    const std::string said =
        study->Run({"pair", pair, MampCodebook::Dft(pair, 1, 2), {}}).Describe();
    for (const char* words : {"95.04 MHz", "source impedance 50", "two layers"})
    {
        MAMP_EXPECT(mamp::Count(said, words) == 1);
    }
}

MAMP_TEST(AStudysTcpIsWideUnlessItIsGiven)
{
    const MampSettings tcp = Amend(Shorten(MampSettings()),
                                   {{"UmiStudy::Transport", "tcp"},
                                    {"LayoutHelper::Ues", "1"},
                                    {"GnbPhy::TxPower", "50"},
                                    {"AntennaArray::Parasitic", "0"},
                                    {"UmiStudy::WarmUp", "100ms"}});
    const auto countBytes = [](const MampSettings& settings) {
        return std::lround(RunStudy(settings.Create<MampUmiStudy>()).throughputMbps * 0.06 / 8e-6);
    };
    const long wide = countBytes(tcp);
    const long stock = countBytes(tcp.With("ns3::TcpSocket::SegmentSize", "536"));
    MAMP_EXPECT(wide > 0);
    MAMP_EXPECT(wide % 1400 == 0);
    MAMP_EXPECT(stock > 0);
    MAMP_EXPECT(stock % 536 == 0);
}

MAMP_TEST(OneReceiveAntennaIsNeverMadeTwo)
{
    const MampArray array(MampGeometry::FullyActive(2));
    SetDefault("CodebookHelper::Layers", "2");
    for (const auto& [channel, source] : {std::pair{"iid", "Iid"}, std::pair{"umi", "ThreeGpp"}})
    {
        const auto trainer = mamp::MakeTrainer(channel, 1, 8);
        MAMP_EXPECT(trainer->GetTrainingChannels(array).GetNumRows() == 2);
        SetDefault(MampText(source, "ChannelSource::ReceiveAntennas"), "1");
        MAMP_EXPECT_ERROR("the training channels have one", trainer->Train(array));
    }
}

MAMP_TEST(AScriptsLinkHasItsTrainingsCondition)
{
    const auto isInSight = [] {
        const NodeContainer gnbs(mamp::MakeNode({0, 0, 10})); // before the user's node
        return mamp::DipoleNetwork(gnbs, NodeContainer(mamp::MakeNode({90, 0, 1.5})))
            .GetCondition(0)
            ->IsLos();
    };
    MAMP_EXPECT(!isInSight());
    SetDefault("CodebookHelper::Channel", "umi-los");
    MAMP_EXPECT(isInSight());
    StringValue bare;
    CreateObject<MampSpectrumChannel>()->GetAttribute("Condition", bare);
    MAMP_EXPECT(bare.Get() == "los");
    SetDefault("SpectrumChannel::Condition", "nlos");
    MAMP_EXPECT(!isInSight());
}

MAMP_TEST(TrainingFollowsTheTiltUnlessItHasItsOwn)
{
    const MampArray array(MampGeometry::FullyActive(2));
    const auto draw = [&](std::optional<double> tilt = {}) -> Eigen::MatrixXcd {
        const auto trainer = mamp::MakeTrainer("umi-nlos", 1, 4);
        if (tilt)
        {
            trainer->SetChannelAttribute("DowntiltAngle", DoubleValue(*tilt));
        }
        return trainer->GetTrainingChannels(array).GetData();
    };
    const auto getTilt = [](const Ptr<Object>& source) {
        DoubleValue tilt;
        source->GetAttribute("DowntiltAngle", tilt);
        return tilt.Get();
    };
    using Source = MampThreeGppChannelSource;
    const Eigen::MatrixXcd upright = draw();
    SetDefault("AntennaArray::DowntiltAngle", "0.5");
    MAMP_EXPECT(draw() != upright);
    MAMP_EXPECT(draw() == draw(0.5));
    MAMP_EXPECT(draw(0) == upright);
    MAMP_EXPECT(getTilt(CreateObject<Source>()) == 0.5);
    MAMP_EXPECT(getTilt(CreateObjectWithAttributes<Source>("DowntiltAngle", DoubleValue(0))) == 0);
    SetDefault("ThreeGppChannelSource::DowntiltAngle", "0");
    MAMP_EXPECT(draw() == upright);
}

MAMP_TEST(ASettingThatLosesToAnotherIsNamed)
{
    const auto build = [](const std::vector<std::pair<std::string, std::string>>& changes) {
        return Amend({}, changes).Create<MampArrayHelper>()->Build();
    };
    MAMP_EXPECT_WARNING(
        "OnReactance has no effect beside OnInductance",
        build({{"AntennaArray::OnInductance", "2nH"}, {"AntennaArray::OnReactance", "5"}}));
    MAMP_EXPECT_WARNING(
        "Parasitic has no effect beside a design",
        build({{"ArrayHelper::GeometryFile", "paper-16"}, {"AntennaArray::Parasitic", "4"}}));
    MAMP_EXPECT_WARNING(
        "has no effect on a MampArray",
        CreateObject<MampArrayHelper>()->SetArrayAttribute("DowntiltAngle", DoubleValue(0.2)));
    const char* coil = "ns3::MampAntennaArray::OnInductance";
    MAMP_EXPECT(MampSettings().With(coil, "2nH").WithDesign("paper-16").Get<DoubleValue>(coil) ==
                0);

    const MampCodebook& upright = mamp::GetTestCodebook();
    const std::string path = CreateTempDirFilename("tilted.csv");
    SetDefault("AntennaArray::DowntiltAngle", "0.3");
    MampCodebookHelper::Save(path,
                             mamp::MakeTrainer("umi-nlos", 1, 20)->Train(mamp::GetTestArray()));
    Simulator::Destroy();
    const MampCodebook tilted = MampCodebookHelper::Load(path, mamp::GetTestArray());
    MAMP_EXPECT(mamp::CatchWarnings([&] { mamp::TestNetwork({{50, 0}}, 0, 1, tilted); }).empty());
    MAMP_EXPECT_WARNING("had a tilt of 0 ", mamp::TestNetwork({{50, 0}}, 0, 1, upright));
}

MAMP_TEST(AValueReachesAFactorysPartsAndTheResult)
{
    const MampSettings settings = Amend(Shorten({}),
                                        {{"PilotCsiEstimator::Pilots", "3"},
                                         {"PilotCsiEstimator::ResourceElements", "5"},
                                         {"SpectrumChannel::Bandwidth", "10MHz"},
                                         {"SpectrumChannel::ResourceBlocks", "51"},
                                         {"LayoutHelper::Distance", "70"}});
    const auto helper = settings.Create<MampHelper>();
    helper->SetCsiEstimator(
        ObjectFactory("ns3::MampPilotCsiEstimator", "ResourceElements", UintegerValue(2)));
    const MampArray dipole(MampGeometry::FullyActive(1));
    helper->InstallGnbs(mamp::MakeNode({0, 0, 10}), dipole, MampCodebook::Dft(dipole, 0));
    PointerValue estimator;
    DynamicCast<MampNetDevice>(helper->InstallUes(mamp::MakeNode({9, 0, 1.5})).Get(0))
        ->GetMac()
        ->GetAttribute("CsiEstimator", estimator);
    for (const auto& [name, expected] :
         {std::pair{"Pilots", 3U}, std::pair{"ResourceElements", 2U}})
    {
        UintegerValue value;
        estimator.GetObject()->GetAttribute(name, value);
        MAMP_EXPECT(value.Get() == expected);
    }
    Simulator::Destroy();

    const auto study = settings.Create<MampUmiStudy>();
    const MampSettings ran =
        study->Run(study->Prepare("three", MampArray(MampGeometry::FullyActive(3)))).settings;
    MAMP_EXPECT(ran.Get<UintegerValue>("ns3::MampAntennaArray::Active") == 3);
    MAMP_EXPECT(ran.Get<UintegerValue>("ns3::MampSpectrumChannel::ResourceBlocks") == 24);
    MAMP_EXPECT(ran.Get<DoubleValue>("ns3::MampThreeGppChannelSource::Distance") == 70);
}

MAMP_TEST(ABuiltInValueAmongAllDefaultsIsNotDroppedInSilence)
{
    // As a file that a ConfigStore saved does.
    for (uint32_t index = 0; index < TypeId::GetRegisteredN(); ++index)
    {
        const TypeId type = TypeId::GetRegistered(index);
        for (size_t k = 0; k < type.GetAttributeN() && type.GetGroupName() == "Mamp"; ++k)
        {
            Config::SetDefaultFailSafe(type.GetAttributeFullName(k),
                                       *type.GetAttribute(k).initialValue);
        }
    }
    MAMP_EXPECT(mamp::CatchWarnings([] { MampSettings::FromDefaults(); }).empty());
    SetDefault("CodebookHelper::Channel", "umi-los");
    SetDefault("SpectrumChannel::Condition", "nlos");
    MAMP_EXPECT_WARNING("MampSpectrumChannel::Condition follows other settings and is los",
                        MampSettings::FromDefaults());
}

MAMP_TEST(APartsStatesChooseItsTrainingAndNotItsName)
{
    const std::string rows = "state,r_ohm,x_ohm\n0,3,-120\n1,1,10\n";
    const std::filesystem::path folder = std::filesystem::current_path();
    WriteFile("three.csv", "# states: 3\n" + rows + "2,1,60\n");
    std::filesystem::current_path(
        std::filesystem::path(WriteFile("varactor2.csv", "# states: 2\n" + rows)).parent_path());
    for (const std::string part :
         {"varactor2.csv", "./varactor2.csv", "varactor-2", "three.csv", "sp4t"})
    {
        const MampSettings settings = Amend({}, {{"ArrayHelper::Part", part}});
        MAMP_EXPECT(settings.Get<StringValue>("ns3::MampCodebookHelper::Algorithm") ==
                    (mamp::Count(part, "varactor") > 0 ? "exhaustive" : "local-search"));
    }
    std::filesystem::current_path(folder);
}

MAMP_TEST(AStudyWarnsAScriptOfIdleSettingsAsFlagsDo)
{
    const auto prepare = [](const std::vector<std::pair<std::string, std::string>>& changes) {
        Amend(Shorten({}), changes).Create<MampUmiStudy>()->Prepare();
    };
    MAMP_EXPECT_WARNING("Hysteresis has no effect without --handover",
                        prepare({{"Helper::Hysteresis", "5"}}));
    MAMP_EXPECT_WARNING("FileRate has no effect without --traffic=ftp",
                        prepare({{"UmiStudy::FileRate", "5"}}));
    MAMP_EXPECT_WARNING(
        "MampUmiStudy::Transport has no effect beside",
        prepare({{"UmiStudy::Transport", "tcp"}, {"TrafficHelper::Transport", "udp"}}));
}

MAMP_TEST(ABadSettingIsNamed)
{
    const MampSettings settings;
    MAMP_EXPECT_ERROR("there is no attribute txPower", settings.With("txPower", "3"));
    MAMP_EXPECT_ERROR("TxPower: expected a value from -100 to 100",
                      settings.With("ns3::MampGnbPhy::TxPower", DoubleValue(200)));
    MAMP_EXPECT_ERROR("of the type ns3::DoubleValue",
                      settings.With("ns3::MampGnbPhy::TxPower", UintegerValue(2)));
    MAMP_EXPECT_ERROR("is of the type ns3::DoubleValue",
                      settings.Get<StringValue>("ns3::MampGnbPhy::TxPower"));
    MAMP_EXPECT_ERROR("name it ns3::MampNetDevice::Mtu",
                      settings.With("ns3::MampUeNetDevice::Mtu", "900"));
    MAMP_EXPECT_ERROR("Config::SetDefault()",
                      settings.With("ns3::ThreeGppChannelModel::Blockage", "true"));
}

} // namespace
