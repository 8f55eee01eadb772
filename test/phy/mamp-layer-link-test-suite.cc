// SPDX-License-Identifier: GPL-2.0-or-later

// Two layers in running simulations: the MMSE receiver, the choice of rank, and HARQ.

#include "../../model/common/mamp-linear-algebra.h"
#include "../../model/mac/mamp-harq.h"
#include "../../model/phy/mamp-receiver.h"
#include "../support/mamp-test-network.h"
#include "../support/mamp-test-trainer.h"

#include "ns3/mamp-mcs.h"
#include "ns3/mamp-umi-study.h"
#include "ns3/waveform-generator.h"

#include <set>

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-layer-link");

using Eigen::MatrixXcd;
using mamp::SetDefault;
using mamp::TestNetwork;

/** @return a codebook of two ranks for the test array, and give users two antennas */
const MampCodebook&
UseTwoLayers()
{
    static const MampCodebook codebook = [] {
        const auto trainer = mamp::MakeTrainer("umi-nlos", 4, 300);
        trainer->SetAttribute("Layers", UintegerValue(2));
        trainer->SetAttribute("Starts", UintegerValue(1));
        MampCodebook trained = trainer->Train(mamp::GetTestArray());
        Simulator::Destroy();
        return trained;
    }();
    SetDefault("Helper::UeAntennas", "2");
    return codebook;
}

/** @return the rows of one resource block */
MatrixXcd
GetBlock(const MatrixXcd& matrix, Eigen::Index block, Eigen::Index blocks)
{
    return MatrixXcd::NullaryExpr(
        matrix.rows() / blocks,
        matrix.cols(),
        [&](Eigen::Index m, Eigen::Index n) { return matrix(m * blocks + block, n); });
}

/**
 * The textbook's a^H (all else + noise)^-1 a.
 * @param streams a column for each layer of every cell, over the noise, with the wanted ones first
 * @return the SINR on each resource block, in a column for each wanted layer
 */
Eigen::ArrayXXd
SolveDirectly(const MatrixXcd& streams, Eigen::Index wanted, Eigen::Index blocks, double white = 1)
{
    return Eigen::ArrayXXd::NullaryExpr(
        blocks,
        wanted,
        [&](Eigen::Index block, Eigen::Index layer) {
            MatrixXcd others = GetBlock(streams, block, blocks);
            const Eigen::VectorXcd own = others.col(layer);
            others.col(layer).setZero();
            MatrixXcd rest = mamp::OuterGram(others);
            rest.diagonal().array() += white;
            return own.dot(mamp::Solve(rest, own, "interference").col(0)).real();
        });
}

/** @return what a cell's codeword brings to the first user's antennas, over its noise */
MatrixXcd
GetStreams(const TestNetwork& network, uint32_t cell, uint32_t rank, uint32_t index)
{
    const Ptr<MampGnbPhy> gnb = network.GetGnb(cell)->GetPhy();
    const Ptr<MampUePhy> ue = network.GetUe()->GetPhy();
    const MampPrecoder precoder = network.GetGnb(cell)->GetCodebook().GetPrecoders(rank).at(index);
    return mamp::Multiply(gnb->GetChannel()->GetChannelMatrix(*gnb, *ue),
                          mamp::GetTestArray().GetLayerWeights(precoder)) *
           std::sqrt(gnb->GetTxPowerW() / gnb->GetChannel()->GetCarrier().GetBandwidth() /
                     ue->GetNoiseDensity());
}

template <typename Record>
double
GetMeanRank(const mamp::Log<Record>& log)
{
    return log.Mean([](const Record& record) { return record.rank; });
}

