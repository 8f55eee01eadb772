// SPDX-License-Identifier: GPL-2.0-or-later

// Transport block sizes, the error model and channel estimation, without a simulation.

#include "../../model/codebook/mamp-quantizer.h"
#include "../../model/common/mamp-linear-algebra.h"
#include "../../model/phy/mamp-pilot-design.h"
#include "../support/mamp-test.h"

#include "ns3/mamp-codebook-helper.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-ldpc-error-model.h"
#include "ns3/mamp-pilot-csi-estimator.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-coding");

MAMP_TEST(BlockSizesMatchReferenceChannels)
{
    // The 52-block downlink reference channels of TS 38.101-4, and NR's largest block.
    const auto expect =
        [&](uint32_t table, uint32_t index, uint32_t elements, uint32_t bits, uint32_t blocks) {
            const MampMcs mcs = MampMcs::GetTable(table).at(index);
            MAMP_EXPECT_NEAR(mcs.GetTransportBlockSize(elements), bits, 0);
            MAMP_EXPECT_NEAR(mcs.CountCodeBlocks(bits), blocks, 0);
        };
    expect(1, 4, 52 * 126, 3904, 1);
    expect(1, 13, 52 * 132, 13064, 2);
    expect(1, 19, 2 * 52 * 132, 42016, 5);
    expect(2, 24, 52 * 132, 45096, 6);
    expect(2, 27, 4 * 273 * 156, 1277992, 152);
    expect(1, 0, 120, 24, 1);
}

MAMP_TEST(BlockSizesFollowTheRateAndSplitEvenly)
{
    for (int trial = 0; trial < 2000; ++trial)
    {
        const MampMcs mcs = MampMcs::GetTable(Integer(1, 2))[Integer(0, 27)];
        const uint32_t elements = std::pow(10, Uniform(2.7, 4.6));
        const uint32_t bits = mcs.GetTransportBlockSize(elements);
        MAMP_EXPECT_NEAR(bits / (elements * mcs.codeRate * mcs.modulationOrder), 1, 0.075);
        MAMP_EXPECT(mcs.GetCodeBlockSize(bits) % 8 == 0);
        MAMP_EXPECT(mcs.GetCodeBlockSize(bits) <= 8448);
    }
}

MAMP_TEST(TenPercentPointsLieInTheLdpcBrackets)
{
    // SNRs between which NVIDIA Sionna's PDSCH tables cross 10 %.
    struct Bracket
    {
        uint32_t table;
        uint32_t mcs;
        uint32_t bits;
        double low;
        double high;
    };

    const Bracket brackets[]{{1, 4, 500, -3.21, -1.43},
                             {1, 10, 2000, 2.14, 3.93},
                             {1, 13, 2000, 5.71, 7.50},
                             {1, 19, 500, 9.29, 11.07},
                             {1, 28, 500, 18.21, 20.00},
                             {2, 3, 2000, -0.26, 1.32},
                             {2, 12, 500, 10.79, 12.37},
                             {2, 12, 2000, 9.21, 10.79},
                             {2, 24, 2000, 21.84, 23.42}};
    const auto model = CreateObject<MampLdpcErrorModel>();
    for (const Bracket& bracket : brackets)
    {
        const MampMcs mcs = MampMcs::GetTable(bracket.table)[bracket.mcs];
        MAMP_EXPECT_IN(
            model->GetCodeBlockErrorRate(MampFromDb(bracket.low - 0.5), mcs, bracket.bits),
            0.1,
            1);
        MAMP_EXPECT_IN(
            model->GetCodeBlockErrorRate(MampFromDb(bracket.high + 0.5), mcs, bracket.bits),
            0,
            0.1);
    }
}

MAMP_TEST(TenPercentPointsFollowASimulatedDecoder)
{
    // Sum-product decoding of TS 38.212's code, 2,024 bits; doc/validation.rst has the method.
    const std::pair<uint32_t, double>
        points[]{{0, -6.5}, {4, -2.1}, {9, 2.9}, {13, 5.7}, {19, 10.4}, {24, 15.3}, {26, 17.4}};
    const auto model = CreateObject<MampLdpcErrorModel>();
    for (const auto& [index, snrDb] : points)
    {
        const MampMcs mcs = MampMcs::GetTable(1)[index];
        MAMP_EXPECT_IN(model->GetCodeBlockErrorRate(MampFromDb(snrDb - 0.2), mcs, 2024), 0.1, 1);
        MAMP_EXPECT_IN(model->GetCodeBlockErrorRate(MampFromDb(snrDb + 0.7), mcs, 2024), 0, 0.1);
    }
}

MAMP_TEST(CurvesFallSteadilyAndSteepenWithLength)
{
    const auto model = CreateObjectWithAttributes<MampLdpcErrorModel>("Gap", DoubleValue(0));
    for (const MampMcs& mcs : MampMcs::GetTable(2))
    {
        double last = 1;
        for (int tenths = -600; tenths < 600; tenths += 3)
        {
            const double now = model->GetCodeBlockErrorRate(MampFromDb(tenths / 10.0), mcs, 500);
            MAMP_EXPECT_IN(now, 0, last + 1e-12);
            last = now;
        }
    }
    // Rate 1/2 on a binary input has its capacity at 0.187 dB.
    const MampMcs half{2, 0.5};
    MAMP_EXPECT_NEAR(model->GetCodeBlockErrorRate(MampFromDb(0.187), half, 2000), 0.5, 0.01);
    MAMP_EXPECT(model->GetCodeBlockErrorRate(MampFromDb(0.7), half, 500) >
                10 * model->GetCodeBlockErrorRate(MampFromDb(0.7), half, 4000));
    const double each = model->GetCodeBlockErrorRate(MampFromDb(0.35), half, 8448);
    MAMP_EXPECT_NEAR(model->GetBlockErrorRate(MampFromDb(0.35), half, 3 * 8424 - 24),
                     1 - std::pow(1 - each, 3),
                     1e-12);
}

