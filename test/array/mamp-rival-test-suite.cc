// SPDX-License-Identifier: GPL-2.0-or-later

// Hybrids and selection, against brute force and their own circuits.

#include "../support/mamp-test-network.h"
#include "../support/mamp-test-trainer.h"

#include "ns3/mamp-umi-study.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-rival");

MAMP_TEST(AFrontEndFindsTheBestOfAllItsSettings)
{
    for (const auto& frontEnd : {MampFrontEnd::Hybrid(2), MampFrontEnd::Selection()})
    {
        for (const MampFeed& feed : {MampFeed(), MampFeed({90, -60})})
        {
            const MampArray array =
                MampArray(MampGeometry::Grid(2, 2, 0.4)).WithFeed(feed).WithFrontEnd(frontEnd);
            const auto solver = MampCentroidSolver::CreateByName("exhaustive");
            solver->Prepare(array, 6);
            for (const uint32_t layers : {1, 2})
            {
                double lossDb = 0;
                for (int trial = 0; trial < 4; ++trial)
                {
                    const Eigen::MatrixXcd rows = RandomMatrix(2, 4);
                    const MampRegion region{rows.adjoint().lazyProduct(rows), {}, layers};
                    const auto rate = [&](const MampSwitches& switches) {
                        const Eigen::MatrixXcd got = rows.lazyProduct(array.GetLayerWeights(
                            array.GetLayerCentroid(switches, region.covariance, layers)));
                        return layers == 1
                                   ? got.squaredNorm()
                                   : std::abs(got(0, 0) * got(1, 1) - got(0, 1) * got(1, 0));
                    };
                    const uint32_t count = array.GetNumStates();
                    double best = 0;
                    for (uint32_t code = 0; code < count * count * count * count; ++code)
                    {
                        const MampStates states{code % count,
                                                code / count % count,
                                                code / count / count % count,
                                                code / count / count / count};
                        best = std::max(best,
                                        frontEnd->GetMap(states).size() > 0
                                            ? rate(MampPackStates(states, count))
                                            : 0);
                    }
                    lossDb +=
                        MampToDb(best / rate(solver->Solve({region})[0].codeword.switches)) / 4;
                }
                MAMP_EXPECT_IN(lossDb, -1e-9, 0.05);
            }
        }
    }
}

MAMP_TEST(TrainedCodewordsAreOnesThatTheNetworkCanMake)
{
    mamp::SetDefault("AntennaArray::SourceImpedance", "best");
    mamp::SetDefault("CodebookHelper::Layers", "2");
    const auto arrays = CreateObject<MampArrayHelper>();
    const auto trainer = mamp::MakeTrainer("iid", 4, 300);
    std::map<std::string, double> gains;
    for (const char* name : {"6", "hybrid-6", "select-6"})
    {
        const MampArray given = arrays->BuildBaseline(name);
        const std::string path = CreateTempDirFilename("rival.csv");
        MampCodebookHelper::Save(path, trainer->Train(given));
        const MampCodebook codebook = MampCodebookHelper::Load(path, given);
        const MampArray array = codebook.ResolveFeed(given);
        // On so few samples, only the training channels rank them safely.
        const MampChannelSet& channels = trainer->GetTrainingChannels(array);
        gains[name] = MampGain::OfCodebook(array, codebook, channels).gainDb;
        for (const MampPrecoder& precoder :
             array.GetFrontEnd() ? codebook.GetPrecoders(2) : std::vector<MampPrecoder>())
        {
            // What is left of the sources, after their projection on the chains' two columns.
            const Eigen::MatrixXcd map = array.GetFrontEnd()
                                             ->GetMap(array.GetStates(precoder.switches))
                                             .colwise()
                                             .normalized();
            const Eigen::VectorXcd sources = array.GetSourceVoltages(precoder.GetLayer(1));
            const Eigen::VectorXcd drives = map.adjoint().lazyProduct(sources);
            MAMP_EXPECT_NEAR(drives.norm() / sources.norm(), 1, 1e-9);
        }
        if (name[0] == 'h')
        {
            MAMP_EXPECT_NEAR(MampGain::OfCodebook(array.WithFrontEnd(MampFrontEnd::Hybrid(3, 6.5)),
                                                  codebook,
                                                  channels)
                                 .gainDb,
                             gains[name] - 6.5,
                             1e-9);
            MAMP_EXPECT_ERROR("of 8 states", codebook.Check(arrays->BuildFullyActive(6)));
        }
    }
    MAMP_EXPECT(gains["6"] > gains["hybrid-6"]);
    MAMP_EXPECT(gains["hybrid-6"] > gains["select-6"]);
    MAMP_EXPECT_ERROR("cannot share 5", arrays->BuildBaseline("hybrid-5"));
    MAMP_EXPECT_ERROR("one is 'hybird-4'", arrays->BuildBaseline("hybird-4"));
    MAMP_EXPECT_ERROR("without parasitics",
                      arrays->Build().WithFrontEnd(MampFrontEnd::Selection()));
}

MAMP_TEST(SelectionPaysForWhatItsIdleElementsAbsorb)
{
    const MampArray array =
        MampArray(MampGeometry::Grid(4, 1, 0.2)).WithFrontEnd(MampFrontEnd::Selection());
    const MampCodebook codebook = mamp::MakeTrainer("iid", 2, 100)->Train(array);
    for (const MampCodeword& codeword : codebook.GetCodewords())
    {
        const MampStates states = array.GetStates(codeword.switches);
        const Eigen::VectorXcd currents = array.GetCurrents(codeword);
        double delivered = 0;
        for (size_t n = 0; n < states.size(); ++n)
        {
            delivered += states[n] > 0 ? (codeword.voltages(n) * std::conj(currents(n))).real() : 0;
        }
        MAMP_EXPECT(array.GetAvailablePower(codeword) >= delivered);
        MAMP_EXPECT(delivered > 1.01);
    }
    const std::string path = CreateTempDirFilename("selection.csv");
    MampCodebookHelper::Save(path, codebook);
    MAMP_EXPECT_ERROR("train it again",
                      MampCodebookHelper::Load(path, array.WithFeed(MampFeed(50.0))));
}

MAMP_TEST(AStudyChargesRivalsForTwoChainsAndTheirParts)
{
    for (const auto& [name, text] : {std::pair{"UmiStudy::Baselines", "hybrid-8,select-4,4"},
                                     {"UmiStudy::Duration", "20ms"},
                                     {"UmiStudy::WarmUp", "10ms"},
                                     {"CodebookHelper::Bits", "3"},
                                     {"CodebookHelper::Samples", "40"},
                                     {"AntennaArray::Parasitic", "4"},
                                     {"LayoutHelper::Distance", "30"}})
    {
        mamp::SetDefault(name, text);
    }
    const auto study = CreateObject<MampUmiStudy>();
    const std::vector<MampUmiStudy::Contender> contenders = study->Prepare();
    const std::map<std::string, std::pair<uint32_t, double>> expected{{"hybrid-8", {2, 8 * 0.03}},
                                                                      {"select-4", {2, 2 * 0.005}},
                                                                      {"active-4", {4, 0}}};
    for (size_t k = 1; k <= expected.size(); ++k)
    {
        const MampUmiStudy::Result result = study->Run(contenders.at(k));
        const auto [chains, watts] = expected.at(result.name);
        MAMP_EXPECT(result.rfChains == chains);
        MAMP_EXPECT(result.throughputMbps > 0);
        MAMP_EXPECT_NEAR(result.powerW, 0.4 * chains + watts + 0.01 / 0.4, 1e-6);
    }
}

} // namespace