MAMP_TEST(TheReceiverEqualsTheTextbookOnEachResourceBlock)
{
    for (int trial = 0; trial < 40; ++trial)
    {
        const Eigen::Index blocks = Integer(1, 9);
        const Eigen::Index branches = Integer(1, 5);
        const Eigen::Index rank = Integer(1, 2);
        MatrixXcd streams = RandomMatrix(blocks * branches, rank + Integer(1, 6));
        for (Eigen::Index k = 0; k < streams.cols(); ++k)
        {
            streams.col(k) *= std::pow(10, Uniform(-2, 3));
        }
        constexpr double noise = 1e-20;
        MampSlotReception heard{Eigen::ArrayXd(blocks),
                                Eigen::ArrayXd(blocks),
                                noise,
                                std::sqrt(noise) * streams.leftCols(rank),
                                MatrixXcd(blocks * branches, branches)};
        for (Eigen::Index block = 0; block < blocks; ++block)
        {
            const MatrixXcd covariance =
                noise *
                mamp::OuterGram(GetBlock(streams.rightCols(streams.cols() - rank), block, blocks));
            heard.interference(block) = covariance.diagonal().real().mean();
            for (Eigen::Index m = 0; m < branches; ++m)
            {
                heard.covariance.row(m * blocks + block) = covariance.row(m);
            }
        }
        const Eigen::ArrayXXd truth = SolveDirectly(streams, rank, blocks);
        MAMP_EXPECT_IN((heard.GetSinr() / Eigen::ArrayXd::Map(truth.data(), truth.size()) - 1)
                           .abs()
                           .maxCoeff(),
                       0,
                       1e-6);
    }
}

MAMP_TEST(EachLayerMeetsTheRealLayersOfTheNeighbours)
{
    const MampCodebook& codebook = UseTwoLayers();
    SetDefault("GnbPhy::TxPower", "25");
    SetDefault("UeNetDevice::FeedbackBitErrorRate", "0.3"); // for all mixes of ranks
    SetDefault("UeNetDevice::FeedbackPeriod", "1ms");
    SetDefault("GnbNetDevice::MinCqi", "0");
    for (const char* antennas : {"2", "3"})
    {
        SetDefault("Helper::UeAntennas", antennas);
        TestNetwork network({{80, 10}, {190, 60}, {380, -30}}, 0, 3, codebook);
        mamp::Log<MampSinrRecord> victim;
        std::array<mamp::Log<MampCodewordRecord>, 3> sent;
        victim.Connect(network.GetUe(), "Sinr");
        for (uint32_t cell = 0; cell < 3; ++cell)
        {
            sent.at(cell).Connect(network.GetGnb(cell), "Codeword");
        }
        network.RunSaturated(MilliSeconds(30));
        std::set<std::pair<uint32_t, Eigen::Index>> mixes;
        for (size_t slot = 0; slot < victim.records.size(); ++slot)
        {
            MatrixXcd streams(std::stoi(antennas) * TestNetwork::BLOCKS, 0);
            for (uint32_t cell = 0; cell < 3; ++cell)
            {
                const MampCodewordRecord& beam = sent.at(cell).records.at(slot);
                streams.conservativeResize(Eigen::NoChange, streams.cols() + beam.rank);
                streams.rightCols(beam.rank) = GetStreams(network, cell, beam.rank, beam.codeword);
            }
            const MampSinrRecord& heard = victim.records[slot];
            const Eigen::ArrayXXd truth = SolveDirectly(streams, heard.rank, TestNetwork::BLOCKS);
            for (uint32_t layer = 0; layer < heard.rank; ++layer)
            {
                MAMP_EXPECT_NEAR(heard.layerSinrDb.at(layer),
                                 MampToDb(truth.col(layer).mean()),
                                 1e-4); // neighbours are faded in single precision
            }
            MAMP_EXPECT_NEAR(heard.sinrDb, MampToDb(truth.mean()), 1e-4);
            MAMP_EXPECT_NEAR(
                heard.snrDb,
                MampToDb(streams.leftCols(heard.rank).squaredNorm() / TestNetwork::BLOCKS),
                1e-6);
            mixes.emplace(heard.rank, streams.cols());
        }
        MAMP_EXPECT(mixes.size() >= 4);
    }
}

MAMP_TEST(AForeignSignalIsWhiteToBothLayers)
{
    SetDefault("GnbPhy::TxPower", "35"); // so that any draw of the channel carries two layers
    TestNetwork network({{30, 10}}, 0, 1, UseTwoLayers());
    const auto jammer = CreateObjectWithAttributes<WaveformGenerator>("DutyCycle", DoubleValue(1));
    const auto psd = Create<SpectrumValue>(network.helper->GetChannel()->GetSpectrumModel());
    const double noise = network.GetUe()->GetPhy()->GetNoiseDensity();
    *psd = 3 * noise; // without a place, it arrives as it is sent
    jammer->SetTxPowerSpectralDensity(psd);
    jammer->SetChannel(network.helper->GetChannel());
    jammer->Start();
    const MampSinrRecord heard = network.RunSaturated(MilliSeconds(10)).sinrs.records.back();
    MAMP_EXPECT(heard.rank == 2);
    const double truth =
        SolveDirectly(GetStreams(network, 0, 2, heard.codeword), 2, TestNetwork::BLOCKS, 4).mean();
    MAMP_EXPECT_NEAR(heard.sinrDb, MampToDb(truth), 1e-6);
    MAMP_EXPECT_NEAR(network.reports.records.back().trueSinrDb, MampToDb(truth), 1e-6);
    jammer->Dispose();
}

