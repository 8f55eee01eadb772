// SPDX-License-Identifier: GPL-2.0-or-later

// The centroid solvers and the nearest neighbour rule against reference values and brute force.

#include "../../model/codebook/mamp-quantizer.h"
#include "../../model/common/mamp-kernels.h"
#include "../../model/common/mamp-linear-algebra.h"
#include "../support/mamp-test.h"

#include "ns3/mamp-centroid-solver.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-state-list.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-solver");

std::vector<MampCentroid>
Solve(const std::string& algorithm,
      const MampArray& array,
      uint32_t maxOn,
      const std::vector<MampRegion>& regions)
{
    const auto solver = MampCentroidSolver::CreateByName(algorithm);
    solver->Prepare(array, maxOn, regions.size());
    return solver->Solve(regions);
}

using mamp::ForEachInstructionSet;

MAMP_TEST(CentroidsMatchTheReference)
{
    MampArray array(MampGeometry::Rings(2, 16));
    Eigen::MatrixXcd covariance = Eigen::MatrixXcd::Zero(18, 18);
    for (const auto& [degrees, power] : std::map<double, double>{{20, 1}, {75, 0.5}, {200, 0.25}})
    {
        covariance += power * mamp::OuterGram(
                                  array.GetGeometry().GetSteering(degrees * M_PI / 180).adjoint());
    }
    const auto expect = [&](const char* algorithm,
                            const std::vector<uint32_t>& on,
                            double mu,
                            uint32_t maxOn = 0) {
        const MampCentroid centroid =
            Solve(algorithm, array, maxOn > 0 ? maxOn : on.size(), {{covariance, std::nullopt}})
                .front();
        MAMP_EXPECT(centroid.codeword.switches == MampSwitchesOn(16, on));
        MAMP_EXPECT_NEAR(centroid.eigenvalue, mu, 1e-8);
        MAMP_EXPECT_NEAR(mamp::Project(covariance, array.GetCurrents(centroid.codeword))(0).real() /
                             array.GetAvailablePower(centroid.codeword),
                         mu,
                         1e-8);
    };
    expect("exhaustive", {5, 6}, 0.06554728);
    expect("exhaustive", {4, 5, 6, 7}, 0.07824251);
    expect("exhaustive", {4, 5, 6, 7, 8, 15}, 0.08086045);
    expect("perturbation", {5, 6}, 0.06554728);
    expect("perturbation", {4, 5, 6, 15}, 0.07006221);
    expect("perturbation", {4, 5, 6, 7, 12, 15}, 0.07665555);

    array = array.WithFeed(MampFeed(50));
    expect("exhaustive", {5, 6, 12, 15}, 0.04982177);
    array = array.WithFeed(MampFeed({80, -90}));
    expect("exhaustive", {4, 5, 6, 7}, 0.07677288);
    for (const char* algorithm : {"exhaustive", "local-search"})
    {
        array = array.WithLoads({20, -200}).WithFeed({});
        expect(algorithm, {4, 5, 6, 7, 15, 16}, 0.12351212, 16);
        array = array.WithFeed(MampFeed({80, -90}));
        expect(algorithm, {4, 5, 6, 7, 16}, 0.09857459, 16);
    }
}

MAMP_TEST(ExhaustiveSearchEqualsBruteForce)
{
    for (uint32_t trial = 0; trial < 10; ++trial)
    {
        const uint32_t active = 1 + trial % 5;
        const uint32_t parasitic = active * (active < 3 ? 8 / active : 2);
        const MampArray array =
            MampArray(MampGeometry::Rings(active, parasitic, 0.2),
                      {Uniform(-80, 80), trial < 5 ? -1000.0 : -150.0, active % 2 * 2.0})
                .WithFeed(trial < 5 ? MampFeed() : MampFeed({Uniform(10, 150), Uniform(-150, 50)}));
        const std::vector<MampSwitches> states = MampListStates(parasitic, 3);
        std::vector<MampRegion> regions;
        std::vector<double> best;
        for (uint32_t k = 0; k < 14; ++k)
        {
            // Any rank and scale; the last is so flat that the states differ below float precision.
            const uint32_t size = active + parasitic;
            Eigen::MatrixXcd covariance =
                std::pow(10, Uniform(-60, 60)) * mamp::OuterGram(RandomMatrix(size, 1 + k % 7 * 3));
            if (k == 13)
            {
                covariance = mamp::HermitianPart(array.GetCoupling().GetImpedance()) +
                             1e-7 * covariance.normalized();
            }
            regions.push_back({covariance,
                               k % 2 == 0
                                   ? std::optional(RandomCodeword(array.GetGeometry()).switches)
                                   : std::nullopt});
            best.push_back(0);
            for (const MampSwitches& state : states)
            {
                best.back() =
                    std::max(best.back(), array.GetCentroid(state, covariance).eigenvalue);
            }
        }
        ForEachInstructionSet([&] {
            const std::vector<MampCentroid> found = Solve("exhaustive", array, 3, regions);
            for (size_t k = 0; k < found.size(); ++k)
            {
                MAMP_EXPECT_NEAR(found[k].eigenvalue / best[k], 1, 1e-12);
            }
        });
    }
}

