// SPDX-License-Identifier: GPL-2.0-or-later

// Channel files: NumPy arrays built byte by byte, MATLAB files from matio, and tables.

#include "../../model/io/mamp-parsers.h"
#include "../support/mamp-test-text.h"
#include "../support/mamp-test.h"

#include "ns3/mamp-codebook-helper.h"

#include <cstring>

#ifdef MAMP_HAVE_MATIO
#include <matio.h>
#endif

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-channel-file");

using Complex = std::complex<double>;

std::string
MakeNpy(const std::string& type,
        bool fortran,
        const std::string& shape,
        const std::vector<double>& numbers)
{
    const std::string header = MampText("{'descr': '",
                                        type,
                                        "', 'fortran_order': ",
                                        fortran ? "True" : "False",
                                        ", 'shape': (",
                                        shape,
                                        "), }\n");
    std::string bytes =
        "\x93NUMPY" + std::string{1, 0, static_cast<char>(header.size()), 0} + header;
    const bool single = type.substr(1) == "f4" || type.substr(1) == "c8";
    for (const double number : numbers)
    {
        const float narrow = number;
        uint32_t narrowBits = 0;
        uint64_t bits = 0;
        std::memcpy(&narrowBits, &narrow, 4);
        std::memcpy(&bits, &number, 8);
        const int width = single ? 4 : 8;
        for (int k = 0; k < width; ++k)
        {
            bytes += static_cast<char>((single ? narrowBits : bits) >>
                                       8 * (type[0] == '<' ? k : width - 1 - k));
        }
    }
    return bytes;
}

MampChannelSet
ParseNpy(const std::string& bytes, uint32_t elements, const std::string& axes = "")
{
    return mamp::ParseNpy({"h.npy", bytes}, elements, axes);
}

MAMP_TEST(NpyReadsInEveryTypeAndOrder)
{
    const Eigen::MatrixXcd real = (Eigen::MatrixXcd(3, 2) << 1, 4, 2, 5, 3, 6).finished();
    for (const char* type : {"<f4", "<f8", ">f4", ">f8"})
    {
        MAMP_EXPECT(ParseNpy(MakeNpy(type, false, "2, 3", {1, 2, 3, 4, 5, 6}), 3).GetData() ==
                    real);
        MAMP_EXPECT(ParseNpy(MakeNpy(type, true, "2, 3", {1, 4, 2, 5, 3, 6}), 3).GetData() == real);
        MAMP_EXPECT(ParseNpy(MakeNpy(type, false, "3, 2", {1, 4, 2, 5, 3, 6}), 3).GetData() ==
                    real);
    }
    for (const char* type : {"<c8", "<c16", ">c8", ">c16"})
    {
        const MampChannelSet set =
            ParseNpy(MakeNpy(type, true, "1, 2, 3", {1, -1, 4, -4, 2, -2, 5, -5, 3, -3, 6, -6}),
                     3,
                     "sample,rx,tx");
        MAMP_EXPECT(set.GetSample(0) == Complex(1, -1) * real.transpose());
    }
}

MAMP_TEST(NpyRoundTrips)
{
    const std::string path = CreateTempDirFilename("h.npy");
    for (int trial = 0; trial < 20; ++trial)
    {
        const MampChannelSet saved = RandomChannels(Integer(1, 30), Integer(1, 4), Integer(1, 20));
        MampChannelFile::Save(path, saved);
        const MampChannelSet loaded = MampChannelFile::Load(path, saved.GetNumElements());
        MAMP_EXPECT(loaded.GetNumRows() == saved.GetNumRows());
        MAMP_EXPECT(loaded.GetData() == saved.GetData());
    }
}

MAMP_TEST(AxesMayBeNamedInAnyOrder)
{
    for (int trial = 0; trial < 60; ++trial)
    {
        // An axis's role, its length, and what a step along it adds to the entry.
        std::vector<std::tuple<std::string, uint32_t, double>> axes{
            {"sample", 2, 1000},
            {"sample", 2, 1000},
            {"rx", Integer(1, 2), 100},
            {"subcarrier", Integer(1, 3), 10},
            {"tx", 3, 1},
            {"path", Integer(1, 2), 0},
            {"reim", 2, 0.5},
            {"", 1, 0}};
        const uint32_t antennas = std::get<1>(axes[2]);
        const uint32_t subbands = std::get<1>(axes[3]);
        const double paths = std::get<1>(axes[5]);
        for (size_t k = axes.size(); k > 1; --k)
        {
            std::swap(axes[k - 1], axes[Integer(0, k - 1)]);
        }
        std::string names;
        std::string shape;
        std::vector<double> numbers{0};
        const bool fortran = trial % 2 == 0;
        for (const auto& [role, length, step] : axes)
        {
            names += length > 1 ? role + "," : "";
            shape += MampText(length, ",");
            std::vector<double> more(numbers.size() * length);
            for (size_t k = 0; k < more.size(); ++k)
            {
                const size_t index = fortran ? k / numbers.size() : k % length;
                more[k] = numbers[fortran ? k % numbers.size() : k / length] + index * step;
            }
            numbers = more;
        }
        const MampChannelSet set = ParseNpy(MakeNpy("<f8", fortran, shape, numbers), 3, names);
        MAMP_EXPECT(set.GetNumSamples() == 4);
        MAMP_EXPECT(set.GetNumSubbands() == subbands);
        MAMP_EXPECT(set.GetNumRows() == antennas * subbands);
        const double last = 2000 + 100 * (antennas - 1) + 1;
        MAMP_EXPECT(set.GetSample(3)(set.GetNumRows() - subbands, 1) ==
                    paths * Complex(last, last + 0.5));
    }
}