MAMP_TEST(OneLayerKeepsItsReceiverUnlessAsked)
{
    const MampCodebook one = UseTwoLayers().WithRankTwo({});
    const auto measure = [&](const char* receiver, uint32_t cells) {
        SetDefault("UePhy::Receiver", receiver);
        SetDefault("GnbPhy::TxPower", "30");
        TestNetwork network({{90, 10}, {190, 60}}, 0, cells, one);
        return network.RunSaturated(MilliSeconds(20)).sinrs.Mean([](const auto& slot) {
            return slot.sinrDb;
        });
    };
    MAMP_EXPECT_NEAR(measure("auto", 2), measure("mrc", 2), 0);
    MAMP_EXPECT_NEAR(measure("mmse", 1), measure("mrc", 1), 1e-9);
    MAMP_EXPECT_IN(measure("mmse", 2) - measure("mrc", 2), 5, 40); // two antennas null one beam
}

MAMP_TEST(TheSecondLayerPaysAtHighPowerAndCostsLittleAtLow)
{
    const MampCodebook& codebook = UseTwoLayers();
    SetDefault("UmiStudy::Duration", "150ms");
    SetDefault("UmiStudy::WarmUp", "50ms");
    SetDefault("SpectrumChannel::Shadowing", "false");
    const auto getRatio = [&](const char* power, const char* csi) {
        SetDefault("GnbPhy::TxPower", power);
        SetDefault("UeNetDevice::CsiEstimator", csi);
        const auto run = [](const MampCodebook& book) {
            return CreateObject<MampUmiStudy>()
                ->Run({"mamp", mamp::GetTestArray(), book, {}})
                .throughputMbps;
        };
        return run(codebook) / run(codebook.WithRankTwo({}));
    };
    MAMP_EXPECT_IN(getRatio("30", "ideal"), 1.35, 2);
    MAMP_EXPECT_IN(getRatio("0", "ideal"), 0.97, 1.1);
    MAMP_EXPECT_IN(getRatio("30", "pilots"), 1.35, 2);
    MAMP_EXPECT_IN(getRatio("0", "pilots"), 0.97, 1.1);
    MAMP_EXPECT_NEAR(getRatio("70", "ideal"), 2, 0.03);
}

MAMP_TEST(AnUnknownPartCountsAsItDoesOnAverage)
{
    const MatrixXcd known = RandomMatrix(3, 2);
    const Eigen::Array2d unknown(0.4, 0.9);
    const Eigen::ArrayXd sinr = mamp::GetLayerSinrs(known, 1, unknown);
    double determinant = 0;
    double other = 0;
    for (int trial = 0; trial < 20000; ++trial)
    {
        const MatrixXcd whole =
            known + RandomMatrix(3, 2) * (1.5 * unknown).sqrt().matrix().asDiagonal();
        other += 1 + whole.col(1).squaredNorm();
        determinant += (1 + whole.colwise().squaredNorm().array()).prod() -
                       std::norm(whole.col(0).dot(whole.col(1)));
    }
    MAMP_EXPECT_NEAR(sinr(0) / (determinant / other - 1), 1, 0.02);
}

