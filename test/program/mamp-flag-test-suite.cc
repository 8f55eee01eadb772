// SPDX-License-Identifier: GPL-2.0-or-later

// Flags, and the defaults that they set.

#include "../../helper/settings/mamp-attributes.h"
#include "../../helper/settings/mamp-rules.h"
#include "../../helper/settings/mamp-setting-text.h"
#include "../../model/io/mamp-input.h"
#include "../support/mamp-test-network.h"

#include "ns3/config-store.h"
#include "ns3/mamp-command-line.h"
#include "ns3/mamp-umi-study.h"

#include <cstring>

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-flag");

using mamp::SetDefault;

std::string
ShowSetting(const std::string& attribute)
{
    return mamp::ShowValue(*mamp::Resolve(MampSettings::FromDefaults(), attribute),
                           mamp::FindAttribute(attribute).checker);
}

std::vector<double>
ParseFlag(std::string flag, std::string other = "--progress=false")
{
    std::vector<double> list;
    MampCommandLine cmd("test.cc", "");
    cmd.Add("list", "", list);
    cmd.AddArrayFlags();
    cmd.AddTrainingFlags();
    cmd.AddLinkFlags();
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    std::string program = "test";
    char* argv[]{program.data(), flag.data(), other.data()};
    cmd.Parse(3, argv);
    return list;
}

MAMP_TEST(AScriptsOwnFlagOutlivesASharedOneOfItsName)
{
    uint32_t layers = 0;
    MampCommandLine cmd("test.cc", "");
    cmd.AddTrainingFlags();
    cmd.Add("layers", "Of a neural network", layers);
    cmd.AddLinkFlags();
    std::string arguments[]{"test", "--layers=5"};
    char* argv[]{arguments[0].data(), arguments[1].data()};
    cmd.Parse(2, argv);
    MAMP_EXPECT(layers == 5);
    MAMP_EXPECT(ShowSetting("ns3::MampCodebookHelper::Layers") == "1");
}

MAMP_TEST(AListedDefaultChoosesNothingButABareOneDoes)
{
    const std::string coupling = "ns3::MampArrayHelper::Coupling";
    for (const std::string flag :
         {"--pilots=default:12", "--design=default:", "--design=None", "--csv=None", "--part=None"})
    {
        MAMP_EXPECT(mamp::CatchWarnings([&] { ParseFlag(flag); }) == "");
        MAMP_EXPECT(ShowSetting("ns3::MampArrayHelper::Part") == "");
    }
    MAMP_EXPECT_ERROR("listed as default:12", ParseFlag("--pilots=default:8"));
    ParseFlag("--coupling=default:induced-emf", "--design=pin-16");
    MAMP_EXPECT(ShowSetting(coupling) == "nec");
    Config::Reset();
    ParseFlag("--coupling=induced-emf", "--design=pin-16");
    MAMP_EXPECT(ShowSetting(coupling) == "induced-emf");
}

MAMP_TEST(FlagsAreStrictAndNamedInErrors)
{
    for (const std::string flag : {"--bits=6.5",
                                   "--bits=-1",
                                   "--bits=17",
                                   "--bits=",
                                   "--bits",
                                   "--xOn=nan",
                                   "--xOn=8,5",
                                   "--xOn=80Hz",
                                   "--duration=-1s",
                                   "--duration=5 parsecs",
                                   "--speed=-1",
                                   "--RngRun=x",
                                   "--bitz=3",
                                   "stray",
                                   "--list=3:1",
                                   "--csv=/no/such/directory/a.csv",
                                   "--plot=a.bmp",
                                   "--ns3::MampGnbPhy::TxPower=loud",
                                   "--ns3::MampGnbPhy::Power=1"})
    {
        MAMP_EXPECT_ERROR(flag + ": ", ParseFlag(flag));
    }
    const std::vector<double> expected{5, 0.1, 0.2, 0.3, -2, -1};
    MAMP_EXPECT(ParseFlag("--list=5,0.1:0.1:0.3,-2:-1") == expected);
    ParseFlag("--adapt");
    MAMP_EXPECT(ShowSetting("ns3::MampUmiStudy::Adapt") == "true");
    ParseFlag("--geometry=my array.csv");
    MAMP_EXPECT_ERROR("cannot read my array.csv", CreateObject<MampArrayHelper>()->Build());
    ParseFlag("--frequency=3.456789012e9");
    MAMP_EXPECT(CreateObject<MampArrayHelper>()->GetFrequency() == 3.456789012e9);
}

