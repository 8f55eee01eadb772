// SPDX-License-Identifier: GPL-2.0-or-later

// Codewords of two layers: their power, their training, and what they carry.

#include "../../model/codebook/mamp-quantizer.h"
#include "../../model/common/mamp-linear-algebra.h"
#include "../../model/phy/mamp-active-codebook.h"
#include "../../model/phy/mamp-receiver.h"
#include "../support/mamp-test-trainer.h"
#include "../support/mamp-test.h"

#include "ns3/mamp-antenna-array.h"
#include "ns3/mamp-quadratic-model.h"
#include "ns3/mamp-state-list.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-layer-codebook");

using Eigen::MatrixXcd;

/** @return det(W^H R W) */
double
GetDeterminant(const MatrixXcd& covariance, const MatrixXcd& weights)
{
    const MatrixXcd gram = mamp::Project(covariance, weights);
    return (gram(0, 0) * gram(1, 1) - gram(0, 1) * gram(1, 0)).real();
}

/** @return the mean gain over the sphere, which is radiated power over transmit power */
double
GetRadiatedShare(const MampArray& array, const MampPrecoder& precoder)
{
    const auto antenna = CreateObject<MampAntennaArray>();
    antenna->SetArray(array);
    antenna->SetPrecoder(precoder);
    constexpr int steps = 24;
    double sum = 0;
    for (int row = 0; row < steps; ++row)
    {
        const double inclination = M_PI * (row + 0.5) / steps;
        for (int column = 0; column < 2 * steps; ++column)
        {
            sum += antenna->GetGain(Angles(M_PI * column / steps, inclination)) *
                   std::sin(inclination);
        }
    }
    return sum * M_PI / (4 * steps * steps);
}

MAMP_TEST(TwoLayersRadiateThePowerOfOne)
{
    for (uint32_t active = 2; active <= 4; ++active)
    {
        const MampArray matched(MampGeometry::Rings(active, active == 3 ? 0 : 8, 0.3, 0.7));
        const MampCodeword one = RandomCodeword(matched.GetGeometry());
        const MatrixXcd covariance =
            mamp::OuterGram(RandomMatrix(matched.GetGeometry().GetNumElements(), 3));
        MAMP_EXPECT_NEAR(GetRadiatedShare(matched, one), 1, 1e-4);
        MAMP_EXPECT_NEAR(GetRadiatedShare(matched, {RandomMatrix(active, 2), one.switches}),
                         1,
                         1e-4);

        for (const MampArray& array : {matched, matched.WithFeed(MampFeed({50, -20}))})
        {
            for (const MampPrecoder& two :
                 {array.GetLayerCentroid(one.switches, covariance, 2),
                  array.MakePrecoder(one.switches, RandomMatrix(active, 2))})
            {
                const double each = array.GetAvailablePower(two.GetLayer(0));
                MAMP_EXPECT_NEAR(array.GetAcceptedPower(two.GetLayer(0)) +
                                     array.GetAcceptedPower(two.GetLayer(1)),
                                 1,
                                 1e-12);
                MAMP_EXPECT_NEAR(GetRadiatedShare(array, two), 1 / (2 * each), 1e-4);
                // Whatever the two symbols, the layers' powers add, and are equal.
                const Eigen::VectorXcd symbols = RandomMatrix(2, 1);
                const MampCodeword sum{two.voltages.lazyProduct(symbols), two.switches};
                MAMP_EXPECT_NEAR(array.GetAvailablePower(sum), each * symbols.squaredNorm(), 1e-12);
            }
        }
    }
}

