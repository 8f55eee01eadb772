// SPDX-License-Identifier: GPL-2.0-or-later

// The study, traces, flags, figures and attributes, as programs use them.

#include "../helper/settings/mamp-attributes.h"
#include "../helper/settings/mamp-rules.h"
#include "../helper/settings/mamp-setting-text.h"
#include "../model/io/mamp-external-program.h"
#include "../model/io/mamp-input.h"
#include "mamp-test-network.h"

#include "ns3/config-store.h"
#include "ns3/mamp-command-line.h"
#include "ns3/mamp-figure.h"
#include "ns3/mamp-layout-helper.h"
#include "ns3/mamp-progress.h"
#include "ns3/mamp-table.h"
#include "ns3/mamp-umi-study.h"
#include "ns3/pcap-file.h"

#include <filesystem>
#include <set>

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-helper");

using mamp::SetDefault;

std::string
Read(const std::string& path)
{
    return mamp::Input::Read(path).bytes;
}

size_t
CountRows(const std::string& path)
{
    return mamp::Split(Read(path), "\n").size() - 1;
}

void
UseSmallStudy()
{
    SetDefault("AntennaArray::Parasitic", "8");
    SetDefault("CodebookHelper::Bits", "3");
    SetDefault("CodebookHelper::Samples", "200");
    SetDefault("SpectrumChannel::ResourceBlocks", "12");
    SetDefault("LayoutHelper::Ues", "4");
    SetDefault("UmiStudy::Baselines", "2");
    SetDefault("UmiStudy::WarmUp", "30ms");
    SetDefault("UmiStudy::Duration", "60ms");
}

MAMP_TEST(TheSameRunGivesTheSameBytes)
{
    UseSmallStudy();
    SetDefault("LayoutHelper::Cells", "2");
    SetDefault("UeNetDevice::CsiEstimator", "pilots");
    const auto simulate = [&](const std::string& name, uint32_t run) {
        RngSeedManager::SetRun(run);
        const std::string prefix = CreateTempDirFilename(name);
        const auto study =
            CreateObjectWithAttributes<MampUmiStudy>("TracePrefix", StringValue(prefix));
        const double throughput = study->Run(study->Prepare().front()).throughputMbps;
        return MampText(throughput,
                        Read(prefix + "-mamp-sinr.csv"),
                        Read(prefix + "-mamp-blocks.csv"));
    };
    const std::string first = simulate("a", 3);
    MAMP_EXPECT(first.size() > 10000 && first == simulate("b", 3) && first != simulate("c", 4));
}

MAMP_TEST(PacketsThatAreNotBuiltChangeNoResult)
{
    UseSmallStudy();
    SetDefault("LayoutHelper::Cells", "2");
    SetDefault("NetDevice::MaxQueueSize", "2p"); // often full, and often empty
    const auto study = CreateObject<MampUmiStudy>();
    const MampUmiStudy::Contender contender = study->Prepare().front();
    const MampUmiStudy::Result quick = study->Run(contender);
    study->SetAttribute("TracePrefix", StringValue(CreateTempDirFilename("all")));
    const MampUmiStudy::Result traced = study->Run(contender);
    MAMP_EXPECT(CountRows(CreateTempDirFilename("all-mamp-drops.csv")) > 100);
    for (size_t ue = 0; ue < 4; ++ue)
    {
        MAMP_EXPECT(quick.users[ue].throughputMbps == traced.users[ue].throughputMbps &&
                    quick.users[ue].meanSinrDb == traced.users[ue].meanSinrDb);
    }
}

MAMP_TEST(ProgressGivesTheTimeLeft)
{
    MAMP_EXPECT(MampProgress::Describe(0.25, 10) == "25 % after 10 s, about 30 s left");
    MAMP_EXPECT(MampProgress::Describe(0.5, 600) == "50 % after 10 min, about 10 min left");
    MAMP_EXPECT(MampProgress::Describe(1e-4, 2) == "0 % after 2 s, about 6 h left");
    MAMP_EXPECT(MampProgress::Describe(0, 3) == "0 % after 3 s");
}