MAMP_TEST(EffectiveSinrAveragesInformation)
{
    const auto model = CreateObjectWithAttributes<MampLdpcErrorModel>("Gap", DoubleValue(0));
    for (const double flat : {0.0, 1e-7, 3.0, 1e9})
    {
        MAMP_EXPECT_NEAR(model->GetEffectiveSinr(Eigen::ArrayXd::Constant(5, flat), 4),
                         flat,
                         1e-9 * flat);
    }
    // Half the band is perfect and half is dead, which leaves QPSK one bit.
    MAMP_EXPECT_NEAR(MampToDb(model->GetEffectiveSinr(Eigen::Array2d(1e6, 0), 2)), 0.187, 0.01);
    // Far below saturation, information is log2(1 + SINR).
    MAMP_EXPECT_NEAR(model->GetEffectiveSinr(Eigen::Array2d(0.1, 1), 8),
                     std::sqrt(1.1 * 2) - 1,
                     0.01);
}

MAMP_TEST(APilotHasTheSameCostAndEnergyOnAnyArray)
{
    for (const MampGeometry& geometry : {MampGeometry::Rings(2, 8), MampGeometry::FullyActive(8)})
    {
        const MampArray array(geometry);
        const Eigen::Index size = geometry.GetNumElements();
        std::vector<MampCodeword> codewords(16);
        std::generate(codewords.begin(), codewords.end(), [&] { return RandomCodeword(geometry); });
        const auto prepare = [&](uint32_t pilots, uint32_t elements) {
            const auto estimator = CreateObject<MampPilotCsiEstimator>();
            estimator->SetAttribute("Pilots", UintegerValue(pilots));
            estimator->SetAttribute("ResourceElements", UintegerValue(elements));
            estimator->SetStream(1);
            estimator->Prepare(array,
                               MampCodebook(codewords),
                               Eigen::MatrixXcd::Identity(size, size));
            return estimator;
        };
        MAMP_EXPECT(prepare(12, 12)->GetPilotSymbols() == 12);
        MAMP_EXPECT(prepare(1024, 12)->GetPilotSymbols() == 1024);
        const auto packed = prepare(1024, 1);
        MAMP_EXPECT_IN(packed->GetPilotSymbols(), 86, 85 + packed->GetPilotStates());

        // Six pilots through one codeword are 72 resource elements, whose noise averages out.
        codewords.resize(1);
        const Eigen::VectorXcd beam = array.GetWeights(codewords[0]);
        const Eigen::MatrixXcd channel = 100 * RandomMatrix(4000, size);
        const Eigen::MatrixXcd error = prepare(6, 12)->Estimate(channel) - channel;
        MAMP_EXPECT_NEAR(72 * error.lazyProduct(beam).cwiseAbs2().mean(), 1, 0.06);
    }
}

MAMP_TEST(PilotsLoseWhatASeparateImplementationLoses)
{
    const MampArray array(MampGeometry::Rings(2, 16));
    const auto trainer = CreateObjectWithAttributes<MampCodebookHelper>("Samples",
                                                                        UintegerValue(2000),
                                                                        "TestSamples",
                                                                        UintegerValue(2000));
    const Eigen::MatrixXcd weights = trainer->Train(array).GetWeights(array);
    const Eigen::MatrixXcd covariance = trainer->GetTrainingChannels(array).GetCovariance();
    const MampChannelSet& channels = trainer->GetTestChannels(array);
    const Eigen::MatrixXd gains =
        mamp::Multiply(channels.GetData().transpose(), weights).cwiseAbs2();
    const auto noise = CreateObject<NormalRandomVariable>();
    noise->SetStream(0);
    const auto getLossDb = [&](double snrDb) {
        // A pilot's SNR is its mean received power over the noise.
        const double noisePower = gains.mean() / MampFromDb(snrDb);
        const std::vector<uint32_t> chosen =
            mamp::ChoosePilots(weights, covariance, 12, noisePower);
        Eigen::MatrixXcd pilots(18, 12);
        for (int k = 0; k < 12; ++k)
        {
            pilots.col(k) = weights.col(chosen[k]) / std::sqrt(noisePower);
        }
        Eigen::MatrixXcd heard = mamp::Multiply(channels.GetData().transpose(), pilots);
        for (Eigen::Index k = 0; k < heard.size(); ++k)
        {
            heard(k) += std::complex<double>{noise->GetValue(0, 0.5), noise->GetValue(0, 0.5)};
        }
        const Eigen::MatrixXd believed =
            mamp::Multiply(mamp::Multiply(heard, mamp::GetLmmseFilter(pilots, covariance)), weights)
                .cwiseAbs2();
        double achieved = 0;
        for (Eigen::Index sample = 0; sample < gains.rows(); ++sample)
        {
            Eigen::Index choice = 0;
            believed.row(sample).maxCoeff(&choice);
            achieved += gains(sample, choice);
        }
        return MampToDb(gains.rowwise().maxCoeff().sum() / achieved);
    };

    MAMP_EXPECT_NEAR(getLossDb(0), 1.1, 0.15);
    MAMP_EXPECT_NEAR(getLossDb(10), 0.17, 0.04);
    MAMP_EXPECT_NEAR(getLossDb(20), 0.03, 0.015);
}

} // namespace