MAMP_TEST(FlagsTakeUnitsAndDoubtTheirAbsence)
{
    for (const auto& [flag, attribute, value] :
         {std::tuple{"--frequency=28GHz", "AntennaArray::Frequency", 28e9},
          std::tuple{"--frequency=2.4 ghz", "AntennaArray::Frequency", 2.4e9},
          std::tuple{"--frequency=3.5e3MHz", "AntennaArray::Frequency", 3.5e9},
          std::tuple{"--txPower=-5dBm", "GnbPhy::TxPower", -5.0},
          std::tuple{"--txPower=1W", "GnbPhy::TxPower", 30.0},
          std::tuple{"--speed=36km/h", "LayoutHelper::Speed", 10.0},
          std::tuple{"--distance=0.25km", "LayoutHelper::Distance", 250.0},
          std::tuple{"--xOff=-200ohm", "AntennaArray::OffReactance", -200.0},
          std::tuple{"--cOff=66.3fF", "AntennaArray::OffCapacitance", 66.3e-15},
          std::tuple{"--ns3::MampUePhy::NoiseFigure=9dB", "UePhy::NoiseFigure", 9.0}})
    {
        const std::string given = flag;
        MAMP_EXPECT(mamp::CatchWarnings([&] { ParseFlag(given); }).empty());
        MAMP_EXPECT_NEAR(mamp::GetSetting<DoubleValue>(MampText("ns3::Mamp", attribute)), value, 0);
    }
    MAMP_EXPECT_ERROR("expected a value in dBm", ParseFlag("--txPower=30dB"));
    MAMP_EXPECT_WARNING("--frequency=2.4 is taken as 2.4 Hz", ParseFlag("--frequency=2.4"));
    MAMP_EXPECT_WARNING("--feedbackDelay=2 is taken as 2 s", ParseFlag("--feedbackDelay=2"));
    MAMP_EXPECT(
        mamp::CatchWarnings([] { ParseFlag("--duration=2", "--feedbackPeriod=0.02"); }).empty());
}

MAMP_TEST(ABandwidthGivesTheStandardsResourceBlocks)
{
    MAMP_EXPECT(MampCarrier::OfBandwidth(2e9, 0, 20e6).resourceBlocks == 106);
    MAMP_EXPECT(MampCarrier::OfBandwidth(3.5e9, 2, 100e6).resourceBlocks == 135);
    MAMP_EXPECT(MampCarrier::OfBandwidth(28e9, 2, 100e6).resourceBlocks == 132);
    MAMP_EXPECT_ERROR("90, 100 MHz, another numerology", MampCarrier::OfBandwidth(28e9, 1, 400e6));
    ParseFlag("--bandwidth=100MHz");
    MAMP_EXPECT(mamp::Count(CreateObject<MampUmiStudy>()->Describe(), " 98.28 MHz") == 1);
    const auto helper = CreateObject<MampHelper>();
    const MampArray dipole(MampGeometry::FullyActive(1));
    helper->InstallGnbs(NodeContainer(mamp::MakeNode({0, 0, 10})),
                        dipole,
                        MampCodebook::Dft(dipole, 0));
    MAMP_EXPECT(helper->GetChannel()->GetCarrier().resourceBlocks == 273);
    MAMP_EXPECT_ERROR("cannot go with --bandwidth",
                      ParseFlag("--bandwidth=5MHz", "--resourceBlocks=51"));
}

MAMP_TEST(ASettingThatWasGivenIsNeverOverridden)
{
    const std::string condition = "ns3::MampSpectrumChannel::Condition";
    const std::string maxOn = "ns3::MampCodebookAdapter::MaxOn";
    const auto parse =
        [](const std::string& attribute, const std::string& a, const std::string& b) {
            Config::Reset();
            ParseFlag(a, b);
            return ShowSetting(attribute);
        };
    MAMP_EXPECT(parse(condition, "--channel=umi-los", "--bits=2") == "los");
    MAMP_EXPECT(parse(condition, "--channel=umi-los", "--" + condition + "=nlos") == "nlos");
    MAMP_EXPECT(parse(condition, "--ns3::MampThreeGppChannelSource::Condition=auto", "--bits=2") ==
                "auto");
    MAMP_EXPECT(parse(maxOn, "--ns3::MampCodebookHelper::MaxOn=3", "--bits=2") == "3");
    MAMP_EXPECT(parse(maxOn, "--maxOn=3", "--" + maxOn + "=6") == "6");
    Config::Reset();
    Config::SetDefault(condition, StringValue("nlos"));
    ParseFlag("--channel=umi");
    MAMP_EXPECT(ShowSetting(condition) == "nlos");

    MAMP_EXPECT_ERROR("--xOn cannot go with --lOn",
                      ParseFlag("--xOn=3", "--ns3::MampAntennaArray::OnInductance=1e-9"));
    MAMP_EXPECT_ERROR("--ports maps the ports of a Touchstone", ParseFlag("--ports=2,1"));
    Config::Reset();
    MAMP_EXPECT_WARNING("--pilots has no effect", ParseFlag("--pilots=4"));
    MAMP_EXPECT(mamp::CatchWarnings([] { ParseFlag("--pilots=4", "--csi=pilots"); }).empty());
}

