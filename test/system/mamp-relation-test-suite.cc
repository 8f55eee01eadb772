// SPDX-License-Identifier: GPL-2.0-or-later

// Relations between runs that must hold whatever the right numbers are.

#include "../support/mamp-test-scene.h"

using namespace ns3;

namespace
{

using mamp::DipoleNetwork;
using mamp::MakeAntenna;
using mamp::MakeNarrowArray;
using mamp::MakeNode;
using mamp::SetDefault;
using mamp::TestNetwork;
using mamp::TraceScatterers;
using mamp::UseSource;

mamp::Suite g_suite("mamp-relation");

/** A script's path loss model, by the two places. */
class PlaceLoss : public PropagationLossModel
{
  public:
    std::function<double(const MobilityModel&, const MobilityModel&)> share;

  private:
    double DoCalcRxPower(double dbm, Ptr<MobilityModel> a, Ptr<MobilityModel> b) const override
    {
        return dbm + MampToDb(share(*a, *b));
    }

    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }
};

MAMP_TEST(TheSameLossByAnyRouteGivesTheSameCellAndSinr)
{
    SetDefault("Helper::Handover", "true");
    SetDefault("Helper::TimeToTrigger", "0s");
    SetDefault("Helper::Interruption", "1ms");
    SetDefault("Helper::UeAntennas", "2");
    SetDefault("UePhy::Receiver", "mmse");
    SetDefault("GnbPhy::TxPower", "30");
    // The first cell is 10 dB down, and from 20 ms on the second is 30 dB down.
    const auto share = [](const MobilityModel& gnb, const MobilityModel&) {
        return gnb.GetPosition().x == 0 ? 0.1 : Simulator::Now() >= MilliSeconds(20) ? 1e-3 : 1;
    };
    const std::vector<std::function<void(MampHelper&)>> routes{
        [&](MampHelper& helper) {
            helper.SetChannelAttribute("RaySource",
                                       PointerValue(mamp::MakeSource([&](const MampLinkEnds& link) {
                                           std::vector<MampRay> rays = TraceScatterers(link);
                                           for (MampRay& ray : rays)
                                           {
                                               ray.gain *= std::sqrt(share(*link.gnb, *link.ue));
                                           }
                                           return rays;
                                       })));
        },
        [&](MampHelper& helper) {
            const auto loss = CreateObject<PlaceLoss>();
            loss->share = share;
            helper.GetChannel()->AddPropagationLossModel(loss);
        },
        [&](MampHelper& helper) {
            const auto loss = CreateObject<mamp::BandLoss>();
            loss->share = [&](auto& gnb, auto& ue, size_t) { return share(gnb, ue); };
            helper.GetChannel()->AddSpectrumPropagationLossModel(loss);
        },
        [&](MampHelper& helper) {
            if (!mamp::AddArrayLoss(*helper.GetChannel(),
                                    [&](auto& gnb, auto&, auto& ue) { return share(gnb, ue); }))
            {
                routes[1](helper);
            }
        }};
    const MampCodebook codebook = mamp::Scene::MakeCodebook(mamp::GetTestArray()).WithRankTwo({});
    UseSource(TraceScatterers);
    std::vector<Eigen::MatrixXd> runs;
    for (const auto& route : routes)
    {
        TestNetwork network({{20, 5}, {80, 10}, {190, -5}},
                            0,
                            2,
                            codebook,
                            mamp::GetTestArray(),
                            route);
        MAMP_EXPECT(network.GetUe(1)->GetGnb() == network.GetGnb(1));
        const Eigen::MatrixXd gains = network.helper->GetCouplingGainsDb();
        network.RunSaturated(MilliSeconds(40));
        MAMP_EXPECT(network.GetUe(1)->GetGnb() == network.GetGnb(0));
        Eigen::MatrixXd& all = runs.emplace_back(2, network.sinrs.records.size() + gains.rows());
        for (size_t k = 0; k < network.sinrs.records.size(); ++k)
        {
            all.col(k) << network.sinrs.records[k].gnb, network.sinrs.records[k].sinrDb;
        }
        all.rightCols(gains.rows()) = gains.transpose();
        MAMP_EXPECT_NEAR(all.cols(), runs[0].cols(), 0);
        MAMP_EXPECT_IN(all.cols() == runs[0].cols() ? (all - runs[0]).cwiseAbs().maxCoeff() : NAN,
                       0,
                       1e-3);
    }
}

