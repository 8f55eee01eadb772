// SPDX-License-Identifier: GPL-2.0-or-later

// SINR, reports and codebook changes in running simulations.

#include "../../model/codebook/mamp-pair-search.h"
#include "../../model/compat/mamp-compat.h"
#include "../support/mamp-test-network.h"

#include "ns3/mamp-dipole.h"
#include "ns3/waveform-generator.h"

#include <sys/wait.h>
#include <unistd.h>

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-feedback");

using mamp::SetDefault;
using mamp::TestNetwork;

/// UMi NLOS at 2.4 GHz, 100 m along and 8.5 m down, by hand from TR 38.901 Table 7.4.1-1.
const double PATH_LOSS_DB = 22.4 + 35.3 * std::log10(std::hypot(100, 8.5)) + 21.3 * std::log10(2.4);

MAMP_TEST(ThePairSearchFindsTheBestOfAllPairs)
{
    for (int trial = 0; trial < 30; ++trial)
    {
        const auto makeChoices = [&] {
            const uint32_t ports = Integer(1, 3);
            const uint32_t elements = Integer(1, 6);
            return mamp::BeamChoices{RandomMatrix(elements, Eigen::Index{ports} * Integer(1, 8)),
                                     ports};
        };
        const mamp::BeamChoices gnb = makeChoices();
        const mamp::BeamChoices ue = makeChoices();
        mamp::ClusterChannel channel{{}, RandomMatrix(7, Integer(1, 5))};
        for (Eigen::Index cluster = 0; cluster < channel.phases.cols(); ++cluster)
        {
            channel.clusters.push_back(RandomMatrix(ue.weights.rows(), gnb.weights.rows()));
        }
        Eigen::MatrixXd gains =
            Eigen::MatrixXd::Zero(ue.weights.cols() / ue.ports, gnb.weights.cols() / gnb.ports);
        for (Eigen::Index block = 0; block < 7; ++block)
        {
            Eigen::MatrixXcd h = Eigen::MatrixXcd::Zero(ue.weights.rows(), gnb.weights.rows());
            for (size_t cluster = 0; cluster < channel.clusters.size(); ++cluster)
            {
                h += channel.phases(block, cluster) * channel.clusters[cluster];
            }
            for (Eigen::Index u = 0; u < ue.weights.cols(); ++u)
            {
                for (Eigen::Index g = 0; g < gnb.weights.cols(); ++g)
                {
                    const auto sum = h.cwiseProduct(ue.weights.col(u).lazyProduct(
                                                        gnb.weights.col(g).transpose()))
                                         .sum();
                    gains(u / ue.ports, g / gnb.ports) += std::norm(sum) / 7 / gnb.ports;
                }
            }
        }
        const mamp::BeamPair best = mamp::FindBestPair(channel, gnb, ue);
        MAMP_EXPECT_NEAR(best.gain / gains.maxCoeff(), 1, 1e-12);
        MAMP_EXPECT_NEAR(gains(best.ue, best.gnb), gains.maxCoeff(), 0);
    }
}

MAMP_TEST(SnrMatchesTheLinkBudget)
{
    // A lone dipole, averaged over many users' fading.
    const MampArray dipole(MampGeometry::FullyActive(1));
    SetDefault("GnbNetDevice::MinCqi", "0");
    TestNetwork network(TestNetwork::Ring(500),
                        0,
                        1,
                        MampCodebook::Dft(dipole, 0),
                        dipole,
                        [](MampHelper& helper) {
                            helper.SetGnbDeviceAttribute("ReportEfficiency", DoubleValue(0));
                        });
    network.Run(MilliSeconds(1));
    MAMP_EXPECT_NEAR(network.helper->GetChannel()->GetPathGainDb(*network.GetGnb()->GetPhy(),
                                                                 *network.GetUe()->GetPhy()),
                     -PATH_LOSS_DB,
                     1e-9);
    const double noiseDbm = -174 + MampToDb(12 * 360e3) + 7;
    // Two dipoles give 4.3 dB on the horizon, and a little less over the spread of elevations.
    const double meanDb = MampToDb(network.reports.Mean(
        [](const MampReportRecord& record) { return MampFromDb(record.sinrDb); }));
    MAMP_EXPECT_NEAR(meanDb - (10 - PATH_LOSS_DB - noiseDbm), 3.9, 0.7);
}

