// SPDX-License-Identifier: GPL-2.0-or-later

// Training and the link on a table of paths.

#include "../../examples/tutorial/mamp-street.h"
#include "../../model/compat/mamp-ray-model.h"
#include "../support/mamp-test-rays.h"

#include "ns3/mamp-module.h"

#include <filesystem>

using namespace ns3;

namespace
{

using mamp::SetDefault;

mamp::Suite g_suite("mamp-traced-site");

/** Make a table the source of everything. */
Ptr<MampTracedRaySource>
UseTable(MampRayTable table)
{
    const auto source = CreateObject<MampTracedRaySource>();
    source->SetTable(std::move(table));
    Config::SetDefault("ns3::MampSpectrumChannel::RaySource", PointerValue(source));
    return source;
}

/** @return the present defaults, for a quick study */
MampSettings
GetQuickStudy()
{
    return MampSettings::FromDefaults()
        .With("ns3::MampAntennaArray::Parasitic", "4")
        .With("ns3::MampCodebookHelper::Bits", "2")
        .With("ns3::MampSpectrumChannel::ResourceBlocks", "6")
        .With("ns3::MampUmiStudy::Baselines", "none")
        .With("ns3::MampUmiStudy::WarmUp", "20ms")
        .With("ns3::MampUmiStudy::Duration", "20ms");
}

MampResult
RunFirst(const MampSettings& settings)
{
    const auto study = settings.Create<MampUmiStudy>();
    return study->Run(study->Prepare()[0]);
}

MAMP_TEST(AMovingUserFollowsTheTrueStreet)
{
    const MampStreet street{2.4e9, 8, 24, 0.25};
    std::vector<Eigen::MatrixXcd> channels;
    for (const bool isTraced : {true, false})
    {
        if (isTraced)
        {
            UseTable(street.Trace());
        }
        else
        {
            mamp::UseSource([&](const MampLinkEnds& link) {
                return street.Trace(link.gnb->GetPosition(), link.ue->GetPosition());
            });
        }
        const mamp::DipoleNetwork network(mamp::MakeNode(street.sites[0]),
                                          mamp::MakeNode({-3, 1.1, 1.5}, {9, 4, 0}));
        for (int step = 0; step < 20; ++step)
        {
            mamp::TestNetwork::Run(MicroSeconds(23400));
            channels.push_back(network.helper->GetChannel()->GetChannelMatrix(network.GetGnbPhy(0),
                                                                              network.GetUePhy(0)));
        }
        if (isTraced)
        {
            MAMP_EXPECT_ERROR("from the nearest place of the street",
                              mamp::TestNetwork::Run(Seconds(1)));
        }
    }
    for (size_t step = 0; step < 20; ++step)
    {
        MAMP_EXPECT_IN(mamp::Distance(channels[step], channels[20 + step]), 0, 0.05);
    }
    UseTable(street.Trace());
    MAMP_EXPECT_ERROR("has no site within 2 m", mamp::TestNetwork({{1, 1}}));
}

MAMP_TEST(EachUserIsOneSampleOfTrainingOrOfTesting)
{
    // Each user has one path, and an azimuth of its own that the phase between two dipoles shows.
    MampRayTable table;
    table.frequency = 3.5e9;
    for (int user = 0; user < 50; ++user)
    {
        const Vector place(user - 24.5, 40, 10);
        table.Add({0, 0, 10}, place, {MampRay::Along({{0, 0, 10}, place}, table.frequency)});
    }
    const auto source = UseTable(table);
    SetDefault("CodebookHelper::Bits", "2");
    const auto trainer = CreateObject<MampCodebookHelper>();
    const MampArray array =
        CreateObject<MampArrayHelper>()->Build(MampGeometry::FullyActive(2, 0.5));
    MAMP_EXPECT(array.GetFrequency() == 3.5e9);
    const auto getUser = [](const MampChannelSet& set, uint32_t sample) -> uint32_t {
        const double cosine = std::arg(set.GetSample(sample)(1) / set.GetSample(sample)(0)) / M_PI;
        return std::lround(40 * cosine / std::sqrt(1 - cosine * cosine) + 24.5);
    };
    for (const bool isTest : {false, true})
    {
        const MampChannelSet& set =
            isTest ? trainer->GetTestChannels(array) : trainer->GetTrainingChannels(array);
        MAMP_EXPECT(set.GetNumSamples() == (isTest ? 10U : 40U));
        for (uint32_t k = 0; k < set.GetNumSamples(); ++k)
        {
            MAMP_EXPECT(getUser(set, k) ==
                        (isTest ? source->GetTestUsers() : source->GetTrainingUsers())[k]);
        }
    }
    // More samples repeat the training users, and never reach the others.
    trainer->SetAttribute("Samples", UintegerValue(100));
    trainer->SetAttribute("TestSamples", UintegerValue(100));
    MAMP_EXPECT(getUser(trainer->GetTrainingChannels(array), 45) == source->GetTrainingUsers()[5]);
    MAMP_EXPECT_WARNING("keeps 10 user(s)", trainer->CountTestSamples(array));

    // The link's users are among those too, and each is drawn once.
    SetDefault("LayoutHelper::Ues", "10");
    const NodeContainer ues = CreateObject<MampLayoutHelper>()->CreateNodes(0).ues;
    std::set<uint32_t> drawn;
    for (uint32_t k = 0; k < ues.GetN(); ++k)
    {
        drawn.insert(table.FindUser(ues.Get(k)->GetObject<MobilityModel>()->GetPosition()));
    }
    const std::vector<uint32_t> kept = source->GetTestUsers();
    MAMP_EXPECT((drawn == std::set(kept.begin(), kept.end())));
    Simulator::Destroy();
    MAMP_EXPECT_WARNING("2 of the 12 users are among those",
                        RunFirst(GetQuickStudy().With("ns3::MampLayoutHelper::Ues", "12")));
    MAMP_EXPECT_ERROR("has 50 user(s)",
                      RunFirst(GetQuickStudy().With("ns3::MampLayoutHelper::Ues", "51")));
    MAMP_EXPECT_ERROR("has 1 site(s)",
                      RunFirst(GetQuickStudy().With("ns3::MampLayoutHelper::Cells", "7")));
}

MAMP_TEST(ASubclassThatCutsUsersOffIsToldOfRepeats)
{
    struct HalfBlocked : MampTracedRaySource
    {
        std::vector<MampRay> GetRays(const MampLinkEnds& link) override
        {
            return link.ue->GetPosition().x > 0 ? std::vector<MampRay>()
                                                : MampTracedRaySource::GetRays(link);
        }
    };

    const auto source = CreateObject<HalfBlocked>();
    source->SetTable(MampStreet{2.4e9, 80, 24, 4}.Trace());
    Config::SetDefault("ns3::MampSpectrumChannel::RaySource", PointerValue(source));
    const MampArray dipole(MampGeometry::FullyActive(1));
    const auto trainer = CreateObject<MampCodebookHelper>();
    trainer->SetAttribute("TestSamples", UintegerValue(3));
    MAMP_EXPECT(mamp::CatchWarnings([&] { trainer->GetTestChannels(dipole); }) == "");
    trainer->SetAttribute("TestSamples", UintegerValue(0));
    MAMP_EXPECT_WARNING("repeat some traced users", trainer->GetTestChannels(dipole));
}

MAMP_TEST(TrainingMountsTheArrayAsTheLinkDoes)
{
    const auto source = UseTable(MampStreet{2.4e9, 80, 24, 4, {{3, -5, 6}}}.Trace());
    SetDefault("AntennaArray::BearingAngle", "0.7");
    SetDefault("AntennaArray::DowntiltAngle", "0.2");
    const MampArray array(MampGeometry::Rings(2, 4).WithReflector(0.25));
    for (const uint32_t sectors : {1, 3})
    {
        SetDefault("LayoutHelper::Sectors", MampText(sectors));
        const auto trainer = CreateObject<MampCodebookHelper>();
        const std::string said = mamp::CatchWarnings([&] { trainer->GetTestChannels(array); });
        MAMP_EXPECT(mamp::Count(said, "behind the array") == (sectors == 1 ? 1U : 0U));
        SetDefault("SpectrumChannel::ResourceBlocks", "1");
        const auto helper = CreateObject<MampHelper>();
        const NetDeviceContainer gnbs =
            helper->InstallGnbs(CreateObject<MampLayoutHelper>()->CreateNodes(0).gnbs,
                                array,
                                MampCodebook({RandomCodeword(array.GetGeometry())}));
        for (uint32_t k = 0; k < 12; ++k)
        {
            const auto ue = DynamicCast<MampUeNetDevice>(
                helper
                    ->InstallUes(
                        mamp::MakeNode(source->GetTable().GetUsers()[source->GetTestUsers()[k]]))
                    .Get(0));
            double least = INFINITY;
            for (uint32_t cell = 0; cell < sectors; ++cell)
            {
                const Eigen::MatrixXcd link = helper->GetChannel()->GetChannelMatrix(
                    *DynamicCast<MampGnbNetDevice>(gnbs.Get(cell))->GetPhy(),
                    *ue->GetPhy());
                const Eigen::MatrixXcd sample = trainer->GetTestChannels(array).GetSample(k);
                least = std::min(least, (link.normalized() - sample.normalized()).norm());
            }
            MAMP_EXPECT_IN(least, 0, 1e-4);
        }
        Simulator::Destroy();
    }
}

MAMP_TEST(ACodebookKnowsItsSiteAndItsBearing)
{
    UseTable(MampStreet{2.4e9, 80, 24, 4}.Trace());
    const MampArray dipole(MampGeometry::FullyActive(1));
    for (const char* sectors : {"1", "3"})
    {
        const MampSettings turned = GetQuickStudy()
                                        .With("ns3::MampAntennaArray::BearingAngle", "1")
                                        .With("ns3::MampLayoutHelper::Sectors", sectors);
        const auto trainer = turned.Create<MampCodebookHelper>();
        const MampUmiStudy::Contender trained{"dipole", dipole, trainer->Train(dipole), {}};
        MAMP_EXPECT_NEAR(trainer->Evaluate(dipole, trained.codebook).gainDb, 3.0103, 0.001);
        const auto run = [&](const MampSettings& settings) {
            return mamp::CatchWarnings([&] { settings.Create<MampUmiStudy>()->Run(trained); });
        };
        MAMP_EXPECT(mamp::Count(run(turned), "codebook") == 0U);
        MAMP_EXPECT(mamp::Count(run(turned.With("ns3::MampAntennaArray::BearingAngle", "2")),
                                "is not mounted as") == 1U);
        MAMP_EXPECT(
            mamp::Count(run(turned.With("ns3::MampSpectrumChannel::RaySource", PointerValue())),
                        "is not on that table") == 1U);
    }
}

MAMP_TEST(SitesInterfereAndHandOver)
{
    const MampStreet street{2.4e9, 160, 8, 4, {{-60, -3, 6}, {60, 3, 6}}};
    UseTable(street.Trace());
    SetDefault("Helper::Handover", "true");
    const NodeContainer gnbs = CreateObject<MampLayoutHelper>()->CreateNodes(0).gnbs;
    const mamp::DipoleNetwork network(gnbs, mamp::MakeNode({-40, 0, 1.5}, {100, 0, 0}));
    const auto ue = DynamicCast<MampUeNetDevice>(network.ues.Get(0));
    MAMP_EXPECT((ue->GetGnb() == network.gnbs.Get(0)));
    mamp::TestNetwork::Run(Seconds(0.9));
    MAMP_EXPECT((ue->GetGnb() == network.gnbs.Get(1)));
    Simulator::Destroy();
    for (const MampUserResult& user : RunFirst(GetQuickStudy()).users)
    {
        MAMP_EXPECT(user.cell == (user.position.x > 0 ? 1U : 0U));
        MAMP_EXPECT(user.meanSinrDb < user.meanSnrDb - 10);
    }
}

MAMP_TEST(AUserWithoutPathsHasNoSignalAndIsCounted)
{
    // No model of 3GPP's reaches this carrier.
    MampRayTable table = MampStreet{140e9, 16, 8, 8}.Trace();
    table.Add(table.GetSites()[0], {0, 50, 1.5}, {});
    UseTable(table);
    const MampResult result = RunFirst(GetQuickStudy().With("ns3::MampGnbPhy::TxPower", "40"));
    MAMP_EXPECT(result.users.size() == 3U);
    MAMP_EXPECT(result.users[0].throughputMbps > 0);
    MAMP_EXPECT(result.users[2].throughputMbps == 0);
    std::string description;
    MAMP_EXPECT_WARNING("reached 1 user(s)", description = MampSummary({result}).description);
    MAMP_EXPECT(mamp::Count(description, "no signal at all reached 1") == 1U);
}

MAMP_TEST(SavedRaysGiveTheSameSinr)
{
    if (mamp::Skips(!mamp::RayModel::HAS_RAYS, "this ns-3 keeps its rays to itself"))
    {
        return;
    }
    const std::string path = CreateTempDirFilename("own.csv");
    const MampSettings both = GetQuickStudy()
                                  .With("ns3::MampCodebookHelper::Samples", "50")
                                  .With("ns3::MampCodebookHelper::Channel", "umi")
                                  .With("ns3::MampHelper::UeCrossed", "true")
                                  .With("ns3::MampLayoutHelper::Ues", "8")
                                  .With("ns3::MampLayoutHelper::Speed", "0");
    const MampResult drawn = RunFirst(both.With("ns3::MampLayoutHelper::Cells", "3")
                                          .With("ns3::MampSpectrumChannel::IndoorShare", "0.3")
                                          .With("ns3::MampUmiStudy::RayFile", path));
    MAMP_EXPECT(MampRayFile::Check(MampRayFile::Load(path)).empty());
    const MampResult read = RunFirst(both.With("ns3::MampFileRaySource::File", path));
    for (size_t user = 0; user < drawn.users.size(); ++user)
    {
        MAMP_EXPECT_NEAR(read.users.at(user).meanSinrDb, drawn.users[user].meanSinrDb, 1e-3);
    }
    MAMP_EXPECT_WARNING("first run only", RunFirst(both.With("ns3::MampUmiStudy::RayFile", path)));
    std::filesystem::remove(path);
    MAMP_EXPECT(mamp::Count(MampSummary({read}).description, path) == 1U);
}

MAMP_TEST(WhatATableOverrulesIsNamed)
{
    UseTable(MampStreet{2.4e9, 160, 24, 8}.Trace());
    for (const auto& [attribute, value, words] : std::vector<std::array<std::string, 3>>{
             {"SpectrumChannel::Scenario", "UMa", "Scenario has no effect"},
             {"SpectrumChannel::IndoorShare", "0.5", "IndoorShare has no effect"},
             {"SpectrumChannel::Shadowing", "false", "Shadowing has no effect"},
             {"SpectrumChannel::WrapAround", "true", "WrapAround has no effect"},
             {"LayoutHelper::Distance", "50", "Distance has no effect"},
             {"LayoutHelper::GnbHeight", "20", "GnbHeight has no effect"},
             {"ThreeGppChannelSource::SectorWidth", "1", "SectorWidth has no effect"},
             {"AntennaArray::Frequency", "3.5GHz", "was traced at 2.4 GHz"},
             {"Helper::UeCrossed", "true", "has one polarisation"}})
    {
        if (mamp::Skips(attribute == "Helper::UeCrossed" && !mamp::RayModel::HAS_RAYS,
                        "this ns-3 keeps its rays to itself"))
        {
            continue;
        }
        const MampSettings settings = GetQuickStudy().With("ns3::Mamp" + attribute, value);
        MAMP_EXPECT_WARNING(words, RunFirst(settings));
    }
    MAMP_EXPECT_ERROR("cannot go with a RaySource",
                      RunFirst(GetQuickStudy().With("ns3::MampFileRaySource::File", "other.csv")));
    Config::Reset();
    MAMP_EXPECT_ERROR("needs a table of paths",
                      RunFirst(GetQuickStudy().With("ns3::MampCodebookHelper::Channel", "traced")));
    MAMP_EXPECT_ERROR("utils/convert-rays", mamp::RefuseMisfit({"ns3::SionnaRtChannelModel"}));
}

} // namespace
