// SPDX-License-Identifier: GPL-2.0-or-later

#include "../../model/channel/mamp-site-fading.h"
#include "../../model/compat/mamp-ray-model.h"
#include "../support/mamp-test-network.h"
#include "../support/mamp-test-rays.h"
#include "../support/mamp-test-trainer.h"

#include "ns3/mamp-array-helper.h"
#include "ns3/mamp-layout-helper.h"

using namespace ns3;

namespace
{

using mamp::DipoleNetwork;
using mamp::SetDefault;
using mamp::TestNetwork;

mamp::Suite g_suite("mamp-sector");

constexpr double RADIANS = M_PI / 180;

MampArray
GetBackedRings()
{
    return MampArray(MampGeometry::Rings(2, 8, 0.2).WithReflector(0.45));
}

MAMP_TEST(AReflectorMatchesImageTheory)
{
    // Values from a separate implementation.
    const MampArray lone(MampGeometry::FullyActive(1).WithReflector(0.25));
    const MampCodeword driven{Eigen::VectorXcd::Ones(1), {}};
    MAMP_EXPECT_NEAR(std::abs(lone.GetInputImpedance({})(0) - std::complex(85.602418, 72.423051)),
                     0,
                     1e-5);
    MAMP_EXPECT_NEAR(MampToDb(lone.GetGain(driven, M_PI_2)), 7.4845, 1e-4);
    MAMP_EXPECT_NEAR(MampToDb(lone.GetGain(driven, -M_PI_2)), 7.4845 - 30, 1e-4);

    MampCodeword codeword{Eigen::Vector2cd(1, std::complex(0.0, 1.0)), MampSwitches(8)};
    codeword.switches.set(3).set(7);
    for (const auto& [degrees, dbi] :
         {std::pair{30, 10.5486}, {60, 2.7787}, {90, 0.8947}, {120, 5.4373}})
    {
        MAMP_EXPECT_NEAR(MampToDb(GetBackedRings().GetGain(codeword, degrees * RADIANS)),
                         dbi,
                         1e-4);
    }
    MAMP_EXPECT_ERROR("not before the reflector", MampGeometry::Rings(2, 16).WithReflector(0.25));
}

MAMP_TEST(AReflectorMatchesThePatternOfNec)
{
    if (mamp::Skips(!MampNec().IsAvailable(), "nec2c is not installed"))
    {
        return;
    }
    const MampGeometry geometry = MampGeometry::Rows(2, 4, 0.2, 0.8).WithReflector(0.25);
    const MampArray array =
        MampArray(geometry, MampNec().Solve(geometry, 2.4e9)).WithFeed(MampFeed(50.0));
    const MampCodeword codeword = RandomCodeword(geometry);
    for (const double inclination : {90 * RADIANS, 75 * RADIANS})
    {
        const Eigen::VectorXd truth = MampNec().SolvePattern(array, codeword, inclination);
        for (int degree = 1; degree < 180; ++degree)
        {
            if (truth(degree) > truth.maxCoeff() - 10)
            {
                MAMP_EXPECT_NEAR(MampToDb(array.GetGain(codeword, degree * RADIANS, inclination)),
                                 truth(degree),
                                 0.1);
            }
        }
    }
}

MAMP_TEST(APanelHasThePatternOfTheReport)
{
    const MampArray column(MampGeometry::Panel(10, 1, 12 * RADIANS));
    const MampCodeword driven{Eigen::VectorXcd::Ones(1), {}};
    const double peakDb = 8 + 10 - 12 * std::pow(12 / 65.0, 2);
    const auto getDb = [&](double azimuth) {
        return MampToDb(column.GetGain(driven, azimuth * RADIANS, 102 * RADIANS));
    };
    MAMP_EXPECT_NEAR(getDb(90), peakDb, 1e-9);
    MAMP_EXPECT_NEAR(getDb(90 + 32.5), peakDb - 3, 1e-9);
    MAMP_EXPECT_NEAR(getDb(270), 8 - 30 + 10, 1e-9);
    const MampArray panel = CreateObject<MampArrayHelper>()->BuildBaseline("panel-10x4");
    MAMP_EXPECT_NEAR(
        MampToDb(panel.GetGain({Eigen::VectorXcd::Ones(4), {}}, M_PI_2, 102 * RADIANS)),
        peakDb + MampToDb(4),
        1e-9);
}

MAMP_TEST(ATiltLowersTheWayThatAnArrayFaces)
{
    const auto antenna = CreateObjectWithAttributes<MampAntennaArray>("BearingAngle",
                                                                      DoubleValue(1),
                                                                      "DowntiltAngle",
                                                                      DoubleValue(0.3));
    antenna->SetArray(MampArray(MampGeometry::Panel(8, 1, 0)));
    MAMP_EXPECT_NEAR(MampToDb(antenna->GetGain({1 + M_PI_2, M_PI_2 + 0.3})), 8 + MampToDb(8), 1e-9);
}

MAMP_TEST(TheStockModelSeesTheSameReflectorAndPanel)
{
    if (mamp::SkipsStockMatrices())
    {
        return;
    }
    SetDefault("ThreeGppChannelSource::DowntiltAngle", "0.2");
    for (const MampArray& array : {GetBackedRings(), MampArray(MampGeometry::Panel(4, 2, 0.1))})
    {
        std::vector<Eigen::MatrixXcd> covariances;
        for (const char* stock : {"false", "true"})
        {
            SetDefault("ThreeGppChannelSource::StockMatrices", stock);
            covariances.push_back(
                mamp::MakeTrainer("umi", 1, 8)->GetTrainingChannels(array).GetCovariance());
        }
        MAMP_EXPECT_IN(mamp::Distance(covariances[0], covariances[1]), 0, 1e-6);
    }
}

MAMP_TEST(TrainingCoversTheSector)
{
    // A separate implementation gives 9.6 dB.
    const MampArray line(MampGeometry::Grid(2, 1, 0.5).WithReflector(0.25));
    const auto trainer = mamp::MakeTrainer("umi-nlos", 4, 1500);
    MAMP_EXPECT_NEAR(trainer->TrainWithHistory(line).gainDb, 9.6, 0.4);
}

MAMP_TEST(BaseStationsAtOnePlaceShareTheirLinks)
{
    SetDefault("SpectrumChannel::Condition", "auto");
    SetDefault("SpectrumChannel::IndoorShare", "0.5");
    const Ptr<Node> mast = mamp::MakeNode({0, 0, 10});
    NodeContainer gnbs(mast, mast);
    gnbs.Add(mamp::MakeNode({0.5, 0, 10}));
    gnbs.Add(mamp::MakeNode({5, 0, 10}));
    NodeContainer ues;
    while (ues.GetN() < 6)
    {
        ues.Add(mamp::MakeNode({Uniform(30, 90), Uniform(-90, 90), 1.5}, {3, 0, 0}));
    }
    std::optional<DipoleNetwork> network;
    MAMP_EXPECT_WARNING("radiates all round", network.emplace(gnbs, ues));
    TestNetwork::Run(MilliSeconds(25));
    for (uint32_t ue = 0; ue < ues.GetN(); ++ue)
    {
        MAMP_EXPECT(network->GetGainDb(ue, 1) == network->GetGainDb(ue, 0));
        MAMP_EXPECT(network->GetGainDb(ue, 2) == network->GetGainDb(ue, 0));
        MAMP_EXPECT(network->GetGainDb(ue, 3) != network->GetGainDb(ue, 0));
        MAMP_EXPECT_IN(mamp::Distance(network->GetFading(ue, 1), network->GetFading(ue, 0)),
                       0,
                       1e-12);
        if (mamp::RayModel::HAS_RAYS)
        {
            MAMP_EXPECT_IN(mamp::Distance(network->GetFading(ue, 2), network->GetFading(ue, 0)),
                           1e-3,
                           100);
        }
    }
    gnbs.Get(2)->GetObject<MobilityModel>()->SetPosition({-500, 0, 10});
    TestNetwork::Run(MilliSeconds(10));
    MAMP_EXPECT(network->GetGainDb(0, 2) < network->GetGainDb(0, 0) - 5);
}

MAMP_TEST(ACouplingGainIsTheBestBeamsPowerOverTheRays)
{
    if (mamp::Skips(!mamp::RayModel::HAS_RAYS, "this ns-3 keeps its rays private"))
    {
        return;
    }
    SetDefault("SpectrumChannel::Condition", "auto");
    SetDefault("Helper::UeCrossed", "true");
    const MampArray array(MampGeometry::Grid(3, 1, 0.5).WithReflector(0.25));
    const MampCodebook codebook = MampCodebook::Dft(array, 3);
    const auto helper = CreateObject<MampHelper>();
    const auto gnb = DynamicCast<MampGnbNetDevice>(
        helper->InstallGnbs(mamp::MakeNode({0, 0, 10}), array, codebook).Get(0));
    for (uint32_t k = 0; k < 6; ++k)
    {
        const auto ue = DynamicCast<MampUeNetDevice>(
            helper->InstallUes(mamp::MakeNode({Uniform(-60, 60), Uniform(-20, 90), 1.5})).Get(0));
        const Angles direct(helper->GetChannel()->GetDirectPath(*gnb->GetPhy(), *ue->GetPhy()));
        double best = 0;
        double straight = 1e-3;
        for (uint32_t beam = 0; beam < codebook.GetSize(); ++beam)
        {
            const auto getGain = [&](const Angles& toward) {
                return array.GetGain(codebook.Get(beam),
                                     toward.GetAzimuth(),
                                     toward.GetInclination());
            };
            // TR 36.873, clause 8.1: upright dipoles send theta, of which each element takes its
            // share.
            double power = 0;
            for (const MampRay& ray : helper->GetChannel()->GetRays(*gnb->GetPhy(), *ue->GetPhy()))
            {
                power += getGain(Angles(ray.departure)) * std::norm(ray.gain) *
                         ray.polarisation.col(0).squaredNorm() / 2;
            }
            best = std::max(best, power);
            straight = std::max(straight, getGain(direct));
        }
        helper->SetAttribute("Attachment", StringValue("rays"));
        MAMP_EXPECT_NEAR(helper->GetCouplingGainsDb()(k, 0), MampToDb(best), 1e-3);
        helper->SetAttribute("Attachment", StringValue("direct"));
        MAMP_EXPECT_NEAR(helper->GetCouplingGainsDb()(k, 0),
                         helper->GetChannel()->GetPathGainDb(*gnb->GetPhy(), *ue->GetPhy()) +
                             MampToDb(straight),
                         1e-6);
    }
    helper->SetAttribute("Attachment", StringValue("nearest"));
    MAMP_EXPECT_ERROR("unknown attachment", helper->GetCouplingGainsDb());
}

MAMP_TEST(AUsersBeamChoosesAmongCellsThatRadiateAllRound)
{
    if (mamp::Skips(!mamp::RayModel::HAS_RAYS, "this ns-3 keeps its rays private"))
    {
        return;
    }
    SetDefault("SpectrumChannel::Condition", "los");
    SetDefault("SpectrumChannel::Shadowing", "false");
    const MampArray backed(MampGeometry::FullyActive(1).WithReflector(0.25));
    std::vector<Eigen::MatrixXd> gains;
    for (const MampArray& array :
         {MampArray(MampGeometry::FullyActive(1)), MampArray(MampGeometry::FullyActive(4))})
    {
        const auto helper = CreateObject<MampHelper>();
        const NetDeviceContainer gnbs =
            helper->InstallGnbs({mamp::MakeNode({0, -50, 10}), mamp::MakeNode({0, 70, 10})},
                                array,
                                MampCodebook::Dft(array, array.GetGeometry().GetNumActive() / 2));
        const auto ue =
            DynamicCast<MampUeNetDevice>(helper->InstallUes(mamp::MakeNode({0, 0, 1.5})).Get(0));
        helper->AssignStreams(1);
        MAMP_EXPECT_IN(helper->GetCouplingGainsDb()(0, 0) - helper->GetCouplingGainsDb()(0, 1),
                       2,
                       4);
        ue->GetPhy()->SetPhasedArray(mamp::MakeAntenna(backed)); // faces the further cell
        helper->AttachToBestCells();
        MAMP_EXPECT(ue->GetGnb() == gnbs.Get(1));
        gains.push_back(helper->GetCouplingGainsDb());
        Simulator::Destroy();
    }
    MAMP_EXPECT_NEAR((gains[0] - gains[1]).cwiseAbs().maxCoeff(), 0, 1e-4);
}

MAMP_TEST(SectorsFaceTheirUsersWhoAreOnTheirFloors)
{
    SetDefault("LayoutHelper::Layout", "hex");
    SetDefault("LayoutHelper::Ues", "400");
    SetDefault("Helper::Attachment", "direct");
    SetDefault("SpectrumChannel::IndoorShare", "0.8");
    const MampLayoutHelper::Nodes nodes =
        CreateObjectWithAttributes<MampLayoutHelper>("Sectors", UintegerValue(3))->CreateNodes(0);
    const DipoleNetwork network(nodes.gnbs, nodes.ues, MampArray(MampGeometry::Panel(1, 1, 0)));
    double height = 0;
    for (uint32_t k = 0; k < nodes.ues.GetN(); ++k)
    {
        const Vector place = nodes.ues.Get(k)->GetObject<MobilityModel>()->GetPosition();
        const uint32_t sector = std::fmod(std::atan2(place.y, place.x) / RADIANS + 390, 360) / 120;
        MAMP_EXPECT(DynamicCast<MampUeNetDevice>(network.ues.Get(k))->GetGnb() ==
                    network.gnbs.Get(sector));
        MAMP_EXPECT(place.z == 1.5 || network.GetCondition(k)->IsO2i());
        height += place.z / nodes.ues.GetN();
    }
    // The mean building has six floors.
    MAMP_EXPECT_NEAR(height, 1.5 + 0.8 * 3 * 2.5, 0.9);
}

MAMP_TEST(SummedInterferenceIsThatOfEachSlotOnAnyThreads)
{
    SetDefault("LayoutHelper::Cells", "3");
    SetDefault("LayoutHelper::Sectors", "3");
    SetDefault("LayoutHelper::Ues", "12");
    SetDefault("Helper::UeAntennas", "2");
    SetDefault("GnbPhy::TxPower", "30");
    SetDefault("SpectrumChannel::ResourceBlocks", "70");
    // Any coupling that changes across the band gives the weights several terms.
    const MampGeometry geometry = MampGeometry::Rows(2, 2, 0.2, 0.6).WithReflector(0.25);
    const MampArray array(geometry,
                          MampCoupling::InducedEmf(geometry).WithSweep([geometry](double ratio) {
                              return MampCoupling::InducedEmf(geometry.Scale(std::pow(ratio, 10)));
                          }));
    for (int trial = 0; trial < 4; ++trial)
    {
        // A sum fades as the slots leave, and a single slot a microsecond later, as it arrives.
        const bool moves = trial >= 2;
        SetDefault("LayoutHelper::Speed", moves ? "10" : "0");
        SetDefault("CodebookHelper::Layers", trial % 2 == 0 ? "1" : "2");
        const MampCodebook codebook = mamp::MakeTrainer("umi-nlos", 2, 40)->Train(array);
        const auto run = [&](const char* threads, MampUePhy::Delivery delivery) {
            Simulator::Destroy();
            SetDefault("SpectrumChannel::Threads", threads);
            const MampLayoutHelper::Nodes nodes = CreateObject<MampLayoutHelper>()->CreateNodes(0);
            const auto helper = CreateObject<MampHelper>();
            helper->InstallGnbs(nodes.gnbs, array, codebook);
            const NetDeviceContainer ues = helper->InstallUes(nodes.ues);
            helper->AssignStreams(1);
            helper->AttachToBestCells();
            mamp::Log<MampSinrRecord> log;
            for (uint32_t k = 0; k < 50 * ues.GetN(); ++k)
            {
                const auto ue = DynamicCast<MampUeNetDevice>(ues.Get(k / 50));
                ue->GetGnb()->Send(Create<Packet>(1500), ue->GetAddress(), TestNetwork::PROTOCOL);
                if (k % 50 == 0)
                {
                    ue->GetPhy()->SetDelivery(delivery);
                    log.Connect(ue, "Sinr");
                }
            }
            TestNetwork::Run(MilliSeconds(12));
            Simulator::Destroy();
            return Eigen::ArrayXd(
                Eigen::ArrayXd::NullaryExpr(log.records.size(),
                                            [&](Eigen::Index k) { return log.records[k].sinrDb; }));
        };
        const Eigen::ArrayXd exact = run("1", MampUePhy::Delivery::EVERY_SLOT);
        const Eigen::ArrayXd alone = run("1", MampUePhy::Delivery::WHILE_LISTENING);
        const Eigen::ArrayXd shared = run("3", MampUePhy::Delivery::WHILE_LISTENING);
        MAMP_EXPECT(exact.size() > 50);
        MAMP_EXPECT(alone.size() == exact.size());
        MAMP_EXPECT(shared.size() == exact.size());
        if (alone.size() == exact.size() && shared.size() == exact.size())
        {
            MAMP_EXPECT_IN((alone - exact).abs().maxCoeff(), 0, moves ? 0.05 : 0.002);
            MAMP_EXPECT((alone == shared).all());
        }
    }
}

MAMP_TEST(SinglePrecisionServesOnEveryInstructionSet)
{
    mamp::ForEachInstructionSet([this] {
        const Eigen::Index count = Integer(1, 30);
        const mamp::Clusters clusters{{RandomMatrix(count, 1).real().cwiseAbs() * 5e-6,
                                       RandomMatrix(3, count).real(),
                                       RandomMatrix(3, count).real(),
                                       RandomMatrix(count, 1).real()},
                                      {RandomMatrix(count, 7)}};
        const mamp::FrequencyGrid grid{28e9, 1.44e6, 275};
        const mamp::Movement moved{{3, 2, 1}, {2000, -700, 0}, 60};
        const Eigen::MatrixXcd weights = RandomMatrix(7, 1);
        const Eigen::ArrayXd exact =
            mamp::Fading(clusters, grid, 28e9).GetResponse(weights, moved).array().abs2();
        const mamp::SiteFading fading(clusters, grid, 28e9);
        mamp::SiteFading::Sum sum;
        sum.Reset(grid.count, 1, 1, false);
        fading.Add({{weights, 1, Eigen::ArrayXd::Ones(grid.count)}}, 1, moved, 1, {}, fading, sum);
        Eigen::ArrayXd power = Eigen::ArrayXd::Zero(grid.count);
        Eigen::MatrixXcd none;
        sum.AddTo(power, none, 1);
        MAMP_EXPECT_IN((power - exact).abs().maxCoeff() / exact.mean(), 0, 1e-3);
    });
}

} // namespace
