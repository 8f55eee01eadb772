// SPDX-License-Identifier: GPL-2.0-or-later

// The ns-3 antenna classes against the stock array and the stock 3GPP models.

#include "../../model/compat/mamp-ray-model.h"
#include "../../model/compat/mamp-release-check.h"
#include "../support/mamp-test.h"

#include "ns3/half-duplex-ideal-phy.h"
#include "ns3/mamp-aim.h"
#include "ns3/mamp-antenna-view.h"
#include "ns3/mamp-carrier.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-dipole-antenna-model.h"
#include "ns3/mamp-three-gpp-channel-model.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/node-container.h"
#include "ns3/node-list.h"
#include "ns3/uniform-planar-array.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-antenna");

/// What a script gets from the stock spectrum model; read before any test resets the defaults.
const std::string DEFAULT_CHANNEL_MODEL = [] {
    TypeId::AttributeInformation information;
    ThreeGppSpectrumPropagationLossModel::GetTypeId().LookupAttributeByName("ChannelModel",
                                                                            &information);
    return information.initialValue->SerializeToString(information.checker);
}();

Ptr<PhasedArrayModel>
MakeStockDipoles(uint32_t columns, double bearing = 0, double tilt = 0)
{
    return CreateObjectWithAttributes<UniformPlanarArray>(
        "NumRows",
        UintegerValue(1),
        "NumColumns",
        UintegerValue(columns),
        "BearingAngle",
        DoubleValue(bearing),
        "DowntiltAngle",
        DoubleValue(tilt),
        "AntennaElement",
        PointerValue(CreateObject<MampDipoleAntennaModel>()));
}

mamp::LinkEnd
MakeEnd(Ptr<PhasedArrayModel> antenna, Vector position)
{
    return {mamp::MakeNode(position)->GetObject<MobilityModel>(), antenna};
}

/** The stock spectrum model between two ends, as a script would set it up. */
struct StockLink
{
    StockLink(const mamp::LinkEnd& a, const mamp::LinkEnd& b, bool los, int64_t stream)
    {
        model->SetAttribute("ChannelModel", StringValue(DEFAULT_CHANNEL_MODEL));
        model->SetChannelModelAttribute("Frequency", DoubleValue(carrier.frequency));
        model->SetChannelModelAttribute("Scenario", StringValue("UMi-StreetCanyon"));
        model->SetChannelModelAttribute("ChannelConditionModel",
                                        StringValue(los ? "ns3::AlwaysLosChannelConditionModel"
                                                        : "ns3::NeverLosChannelConditionModel"));
        DynamicCast<ThreeGppChannelModel>(model->GetChannelModel())->AssignStreams(stream);
        mamp::RegisterEnd(*model, a);
        mamp::RegisterEnd(*model, b);
        *psd = 1;
    }

    double GetGain(const mamp::LinkEnd& from, const mamp::LinkEnd& to) const
    {
        return Sum(*mamp::ApplyFading(*model, psd, from, to)) / carrier.resourceBlocks;
    }

    MampCarrier carrier{2.4e9, 1, 51};
    Ptr<SpectrumValue> psd{Create<SpectrumValue>(carrier.MakeSpectrumModel())};
    Ptr<ThreeGppSpectrumPropagationLossModel> model{
        CreateObject<ThreeGppSpectrumPropagationLossModel>()};
};

/** @return the paper's array, with a beam toward an azimuth and little behind it */
Ptr<MampAntennaArray>
MakeSteered(double azimuth)
{
    const auto antenna = CreateObject<MampAntennaArray>();
    const Eigen::RowVectorXcd steering = antenna->GetArray().GetGeometry().GetSteering(azimuth);
    const MampSwitches behind = azimuth > 0 ? MampSwitchesOn(16, {6, 7, 8, 14, 15, 16})
                                            : MampSwitchesOn(16, {2, 3, 4, 10, 11, 12});
    antenna->SetCodeword(
        antenna->GetArray().GetCentroid(behind, steering.adjoint() * steering).codeword);
    return antenna;
}

