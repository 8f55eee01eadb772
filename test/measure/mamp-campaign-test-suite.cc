// SPDX-License-Identifier: GPL-2.0-or-later

// Records of runs, and the campaigns that go by them.

#include "../../helper/measure/mamp-journal.h"
#include "../../model/common/mamp-checksum.h"
#include "../../model/io/mamp-csv-reader.h"
#include "../../model/io/mamp-files-read.h"
#include "../support/mamp-test-text.h"
#include "../support/mamp-test.h"

#include "ns3/mamp-campaign.h"
#include "ns3/mamp-command-line.h"
#include "ns3/mamp-output-file.h"
#include "ns3/mamp-record.h"
#include "ns3/mamp-umi-study.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-campaign");

using Words = MampCampaign::Texts;

/** Start again as a new process would, and take some arguments. */
void
StartProgram(Words arguments)
{
    Config::Reset();
    Config::SetGlobal("MampRecord", BooleanValue(false));
    RngSeedManager::SetRun(1);
    RngSeedManager::SetSeed(1);
    mamp::ForgetFiles();
    mamp::Journal::Get() = {};
    double load = 1;
    MampCommandLine cmd("study.cc", "");
    cmd.Add("load", "A flag of the script's own, in Hz", load);
    std::string label;
    cmd.Add("label", "A text of the script's own", label);
    cmd.AddArrayFlags();
    cmd.AddTrainingFlags();
    cmd.AddLinkFlags();
    arguments.insert(arguments.begin(), "study");
    std::vector<char*> argv;
    for (std::string& argument : arguments)
    {
        argv.push_back(argument.data());
    }
    cmd.Parse(argv.size(), argv.data());
}

/** Make a run in which the arrays a and b have these rates. @param input a file that it reads */
void
MakeRun(const std::string& path,
        const Words& arguments,
        double a,
        double b,
        const std::string& input = "")
{
    StartProgram(arguments);
    if (!input.empty())
    {
        mamp::Input::Read(input);
    }
    MampTable table({"array", "rate"});
    table.AddRow({"a", a});
    table.AddRow({"b", b});
    table.Save(path);
    MampRecord::Save(path);
    StartProgram({});
}

mamp::RecordFile
LoadRecord(const std::string& table)
{
    return mamp::RecordFile::Parse(mamp::Input::Peek(table + ".record"));
}

std::string
MakeFolder(const std::string& path)
{
    std::filesystem::remove_all(path);
    std::filesystem::create_directories(path);
    return path + "/";
}

/** @return the cells of the merged table, under its header */
std::vector<Words>
MergeFolder(const std::string& folder,
            const Words& swept = {},
            const std::string& reference = "",
            const Words& ignored = {})
{
    MampCampaign(folder, ignored)
        .Merge(swept, {"array"}, {"rate"}, reference)
        .Save(folder + "merged.csv");
    mamp::CsvReader reader(mamp::Input::Peek(folder + "merged.csv"));
    std::vector<Words> rows;
    while (reader.NextRow())
    {
        rows.push_back(reader.GetFields());
    }
    return rows;
}

MAMP_TEST(AChecksumIsThatOfCksum)
{
    // As GNU cksum prints them.
    MAMP_EXPECT(mamp::GetChecksum("123456789") == "930766865 9");
    MAMP_EXPECT(mamp::GetChecksum("") == "4294967295 0");
    const std::string bytes(200001, 'x');
    MAMP_EXPECT(*mamp::GetFileChecksum(WriteFile("long", bytes)) == mamp::GetChecksum(bytes));
    MAMP_EXPECT(!mamp::GetFileChecksum(CreateTempDirFilename("none")));
}

