// SPDX-License-Identifier: GPL-2.0-or-later

// The channel and the bare PHYs, with ns-3's own spectrum model as the oracle.

#include "../../model/channel/mamp-fading.h"
#include "../../model/channel/mamp-ray-sum.h"
#include "../../model/channel/mamp-three-gpp-medium.h"
#include "../../model/common/mamp-kernels.h"
#include "../../model/phy/mamp-active-codebook.h"
#include "../support/mamp-test.h"

#include "ns3/channel-condition-model.h"
#include "ns3/constant-spectrum-propagation-loss.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-dipole.h"
#include "ns3/mamp-ue-phy.h"
#include "ns3/uniform-planar-array.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-air");

Eigen::ArrayXd
ToArray(const SpectrumValue& psd)
{
    return Eigen::ArrayXd::Map(&*psd.ConstValuesBegin(), psd.GetValuesN());
}

/** @return the largest relative difference on any resource block */
double
GetWorstError(const Eigen::ArrayXd& actual, const Eigen::ArrayXd& expected)
{
    return actual.size() == expected.size() && actual.allFinite()
               ? (actual / expected - 1).abs().maxCoeff()
               : INFINITY;
}

void
RunFor(Time length)
{
    Simulator::Stop(length);
    Simulator::Run();
}

/** A receiver of another technology, which keeps the last spectrum that reached it. */
class Sniffer : public MampPhy
{
  public:
    Ptr<PhasedArrayModel> GetPhasedArray() const override
    {
        return nullptr;
    }

    void StartRx(Ptr<SpectrumSignalParameters> params) override
    {
        last = ToArray(*params->psd);
    }

    Eigen::ArrayXd last;
};

/** A script's own user PHY, which keeps the signals that it is handed. */
class KeepingPhy : public MampUePhy
{
  public:
    void StartRx(Ptr<SpectrumSignalParameters> params) override
    {
        kept.push_back(params);
        lastArrival = Simulator::Now();
        MampUePhy::StartRx(params);
    }

    std::vector<Ptr<SpectrumSignalParameters>> kept;
    Time lastArrival;
};

/** One base station and its users, as PHYs without devices. */
struct Bench
{
    explicit Bench(Vector velocity = {})
    {
        gnb->SetArray(CreateObjectWithAttributes<MampAntennaArray>("Parasitic", UintegerValue(8)));
        gnb->SetMobility(mamp::MakeNode({0, 0, 10}, velocity)->GetObject<MobilityModel>());
        channel->AddGnb(gnb);
    }

    Bench(const Bench&) = delete;

    ~Bench()
    {
        Simulator::Destroy();
        gnb->Dispose();
        for (const Ptr<MampUePhy>& ue : ues)
        {
            ue->Dispose();
        }
    }

    template <typename Phy = MampUePhy>
    Ptr<Phy> AddUe(Vector position, Vector velocity = {}, Ptr<PhasedArrayModel> antenna = nullptr)
    {
        const auto ue = CreateObject<Phy>();
        ues.emplace_back(ue);
        ue->SetPhasedArray(antenna ? antenna
                                   : Ptr<PhasedArrayModel>(CreateObject<MampAntennaArray>()));
        ue->SetMobility(mamp::MakeNode(position, velocity)->GetObject<MobilityModel>());
        channel->AddUe(ue);
        return ue;
    }

    double GetDensity() const
    {
        return gnb->GetTxPowerW() / channel->GetCarrier().GetBandwidth();
    }

    /** @return what a user should get now from the base station's present beam, by its H */
    Eigen::ArrayXd Predict(const MampUePhy& ue) const
    {
        const Eigen::ArrayXd gains = channel->GetChannelMatrix(*gnb, ue)
                                         .lazyProduct(gnb->GetArray()->GetWeights())
                                         .cwiseAbs2();
        const uint32_t blocks = channel->GetCarrier().resourceBlocks;
        return GetDensity() *
               Eigen::ArrayXXd::Map(gains.data(), blocks, gains.size() / blocks).rowwise().sum();
    }