MAMP_TEST(ArraysMeetTheSameUsersRaysAndShadowing)
{
    // Two parasitics that carry no current leave the two-active reference, with other columns in H.
    UseSmallStudy();
    SetDefault("LayoutHelper::Speed", "10");
    SetDefault("GnbNetDevice::MinCqi", "0");
    const MampArray reference(MampGeometry::FullyActive(2));
    const MampCodebook dft = MampCodebook::Dft(reference, 3);
    std::vector<MampCodeword> padded = dft.GetCodewords();
    for (MampCodeword& codeword : padded)
    {
        codeword.switches.resize(2);
    }
    const auto study = CreateObject<MampUmiStudy>();
    const MampUmiStudy::Result plain = study->Run({"active-2", reference, dft, {}});
    const MampUmiStudy::Result ghost = study->Run(
        {"mamp", MampArray(MampGeometry::Rings(2, 2), {0, -1e9}), MampCodebook(padded), {}});
    for (size_t ue = 0; ue < 4; ++ue)
    {
        MAMP_EXPECT_NEAR(ghost.users[ue].meanSnrDb, plain.users[ue].meanSnrDb, 1e-4);
    }
    MAMP_EXPECT(plain.throughputMbps > 1 && plain.throughputMbps == ghost.throughputMbps);
}

MAMP_TEST(HexagonalUsersAreNearestTheirOwnSite)
{
    const auto nodes = CreateObjectWithAttributes<MampLayoutHelper>("Cells",
                                                                    UintegerValue(19),
                                                                    "Ues",
                                                                    UintegerValue(380))
                           ->CreateNodes(0);
    const auto distance = [](Ptr<Node> a, Ptr<Node> b) {
        return a->GetObject<MobilityModel>()->GetDistanceFrom(b->GetObject<MobilityModel>());
    };
    std::multiset<long> fromCentre;
    for (uint32_t site = 0; site < 19; ++site)
    {
        fromCentre.insert(std::lround(distance(nodes.gnbs.Get(0), nodes.gnbs.Get(site))));
        for (uint32_t ue = 0; ue < 380; ++ue)
        {
            MAMP_EXPECT(distance(nodes.ues.Get(ue), nodes.gnbs.Get(ue % 19)) <=
                        distance(nodes.ues.Get(ue), nodes.gnbs.Get(site)));
        }
    }
    MAMP_EXPECT(fromCentre.count(200) == 6 && fromCentre.count(346) == 6 &&
                fromCentre.count(400) == 6);
}

MAMP_TEST(AHelperServesOneSimulation)
{
    const Ptr<MampHelper> used = mamp::TestNetwork({{80, 30}}).helper;
    const mamp::TestNetwork next({{80, 30}});
    const NodeContainer node(mamp::MakeNode({0, 50, 10}));
    const char* advice = "create a new helper";
    MAMP_EXPECT_ERROR(advice,
                      used->InstallGnbs(node, mamp::GetTestArray(), mamp::GetTestCodebook()));
    MAMP_EXPECT_ERROR(advice, used->InstallUes(node));
    MAMP_EXPECT_ERROR(advice, used->AssignStreams(1));
    MAMP_EXPECT_ERROR(advice, used->AttachToBestCells());
    MAMP_EXPECT_ERROR(advice, used->EnableCsv(CreateTempDirFilename("late")));
}

