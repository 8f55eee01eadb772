// SPDX-License-Identifier: GPL-2.0-or-later

// Whole runs of 5G-LENA, beside the module's predictions and its own link.

#include "../../helper/settings/mamp-defaults.h"
#include "mamp-test-nr-network.h"

#include "ns3/mamp-decibel.h"
#include "ns3/mamp-nr-study.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-nr-study");

/** Set defaults of the module's classes, as in {"LayoutHelper::Ues", "4"}. */
void
Configure(const std::map<std::string, std::string>& defaults)
{
    mamp::BecomeDefaultChannelModel();
    for (const auto& [name, value] : defaults)
    {
        Config::SetDefault("ns3::Mamp" + name, StringValue(value));
    }
}

MAMP_TEST(TheGainOverTwoActivesIsTheWidebandPrediction)
{
    constexpr uint32_t RUNS = 100;
    Configure({{"UmiStudy::Baselines", "2"},
               {"UmiStudy::WarmUp", "20ms"},
               {"UmiStudy::Duration", "5ms"},
               {"LayoutHelper::Ues", "4"},
               {"LayoutHelper::Speed", "0"},
               {"GnbPhy::TxPower", "23"},
               {"SpectrumChannel::Shadowing", "false"}});
    const auto contenders = CreateObject<MampUmiStudy>()->Prepare();
    const auto trainer = CreateObject<MampCodebookHelper>();
    trainer->SetChannelAttribute("Subbands", UintegerValue(51));
    trainer->SetChannelAttribute("Bandwidth", DoubleValue(51 * 360e3));
    const double predicted = trainer->Evaluate(contenders[0].array, contenders[0].codebook).gainDb -
                             trainer->Evaluate(contenders[1].array, contenders[1].codebook).gainDb;
    Simulator::Destroy();

    Eigen::Array2d down = Eigen::Array2d::Zero();
    Eigen::Array2d up = Eigen::Array2d::Zero();
    for (uint32_t run = 0; run < 2 * RUNS; ++run)
    {
        RngSeedManager::SetRun(1 + run / 2);
        for (const auto& user : CreateObject<MampNrStudy>()->Run(contenders[run % 2]))
        {
            down(run % 2) += MampFromDb(user.downlink.meanSinrDb.value_or(NAN));
            up(run % 2) += MampFromDb(user.uplink.meanSinrDb.value_or(NAN));
        }
    }
    // 400 drops give the ratio to about 0.1 dB, at 95 %.
    MAMP_EXPECT_NEAR(MampToDb(down(0) / down(1)), predicted, 0.15);
    MAMP_EXPECT_NEAR(MampToDb(up(0) / down(0)), 0, 1e-6);
}

MAMP_TEST(ATerminalGainsAboutWhatItDoesOnTheModulesLink)
{
    if (mamp::Skips(!MampNec().IsAvailable(), "nec2c is not installed"))
    {
        return;
    }
    Configure({{"UmiStudy::Baselines", "none"},
               {"UmiStudy::WarmUp", "30ms"},
               {"UmiStudy::Duration", "30ms"},
               {"CodebookHelper::Samples", "1000"},
               {"LayoutHelper::Ues", "20"},
               {"LayoutHelper::Speed", "0"},
               {"GnbPhy::TxPower", "23"},
               {"SpectrumChannel::Shadowing", "false"}});
    const auto contender = CreateObject<MampUmiStudy>()->Prepare()[0];
    Eigen::Array2d gainsDb = Eigen::Array2d::Zero();
    for (const double sign : {-1, 1})
    {
        Configure({{"Helper::UeDesign", sign > 0 ? "terminal-6" : ""}});
        for (const auto& user : CreateObject<MampNrStudy>()->Run(contender))
        {
            gainsDb(0) += sign * user.downlink.meanSinrDb.value_or(NAN) / 20;
        }
        for (const auto& user : CreateObject<MampUmiStudy>()->Run(contender).users)
        {
            gainsDb(1) += sign * user.meanSnrDb / 20;
        }
    }
    MAMP_EXPECT(gainsDb(0) > 3.5);
    MAMP_EXPECT_NEAR(gainsDb(0), gainsDb(1), 0.2);
}