/** @return the SNR of each resource block, were the base station to send with the codeword now */
Eigen::ArrayXd
GetSnrPerBlock(Ptr<MampGnbPhy> gnb, Ptr<MampUePhy> ue, uint32_t codeword)
{
    const Ptr<MampSpectrumChannel> channel = gnb->GetChannel();
    const Eigen::VectorXcd weights =
        mamp::GetTestArray().GetWeights(mamp::GetTestCodebook().Get(codeword));
    const Eigen::ArrayXd gain =
        channel->GetChannelMatrix(*gnb, *ue).lazyProduct(weights).cwiseAbs2();
    return gain * gnb->GetTxPowerW() / channel->GetCarrier().GetBandwidth() / ue->GetNoiseDensity();
}

void
Predict(TestNetwork* network, std::vector<double>* snrs, const MampCodewordRecord& record)
{
    const Ptr<MampGnbPhy> gnb = network->GetGnb()->GetPhy();
    const Ptr<MampUePhy> ue = network->GetUe()->GetPhy();
    const Time flight = Seconds(gnb->GetMobility()->GetDistanceFrom(ue->GetMobility()) /
                                MampDipole::SPEED_OF_LIGHT);
    mamp::After(mamp::FADES_ON_ARRIVAL ? flight : Seconds(0), [=] {
        // Maximal-ratio combining adds the SNRs of the user's antennas.
        snrs->push_back(GetSnrPerBlock(gnb, ue, record.codeword).sum() / TestNetwork::BLOCKS);
    });
}

MAMP_TEST(PredictedSnrIsDeliveredToAMovingUser)
{
    SetDefault("SpectrumChannel::RedrawPeriod", "20ms");
    for (const char* antenna : {"", "ns3::UniformPlanarArray", "ns3::MampAntennaArray"})
    {
        std::vector<double> predicted;
        TestNetwork network({{80, 30}},
                            20,
                            1,
                            mamp::GetTestCodebook(),
                            mamp::GetTestArray(),
                            [&](MampHelper& helper) {
                                if (*antenna != 0)
                                {
                                    helper.SetUeAntenna(ObjectFactory(antenna));
                                }
                            });
        network.GetGnb()->TraceConnectWithoutContext(
            "Codeword",
            MakeBoundCallback(&Predict, &network, &predicted));
        network.RunSaturated(MilliSeconds(50));
        MAMP_EXPECT(network.sinrs.records.size() > 90);
        for (size_t k = 0; k < network.sinrs.records.size(); ++k)
        {
            MAMP_EXPECT_NEAR(MampFromDb(network.sinrs.records[k].snrDb) / predicted.at(k), 1, 1e-6);
        }
    }
}

MAMP_TEST(AStillUserGetsTheBestCodewordAfterTheDelay)
{
    SetDefault("UeNetDevice::FeedbackDelay", "7ms");
    TestNetwork network({{80, 30}});
    network.RunSaturated(MilliSeconds(20));
    MAMP_EXPECT(network.codewords.times.at(0) == network.reports.times.at(0) + MilliSeconds(7));
    MAMP_EXPECT(network.reports.times.at(2) - network.reports.times.at(1) == MilliSeconds(5));
    MAMP_EXPECT_NEAR(network.GetMeanSnrDb(), network.reports.records[0].sinrDb, 1e-9);
    const Eigen::MatrixXcd channel =
        network.helper->GetChannel()->GetChannelMatrix(*network.GetGnb()->GetPhy(),
                                                       *network.GetUe()->GetPhy());
    uint32_t best = 0;
    channel.lazyProduct(mamp::GetTestCodebook().GetWeights(mamp::GetTestArray()))
        .colwise()
        .squaredNorm()
        .maxCoeff(&best);
    MAMP_EXPECT(network.codewords.records[0].codeword == best);
}

double
MeasureSnrDb(double speed, uint32_t bits = 4)
{
    SetDefault("GnbNetDevice::MinCqi", "0");
    TestNetwork network(TestNetwork::Ring(10), speed, 1, mamp::GetTestCodebook(bits));
    network.Run(MilliSeconds(60));
    return network.RunSaturated(MilliSeconds(150)).GetMeanSnrDb();
}

MAMP_TEST(MoreBitsAndMoreAntennasHelp)
{
    const double usual = MeasureSnrDb(0);
    MAMP_EXPECT_IN(usual - MeasureSnrDb(0, 1), 1, 6);
    SetDefault("Helper::UeAntennas", "4");
    MAMP_EXPECT_NEAR(MeasureSnrDb(0) - usual, 6, 1.5);
}

