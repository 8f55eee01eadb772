// SPDX-License-Identifier: GPL-2.0-or-later

// Path loss, shadowing and walls, against the stock models and the tables of TR 38.901.

#include "../../model/channel/mamp-path-loss.h"
#include "../support/mamp-test-network.h"

#include <gsl/gsl_statistics_double.h>

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-loss");

using mamp::SetDefault;

Ptr<MobilityModel>
Place(Vector position)
{
    return mamp::MakeNode(position)->GetObject<MobilityModel>();
}

MAMP_TEST(TheMeanLossIsTheStockModels)
{
    for (const char* name : {"UMi", "UMa", "RMa", "InH-OfficeOpen"})
    {
        const mamp::Scenario& scenario = mamp::Scenario::Find(name);
        for (int trial = 0; trial < 100; ++trial)
        {
            const char* condition = trial % 2 == 0 ? "los" : "nlos";
            const double frequency =
                0.5e9 * std::pow(14, Uniform(0, scenario.name == "RMa" ? 1 : 2));
            const auto gnb = Place({0, 0, scenario.gnbHeight});
            const auto ue = Place(
                {scenario.distances.low *
                     std::pow(scenario.distances.high / scenario.distances.low, Uniform(0, 0.99)),
                 0,
                 Uniform(1.5, scenario.IsOffice() ? 2.5 : 9)});
            const mamp::ScenarioModels stock = scenario.MakeModels(condition, frequency);
            stock.pathLoss->SetFrequency(frequency);
            stock.pathLoss->SetChannelConditionModel(stock.condition);
            stock.pathLoss->SetAttribute("ShadowingEnabled", BooleanValue(false));
            mamp::PathLoss ours(scenario, frequency, {condition, nullptr, false, 0, 0});
            // After 3.48, ns-3's breakpoint has the exact speed of light, and not the report's.
            MAMP_EXPECT_NEAR(ours.Follow(ue, gnb).gainDb,
                             stock.pathLoss->CalcRxPower(0, gnb, ue),
                             mamp::TRIES_THE_RELEASE ? 0.007 : 1e-9);
        }
    }
}

MAMP_TEST(ShadowingAndWallsFollowTheReportsTables)
{
    struct Case
    {
        const char* scenario;
        double ghz;
        const char* condition;
        const char* walls; // or null for outdoors
        double highLoss;
        double meanDb;
        double deviationDb;
        double correlation; // of the shadowing, in metres
    };

    // Half a decibel a metre indoors has the deviation 3.61 dB for a uniform depth up to 25 m, and
    // 2.95 dB for the lesser of two.
    for (const Case& each :
         {Case{"UMi", 2.4, "los", nullptr, 0, 0, 4, 10},
          Case{"UMi", 2.4, "nlos", nullptr, 0, 0, 7.82, 13},
          Case{"UMa", 3.5, "los", nullptr, 0, 0, 4, 37},
          Case{"UMa", 28, "nlos", nullptr, 0, 0, 6, 50},
          Case{"RMa", 0.7, "nlos", nullptr, 0, 0, 8, 120},
          Case{"UMi", 2.4, "los", "auto", 0, 26.25, std::hypot(7, 3.61), 7},
          Case{"UMa", 2.4, "nlos", "materials", 0, 16.3, std::hypot(7, 4.4, 2.95), 7},
          Case{"UMa", 6, "nlos", "auto", 0, 17.6, std::hypot(7, 4.4, 2.95), 7},
          Case{"UMi", 2.4, "los", "auto", 1, 27.9, std::hypot(7, 6.5, 2.95), 7},
          Case{"RMa", 2.4, "los", "auto", 1, 13.8, std::hypot(8, 4.4, 1.18), 120}})
    {
        const mamp::Scenario& scenario = mamp::Scenario::Find(each.scenario);
        std::optional<mamp::PathLoss> model;
        const std::string said = mamp::CatchWarnings([&] {
            model.emplace(scenario,
                          1e9 * each.ghz,
                          mamp::PathLoss::Settings{each.condition,
                                                   nullptr,
                                                   true,
                                                   each.walls ? 1.0 : 0.0,
                                                   each.highLoss,
                                                   each.walls ? each.walls : "auto"});
        });
        MAMP_EXPECT(mamp::Count(said, "only low-loss") ==
                    (scenario.name == "RMa" && each.highLoss > 0));
        model->AssignStreams(1);
        const auto gnb = Place({0, 0, scenario.gnbHeight});
        const auto ue = Place({0, 200, 1.5});
        const double plain =
            mamp::PathLoss(scenario, 1e9 * each.ghz, {each.condition, nullptr, false, 0, 0})
                .Follow(gnb, ue)
                .gainDb;
        Eigen::ArrayXd losses(4000);
        Eigen::ArrayXd steps(losses.size());
        for (Eigen::Index k = 0; k < losses.size(); ++k)
        {
            const mamp::PathLoss::User user = model->DrawUser(k);
            mamp::PathLoss::Link link{{model->GetLinkKey(0, k)}};
            model->Update(link, user, {mamp::GetPlace(*gnb), {-1, 200, 1.5}}, {}, {});
            losses(k) = plain - link.gainDb;
            model->Update(link, user, {mamp::GetPlace(*gnb), {1, 200, 1.5}}, {}, {});
            steps(k) = plain - link.gainDb - losses(k);
        }
        const double shadowing = each.walls ? (scenario.name == "RMa" ? 8 : 7) : each.deviationDb;
        MAMP_EXPECT_NEAR(losses.mean(), each.meanDb, 0.5);
        MAMP_EXPECT_NEAR(gsl_stats_sd(losses.data(), 1, losses.size()) / each.deviationDb, 1, 0.04);
        MAMP_EXPECT_NEAR(steps.square().mean() /
                             (2 * shadowing * shadowing * (1 - std::exp(-2 / each.correlation))),
                         1,
                         0.08);
    }
}