MAMP_TEST(EachSchedulerFamilySurvivesFiftySeeds)
{
    Configure({{"UmiStudy::Baselines", "none"},
               {"UmiStudy::WarmUp", "25ms"},
               {"UmiStudy::Duration", "60ms"},
               {"CodebookHelper::Samples", "1000"},
               {"LayoutHelper::Ues", "6"},
               {"LayoutHelper::Speed", "15"},
               {"SpectrumChannel::Bandwidth", "10e6"}});
    const auto contender = CreateObject<MampUmiStudy>()->Prepare()[0];
    const char* policies[]{"RR", "PF", "MR", "Qos", "Random"};
    for (const char* family : {"Tdma", "Ofdma"})
    {
        uint32_t retransmitting = 0;
        double throughput = 0;
        for (uint32_t run = 1; run <= 50; ++run)
        {
            RngSeedManager::SetRun(run);
            uint32_t failing = 0;
            for (const auto& user : CreateObjectWithAttributes<MampNrStudy>(
                                        "Scheduler",
                                        StringValue(MampText(family, policies[run % 5])))
                                        ->Run(contender))
            {
                throughput += user.downlink.throughputMbps;
                failing += user.downlink.bler.value_or(0) > 0 ? 1 : 0;
            }
            retransmitting += failing > 1 ? 1 : 0;
        }
        MAMP_EXPECT_IN(throughput / 50, 2, 30);
        // The crash needs retransmissions on several beams.
        MAMP_EXPECT_IN(retransmitting, 35, 50);
    }
}

MAMP_TEST(OurOwnLinkSeesTheSameSnrOnTheSameDrops)
{
    Configure({{"UmiStudy::Baselines", "none"},
               {"UmiStudy::WarmUp", "40ms"},
               {"UmiStudy::Duration", "20ms"},
               {"CodebookHelper::Samples", "1000"},
               {"SpectrumChannel::Condition", "auto"},
               {"LayoutHelper::Speed", "0"}});
    const auto contender = CreateObject<MampUmiStudy>()->Prepare()[0];
    const auto ours = CreateObject<MampUmiStudy>()->Run(contender).users;
    const auto theirs = CreateObject<MampNrStudy>()->Run(contender);
    NS_TEST_ASSERT_MSG_EQ(theirs.size(), 10, "the default number of users");
    for (size_t k = 0; k < theirs.size(); ++k)
    {
        MAMP_EXPECT_NEAR(theirs[k].downlink.meanSinrDb.value_or(NAN), ours[k].meanSinrDb, 1e-6);
    }
}

MAMP_TEST(NoUserLosesItsUplinkForGood)
{
    // In 5G-LENA 4.1.1 the weakest of these users asks once, gets nothing through, and falls
    // silent.
    RngSeedManager::SetRun(1);
    Configure({{"LayoutHelper::Ues", "3"},
               {"UmiStudy::WarmUp", "100ms"},
               {"UmiStudy::Duration", "300ms"}});
    const MampArray array(MampGeometry::FullyActive(2));
    for (const auto& user :
         CreateObject<MampNrStudy>()->Run({"", array, MampCodebook::Dft(array, 4), {}}))
    {
        MAMP_EXPECT(user.uplink.meanSinrDb || user.downlink.meanSinrDb < -3);
    }
}

MAMP_TEST(AScriptsOwnRlcBufferIsKept)
{
    Configure({{"LayoutHelper::Ues", "1"},
               {"GnbPhy::TxPower", "40"},
               {"UmiStudy::WarmUp", "150ms"},
               {"UmiStudy::Duration", "300ms"}});
    const char* size = "ns3::NrRlcUm::MaxTxBufferSize";
    const MampArray array(MampGeometry::FullyActive(2));
    const auto run = [&] {
        return CreateObject<MampNrStudy>()
            ->Run({"", array, MampCodebook::Dft(array, 2), {}})[0]
            .downlink.throughputMbps;
    };
    const Ptr<const AttributeValue> stock = mamp::ReadDefault(size);
    MAMP_EXPECT_IN(run(), 30, 120);
    MAMP_EXPECT(mamp::ReadDefault(size) == stock);
    // Room for one packet lets through at most one a slot.
    Config::SetDefault(size, UintegerValue(1500));
    MAMP_EXPECT_IN(run(), 1, 1400 * 8 / 500.0);
}

MAMP_TEST(BadSettingsAreNamed)
{
    const auto check = [](const char* name, const char* value) {
        CreateObjectWithAttributes<MampNrStudy>(name, StringValue(value))->Check();
    };
    MAMP_EXPECT_ERROR("unknown scheduler 'round-robin'", check("Scheduler", "round-robin"));
    MAMP_EXPECT_ERROR("unknown slot 'D'", check("Pattern", "D|U"));
    MAMP_EXPECT_ERROR("both directions", check("Pattern", "DL,DL"));
    MAMP_EXPECT_ERROR("both directions", check("Pattern", ""));
    Configure({{"SpectrumChannel::IndoorShare", "0.8"}});
    MAMP_EXPECT_ERROR("IndoorShare is for the module's own link", check("Pattern", "F"));
    Configure({{"CodebookHelper::Layers", "2"}});
    MAMP_EXPECT_ERROR("one layer in 5G-LENA", check("Pattern", "F"));
}

} // namespace