MAMP_TEST(StaleFeedbackHurtsOnlyAMovingUser)
{
    SetDefault("UeNetDevice::FeedbackPeriod", "1ms");
    SetDefault("UeNetDevice::FeedbackDelay", "0ms");
    const double still = MeasureSnrDb(0);
    const double moving = MeasureSnrDb(10);
    SetDefault("UeNetDevice::FeedbackDelay", "50ms");
    MAMP_EXPECT_NEAR(MeasureSnrDb(0), still, 1e-9);
    MAMP_EXPECT_IN(moving - MeasureSnrDb(10), 0.4, 5);
}

MAMP_TEST(ReportsAreLostAndCorruptedAtTheirRates)
{
    const double clean = MeasureSnrDb(0);
    SetDefault("UeNetDevice::FeedbackBitErrorRate", "0.1");
    MAMP_EXPECT_IN(clean - MeasureSnrDb(0), 0.5, 6);
    SetDefault("UeNetDevice::FeedbackLoss", "0.3");
    {
        TestNetwork network(TestNetwork::Ring(10));
        network.Run(Seconds(1));
        MAMP_EXPECT_NEAR(network.reports.Mean([](const auto& report) { return report.lost; }),
                         0.3,
                         0.04);
        MAMP_EXPECT_NEAR(network.reports.Mean([](const auto& report) { return report.corrupted; }),
                         0.7 * (1 - std::pow(0.9, 8)),
                         0.04);
    }
    SetDefault("UeNetDevice::FeedbackLoss", "1");
    MAMP_EXPECT(TestNetwork({{50, 0}}).RunSaturated(MilliSeconds(50)).blocks.records.empty());
}

MAMP_TEST(PilotCsiNearsIdealAsSnrRises)
{
    std::vector<double> losses;
    for (const char* power : {"-25", "-10", "20"})
    {
        SetDefault("GnbPhy::TxPower", power);
        SetDefault("UeNetDevice::CsiEstimator", "ideal");
        const double ideal = MeasureSnrDb(0);
        SetDefault("UeNetDevice::CsiEstimator", "pilots");
        losses.push_back(ideal - MeasureSnrDb(0));
    }
    MAMP_EXPECT_IN(losses[0], 1, 10);
    MAMP_EXPECT_IN(losses[1], losses[2], losses[0] / 2);
    MAMP_EXPECT_IN(losses[2], -1e-9, 0.02);
}

MAMP_TEST(AUserWithPilotsExpectsTheSinrThatItGets)
{
    SetDefault("UeNetDevice::CsiEstimator", "pilots");
    SetDefault("PilotCsiEstimator::Pilots", "8");
    SetDefault("GnbPhy::TxPower", "-13"); // where an estimate keeps about half of the power
    const MampArray eight(MampGeometry::FullyActive(8));
    for (const char* antennas : {"1", "2"})
    {
        SetDefault("Helper::UeAntennas", antennas);
        TestNetwork network(TestNetwork::Ring(40), 0, 1, MampCodebook::Dft(eight, 3), eight);
        network.Run(MilliSeconds(50));
        const auto meanDb = [&](double MampReportRecord::*field) {
            return MampToDb(network.reports.Mean(
                [&](const MampReportRecord& record) { return MampFromDb(record.*field); }));
        };
        MAMP_EXPECT_NEAR(meanDb(&MampReportRecord::sinrDb),
                         meanDb(&MampReportRecord::trueSinrDb),
                         1);
    }
}

MAMP_TEST(AReportsTraceHasTheTruthBesideTheEstimate)
{
    SetDefault("UeNetDevice::CsiEstimator", "pilots");
    SetDefault("GnbPhy::TxPower", "-10");
    TestNetwork network({{80, 10}, {190, 60}}, 0, 2);
    mamp::Log<MampReportRecord> reports;
    reports.Connect(network.GetUe(), "Report");
    network.RunSaturated(MilliSeconds(30));
    for (const MampReportRecord& report : reports.records)
    {
        const Eigen::ArrayXd snr =
            GetSnrPerBlock(network.GetGnb()->GetPhy(), network.GetUe()->GetPhy(), report.codeword);
        MAMP_EXPECT_NEAR(report.trueSnrDb, MampToDb(snr.mean()), 1e-9);
    }
    MAMP_EXPECT(reports.records.at(5).trueSinrDb < reports.records[5].trueSnrDb - 1e-3);
}