MAMP_TEST(TracesAndPcapHoldWhatHappened)
{
    SetDefault("NetDevice::MaxQueueSize", "5p");
    const std::string prefix = CreateTempDirFilename("trace");
    std::map<std::string, size_t> rows;
    double packets = 0;
    {
        mamp::TestNetwork network({{80, 30}});
        network.helper->EnableCsv(prefix);
        network.helper->EnablePcap(prefix + ".pcap", network.ues.Get(0), false, true);
        network.RunSaturated(MilliSeconds(30));
        rows = {{"-reports.csv", network.reports.records.size()},
                {"-codewords.csv", network.codewords.records.size()},
                {"-sinr.csv", network.sinrs.records.size()},
                {"-blocks.csv", network.blocks.records.size()}};
        packets = network.received[0] / 1500;
    }
    for (const auto& file : rows)
    {
        MAMP_EXPECT(file.second > 0 && CountRows(prefix + file.first) == file.second);
    }
    MAMP_EXPECT(Read(prefix + "-drops.csv").find(",1500,queue-full\n") != std::string::npos);
    MAMP_EXPECT(packets > 0 && Read(prefix + ".pcap").size() == 24 + packets * (16 + 1514));
    PcapFile pcap;
    pcap.Open(prefix + ".pcap", std::ios::in);
    MAMP_EXPECT(pcap.GetDataLinkType() == PcapHelper::DLT_EN10MB);
}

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
    MAMP_EXPECT(layers == 5 && ShowSetting("ns3::MampCodebookHelper::Layers") == "1");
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
    MAMP_EXPECT_WARNING("--pilots has no effect", ParseFlag("--pilots=4"));
    MAMP_EXPECT(mamp::CatchWarnings([] { ParseFlag("--pilots=4", "--csi=pilots"); }).empty());
}

MAMP_TEST(AStoredCodebookMustBeTheOneAskedFor)
{
    const std::string path = CreateTempDirFilename("book.csv");
    MampCodebookHelper::Save(path, mamp::GetTestCodebook());
    SetDefault("AntennaArray::Parasitic", "8");
    SetDefault("UmiStudy::Baselines", "none");
    SetDefault("UmiStudy::CodebookFile", path);
    const auto study = CreateObject<MampUmiStudy>();
    MAMP_EXPECT(study->Prepare().front().codebook.GetBits() == 4);
    SetDefault("CodebookHelper::Bits", "6");
    MAMP_EXPECT_ERROR("has 4 bits, but --bits asks for 6", study->Prepare());
    SetDefault("CodebookHelper::Bits", "4");
    SetDefault("CodebookHelper::MaxOn", "1");
    MAMP_EXPECT_ERROR("--maxOn allows 1", study->Prepare());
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
    const std::string saved = Read(CreateTempDirFilename("defaults.txt"));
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
}

MAMP_TEST(TablesKeepFullPrecisionAndRefuseNan)
{
    MampTable table({"name", "value"});
    table.AddRow({"a, \"b\"", 0.1 + 0.2});
    table.Save(CreateTempDirFilename("t.csv"));
    MAMP_EXPECT(Read(CreateTempDirFilename("t.csv")) ==
                "name,value\n\"a, \"\"b\"\"\",0.30000000000000004\n");
    MAMP_EXPECT_ERROR("not a finite number", table.AddRow({"x", NAN}));

    MampTable design({"radius", "gain"});
    design.AddRow({MampTable::Cell::Exact(0.275), 11.167});
    std::ostringstream screen;
    design.Print(screen);
    MAMP_EXPECT(screen.str() == "radius   gain\n0.275   11.17\n");
}

MAMP_TEST(LabelsAndFileNamesStayText)
{
    const std::string label = "a_b \"q\" 'r' `echo ran` \\n @x 100%";
    const std::string path = CreateTempDirFilename("it's \"a\" `name`.svg");
    MampFigure figure;
    figure.AddPanel(label, "x\nprint 1", "y").Add(label).points = {{0, 0}, {1, 1}};
    if (mamp::Skips(mamp::ExternalProgram::Find("gnuplot").empty(), "gnuplot is not installed"))
    {
        MAMP_EXPECT_ERROR("needs the program gnuplot", figure.Save(path));
        return;
    }
    figure.Save(path);
    MAMP_EXPECT(Read(path).find("'r' `echo ran` \\n @x 100%") != std::string::npos);
}

} // namespace