MAMP_TEST(FieldMatchesTheStockArrayOfDipoles)
{
    for (int trial = 0; trial < 20; ++trial)
    {
        const double bearing = Uniform(-3, 3);
        const double tilt = Uniform(-1.5, 1.5);
        const auto ours = CreateObjectWithAttributes<MampAntennaArray>("BearingAngle",
                                                                       DoubleValue(bearing),
                                                                       "DowntiltAngle",
                                                                       DoubleValue(tilt));
        const auto stock = MakeStockDipoles(2, bearing, tilt);
        const Angles direction(Uniform(-3, 3), Uniform(0.1, 3));
        MAMP_EXPECT_NEAR(ours->GetElementFieldPattern(direction).first,
                         stock->GetElementFieldPattern(direction).first,
                         1e-9);
        MAMP_EXPECT_NEAR(ours->GetElementFieldPattern(direction).second,
                         stock->GetElementFieldPattern(direction).second,
                         1e-9);
        // The stock array's second element is half a wavelength along the local y axis.
        ours->SetArray(MampArray(MampGeometry((Eigen::Matrix2Xd(2, 1) << 0, 0.5).finished(), 1)));
        MAMP_EXPECT_IN(CalculateDistance(ours->GetElementLocation(0), stock->GetElementLocation(1)),
                       0,
                       1e-12);
    }
}

MAMP_TEST(ViewGivesTheGainOfTheWeightsThatNs3Sees)
{
    const auto antenna = CreateObjectWithAttributes<MampAntennaArray>("BearingAngle",
                                                                      DoubleValue(0.7),
                                                                      "DowntiltAngle",
                                                                      DoubleValue(0.3));
    const auto view = CreateObjectWithAttributes<MampAntennaView>("Array", PointerValue(antenna));
    for (int trial = 0; trial < 10; ++trial)
    {
        antenna->SetCodeword(RandomCodeword(antenna->GetArray().GetGeometry()));
        const Angles direction(Uniform(-3, 3), Uniform(0.1, 3));
        const auto steering = antenna->GetSteeringVector(direction);
        const Eigen::VectorXcd weights = mamp::GetWeights(*antenna);
        std::complex<double> factor = 0;
        for (Eigen::Index n = 0; n < weights.size(); ++n)
        {
            factor += weights(n) * std::conj(steering[n]);
        }
        const auto field = antenna->GetElementFieldPattern(direction);
        MAMP_EXPECT_NEAR(view->GetGainDb(direction),
                         MampToDb(std::norm(factor * std::hypot(field.first, field.second))),
                         1e-9);
    }
    antenna->SetAttribute("DowntiltAngle", DoubleValue(0));
    MAMP_EXPECT_NEAR(view->GetGainDb(Angles(1.7, 1.2)),
                     MampToDb(antenna->GetArray().GetGain(antenna->GetCodeword(), 1, 1.2)),
                     1e-6); // later releases round their Angles
}

void
CountCalls(int* count, const MampCodeword& /* codeword */)
{
    ++*count;
}

MAMP_TEST(AttributesAndStateStayConsistent)
{
    const auto antenna = CreateObject<MampAntennaArray>();
    antenna->SetAttribute("Active", UintegerValue(3));
    MAMP_EXPECT_ERROR("do not divide", antenna->GetArray());
    antenna->SetAttribute("Parasitic", UintegerValue(12));
    MAMP_EXPECT(mamp::GetWeights(*antenna).size() == 15);

    int changes = 0;
    antenna->TraceConnectWithoutContext("StateChanged", MakeBoundCallback(&CountCalls, &changes));
    const MampCodeword codeword = RandomCodeword(antenna->GetArray().GetGeometry());
    antenna->SetCodeword(codeword);
    antenna->SetCodeword(codeword);
    MAMP_EXPECT_ERROR("switch states", antenna->SetCodeword({codeword.voltages, MampSwitches(3)}));
    MAMP_EXPECT(changes == 1);
    MAMP_EXPECT(antenna->GetCodeword() == codeword);

    antenna->SetAttribute("OnInductance", DoubleValue(2e-9));
    const MampArray expected(MampGeometry::Rings(3, 12), {2 * M_PI * 2.4e9 * 2e-9});
    MAMP_EXPECT_IN(mamp::Distance(mamp::GetWeights(*antenna), expected.GetWeights(codeword)),
                   0,
                   1e-12);
    antenna->SetArray(expected);
    MAMP_EXPECT_ERROR("call SetArray() again", antenna->SetAttribute("Spacing", DoubleValue(2)));
}

MAMP_TEST(SettingALoadKeepsTheLoadErrors)
{
    const MampGeometry geometry = MampGeometry::Rings(1, 2);
    const auto antenna = CreateObject<MampAntennaArray>();
    antenna->SetArray(MampArray(geometry, {80, -1000, 0, {0.3, -0.2}}));
    antenna->SetAttribute("OffReactance", DoubleValue(-200));
    const MampArray expected(geometry, {80, -200, 0, {0.3, -0.2}});
    MAMP_EXPECT_IN(
        mamp::Distance(antenna->GetWeights(), expected.GetWeights(antenna->GetCodeword())),
        0,
        1e-12);
}

