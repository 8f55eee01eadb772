// SPDX-License-Identifier: GPL-2.0-or-later

// Scenarios, heights, path loss, buildings and wrap-around, against the formulas of TR 38.901.

#include "../support/mamp-test-network.h"
#include "../support/mamp-test-trainer.h"

#include "ns3/building.h"
#include "ns3/buildings-helper.h"
#include "ns3/mamp-layout-helper.h"
#include "ns3/mamp-three-gpp-channel-source.h"
#include "ns3/node-list.h"

#include <gsl/gsl_statistics_double.h>

#include <set>

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-scenario");

using mamp::DipoleNetwork;
using mamp::SetDefault;

/** @return the loss of UMi without line of sight at 2.4 GHz, by Table 7.4.1-1 */
double
GetUmiLossDb(double distance, double gnbHeight = 10, double ueHeight = 1.5)
{
    return 22.4 + 35.3 * std::log10(std::hypot(distance, gnbHeight - ueHeight)) +
           21.3 * std::log10(2.4) - 0.3 * (ueHeight - 1.5);
}

/** @return the loss to one user of the layout helper's ring, with every default as it stands */
double
MeasureLossDb(double distance)
{
    SetDefault("SpectrumChannel::Shadowing", "false");
    SetDefault("LayoutHelper::Ues", "1");
    SetDefault("LayoutHelper::Distance", MampText(distance));
    const auto nodes = CreateObject<MampLayoutHelper>()->CreateNodes(0);
    return -DipoleNetwork(nodes.gnbs, nodes.ues).GetGainDb(0);
}

MAMP_TEST(AScenarioBringsItsHeights)
{
    const double carrier = std::log10(2.4);
    const double rural = 161.04 - 7.1 * std::log10(20) + 7.5 * std::log10(5) -
                         (24.37 - 3.7 / 49) * std::log10(35) +
                         (43.42 - 3.1 * std::log10(35)) * (std::log10(std::hypot(866, 33.5)) - 3) +
                         20 * carrier - 3.2 * std::pow(std::log10(11.75 * 1.5), 2) + 4.97;
    for (const std::string type : {"SpectrumChannel", "ThreeGppChannelSource", "LayoutHelper"})
    {
        SetDefault(type + "::Scenario", "RMa");
        MAMP_EXPECT_NEAR(MeasureLossDb(866), rural, 1e-9);
        SetDefault(type + "::Scenario", "uma");
        MAMP_EXPECT_NEAR(MeasureLossDb(250),
                         13.54 + 39.08 * std::log10(std::hypot(250, 23.5)) + 20 * carrier,
                         1e-9);
        SetDefault(type + "::Scenario", "InH-OfficeMixed");
        MAMP_EXPECT_NEAR(MeasureLossDb(8),
                         17.3 + 38.3 * std::log10(std::hypot(8, 2)) + 24.9 * carrier,
                         1e-9);
        SetDefault(type + "::Scenario", "");
    }
    SetDefault("LayoutHelper::GnbHeight", "20");
    SetDefault("LayoutHelper::UeHeight", "4");
    double loss = 0;
    MAMP_EXPECT_WARNING("height of 20 m is outside", loss = MeasureLossDb(100));
    MAMP_EXPECT_NEAR(loss, GetUmiLossDb(100, 20, 4), 1e-9);
}

