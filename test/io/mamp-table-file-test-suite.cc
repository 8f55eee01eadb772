// SPDX-License-Identifier: GPL-2.0-or-later

// Codebook, coupling and geometry files, and the way that every file is written.

#include "../../model/io/mamp-parsers.h"
#include "../support/mamp-test-text.h"
#include "../support/mamp-test.h"

#include "ns3/mamp-codebook-file.h"
#include "ns3/mamp-coupling-file.h"
#include "ns3/mamp-output-file.h"

#include <csignal>
#include <filesystem>
#include <sys/resource.h>

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-table-file");

using Complex = std::complex<double>;

/// A codebook as the first release wrote it. Never edit it: every release must read it.
const std::string FORMAT_1 = R"(# format: 1
# active: 2
# parasitic: 4
# codewords: 2
# coupling: induced-emf with |Z| 270.71 ohm
# loads: on 80 off -1000 switch 0 ohm
# positions: (-0.45 0) (0.45 0) (-0.15 0) (-0.75 0) (0.75 0) (0.15 0)
# training: algorithm=exhaustive maxOn=4 channel=iid frequency=2.4e+09 samples=10000 rows=1 iterations=8 RngSeed=1 RngRun=1
index,v1_re,v1_im,v2_re,v2_im,b1,b2,b3,b4
0,9.579275772597775,-1.8560762259400985,1.4120067933478149,0,0,0,1,1
1,2.0777450373203226,0.11724265851155134,9.745089562318336,0,1,1,0,0
)";

/// Two ranks, as first written. Never edit it either.
const std::string FORMAT_2 = R"(# format: 2
# active: 2
# parasitic: 4
# codewords: 2
# coupling: induced-emf with |Z| 270.71 ohm
# feed: matched
# loads: on 80 off -1000 switch 0 ohm
# positions: (-0.45 0) (0.45 0) (-0.15 0) (-0.75 0) (0.75 0) (0.15 0)
# training: algorithm=exhaustive maxOn=4 channel=iid frequency=2.4e+09 samples=100 rows=2 iterations=8 RngSeed=1 RngRun=1
index,v1_re,v1_im,v2_re,v2_im,b1,b2,b3,b4,rank,layer
0,4.958527929377256,8.21517244698441,1.9036560842362151,0,0,0,0,1,1,1
1,-1.050045576862059,-2.821083773006733,9.191719385551087,0,1,0,0,0,1,1
0,-5.999175259214383,-4.379500406259608,0.7430506194459883,0,0,1,0,0,2,1
0,2.5329064550807177,0.4458981510895692,7.2980578228086825,0,0,1,0,0,2,2
1,6.348973555029795,1.6561339168917202,3.464650801110826,0,0,0,1,1,2,1
1,-1.997378142197665,-0.7674814807908198,7.476305090766879,0,0,0,1,1,2,2
)";

MampCodebook
ParseCodebook(const std::string& text)
{
    return mamp::ParseCodebook({"book.csv", text});
}

MAMP_TEST(Format1OpensWholeHoweverItWasSaved)
{
    const std::vector<MampCodeword> expected{
        {Eigen::Vector2cd(Complex(9.579275772597775, -1.8560762259400985), 1.4120067933478149),
         MampSwitchesOn(4, {3, 4})},
        {Eigen::Vector2cd(Complex(2.0777450373203226, 0.11724265851155134), 9.745089562318336),
         MampSwitchesOn(4, {1, 2})}};
    for (const std::string& variant : mamp::GetCsvVariants(FORMAT_1))
    {
        const MampCodebook codebook = ParseCodebook(variant);
        MAMP_EXPECT(codebook.GetCodewords() == expected);
        MAMP_EXPECT(codebook.GetNotes().size() == 4);
        MAMP_EXPECT(codebook.Check(MampArray(MampGeometry::Rings(2, 4))).empty());
    }
}

MAMP_TEST(Format2OpensWholeHoweverItWasSaved)
{
    Eigen::Matrix2cd voltages;
    voltages << Complex(6.348973555029795, 1.6561339168917202),
        Complex(-1.997378142197665, -0.7674814807908198), 3.464650801110826, 7.476305090766879;
    const std::string path = CreateTempDirFilename("book.csv");
    for (const std::string& variant : mamp::GetCsvVariants(FORMAT_2))
    {
        const MampCodebook codebook = ParseCodebook(variant);
        MAMP_EXPECT(codebook.GetPrecoders(2).at(1) ==
                    MampPrecoder(voltages, MampSwitchesOn(4, {3, 4})));
        MAMP_EXPECT(codebook.Get(1).voltages(1) == 9.191719385551087);
        MampCodebookFile::Save(path, codebook);
        MAMP_EXPECT(mamp::Input::Read(path).bytes == FORMAT_2);
    }
    MampCodebookFile::Save(path, ParseCodebook(FORMAT_1));
    MAMP_EXPECT(mamp::Input::Read(path).bytes == FORMAT_1);
}