MAMP_TEST(RememberedWeightsFollowTheArray)
{
    const auto antenna =
        CreateObjectWithAttributes<MampAntennaArray>("Parasitic", UintegerValue(8));
    std::vector<MampCodeword> codewords(30);
    for (size_t k = 0; k < codewords.size(); ++k)
    {
        codewords[k] = RandomCodeword(antenna->GetArray().GetGeometry());
        codewords[k].voltages =
            codewords[k < 20 ? k % 2 : k].voltages; // some differ only in switches
    }
    for (int step = 0; step < 400; ++step)
    {
        if (step % 50 == 49)
        {
            antenna->SetAttribute(step % 100 == 49 ? "OnReactance" : "Spacing",
                                  DoubleValue(Uniform(0.8, 2)));
        }
        const MampCodeword& codeword = codewords[Integer(0, 29)];
        antenna->SetCodeword(codeword);
        MAMP_EXPECT(antenna->GetWeights() == antenna->GetArray().GetWeights(codeword));
    }
}

MAMP_TEST(BeamPointsTheRightWayWhicheverEndSpeaksFirst)
{
    if (mamp::SkipsStockMatrices())
    {
        return;
    }
    constexpr int drops = 25;
    for (const bool mampAtBothEnds : {false, true})
    {
        std::vector<double> gainsDb;
        for (const bool uplinkFirst : {false, true})
        {
            const auto ueAntenna =
                mampAtBothEnds ? Ptr<PhasedArrayModel>(MakeSteered(-M_PI_2)) : MakeStockDipoles(1);
            if (!mampAtBothEnds)
            {
                mamp::SetWeights(*ueAntenna, Eigen::VectorXcd::Ones(1));
            }
            const Ptr<MampAntennaArray> steered = MakeSteered(M_PI_2);
            const mamp::LinkEnd gnb = MakeEnd(steered, {0, 0, 10});
            const mamp::LinkEnd ue = MakeEnd(ueAntenna, {0, 100, 1.5});
            double sum = 0;
            for (int drop = 0; drop < drops; ++drop)
            {
                steered->SetAttribute(
                    "BearingAngle",
                    DoubleValue(1e-9 * (drop + 1))); // a new model needs a changed array
                const StockLink link(gnb, ue, true, int64_t{10} * drop);
                const double first = uplinkFirst ? link.GetGain(ue, gnb) : link.GetGain(gnb, ue);
                const double second = uplinkFirst ? link.GetGain(gnb, ue) : link.GetGain(ue, gnb);
                MAMP_EXPECT_NEAR(first / second, 1, 1e-9);
                sum += first;
            }
            // Nine tenths of the power take the direct path. A beam turned round loses over 10 dB.
            const double oneEndDb = MampToDb(
                steered->GetGain(Angles(ue.mobility->GetPosition(), gnb.mobility->GetPosition())));
            gainsDb.push_back(MampToDb(sum / drops));
            MAMP_EXPECT_NEAR(gainsDb.back(),
                             oneEndDb + (mampAtBothEnds ? oneEndDb : 2.15) - 0.5,
                             0.8);
        }
        // Earlier releases draw other rays when the user is first.
        MAMP_EXPECT_NEAR(gainsDb[0], gainsDb[1], mamp::DEPARTS_FROM_LOWER_NODE_ID ? 1e-9 : 0.5);
    }
}

MAMP_TEST(TurningTheArrayUpdatesItsChannelWhereNs3Can)
{
    if (mamp::SkipsStockMatrices())
    {
        return;
    }
    const Ptr<MampAntennaArray> steered = MakeSteered(M_PI_2);
    const mamp::LinkEnd gnb = MakeEnd(steered, {0, 0, 10});
    const mamp::LinkEnd ue = MakeEnd(MakeSteered(-M_PI_2), {0, 100, 1.5});
    const StockLink link(gnb, ue, true, 0);
    const double before = link.GetGain(gnb, ue);
    Simulator::Stop(MilliSeconds(1));
    Simulator::Run();
    steered->SetAttribute("BearingAngle", DoubleValue(M_PI));
    MAMP_EXPECT((link.GetGain(gnb, ue) < before / 10) == mamp::FOLLOWS_GEOMETRY_CHANGES);
}