    /** @return what a user gets from a slot with the base station's present beam */
    Eigen::ArrayXd Hear(MampUePhy& ue) const
    {
        gnb->Transmit(gnb->GetArray()->GetCodeword());
        ue.StartListening(gnb); // the order within an instant must not matter
        RunFor(channel->GetCarrier().GetSlot());
        return ue.StopListening().signal;
    }

    Ptr<MampSpectrumChannel> channel{CreateObject<MampSpectrumChannel>()};
    Ptr<MampGnbPhy> gnb{CreateObject<MampGnbPhy>()};
    std::vector<Ptr<MampUePhy>> ues;
};

/** The stock spectrum model, on rays drawn from the same random streams as a bench's. */
struct Oracle
{
    Oracle(const Bench& bench, const char* scenario, bool los, int64_t stream)
        : bench(bench),
          medium({scenario,
                  {los ? "los" : "nlos", nullptr, false, 0, 0},
                  bench.channel->GetCarrier().frequency}),
          scenario(scenario),
          los(los)
    {
        bench.channel->AssignModelStreams(stream);
        medium.AssignStreams(stream);
        Redraw();
    }

    static mamp::LinkEnd GetEnd(const MampPhy& phy)
    {
        return {phy.GetMobility(), phy.GetPhasedArray()};
    }

    /** Have the stock model draw each link's next set of rays. */
    void Redraw()
    {
        for (size_t k = 0; k < bench.ues.size(); ++k)
        {
            const mamp::LinkEnd gnb = GetEnd(*bench.gnb);
            const mamp::LinkEnd ue = GetEnd(*bench.ues[k]);
            // ns-3.35 draws again only in a new model. From 3.47, a new one refuses antennas that
            // another has met.
            auto& model = models[PeekPointer(bench.ues[k])];
            if (!model || !mamp::RayModel::HAS_RAYS)
            {
                const auto rays = CreateObject<mamp::RayModel>();
                rays->SetScenario(scenario);
                rays->SetFrequency(bench.channel->GetCarrier().frequency);
                rays->Open(true);
                model = CreateObject<ThreeGppSpectrumPropagationLossModel>();
                model->SetChannelModel(rays);
                mamp::RegisterEnd(*model, gnb);
                mamp::RegisterEnd(*model, ue);
            }
            const auto rays = DynamicCast<mamp::RayModel>(model->GetChannelModel());
            rays->Pin(medium.Request({{medium.GetPathLoss()->GetLinkKey(0, k)}, 0, {los}},
                                     sets,
                                     {mamp::GetPlace(*gnb.mobility), mamp::GetPlace(*ue.mobility)}),
                      true);
            // ns-3.46 builds a new pair's matrix again when next asked, wherever its ends are by
            // then.
            for (int asked = 0; asked < 2; ++asked)
            {
                rays->GetChannel(gnb.mobility, ue.mobility, gnb.antenna, ue.antenna);
            }
        }
        ++sets;
    }

    /** @return what a user gets now, summed over its elements unless it has a MAMP array */
    Eigen::ArrayXd Fade(const MampUePhy& ue) const
    {
        const auto psd = Create<SpectrumValue>(bench.channel->GetSpectrumModel());
        *psd = bench.GetDensity() * MampFromDb(bench.channel->GetPathGainDb(*bench.gnb, ue));
        const bool combines = bool(DynamicCast<MampAntennaArray>(ue.GetPhasedArray()));
        const size_t branches = combines ? 1 : mamp::CountElements(*ue.GetPhasedArray());
        Eigen::ArrayXd sum = Eigen::ArrayXd::Zero(psd->GetValuesN());
        for (size_t branch = 0; branch < branches; ++branch)
        {
            if (!combines)
            {
                mamp::SetWeights(*ue.GetPhasedArray(), Eigen::VectorXcd::Unit(branches, branch));
            }
            sum +=
                ToArray(*mamp::ApplyFading(*models.at(&ue), psd, GetEnd(*bench.gnb), GetEnd(ue)));
        }
        return sum;
    }