/** Writes numbers as a German locale does. */
struct GermanNumbers : std::numpunct<char>
{
    char do_decimal_point() const override
    {
        return ',';
    }

    char do_thousands_sep() const override
    {
        return '.';
    }

    std::string do_grouping() const override
    {
        return "\3";
    }
};

MAMP_TEST(CodebooksRoundTripExactlyInAnyLocale)
{
    const std::string path = CreateTempDirFilename("book.csv");
    const std::locale before =
        std::locale::global(std::locale(std::locale::classic(), new GermanNumbers));
    for (int trial = 0; trial < 20; ++trial)
    {
        const MampGeometry geometry = MampGeometry::Rings(Integer(1, 3), 6 * Integer(0, 2));
        std::vector<MampCodeword> codewords(trial == 0 ? 1024 : Integer(1, 20));
        for (MampCodeword& codeword : codewords)
        {
            codeword = RandomCodeword(geometry);
            codeword.voltages *= std::pow(10, Uniform(-30, 30));
        }
        const MampCodebook saved(codewords, MampCodebook::Describe(MampArray(geometry)));
        MampCodebookFile::Save(path, saved);
        const MampCodebook loaded = MampCodebookFile::Load(path);
        MAMP_EXPECT(loaded.GetCodewords() == codewords);
        MAMP_EXPECT(loaded.GetNotes() == saved.GetNotes());
    }
    std::locale::global(before);
}

MAMP_TEST(ACodebookCutAnywhereIsRefused)
{
    const std::string path = CreateTempDirFilename("dft.csv");
    MampCodebookFile::Save(path, MampCodebook::Dft(MampArray(MampGeometry::FullyActive(2)), 2));
    for (const std::string& text : {FORMAT_1, FORMAT_2, mamp::Input::Read(path).bytes})
    {
        for (size_t length = 0; length + 1 < text.size(); ++length)
        {
            MAMP_EXPECT_ERROR("book.csv, line ", ParseCodebook(text.substr(0, length)));
        }
    }
}

MAMP_TEST(LayersThatDoNotFitTogetherAreRefused)
{
    const auto edit = [](const char* from, const char* to) {
        return ParseCodebook(mamp::Replace(FORMAT_2, from, to));
    };
    MAMP_EXPECT_ERROR("line 14: the two layers", edit("1,0,0,2,2", "1,0,1,2,2"));
    MAMP_EXPECT_ERROR("line 14: each index", edit("1,0,0,2,2", "1,0,0,2,1"));
    MAMP_EXPECT_ERROR("line 14: expected a rank", edit("1,0,0,2,2", "1,0,0,1,2"));
    MAMP_EXPECT_ERROR("line 13: each index", edit("format: 2", "format: 1"));
    MAMP_EXPECT_ERROR("from 2 to 1024", edit("active: 2", "active: 1"));
}

MAMP_TEST(DamagedOrForeignCodebooksAreRefused)
{
    const auto edit = [](const char* from, const char* to) {
        return ParseCodebook(mamp::Replace(FORMAT_1, from, to));
    };
    MAMP_EXPECT_ERROR("format 4", edit("format: 1", "format: 4"));
    MAMP_EXPECT_ERROR("'rank'", edit("format: 1", "format: 2"));
    MAMP_EXPECT_ERROR("from 1 to 65536", edit("codewords: 2", "codewords: 4000000000"));
    MAMP_EXPECT_ERROR("line 11: each index", edit("\n1,", "\n0,"));
    MAMP_EXPECT_ERROR("line 10: a switch must be 0 or 1", edit("1\n1,", "2\n1,"));
    MAMP_EXPECT_ERROR("line 11: expected a finite number", edit("2.0777450373203226", "inf"));
    MAMP_EXPECT_ERROR("the column b4", edit("parasitic: 4", "parasitic: 3"));
    MAMP_EXPECT(edit(",b4", ",b4,remark").GetCodewords() == ParseCodebook(FORMAT_1).GetCodewords());
    MAMP_EXPECT_ERROR("'b3'", edit("b3", "b5"));
    const std::string path = WriteFile("book.csv", FORMAT_1);
    MAMP_EXPECT_ERROR("book.csv: the codebook is for 2 active and 4 parasitic",
                      MampCodebookFile::Load(path, MampArray(MampGeometry::Rings(2, 8))));
    const std::vector<std::string> differences{"coupling", "positions"};
    MAMP_EXPECT(MampCodebookFile::Load(path).Check(MampArray(MampGeometry::Rings(2, 4, 0.25))) ==
                differences);
}

