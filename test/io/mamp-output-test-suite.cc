// SPDX-License-Identifier: GPL-2.0-or-later

// What the module writes: exported beams, and files that must survive a mistake or a failure.

#include "../../model/common/mamp-linear-algebra.h"
#include "../../model/io/mamp-csv-reader.h"
#include "../support/mamp-test.h"

#include "ns3/mamp-beam-file.h"
#include "ns3/mamp-channel-file.h"
#include "ns3/mamp-codebook-helper.h"
#include "ns3/mamp-command-line.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-dipole.h"
#include "ns3/mamp-output-file.h"

#include <filesystem>

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-output");

using NamedRow = std::map<std::string, double>;

std::vector<NamedRow>
ReadRows(const std::string& path)
{
    mamp::CsvReader reader(mamp::Input::Read(path));
    reader.NextRow();
    const std::vector<std::string> names = reader.GetFields();
    std::vector<NamedRow> rows;
    while (reader.NextRow())
    {
        reader.RequireFields(names.size(), names.size());
        rows.emplace_back();
        for (size_t k = 0; k < names.size(); ++k)
        {
            rows.back()[names[k]] = reader.GetNumber(reader.GetFields()[k]);
        }
    }
    return rows;
}

MAMP_TEST(ExportedBeamsRebuildTheTrainedGain)
{
    const MampArray array = MampArray(MampGeometry::Rings(2, 4)).WithFeed(MampFeed({40, -30}));
    const auto trainer = CreateObjectWithAttributes<MampCodebookHelper>("Bits",
                                                                        UintegerValue(2),
                                                                        "Samples",
                                                                        UintegerValue(200),
                                                                        "Layers",
                                                                        UintegerValue(2));
    const MampCodebook codebook = trainer->Train(array);
    const MampChannelSet& trained = trainer->GetTrainingChannels(array);
    const std::string path = CreateTempDirFilename("beams.csv");
    MampBeamFile::Save(path, array, codebook);
    const std::vector<NamedRow> beams = ReadRows(path);
    const std::vector<NamedRow> gains = ReadRows(CreateTempDirFilename("beams-patterns.csv"));
    MAMP_EXPECT(beams.size() == 12);
    MAMP_EXPECT(gains.size() == size_t{37} * 72);

    Eigen::MatrixXcd weights(6, beams.size());
    for (size_t k = 0; k < beams.size(); ++k)
    {
        // The whole circuit from the sources and the states, by Ohm's law.
        const NamedRow& beam = beams[k];
        Eigen::MatrixXcd loop = array.GetCoupling().GetImpedance();
        Eigen::VectorXcd sources = Eigen::VectorXcd::Zero(6);
        for (int n = 0; n < 6; ++n)
        {
            weights(n, k) = {beam.at(MampText("w", n + 1, "_re")),
                             beam.at(MampText("w", n + 1, "_im"))};
            if (n < 2)
            {
                sources(n) = std::polar(beam.at(MampText("source", n + 1, "_v")),
                                        beam.at(MampText("source", n + 1, "_deg")) * M_PI / 180);
            }
            loop(n, n) +=
                n < 2 ? std::complex(beam.at("source_r_ohm"), beam.at("source_x_ohm"))
                      : std::complex(0.0, beam.at(MampText("state", n - 1)) > 0 ? 80.0 : -1000.0);
        }
        MAMP_EXPECT_NEAR(sources.squaredNorm() / (4 * 40), 1 / beam.at("rank"), 1e-9);
        const Eigen::VectorXcd currents = mamp::Solve(loop, sources, "the circuit");
        MAMP_EXPECT_IN(
            (currents * std::sqrt(MampDipole::GetSelfImpedance().real()) - weights.col(k)).norm(),
            0,
            1e-9);
        const NamedRow& towardX = gains[size_t{18} * 72];
        std::complex<double> field;
        for (int n = 0; n < 6; ++n)
        {
            field += weights(n, k) *
                     std::polar(1.0, 2 * M_PI * array.GetGeometry().GetPositions()(0, n));
        }
        MAMP_EXPECT_NEAR(towardX.at(MampText("beam", k + 1, "_dbi")),
                         2.151 + MampToDb(std::norm(field)),
                         0.002);
    }
    double sum = 0;
    for (uint32_t sample = 0; sample < trained.GetNumSamples(); ++sample)
    {
        sum += mamp::Multiply(trained.GetSample(sample), weights.leftCols(4))
                   .colwise()
                   .squaredNorm()
                   .maxCoeff();
    }
    MAMP_EXPECT_NEAR(MampToDb(2 * sum / trained.GetNumSamples() / trained.GetNumSubbands()),
                     MampGain::OfCodebook(array, codebook, trained).gainDb,
                     1e-4);
    MAMP_EXPECT_ERROR("must end in .csv", MampBeamFile::Save("beams.mat", array, codebook));
}

MAMP_TEST(AnOutputIsNoInputAndNoOtherOutput)
{
    const std::string folder = CreateTempDirFilename("clash") + "/";
    std::filesystem::remove_all(folder);
    std::filesystem::create_directories(folder + "sub");
    MampOutputFile::Save(folder + "mine.csv", "x");
    MampOutputFile::Save(folder + "e_1.ffd", "x");
    MampOutputFile::Save(folder + "table.txt", "Source Name  File Name  X Y Z\n1 e_1 0 0 0\n");
    std::filesystem::create_symlink("mine.csv", folder + "soft.csv");
    std::filesystem::create_symlink("new.csv", folder + "dangling.csv");
    std::filesystem::create_hard_link(folder + "mine.csv", folder + "hard.csv");
    const auto parse =
        [&](const std::string& flag, const std::string& file, const std::string& csv) {
            Config::Reset();
            std::string out;
            MampCommandLine cmd("test.cc", "");
            cmd.AddArrayFlags();
            cmd.AddLinkFlags();
            cmd.AddOutput("out", "", out);
            cmd.AddBeamsFlag();
            cmd.AddCsvFlag();
            std::string words[]{"test",
                                "--touchstone=z.s1p",
                                flag + folder + file,
                                "--csv=" + folder + csv};
            char* argv[]{words[0].data(), words[1].data(), words[2].data(), words[3].data()};
            return mamp::CatchError([&] { cmd.Parse(4, argv); });
        };
    for (const auto& [flag, file, csv] : std::vector<std::array<const char*, 3>>{
             {"--codebook=", "mine.csv", "mine.csv"},
             {"--codebook=", "mine.csv", "sub/../soft.csv"},
             {"--ns3::MampArrayHelper::GeometryFile=", "mine.csv", "hard.csv"},
             {"--out=", "new.csv", "./new.csv"},
             {"--out=", "dangling.csv", "new.csv"},
             {"--patterns=", "t*.csv", "t1.csv"},
             {"--exportBeams=", "b.csv", "b-patterns.csv"},
             {"--traces=", "t", "t-mamp-sinr.csv"},
             {"--patterns=", "e_*.ffd", "e_1.ffd"},
             {"--patterns=", "e_*.ffd", "table.txt"},
             {"--patterns=", "table.txt", "e_1.ffd"}})
    {
        MAMP_EXPECT(parse(flag, file, csv).find("would overwrite") != std::string::npos);
        MAMP_EXPECT(parse(flag, file, "t-other.csv") == "no error");
    }
}

} // namespace