MAMP_TEST(QuantizerEqualsBruteForce)
{
    for (const uint32_t rows : {1, 3})
    {
        MampChannelSet channels = RandomChannels(601, rows, 7);
        channels.SetSample(5, Eigen::MatrixXcd::Zero(rows, 7));
        channels.Scale(1e-40);
        // Twins that floats cannot tell apart.
        Eigen::MatrixXcd weights = RandomMatrix(7, 37);
        weights.rightCols(10) = weights.leftCols(10) + 1e-10 * RandomMatrix(7, 10);
        ForEachInstructionSet([&] {
            const mamp::Partition partition = mamp::Quantize(channels, weights, 2);
            for (uint32_t sample = 0; sample < channels.GetNumSamples(); ++sample)
            {
                uint32_t region = 0;
                const double gain = 2 * mamp::Multiply(channels.GetSample(sample), weights)
                                            .colwise()
                                            .squaredNorm()
                                            .maxCoeff(&region);
                MAMP_EXPECT(partition.region[sample] == region);
                MAMP_EXPECT_NEAR(partition.gain(sample), gain, 1e-12 * gain);
            }
        });
    }
}

MAMP_TEST(LocalSearchEndsWhereNoFlipOrSwapHelps)
{
    for (const uint32_t maxOn : {3, 12})
    {
        for (int trial = 0; trial < 8; ++trial)
        {
            const MampArray array = MampArray(MampGeometry::Rings(3, 12), {-40, -800, 2})
                                        .WithFeed(trial < 4 ? MampFeed() : MampFeed({40, -90}));
            const MampRegion region{mamp::OuterGram(RandomMatrix(15, 2)),
                                    MampSwitchesOn(12, {1, 5, 9})};
            const MampCentroid found = Solve("local-search", array, maxOn, {region}).front();
            const MampSwitches& on = found.codeword.switches;
            double rival = array.GetCentroid(*region.previous, region.covariance).eigenvalue;
            for (uint32_t k = 0; k < 12; ++k)
            {
                for (uint32_t l = 0; l <= k; ++l)
                {
                    const MampSwitches next = on ^ MampSwitchesOn(12, {k + 1, l + 1});
                    if ((k == l || on[k] != on[l]) && next.count() <= maxOn)
                    {
                        rival =
                            std::max(rival, array.GetCentroid(next, region.covariance).eigenvalue);
                    }
                }
            }
            MAMP_EXPECT_IN(rival / found.eigenvalue, 0, 1 + 1e-8);
        }
    }
}

MAMP_TEST(LocalSearchKeepsUpWhereOpenSwitchesDirect)
{
    const MampArray array =
        MampArray(MampGeometry::Rings(2, 16), {20, -200, 2}).WithFeed(MampFeed({42, -119}));
    std::vector<MampRegion> regions(48, {Eigen::MatrixXcd::Zero(18, 18), std::nullopt});
    for (MampRegion& region : regions)
    {
        const double centre = Uniform(0, 2 * M_PI);
        for (int ray = 0; ray < 5; ++ray)
        {
            region.covariance += mamp::OuterGram(
                array.GetGeometry().GetSteering(centre + Uniform(-0.5, 0.5)).adjoint());
        }
    }
    const auto sum = [&](const char* algorithm) {
        double total = 0;
        for (const MampCentroid& found : Solve(algorithm, array, 16, regions))
        {
            total += found.eigenvalue;
        }
        return total;
    };
    MAMP_EXPECT_IN(MampToDb(sum("exhaustive") / sum("local-search")), 0, 0.05);
}

MAMP_TEST(AlgorithmTwoWarnsWhereItsModelFails)
{
    const MampArray paper(MampGeometry::Rings(2, 16));
    const MampArray directors = paper.WithLoads({20, -200});
    MAMP_EXPECT_WARNING("does not hold", Solve("perturbation", directors, 2, {}));
    MAMP_EXPECT_WARNING("does not hold", Solve("perturbation", paper, 16, {}));
    MAMP_EXPECT(mamp::CatchWarnings([&] {
                    Solve("perturbation", paper, 6, {});
                    Solve("perturbation", MampArray(MampGeometry::Rings(2, 8)), 6, {});
                    Solve("local-search", directors, 16, {});
                }).empty());
}

MAMP_TEST(ARegionWithoutPowerStillGetsACodeword)
{
    const MampArray array(MampGeometry::Rings(2, 4));
    for (const char* algorithm : {"exhaustive", "perturbation", "local-search"})
    {
        MAMP_EXPECT_NEAR(
            array.GetAcceptedPower(
                Solve(algorithm, array, 2, {{Eigen::MatrixXcd::Zero(6, 6), std::nullopt}})
                    .front()
                    .codeword),
            1,
            1e-9);
    }
}

MAMP_TEST(HopelessSearchesAreRefused)
{
    const MampArray array(MampGeometry::Rings(4, 64));
    MAMP_EXPECT_ERROR("83278001 switch states", Solve("exhaustive", array, 6, {}));
    MAMP_EXPECT_ERROR("local-search", Solve("exhaustive", array, 64, {}));
    MAMP_EXPECT_ERROR("unknown algorithm 'best'", MampCentroidSolver::CreateByName("best"));
    MAMP_EXPECT_ERROR("unknown algorithm", MampCentroidSolver::CreateByName("ns3::Node"));
}

} // namespace