MAMP_TEST(AFormulaStaysATextAndANumberANumber)
{
    MampTable table({"=A1"});
    for (const char* text : {"=1+1",
                             "+A1",
                             "-1+1",
                             "@SUM(A1)",
                             " =1",
                             "=a,b",
                             "x;=1",
                             "-10",
                             "-1e-3",
                             "-5dBm",
                             "-",
                             "a=b"})
    {
        table.AddRow({text});
    }
    table.AddRow({-2.5});
    const std::string path = CreateTempDirFilename("cells.csv");
    table.Save(path);
    MAMP_EXPECT(mamp::Input::Peek(path).bytes ==
                "'=A1\n'=1+1\n'+A1\n'-1+1\n'@SUM(A1)\n' "
                "=1\n\"'=a,b\"\n\"x;=1\"\n-10\n-1e-3\n-5dBm\n-\na=b\n-2.5\n");
}

MAMP_TEST(ARecordKeepsAnyBytesHoweverItIsSaved)
{
    mamp::RecordFile record;
    for (const char* name : {"mamp", "ns-3", "program", "RngSeed", "RngRun"})
    {
        record.rows.push_back({"run", name, "1"});
    }
    for (int k = 0; k < 300; ++k)
    {
        std::string value;
        for (uint32_t length = Integer(0, 6); length > 0; --length)
        {
            value += Integer(0, 1) ? static_cast<char>(Integer(0, 255))
                                   : "%'\" ,;=-#1\n"[Integer(0, 10)];
        }
        record.rows.push_back({"argument", MampText("flag", k), value});
    }
    record.rows.push_back({"table", "t.csv", "1 2"});
    const std::string text = record.Format();
    for (const std::string& saved : mamp::GetEncodings(text, "#"))
    {
        MAMP_EXPECT(mamp::RecordFile::Parse({"r", saved}).Format() == text);
        MAMP_EXPECT(
            mamp::RecordFile::Parse({"r", saved}).Compare(record, "run argument table").empty());
    }
    MAMP_EXPECT_ERROR("cut short",
                      mamp::RecordFile::Parse({"r", text.substr(0, text.rfind("table"))}));
    MAMP_EXPECT_ERROR(
        "newer version",
        mamp::RecordFile::Parse({"r", mamp::Replace(text, "record: 1", "record: 2")}));
}

MAMP_TEST(ARecordHasSettingsAsTheyWereResolvedAndRun)
{
    const std::string path = CreateTempDirFilename("run.csv");
    StartProgram({"--record",
                  "--MampRecord=false",
                  "--scenario=UMa",
                  "--frequency=3.5000001GHz",
                  "--bandwidth=10MHz",
                  "--RngRun=07",
                  "--load=2MHz",
                  "--ns3::TcpSocket::DelAckCount=1",
                  "--ns3::Ipv4L3Protocol::DefaultTtl=9",
                  "--parasitic=2",
                  "--bits=1",
                  "--samples=10",
                  "--ues=1",
                  "--duration=10ms",
                  "--warmUp=10ms",
                  "--baselines=4",
                  "--threads=1",
                  "--progress=false"});
    const auto study = CreateObject<MampUmiStudy>();
    mamp::CatchWarnings([&] { study->Run(study->Prepare().back()); });
    MampTable({"x"}).Save(path);
    const mamp::RecordFile record = LoadRecord(path);
    const auto find = [&](const char* kind, const char* name) {
        return record.Find(kind, name).value_or("absent");
    };
    MAMP_EXPECT(find("run", "RngRun") == "7");
    MAMP_EXPECT(find("flag", "load") == "2000000");
    MAMP_EXPECT(find("flag", "frequency") == "3500000100");
    MAMP_EXPECT(find("setting", "ns3::MampThreeGppChannelSource::Scenario") == "UMa");
    MAMP_EXPECT(find("setting", "ns3::MampThreeGppChannelSource::GnbHeight") == "25");
    MAMP_EXPECT(find("setting", "ns3::TcpSocket::DelAckCount") == "1");
    MAMP_EXPECT(find("setting", "ns3::Ipv4L3Protocol::DefaultTtl") == "9");
    MAMP_EXPECT(find("result 1 active-4", "ns3::MampAntennaArray::Active") == "4");
    MAMP_EXPECT(find("result 1 active-4", "ns3::MampSpectrumChannel::ResourceBlocks") == "24");
    MAMP_EXPECT(find("argument", "threads") == "absent");
    MAMP_EXPECT(find("aside", "threads") == "1");

    StartProgram({"--repeat=" + path, "--ues=2"});
    MAMP_EXPECT(RngSeedManager::GetRun() == 7);
    MAMP_EXPECT(mamp::GetSetting<DoubleValue>("ns3::MampAntennaArray::Frequency") == 3500000100);
    MAMP_EXPECT(mamp::GetSetting<UintegerValue>("ns3::MampLayoutHelper::Ues") == 2);
    StartProgram({});
}

