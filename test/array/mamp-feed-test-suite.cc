// SPDX-License-Identifier: GPL-2.0-or-later

// Source impedances against reference values and circuit theory, from the array to the link.

#include "../../model/common/mamp-linear-algebra.h"
#include "../support/mamp-test-trainer.h"
#include "../support/mamp-test.h"

#include "ns3/mamp-antenna-array.h"
#include "ns3/mamp-codebook-file.h"
#include "ns3/mamp-codebook-helper.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-dipole.h"
#include "ns3/mamp-helper.h"
#include "ns3/mamp-quadratic-model.h"

using namespace ns3;
using mamp::MakeTrainer;

namespace
{

mamp::Suite g_suite("mamp-feed");

using Complex = std::complex<double>;

MAMP_TEST(AvailablePowerMatchesTheReference)
{
    const MampArray array(MampGeometry::Rings(2, 16));
    const MampCodeword codeword{Eigen::Vector2cd(1, Complex(0, 1)),
                                MampSwitchesOn(16, {3, 6, 12, 13})};
    const auto expect = [&](const MampFeed& feed, double milliwatts, double lossDb) {
        const MampArray fed = array.WithFeed(feed).WithLoads(array.GetLoads());
        MAMP_EXPECT_NEAR(1e3 * fed.GetAvailablePower(codeword), milliwatts, 1e-6);
        MAMP_EXPECT_NEAR(1e3 * fed.GetAcceptedPower(codeword), 17.448684, 1e-6);
        MAMP_EXPECT_NEAR(MampToDb(fed.GetGain(codeword, 0)), 5.9300 - lossDb, 1e-4);
    };
    expect({}, 17.448684, 0);
    expect(MampFeed(50), 21.665219, 0.9400);
    expect(MampFeed({80, -90}), 18.552322, 0.2664);
}

MAMP_TEST(SourcesObeyCircuitTheory)
{
    for (int trial = 0; trial < 30; ++trial)
    {
        const Complex source{Uniform(1, 200), Uniform(-200, 200)};
        const uint32_t active = Integer(1, 4);
        const MampArray array = MampArray(MampGeometry::Rings(active, active * Integer(0, 4)),
                                          {Uniform(-80, 80), Uniform(-300, -100), 2})
                                    .WithFeed(MampFeed(source));
        const MampCodeword codeword = RandomCodeword(array.GetGeometry());
        const Eigen::VectorXcd sources =
            codeword.voltages + source * array.GetCurrents(codeword).head(active);
        const double available = array.GetAvailablePower(codeword);
        MAMP_EXPECT_IN(mamp::Distance(array.GetSourceVoltages(codeword), sources), 0, 1e-12);
        MAMP_EXPECT_NEAR(sources.squaredNorm() / (4 * source.real()) / available, 1, 1e-12);
        MAMP_EXPECT_IN(array.GetAcceptedPower(codeword) / available, 0, 1);
        MAMP_EXPECT_IN(mamp::Distance(array.ApplySources(codeword.switches, sources).voltages,
                                      codeword.voltages),
                       0,
                       1e-12);
    }
}

MAMP_TEST(ScoresAreSlopesBehindAFeed)
{
    const Complex source{60, -90};
    const MampArray array = MampArray(MampGeometry::Rings(2, 8)).WithFeed(MampFeed(source));
    const MampQuadraticModel model(array);
    const Eigen::MatrixXcd covariance = mamp::OuterGram(RandomMatrix(10, 3));
    const Eigen::MatrixXcd& z = array.GetCoupling().GetImpedance();
    const auto mu = [&](const Eigen::VectorXd& states) {
        const Eigen::MatrixXcd map = model.GetRelaxedCurrentMap(states);
        const Eigen::MatrixXcd reflected =
            mamp::Multiply(z.topRows(2), map) - std::conj(source) * map.topRows(2);
        return mamp::PrincipalEigenpair(mamp::Project(covariance, map),
                                        mamp::Project(mamp::HermitianPart(z), map) +
                                            mamp::OuterGram(reflected.adjoint()) /
                                                (4 * source.real()))
            .value;
    };
    const Eigen::VectorXd scores = model.GetScores(covariance);
    for (int k = 0; k < 8; ++k)
    {
        const Eigen::VectorXd step = 1e-5 * Eigen::VectorXd::Unit(8, k);
        MAMP_EXPECT_NEAR((mu(step) - mu(-step)) / 2e-5, scores(k), 1e-6 * scores.norm());
    }
}

MAMP_TEST(ImpedancesAreReadAsPeopleWriteThem)
{
    for (const char* text : {"80-90j",
                             "80-j90",
                             " 80 - 90i ",
                             "(80-90J)",
                             "8e1-9e1j",
                             "80+-90j",
                             "80-90j ohm",
                             "80 \u2212 j90 \u03A9"})
    {
        MAMP_EXPECT(MampFeed::Parse(text).GetImpedance() == Complex(80, -90));
    }
    MAMP_EXPECT(MampFeed::Parse("50ohm").GetName() == "50");
    MAMP_EXPECT(MampFeed::Parse("Best").IsBest());
    MAMP_EXPECT(MampFeed::Parse("matched").IsMatched());
    for (int trial = 0; trial < 50; ++trial)
    {
        const MampFeed feed(
            {std::pow(10, Uniform(-2, 5)), Uniform(-1, 1) * std::pow(10, Uniform(-9, 5))});
        MAMP_EXPECT(MampFeed::Parse(feed.GetName()).GetImpedance() == feed.GetImpedance());
    }
    for (const char* text : {"", "80,90", "80 90", "80-90", "80-j", "nan", "match", "1+2j+3"})
    {
        MAMP_EXPECT_ERROR("such as 50 or 80-90j", MampFeed::Parse(text));
    }
    for (const char* text : {"0", "-50", "90j", "1e300"})
    {
        MAMP_EXPECT_ERROR("needs a resistance", MampFeed::Parse(text));
    }
}

MAMP_TEST(TheAntennaFollowsItsAttribute)
{
    const auto antenna = CreateObject<MampAntennaArray>();
    const MampCodeword codeword{Eigen::Vector2cd(1, Complex(0, 1)),
                                MampSwitchesOn(16, {3, 6, 12, 13})};
    antenna->SetCodeword(codeword);
    antenna->SetAttribute("SourceImpedance", StringValue("50"));
    MAMP_EXPECT_ERROR("ResolveFeed", antenna->SetAttribute("SourceImpedance", StringValue("best")));
    MAMP_EXPECT_ERROR("ResolveFeed",
                      antenna->SetArray(antenna->GetArray().WithFeed(MampFeed::Best())));
    antenna->SetAttribute("OnReactance", DoubleValue(0));
    antenna->SetAttribute("OnReactance", DoubleValue(80));
    MAMP_EXPECT_NEAR(MampToDb(antenna->GetGain(Angles(0, M_PI_2))), 5.9300 - 0.9400, 1e-4);
}

MAMP_TEST(ALoneDipolesBestFeedIsItsConjugate)
{
    const MampArray dipole = MampArray(MampGeometry::FullyActive(1)).WithFeed(MampFeed::Best());
    MAMP_EXPECT(MakeTrainer("umi-nlos", 0, 10)->Train(dipole).GetNotes().at("feed") ==
                "73.1-42.5j");
    MAMP_EXPECT(MampCodebook::Dft(dipole, 0).ResolveFeed(dipole).GetFeed().GetName() ==
                "73.1-42.5j");
}

MAMP_TEST(NoFixedFeedBeatsTheBest)
{
    const auto trainer = MakeTrainer("umi-nlos", 4, 1500);
    const std::vector<MampArray> arrays{MampArray(MampGeometry::Rings(2, 8), {20, -200, 2}),
                                        MampArray(MampGeometry::Grid(2, 2, 0.3))};
    for (const MampArray& matched : arrays)
    {
        const MampArray open = matched.WithFeed(MampFeed::Best());
        const MampTrainingResult best = trainer->TrainWithHistory(open);
        for (const double resistance : {30, 50, 80, 120})
        {
            for (const double reactance : {-120, -80, -40, 0})
            {
                MAMP_EXPECT_IN(
                    trainer->TrainWithHistory(matched.WithFeed(MampFeed({resistance, reactance})))
                        .gainDb,
                    0,
                    best.gainDb + 0.05);
            }
        }
        MAMP_EXPECT_IN(best.gainDb, 0, trainer->TrainWithHistory(matched).gainDb);
        // Giving the value that was found changes nothing.
        const MampArray fixed = best.codebook.ResolveFeed(open);
        MAMP_EXPECT(trainer->Train(fixed).GetCodewords() == best.codebook.GetCodewords());
        MAMP_EXPECT_NEAR(trainer->EvaluateUnlimited(open).gainDb,
                         trainer->EvaluateUnlimited(fixed).gainDb,
                         0);
        MAMP_EXPECT_IN(trainer->Evaluate(open, best.codebook).gainDb,
                       0,
                       trainer->EvaluateUnlimited(open).gainDb);
    }
}

MAMP_TEST(AStoredCodebookKeepsItsFeed)
{
    const MampArray matched(MampGeometry::Rings(2, 4));
    const MampArray open = matched.WithFeed(MampFeed::Best());
    const MampCodebook trained =
        MakeTrainer("umi-nlos", 2, 100)->Train(matched.WithFeed(MampFeed({61.25, -70})));
    const std::string path = CreateTempDirFilename("fed.csv");
    MampCodebookFile::Save(path, trained);
    MAMP_EXPECT(mamp::CatchWarnings([&] { MampCodebookFile::Load(path, open); }).empty());
    MAMP_EXPECT(MampCodebookFile::Load(path).ResolveFeed(open).GetFeed().GetName() == "61.25-70j");
    MAMP_EXPECT_WARNING("'61.25-70j', but is run with 'matched'",
                        MampCodebookFile::Load(path, matched));
    for (const MampCodeword& codeword : trained.GetCodewords())
    {
        MAMP_EXPECT_NEAR(matched.GetAcceptedPower(codeword), 1, 1e-12);
    }
    MampCodebookFile::Save(path, MampCodebook(trained.GetCodewords(), {{"feed", "fifty"}}));
    MAMP_EXPECT_ERROR("fed.csv: a source impedance is", MampCodebookFile::Load(path, open));

    // One from before feeds were noted gets the value that wastes least of its codewords' power.
    const MampCodebook old(trained.GetCodewords());
    const auto getAccepted = [&](Complex source) {
        double total = 0;
        for (const MampCodeword& codeword : old.GetCodewords())
        {
            total += 1 / matched.WithFeed(MampFeed(source)).GetAvailablePower(codeword);
        }
        return total;
    };
    const Complex found = old.ResolveFeed(open).GetFeed().GetImpedance();
    for (const Complex step :
         {Complex(0.2, 0), Complex(-0.2, 0), Complex(0, 0.2), Complex(0, -0.2)})
    {
        MAMP_EXPECT(getAccepted(found + step) < getAccepted(found));
    }
}

void
KeepSnr(double* snrDb, const MampReportRecord& record)
{
    *snrDb = record.trueSnrDb;
}

MAMP_TEST(TheLinkLosesWhatIsReflected)
{
    const MampArray dipole(MampGeometry::FullyActive(1));
    const auto simulate = [&](const MampFeed& feed) {
        const auto mamp = CreateObject<MampHelper>();
        const MampCodebook codebook = MampCodebook::Dft(dipole.WithFeed(MampFeed(50)), 0);
        mamp->InstallGnbs(mamp::MakeNode({0, 0, 10}), dipole.WithFeed(feed), codebook);
        const auto ue = mamp->InstallUes(mamp::MakeNode({60, 10, 1.5})).Get(0);
        mamp->AssignStreams(0);
        double snrDb = NAN;
        ue->TraceConnectWithoutContext("Report", MakeBoundCallback(&KeepSnr, &snrDb));
        Simulator::Stop(MilliSeconds(2));
        Simulator::Run();
        Simulator::Destroy();
        return snrDb;
    };
    const Complex z = MampDipole::GetSelfImpedance();
    const double expectedDb = simulate({}) + MampToDb(1 - std::norm((z - 50.0) / (z + 50.0)));
    MAMP_EXPECT_NEAR(simulate(MampFeed(50)), expectedDb, 1e-9);
    MAMP_EXPECT_NEAR(simulate(MampFeed::Best()), expectedDb, 1e-9);
}

} // namespace
