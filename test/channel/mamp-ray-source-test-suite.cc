// SPDX-License-Identifier: GPL-2.0-or-later

// Ray sources of a script's own, and sites whose sources differ.

#include "../../model/compat/mamp-ray-model.h"
#include "../support/mamp-test-rays.h"

#include "ns3/mamp-three-gpp-channel-source.h"
#include "ns3/mamp-three-gpp-ray-source.h"
#include "ns3/mamp-umi-study.h"

using namespace ns3;

namespace
{

using mamp::DipoleNetwork;
using mamp::MakeNode;
using mamp::MakeSource;
using mamp::SetDefault;
using mamp::TestNetwork;
using mamp::UseSource;

mamp::Suite g_suite("mamp-ray-source");

constexpr double LIGHT = 299792458;

/** @return a link's H between arrays of dipoles, ray by ray, from the user's one upright dipole */
Eigen::MatrixXcd
SumByHand(const std::vector<MampRay>& rays,
          const MampGeometry& geometry,
          const MampCarrier& carrier)
{
    Eigen::MatrixXcd sum =
        Eigen::MatrixXcd::Zero(carrier.resourceBlocks, geometry.GetNumElements());
    for (const MampRay& ray : rays)
    {
        const Angles out(ray.departure);
        const Angles in(ray.arrival);
        const Eigen::RowVectorXcd row =
            ray.gain * ray.polarisation(0, 0) *
            MampGeometry::FullyActive(1).GetFields(0, in.GetInclination())(0) *
            geometry.GetFields(out.GetAzimuth(), out.GetInclination()).row(0);
        for (Eigen::Index k = 0; k < sum.rows(); ++k)
        {
            const double offset = (k + 0.5) * carrier.GetBlockWidth() - carrier.GetBandwidth() / 2;
            sum.row(k) += std::polar(1.0, -2 * M_PI * offset * ray.delay) * row;
        }
    }
    return sum;
}

MAMP_TEST(AChannelIsTheSumOfItsRaysAsTheEndsMove)
{
    const Vector wall(Uniform(0, 50), 40, 5);
    const auto trace = [wall](const MampLinkEnds& link) {
        const Vector gnb = link.gnb->GetPosition();
        const Vector ue = link.ue->GetPosition();
        std::vector rays{MampRay::Along({gnb, ue}, link.frequency),
                         MampRay::Along({gnb, wall, ue}, link.frequency)};
        rays[1].gain *= std::polar(0.7, 1.0);
        return rays;
    };
    UseSource(trace);
    const MampArray array = mamp::GetTestArray();
    const NodeContainer nodes{MakeNode({0, 0, 10}, {1, 2, 0}),
                              MakeNode({80, -20, 1.5}, {-7, 9, 0})};
    const DipoleNetwork network(nodes.Get(0), nodes.Get(1), array);
    MampSpectrumChannel& channel = *network.helper->GetChannel();
    const MampLinkEnds ends{network.GetGnbPhy(0).GetMobility(),
                            network.GetUePhy(0).GetMobility(),
                            2.4e9};
    // Between updates only the phases move, by up to 5 radians here.
    for (const int microseconds : {0, 9000, 1001, 2000000, 4000})
    {
        TestNetwork::Run(MicroSeconds(microseconds));
        const Eigen::MatrixXcd expected =
            SumByHand(trace(ends), array.GetGeometry(), channel.GetCarrier());
        MAMP_EXPECT_IN(
            mamp::Distance(channel.GetChannelMatrix(network.GetGnbPhy(0), network.GetUePhy(0)),
                           expected),
            0,
            microseconds == 0 ? 1e-9 : 0.02);
    }
    MAMP_EXPECT(network.GetCondition(0)->IsLos());
}

MAMP_TEST(TheSameRaysKeepTheirDoppler)
{
    MampRay ray{1e-6, {1, 0, 0}, {0, 3, 0}, 1e-4};
    ray.doppler = 11;
    UseSource([ray](const MampLinkEnds&) { return std::vector{ray}; });
    const NodeContainer nodes{MakeNode({0, 0, 10}), MakeNode({80, 0, 1.5}, {5, 2, 0})};
    const DipoleNetwork network(nodes.Get(0), nodes.Get(1));
    const std::complex<double> before = network.GetFading(0)(0);
    TestNetwork::Run(MilliSeconds(1234));
    const double turns = 1.234 * (11 + 2 * 2.4e9 / LIGHT);
    MAMP_EXPECT_IN(std::abs(network.GetFading(0)(0) / before - std::polar(1.0, 2 * M_PI * turns)),
                   0,
                   1e-9);
    MAMP_EXPECT_NEAR(network.GetGainDb(0), -80, 1e-9);
    MAMP_EXPECT(network.GetCondition(0)->IsNlos());
}

MAMP_TEST(AScatterersDopplerGoesOnWhenTheRaysChange)
{
    UseSource([](const MampLinkEnds& link) {
        std::vector<MampRay> rays = mamp::TraceFreeSpace(link);
        rays[0].doppler = 37;
        return rays;
    });
    const NodeContainer nodes{MakeNode({0, 0, 10}), MakeNode({80, 0, 10}, {3, 0, 0})};
    const DipoleNetwork network(nodes.Get(0), nodes.Get(1));
    const std::complex<double> before = network.GetFading(0).mean();
    TestNetwork::Run(MilliSeconds(234));
    const double turns = 0.234 * (37 - 3 * 2.4e9 / LIGHT);
    MAMP_EXPECT_NEAR(
        std::arg(network.GetFading(0).mean() / before / std::polar(1.0, 2 * M_PI * turns)),
        0,
        1e-6);
}

MAMP_TEST(ARayCarriesEachPolarisationItsOwnWay)
{
    // Only what is sent along theta and received along phi gets through.
    MampRay ray{0, {0, 1, 0}, {0, -1, 0}, 1e-4};
    ray.polarisation << 0, 0, 1, 0;
    UseSource([ray](const MampLinkEnds&) { return std::vector{ray}; });
    const NodeContainer nodes{MakeNode({0, 0, 10}), MakeNode({0, 80, 10})};
    const DipoleNetwork network(nodes.Get(0), nodes.Get(1));
    MAMP_EXPECT_NEAR(std::abs(network.GetFading(0)(0)), 0, 1e-12);
    network.GetUePhy(0).GetPhasedArray()->SetAttribute("DowntiltAngle", DoubleValue(M_PI_2));
    MAMP_EXPECT_NEAR(std::abs(network.GetFading(0)(0)), 1.6409, 1e-3);
}

/** 3GPP's rays, changed by a function. */
class ChangedRays : public MampThreeGppRaySource
{
  public:
    std::vector<MampRay> GetRays(const MampLinkEnds& link) override
    {
        std::vector<MampRay> rays = MampThreeGppRaySource::GetRays(link);
        const MampRay direct = mamp::TraceFreeSpace(link).at(0);
        mismatch = std::max(mismatch,
                            std::abs(std::arg(rays.back().gain / direct.gain)) +
                                1e9 * std::abs(rays.back().delay - direct.delay));
        for (MampRay& ray : rays)
        {
            ray.gain *= factor;
        }
        return rays;
    }