MAMP_TEST(ARecordHasAFileAsItWasReadAndNoneThatTheRunWrote)
{
    const std::string folder = MakeFolder(CreateTempDirFilename("files"));
    const std::string small = WriteFile("small", "one");
    const std::string large = WriteFile("large", std::string((1 << 24) + 1, 'x'));
    StartProgram({});
    MampOutputFile::Save(folder + "own", "mine");
    for (const std::string& path : {small, large, folder + "own"})
    {
        MampRecord::AddFile(path);
    }
    WriteFile("small", "two");
    WriteFile("large", "cut");
    MAMP_EXPECT_ERROR("write the table first", MampRecord::Save(folder + "t.csv"));
    MampTable({"x"}).Save(folder + "t.csv");
    MAMP_EXPECT_WARNING("large changed during the run", MampRecord::Save(folder + "t.csv"));
    MAMP_EXPECT(LoadRecord(folder + "t.csv").List("file").size() == 2);
    MAMP_EXPECT(*LoadRecord(folder + "t.csv").Find("file", small) == mamp::GetChecksum("one"));
    MAMP_EXPECT_ERROR("changed during the run", MergeFolder(folder));
    MAMP_EXPECT_ERROR("has changed since that run", StartProgram({"--repeat=" + folder + "t.csv"}));

    // A table of sources that is put beside some patterns changes them, and a log does not.
    const std::string before = *mamp::GetPresentChecksum(folder);
    MampOutputFile::Save(folder + "log.txt", "done\n");
    MAMP_EXPECT(*mamp::GetPresentChecksum(folder) == before);
    MampOutputFile::Save(folder + "map.txt", "Source Name  File Name  X Y Z\nA:1 e_1 0 0 0\n");
    MAMP_EXPECT(*mamp::GetPresentChecksum(folder) != before);
    StartProgram({});
}

MAMP_TEST(DifferencesArePairedByRun)
{
    // Student's sleep data, whose paired test is in every textbook: 1.58, from 0.7001 to 2.4599.
    const double first[]{0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0.0, 2.0};
    const double second[]{1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4};
    const std::string folder = MakeFolder(CreateTempDirFilename("paired"));
    for (int k = 0; k < 10; ++k)
    {
        // The names say nothing, and their order is not that of the runs.
        MakeRun(MampText(folder, "x", k, ".csv"),
                {MampText("--RngRun=", k), "--speed=0"},
                first[k],
                second[k]);
        MakeRun(MampText(folder, "y", 9 - k, ".csv"),
                {MampText("--RngRun=", k), "--speed=3"},
                second[k],
                0);
    }
    std::vector<Words> rows = MergeFolder(folder, {"speed"}, "a");
    MAMP_EXPECT(
        (rows[0] ==
         Words{"speed", "array", "runs", "rate", "rate_ci95", "rate_diff", "rate_diff_ci95"}));
    MAMP_EXPECT(rows[1][5] + rows[1][6] == "00");
    MAMP_EXPECT_NEAR(std::stod(rows[2][5]), 1.58, 1e-12);
    MAMP_EXPECT_NEAR(std::stod(rows[2][6]), 0.8799, 1e-4);
    rows = MergeFolder(folder, {"speed"}, "speed=0");
    MAMP_EXPECT_NEAR(std::stod(rows[3][5]), 1.58, 1e-12);
    MAMP_EXPECT_NEAR(std::stod(rows[3][6]), 0.8799, 1e-4);
    MAMP_EXPECT_ERROR("give one of: array=a array=b speed=0 speed=3",
                      MergeFolder(folder, {"speed"}, "c"));
    MAMP_EXPECT_ERROR("add speed to --swept", MergeFolder(folder));

    std::filesystem::remove(folder + "x8.csv");
    MAMP_EXPECT_WARNING("3,a is over the 9 runs", rows = MergeFolder(folder, {"speed"}, "0"));
    MAMP_EXPECT_NEAR(std::stod(rows[3][5]), (15.8 - 4.6) / 9, 1e-12);
}

