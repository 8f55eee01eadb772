// SPDX-License-Identifier: GPL-2.0-or-later

// Users that accelerate, turn, pause and drive far.

#include "../../model/channel/mamp-path-loss.h"
#include "../../model/channel/mamp-ray-track.h"
#include "../../model/compat/mamp-ray-model.h"
#include "../support/mamp-test-network.h"

#include "ns3/constant-acceleration-mobility-model.h"
#include "ns3/waypoint-mobility-model.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-movement");

using mamp::DipoleNetwork;
using mamp::SetDefault;
using mamp::TestNetwork;

Ptr<Node>
MakeNode(Ptr<MobilityModel> mobility)
{
    const auto node = CreateObject<Node>();
    node->AggregateObject(mobility);
    return node;
}

MAMP_TEST(TheChannelDependsOnWhereAUserIsNotOnHowItGotThere)
{
    const Vector start(80, 30, 1.5);
    const Vector end(80.3, 30.4, 1.5);
    const auto fadeAfter = [&](double seconds, Ptr<MobilityModel> mobility) {
        const NodeContainer gnb(mamp::MakeNode({0, 0, 10}));
        const DipoleNetwork network(gnb, NodeContainer(MakeNode(mobility)));
        TestNetwork::Run(Seconds(seconds));
        return network.GetFading(0);
    };
    const auto walk = [](const std::vector<std::pair<double, Vector>>& points) {
        const auto mobility = CreateObject<WaypointMobilityModel>();
        for (const auto& [seconds, place] : points)
        {
            mobility->AddWaypoint({Seconds(seconds), place});
        }
        return mobility;
    };
    const auto steady = CreateObject<ConstantVelocityMobilityModel>();
    steady->SetPosition(start);
    steady->SetVelocity({3, 4, 0});
    const Eigen::MatrixXcd there = fadeAfter(0.1, steady);
    const Eigen::MatrixXcd here = fadeAfter(0.1, walk({{0, start}}));
    MAMP_EXPECT(mamp::Distance(there, here) > 0.2);

    const auto fromRest = CreateObject<ConstantAccelerationMobilityModel>();
    fromRest->SetPosition(start);
    fromRest->SetVelocityAndAcceleration({}, {60, 80, 0});
    MAMP_EXPECT_IN(mamp::Distance(fadeAfter(0.1, fromRest), there), 0, 1e-9);
    const Vector corner(80.3, 30, 1.5);
    const auto late = walk({{0, start}, {0.5, start}, {0.6, corner}, {0.65, corner}, {0.7, end}});
    MAMP_EXPECT_IN(mamp::Distance(fadeAfter(0.8, late), there), 0, 1e-9);
    const auto back = walk({{0, start}, {0.1, end}, {0.3, start - (end - start)}});
    MAMP_EXPECT_IN(mamp::Distance(fadeAfter(0.2, back), here), 0, 1e-9);
}

MAMP_TEST(TheBeamFollowsAUserPastTheMast)
{
    SetDefault("SpectrumChannel::Condition", "los");
    TestNetwork network({{12, -30}}, 30);
    const MampArray array = mamp::GetTestArray();
    double shortfallDb = 0;
    constexpr int stops = 40;
    for (int stop = 0; stop < stops; ++stop)
    {
        network.Run(MilliSeconds(51));
        const double azimuth = std::atan2(-30 + 30 * network.reports.times.back().GetSeconds(), 12);
        double best = 0;
        for (const MampCodeword& codeword : mamp::GetTestCodebook().GetCodewords())
        {
            best = std::max(best, array.GetGain(codeword, azimuth));
        }
        const MampCodeword& chosen =
            mamp::GetTestCodebook().Get(network.reports.records.back().codeword);
        shortfallDb += MampToDb(best / array.GetGain(chosen, azimuth)) / stops;
    }
    MAMP_EXPECT_IN(shortfallDb, 0, 1.5);
}