MAMP_TEST(TheRankIndicatorIsChargedForAndCorrupted)
{
    const MampCodebook& codebook = UseTwoLayers();
    SetDefault("GnbPhy::TxPower", "60");
    SetDefault("GnbNetDevice::SettlingTime", "0s");
    SetDefault("UeNetDevice::FeedbackPeriod", "0.5ms");
    for (const uint32_t rank : {1, 2})
    {
        SetDefault("UeNetDevice::MaxRank", std::to_string(rank));
        TestNetwork network({{80, 30}}, 0, 1, codebook);
        mamp::Log<MampAllocation> slots;
        slots.Connect(network.GetGnb(), "Allocation");
        network.Saturate(0); // twice, for two layers
        network.RunSaturated(MilliSeconds(10));
        // Four bits of codeword and four of CQI, at four resource elements a bit.
        const MampAllocation& slot = slots.records.back();
        MAMP_EXPECT(slot.rank == rank);
        MAMP_EXPECT(slot.resourceElements == 12 * 12 * 12 - 4 * (8 + rank - 1));
        // By hand from TS 38.214, clause 5.1.3.2, for 256QAM at a rate of 948/1024.
        MAMP_EXPECT(slot.mcs == 27);
        MAMP_EXPECT(slot.bits == (rank == 1 ? 12552 : 25104));
    }
    SetDefault("UeNetDevice::FeedbackBitErrorRate", "0.1");
    SetDefault("GnbNetDevice::MinCqi", "0");
    TestNetwork network({{80, 30}}, 0, 1, codebook);
    network.RunSaturated(MilliSeconds(600));
    MAMP_EXPECT_NEAR(GetMeanRank(network.reports), 2, 0);
    MAMP_EXPECT_NEAR(GetMeanRank(network.codewords), 1.9, 0.03);
    MAMP_EXPECT_NEAR(network.reports.Mean([](const auto& report) { return report.corrupted; }),
                     1 - std::pow(0.9, 9),
                     0.04);
}

MAMP_TEST(ACopyOfAnotherRankRepeatsWhatItHasRoomFor)
{
    mamp::HarqReceiver harq;
    const auto add = [&](uint32_t transmission, const std::vector<double>& sinr) {
        MampAllocation copy{};
        copy.resourceElements = 100;
        copy.transmission = transmission;
        copy.rank = sinr.size() / 2;
        const Eigen::ArrayXd sum =
            harq.Combine(copy, Eigen::ArrayXd::Map(sinr.data(), sinr.size()));
        return std::vector<double>(sum.data(), sum.data() + sum.size());
    };
    using Sums = std::vector<double>;
    add(1, {1, 2, 3, 4});
    MAMP_EXPECT(add(2, {10, 20}) == Sums({1, 2, 13, 24}));
    MAMP_EXPECT(add(3, {30, 40}) == Sums({31, 42, 13, 24}));
    MAMP_EXPECT(add(4, {100, 200, 300, 400}) == Sums({331, 442, 113, 224}));
    add(1, {1, 2});
    MAMP_EXPECT(add(2, {10, 20, 30, 40}) == Sums({41, 62}));
}

MAMP_TEST(BlocksSurviveChangesOfRank)
{
    const MampCodebook& codebook = UseTwoLayers();
    SetDefault("UeNetDevice::FeedbackBitErrorRate", "0.2");
    SetDefault("UeNetDevice::FeedbackPeriod", "1ms");
    TestNetwork network({{80, 30}}, 0, 1, codebook);
    mamp::Log<MampAllocation> slots;
    slots.Connect(network.GetGnb(), "Allocation");
    network.RunSaturated(MilliSeconds(200));
    std::map<uint64_t, size_t> firsts;
    std::map<uint64_t, double> latestDb;
    std::array<int, 2> rescued{};
    for (size_t k = 0; k < network.blocks.records.size(); ++k)
    {
        const MampAllocation& copy = slots.records[k];
        const MampTransportBlockRecord& outcome = network.blocks.records[k];
        const MampAllocation& first =
            slots.records[firsts.try_emplace(copy.block, k).first->second];
        MAMP_EXPECT(outcome.rank == copy.rank);
        MAMP_EXPECT(copy.mcs == first.mcs);
        MAMP_EXPECT(copy.bits == MampMcs::GetTable(2)[first.mcs].GetTransportBlockSize(
                                     first.rank * first.resourceElements));
        MAMP_EXPECT(copy.transmission == 1 || outcome.effectiveSinrDb > latestDb[copy.block]);
        latestDb[copy.block] = outcome.effectiveSinrDb;
        rescued.at(copy.rank - 1) += outcome.decoded && copy.rank != first.rank ? 1 : 0;
    }
    MAMP_EXPECT(rescued[0] > 0);
    MAMP_EXPECT(rescued[1] > 0);
}

