// SPDX-License-Identifier: GPL-2.0-or-later

// The study, traces, tables and figures, as programs use them.

#include "../../model/io/mamp-external-program.h"
#include "../../model/io/mamp-input.h"
#include "../support/mamp-test-network.h"

#include "ns3/mamp-figure.h"
#include "ns3/mamp-layout-helper.h"
#include "ns3/mamp-progress.h"
#include "ns3/mamp-table.h"
#include "ns3/mamp-umi-study.h"
#include "ns3/pcap-file.h"

#include <filesystem>
#include <iterator>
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
    MAMP_EXPECT(first.size() > 10000);
    MAMP_EXPECT(first == simulate("b", 3));
    MAMP_EXPECT(first != simulate("c", 4));
}

MAMP_TEST(TracesJoinATableByNodeAndChangeNoResult)
{
    UseSmallStudy();
    SetDefault("LayoutHelper::Cells", "2");
    const auto study = CreateObject<MampUmiStudy>();
    const MampUmiStudy::Contender contender = study->Prepare().front();
    const MampUmiStudy::Result plain = study->Run(contender);
    study->SetAttribute("TracePrefix", StringValue(CreateTempDirFilename("all")));
    const MampUmiStudy::Result traced = study->Run(contender);
    const double warmUp = traced.settings.Get<TimeValue>("ns3::MampUmiStudy::WarmUp").GetSeconds();
    std::map<uint32_t, std::vector<double>> sinrs;
    std::istringstream rows(Read(CreateTempDirFilename("all-mamp-blocks.csv")));
    std::string row;
    std::getline(rows, row);
    MAMP_EXPECT(row == "time_s,gnb,ue,mcs,bits,transmission,effective_sinr_db,decoded,rank,node");
    while (std::getline(rows, row))
    {
        std::replace(row.begin(), row.end(), ',', ' ');
        std::istringstream cells(row);
        const std::vector<double> values(std::istream_iterator<double>{cells}, {});
        if (values.at(0) > warmUp + 1e-9 && values.at(5) == 1)
        {
            sinrs[values.at(9)].push_back(values.at(6));
        }
    }
    for (size_t ue = 0; ue < 4; ++ue)
    {
        const MampUmiStudy::UserResult& user = traced.users[ue];
        const std::vector<double>& own = sinrs.at(user.node);
        MAMP_EXPECT(plain.users[ue].throughputMbps == user.throughputMbps);
        MAMP_EXPECT(user.node == ue + 2);
        MAMP_EXPECT_NEAR(user.effectiveSinrDb,
                         Eigen::ArrayXd::Map(own.data(), own.size()).mean(),
                         1e-9);
    }
}

MAMP_TEST(AStudyThatThrowsLeavesNothingBehind)
{
    UseSmallStudy();
    const auto study = CreateObject<MampUmiStudy>();
    const MampUmiStudy::Contender contender = study->Prepare().front();
    const std::string prefix = CreateTempDirFilename("kept");
    study->SetAttribute("TracePrefix", StringValue(prefix));
    const double throughput = study->Run(contender).throughputMbps;
    const std::string trace = Read(prefix + "-mamp-sinr.csv");
    const auto fail = [](double, uint32_t, const MampSinrRecord&) { MampFail("in the run"); };
    for (const std::string when : {"in the run", "unknown transport", "fewer than"})
    {
        const auto other =
            MampSettings::FromDefaults()
                .With("ns3::MampUmiStudy::TracePrefix", prefix)
                .With("ns3::MampUmiStudy::Transport", when == "unknown transport" ? "x" : "udp")
                .With("ns3::MampCodebookHelper::Samples", "2")
                .Create<MampUmiStudy>();
        MAMP_EXPECT_ERROR(
            when,
            other->Run(when == "fewer than" ? other->Prepare().front() : contender, fail));
        MAMP_EXPECT(Read(prefix + "-mamp-sinr.csv").size() == trace.size());
        MAMP_EXPECT(study->Run(contender).throughputMbps == throughput);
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
    MAMP_EXPECT(plain.throughputMbps > 1);
    MAMP_EXPECT(plain.throughputMbps == ghost.throughputMbps);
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
    MAMP_EXPECT(fromCentre.count(200) == 6);
    MAMP_EXPECT(fromCentre.count(346) == 6);
    MAMP_EXPECT(fromCentre.count(400) == 6);
}

MAMP_TEST(AnArrayThatFacesOneWayIsWarnedOfOnARoundCell)
{
    for (const MampGeometry& geometry :
         {MampGeometry::Panel(4, 1, 0.1), MampGeometry::Grid(2, 1, 0.5).WithReflector(0.25)})
    {
        const MampArray array(geometry);
        const auto install = [&](const char* sectors) {
            Simulator::Destroy();
            SetDefault("LayoutHelper::Sectors", sectors);
            CreateObject<MampHelper>()->InstallGnbs(
                CreateObject<MampLayoutHelper>()->CreateNodes(0).gnbs,
                array,
                MampCodebook::Dft(array, 0));
        };
        MAMP_EXPECT_WARNING("give --sectors=3", install("1"));
        MAMP_EXPECT(mamp::CatchWarnings([&] { install("3"); }) == "");
    }
}

MAMP_TEST(TrainingCanLeaveEveryNodeIdToTheScript)
{
    const auto draw = [](bool addsNodes) -> Eigen::MatrixXcd {
        return CreateObjectWithAttributes<MampCodebookHelper>("AddNodes",
                                                              BooleanValue(addsNodes),
                                                              "Samples",
                                                              UintegerValue(5))
            ->GetTrainingChannels(mamp::GetTestArray())
            .GetData();
    };
    const Eigen::MatrixXcd usual = draw(true);
    MAMP_EXPECT(CreateObject<Node>()->GetId() == 2);
    Simulator::Destroy();
    bool hasFired = false;
    mamp::After(Seconds(1), [&] { hasFired = true; });
    Ptr<Node> node;
    for (uint32_t id = 0; id < 3; ++id)
    {
        MAMP_EXPECT(mamp::Distance(draw(false), usual) == 0);
        node = mamp::MakeNode({});
        MAMP_EXPECT(node->GetId() == id);
    }
    Simulator::Run();
    MAMP_EXPECT(hasFired);
    node->AddDevice(CreateObject<MampUeNetDevice>());
    Simulator::Destroy();
    MAMP_EXPECT(node->GetNDevices() == 0); // the list still disposes of its nodes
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
        MAMP_EXPECT(file.second > 0);
        MAMP_EXPECT(CountRows(prefix + file.first) == file.second);
    }
    MAMP_EXPECT(Read(prefix + "-drops.csv").find(",1500,queue-full\n") != std::string::npos);
    MAMP_EXPECT(packets > 0);
    MAMP_EXPECT(Read(prefix + ".pcap").size() == 24 + packets * (16 + 1514));
    PcapFile pcap;
    pcap.Open(prefix + ".pcap", std::ios::in);
    MAMP_EXPECT(pcap.GetDataLinkType() == 1); // Ethernet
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