MAMP_TEST(ARunCountsOnceWhateverItIsCalled)
{
    const std::string folder = MakeFolder(CreateTempDirFilename("once"));
    MakeRun(folder + "speed=1,RngRun=1.csv", {"--speed=1", "--RngRun=1"}, 1, 1);
    MakeRun(folder + "speed=1,RngRun=2.csv",
            {"--RngRun=2", "--speed=3.6km/h", "--threads=2"},
            3,
            1);
    MakeRun(folder + "speed=1,RngRun=3.csv", {"--speed=1.0", "--RngRun=01"}, 1, 1);
    std::vector<Words> rows;
    MAMP_EXPECT_WARNING("is counted once", rows = MergeFolder(folder));
    MAMP_EXPECT(rows.size() == 3);
    MAMP_EXPECT(rows[1][2] + " " + rows[1][3] == "2 2");
    MakeRun(folder + "speed=1,RngRun=3.csv", {"--speed=1", "--RngRun=1"}, 9, 1);
    MAMP_EXPECT_ERROR("have different results", MergeFolder(folder));
}

MAMP_TEST(AResumeKnowsANumberInAnyFormButNoTextForAnother)
{
    if (mamp::Skips(!std::filesystem::exists("/proc/self/exe"),
                    "this system does not name a process's executable"))
    {
        return;
    }
    const std::string folder = MakeFolder(CreateTempDirFilename("resumed"));
    MakeRun(folder + "x.csv",
            {"--label=1.1",
             "--load=2MHz",
             "--duration=100ms",
             "--shadowing=true",
             "--txPower=30",
             "--RngRun=1"},
            1,
            1);
    const auto resume = [&](const Words& arguments, const Words& names) {
        return MampCampaign(folder).Resume("/proc/self/exe", arguments, names);
    };
    const MampCampaign::Plan plan =
        resume({"--txPower=1W", "--shadowing=1", "--duration=0.1", "--threads=3"},
               {"RngRun=01,load=2e6,label=1.1",
                "RngRun=1,load=2e6,label=1.10",
                "RngRun=1,load=2MHz,label=1.10"});
    MAMP_EXPECT(plan.stale.empty());
    MAMP_EXPECT(plan.done == 1);
    MAMP_EXPECT(resume({"--txPower=30", "--shadowing", "--duration=100ms", "--baselines=None"},
                       {"RngRun=1,load=2MHz,label=1.1"})
                    .stale.size() == 1);
    MAMP_EXPECT((plan.pending == Words{"RngRun=1,load=2e6,label=1.10"}));
    MAMP_EXPECT(resume({"--txPower=30", "--shadowing", "--duration=100ms", "--label=1.10"},
                       {"RngRun=1,load=2MHz"})
                    .stale.size() == 1);
}

MAMP_TEST(AFileThatAScriptsFlagNamesIsAnInputUnlessTheRunWritesIt)
{
    // This file is newer than the process, as one that was edited during a run is.
    const std::string seats = WriteFile("seats.txt", "1");
    const std::string folder = MakeFolder(CreateTempDirFilename("named"));
    MAMP_EXPECT_WARNING("seats.txt changed during the run",
                        MakeRun(folder + "t.csv", {"--label=" + seats}, 1, 1));
    MAMP_EXPECT_ERROR("may have read", MergeFolder(folder));

    StartProgram({"--label=" + seats, "--record"});
    mamp::CatchWarnings([&] { MampTable({"x"}).Save(folder + "t.csv"); });
    MampOutputFile::Save(seats, "2");
    mamp::Journal::Get().Revise();
    MAMP_EXPECT(LoadRecord(folder + "t.csv").List("file").empty());
    MAMP_EXPECT(LoadRecord(folder + "t.csv").List("argument").empty());

    MampOutputFile::Save(folder + "t.csv", "x\n2\n");
    MAMP_EXPECT_WARNING("edited or replaced", StartProgram({"--repeat=" + folder + "t.csv"}));
    StartProgram({});
}

