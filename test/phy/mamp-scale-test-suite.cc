// SPDX-License-Identifier: GPL-2.0-or-later

// What lets a network grow: links with streams of their own, and far cells at their mean power.

#include "../../model/channel/mamp-mean-pattern.h"
#include "../../model/channel/mamp-stock-view.h"
#include "../support/mamp-test-network.h"
#include "../support/mamp-test-rays.h"

#include "ns3/mamp-layout-helper.h"
#include "ns3/mamp-umi-study.h"
#include "ns3/node-list.h"

using namespace ns3;

namespace
{

using mamp::SetDefault;
using mamp::TestNetwork;

mamp::Suite g_suite("mamp-scale");

bool
SkipsMeans()
{
    return mamp::Skips(!mamp::RayModel::HAS_RAYS, "this ns-3 keeps its tables private");
}

MAMP_TEST(ALinkDependsOnNoOtherAndNotOnItsUse)
{
    SetDefault("SpectrumChannel::Condition", "auto");
    SetDefault("SpectrumChannel::IndoorShare", "0.3");
    std::vector<Eigen::MatrixXcd> channels;
    for (const uint32_t others : {0, 20})
    {
        mamp::MakeNode({}); // so that the ids differ
        NodeContainer gnbs(mamp::MakeNode({0, 0, 10}));
        NodeContainer ues(mamp::MakeNode({40, 15, 1.5}, {-5, 30, 0}));
        for (uint32_t k = 0; k < others; ++k)
        {
            gnbs.Add(k < 2 ? NodeContainer(mamp::MakeNode({300.0 + 200 * k, 0, 10}))
                           : NodeContainer());
            ues.Add(mamp::MakeNode({Uniform(20, 200), 50, 1.5}, {0, 9, 0}));
        }
        const mamp::DipoleNetwork network(gnbs, ues);
        for (uint32_t step = 0; step < 20; ++step)
        {
            TestNetwork::Run(MilliSeconds(35));
            if (others > 0)
            {
                network.GetFading(0);
                network.helper->Detach(network.ues.Get(1 + step));
            }
        }
        channels.push_back(network.helper->GetChannel()->GetChannelMatrix(network.GetGnbPhy(0),
                                                                          network.GetUePhy(0)));
    }
    MAMP_EXPECT_IN(mamp::Distance(channels[1], channels[0]), 0, 1e-9);
}

MAMP_TEST(LinksAtOnePlaceAreIndependent)
{
    const NodeContainer gnb(mamp::MakeNode({0, 0, 10}));
    NodeContainer ues;
    while (ues.GetN() < 600)
    {
        ues.Add(mamp::MakeNode({100, 0, 1.5}));
    }
    const mamp::DipoleNetwork network(gnb, ues);
    const Eigen::Index count = ues.GetN();
    const Eigen::ArrayXcd fading = Eigen::ArrayXcd::NullaryExpr(count, [&](Eigen::Index k) {
        return network.GetFading(k)(0, 0);
    });
    Eigen::ArrayXd shadows =
        Eigen::ArrayXd::NullaryExpr(count, [&](Eigen::Index k) { return network.GetGainDb(k); });
    shadows -= shadows.mean();
    const double noise = 3.5 / std::sqrt(count);
    const double power = fading.abs2().mean();
    MAMP_EXPECT_NEAR(fading.abs2().square().mean() / (power * power), 2, 2.5 * noise); // Rayleigh's
    MAMP_EXPECT_IN(std::abs((fading.head(count - 1) * fading.tail(count - 1).conjugate()).mean()) /
                       power,
                   0,
                   noise);
    MAMP_EXPECT_NEAR((shadows.head(count - 1) * shadows.tail(count - 1)).mean() /
                         shadows.square().mean(),
                     0,
                     noise);
}

MAMP_TEST(AnotherChannelCanHaveTheSameLinks)
{
    if (mamp::SkipsStockMatrices() || SkipsMeans())
    {
        return;
    }
    SetDefault("SpectrumChannel::Scenario", "UMa");
    SetDefault("SpectrumChannel::Condition", "auto");
    const NodeContainer gnbs(mamp::MakeNode({0, 0, 25}), mamp::MakeNode({300, 0, 25}));
    const NodeContainer ues(mamp::MakeNode({60, 20, 1.5}), mamp::MakeNode({200, -50, 1.5}));
    const mamp::DipoleNetwork network(gnbs, ues);
    const auto view =
        mamp::StockView::Make({"UMa", {"auto", nullptr, true, 0, 0}, 2.4e9}, gnbs, ues, 1);
    const auto stock = CreateObject<ThreeGppSpectrumPropagationLossModel>();
    stock->SetChannelModel(view.rays);
    const auto psd = Create<SpectrumValue>(network.helper->GetChannel()->GetSpectrumModel());
    *psd = 1;
    for (const uint32_t link : {3, 0, 2, 1})
    {
        const mamp::LinkEnd gnb{network.GetGnbPhy(link / 2).GetMobility(),
                                mamp::MakeAntenna(MampArray(MampGeometry::FullyActive(1)))};
        const mamp::LinkEnd ue{network.GetUePhy(link % 2).GetMobility(),
                               network.GetUePhy(link % 2).GetPhasedArray()};
        mamp::SetWeights(*ue.antenna, Eigen::VectorXcd::Ones(1));
        mamp::SetWeights(*gnb.antenna, Eigen::VectorXcd::Ones(1));
        MAMP_EXPECT_NEAR(view.pathLoss->CalcRxPower(0, ue.mobility, gnb.mobility),
                         network.GetGainDb(link % 2, link / 2),
                         1e-9);
        MAMP_EXPECT_NEAR((*mamp::ApplyFading(*stock, psd, gnb, ue))[5] /
                             std::norm(network.GetFading(link % 2, link / 2)(5, 0)),
                         1,
                         1e-6);
    }
}

MAMP_TEST(AMeanPatternGivesTheMeanOverDrawnRays)
{
    if (SkipsMeans())
    {
        return;
    }
    const NodeContainer nodes(2);
    const MampGeometry panel = MampGeometry::Panel(10, 2, DegreesToRadians(12));
    const MampGeometry backed = MampGeometry::Grid(2, 1, 0.5).WithReflector(0.25);
    const mamp::Elements dipole = mamp::Elements::OfDipoles(Eigen::Matrix2Xd::Zero(2, 1));
    for (int trial = 0; trial < 12; ++trial)
    {
        const bool isMacro = trial % 2 == 0;
        mamp::ThreeGppMedium medium({isMacro ? "UMa" : "UMi",
                                     {trial % 3 == 0 ? "los" : "nlos", nullptr, false, 0, 0},
                                     3.5e9});
        const MampGeometry& geometry = trial < 6 ? panel : backed;
        const mamp::Elements antenna = mamp::Elements::Of(geometry, Eigen::Matrix3d::Identity());
        const mamp::Elements receiver = trial % 4 < 2 ? dipole : mamp::Elements::OfCrossedPair();
        const Eigen::MatrixXcd beam = geometry.AddImages(Eigen::MatrixXcd::Identity(2, 1));
        const mamp::PathLoss::User user{trial % 3 == 1};
        const std::complex<double> place = std::polar(Uniform(200, 500), Uniform(-1, 4));
        const mamp::Places places{{0, 0, isMacro ? 25.0 : 10.0},
                                  {place.real(), place.imag(), user.indoors ? 16.5 : 1.5}};
        const auto link = medium.Connect(trial);
        constexpr int sets = 150;
        double power = 0;
        for (int set = 0; set < sets; ++set)
        {
            link->Follow({places, {}, user}, true);
            Eigen::MatrixXcf each;
            mamp::SumRays(link->GetDrop(), antenna, receiver, &each);
            power += beam.transpose()
                         .lazyProduct(each.topRows(beam.rows()).cast<std::complex<double>>())
                         .squaredNorm() /
                     sets / receiver.GetCount();
        }
        const mamp::Scatter scatter = link->GetScatter().value_or(mamp::Scatter());
        const mamp::Direction direct = mamp::Direction::Of(places.GetDirect());
        const auto reception =
            mamp::MeanPattern(receiver,
                              Eigen::MatrixXcd::Identity(receiver.GetCount(), receiver.GetCount()),
                              mamp::MeanPattern::COARSE)
                .Receive(scatter, direct);
        // In the nulls of a tall column, rare wide draws bring most of the power.
        MAMP_EXPECT_NEAR(MampToDb(mamp::MeanPattern(antenna, beam, mamp::MeanPattern::FINE)
                                      .Send(scatter, direct, reception)
                                      .mean /
                                  power),
                         0,
                         trial < 6 && power < 1 ? 4 : 2);
    }
}

MAMP_TEST(FarCellsAreTheirShareOfWhatAUserReallyHears)
{
    if (SkipsMeans())
    {
        return;
    }
    // Most users are near the column's null, where a cell's usual power is far below its mean.
    SetDefault("SpectrumChannel::Scenario", "UMa");
    SetDefault("SpectrumChannel::FarShare", "0.1");
    SetDefault("GnbPhy::TxPower", "70");
    SetDefault("LayoutHelper::Distance", "250");
    SetDefault("LayoutHelper::Cells", "19");
    SetDefault("LayoutHelper::Sectors", "3");
    SetDefault("LayoutHelper::Ues", "80");
    const MampLayoutHelper::Nodes nodes = CreateObject<MampLayoutHelper>()->CreateNodes(0);
    const MampArray column(MampGeometry::Panel(10, 1, DegreesToRadians(12)));
    const auto helper = CreateObject<MampHelper>();
    helper->InstallGnbs(nodes.gnbs, column, MampCodebook::Dft(column, 0));
    helper->InstallUes(nodes.ues);
    helper->AssignStreams(1);
    helper->AttachToBestCells();
    const Eigen::ArrayXXd estimates = helper->GetCouplingGainsDb(true).unaryExpr(&MampFromDb);
    const Eigen::ArrayXXd exact = helper->GetCouplingGainsDb().unaryExpr(&MampFromDb);
    Eigen::ArrayXd shares = (estimates != exact).select(estimates, 0).rowwise().sum() /
                            (exact.rowwise().sum() - exact.rowwise().maxCoeff());
    std::sort(shares.data(), shares.data() + shares.size());
    MAMP_EXPECT_IN(shares(shares.size() / 2), 0.01, 0.1);
}

/** Seven sites of three panels that all send, and users that only listen. */
struct Town
{
    explicit Town(const std::function<void(MampHelper&)>& customise = {})
    {
        const auto nodes = CreateObjectWithAttributes<MampLayoutHelper>("Cells",
                                                                        UintegerValue(7),
                                                                        "Sectors",
                                                                        UintegerValue(3),
                                                                        "Ues",
                                                                        UintegerValue(42))
                               ->CreateNodes(0);
        helper->SetChannelAttribute("ResourceBlocks", UintegerValue(24));
        gnbs = helper->InstallGnbs(nodes.gnbs, array, codebook);
        ues = helper->InstallUes(nodes.ues);
        helper->AssignStreams(1);
        if (customise)
        {
            customise(*helper);
        }
        helper->AttachToBestCells();
    }