MAMP_TEST(OnlineTrainingRegainsBothRanks)
{
    const MampCodebook& trained = UseTwoLayers();
    SetDefault("GnbPhy::TxPower", "25");
    SetDefault("CodebookAdapter::Period", "20ms");
    SetDefault("UeNetDevice::CsiEstimator", "pilots");
    const MampCodebook useless =
        trained.WithRankTwo(std::vector(16, MampPrecoder(MatrixXcd::Ones(2, 2), MampSwitches(8))));
    TestNetwork network(TestNetwork::Ring(10), 0, 1, useless);
    MampHelper::InstallCodebookAdapter(network.GetGnb());
    network.Run(MilliSeconds(35));
    MAMP_EXPECT_IN(GetMeanRank(network.reports), 1, 1.1);
    network.Run(MilliSeconds(50));
    network.reports.records.clear();
    network.Run(MilliSeconds(10));
    MAMP_EXPECT_IN(GetMeanRank(network.reports), 1.9, 2);
}

MAMP_TEST(AReportOfRankTwoOutlivesItsCodebook)
{
    const MampCodebook& codebook = UseTwoLayers();
    SetDefault("GnbPhy::TxPower", "40");
    SetDefault("UeNetDevice::FeedbackDelay", "12ms");
    TestNetwork network({{80, 30}}, 0, 1, codebook);
    network.GetGnb()->ChangeCodebook(codebook.WithRankTwo({}), MilliSeconds(15));
    network.RunSaturated(MilliSeconds(40));
    MAMP_EXPECT(network.sinrs.records.front().rank == 2);
    MAMP_EXPECT(network.sinrs.records.back().rank == 1);
    MAMP_EXPECT_NEAR(network.blocks.Mean([](const auto& block) { return block.decoded; }), 1, 0);
}

MAMP_TEST(AUserWithOneAntennaSharesACellWithTwoLayers)
{
    SetDefault("GnbPhy::TxPower", "40");
    TestNetwork network({{80, 30}}, 0, 1, UseTwoLayers());
    network.helper->SetAttribute("UeAntennas", UintegerValue(1));
    network.ues.Add(network.helper->InstallUes(NodeContainer(mamp::MakeNode({-80, 30, 1.5}))));
    network.helper->AttachToBestCells();
    mamp::Log<MampSinrRecord> simple;
    simple.Connect(network.GetUe(1), "Sinr");
    network.Saturate(0);
    network.Run(MilliSeconds(10)); // it measures its channel during the other's two layers
    network.RunSaturated(MilliSeconds(10));
    MAMP_EXPECT(GetMeanRank(network.sinrs) == 2);
    MAMP_EXPECT(GetMeanRank(simple) == 1);
}

MAMP_TEST(AUserWithOneAntennaHandsOverToACellOfTwoLayers)
{
    const MampCodebook& codebook = UseTwoLayers();
    SetDefault("Helper::UeAntennas", "1");
    SetDefault("GnbPhy::TxPower", "40");
    TestNetwork network({{90, 30}}, 0, 2, codebook.WithRankTwo({}));
    network.GetGnb(1)->ChangeCodebook(codebook, Time());
    network.RunSaturated(MilliSeconds(5));
    network.GetGnb(1)->HandOver(network.GetUe(), Time());
    network.Run(MilliSeconds(15));
    MAMP_EXPECT_NEAR(network.sinrs.records.back().gnb, network.gnbNodes.Get(1)->GetId(), 0);
    MAMP_EXPECT_NEAR(GetMeanRank(network.sinrs), 1, 0);
}

MAMP_TEST(UsersThatCannotPartLayersAreRefused)
{
    const MampCodebook& codebook = UseTwoLayers();
    const auto open = [&] { const TestNetwork network({{20, 10}}, 0, 1, codebook); };
    MAMP_EXPECT_ERROR("unknown receiver 'zf'",
                      CreateObject<MampUePhy>()->SetAttribute("Receiver", StringValue("zf")));
    SetDefault("UePhy::Receiver", "mrc");
    MAMP_EXPECT_ERROR("mrc cannot part two layers", open());
    Simulator::Destroy();
    SetDefault("UePhy::Receiver", "auto");
    SetDefault("Helper::UeAntennas", "1");
    // A study's users are all alike, so there it can only be a mistake.
    const MampUmiStudy::Contender contender{"mamp", mamp::GetTestArray(), codebook, {}};
    MAMP_EXPECT_ERROR("at least two antennas", CreateObject<MampUmiStudy>()->Run(contender));
}

} // namespace