MAMP_TEST(TrainingFollowsTheScenario)
{
    const MampArray array(MampGeometry::FullyActive(2));
    const auto trainer =
        CreateObjectWithAttributes<MampCodebookHelper>("Samples", UintegerValue(4));
    const auto isDrawnFrom = [&](const char* scenario, const char* condition, double gnbHeight) {
        const Eigen::MatrixXcd drawn = trainer->GetTrainingChannels(array).GetData();
        const auto source = CreateObject<MampThreeGppChannelSource>();
        source->SetAttribute("Scenario", StringValue(scenario));
        source->SetAttribute("Condition", StringValue(condition));
        source->SetAttribute("GnbHeight", DoubleValue(gnbHeight));
        return drawn == source->Draw({array.GetGeometry()}, {4, 7}).front().GetData();
    };
    trainer->AssignStreams(7);
    MAMP_EXPECT(isDrawnFrom("UMi-StreetCanyon", "nlos", 10));
    SetDefault("SpectrumChannel::Scenario", "RMa");
    MAMP_EXPECT(isDrawnFrom("RMa", "nlos", 35));
    MAMP_EXPECT(!isDrawnFrom("RMa", "nlos", 10));
    SetDefault("LayoutHelper::GnbHeight", "50");
    MAMP_EXPECT(isDrawnFrom("RMa", "nlos", 50));
    SetDefault("LayoutHelper::GnbHeight", "0");
    SetDefault("ThreeGppChannelSource::Scenario", "UMa");
    SetDefault("ThreeGppChannelSource::Condition", "los");
    MAMP_EXPECT(isDrawnFrom("UMa", "los", 25));
    trainer->SetAttribute("Channel", StringValue("umi"));
    MAMP_EXPECT_ERROR("contradicts", trainer->GetTrainingChannels(array));
}

MAMP_TEST(WhatTheScenarioDoesNotCoverIsWarnedOf)
{
    MAMP_EXPECT(mamp::CatchWarnings([] { mamp::TestNetwork({{80, 30}}); }).empty());
    MAMP_EXPECT_WARNING("from 10 to 5000 m", mamp::TestNetwork({{5, 0}, {0, 6}}));
    const auto rural = [](MampHelper& helper) {
        helper.SetChannelAttribute("Scenario", StringValue("RMa"));
    };
    for (const char* words : {"not trained for the link's scenario", "not the 35 m of RMa"})
    {
        MAMP_EXPECT_WARNING(words,
                            mamp::TestNetwork({{80, 30}},
                                              0,
                                              1,
                                              mamp::GetTestCodebook(),
                                              mamp::GetTestArray(),
                                              rural));
    }
    SetDefault("SpectrumChannel::Scenario", "InH-OfficeOpen");
    MAMP_EXPECT_WARNING("from 1 to 150 m", MeasureLossDb(200));
}

MAMP_TEST(ACodebookForAnotherArrayOrConditionIsWarnedOf)
{
    const auto install = [](const MampCodebook& codebook, const MampArray& array) {
        mamp::TestNetwork({{80, 30}}, 0, 2, codebook, array);
    };
    const MampCodebook& usual = mamp::GetTestCodebook();
    const MampArray array = mamp::GetTestArray();
    const MampArray loaded = array.WithLoads({20, -200});
    MAMP_EXPECT_WARNING("other loads", install(usual, loaded));
    MAMP_EXPECT_WARNING("other geometry",
                        install(usual, MampArray(MampGeometry::Rings(2, 8, 0.2))));
    MAMP_EXPECT_WARNING("run with '50", install(usual, array.WithFeed(MampFeed::Parse("50"))));
    const MampArray line = MampArray(MampGeometry::FullyActive(2)).WithFeed(MampFeed::Best());
    MAMP_EXPECT(mamp::CatchWarnings([&] { install(MampCodebook::Dft(line, 2), line); }).empty());

    const auto trainer = mamp::MakeTrainer("umi-los", 1, 20);
    trainer->SetChannelAttribute("Scenario", StringValue("uma"));
    const std::string path = CreateTempDirFilename("los.csv");
    MampCodebookHelper::Save(path, trainer->Train(array));
    for (const char* words : {"other loads", "the condition los", "the link's scenario"})
    {
        MAMP_EXPECT_WARNING(words, install(MampCodebookHelper::Load(path, loaded), loaded));
    }
    MAMP_EXPECT(MampCodebookHelper::Load(path, array).GetOrigin()->scenario == "UMa");
}