MAMP_TEST(ACodebookWithoutItsNotesLoadsWithAWarning)
{
    for (const std::string& whole : {FORMAT_1, FORMAT_2})
    {
        const std::string table = whole.substr(whole.find("index,"));
        const MampCodebook expected = ParseCodebook(whole);
        const uint32_t rank = expected.GetMaxRank();
        std::vector<MampPrecoder> loaded;
        MAMP_EXPECT_WARNING("lost the notes", loaded = ParseCodebook(table).GetPrecoders(rank));
        MAMP_EXPECT(loaded == expected.GetPrecoders(rank));
        MAMP_EXPECT_ERROR("'b1'", ParseCodebook(mamp::Replace(table, "b1", "b3")));
    }
}

MAMP_TEST(ASavedImportThatFitsNoDipolesOpensWithAWarning)
{
    const MampGeometry geometry = MampGeometry::Rings(1, 2);
    const Eigen::MatrixXcd one = Eigen::MatrixXcd::Identity(3, 3);
    const std::string path = CreateTempDirFilename("patches.csv");
    MampCouplingFile::Save(path,
                           MampCoupling::FromSolver(50 * one, one, "touchstone"),
                           geometry,
                           2.4e9);
    MAMP_EXPECT_WARNING("gives wrong gains", MampCouplingFile::Load(path, geometry, 2.4e9));
}

MAMP_TEST(CouplingsRoundTripForTheirOwnArrayOnly)
{
    const MampGeometry geometry = MampGeometry::Rings(2, 16, 0.15);
    const MampCoupling saved = MampCoupling::FromSolver(
        MampCoupling::InducedEmf(geometry).GetImpedance() + 0.01 * RandomMatrix(18, 18),
        RandomMatrix(18, 18),
        "nec");
    const std::string path = CreateTempDirFilename("coupling.csv");
    MampCouplingFile::Save(path, saved, geometry, 3.5e9);
    const std::string text = mamp::Input::Read(path).bytes;
    for (const std::string& variant : mamp::GetCsvVariants(text))
    {
        const MampCoupling loaded = mamp::ParseCoupling({"c.csv", variant}, geometry, 3.5e9);
        MAMP_EXPECT(loaded.GetImpedance() == saved.GetImpedance());
        MAMP_EXPECT(loaded.GetRadiation() == saved.GetRadiation());
        MAMP_EXPECT(loaded.GetName() == "nec");
    }
    MAMP_EXPECT_ERROR("other element positions",
                      MampCouplingFile::Load(path, MampGeometry::Rings(2, 16), 3.5e9));
    MAMP_EXPECT_ERROR("frequency", MampCouplingFile::Load(path, geometry, 2.4e9));
    for (size_t cut = 2; cut < 200; cut += 7)
    {
        MAMP_EXPECT_ERROR(
            "c.csv, line",
            mamp::ParseCoupling({"c.csv", text.substr(0, text.size() - cut)}, geometry, 3.5e9));
    }
}

MampGeometry
ParseGeometry(const std::string& text, const std::string& unit = "")
{
    // At this frequency a wavelength is 100 mm.
    return mamp::ParseGeometry({"g.csv", text}, 2997924580, unit);
}