MAMP_TEST(TheSolversFindTheLargestDeterminant)
{
    for (uint32_t trial = 0; trial < 6; ++trial)
    {
        const uint32_t active = 2 + trial % 3;
        const uint32_t parasitic = active == 3 ? 6 : 8;
        const MampArray array =
            MampArray(MampGeometry::Rings(active, parasitic, 0.2), {Uniform(-80, 80), -300, 2})
                .WithFeed(trial < 3 ? MampFeed() : MampFeed({Uniform(30, 150), Uniform(-150, 50)}));
        std::vector<MampRegion> regions;
        const auto rate = [&](const MampSwitches& state, size_t k) {
            const MatrixXcd& covariance = regions[k].covariance;
            return GetDeterminant(
                covariance,
                array.GetLayerWeights(array.GetLayerCentroid(state, covariance, 2)));
        };
        Eigen::ArrayXd best = Eigen::ArrayXd::Zero(6);
        for (Eigen::Index k = 0; k < best.size(); ++k)
        {
            regions.push_back({std::pow(10, Uniform(-30, 30)) *
                                   mamp::OuterGram(RandomMatrix(active + parasitic, 2 + 2 * k)),
                               {},
                               2});
            if (k % 2 == 0)
            {
                regions[k].previous = MampSwitchesOn(parasitic, {1});
            }
            for (const MampSwitches& state : MampListStates(parasitic, 2))
            {
                best(k) = std::max(best(k), rate(state, k));
                const MatrixXcd other =
                    array.GetLayerWeights(array.MakePrecoder(state, RandomMatrix(active, 2)));
                MAMP_EXPECT_IN(GetDeterminant(regions[k].covariance, other) / best(k), 0, 1 + 1e-9);
            }
        }
        const auto solve = [&](const char* algorithm) {
            const auto solver = MampCentroidSolver::CreateByName(algorithm);
            solver->Prepare(array, 2, regions.size());
            return solver->Solve(regions);
        };
        mamp::ForEachInstructionSet([&] {
            const std::vector<MampCentroid> found = solve("exhaustive");
            for (size_t k = 0; k < regions.size(); ++k)
            {
                MAMP_EXPECT_NEAR(rate(found[k].codeword.switches, k) / best(k), 1, 1e-9);
            }
        });
        const std::vector<MampCentroid> climbed = solve("local-search");
        for (size_t k = 0; k < regions.size(); ++k)
        {
            const MampSwitches& end = climbed[k].codeword.switches;
            for (const MampSwitches& state : MampListStates(parasitic, 2))
            {
                if ((state - end).count() <= 1 && (end - state).count() <= 1) // a flip or a swap
                {
                    MAMP_EXPECT_IN(rate(state, k) / rate(end, k), 0, 1 + 1e-8);
                }
            }
        }
    }
}

MAMP_TEST(AlgorithmTwoScoresTheSlopeOfBothLayers)
{
    const MampArray array(MampGeometry::Rings(3, 6));
    const MampQuadraticModel model(array);
    const MatrixXcd covariance = mamp::OuterGram(RandomMatrix(9, 4));
    const auto mu = [&](uint32_t k, double state) {
        const MatrixXcd map = model.GetRelaxedCurrentMap(state * Eigen::VectorXd::Unit(6, k));
        const MatrixXcd power =
            mamp::Project(mamp::HermitianPart(array.GetCoupling().GetImpedance()), map);
        return std::sqrt(
            mamp::Eigenvalues(mamp::Project(mamp::Project(covariance, map), mamp::Whiten(power)))
                .tail(2)
                .prod());
    };
    const Eigen::VectorXd scores = model.GetScores(covariance, 2);
    for (uint32_t k = 0; k < 6; ++k)
    {
        MAMP_EXPECT_NEAR(scores(k), (mu(k, 1e-5) - mu(k, -1e-5)) / 2e-5, 1e-7 * scores.norm());
    }
}

MAMP_TEST(TheQuantizerEqualsBruteForce)
{
    MampChannelSet channels = RandomChannels(150, 3, 7);
    channels.SetSample(5, MatrixXcd::Zero(3, 7));
    channels.Scale(1e-40);
    MatrixXcd weights = RandomMatrix(7, 38);
    weights.rightCols(10) = weights.leftCols(10) + 1e-7 * RandomMatrix(7, 10); // twins to floats
    mamp::ForEachInstructionSet([&] {
        const mamp::Partition partition = mamp::QuantizeRankTwo(channels, weights, 2);
        for (uint32_t sample = 0; sample < channels.GetNumSamples(); ++sample)
        {
            const MatrixXcd covariance =
                mamp::OuterGram(channels.GetSample(sample).normalized().adjoint());
            Eigen::ArrayXd gains(19);
            for (Eigen::Index k = 0; k < gains.size(); ++k)
            {
                gains(k) = std::sqrt(GetDeterminant(covariance, weights.middleCols(2 * k, 2)));
            }
            MAMP_EXPECT_NEAR(gains(partition.region[sample]),
                             gains.maxCoeff(),
                             2e-9 * gains.maxCoeff());
            MAMP_EXPECT_NEAR(partition.gain(sample), gains(partition.region[sample]), 1e-12);
        }
    });
}