MAMP_TEST(AGuessNeedsOneReadingAndIsPrinted)
{
    const auto guess = [](const std::string& type,
                          const std::string& shape,
                          size_t numbers,
                          const std::string& axes = "") {
        return ParseNpy(MakeNpy(type, false, shape, std::vector<double>(numbers, 1)), 3, axes);
    };
    MAMP_EXPECT_WARNING("5 x 3 is read as sample,tx", guess("<c8", "5, 3", 30));
    MAMP_EXPECT_WARNING("read as tx,sample, without", guess("<c8", "1, 3, 1, 5", 30));
    MAMP_EXPECT_WARNING("--channelAxes", guess("<c16", "5, 2, 3", 60));
    MAMP_EXPECT_WARNING("wholly real", guess("<f8", "5, 3", 15));
    MAMP_EXPECT_ERROR("reim", guess("<f8", "5, 2, 3", 30));
    MAMP_EXPECT_ERROR("ambiguous", guess("<c8", "5, 3, 2, 4", 240));
    MAMP_EXPECT_ERROR("ambiguous", guess("<c8", "1, 3, 2, 4", 48));
    MAMP_EXPECT_ERROR("several ways", guess("<c8", "1, 5, 1, 3", 30, "sample,rx,tx"));
    MAMP_EXPECT_ERROR("do not fit", guess("<c8", "5, 2, 3", 60, "sample,tx"));
    MAMP_EXPECT_ERROR("is complex", guess("<c8", "5, 2, 3", 60, "sample,reim,tx"));
}

MAMP_TEST(GainIsTheMeanOverSubcarriers)
{
    const MampChannelSet narrow = RandomChannels(50, 1, 3);
    MampChannelSet wide(50, 4, 3, 4);
    for (uint32_t index = 0; index < 50; ++index)
    {
        wide.SetSample(index, narrow.GetSample(index).replicate(4, 1));
    }
    const MampArray array(MampGeometry::FullyActive(3));
    const auto read = [&](const MampChannelSet& channels) {
        const std::string path = CreateTempDirFilename("mean.npy");
        MampChannelFile::Save(path, channels);
        return CreateObjectWithAttributes<MampCodebookHelper>("Channel",
                                                              StringValue(path),
                                                              "Bits",
                                                              UintegerValue(1));
    };
    const MampCodebook codebook = MampCodebook::Dft(array, 2);
    const double expected = read(narrow)->Evaluate(array, codebook).gainDb;
    const auto trainer = read(wide);
    MAMP_EXPECT_NEAR(trainer->Evaluate(array, codebook).gainDb, expected, 1e-9);
    trainer->SetAttribute("Layers", UintegerValue(2));
    MAMP_EXPECT_ERROR("two receive antennas", trainer->Train(array));
}

MAMP_TEST(TheStartOfAFileIsEnoughToRefuseIt)
{
    // The data falls far short of the header, which only reading all of it would show.
    const std::string start = MakeNpy("<f4", false, "150000000, 3", std::vector<double>(20000));
    MAMP_EXPECT_ERROR("the limit is 100000000",
                      MampChannelFile::Load(WriteFile("big.npy", start), 3));
    MAMP_EXPECT_ERROR("is an HDF5 file",
                      MampChannelFile::Load(WriteFile("h5.mat", "\x89HDF\r\n"), 3));
    MAMP_EXPECT_ERROR("numpy.save",
                      MampChannelFile::Load(WriteFile("h.npz", "PK\x03\x04 h.npy"), 3));
}