MAMP_TEST(GeometriesReadInAnyUnitAndSpelling)
{
    const Eigen::Matrix2Xd expected =
        (Eigen::Matrix2Xd(2, 3) << 0, 0.25, -0.5, 0.1, 0, 1.5).finished();
    std::vector<std::string> texts =
        mamp::GetCsvVariants("x,y,role\n0.25,0,parasitic\n0,0.1,active\n-0.5,1.5,parasitic\n");
    texts.insert(
        texts.end(),
        {"Role,X (mm),Y [mm],z_mm,name\nA,0,10,5,feed\nP,25,0,5.001\np,-50,150,5,\"a, b\"\n",
         "x;y;role;name\n0;0,1;active;\"a\n\n\"\"b\"\"\"\n0,25;0;parasitic\n-0,5;1,5;parasitic;"
         "\"c\nd, e\"\n",
         "# unit: metres\nx y role\n0 0.01 active\n0.025 0 parasitic\n-0.05 0.15 parasitic\n",
         "\"x\",\"y\",\"role\"\n\"0\",\"0,1\",\"active\"\n\"0,25\",\"0\",\"parasitic\"\n\"-0,5\","
         "\"1,5\",\"parasitic\"\n"});
    for (const std::string& text : texts)
    {
        const MampGeometry geometry = ParseGeometry(text);
        MAMP_EXPECT(geometry.GetNumActive() == 1);
        MAMP_EXPECT(geometry.GetNumElements() == 3);
        MAMP_EXPECT(geometry.GetPositions().isApprox(expected));
    }
    MAMP_EXPECT_NEAR(ParseGeometry("x,y,role\n30,0,active\n", "mm").GetPositions()(0), 0.3, 1e-12);
}

MAMP_TEST(DoubtfulGeometriesAreRefused)
{
    MAMP_EXPECT_ERROR(
        "not closed",
        ParseGeometry("x,y,role,name\n0,0,active,\"a\n1,0,parasitic,\"b\n2,0,parasitic,c\n"));
    MAMP_EXPECT_ERROR("g.csv, line 1: unknown unit 'in'",
                      ParseGeometry("x_in,y_in,role\n0,0,active\n"));
    MAMP_EXPECT_ERROR("both as mm and as m", ParseGeometry("x_mm,y_mm,role\n0,0,active\n", "m"));
    MAMP_EXPECT_ERROR("line 3: a role must be", ParseGeometry("x,y,role\n0,0,active\n1,0,paras"));
    for (const std::string cell : {"#DIV/0!", "#N/A", "#NAME?", "#####"})
    {
        MAMP_EXPECT_ERROR("line 3: expected a finite number",
                          ParseGeometry("x,y,role\n0,0,active\n" + cell + ",0,parasitic\n"));
    }
    MAMP_EXPECT(ParseGeometry("x,y,role\n0,0,active\n#1,0,parasitic\n").GetNumElements() == 1);
    MAMP_EXPECT_ERROR("line 2: expected 3 fields", ParseGeometry("x,y,role\n0,5,0,active\n"));
    MAMP_EXPECT_ERROR("another decimal mark", ParseGeometry("x;y;role\n1.250;0,5;active\n"));
    MAMP_EXPECT_ERROR("group thousands", ParseGeometry("x_mm\ty_mm\trole\n1,250\t0\tactive\n"));
    MAMP_EXPECT_ERROR("one horizontal plane",
                      ParseGeometry("x,y,z,role\n0,0,0,active\n1,0,1,active\n"));
    MAMP_EXPECT_ERROR("g.csv: elements 1 and 2 coincide",
                      ParseGeometry("x,y,role\n0,0,active\n0,0,parasitic\n"));
    MAMP_EXPECT_ERROR("at least one active", ParseGeometry("x,y,role\n0,0,parasitic\n"));
}

MAMP_TEST(AFailedWriteLeavesTheOldFile)
{
    // test.py gives all suites one temporary directory.
    const std::filesystem::path directory = CreateTempDirFilename("failed-write");
    std::filesystem::create_directory(directory);
    const std::string path = WriteFile("failed-write/old.csv", "old");
    MampOutputFile(path).Write("abandoned");

    rlimit before{};
    getrlimit(RLIMIT_FSIZE, &before);
    const rlimit small{1000, before.rlim_max};
    const auto handler = std::signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    const std::string error =
        mamp::CatchError([&] { MampOutputFile::Save(path, std::string(2000, 'x')); });
    setrlimit(RLIMIT_FSIZE, &before);
    std::signal(SIGXFSZ, handler);
    MAMP_EXPECT(error.find("cannot write") != std::string::npos);
    MAMP_EXPECT(mamp::Input::Read(path).bytes == "old");

    MAMP_EXPECT(std::distance(std::filesystem::directory_iterator(directory), {}) == 1);

    MAMP_EXPECT_ERROR("No such file", MampOutputFile::CheckWritable(path + ".d/file.csv"));
    MAMP_EXPECT_ERROR("it is a directory", MampOutputFile::CheckWritable(directory.string()));
    std::filesystem::create_symlink("old.csv", directory / "link.csv");
    MampOutputFile::Save((directory / "link.csv").string(), "new");
    MAMP_EXPECT(mamp::Input::Read(path).bytes == "new");
}

} // namespace