    const Bench& bench;
    mamp::ThreeGppMedium medium;
    const char* scenario;
    bool los;
    uint64_t sets{0};
    std::map<const MampUePhy*, Ptr<ThreeGppSpectrumPropagationLossModel>> models;
};

MAMP_TEST(ReceptionAndCsiEqualTheStockModel)
{
    if (mamp::SkipsStockMatrices())
    {
        return;
    }
    const std::vector<mamp::Kernels>& kernels = mamp::GetSupportedKernels();
    const char* scenarios[]{"UMi-StreetCanyon", "UMa", "InH-OfficeOpen"};
    Config::SetDefaultFailSafe("ns3::ThreeGppChannelModel::vScatt", DoubleValue(3));
    Config::SetDefault("ns3::MampSpectrumChannel::PathLossPeriod", TimeValue(Seconds(10)));
    for (uint32_t trial = 0; trial < 6; ++trial)
    {
        const bool los = trial % 2 == 1;
        mamp::UseKernels(kernels[trial % kernels.size()]);
        Config::SetDefault("ns3::MampSpectrumChannel::Scenario", StringValue(scenarios[trial / 2]));
        Config::SetDefault("ns3::MampSpectrumChannel::Condition",
                           StringValue(los ? "los" : "nlos"));
        Config::SetDefault("ns3::MampSpectrumChannel::ResourceBlocks",
                           UintegerValue(trial == 0 ? 275 : Integer(1, 30)));
        Bench bench({Uniform(-2, 2), Uniform(-2, 2), 0});
        const auto turn = [&](Ptr<PhasedArrayModel> antenna) {
            antenna->SetAttribute("BearingAngle", DoubleValue(Uniform(-3, 3)));
            antenna->SetAttribute("DowntiltAngle", DoubleValue(Uniform(-1, 1)));
            return antenna;
        };
        turn(bench.gnb->GetArray());
        const auto panel = CreateObjectWithAttributes<UniformPlanarArray>(
            "NumRows",
            UintegerValue(2),
            "NumColumns",
            UintegerValue(1),
            "AntennaElement",
            StringValue("ns3::ThreeGppAntennaModel"));
        panel->SetAttributeFailSafe("PolSlantAngle", DoubleValue(0.6));
        const auto small = CreateObjectWithAttributes<MampAntennaArray>("Active",
                                                                        UintegerValue(1),
                                                                        "Parasitic",
                                                                        UintegerValue(3));
        small->SetCodeword(RandomCodeword(small->GetArray().GetGeometry()));
        for (const Ptr<PhasedArrayModel>& antenna : {turn(panel), turn(small)})
        {
            bench.AddUe({Uniform(30, 60), Uniform(-60, 60), 1.5},
                        {Uniform(-20, 20), Uniform(-20, 20), 0},
                        antenna);
        }
        Oracle oracle(bench, scenarios[trial / 2], los, int64_t{100} * trial);
        bench.channel->DrawLinks();

        // The stock model follows no movement by itself, so here ours must not either.
        for (const int milliseconds : {300, 0})
        {
            for (const Ptr<MampUePhy>& ue : bench.ues)
            {
                RunFor(MicroSeconds(1100));
                bench.gnb->GetArray()->SetCodeword(
                    RandomCodeword(bench.gnb->GetArray()->GetArray().GetGeometry()));
                MAMP_EXPECT_IN(GetWorstError(bench.Predict(*ue), oracle.Fade(*ue)), 0, 1e-6);
                const Time flight =
                    Seconds(bench.gnb->GetMobility()->GetDistanceFrom(ue->GetMobility()) /
                            MampDipole::SPEED_OF_LIGHT);
                Eigen::ArrayXd expected;
                mamp::After(mamp::FADES_ON_ARRIVAL ? flight : Time(),
                            [&] { expected = oracle.Fade(*ue); });
                const Eigen::ArrayXd heard = bench.Hear(*ue);
                MAMP_EXPECT_IN(GetWorstError(heard, expected), 0, 1e-6);
            }
            RunFor(MilliSeconds(milliseconds));
            bench.channel->Redraw();
            oracle.Redraw();
        }
    }
    mamp::UseKernels(kernels.front());
}

