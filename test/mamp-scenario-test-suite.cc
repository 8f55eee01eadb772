// SPDX-License-Identifier: GPL-2.0-or-later

// Scenarios, heights and path loss, against the formulas of TR 38.901.

#include "mamp-test-network.h"

#include "ns3/mamp-layout-helper.h"
#include "ns3/mamp-three-gpp-channel-source.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-scenario");

using mamp::DipoleNetwork;
using mamp::SetDefault;

/** \return the loss of UMi without line of sight at 2.4 GHz, by Table 7.4.1-1 */
double
GetUmiLossDb(double distance, double gnbHeight = 10, double ueHeight = 1.5)
{
    return 22.4 + 35.3 * std::log10(std::hypot(distance, gnbHeight - ueHeight)) +
           21.3 * std::log10(2.4) - 0.3 * (ueHeight - 1.5);
}

/** \return the loss to one user of the layout helper's ring, with every default as it stands */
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
    MAMP_EXPECT(isDrawnFrom("RMa", "nlos", 35) && !isDrawnFrom("RMa", "nlos", 10));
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

} // namespace