MAMP_TEST(TrialsTellTheConventionsOfThisRelease)
{
    if (mamp::SkipsStockMatrices() ||
        mamp::Skips(!mamp::RayModel::HAS_RAYS, "this ns-3 keeps its rays private"))
    {
        return;
    }
    NodeContainer().Create(2);
    const bool corrected = mamp::HasCorrectedRays();
    MAMP_EXPECT_IN(mamp::CompareRays(corrected), 0, 1e-5);
    MAMP_EXPECT_IN(mamp::CompareRays(!corrected), 1e-3, INFINITY);

    using mamp::Weighting;
    const bool conjugates = mamp::ConjugatesOneEnd();
    MAMP_EXPECT_IN(mamp::CompareWeights(conjugates ? Weighting::CONJUGATED : Weighting::PLAIN),
                   0,
                   1e-9);
    MAMP_EXPECT_IN(mamp::CompareWeights(conjugates ? Weighting::PLAIN : Weighting::CONJUGATED),
                   0.1,
                   INFINITY);
    MAMP_EXPECT_IN(mamp::CompareWeights(Weighting::MAMP), 0, 1e-9);
    MAMP_EXPECT(NodeList::GetNNodes() == 2);
}

MAMP_TEST(TrialsLeaveTheScriptItsRandomStreams)
{
    if (mamp::Skips(!mamp::TRIES_THE_RELEASE, "this ns-3 is not tried"))
    {
        return;
    }
    NodeContainer().Create(2);
    const uint64_t before = RngSeedManager::GetNextStreamIndex();
    mamp::CompareRays(false);
    mamp::CompareWeights(mamp::Weighting::MAMP);
    MAMP_EXPECT(RngSeedManager::GetNextStreamIndex() == before + 1);
}

MAMP_TEST(AnArrayIsRightAtTheLowerEndOfOneLinkAndTheHigherEndOfAnother)
{
    if (mamp::SkipsStockMatrices())
    {
        return;
    }
    std::vector<Ptr<MampAntennaArray>> arrays;
    std::vector<mamp::LinkEnd> ends;
    for (const Vector& place : {Vector(0, 0, 10), Vector(50, 20, 5), Vector(-30, 70, 1.5)})
    {
        ends.push_back(MakeEnd(arrays.emplace_back(CreateObject<MampAntennaArray>()), place));
    }
    const StockLink link(ends[0], ends[1], false, 7);
    mamp::RegisterEnd(*link.model, ends[2]);
    const auto rays = DynamicCast<ThreeGppChannelModel>(link.model->GetChannelModel());
    for (int step = 0; step < 12; ++step)
    {
        const size_t low = step % 2;
        for (const auto& array : arrays)
        {
            array->SetCodeword(RandomCodeword(array->GetArray().GetGeometry()));
        }
        const mamp::Clusters clusters = mamp::GetStockClusters(*rays, ends[low], ends[low + 1]);
        double expected = 0;
        const auto bands = link.psd->GetSpectrumModel();
        for (auto band = bands->Begin(); band != bands->End(); ++band)
        {
            const Eigen::VectorXcd delays = clusters.paths.delays.unaryExpr(
                [&](double delay) { return std::polar(1.0, -2 * M_PI * band->fc * delay); });
            std::complex<double> sum = 0;
            for (size_t u = 0; u < clusters.gains.size(); ++u)
            {
                sum += arrays[low + 1]->GetWeights()(u) *
                       delays.cwiseProduct(clusters.gains[u].lazyProduct(arrays[low]->GetWeights()))
                           .sum();
            }
            expected += std::norm(sum) / bands->GetNumBands();
        }
        const bool down = step % 4 < 2;
        MAMP_EXPECT_NEAR(link.GetGain(ends[low + !down], ends[low + down]) / expected, 1, 1e-8);
    }
}

MAMP_TEST(AimingFindsTheBestOfAllStatesTowardAGlobalDirection)
{
    const auto antenna =
        CreateObjectWithAttributes<MampAntennaArray>("Parasitic", UintegerValue(8));
    const MampArray array = antenna->GetArray();
    for (int trial = 0; trial < 10; ++trial)
    {
        const double bearing = Uniform(-3, 3);
        const double azimuth = Uniform(-3, 3);
        const double zenith = Uniform(1, 2);
        antenna->SetAttribute("BearingAngle", DoubleValue(bearing));
        const Eigen::Matrix2Xcd fields = array.GetGeometry().GetFields(azimuth - bearing, zenith);
        double best = 0;
        for (unsigned long state = 0; state < 256; ++state)
        {
            const MampCodeword codeword =
                array.GetCentroid(MampSwitches(8, state), fields.adjoint().lazyProduct(fields))
                    .codeword;
            best = std::max(best, array.GetGain(codeword, azimuth - bearing, zenith));
        }
        const Angles direction(azimuth, zenith);
        MAMP_EXPECT(MampAim(antenna, direction) == antenna->GetCodeword());
        MAMP_EXPECT_IN(MampToDb(antenna->GetGain(direction) / best), -0.3, 1e-6);
    }
}