MAMP_TEST(AUserFindsTheCodewordThatCarriesMost)
{
    const MampArray array(MampGeometry::Rings(3, 6));
    std::vector<MampCodeword> ones;
    std::vector<MampPrecoder> twos;
    while (ones.size() < 19)
    {
        ones.push_back(RandomCodeword(array.GetGeometry()));
        twos.push_back(array.MakePrecoder(ones.back().switches, RandomMatrix(3, 2)));
    }
    mamp::ForEachInstructionSet([&] {
        const mamp::ActiveCodebook codebook(MampCodebook(ones).WithRankTwo(twos),
                                            std::make_shared<mamp::BeamTable>(array));
        for (const Eigen::Index blocks : {1, 7, 32, 51, 273})
        {
            const MatrixXcd estimate =
                std::pow(10, Uniform(-0.5, 2)) * RandomMatrix(Integer(2, 4) * blocks, 9);
            Eigen::ArrayXd bits(twos.size());
            for (uint32_t k = 0; k < bits.size(); ++k)
            {
                const Eigen::ArrayXd sinr =
                    mamp::GetLayerSinrs(codebook.Apply(estimate, 2, k), blocks);
                bits(k) = ((1 + sinr) / (1 + sinr / 256)).log().mean();
            }
            MAMP_EXPECT_NEAR(bits(codebook.ChooseRankTwo(estimate, blocks, 8)),
                             bits.maxCoeff(),
                             1e-6);
        }
        MAMP_EXPECT(codebook.ChooseRankTwo(MatrixXcd::Zero(4, 9), 2, 8) == 0);
    });
}

MAMP_TEST(TheSecondRankLeavesTheFirstAsItIs)
{
    const MampArray array = MampArray(MampGeometry::Rings(2, 8)).WithFeed(MampFeed::Best());
    const auto trainer = mamp::MakeTrainer("iid", 2, 200);
    trainer->SetAttribute("Starts", UintegerValue(2));
    trainer->SetAttribute("Layers", UintegerValue(2));
    const MampCodebook two = trainer->Train(array);
    trainer->SetAttribute("Threads", UintegerValue(1));
    MAMP_EXPECT(trainer->Train(array).GetPrecoders(2) == two.GetPrecoders(2));

    trainer->SetAttribute("Layers", UintegerValue(1));
    MAMP_EXPECT(trainer->GetTrainingChannels(array).GetNumRows() == 1);
    trainer->SetChannelAttribute("ReceiveAntennas", UintegerValue(2));
    const MampCodebook one = trainer->Train(array);
    MAMP_EXPECT(one.GetMaxRank() == 1);
    MAMP_EXPECT(one.GetCodewords() == two.GetCodewords());
    MAMP_EXPECT(one.GetNotes() == two.GetNotes());
}

MAMP_TEST(DftBeamsArePairedWithOrthogonalOnes)
{
    // So far apart, dipoles hardly couple, and the textbook's vectors remain.
    for (const MampGeometry& geometry :
         {MampGeometry::Grid(4, 1, 500.25), MampGeometry::Grid(2, 3, 500.25)})
    {
        const MampArray array(geometry);
        const MampCodebook codebook = MampCodebook::Dft(array, 4, 2);
        const MatrixXcd weights = codebook.GetLayerWeights(array, 2);
        MAMP_EXPECT_NEAR(
            (weights.cwiseAbs2().array() * 2 * geometry.GetNumActive() - 1).abs().maxCoeff(),
            0,
            0.01);
        for (Eigen::Index k = 0; k < 16; ++k)
        {
            MAMP_EXPECT_NEAR(std::abs(weights.col(2 * k).dot(weights.col(2 * k + 1))), 0, 0.01);
            MAMP_EXPECT_NEAR(std::norm(weights.col(2 * k).dot(array.GetWeights(codebook.Get(k)))),
                             0.5,
                             0.01);
        }
    }
}