MAMP_TEST(AnyHighLossShareAsksForWallsOfMaterials)
{
    const char* walls = "ns3::MampSpectrumChannel::Walls";
    MAMP_EXPECT(MampSettings()
                    .With("ns3::MampSpectrumChannel::HighLossShare", "0")
                    .Get<StringValue>(walls) == "materials");
    const mamp::Scenario& umi = mamp::Scenario::Find("UMi");
    MAMP_EXPECT(umi.HasFixedWalls("auto", 5.9e9, 0));
    MAMP_EXPECT(!umi.HasFixedWalls("auto", 5.9e9, 0.1));
    MAMP_EXPECT_ERROR("no high-loss kind", umi.HasFixedWalls("fixed", 2e9, 0.5));
    MAMP_EXPECT_ERROR("unknown walls", umi.HasFixedWalls("brick", 2e9, 0));
}

MAMP_TEST(AnIndoorUserInSightHasNoDirectRay)
{
    SetDefault("SpectrumChannel::Condition", "los");
    SetDefault("SpectrumChannel::IndoorShare", "1");
    const NodeContainer gnb(mamp::MakeNode({0, 0, 10}));
    NodeContainer ues;
    while (ues.GetN() < 300)
    {
        ues.Add(mamp::MakeNode({100, 0, 1.5}));
    }
    const mamp::DipoleNetwork network(gnb, ues);
    // A direct ray would have the same phase for all. With half the power, this mean would be 0.7.
    std::complex<double> sum = 0;
    double power = 0;
    for (uint32_t user = 0; user < ues.GetN(); ++user)
    {
        sum += network.GetFading(user)(0, 0);
        power += std::norm(network.GetFading(user)(0, 0));
    }
    MAMP_EXPECT(network.GetCondition(0)->IsLos());
    MAMP_EXPECT_IN(std::abs(sum) / std::sqrt(power * ues.GetN()), 0, 0.2);
}

MAMP_TEST(NoLossIsLessThanAtAMetre)
{
    SetDefault("SpectrumChannel::Shadowing", "false");
    SetDefault("SpectrumChannel::Condition", "los");
    for (const double height : {1.0, 10.0})
    {
        mamp::CatchWarnings([&] {
            const NodeContainer gnb(mamp::MakeNode({0, 0, height}));
            const NodeContainer ue(mamp::MakeNode({-2, 0, height}, {25, 0, 0}));
            const mamp::DipoleNetwork network(gnb, ue);
            double most = -1e9;
            for (int step = 0; step < 16; ++step)
            {
                mamp::TestNetwork::Run(MilliSeconds(10));
                most = std::max(most, network.GetGainDb(0));
                MAMP_EXPECT(network.GetFading(0).allFinite());
            }
            MAMP_EXPECT_NEAR(most, -32.4 - 20 * std::log10(2.4), 1e-6);
        });
    }
}

} // namespace