    Town(const Town&) = delete;

    ~Town()
    {
        Simulator::Destroy();
    }

    /** @return each user's mean interference and noise, in the slots of some cells */
    Eigen::ArrayXd Listen(uint32_t cells = 21) const
    {
        Eigen::ArrayXd sums = Eigen::ArrayXd::Zero(ues.GetN());
        for (uint32_t beam = 0; beam < codebook.GetSize(); ++beam)
        {
            TestNetwork::Run(MicroSeconds(beam == 0 ? 700 : 0)); // past the first reports
            for (uint32_t cell = 0; cell < cells; ++cell)
            {
                DynamicCast<MampGnbNetDevice>(gnbs.Get(cell))
                    ->GetPhy()
                    ->Transmit(codebook.Get(beam));
            }
            for (uint32_t k = 0; k < ues.GetN(); ++k)
            {
                GetUe(k).GetPhy()->StartListening(GetUe(k).GetGnb()->GetPhy());
            }
            TestNetwork::Run(MicroSeconds(500));
            for (uint32_t k = 0; k < ues.GetN(); ++k)
            {
                const MampSlotReception heard = GetUe(k).GetPhy()->StopListening();
                sums(k) += heard.interference.mean() + heard.noise;
            }
        }
        return sums;
    }

    MampUeNetDevice& GetUe(uint32_t k) const
    {
        return *DynamicCast<MampUeNetDevice>(ues.Get(k));
    }