MAMP_TEST(BothPolarisationsOfAPanelEqualTheStockMatrix)
{
    const auto panel = CreateObjectWithAttributes<UniformPlanarArray>("NumRows",
                                                                      UintegerValue(1),
                                                                      "NumColumns",
                                                                      UintegerValue(2));
    if (mamp::Skips(!panel->SetAttributeFailSafe("IsDualPolarized", BooleanValue(true)),
                    "this ns-3 has no dual-polarised arrays"))
    {
        return;
    }
    const auto array =
        CreateObjectWithAttributes<MampAntennaArray>("DowntiltAngle", DoubleValue(0.5));
    const mamp::LinkEnd gnb{mamp::MakeNode({0, 0, 10})->GetObject<MobilityModel>(), array};
    const mamp::LinkEnd ue{mamp::MakeNode({40, 30, 1.5})->GetObject<MobilityModel>(), panel};
    const auto rays = CreateObject<mamp::RayModel>();
    rays->SetFrequency(2.4e9);
    rays->SetChannelConditionModel(CreateObject<AlwaysLosChannelConditionModel>());
    const mamp::Clusters stock = mamp::GetStockClusters(*rays, gnb, ue);
    const mamp::Clusters ours = mamp::SumRays(rays->GetDrop(gnb, ue),
                                              mamp::Elements::Of(*array),
                                              mamp::Elements::Of(*panel));
    for (size_t element = 0; element < 4; ++element)
    {
        MAMP_EXPECT_IN(mamp::Distance(ours.gains.at(element), stock.gains.at(element)), 0, 1e-10);
    }
}

MAMP_TEST(FadingIsTheSumOverClusters)
{
    for (const mamp::Kernels& kernels : mamp::GetSupportedKernels())
    {
        mamp::UseKernels(kernels);
        for (const int count : {1, 23, 25, 60})
        {
            const uint32_t senders = Integer(1, 20);
            const mamp::Clusters clusters{
                {1e-6 * RandomMatrix(count, 1).cwiseAbs(),
                 RandomMatrix(3, count).real(),
                 RandomMatrix(3, count).real(),
                 RandomMatrix(count, 1).real()},
                {RandomMatrix(count, senders), RandomMatrix(count, senders)}};
            const mamp::Paths& paths = clusters.paths;
            const mamp::FrequencyGrid grid{3.5e9, 360e3, Integer(1, 275)};
            const mamp::Movement moved{RandomMatrix(3, 1).real(),
                                       50 * RandomMatrix(3, 1).real(),
                                       2};
            Eigen::MatrixXcd expected =
                Eigen::MatrixXcd::Zero(Eigen::Index{2} * grid.count, senders);
            for (uint32_t row = 0; row < expected.rows(); ++row)
            {
                for (int c = 0; c < count; ++c)
                {
                    const double metres = paths.departures.col(c).dot(moved.tx) +
                                          paths.arrivals.col(c).dot(moved.rx) +
                                          paths.scattererSpeeds(c) * moved.seconds;
                    const double turns =
                        metres * 3.5e9 / 3e8 -
                        (grid.first + row % grid.count * grid.step) * paths.delays(c);
                    expected.row(row) +=
                        std::polar(1.0, 2 * M_PI * turns) * clusters.gains[row / grid.count].row(c);
                }
            }
            const mamp::Fading fading(clusters, grid, 3.5e9);
            const Eigen::MatrixXcd layers = RandomMatrix(senders, 2);
            MAMP_EXPECT_IN(mamp::Distance(fading.GetMatrix(moved), expected), 0, 1e-10);
            MAMP_EXPECT_IN(
                mamp::Distance(fading.GetResponse(layers, moved), expected.lazyProduct(layers)),
                0,
                1e-10);
        }
    }
    mamp::UseKernels(mamp::GetSupportedKernels().front());
}