MAMP_TEST(RaysTurnSmoothlyAndLastForTheirCorrelationDistance)
{
    if (mamp::Skips(!mamp::RayModel::HAS_RAYS, "this ns-3 keeps its rays private"))
    {
        return;
    }
    SetDefault("SpectrumChannel::PathLossPeriod", "2ms");
    for (const auto& [scenario, condition, height, metres] : {std::tuple{"UMi", "nlos", 10.0, 15},
                                                              std::tuple{"UMi", "los", 10.0, 12},
                                                              std::tuple{"UMa", "nlos", 25.0, 50}})
    {
        SetDefault("SpectrumChannel::Scenario", scenario);
        SetDefault("SpectrumChannel::Condition", condition);
        const NodeContainer gnb(mamp::MakeNode({0, 0, height}));
        const NodeContainer ue(mamp::MakeNode({40, -20, 1.5}, {0, 100, 0}));
        const DipoleNetwork network(gnb, ue);
        // Look just before and just after each update, which come 0.2 m apart.
        std::vector<int> jumps;
        TestNetwork::Run(NanoSeconds(1));
        for (int update = 1; update <= 11 * metres; ++update)
        {
            TestNetwork::Run(MilliSeconds(2) - NanoSeconds(2));
            const Eigen::MatrixXcd before = network.GetFading(0);
            TestNetwork::Run(NanoSeconds(2));
            if (mamp::Distance(network.GetFading(0), before) > 0.15)
            {
                jumps.push_back(update);
            }
        }
        MAMP_EXPECT(jumps == std::vector({5 * metres, 10 * metres}));
    }
}

MAMP_TEST(TheDirectRayTurnsWithTheUser)
{
    const mamp::Places drawn{{0, 0, 10}, {Uniform(5, 20), Uniform(-20, 20), 1.5}};
    const Eigen::Vector3d along = drawn.GetDirect().normalized();
    const mamp::Drop first{
        {Eigen::VectorXd::Zero(1), along, -along, Eigen::VectorXd::Zero(1)},
        {{mamp::Direction::Of(along), mamp::Direction::Of(-along), {1, 0, 0, 1}, {}, 0}}};
    mamp::RayTrack track(drawn, false);
    mamp::Places present = drawn;
    const Eigen::Vector3d step(Uniform(-0.02, -0.01), Uniform(-0.01, 0.01), 0);
    mamp::Movement moved;
    for (int k = 0; k < 1000; ++k)
    {
        present.ue += step;
        moved.rx += step;
        track.Aim(present, moved);
    }
    mamp::Drop drop = first;
    track.Apply(drop, 2.4e9);
    MAMP_EXPECT_IN((drop.rays[0].departure.GetVector() - present.GetDirect().normalized()).norm(),
                   0,
                   1e-12);
    MAMP_EXPECT_IN((drop.rays[0].arrival.GetVector() + present.GetDirect().normalized()).norm(),
                   0,
                   1e-12);
    // Its phase has followed the true length of the path.
    MAMP_EXPECT_NEAR(drop.rays[0].phases[0] / (2 * M_PI) * 0.125 +
                         drop.paths.arrivals.col(0).dot(moved.rx),
                     drawn.GetDirect().norm() - present.GetDirect().norm(),
                     0.02);
}

MAMP_TEST(ArraysShareTheirRaysAlongAWholeDrive)
{
    SetDefault("SpectrumChannel::Condition", "auto");
    const auto drive = [](const MampGeometry& geometry, int looks) {
        const NodeContainer gnb(mamp::MakeNode({0, 0, 10}));
        const NodeContainer ues(mamp::MakeNode({30, -60, 1.5}, {0, 150, 0}),
                                mamp::MakeNode({-90, 20, 1.5}, {125, 0, 0}));
        const DipoleNetwork network(gnb, ues, MampArray(geometry));
        for (int look = 0; look < looks; ++look)
        {
            TestNetwork::Run(MilliSeconds(1001) / looks);
            network.GetFading(look % 2);
        }
        return std::pair(network.GetFading(0).leftCols(2).eval(), network.GetGainDb(1));
    };
    const auto [active, activeGain] = drive(MampGeometry::FullyActive(2), 1);
    const auto [rings, ringsGain] = drive(MampGeometry::Rings(2, 8), 77);
    MAMP_EXPECT_IN(mamp::Distance(rings, active), 0, 1e-8);
    MAMP_EXPECT_NEAR(ringsGain, activeGain, 1e-6);
}

