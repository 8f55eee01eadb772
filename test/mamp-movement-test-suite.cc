// SPDX-License-Identifier: GPL-2.0-or-later

// Users that accelerate, turn, pause and drive far.

#include "mamp-test-network.h"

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

} // namespace