MAMP_TEST(AUserChoosesAsBruteForceDoes)
{
    const MampArray array(MampGeometry::Rings(2, 8));
    for (const mamp::Kernels& kernels : mamp::GetSupportedKernels())
    {
        mamp::UseKernels(kernels);
        // Each codeword has a twin that floats cannot tell from it.
        std::vector<MampCodeword> codewords;
        for (uint32_t pairs = Integer(5, 20); pairs > 0; --pairs)
        {
            MampCodeword twin = codewords.emplace_back(RandomCodeword(array.GetGeometry()));
            twin.voltages += 1e-9 * RandomMatrix(2, 1);
            codewords.push_back(twin);
        }
        const mamp::ActiveCodebook codebook(MampCodebook(codewords),
                                            std::make_shared<mamp::BeamTable>(array));
        const Eigen::MatrixXcd weights = codebook.GetWeights(array);
        for (int trial = 0; trial < 30; ++trial)
        {
            const Eigen::Index blocks = Integer(1, 40);
            const Eigen::MatrixXcd estimate =
                std::pow(10, Uniform(-30, 30)) * RandomMatrix(2 * blocks, 10);
            const Eigen::MatrixXd gains = estimate.lazyProduct(weights).cwiseAbs2();
            uint32_t best = 0;
            gains.colwise().sum().maxCoeff(&best);
            MAMP_EXPECT(codebook.Choose(estimate) == best);
        }
        MAMP_EXPECT(codebook.Choose(Eigen::MatrixXcd::Zero(4, 10)) == 0);
    }
    mamp::UseKernels(mamp::GetSupportedKernels().front());
}

MAMP_TEST(ALinkBelongsToItsPhys)
{
    Bench bench;
    const Ptr<MampUePhy> ue = bench.AddUe({80, 30, 1.5});
    const Eigen::ArrayXd before = bench.Hear(*ue);
    MAMP_EXPECT(before.maxCoeff() > 1.1 * before.minCoeff()); // it fades
    ue->SetMobility(mamp::MakeNode({80, 30, 1.5})->GetObject<MobilityModel>());
    MAMP_EXPECT_IN(GetWorstError(bench.Hear(*ue), before), 0, 1e-9);

    // The stock way to join a channel gives a link too.
    const auto other = bench.ues.emplace_back(CreateObject<MampUePhy>());
    other->SetPhasedArray(CreateObject<MampAntennaArray>());
    other->SetMobility(mamp::MakeNode({-50, 0, 1.5})->GetObject<MobilityModel>());
    bench.channel->AddRx(other);
    MAMP_EXPECT_IN(GetWorstError(bench.Hear(*other), bench.Predict(*other)), 0, 1e-9);
    MAMP_EXPECT(bench.channel->GetNDevices() == 2);

    const auto stray = CreateObject<MampGnbPhy>();
    stray->SetArray(bench.gnb->GetArray());
    stray->SetMobility(mamp::MakeNode({0, 50, 10})->GetObject<MobilityModel>());
    stray->SetChannel(bench.channel);
    MAMP_EXPECT_ERROR("through AddGnb()", stray->Transmit(stray->GetArray()->GetCodeword()));
}

/** A script's own signal. */
struct TaggedSignal : public MampSignalParametersBase
{
    Ptr<SpectrumSignalParameters> Clone() const override
    {
        return Create<TaggedSignal>(*this);
    }
};