    double factor{1};
    double mismatch{0}; ///< Of the direct ray and MampRay::Along(), in radians and nanoseconds
};

MAMP_TEST(ASubclassStartsFromTheReportsOwnRays)
{
    if (mamp::Skips(!mamp::RayModel::HAS_RAYS, "this ns-3 keeps its rays private"))
    {
        return;
    }
    SetDefault("ThreeGppChannelSource::Condition", "los"); // and so the link's
    const auto halved = CreateObject<ChangedRays>();
    halved->factor = 0.5;
    std::vector<Eigen::MatrixXcd> links;
    std::vector<Eigen::MatrixXcd> samples;
    for (const Ptr<MampRaySource>& source : std::vector<Ptr<MampRaySource>>{nullptr, halved})
    {
        Config::SetDefault("ns3::MampSpectrumChannel::RaySource", PointerValue(source));
        const MampArray array = mamp::GetTestArray();
        const NodeContainer nodes{MakeNode({0, 0, 10}), MakeNode({40, 30, 1.5}, {0, 20, 0})};
        const DipoleNetwork network(nodes.Get(0), nodes.Get(1), array);
        TestNetwork::Run(MilliSeconds(100) + TimeStep(1)); // the rays have turned by now
        MampSpectrumChannel& channel = *network.helper->GetChannel();
        links.push_back(channel.GetChannelMatrix(network.GetGnbPhy(0), network.GetUePhy(0)));
        const std::vector<MampRay> rays =
            channel.GetRays(network.GetGnbPhy(0), network.GetUePhy(0));
        MAMP_EXPECT_IN(mamp::Distance(SumByHand(rays, array.GetGeometry(), channel.GetCarrier()),
                                      links.back()),
                       0,
                       1e-6);
        samples.push_back(
            CreateObjectWithAttributes<MampThreeGppChannelSource>("Subbands", UintegerValue(3))
                ->Draw({array.GetGeometry()}, {1})
                .at(0)
                .GetSample(0));
    }
    // It meets the default's own draws, up to a phase on each frequency.
    MAMP_EXPECT_IN(mamp::Distance(4 * links[1].adjoint() * links[1], links[0].adjoint() * links[0]),
                   0,
                   1e-5);
    MAMP_EXPECT_IN(
        mamp::Distance(samples[1].adjoint() * samples[1], samples[0].adjoint() * samples[0]),
        0,
        1e-6);
    MAMP_EXPECT_IN(halved->mismatch, 0, 1e-9);
    MAMP_EXPECT_ERROR("MampSpectrumChannel::GetRays()", halved->GetRays({nullptr, nullptr, 2.4e9}));
}

MAMP_TEST(TrainingTakesTheLinksSource)
{
    // Whoever has a signal gets it through one window, so one codeword is all that is needed.
    UseSource([](const MampLinkEnds& link) {
        const Vector ue = link.ue->GetPosition();
        return ue.x > 0 ? std::vector{MampRay::Along({link.gnb->GetPosition(), {-10, 20, 10}, ue},
                                                     link.frequency)}
                        : std::vector<MampRay>();
    });
    SetDefault("CodebookHelper::Bits", "0");
    SetDefault("CodebookHelper::MaxOn", "8");
    SetDefault("CodebookHelper::Samples", "20");
    const MampArray array = mamp::GetTestArray();
    const MampCodebook codebook = CreateObject<MampCodebookHelper>()->Train(array);
    const double azimuth = std::atan2(20, -10);
    double best = 0;
    const Eigen::RowVectorXcd toward = array.GetGeometry().GetSteering(azimuth);
    for (uint32_t state = 0; state < 256; ++state)
    {
        best = std::max(
            best,
            array.GetGain(
                array.GetCentroid(MampSwitches(8, state), toward.adjoint() * toward).codeword,
                azimuth));
    }
    MAMP_EXPECT_NEAR(array.GetGain(codebook.Get(0), azimuth) / best, 1, 1e-6);
    MAMP_EXPECT(!codebook.GetOrigin());
    Simulator::Destroy();

    // A study's users without a signal are in outage, and spoil no other's figures.
    const MampUmiStudy::Result result =
        CreateObjectWithAttributes<MampUmiStudy>("WarmUp",
                                                 StringValue("5ms"),
                                                 "Duration",
                                                 StringValue("20ms"))
            ->Run({"mamp", array, codebook, {}});
    const auto served = std::count_if(result.users.begin(),
                                      result.users.end(),
                                      [](const auto& user) { return user.throughputMbps > 0; });
    const auto heard = std::count_if(result.users.begin(),
                                     result.users.end(),
                                     [](const auto& user) { return user.meanSnrDb > MampToDb(0); });
    MAMP_EXPECT_IN(served, 1, 9);
    MAMP_EXPECT_NEAR(heard, served, 0);
    MAMP_EXPECT_NEAR(mamp::Count(result.Describe(), "the rays of"), 1, 0);

    UseSource([](const MampLinkEnds&) { return std::vector<MampRay>(); });
    MAMP_EXPECT_ERROR("no rays for the users of training",
                      CreateObject<MampCodebookHelper>()->Train(array));
}

MAMP_TEST(RaysThatMakeNoSenseAreRefused)
{
    for (const auto& [words, ray] : std::vector<std::pair<std::string, MampRay>>{
             {"not finite", {NAN, {1, 0, 0}, {1, 0, 0}, 1e-3}},
             {"no length", {0, {0, 0, 0}, {1, 0, 0}, 1e-3}},
             {"from 0 to 1 s", {330, {1, 0, 0}, {1, 0, 0}, 1e-3}},
             {"not in dB", {0, {1, 0, 0}, {1, 0, 0}, -80}}})
    {
        UseSource([ray = ray](const MampLinkEnds&) { return std::vector{ray}; });
        const NodeContainer nodes{MakeNode({0, 0, 10}), MakeNode({80, 0, 1.5})};
        MAMP_EXPECT_ERROR(words, DipoleNetwork(nodes.Get(0), nodes.Get(1)));
        Simulator::Destroy();
    }
}

MAMP_TEST(AMacroAndASmallCellShareACarrierAndHandOver)
{
    SetDefault("SpectrumChannel::Shadowing", "false");
    SetDefault("SpectrumChannel::ResourceBlocks", "2");
    SetDefault("UeNetDevice::FeedbackPeriod", "100ms");
    SetDefault("Helper::Handover", "true");
    SetDefault("Helper::TimeToTrigger", "0s");
    // Table 7.4.1-1 without line of sight, for a user 1.5 m high.
    const auto getUmaDb = [](double x) {
        return 13.54 + 39.08 * std::log10(std::hypot(x, 23.5)) + 20 * std::log10(2.4);
    };
    const auto getUmiDb = [](double x) {
        return 22.4 + 35.3 * std::log10(std::hypot(x, 8.5)) + 21.3 * std::log10(2.4);
    };
    for (const double offsetDb : {0, 9})
    {
        const NodeContainer nodes{MakeNode({0, 0, 25}),
                                  MakeNode({400, 0, 10}),
                                  MakeNode({240, 0, 1.5}, {100, 0, 0})};
        const MampArray dipole(MampGeometry::FullyActive(1));
        const auto helper = CreateObject<MampHelper>();
        helper->SetGnbPhyAttribute("TxPower", DoubleValue(46));
        helper->SetGnbPhyAttribute(
            "RaySource",
            PointerValue(
                CreateObjectWithAttributes<MampThreeGppRaySource>("Scenario", StringValue("UMa"))));
        helper->InstallGnbs(nodes.Get(0), dipole, MampCodebook::Dft(dipole, 0));
        helper->SetGnbPhyAttribute("TxPower", DoubleValue(30));
        helper->SetGnbPhyAttribute("RaySource", PointerValue());
        helper->SetGnbDeviceAttribute("SelectionOffset", DoubleValue(offsetDb));
        helper->InstallGnbs(nodes.Get(1), dipole, MampCodebook::Dft(dipole, 0));
        mamp::Log<MampHandoverRecord> handovers;
        handovers.Connect(helper->InstallUes(nodes.Get(2)).Get(0), "Handover");
        MAMP_EXPECT_NEAR(helper->GetCouplingGainsDb()(0), -getUmaDb(240), 1e-9);
        MAMP_EXPECT_NEAR(helper->GetCouplingGainsDb()(1), -getUmiDb(160), 1e-9);
        NS_TEST_EXPECT_MSG_EQ(mamp::CatchWarnings([] { TestNetwork::Run(MilliSeconds(1300)); }),
                              "",
                              "both heights are right");

        double x = 240;
        while (30 + offsetDb - getUmiDb(400 - x) < 46 - getUmaDb(x) + 3)
        {
            x += 0.001;
        }
        MAMP_EXPECT_NEAR(handovers.times.size(), 1, 0);
        MAMP_EXPECT_IN(handovers.times.at(0).GetSeconds() - (x - 240) / 100, 0, 0.0101);
        Simulator::Destroy();
    }
}

MAMP_TEST(SourcesThatDoNotFitAreNamed)
{
    const auto rays = MakeSource(mamp::TraceFreeSpace);
    const auto give = [&](MampHelper& helper) {
        helper.SetGnbPhyAttribute("RaySource", PointerValue(rays));
    };
    const MampCodebook& codebook = mamp::GetTestCodebook();
    MAMP_EXPECT_WARNING("trained on 3GPP's rays",
                        TestNetwork({{50, 0}}, 0, 1, codebook, mamp::GetTestArray(), give));

    const NodeContainer nodes{MakeNode({0, 0, 10}), MakeNode({0, 1, 10}), MakeNode({50, 0, 1.5})};
    const MampArray dipole(MampGeometry::FullyActive(1));
    const auto helper = CreateObject<MampHelper>();
    helper->InstallGnbs(nodes.Get(0), dipole, MampCodebook::Dft(dipole, 0));
    give(*helper);
    helper->InstallGnbs(nodes.Get(1), dipole, MampCodebook::Dft(dipole, 0));
    helper->InstallUes(nodes.Get(2));
    MAMP_EXPECT_ERROR("the same object", helper->GetChannel()->DrawLinks());
    Simulator::Destroy();

    UseSource(mamp::TraceFreeSpace);
    SetDefault("SpectrumChannel::IndoorShare", "0.5");
    MAMP_EXPECT_WARNING("IndoorShare are for 3GPP's links", TestNetwork({{50, 0}}));
}

} // namespace