MAMP_TEST(IndoorUsersLoseWhatTheirWallsTake)
{
    SetDefault("SpectrumChannel::Shadowing", "false");
    SetDefault("SpectrumChannel::IndoorShare", "0.8");
    SetDefault("SpectrumChannel::Walls", "materials");
    // Table 7.4.3-2 at 2.4 GHz. The depth adds 25/6 dB, with a deviation of 2.95 dB.
    for (const auto& [highLoss, mean, deviation] :
         {std::tuple{"0", 12.13 + 4.17, std::hypot(4.4, 2.95)},
          std::tuple{"1", 23.74 + 4.17, std::hypot(6.5, 2.95)}})
    {
        SetDefault("SpectrumChannel::HighLossShare", highLoss);
        const NodeContainer gnbs(mamp::MakeNode({-100, 0, 10}), mamp::MakeNode({100, 0, 10}));
        NodeContainer ues;
        while (ues.GetN() < 300)
        {
            ues.Add(mamp::MakeNode({0, 0, 1.5}));
        }
        const DipoleNetwork network(gnbs, ues);
        std::vector<double> losses;
        for (uint32_t user = 0; user < ues.GetN(); ++user)
        {
            const double loss = -network.GetGainDb(user) - GetUmiLossDb(100);
            MAMP_EXPECT(network.GetGainDb(user, 1) == network.GetGainDb(user)); // the same walls
            MAMP_EXPECT(network.GetCondition(user)->IsO2i() == (std::abs(loss) > 1e-9));
            if (network.GetCondition(user)->IsO2i())
            {
                losses.push_back(loss);
            }
        }
        MAMP_EXPECT_NEAR(1.0 * losses.size() / ues.GetN(), 0.8, 0.07);
        MAMP_EXPECT_NEAR(gsl_stats_mean(losses.data(), 1, losses.size()), mean, 0.2 * deviation);
        MAMP_EXPECT_NEAR(gsl_stats_sd(losses.data(), 1, losses.size()),
                         deviation,
                         0.14 * deviation);
    }
    SetDefault("SpectrumChannel::Scenario", "InH-OfficeOpen");
    MAMP_EXPECT_ERROR("all indoors", MeasureLossDb(10));
}

MAMP_TEST(BuildingsBlockAndHouseUsers)
{
    SetDefault("SpectrumChannel::Shadowing", "false");
    const auto simulate = [&](bool placed) {
        CreateObject<Building>()->SetBoundaries({40, 60, 1, 20, 0, 30});
        const NodeContainer gnb(mamp::MakeNode({0, 0, 10}));
        // One walks into the building's shadow, and one into the building.
        const NodeContainer ues(mamp::MakeNode({100, 0, 1.5}, {0, 5, 0}),
                                mamp::MakeNode({50, -2, 1.5}, {0, 5, 0}));
        if (placed)
        {
            BuildingsHelper::Install(NodeContainer(gnb, ues));
        }
        return std::make_unique<DipoleNetwork>(gnb, ues);
    };
    MAMP_EXPECT_WARNING("buildings have no effect", simulate(false));
    SetDefault("SpectrumChannel::ChannelConditionModel", "ns3::BuildingsChannelConditionModel");
    {
        const auto network = simulate(true);
        MAMP_EXPECT_NEAR(-network->GetGainDb(0),
                         32.4 + 21 * std::log10(std::hypot(100, 8.5)) + 20 * std::log10(2.4),
                         1e-9);
        MAMP_EXPECT(network->GetCondition(1)->IsLos());
        MAMP_EXPECT(network->GetCondition(1)->IsO2o());
        mamp::TestNetwork::Run(MilliSeconds(1001));
        MAMP_EXPECT_NEAR(-network->GetGainDb(0), GetUmiLossDb(std::hypot(100, 5)), 1e-9);
        MAMP_EXPECT(network->GetCondition(1)->IsO2i());
        MAMP_EXPECT_IN(-network->GetGainDb(1) - GetUmiLossDb(std::hypot(50, 3)), 3, 35);
    }
    MAMP_EXPECT_ERROR("BuildingsHelper::Install()", simulate(false));
}