    const MampArray array{MampGeometry::Panel(4, 2, DegreesToRadians(12))};
    const MampCodebook codebook{MampCodebook::Dft(array, 1)};
    Ptr<MampHelper> helper{CreateObject<MampHelper>()};
    NetDeviceContainer gnbs;
    NetDeviceContainer ues;
};

MAMP_TEST(FarCellsBringTheirMeanPowerOnAnyThreads)
{
    if (SkipsMeans())
    {
        return;
    }
    SetDefault("GnbPhy::TxPower", "40");
    const auto addLoss = [](MampHelper& helper) {
        const auto loss = CreateObject<MatrixPropagationLossModel>();
        loss->SetDefaultLoss(0);
        helper.GetChannel()->AddPropagationLossModel(loss);
    };
    const auto listen = [](const char* share,
                           const char* threads,
                           uint32_t cells = 21,
                           const std::function<void(MampHelper&)>& customise = {}) {
        SetDefault("SpectrumChannel::FarShare", share);
        SetDefault("SpectrumChannel::Threads", threads);
        return Town(customise).Listen(cells);
    };
    const Eigen::ArrayXd exact = listen("0", "2");
    const Eigen::ArrayXd far = listen("0.1", "1");
    MAMP_EXPECT_IN((far / exact).log().abs().mean(), 1e-3, 0.06);
    MAMP_EXPECT_NEAR((far / exact).log().mean(), 0, 0.02);
    MAMP_EXPECT_NEAR((listen("0.1", "3") / far - 1).abs().maxCoeff(), 0, 0);
    MAMP_EXPECT_NEAR((listen("0.1", "2", 21, addLoss) / far - 1).abs().maxCoeff(), 0, 1e-5);
    // With every other site far, a cell that does not send still adds nothing.
    const Eigen::ArrayXd idle = listen("1", "2", 0);
    MAMP_EXPECT_NEAR(idle.maxCoeff() / idle.minCoeff(), 1, 1e-12);
    MAMP_EXPECT_NEAR(MampToDb((listen("1", "2") / exact).inverse().mean()), 0, 1);
}

MAMP_TEST(UsersChooseTheSameCellsWhoeverIsFar)
{
    if (SkipsMeans())
    {
        return;
    }
    SetDefault("GnbPhy::TxPower", "-20"); // so that every neighbour is lost in the noise
    std::vector<std::vector<uint32_t>> choices;
    std::vector<Eigen::MatrixXd> gains;
    for (const char* share : {"0", "0.1"})
    {
        SetDefault("SpectrumChannel::FarShare", share);
        const Town town([](MampHelper& helper) {
            helper.GetGnbs().Get(4)->SetAttribute("SelectionOffset", DoubleValue(20));
        });
        const Eigen::MatrixXd quick = town.helper->GetCouplingGainsDb(true);
        gains.push_back(town.helper->GetCouplingGainsDb());
        MAMP_EXPECT_NEAR((quick.rowwise().maxCoeff() - gains.back().rowwise().maxCoeff()).norm(),
                         0,
                         1e-9);
        NS_TEST_EXPECT_MSG_EQ((quick == gains.back()),
                              (gains.size() == 1),
                              "only far cells have estimates");
        choices.emplace_back();
        for (uint32_t k = 0; k < town.ues.GetN(); ++k)
        {
            choices.back().push_back(town.GetUe(k).GetGnb()->GetNode()->GetId());
        }
    }
    MAMP_EXPECT(choices[0] == choices[1]);
    MAMP_EXPECT_NEAR((gains[0] - gains[1]).cwiseAbs().maxCoeff(), 0, 1e-9);
}

MAMP_TEST(ASiteWithAScriptsRaysIsNeverFar)
{
    mamp::UseSource(mamp::TraceScatterers);
    const Eigen::ArrayXd exact = Town().Listen();
    SetDefault("SpectrumChannel::FarShare", "0.5");
    Eigen::ArrayXd far;
    MAMP_EXPECT_WARNING("FarShare has no effect", far = Town().Listen());
    MAMP_EXPECT_NEAR((far / exact - 1).abs().maxCoeff(), 0, 0);
}

MAMP_TEST(ANetworkThatCannotFitIsRefusedAtOnce)
{
    const MampSettings large = MampSettings()
                                   .With("ns3::MampLayoutHelper::Cells", "190")
                                   .With("ns3::MampLayoutHelper::Ues", "5700")
                                   .With("ns3::MampSpectrumChannel::MaxMemory", "3e9");
    MAMP_EXPECT_ERROR("With --farShare=0.1", large.Create<MampUmiStudy>()->Prepare());
    MAMP_EXPECT_ERROR(
        "Use fewer --ues",
        large.With("ns3::MampLayoutHelper::Ues", "50000").Create<MampUmiStudy>()->Prepare());
    MAMP_EXPECT_NEAR(NodeList::GetNNodes(), 0, 0);
    SetDefault("SpectrumChannel::MaxMemory", "1e6");
    MAMP_EXPECT_ERROR("42 users and 7 sites need", Town());
}

} // namespace
