// SPDX-License-Identifier: GPL-2.0-or-later

// The Lloyd loop and its helper against closed forms and a separate implementation's gains.

#include "../../model/common/mamp-linear-algebra.h"
#include "../../model/common/mamp-parallel.h"
#include "../support/mamp-test-trainer.h"
#include "../support/mamp-test.h"

#include "ns3/mamp-codebook-helper.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-dipole.h"
#include "ns3/mamp-iid-channel-source.h"
#include "ns3/mamp-stored-channel-source.h"

using namespace ns3;
using mamp::MakeTrainer;

namespace
{

mamp::Suite g_suite("mamp-training");

double
TrainAndTest(MampCodebookHelper& trainer,
             const MampArray& array,
             uint32_t maxOn,
             const std::string& algorithm)
{
    trainer.SetAttribute("MaxOn", UintegerValue(maxOn));
    trainer.SetAttribute("Algorithm", StringValue(algorithm));
    return trainer.Evaluate(array, trainer.Train(array)).gainDb;
}

MAMP_TEST(GainsMatchASeparateImplementation)
{
    const MampArray two(MampGeometry::FullyActive(2));
    const MampArray eight(MampGeometry::FullyActive(8));
    const MampArray small(MampGeometry::Rings(2, 8));
    const MampArray large(MampGeometry::Rings(2, 16));
    const auto iid = MakeTrainer("iid", 4, 10000);
    iid->SetAttribute("Starts", UintegerValue(1));
    MAMP_EXPECT_NEAR(TrainAndTest(*iid, two, 0, "exhaustive"), 5.92, 0.15);
    MAMP_EXPECT_NEAR(TrainAndTest(*iid, eight, 0, "exhaustive"), 8.94, 0.15);
    MAMP_EXPECT_NEAR(TrainAndTest(*iid, small, 4, "exhaustive"), 8.09, 0.15);
    MAMP_EXPECT_NEAR(TrainAndTest(*iid, small, 4, "perturbation"), 7.83, 0.3);

    const auto umi = MakeTrainer("umi-nlos", 4, 2000);
    umi->PlanSweep({two.GetGeometry(), large.GetGeometry()});
    MAMP_EXPECT_NEAR(TrainAndTest(*umi, two, 0, "exhaustive"), 5.94, 0.15);
    const double exhaustive = TrainAndTest(*umi, large, 4, "exhaustive");
    MAMP_EXPECT_NEAR(exhaustive, 9.15, 0.15);
    MAMP_EXPECT_NEAR(TrainAndTest(*umi, large, 4, "perturbation"), 9.04, 0.15);
    MAMP_EXPECT_NEAR(TrainAndTest(*umi, large, 4, "local-search"), exhaustive, 0.05);
}

MAMP_TEST(UnlimitedFeedbackReachesTheClosedForm)
{
    // E[h P^-1 h^H] is the trace of P^-1 for i.i.d. entries.
    const MampArray array(MampGeometry::FullyActive(4, 0.4));
    const double trace =
        mamp::Invert(mamp::HermitianPart(array.GetCoupling().GetImpedance()), "Re Z")
            .trace()
            .real();
    const MampGain gain = MakeTrainer("iid", 4, 5000)->EvaluateUnlimited(array);
    MAMP_EXPECT_NEAR(gain.gainDb,
                     MampToDb(2 * MampDipole::GetSelfImpedance().real() * trace),
                     1.5 * gain.ci95Db);
}

MAMP_TEST(LocalSearchStandsInForAlgorithm2UnderEitherName)
{
    const auto trainer = MakeTrainer("iid", 2, 100);
    const auto evaluate = [&](const char* algorithm) {
        trainer->SetAttribute("Algorithm", StringValue(algorithm));
        return trainer->EvaluateUnlimited(MampArray(MampGeometry::Rings(2, 16))).gainDb;
    };
    const double bound = evaluate("local-search");
    MAMP_EXPECT(evaluate("perturbation") == bound);
    MAMP_EXPECT(evaluate("ns3::MampPerturbationSolver") == bound);
}

MAMP_TEST(ConfidenceIntervalIsThatOfRayleighFading)
{
    // One dipole's gain is exponential, so its deviation equals its mean.
    const MampArray dipole(MampGeometry::FullyActive(1));
    const MampGain gain =
        MakeTrainer("iid", 0, 10000)->Evaluate(dipole, MampCodebook::Dft(dipole, 0));
    MAMP_EXPECT_NEAR(gain.ci95Db, 4.343 * 1.96 / 100, 0.005);
    MAMP_EXPECT_NEAR(gain.gainDb, 3.01, 0.15);
}

MAMP_TEST(DftBeamsGiveTheArrayGain)
{
    // Ten wavelengths apart, elements hardly couple.
    for (const uint32_t active : {8, 12})
    {
        const MampArray array(MampGeometry::FullyActive(active, 10.3));
        const MampCodebook codebook = MampCodebook::Dft(array, 10);
        MampChannelSet planeWave(1, 1, active);
        planeWave.SetSample(0, array.GetGeometry().GetSteering(Uniform(0, 6)));
        MAMP_EXPECT_NEAR(MampGain::OfCodebook(array, codebook, planeWave).gainDb,
                         MampToDb(2.0 * active),
                         0.25);
    }
}

MAMP_TEST(ExactSolversNeverLoseGainAndAlgorithm2KeepsItsBest)
{
    const MampArray array(MampGeometry::Rings(2, 12));
    const MampChannelSet channels = RandomChannels(700, 2, 14);
    for (const std::string algorithm : {"exhaustive", "local-search", "perturbation"})
    {
        const auto solver = MampCentroidSolver::CreateByName(algorithm);
        solver->Prepare(array, 4);
        const MampTrainingResult result = MampLloyd(*solver, {15, 0, 1}).Train(channels, 5);
        MAMP_EXPECT(result.historyDb.size() == 15);
        for (size_t k = 1; k < 15 && algorithm != "perturbation"; ++k)
        {
            MAMP_EXPECT_IN(result.historyDb[k] - result.historyDb[k - 1], -1e-10, 3);
        }
        MAMP_EXPECT_NEAR(MampGain::OfCodebook(array, result.codebook, channels).gainDb,
                         *std::max_element(result.historyDb.begin(), result.historyDb.end()),
                         1e-10);
    }
}

MAMP_TEST(EmptyCellsArePutToUse)
{
    const MampArray array(MampGeometry::Rings(2, 4));
    const MampChannelSet channels = RandomChannels(8, 1, 6);
    const auto solver = MampCentroidSolver::CreateByName("exhaustive");
    solver->Prepare(array, 4);
    // Eight copies of one codeword leave seven cells empty.
    const MampCodebook copies(std::vector(8, RandomCodeword(array.GetGeometry())));
    const MampTrainingResult result = MampLloyd(*solver, {10, 0}).Refine(channels, copies);
    MAMP_EXPECT_NEAR(result.gainDb, MampGain::OfUnlimitedFeedback(*solver, channels).gainDb, 0.05);
}

MAMP_TEST(RestartsMakeSmallCodebooksReliable)
{
    const MampArray array(MampGeometry::Rings(2, 16));
    const auto trainer = MakeTrainer("umi-nlos", 1, 500);
    const auto solver = MampCentroidSolver::CreateByName("exhaustive");
    solver->Prepare(array, 3);
    const auto spread = [&](uint32_t starts) {
        Eigen::ArrayXd gains(8);
        for (uint32_t seed = 0; seed < gains.size(); ++seed)
        {
            gains(seed) = MampLloyd(*solver, {20, 1e-4, starts, seed})
                              .Train(trainer->GetTrainingChannels(array), 1)
                              .gainDb;
        }
        return gains.maxCoeff() - gains.minCoeff();
    };
    MAMP_EXPECT_IN(spread(1), 0.3, 5);
    MAMP_EXPECT_IN(spread(0), 0, 0.1);
}

MAMP_TEST(EachTaskRunsOnceAndTheFirstOnTheCaller)
{
    for (size_t trial = 0; trial < 200; ++trial)
    {
        std::vector<std::vector<uint32_t>> workers(trial % 20);
        mamp::ParallelFor(8, workers.size(), [&](size_t index, uint32_t worker) {
            workers.at(index).push_back(worker);
        });
        for (size_t index = 0; index < workers.size(); ++index)
        {
            MAMP_EXPECT(workers[index].size() == 1);
            MAMP_EXPECT((index > 0 || workers[index][0] == 0));
        }
    }
}

MAMP_TEST(CodebookDependsOnTheRunAndNotOnThreads)
{
    const MampArray array(MampGeometry::Rings(2, 12));
    const auto train = [&](const char* algorithm, uint32_t threads, uint32_t run) {
        RngSeedManager::SetRun(run);
        const auto trainer = MakeTrainer("iid", 6, 2000);
        trainer->SetAttribute("Threads", UintegerValue(threads));
        trainer->SetAttribute("Iterations", UintegerValue(3));
        trainer->SetAttribute("Algorithm", StringValue(algorithm));
        return trainer->Train(array).GetCodewords();
    };
    for (const char* algorithm : {"exhaustive", "local-search"})
    {
        MAMP_EXPECT(train(algorithm, 1, 7) == train(algorithm, 5, 7));
        MAMP_EXPECT(train(algorithm, 1, 7) != train(algorithm, 1, 8));
    }
}

MAMP_TEST(TrainingReportsFromInsideItsSteps)
{
    for (const char* algorithm : {"exhaustive", "local-search"})
    {
        const Ptr<MampCentroidSolver> solver = MampCentroidSolver::CreateByName(algorithm);
        solver->Prepare(MampArray(MampGeometry::Rings(2, 8)), 4, 16, 1);
        std::vector<double> shares{0};
        const mamp::Stage stage([&](double done) { shares.push_back(done); });
        MampLloyd(*solver, {1, 0, 2}).Train(RandomChannels(5000, 1, 10), 4);
        // Each of the eight steps is an eighth of the work.
        for (size_t k = 1; k < shares.size(); ++k)
        {
            MAMP_EXPECT_IN(shares[k] - shares[k - 1], -1e-12, 0.02);
        }
        MAMP_EXPECT_NEAR(shares.back(), 1, 1e-12);
    }
}

MAMP_TEST(TestChannelsAreSeparate)
{
    const MampArray array(MampGeometry::FullyActive(3));
    const auto stored = CreateObject<MampStoredChannelSource>();
    stored->SetChannels(RandomChannels(100, 1, 3));
    const auto fromStore = MakeTrainer("iid", 2, 0);
    fromStore->SetChannelSource(stored);
    MAMP_EXPECT(fromStore->CountTestSamples(array) == 20);
    for (const auto& trainer : {fromStore, MakeTrainer("iid", 2, 50), MakeTrainer("umi", 2, 50)})
    {
        const Eigen::MatrixXcd training =
            trainer->GetTrainingChannels(array).GetData().colwise().normalized();
        const Eigen::MatrixXcd test =
            trainer->GetTestChannels(array).GetData().colwise().normalized();
        MAMP_EXPECT_IN(mamp::Multiply(training.adjoint(), test).real().maxCoeff(), 0, 1 - 1e-9);
    }
    fromStore->SetAttribute("Samples", UintegerValue(90));
    fromStore->SetAttribute("TestSamples", UintegerValue(20));
    MAMP_EXPECT_ERROR("100 stored channels are too few", fromStore->Train(array));
}

MAMP_TEST(KeptChannelsFollowTheirSourcesSettings)
{
    const MampArray array(MampGeometry::FullyActive(2));
    const auto source = CreateObject<MampIidChannelSource>();
    const auto trainer = MakeTrainer("umi", 2, 10);
    trainer->SetChannelSource(source);
    MAMP_EXPECT(trainer->GetTrainingChannels(array).GetNumRows() == 1);
    source->SetAttribute("ReceiveAntennas", UintegerValue(3));
    MAMP_EXPECT(trainer->GetTrainingChannels(array).GetNumRows() == 3);
}

MAMP_TEST(ImpossibleTrainingIsRefused)
{
    const MampArray array(MampGeometry::Rings(2, 8));
    MAMP_EXPECT_ERROR("63 samples are fewer than the 64 codewords",
                      MakeTrainer("iid", 6, 63)->Train(array));
    MAMP_EXPECT_ERROR("no such file", MakeTrainer("umi-nloss", 2, 10)->Train(array));
    MAMP_EXPECT_ERROR("exceed the limit", MakeTrainer("iid", 2, MampLimits::SAMPLES)->Train(array));
    MAMP_EXPECT_ERROR(
        "2 active and 0 parasitic",
        MakeTrainer("iid", 2, 10)
            ->Evaluate(array, MampCodebook::Dft(MampArray(MampGeometry::FullyActive(2)), 2)));
}

} // namespace