MAMP_TEST(ATableWithoutARecordMergesAsPeopleSaveIt)
{
    const std::string folder = MakeFolder(CreateTempDirFilename("saved"));
    for (const std::string& text : mamp::GetCsvVariants("array,rate,spare\na,-1.5,\na,4.5,1\n"))
    {
        MampOutputFile::Save(folder + "RngRun=1.csv", text);
        std::vector<Words> rows;
        MAMP_EXPECT_WARNING("have no records", rows = MergeFolder(folder));
        MAMP_EXPECT(rows.back().back() == "1.5");
    }
    MampOutputFile::Save(folder + "RngRun=2.csv", "array,rate\na,\n");
    MAMP_EXPECT_WARNING("rate is over only 1 of the 2 runs", MergeFolder(folder));
    MampOutputFile::Save(folder + "RngRun=1.csv", "array,rate\n#1,2\na,3\n");
    MAMP_EXPECT_ERROR("starts with #", MergeFolder(folder));
}

MAMP_TEST(RunsThatDifferInAnythingElseAreRefused)
{
    const std::string input = WriteFile("input", "one");
    const std::string folder = MakeFolder(CreateTempDirFilename("unlike"));
    const std::string other = folder + "speed=3,RngRun=2.csv";
    MakeRun(folder + "speed=0,RngRun=1.csv", {"--speed=0"}, 1, 1, input);
    for (const std::string flag : {"--txPower=3",
                                   "--load=2MHz",
                                   "--RngSeed=2",
                                   "--spacing=0.9",
                                   "--ns3::Ipv4L3Protocol::DefaultTtl=9",
                                   "--ChecksumEnabled=true"})
    {
        MakeRun(other, {"--speed=3", "--RngRun=2", flag}, 1, 1, input);
        const std::string name = flag.substr(2, flag.find('=') - 2);
        MAMP_EXPECT_ERROR(name + " (", MergeFolder(folder));
        MAMP_EXPECT_WARNING("--ignore lets pass", MergeFolder(folder, {}, "", {name}));
    }
    WriteFile("input", "two");
    MakeRun(other, {"--speed=3", "--RngRun=2"}, 1, 1, input);
    MAMP_EXPECT_ERROR("the content of " + input, MergeFolder(folder));

    // Another release or build, and a default that the script itself has set in one run.
    MakeRun(other, {"--speed=0", "--RngRun=2"}, 1, 1, WriteFile("input", "one"));
    const std::string record = mamp::Input::Peek(other + ".record").bytes;
    MAMP_EXPECT(MergeFolder(folder).size() == 3);
    for (const char* row :
         {"run,mamp,", "run,ns-3,", "build,program,", "setting,ns3::MampUePhy::NoiseFigure,"})
    {
        MampOutputFile::Save(other + ".record", mamp::Replace(record, row, MampText(row, "1")));
        MAMP_EXPECT_ERROR(" differ in ", MergeFolder(folder));
    }
    MampOutputFile::Save(other + ".record", record);
    MampOutputFile::Save(other,
                         "\xEF\xBB\xBF"
                         "array,rate\r\na,1\r\nb,1\r\n");
    MAMP_EXPECT(MergeFolder(folder).size() == 3);
    MampOutputFile::Save(other, "array,rate\na,2\nb,1\n");
    MAMP_EXPECT_ERROR("not the table that its record", MergeFolder(folder));
    std::filesystem::remove(other + ".record");
    MAMP_EXPECT_ERROR("has no record", MergeFolder(folder));
}

} // namespace
