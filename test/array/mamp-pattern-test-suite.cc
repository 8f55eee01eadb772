// SPDX-License-Identifier: GPL-2.0-or-later

// Arrays of imported patterns against the dipoles that they were exported from, and against nec2c.

#include "../../model/array/mamp-embedded-patterns.h"
#include "../../model/channel/mamp-ray-sum.h"
#include "../../model/compat/mamp-ray-model.h"
#include "../../model/io/mamp-external-program.h"
#include "../../model/io/mamp-parsers.h"
#include "../support/mamp-test-network.h"
#include "../support/mamp-test-patterns.h"

#include "ns3/mamp-antenna-view.h"
#include "ns3/mamp-dipole.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-pattern");

using Complex = std::complex<double>;
using Eigen::MatrixXcd;

MampArray
ExportAndRead(const MampArray& dipoles, const std::string& directory)
{
    const mamp::TestExport files(directory, dipoles.GetCoupling().GetImpedance());
    MampPatternFile::Save(files.GetPath("*.ffs"), dipoles, 36);
    return files.GetHelper("*.ffs", dipoles.GetGeometry().GetNumActive())->Build();
}

bool
SkipsRays()
{
    return mamp::Skips(!mamp::RayModel::HAS_RAYS, "this ns-3 keeps its rays private");
}

MAMP_TEST(ThePapersArrayTrainsAlikeWhenReadBack)
{
    const MampArray dipoles(MampGeometry::Rings(2, 16));
    const MampArray imported = ExportAndRead(dipoles, CreateTempDirFilename("paper"));
    const MampCodeword codeword = RandomCodeword(dipoles.GetGeometry());
    MAMP_EXPECT_NEAR(imported.GetEfficiency(codeword), 1, 2e-3);
    MAMP_EXPECT_NEAR(imported.WithLoads({80, -1000, 20}).GetEfficiency(codeword),
                     dipoles.WithLoads({80, -1000, 20}).GetEfficiency(codeword),
                     2e-3);
    mamp::SetDefault("CodebookHelper::Samples", "1000");
    mamp::SetDefault("CodebookHelper::TestSamples", "1000");
    mamp::SetDefault("CodebookHelper::Bits", "3");
    mamp::SetDefault("CodebookHelper::MaxOn", "3");
    const auto trainer = CreateObject<MampCodebookHelper>();
    if (SkipsRays())
    {
        MAMP_EXPECT_ERROR("ns-3.36 or later", trainer->Train(imported));
        return;
    }
    const auto train = [&](const MampArray& array) {
        return trainer->Evaluate(array, trainer->Train(array)).gainDb;
    };
    trainer->PlanSweep({imported.GetGeometry(), dipoles.GetGeometry()});
    const double upright = train(dipoles);
    MAMP_EXPECT_NEAR(train(imported), upright, 0.05);
    mamp::SetDefault("AntennaArray::DowntiltAngle", "1.2");
    MAMP_EXPECT_NEAR(train(imported), train(dipoles), 0.05);
    MAMP_EXPECT_IN(train(imported), upright - 10, upright - 2);
}

MAMP_TEST(EachRayMeetsTheTurnedPatternsAtEitherEnd)
{
    const MampArray dipoles(MampGeometry::Rings(1, 3));
    const MampArray imported = ExportAndRead(dipoles, CreateTempDirFilename("turned"));
    for (int trial = 0; trial < 10; ++trial)
    {
        mamp::Drop drop;
        drop.paths.delays.setZero(2);
        for (uint32_t k = 0; k < 20; ++k)
        {
            drop.rays.push_back({{Uniform(-7, 7), Uniform(0, M_PI)},
                                 {Uniform(-7, 7), Uniform(0, M_PI)},
                                 {1, 0.5, 0.5, 1},
                                 {Uniform(0, 7), Uniform(0, 7), Uniform(0, 7), Uniform(0, 7)},
                                 k % 2});
        }
        const Eigen::Matrix2d angles = 3 * RandomMatrix(2, 2).real();
        const auto mount = [&](const MampArray& array, int end) {
            const auto antenna =
                CreateObjectWithAttributes<MampAntennaArray>("BearingAngle",
                                                             DoubleValue(angles(0, end)),
                                                             "DowntiltAngle",
                                                             DoubleValue(angles(1, end)));
            antenna->SetArray(array);
            return antenna;
        };
        const auto sum = [&](const MampArray& tx, const MampArray& rx) {
            return mamp::SumRays(drop,
                                 mamp::Elements::Of(*mount(tx, 0)),
                                 mamp::Elements::Of(*mount(rx, 1)))
                .gains.at(2);
        };
        const MatrixXcd expected = sum(dipoles, dipoles);
        MAMP_EXPECT_IN(mamp::Distance(sum(imported, dipoles), expected), 0, 1e-3);
        MAMP_EXPECT_IN(mamp::Distance(sum(dipoles, imported), expected), 0, 1e-3);
        MAMP_EXPECT_IN(mamp::Distance(sum(imported, imported), expected), 0, 1e-3);

        const auto view =
            CreateObjectWithAttributes<MampAntennaView>("Array", PointerValue(mount(imported, 0)));
        const Angles direction(Uniform(-3, 3), Uniform(0, 3));
        MAMP_EXPECT_NEAR(MampFromDb(view->GetGainDb(direction)),
                         mount(dipoles, 0)->GetGain(direction),
                         2e-3);
        MAMP_EXPECT_ERROR("one pattern for all",
                          view->GetArray()->GetElementFieldPattern(direction));
        MAMP_EXPECT_ERROR("one pattern for all", view->GetArray()->GetElementLocation(0));
    }
}