MAMP_TEST(LineOfSightHasTheScenariosProbabilityWhereverAUserDrives)
{
    struct Case
    {
        const char* scenario;
        double height;
        double far;
        double near;
        std::array<double, 2> probabilities; // by hand from Table 7.4.2-1
    };

    for (const auto& [name, height, far, near, probabilities] :
         {Case{"UMi", 10, 150, 20, {0.134, 0.957}},
          Case{"UMa", 25, 300, 50, {0.068, 0.649}},
          Case{"RMa", 35, 1500, 300, {0.225, 0.748}},
          Case{"InH-OfficeOpen", 3, 100, 20, {0.424, 0.809}},
          Case{"InH-OfficeMixed", 3, 40, 3, {0.115, 0.682}}})
    {
        const mamp::Scenario& scenario = mamp::Scenario::Find(name);
        mamp::PathLoss model(scenario, 2.4e9, {"auto", nullptr, true, 0, 0});
        model.AssignStreams(1);
        constexpr int users = 1000;
        std::array<double, 3> shares{};
        for (int user = 0; user < users; ++user)
        {
            mamp::PathLoss::Link link{{model.GetLinkKey(0, user)}};
            // There and back.
            for (int step = 0; step <= 20; ++step)
            {
                model.Update(
                    link,
                    {},
                    {{0, 0, height}, {near + (far - near) * std::abs(step - 10) / 10, 0, 1.5}},
                    {},
                    {});
                shares[step / 10] += step % 10 == 0 && link.condition.los ? 1.0 / users : 0;
            }
        }
        for (const int stop : {0, 1, 2})
        {
            MAMP_EXPECT_NEAR(shares[stop], probabilities[stop % 2], 0.045);
        }
    }
}

MAMP_TEST(LineOfSightLastsForItsCorrelationDistance)
{
    // Round a circle on which the probability is a half, so that Sheppard's formula applies.
    constexpr double radius = 52.4;
    mamp::PathLoss model(mamp::Scenario::Find("UMi"), 2.4e9, {"auto", nullptr, true, 0, 0});
    model.AssignStreams(1);
    mamp::PathLoss::Link link{{model.GetLinkKey(0, 0)}};
    std::vector<bool> los;
    for (int step = 0; step < 20000; ++step)
    {
        const std::complex<double> place = std::polar(radius, 10 * step / radius);
        model.Update(link, {}, {{0, 0, 10}, {place.real(), place.imag(), 1.5}}, {}, {});
        los.push_back(link.condition.los);
    }
    for (const size_t lag : {1, 5, 20})
    {
        double same = 0;
        for (size_t step = lag; step < los.size(); ++step)
        {
            same += los[step] == los[step - lag] ? 1 : 0;
        }
        MAMP_EXPECT_NEAR(same / los.size(),
                         0.5 + std::asin(std::exp(-10.0 * lag / 50)) / M_PI,
                         0.025);
    }
}

MAMP_TEST(AUserThatNeedsAHandoverIsWarnedOfOnce)
{
    SetDefault("SpectrumChannel::Shadowing", "false");
    const NodeContainer gnbs(mamp::MakeNode({0, 0, 10}), mamp::MakeNode({200, 0, 10}));
    const NodeContainer ues(mamp::MakeNode({90, 20, 1.5}, {100, 0, 0}),
                            mamp::MakeNode({80, -20, 1.5}, {100, 0, 0}));
    const DipoleNetwork network(gnbs, ues);
    MAMP_EXPECT(mamp::CatchWarnings([] { TestNetwork::Run(MilliSeconds(500)); }).empty());
    MAMP_EXPECT_WARNING("no handover", TestNetwork::Run(MilliSeconds(500)));
}

} // namespace