MAMP_TEST(AChainOfLossModelsStaysWholeInEachSimulation)
{
    const auto head = CreateObject<MatrixPropagationLossModel>();
    const auto tail = CreateObject<MatrixPropagationLossModel>();
    head->SetDefaultLoss(20);
    tail->SetDefaultLoss(7);
    head->SetNext(tail);
    for (int run = 0; run < 2; ++run)
    {
        const TestNetwork network({{60, 0}});
        const double before = network.helper->GetCouplingGainsDb()(0);
        network.helper->GetChannel()->AddPropagationLossModel(head);
        MAMP_EXPECT_NEAR(network.helper->GetCouplingGainsDb()(0), before - 27, 1e-9);
        MAMP_EXPECT_ERROR("already", network.helper->GetChannel()->AddPropagationLossModel(tail));
        MAMP_EXPECT_ERROR("already",
                          CreateObject<MampSpectrumChannel>()->AddPropagationLossModel(head));
    }
}

MAMP_TEST(ACellThatCannotBeHeardGetsNoUser)
{
    // The far cell sends more, but only the near one is within MaxLossDb.
    const TestNetwork network({{60, 0}}, 0, 2);
    network.GetGnb(1)->GetPhy()->SetAttribute("TxPower", DoubleValue(40));
    const auto choose = [&] {
        network.helper->Detach(network.GetUe());
        network.helper->Attach(network.GetUe());
        return network.GetUe()->GetGnb();
    };
    MAMP_EXPECT(choose() == network.GetGnb(1));
    network.helper->GetChannel()->SetAttribute("MaxLossDb", DoubleValue(100));
    MAMP_EXPECT(choose() == network.GetGnb(0));
}

/** @return the SNR on each resource block from one antenna to another, over the paths between them
 */
Eigen::ArrayXd
Hear(Ptr<MampAntennaArray> sender, Vector from, Ptr<MampAntennaArray> receiver, Vector to)
{
    const auto channel = CreateObject<MampSpectrumChannel>();
    const auto gnb = CreateObject<MampGnbPhy>();
    const auto ue = CreateObject<MampUePhy>();
    gnb->SetArray(sender);
    gnb->SetMobility(MakeNode(from)->GetObject<MobilityModel>());
    channel->AddGnb(gnb);
    ue->SetPhasedArray(receiver);
    ue->SetMobility(MakeNode(to)->GetObject<MobilityModel>());
    channel->AddUe(ue);
    ue->StartListening(gnb);
    gnb->Transmit(sender->GetCodeword());
    TestNetwork::Run(channel->GetCarrier().GetSlot());
    Eigen::ArrayXd snr = ue->StopListening().GetSinr();
    Simulator::Destroy();
    gnb->Dispose();
    ue->Dispose();
    return snr;
}

MAMP_TEST(ALinkHasTheSameGainWithItsArraysSwapped)
{
    UseSource(TraceScatterers);
    const MampGeometry backed = MampGeometry::Rows(2, 2, 0.2, 0.6).WithReflector(0.25);
    const std::vector<MampArray> arrays{
        MakeNarrowArray(4),
        MakeNarrowArray(6).WithFeed(MampFeed({50, -40})),
        MampArray(backed, MampCoupling::InducedEmf(backed).WithSweep([backed](double ratio) {
            return MampCoupling::InducedEmf(backed.Scale(std::pow(ratio, 10)));
        })),
        MampArray(MampGeometry::Panel(4, 2, 0.1))};
    const auto draw = [&](size_t k) {
        const Ptr<MampAntennaArray> antenna = MakeAntenna(arrays[k % arrays.size()]);
        antenna->SetCodeword(RandomCodeword(antenna->GetArray().GetGeometry()));
        antenna->SetAttribute("BearingAngle", DoubleValue(Uniform(-3, 3)));
        antenna->SetAttribute("DowntiltAngle", DoubleValue(Uniform(-1, 1)));
        return antenna;
    };
    for (size_t k = 0; k < arrays.size(); ++k)
    {
        const Ptr<MampAntennaArray> one = draw(k);
        const Ptr<MampAntennaArray> other = draw(k + 1);
        const Eigen::ArrayXd there = Hear(one, {0, 0, 10}, other, {70, 20, 1.5});
        const Eigen::ArrayXd back = Hear(other, {70, 20, 1.5}, one, {0, 0, 10});
        MAMP_EXPECT_IN(mamp::Distance(there.matrix(), back.matrix()), 0, 1e-9);
    }
}