MAMP_TEST(InterferenceFollowsTheNeighboursBeam)
{
    TestNetwork network({{80, 10}, {190, 60}, {230, -50}}, 0, 2);
    MAMP_EXPECT(network.GetUe(0)->GetGnb() == network.GetGnb(0));
    MAMP_EXPECT(network.GetUe(1)->GetGnb() == network.GetGnb(1));
    mamp::Log<MampCodewordRecord> neighbour;
    mamp::Log<MampSinrRecord> victim;
    neighbour.Connect(network.GetGnb(1), "Codeword");
    victim.Connect(network.GetUe(0), "Sinr");
    network.Saturate(0);
    network.Run(MilliSeconds(20));
    MAMP_EXPECT_NEAR(victim.records.back().sinrDb, victim.records.back().snrDb, 1e-12);

    network.Saturate(1);
    network.Saturate(2);
    network.Run(MicroSeconds(10250));
    const Ptr<MampUePhy> ue = network.GetUe(0)->GetPhy();
    const auto getSnr = [&](uint32_t cell, uint32_t codeword) {
        return GetSnrPerBlock(network.GetGnb(cell)->GetPhy(), ue, codeword);
    };
    // The neighbour's last slot is still on the air; the two before it served different users.
    for (const size_t back : {1, 2})
    {
        const MampSinrRecord& heard = victim.records[victim.records.size() - back];
        const uint32_t beam = neighbour.records[neighbour.records.size() - 1 - back].codeword;
        MAMP_EXPECT_NEAR(heard.sinrDb,
                         MampToDb((getSnr(0, heard.codeword) / (1 + getSnr(1, beam))).mean()),
                         1e-4); // neighbours are faded in single precision
        MAMP_EXPECT(heard.sinrDb < heard.snrDb - 1);
    }
    MAMP_EXPECT(std::abs(victim.records.rbegin()[0].sinrDb - victim.records.rbegin()[1].sinrDb) >
                0.1);
}

MAMP_TEST(ForeignSignalsInterfereForAsLongAsTheyLast)
{
    TestNetwork network({{80, 30}});
    const Ptr<MampSpectrumChannel> channel = network.helper->GetChannel();
    const Ptr<Node> node = mamp::MakeNode({80, 130, 10});
    const auto jammer = CreateObjectWithAttributes<WaveformGenerator>("Period",
                                                                      TimeValue(MicroSeconds(100)),
                                                                      "DutyCycle",
                                                                      DoubleValue(0.25));
    // A grid of its own, which the channel converts to ours.
    const auto psd = Create<SpectrumValue>(MampCarrier{2.4e9, 0, 100}.MakeSpectrumModel());
    *psd = 1e-8;
    jammer->SetTxPowerSpectralDensity(psd);
    jammer->SetMobility(node->GetObject<MobilityModel>());
    jammer->SetChannel(channel);
    jammer->Start();
    network.RunSaturated(MilliSeconds(10));
    const double dipole = std::pow(MampDipole::GetField(8.5 / std::hypot(100, 8.5)), 2);
    const double ratio = 0.25 * 1e-8 * MampFromDb(-PATH_LOSS_DB) * dipole /
                         network.GetUe()->GetPhy()->GetNoiseDensity();
    MAMP_EXPECT_NEAR(network.sinrs.records.back().snrDb - network.sinrs.records.back().sinrDb,
                     MampToDb(1 + ratio),
                     1e-6);
    jammer->Dispose();
}

MAMP_TEST(AReportInFlightKeepsItsCodebook)
{
    SetDefault("UeNetDevice::FeedbackDelay", "12ms");
    TestNetwork network({{80, 30}});
    std::vector<MampCodeword> reversed = mamp::GetTestCodebook().GetCodewords();
    std::reverse(reversed.begin(), reversed.end());
    network.GetGnb()->ChangeCodebook(MampCodebook(reversed), MilliSeconds(22));
    network.RunSaturated(MilliSeconds(60));
    // Read against the wrong codebook, an index would give another beam and another SNR.
    for (const MampSinrRecord& record : network.sinrs.records)
    {
        MAMP_EXPECT_NEAR(record.snrDb, network.sinrs.records[0].snrDb, 1e-9);
    }
    for (size_t k = 0; k < network.codewords.records.size(); ++k)
    {
        MAMP_EXPECT(network.codewords.records[k].codebookVersion ==
                    (network.codewords.times[k] >= MicroSeconds(25500 + 12000) ? 1 : 0));
    }
    MAMP_EXPECT(network.codewords.records.back().codeword ==
                15 - network.codewords.records[0].codeword);
}