MAMP_TEST(DoubtfulOrDamagedNpyIsRefused)
{
    const std::string square = MakeNpy("<f8", false, "2, 2", {1, 2, 3, 4});
    MAMP_EXPECT_ERROR(
        "h.npy: the shape 2 x 2 is ambiguous for 2 elements. State the axes with --channelAxes",
        ParseNpy(square, 2));
    MAMP_EXPECT(ParseNpy(square, 2, "tx,sample").GetSample(0)(1) == 3.0);
    MAMP_EXPECT_ERROR("no axis", ParseNpy(square, 5));
    MAMP_EXPECT_ERROR("named twice", ParseNpy(square, 2, "tx,tx"));
    MAMP_EXPECT_ERROR("sample 2 is not finite",
                      ParseNpy(MakeNpy("<f8", false, "2, 1", {1, NAN}), 1));
    MAMP_EXPECT_ERROR("the type is", ParseNpy(MakeNpy("<i8", false, "1,", {1}), 1));
    MAMP_EXPECT_ERROR("exceeds the limit",
                      ParseNpy(MakeNpy("<f8", false, "4294967296, 4294967296", {}), 1));
    for (size_t length = 0; length < square.size(); ++length)
    {
        MAMP_EXPECT_ERROR("h.npy: ", ParseNpy(square.substr(0, length), 2, "sample,tx"));
    }
}

MampChannelSet
ParseTable(const std::string& text, uint32_t elements = 2)
{
    return mamp::ParseChannelTable({"h.csv", text}, elements);
}

MAMP_TEST(TablesReadInEveryLayout)
{
    const Eigen::MatrixXcd expected =
        (Eigen::MatrixXcd(2, 2) << Complex(1.5, -2), 0.25, Complex(0, 3), Complex(-4e-3, 5e-3))
            .finished();
    std::vector<std::string> texts =
        mamp::GetCsvVariants("h1_re,h1_im,h2_re,h2_im\n1.5,-2,0,3\n0.25,0,-0.004,0.005\n");
    const std::vector<std::string> bare = mamp::GetCsvVariants("1.5-2j,3j\n0.25,-4e-3+5e-3j\n");
    texts.insert(texts.end(), bare.begin(), bare.end());
    texts.insert(texts.end(),
                 {" (1.5-2j)  (0+3j)\n (0.25+0j)  (-4e-03+5e-03j)\n",
                  "1.5 - 2i,0 + 3i\n0.25,-0.004 + 0.005i\n",
                  "# re1,re2,im1,im2\n1.5,0,-2,3\n0.25,-0.004,0,0.005\n",
                  "h10_im,h10_re,h9_im,h9_re\n3,0,-2,1.5\n0.005,-0.004,0,0.25\n",
                  "2,1\n3j,1.5-2j\n-4e-3+5e-3j,0.25\n",
                  "sample,path,h1,h2\n1,1,1.5,1j\n1,2,-2j,2j\n2,1,0.25,-4e-3+5e-3j\n",
                  ",0,1\n0,(1.5-2j),3j\n1,(0.25+0j),(-0.004+0.005j)\n"});
    for (const std::string& text : texts)
    {
        MAMP_EXPECT_IN(mamp::Distance(ParseTable(text).GetData(), expected), 0, 0);
    }
    const MampChannelSet grouped =
        ParseTable("sample,rx,h1,h2\n7,1,1,2\n7,2,3,4\n8,1,5,6\n8,2,7,8\n");
    MAMP_EXPECT(grouped.GetNumSamples() == 2);
    MAMP_EXPECT(grouped.GetSample(1)(1, 0) == 7.0);
    MAMP_EXPECT(ParseTable("sample,subcarrier,h1,h2\n7,1,1j,2\n7,2,3,4\n").GetNumSubbands() == 2);
}

MAMP_TEST(DoubtfulOrDamagedTablesAreRefused)
{
    MAMP_EXPECT_ERROR("add a header", ParseTable("1,2,3,4\n"));
    MAMP_EXPECT_ERROR("do not fit", ParseTable("1,2,3\n"));
    MAMP_EXPECT_ERROR("h.csv, line 2: expected 2 fields", ParseTable("1,2\n3\n"));
    MAMP_EXPECT_ERROR("h.csv, line 2: expected a finite number", ParseTable("1,2\n3,x\n"));
    MAMP_EXPECT_ERROR("h.csv, line 1: expected a finite number", ParseTable("1+2j,nan\n3,4\n"));
    MAMP_EXPECT_ERROR("line 2: the file seems cut short", ParseTable("1,0.12345678\n3,0.12"));
    MAMP_EXPECT_ERROR("line 2: the file seems cut short", ParseTable("1+1j,2+2j\n3+3j,4"));
    MAMP_EXPECT_ERROR("but the first has 2", ParseTable("sample,h1,h2\n1,1,1\n1,1,1\n2,1,1\n"));
    MAMP_EXPECT_ERROR("'h1' twice", ParseTable("h1,h1\n1j,2\n"));
    MAMP_EXPECT_ERROR("different numbers", ParseTable("re1,re2,im1,im3\n1,2,3,4\n"));
    MAMP_EXPECT_ERROR("no row of numbers", ParseTable(""));
}