MAMP_TEST(EveryWrappedCellHasTheCentresSurround)
{
    SetDefault("SpectrumChannel::Shadowing", "false");
    SetDefault("SpectrumChannel::WrapAround", "true");
    for (const uint32_t cells : {7, 19})
    {
        // The layout helper's sites, turned and moved.
        SetDefault("LayoutHelper::Cells", MampText(cells));
        const NodeContainer gnbs = CreateObject<MampLayoutHelper>()->CreateNodes(0).gnbs;
        const std::complex<double> turn = std::polar(1.0, Uniform(0, 6));
        const std::complex<double> offset = std::polar(Uniform(15, 30), Uniform(0, 6));
        std::vector<std::complex<double>> sites;
        NodeContainer ues;
        for (uint32_t cell = 0; cell < cells; ++cell)
        {
            const auto mobility = gnbs.Get(cell)->GetObject<MobilityModel>();
            const Vector old = mobility->GetPosition();
            const auto site = sites.emplace_back(turn * std::complex(old.x, old.y) + 1000.0);
            mobility->SetPosition({site.real(), site.imag(), old.z});
            ues.Add(mamp::MakeNode({(site + offset).real(), (site + offset).imag(), 1.5}));
        }
        std::multiset<double> expected;
        for (const std::complex<double> site : sites)
        {
            expected.insert(GetUmiLossDb(std::abs(sites[0] + offset - site)));
        }
        const uint32_t nodes = NodeList::GetNNodes();
        const DipoleNetwork network(gnbs, ues);
        MAMP_EXPECT(NodeList::GetNNodes() == nodes);
        for (uint32_t user = 0; user < cells; ++user)
        {
            std::multiset<double> losses;
            for (uint32_t cell = 0; cell < cells; ++cell)
            {
                losses.insert(-network.GetGainDb(user, cell));
            }
            MAMP_EXPECT(
                std::equal(losses.begin(), losses.end(), expected.begin(), [](double a, double b) {
                    return std::abs(a - b) < 1e-6;
                }));
        }
    }
    SetDefault("LayoutHelper::Cells", "3");
    MAMP_EXPECT_ERROR("needs 7 or 19 sites", MeasureLossDb(100));
    MAMP_EXPECT_ERROR("hexagonal grid", mamp::TestNetwork({{80, 30}}, 0, 7));
}

MAMP_TEST(AWrappedLinksRaysLeaveTowardTheUser)
{
    SetDefault("SpectrumChannel::Condition", "los");
    SetDefault("SpectrumChannel::WrapAround", "true");
    SetDefault("LayoutHelper::Cells", "7");
    const NodeContainer gnbs = CreateObject<MampLayoutHelper>()->CreateNodes(0).gnbs;
    // Beyond the site at (200, 0), these are 50 m from the copy at (300, 173) of that at (-200, 0).
    NodeContainer ues;
    while (ues.GetN() < 10)
    {
        ues.Add(mamp::MakeNode({250, 173, 1.5}));
    }
    const MampGeometry ring = MampGeometry::Rings(1, 8);
    const DipoleNetwork network(gnbs, ues, MampArray(ring));
    double west = 0;
    double east = 0;
    for (uint32_t user = 0; user < ues.GetN(); ++user)
    {
        west +=
            network.GetFading(user, 4).lazyProduct(ring.GetSteering(M_PI).adjoint()).squaredNorm();
        east += network.GetFading(user, 4).lazyProduct(ring.GetSteering(0).adjoint()).squaredNorm();
    }
    MAMP_EXPECT(west > 4 * east);
}

} // namespace