MAMP_TEST(AUsersArrayIsDetunedAsItsCircuitSays)
{
    UseSource(mamp::TraceFreeSpace);
    const MampArray array = MakeNarrowArray(4);
    const Ptr<MampAntennaArray> antenna = MakeAntenna(array);
    const MampCodeword codeword = RandomCodeword(array.GetGeometry());
    antenna->SetCodeword(codeword);
    const auto makeDipole = [] { return MakeAntenna(MampArray(MampGeometry::FullyActive(1))); };
    const Eigen::ArrayXd gains = Hear(makeDipole(), {0, 0, 10}, antenna, {70, 0, 10}) /
                                 Hear(makeDipole(), {0, 0, 10}, makeDipole(), {70, 0, 10}) * 1.6409;
    for (const int block : {0, 25, 50})
    {
        const double ratio = 1 + (block - 25) * 360e3 / 2.4e9;
        const MampArray there = array.AtFrequency(ratio * 2.4e9,
                                                  array.GetGeometry(),
                                                  array.GetCoupling().GetSweep()(ratio));
        // The series across the band is good to a few thousandths of the weights.
        MAMP_EXPECT_NEAR(std::sqrt(gains(block)), std::sqrt(there.GetGain(codeword, M_PI)), 0.01);
    }
    MAMP_EXPECT_IN(std::abs(MampToDb(gains(0) / gains(50))), 1, 100);
}

MAMP_TEST(AUsersArrayFromAFactoryFollowsTheCarrierUnlessItNamesAnother)
{
    const MampArray array(MampGeometry::FullyActive(2), {}, 3.5e9);
    ObjectFactory factory("ns3::MampAntennaArray");
    const auto open = [&] {
        const TestNetwork network({{50, 0}},
                                  0,
                                  1,
                                  MampCodebook::Dft(array, 1),
                                  array,
                                  [&](MampHelper& helper) { helper.SetUeAntenna(factory); });
        return DynamicCast<MampAntennaArray>(network.GetUe()->GetPhy()->GetPhasedArray())
            ->GetArray()
            .GetFrequency();
    };
    MAMP_EXPECT_NEAR(open(), 3.5e9, 0);
    factory.Set("Frequency", DoubleValue(2.4e9));
    MAMP_EXPECT_ERROR("a user's array for 2.4e+09 Hz", open());
}

MAMP_TEST(ReportsAndSlotsAgreeForUsersAtRest)
{
    // With one codeword, a neighbour that is always busy interferes the same in every slot.
    SetDefault("UeNetDevice::InterferenceWeight", "1");
    SetDefault("GnbNetDevice::MinCqi", "0");
    SetDefault("GnbPhy::TxPower", "30");
    for (int trial = 0; trial < 8; ++trial)
    {
        const bool hasArrays = trial % 2 == 1;
        SetDefault("Helper::UeAntennas", trial / 2 % 2 == 1 ? "2" : "1");
        SetDefault("UePhy::Receiver", trial / 2 % 2 == 1 ? "mmse" : "mrc");
        const MampArray array = MakeNarrowArray(4);
        TestNetwork network({{70, 30}, {140, -20}},
                            0,
                            2,
                            MampCodebook({RandomCodeword(array.GetGeometry())}),
                            array);
        network.RunSaturated(MilliSeconds(6));
        network.GetGnb(0)->GetPhy()->GetArray()->SetAttribute("OnReactance",
                                                              DoubleValue(Uniform(-50, 50)));
        network.GetGnb(1)->GetPhy()->GetArray()->SetAttribute("BearingAngle",
                                                              DoubleValue(Uniform(-3, 3)));
        for (uint32_t ue = 0; ue < 2 && hasArrays; ++ue)
        {
            const Ptr<MampAntennaArray> antenna = MakeAntenna(MakeNarrowArray(2));
            network.GetUe(ue)->GetPhy()->SetPhasedArray(antenna);
            network.Run(MilliSeconds(1));
            antenna->SetCodeword(RandomCodeword(antenna->GetArray().GetGeometry()));
        }
        if (trial >= 4)
        {
            const auto loss = CreateObject<mamp::BandLoss>();
            loss->share = [](const MobilityModel& gnb, auto&, size_t band) {
                return 1 / (1 + band + gnb.GetPosition().x / 50);
            };
            network.helper->GetChannel()->AddSpectrumPropagationLossModel(loss);
        }
        // The sum of the neighbours' slots must also be what each gives by itself.
        for (const auto delivery :
             {MampUePhy::Delivery::WHILE_LISTENING, MampUePhy::Delivery::EVERY_SLOT})
        {
            network.Run(MilliSeconds(10));
            const MampReportRecord report = network.reports.records.back();
            network.GetUe(report.ue - 2)->GetPhy()->SetDelivery(delivery);
            network.Run(MilliSeconds(3));
            const auto slot = std::find_if(network.sinrs.records.rbegin(),
                                           network.sinrs.records.rend(),
                                           [&](const auto& each) { return each.ue == report.ue; });
            MAMP_EXPECT_NEAR(slot->snrDb, report.trueSnrDb, 1e-9);
            MAMP_EXPECT_NEAR(slot->sinrDb, report.trueSinrDb, 1e-3);
            MAMP_EXPECT_NEAR(report.sinrDb, report.trueSinrDb, 1e-9);
            MAMP_EXPECT_IN(slot->snrDb - slot->sinrDb, 0.01, 100);
        }
    }
}