MAMP_TEST(TheLinkFollowsAnImportedArrayAsItTurns)
{
    if (SkipsRays())
    {
        return;
    }
    const MampArray dipoles = mamp::GetTestArray();
    const MampCodebook& codebook = mamp::GetTestCodebook();
    std::vector<MatrixXcd> matrices;
    for (const MampArray& array : {dipoles, ExportAndRead(dipoles, CreateTempDirFilename("link"))})
    {
        mamp::TestNetwork network({{60, 40}}, 0, 1, codebook, array);
        network.RunSaturated(MilliSeconds(20));
        MAMP_EXPECT(!network.blocks.records.empty());
        const Ptr<MampGnbPhy> phy = network.GetGnb()->GetPhy();
        for (const char* angle : {"BearingAngle", "DowntiltAngle"})
        {
            phy->GetArray()->SetAttribute(angle, DoubleValue(0.7));
            matrices.push_back(
                network.helper->GetChannel()->GetChannelMatrix(*phy, *network.GetUe()->GetPhy()));
        }
        Simulator::Destroy();
    }
    MAMP_EXPECT_IN(mamp::Distance(matrices[1], matrices[0]), 0.1, 10);
    MAMP_EXPECT_IN(mamp::Distance(matrices[2], matrices[0]), 0, 2e-3);
    MAMP_EXPECT_IN(mamp::Distance(matrices[3], matrices[1]), 0, 2e-3);
}

MAMP_TEST(NoiseInThePatternsGivesNoFreeGain)
{
    // Some currents of so dense an array accept next to nothing, but their noise still radiates.
    const MampGeometry geometry = MampGeometry::Rings(1, 12, 0.15);
    const MatrixXcd z = MampCoupling::InducedEmf(geometry).GetImpedance();
    mamp::SolvedAntenna antenna{{}, z, (z + 50 * MatrixXcd::Identity(13, 13)) / std::sqrt(200), {}};
    const MatrixXcd weights =
        mamp::Invert(antenna.incidence, "W") *
        std::sqrt(z(0).real() * MampDipole::FREE_SPACE_IMPEDANCE / (2 * M_PI));
    const mamp::GridAxis zenith{0, M_PI / 18, 19};
    const mamp::GridAxis azimuth{0, M_PI / 18, 36};
    for (int n = 0; n < 13; ++n)
    {
        MatrixXcd values = 0.1 * RandomMatrix(2, Eigen::Index{zenith.count} * azimuth.count);
        for (Eigen::Index k = 0; k < values.cols(); ++k)
        {
            values.col(k) +=
                mamp::Multiply(geometry.GetFields(azimuth.Get(k % 36), zenith.Get(k / 36)),
                               weights.col(n));
        }
        antenna.patterns.push_back(
            {"noisy", {zenith, azimuth, values.cast<std::complex<float>>()}});
        antenna.patterns.back().incident = 1;
    }
    const auto [elements, coupling] = mamp::Embed(antenna, 13);
    const MatrixXcd radiated =
        z(0).real() * mamp::Project(elements.GetPatterns()->GetOverlaps(), coupling.GetRadiation());
    MAMP_EXPECT_IN(
        mamp::PrincipalEigenpair(radiated, mamp::HermitianPart(coupling.GetImpedance())).value,
        0.95,
        1.0001);
    // With every port driven, the best beam is no better than the noiseless array's.
    const MampArray noisy(elements, coupling);
    const MampArray clean(MampGeometry(geometry.GetPositions(), 13));
    for (const double inclination : {M_PI_2, 1.0})
    {
        const auto getBest = [&](const MampArray& array) {
            const MatrixXcd fields = array.GetGeometry().GetFields(0.3, inclination);
            return array.GetCentroid({}, mamp::OuterGram(fields.adjoint())).eigenvalue;
        };
        MAMP_EXPECT_IN(getBest(noisy) / getBest(clean), 0.2, 1);
    }
}

/** What nec2c finds for some wires that lean, cross and lose power, with 50 ohm or loads at their
 * ports. */
struct WireSolution
{
    static constexpr int PORTS = 4;
    static constexpr int FEED = 11;