MAMP_TEST(AimingAtANodeFollowsTheLineBetweenTheNodes)
{
    const auto antenna =
        CreateObjectWithAttributes<MampAntennaArray>("DowntiltAngle", DoubleValue(0.3));
    const Ptr<Node> mast = mamp::MakeNode({5, 5, 11});
    const MampCodeword codeword = MampAim(antenna, mast, mamp::MakeNode({5, -25, 1}));
    const Angles line(-M_PI_2, M_PI_2 + std::atan(1.0 / 3));
    const double gain = antenna->GetGain(line);
    MAMP_EXPECT(MampAim(antenna, line).switches == codeword.switches);
    MAMP_EXPECT_NEAR(antenna->GetGain(line) / gain, 1, 1e-6);

    MAMP_EXPECT_ERROR("same place", MampAim(antenna, mast, mast));
    MAMP_EXPECT_ERROR("install mobility", MampAim(antenna, mast, CreateObject<Node>()));
    antenna->SetAttribute("DowntiltAngle", DoubleValue(0));
    const MampCodeword before = antenna->GetCodeword();
    MAMP_EXPECT(MampAim(antenna, mast, mamp::MakeNode({5, 5, 1})) == before); // along the dipoles
}

MAMP_TEST(AimingAllRoundLeavesNoNull)
{
    const auto getLeastDb = [](const MampArray& array) {
        const auto antenna = CreateObject<MampAntennaArray>();
        antenna->SetArray(array);
        MampAim(antenna, Angles(0, M_PI_2));
        MampAimAllRound(antenna);
        double least = INFINITY;
        for (int degrees = -180; degrees < 180; degrees += 2)
        {
            least = std::min(least, antenna->GetGain(Angles(degrees * M_PI / 180, M_PI_2)));
        }
        return MampToDb(least);
    };
    // Current in one element alone is a dipole, with 2.15 dBi all round.
    MAMP_EXPECT_IN(getLeastDb(MampArray(MampGeometry::FullyActive(4))), 2.14, 3);
    // Open switches that are directors leave deep nulls.
    MAMP_EXPECT_IN(getLeastDb(MampArray(MampGeometry::Rings(2, 8), {80, -200})), 0, 3);
}

MAMP_TEST(AViewWarnsOfADeviceOnAnotherFrequency)
{
    const auto sendOnce = [](double frequency, size_t viewer) {
        const auto channel = CreateObject<MultiModelSpectrumChannel>();
        const auto psd = Create<SpectrumValue>(MampCarrier{frequency, 0, 100}.MakeSpectrumModel());
        *psd = 1e-12;
        std::array<Ptr<HalfDuplexIdealPhy>, 2> radios;
        for (size_t k = 0; k < radios.size(); ++k)
        {
            radios[k] = CreateObject<HalfDuplexIdealPhy>();
            radios[k]->SetMobility(mamp::MakeNode({10.0 * k, 0, 1})->GetObject<MobilityModel>());
            radios[k]->SetTxPowerSpectralDensity(psd);
            radios[k]->SetNoisePowerSpectralDensity(psd);
            radios[k]->SetChannel(channel);
            channel->AddRx(radios[k]);
        }
        radios[viewer]->SetAntenna(CreateObject<MampAntennaView>());
        radios[0]->StartTx(Create<Packet>(10));
        Simulator::Run();
    };
    MAMP_EXPECT_WARNING("array for 2.4 GHz, but serves a device at 5.18 GHz", sendOnce(5.18e9, 0));
    MAMP_EXPECT_WARNING("serves a device at 2.12 GHz", sendOnce(2.12e9, 1));
    MAMP_EXPECT_WARNING("serves a device at 2.462 GHz", sendOnce(2.462e9, 0));
    MAMP_EXPECT(mamp::CatchWarnings([&] { sendOnce(2.412e9, 0); }).empty());
}

} // namespace