MAMP_TEST(AFileTrainsLikeTheModelThatMadeIt)
{
    const MampArray array(MampGeometry::Rings(2, 4));
    const auto model = CreateObjectWithAttributes<MampCodebookHelper>("Channel",
                                                                      StringValue("iid"),
                                                                      "Bits",
                                                                      UintegerValue(3));
    MampChannelSet channels = model->GetTrainingChannels(array);
    channels.Scale(1e-6); // path loss must not matter
    const std::string path = CreateTempDirFilename("with space.npy");
    MampChannelFile::Save(path, channels);
    const auto file = CreateObjectWithAttributes<MampCodebookHelper>("Channel",
                                                                     StringValue(path),
                                                                     "Bits",
                                                                     UintegerValue(3));
    MAMP_EXPECT_NEAR(file->Evaluate(array, file->Train(array)).gainDb,
                     model->Evaluate(array, model->Train(array)).gainDb,
                     0.2);
}

#ifdef MAMP_HAVE_MATIO

/** Write QuaDRiGa's layout: 2 receive x 3 transmit x 4 paths x 5 snapshots, under each name. */
void
WriteMat(const std::string& path,
         mat_ft version,
         matio_compression compression,
         const std::vector<const char*>& names)
{
    size_t dimensions[]{2, 3, 4, 5};
    std::vector<double> real(120);
    std::vector<double> imag(120, 1);
    std::iota(real.begin(), real.end(), 0);
    mat_complex_split_t parts{real.data(), imag.data()};
    mat_t* file = Mat_CreateVer(path.c_str(), nullptr, version);
    for (const char* name : names)
    {
        matvar_t* variable =
            Mat_VarCreate(name, MAT_C_DOUBLE, MAT_T_DOUBLE, 4, dimensions, &parts, MAT_F_COMPLEX);
        if (name == std::string("c"))
        {
            size_t two[]{1, 2};
            const char* fields[]{"delay", "coeff"};
            matvar_t* outer = Mat_VarCreateStruct(name, 2, two, fields, 2);
            Mat_VarSetStructFieldByName(outer, "coeff", 1, variable);
            variable = outer;
        }
        Mat_VarWrite(file, variable, compression);
        Mat_VarFree(variable);
    }
    Mat_Close(file);
}

MAMP_TEST(QuadrigaCoefficientsSumOverPaths)
{
    const std::string path = CreateTempDirFilename("h.mat");
    for (const matio_compression compression : {MAT_COMPRESSION_NONE, MAT_COMPRESSION_ZLIB})
    {
        WriteMat(path, MAT_FT_MAT5, compression, {"coeff"});
        const MampChannelSet set = MampChannelFile::Load(path, 3);
        // Entry (rx, tx, path, snapshot) is rx + 2 tx + 6 path + 24 snapshot + j.
        MAMP_EXPECT(set.GetNumSamples() == 5);
        MAMP_EXPECT(set.GetSample(3)(1, 2) == Complex(4 * (1 + 4 + 72) + 36, 4));
        const std::string bytes = mamp::Input::Read(path).bytes;
        for (size_t length = 0; length < bytes.size(); length += 37)
        {
            MAMP_EXPECT_ERROR(
                "cut.mat: ",
                MampChannelFile::Load(WriteFile("cut.mat", bytes.substr(0, length)), 3));
        }
    }
    WriteMat(path, MAT_FT_MAT5, MAT_COMPRESSION_ZLIB, {"c", "coeff"});
    MAMP_EXPECT(MampChannelFile::Load(path, 3, "", "c(2).coeff").GetData() ==
                MampChannelFile::Load(path, 3, "", "coeff").GetData());
    WriteMat(path, MAT_FT_MAT5, MAT_COMPRESSION_NONE, {"first", "second"});
    MAMP_EXPECT_ERROR("--channelAxes", MampChannelFile::Load(path, 3, "", "first"));
    MAMP_EXPECT_ERROR("--channelVariable", MampChannelFile::Load(path, 3));
    MAMP_EXPECT(MampChannelFile::Load(path, 5, "rx,path,sample,tx", "second").GetNumSamples() == 4);
    MAMP_EXPECT_ERROR("named 'third'", MampChannelFile::Load(path, 3, "", "third"));
}

#else

MAMP_TEST(MatFilesNeedMatio)
{
    mamp::Skips(true, "this build has no matio, so no MATLAB file is read");
    MAMP_EXPECT_ERROR("Install matio", MampChannelFile::Load(WriteFile("h.mat", "MATLAB 5.0"), 3));
}

#endif

} // namespace