    /** Put 1 V behind one port's load, and ask for the field on a grid of degrees. */
    WireSolution(int driven, const std::array<Complex, PORTS>& loads, const std::string& grid)
    {
        std::string deck = "CE\n"
                           "GW 1 21 0 0 -.03 0 0 .03 2e-4\n"
                           "GW 2 21 .03 -.02 -.02 .03 .02 .025 2e-4\n"
                           "GW 3 21 -.05 .02 .01 .004 .04 .02 2e-4\n"
                           "GW 4 21 -.01 -.03 -.01 -.04 -.02 .04 2e-4\n"
                           "GE 0\nFR 0 1 0 0 2400 0\nLD 5 0 0 0 2e5\n";
        for (int n = 0; n < PORTS; ++n)
        {
            deck += MampText("LD 4 ",
                             n + 1,
                             ' ',
                             FEED,
                             ' ',
                             FEED,
                             ' ',
                             loads[n].real(),
                             ' ',
                             loads[n].imag(),
                             '\n');
        }
        const mamp::ExternalProgram solver("nec2c", "the test");
        std::ofstream(solver.GetPath("in"))
            << deck << "EX 0 " << driven + 1 << ' ' << FEED << " 0 1 0\nRP 0 " << grid << "\nEN\n";
        solver.Run({"-iin", "-oout"});
        const mamp::Input output = mamp::Input::Read(solver.GetPath("out"));
        const MatrixXcd segments = mamp::ParseNecCurrents(output, PORTS * 21, 1);
        for (int n = 0; n < PORTS; ++n)
        {
            currents(n) = segments(n * 21 + FEED - 1);
        }
        mamp::LineReader reader(
            {"out", output.bytes.substr(output.bytes.find("RADIATION PATTERNS"))});
        while (const auto line = reader.Next())
        {
            const std::vector<std::string_view> words = mamp::Split(*line, " ");
            if (words.size() >= 11 && mamp::ToNumber(words[0]))
            {
                const auto get = [&](size_t k) { return mamp::ToNumber(words[k]).value(); };
                const size_t end = words.size();
                rows.push_back({get(0),
                                get(1),
                                get(4),
                                std::polar(get(end - 4), get(end - 3) * M_PI / 180),
                                std::polar(get(end - 2), get(end - 1) * M_PI / 180)});
            }
        }
        efficiency = std::stod(output.bytes.substr(
                         output.bytes.find('=', output.bytes.find("EFFICIENCY")) + 1)) /
                     100;
    }

    struct Row
    {
        double theta;
        double phi;
        double gainDb;
        Complex alongTheta;
        Complex alongPhi;
    };

    Eigen::Vector4cd currents;
    std::vector<Row> rows;
    double efficiency;
};

MAMP_TEST(LeaningLossyWiresMatchTheLoadedSolution)
{
    if (mamp::Skips(!MampNec().IsAvailable(), "nec2c is not installed"))
    {
        return;
    }
    MatrixXcd admittance(4, 4);
    std::vector<std::string> texts;
    for (int n = 0; n < WireSolution::PORTS; ++n)
    {
        const WireSolution solution(n, {50, 50, 50, 50}, "19 37 1000 0 0 10 10");
        admittance.col(n) = solution.currents;
        std::string& text = texts.emplace_back(
            "3.0\nFarfield\n1\n0 0 0\n0 0 1\n1 0 0\n-1\n-1\n0.0025\n2.4e9\n37 19\n");
        for (const WireSolution::Row& row : solution.rows)
        {
            text += MampText(row.phi,
                             ' ',
                             row.theta,
                             ' ',
                             row.alongTheta.real(),
                             ' ',
                             row.alongTheta.imag(),
                             ' ',
                             row.alongPhi.real(),
                             ' ',
                             row.alongPhi.imag(),
                             '\n');
        }
    }
    const mamp::TestExport files(CreateTempDirFilename("wires"),
                                 mamp::Invert(admittance, "Y") - 50 * MatrixXcd::Identity(4, 4));
    for (size_t n = 0; n < texts.size(); ++n)
    {
        files.Write(MampText(n + 1, ".ffs"), texts[n]);
    }
    const MampArray array = files.GetHelper("*.ffs", 1)->Build().WithLoads({-20, -300, 3});
    for (uint32_t state = 0; state < 8; ++state)
    {
        const MampCodeword codeword{Eigen::VectorXcd::Ones(1), MampSwitches(3, state)};
        std::array<Complex, 4> loads{};
        for (uint32_t k = 0; k < 3; ++k)
        {
            loads[k + 1] = array.GetLoads().GetImpedance(k, codeword.switches[k]);
        }
        const WireSolution truth(0, loads, "8 11 1000 4 3 23 33");
        double worst = 0;
        for (const WireSolution::Row& row : truth.rows)
        {
            const double gainDb =
                MampToDb(array.GetGain(codeword, row.phi * M_PI / 180, row.theta * M_PI / 180));
            worst = std::max(worst, row.gainDb > -15 ? std::abs(gainDb - row.gainDb) : 0);
        }
        MAMP_EXPECT(truth.rows.size() == 88);
        MAMP_EXPECT(truth.efficiency < 0.97);
        MAMP_EXPECT_IN(worst, 0, 0.1);
        MAMP_EXPECT_NEAR(array.GetEfficiency(codeword), truth.efficiency, 0.01);
    }
}

} // namespace