MAMP_TEST(DeliveryGoesByChoiceAndNotByClass)
{
    using Delivery = MampUePhy::Delivery;
    Bench bench;
    const auto eager = bench.AddUe<KeepingPhy>({80, 30, 1.5}, {3, 0, 0});
    const auto lazy = bench.AddUe<KeepingPhy>({0, 300, 1.5}, {0, 3, 0});
    const auto plain = bench.AddUe({0, -300, 1.5});
    lazy->SetDelivery(Delivery::WHILE_LISTENING);
    MAMP_EXPECT(plain->GetDelivery() == eager->GetDelivery());
    bench.Hear(*plain);
    MAMP_EXPECT(eager->kept.size() == 1);
    MAMP_EXPECT(lazy->kept.empty());
    const Time start = Simulator::Now();
    bench.Hear(*lazy);
    MAMP_EXPECT(lazy->kept.size() == 1);
    MAMP_EXPECT(lazy->lastArrival == start + TimeStep(1));

    const Eigen::ArrayXd onArrival = bench.Hear(*plain);
    plain->SetDelivery(Delivery::WHILE_LISTENING);
    MAMP_EXPECT_IN(GetWorstError(bench.Hear(*plain), onArrival), 0, 1e-12);
}

MAMP_TEST(AScriptsOwnSignalReachesItsOwnPhysWithItsBeam)
{
    Bench bench;
    const Ptr<KeepingPhy> own[]{bench.AddUe<KeepingPhy>({80, 30, 1.5}),
                                bench.AddUe<KeepingPhy>({0, 300, 10})};
    const Ptr<MampUePhy> stock = bench.AddUe({0, -60, 1.5});
    const Eigen::ArrayXd expected[]{bench.Predict(*own[0]),
                                    bench.Predict(*own[1]),
                                    bench.Predict(*stock)};
    stock->StartListening(bench.gnb);
    const auto params = Create<TaggedSignal>();
    params->txPhy = bench.gnb;
    params->duration = MicroSeconds(500);
    params->psd = Create<SpectrumValue>(bench.channel->GetSpectrumModel());
    *params->psd = 3 * bench.GetDensity();
    bench.channel->StartTx(params);
    // Neither reaches a signal that has left.
    *params->psd = 0;
    bench.gnb->GetArray()->SetCodeword(
        RandomCodeword(bench.gnb->GetArray()->GetArray().GetGeometry()));
    RunFor(params->duration);
    for (const int k : {0, 1})
    {
        MAMP_EXPECT(DynamicCast<TaggedSignal>(own[k]->kept.at(0)));
        MAMP_EXPECT_IN(GetWorstError(ToArray(*own[k]->kept.at(0)->psd), 3 * expected[k]), 0, 1e-9);
    }
    MAMP_EXPECT_NEAR(own[1]->lastArrival.GetSeconds(), 300 / MampDipole::SPEED_OF_LIGHT, 1e-9);
    MAMP_EXPECT_IN(GetWorstError(stock->StopListening().signal, 3 * expected[2]), 0, 1e-9);
}

MAMP_TEST(ALinkFollowsAnArrayThatTurns)
{
    if (mamp::Skips(!mamp::RayModel::HAS_RAYS, "this ns-3 keeps its rays private"))
    {
        return;
    }
    std::vector<Eigen::ArrayXd> heard;
    for (const bool drawFirst : {false, true})
    {
        Bench bench;
        const Ptr<MampUePhy> ue = bench.AddUe({80, 30, 1.5});
        bench.channel->AssignModelStreams(3);
        if (drawFirst)
        {
            MAMP_EXPECT(GetWorstError(bench.Hear(*ue), heard[0]) > 0.1);
        }
        bench.gnb->GetArray()->SetAttribute("BearingAngle", DoubleValue(1));
        ue->GetPhasedArray()->SetAttribute("DowntiltAngle", DoubleValue(0.4));
        heard.push_back(bench.Hear(*ue));
    }
    MAMP_EXPECT_IN(GetWorstError(heard[1], heard[0]), 0, 1e-9);
}

void
KeepLoss(std::vector<double>* losses,
         Ptr<const SpectrumPhy> /* from */,
         Ptr<const SpectrumPhy> /* to */,
         double lossDb)
{
    losses->push_back(lossDb);
}