MAMP_TEST(ACodebookOutlivesItsRetraining)
{
    SetDefault("CodebookAdapter::Period", "20ms");
    SetDefault("CodebookAdapter::Algorithm", "local-search"); // the default may find nothing better
    TestNetwork network(TestNetwork::Ring(10));
    MampHelper::InstallCodebookAdapter(network.GetGnb());
    const MampCodebook& first = network.GetGnb()->GetCodebook();
    network.Run(MilliSeconds(100));
    const Eigen::MatrixXcd trained = mamp::GetTestCodebook().GetWeights(mamp::GetTestArray());
    MAMP_EXPECT(first.GetWeights(mamp::GetTestArray()) == trained);
    MAMP_EXPECT(network.GetGnb()->GetCodebook().GetWeights(mamp::GetTestArray()) != trained);
}

MAMP_TEST(OnlineTrainingRegainsGain)
{
    const double trained = MeasureSnrDb(0);
    SetDefault("CodebookAdapter::Period", "20ms");
    SetDefault("CodebookAdapter::MaxOn", "4");
    const MampCodebook useless(std::vector(16, mamp::GetTestCodebook().Get(0)));
    TestNetwork network(TestNetwork::Ring(10), 0, 1, useless);
    MampHelper::InstallCodebookAdapter(network.GetGnb());
    MAMP_EXPECT(network.RunSaturated(MilliSeconds(35)).GetMeanSnrDb() < trained - 3);
    network.Run(MilliSeconds(65));
    network.sinrs.records.clear();
    network.Run(MilliSeconds(50));
    MAMP_EXPECT_NEAR(network.GetMeanSnrDb(), trained + 0.3, 0.6);
}

MAMP_TEST(AWindowJustAboveTheCodebooksSizeRetrains)
{
    SetDefault("CodebookAdapter::Period", "20ms");
    SetDefault("CodebookAdapter::Window", "13");
    std::vector<MampCodeword> twelve = mamp::GetTestCodebook().GetCodewords();
    twelve.resize(12);
    TestNetwork network(TestNetwork::Ring(10), 0, 1, MampCodebook(twelve));
    MampHelper::InstallCodebookAdapter(network.GetGnb());
    network.Run(MilliSeconds(50));
    MAMP_EXPECT(network.reports.records.back().codebookVersion == 1);
    MAMP_EXPECT(network.GetGnb()->GetCodebook().GetSize() == 12);
}

/** An error from inside an event ends a simulation for good, so this runs in a child process. */
bool
RunEndsInError(const char* name, const char* value, const char* words)
{
    const pid_t child = fork();
    if (child == 0)
    {
        SetDefault(name, value);
        const std::string error = mamp::CatchError([] {
            TestNetwork({{80, 30}}).RunSaturated(MilliSeconds(10));
        });
        _exit(error.find(words) == std::string::npos ? 1 : 0);
    }
    int status = -1;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

MAMP_TEST(BadNetworksAreRefused)
{
    mamp::GetTestCodebook();
    MAMP_EXPECT(RunEndsInError("UeNetDevice::FeedbackPeriod", "1.2ms", "whole number of slots"));
    MAMP_EXPECT(RunEndsInError("GnbNetDevice::Scheduler", "fair", "unknown scheduler"));
    MAMP_EXPECT(RunEndsInError("GnbNetDevice::SettlingTime", "1ms", "no room for data"));
    MAMP_EXPECT(RunEndsInError("GnbNetDevice::FixedMcs", "28", "the MCS table ends at 27"));
    MAMP_EXPECT_ERROR("install mobility first",
                      CreateObject<MampHelper>()->InstallGnbs(NodeContainer(CreateObject<Node>()),
                                                              mamp::GetTestArray(),
                                                              mamp::GetTestCodebook()));
    MAMP_EXPECT_ERROR("2 active and 8 parasitic",
                      CreateObject<MampHelper>()->InstallGnbs({},
                                                              MampArray(MampGeometry::Rings(2, 16)),
                                                              mamp::GetTestCodebook()));
    MAMP_EXPECT_ERROR("before users attach", TestNetwork({{80, 30}}).helper->AssignStreams(5));
}

} // namespace