MAMP_TEST(AFlagThatWouldBeDroppedIsWarnedOf)
{
    for (const auto& [flag, idleBeside, usedBeside] :
         {std::tuple{"--wireRadius=1mm", "--bits=2", "--coupling=nec"},
          std::tuple{"--segments=11", "--touchstone=z.s18p", "--design=paper-16"},
          std::tuple{"--subbands=2", "--codebook=book.csv", "--bits=2"},
          std::tuple{"--subbands=2", "--channel=iid", "--channel=umi"},
          std::tuple{"--subbands=2", "--ns3::MampThreeGppChannelSource::Subbands=4", "--bits=2"},
          std::tuple{"--iterations=2", "--codebook=book.csv", "--bits=2"},
          std::tuple{"--xOn=2", "--parasitic=0", "--parasitic=2"},
          std::tuple{"--spacing=1", "--geometry=array.csv", "--active=4"},
          std::tuple{"--baselineCodebooks=dft", "--baselines=none", "--baselines=4"},
          std::tuple{"--adapt=1", "--duration=10ms", "--duration=1s"},
          std::tuple{"--highLoss=1", "--indoor=0", "--indoor=1"}})
    {
        const auto hear = [given = flag](const char* other) {
            Config::Reset();
            return mamp::CatchWarnings([&] { ParseFlag(given, other); });
        };
        const std::string name(flag, std::strchr(flag, '='));
        MAMP_EXPECT(mamp::Count(hear(idleBeside), name + " has no effect") == 1);
        MAMP_EXPECT(hear(usedBeside).empty());
    }
}

MAMP_TEST(EveryDefaultPassesThroughFlagsAndAConfigStore)
{
    const auto store = [&](const char* mode) {
        Config::SetDefault("ns3::ConfigStore::Filename",
                           StringValue(CreateTempDirFilename("defaults.txt")));
        Config::SetDefault("ns3::ConfigStore::Mode", StringValue(mode));
        ConfigStore().ConfigureDefaults();
    };
    SetDefault("AntennaArray::RingRadius", "0.25");
    SetDefault("AntennaArray::OffCapacitance", "66.3e-15");
    SetDefault("GnbNetDevice::Scheduler", "proportional-fair");
    store("Save");
    const std::string saved = mamp::Input::Read(CreateTempDirFilename("defaults.txt")).bytes;
    size_t settings = 0;
    for (uint16_t index = 0; index < TypeId::GetRegisteredN(); ++index)
    {
        const TypeId tid = TypeId::GetRegistered(index);
        for (size_t k = 0; k < tid.GetAttributeN() && tid.GetGroupName() == "Mamp"; ++k)
        {
            const bool isPointer =
                tid.GetAttribute(k).checker->GetValueTypeName() == "ns3::PointerValue";
            MAMP_EXPECT(isPointer || saved.find("default " + tid.GetAttributeFullName(k) + " ") !=
                                         std::string::npos);
            if (!isPointer)
            {
                ParseFlag("--" + tid.GetAttributeFullName(k) + "=" +
                          ShowSetting(tid.GetAttributeFullName(k)));
            }
            const TypeId::AttributeInformation attribute = tid.GetAttribute(k);
            MAMP_EXPECT(attribute.checker->GetValueTypeName() != "ns3::DoubleValue" ||
                        mamp::GetUnit(*attribute.checker) == mamp::GuessUnit(attribute.help));
            ++settings;
        }
    }
    MAMP_EXPECT(settings > 100);

    // Other modules' defaults need not survive the trip, so only ours are loaded.
    std::string ours;
    for (const std::string_view line : mamp::Split(saved, "\n"))
    {
        ours += mamp::StartsWith(line, "default ns3::Mamp") ? MampText(line, "\n") : "";
    }
    WriteFile("defaults.txt", ours);
    Config::Reset();
    store("Load");
    const MampArray array = CreateObject<MampArrayHelper>()->Build();
    MAMP_EXPECT(array.GetGeometry() == MampGeometry::Rings(2, 16, 0.25));
    MAMP_EXPECT_NEAR(array.GetLoads().offReactance, -1000.2, 0.1);

    // The file names every attribute, which is no choice of those that it leaves as they were.
    SetDefault("CodebookHelper::Channel", "umi-los");
    MAMP_EXPECT(ShowSetting("ns3::MampSpectrumChannel::Condition") == "los");
    ParseFlag("--condition=nlos");
    MAMP_EXPECT(ShowSetting("ns3::MampSpectrumChannel::Condition") == "nlos");
}

} // namespace