MAMP_TEST(AScriptsLossModelsReachSlotsCsiAndTraces)
{
    Bench bench;
    const Ptr<MampUePhy> ue = bench.AddUe({80, 30, 1.5});
    const Ptr<MampUePhy> idle = bench.AddUe({0, -60, 1.5});
    const Eigen::ArrayXd before = bench.Hear(*ue);
    const auto wall = CreateObject<MatrixPropagationLossModel>();
    wall->SetDefaultLoss(7);
    bench.channel->AddPropagationLossModel(wall);
    bench.channel->AddSpectrumPropagationLossModel(
        CreateObjectWithAttributes<ConstantSpectrumPropagationLossModel>("Loss", DoubleValue(3)));
    std::vector<double> losses;
    bench.channel->TraceConnectWithoutContext("PathLoss", MakeBoundCallback(&KeepLoss, &losses));
    MAMP_EXPECT_IN(GetWorstError(bench.Hear(*ue), before / 10), 0, 1e-9);
    MAMP_EXPECT_IN(GetWorstError(bench.Predict(*ue), before / 10), 0, 1e-9);
    MAMP_EXPECT(losses.size() == 2);
    MAMP_EXPECT_NEAR(losses.at(1), 7 - bench.channel->GetPathGainDb(*bench.gnb, *idle), 1e-9);
}

MAMP_TEST(OtherReceiversHearTheBeam)
{
    Config::SetDefault("ns3::MampSpectrumChannel::Shadowing", BooleanValue(false));
    Bench bench;
    const Ptr<MampUePhy> ue = bench.AddUe({60, 80, 1.5});
    const auto sniffer = CreateObject<Sniffer>();
    sniffer->SetMobility(mamp::MakeNode({-80, 60, 1.5})->GetObject<MobilityModel>());
    sniffer->SetChannel(bench.channel);
    bench.channel->AddRx(sniffer);
    const Ptr<MampAntennaArray> array = bench.gnb->GetArray();
    array->SetCodeword(RandomCodeword(array->GetArray().GetGeometry()));
    MAMP_EXPECT_IN(GetWorstError(bench.Hear(*ue), bench.Predict(*ue)), 0, 1e-9);
    // The two are equally far away.
    const double gain =
        MampFromDb(bench.channel->GetPathGainDb(*bench.gnb, *ue)) *
        array->GetArray().GetGain(array->GetCodeword(), std::atan2(60, -80), std::atan2(100, -8.5));
    MAMP_EXPECT_IN(
        GetWorstError(sniffer->last, Eigen::ArrayXd::Constant(51, bench.GetDensity() * gain)),
        0,
        1e-9);
    sniffer->Dispose();
}

MAMP_TEST(TheTwoRayModelIsRefused)
{
    if (mamp::Skips(!mamp::AddTwoRayModel(*CreateObject<MultiModelSpectrumChannel>()),
                    "this ns-3 has no two-ray model"))
    {
        return;
    }
    MAMP_EXPECT_ERROR("opposite phase",
                      CreateObject<MampAntennaArray>()->GetElementFieldPattern({0.0, 1.0}));
    // On a channel of ours the array is safe, until that channel gets the model too.
    Bench bench;
    const Ptr<MampUePhy> ue = bench.AddUe({80, 30, 1.5});
    MAMP_EXPECT(bench.Hear(*ue).minCoeff() > 0);
    mamp::AddTwoRayModel(*bench.channel);
    MAMP_EXPECT_ERROR("opposite phase", bench.Hear(*ue));
}

MAMP_TEST(TheStockWayToAssignStreamsFixesTheLinks)
{
    std::vector<Eigen::ArrayXd> heard;
    for (const int64_t stream : {5, 5, 500})
    {
        Bench bench;
        const Ptr<MampUePhy> ue = bench.AddUe({80, 30, 1.5});
        if (mamp::Skips(!mamp::AssignStreams(*bench.channel, stream),
                        "this ns-3 has no SpectrumChannel::AssignStreams"))
        {
            return;
        }
        heard.push_back(bench.Hear(*ue));
    }
    MAMP_EXPECT((heard[0] == heard[1]).all());
    MAMP_EXPECT(GetWorstError(heard[2], heard[0]) > 0.1);
}

} // namespace