MAMP_TEST(SpectralEfficienciesMatchTheReference)
{
    // From a separate NumPy implementation: at 0, 10 and 20 dB, one layer and then the better rank.
    const std::vector<MampGeometry> geometries{MampGeometry::FullyActive(2),
                                               MampGeometry::Rings(2, 16),
                                               MampGeometry::FullyActive(8)};
    const double expected[3][3][2]{{{1.92, 1.92}, {4.75, 4.92}, {7.21, 9.35}},
                                   {{2.87, 2.87}, {5.91, 6.33}, {7.38, 11.32}},
                                   {{2.75, 2.79}, {5.78, 6.73}, {7.39, 12.23}}};
    const auto trainer = mamp::MakeTrainer("umi-nlos", 6, 1500);
    trainer->SetAttribute("TestSamples", UintegerValue(800));
    trainer->SetAttribute("Iterations", UintegerValue(4));
    trainer->SetAttribute("Layers", UintegerValue(2));
    trainer->SetChannelAttribute("Subbands", UintegerValue(8));
    trainer->PlanSweep(geometries);
    const double dipole =
        trainer->GetTestChannels(MampArray(geometries[0])).GetData().cwiseAbs2().mean();
    for (size_t k = 0; k < geometries.size(); ++k)
    {
        const MampArray array(geometries[k]);
        const mamp::ActiveCodebook codebook(trainer->Train(array),
                                            std::make_shared<mamp::BeamTable>(array));
        const MampChannelSet& channels = trainer->GetTestChannels(array);
        for (int decade = 0; decade < 3; ++decade)
        {
            Eigen::Array2d sums = Eigen::Array2d::Zero();
            for (uint32_t sample = 0; sample < channels.GetNumSamples(); ++sample)
            {
                const MatrixXcd h =
                    channels.GetSample(sample) * std::sqrt(std::pow(10, decade) / dipole);
                const auto carry = [&](uint32_t rank, uint32_t index) {
                    return ((1 + mamp::GetLayerSinrs(codebook.Apply(h, rank, index), 8)).log() /
                            M_LN2)
                               .min(7.4)
                               .sum() /
                           8;
                };
                const double one = carry(1, codebook.Choose(h));
                sums +=
                    Eigen::Array2d(one, std::max(one, carry(2, codebook.ChooseRankTwo(h, 8, 8))));
            }
            MAMP_EXPECT_NEAR(sums(0) / channels.GetNumSamples() / expected[k][decade][0], 1, 0.03);
            MAMP_EXPECT_NEAR(sums(1) / channels.GetNumSamples() / expected[k][decade][1], 1, 0.03);
        }
    }
}

MAMP_TEST(LayersThatCannotBeSentAreRefused)
{
    const MampArray lone(MampGeometry::Rings(1, 4));
    const MampArray pair(MampGeometry::FullyActive(2));
    const auto trainer = mamp::MakeTrainer("umi-nlos", 1, 20);
    trainer->SetAttribute("Layers", UintegerValue(2));
    MAMP_EXPECT_ERROR("two active elements", trainer->Train(lone));
    trainer->SetChannelAttribute("Subbands", UintegerValue(8));
    trainer->SetChannelAttribute("ReceiveAntennas", UintegerValue(1));
    MAMP_EXPECT_ERROR("at least two antennas", trainer->Train(pair));

    const auto solver = MampCentroidSolver::CreateByName("exhaustive");
    solver->Prepare(pair, 0);
    const MampCodebook dft = MampCodebook::Dft(pair, 1, 2);
    MAMP_EXPECT_ERROR("these have one", MampLloyd(*solver).Refine(RandomChannels(9, 1, 2), dft));
    MAMP_EXPECT_ERROR("1 or 2 layers", MampCodebook::Dft(pair, 1, 3));
    MAMP_EXPECT_ERROR("multiples of each other",
                      pair.MakePrecoder(MampSwitches(), MatrixXcd::Ones(2, 2)));
    MAMP_EXPECT_ERROR("cannot go with 2", dft.WithRankTwo({dft.GetPrecoders(2)[0]}));
    MAMP_EXPECT_ERROR("must have two layers", dft.WithRankTwo(dft.GetPrecoders(1)));
    MAMP_EXPECT_ERROR("no codewords of rank 2", dft.WithRankTwo({}).GetPrecoders(2));
}

} // namespace