MAMP_TEST(AnIdleSectorsNewArrayLeavesItsNeighboursSlotsAlone)
{
    UseSource(TraceScatterers);
    const MampArray array = MakeNarrowArray(2);
    const MampCodebook codebook({RandomCodeword(array.GetGeometry())});
    TestNetwork network({{120, 30}}, 0, 2, codebook, array);
    const Ptr<MampAntennaArray> own = MakeAntenna(array);
    network.GetUe()->GetPhy()->SetPhasedArray(own);
    // Only the later of two base stations on the first mast sends, and it has no MAC.
    const auto sector = CreateObject<MampGnbPhy>();
    sector->SetArray(MakeAntenna(array));
    sector->SetMobility(MakeNode({0, 1, 10})->GetObject<MobilityModel>());
    network.helper->GetChannel()->AddGnb(sector);
    network.GetUe()->Detach();
    network.Run(MilliSeconds(1));
    const auto hear = [&] {
        network.GetUe()->GetPhy()->StartListening(network.GetGnb(1)->GetPhy());
        sector->Transmit(codebook.Get(0));
        network.Run(MicroSeconds(100));
        return network.GetUe()->GetPhy()->StopListening().interference.mean();
    };
    const double before = hear();
    network.GetGnb(0)->GetPhy()->GetArray()->SetArray(MakeNarrowArray(6));
    own->SetAttribute("BearingAngle", DoubleValue(1e-9)); // has the antennas applied again
    MAMP_EXPECT_NEAR(hear() / before, 1, 1e-4);
    sector->Dispose();
}

MAMP_TEST(CostFollowsWhoIsPresent)
{
    // Work is counted, and not timed: the questions that reach a ray source and a loss model.
    int questions = 0;
    UseSource([&](const MampLinkEnds& link) {
        ++questions;
        return mamp::TraceFreeSpace(link);
    });
    const MampArray dipole(MampGeometry::FullyActive(1));
    TestNetwork network(TestNetwork::Ring(3), 0, 2, MampCodebook::Dft(dipole, 0), dipole);
    const auto loss = CreateObject<PlaceLoss>();
    loss->share = [&](auto&, auto&) { return ++questions > 0 ? 1 : 0; };
    network.helper->GetChannel()->AddPropagationLossModel(loss);
    std::vector<int> counts;
    for (int round = 0; round < 4; ++round)
    {
        questions = 0;
        for (int k = 0; k < 20; ++k)
        {
            const Ptr<NetDevice> visitor =
                network.helper->InstallUes(MakeNode({50, 10, 1.5})).Get(0);
            network.Run(MilliSeconds(10));
            k % 2 == 0 ? network.helper->Detach(visitor) : visitor->Dispose();
        }
        counts.push_back(questions);
    }
    MAMP_EXPECT_NEAR(counts[3], counts[1], 0);
}

MAMP_TEST(AUserThatComesBackHasItsShadowingAndItsRays)
{
    NodeContainer nodes(MakeNode({0, 0, 10}));
    NodeContainer users;
    for (int k = 0; k < 20; ++k)
    {
        users.Add(MakeNode({50, 5.0 * k, 1.5}));
    }
    const DipoleNetwork network(nodes, users);
    const double gainDb = network.GetGainDb(0);
    const Eigen::MatrixXcd first = network.GetFading(0);
    const Eigen::MatrixXcd last = network.GetFading(19);
    for (uint32_t k = 0; k < users.GetN(); ++k)
    {
        network.helper->Detach(network.ues.Get(k));
    }
    TestNetwork::Run(MilliSeconds(30));
    users.Get(1)->GetObject<MobilityModel>()->SetPosition({3000, 0, 1.5});
    for (const uint32_t k : {0, 1, 19})
    {
        network.helper->Attach(network.ues.Get(k));
    }
    MAMP_EXPECT_NEAR(network.GetGainDb(0), gainDb, 1e-9);
    MAMP_EXPECT_NEAR(network.GetGainDb(1), -153, 25);
    MAMP_EXPECT_IN(mamp::Distance(network.GetFading(0), first), 0, 1e-12);
    MAMP_EXPECT_IN(mamp::Distance(network.GetFading(19), last), 0, 1e-12);
}

} // namespace
