// SPDX-License-Identifier: GPL-2.0-or-later

// Users that steer: what they hear, what they choose, and what they pay.

#include "../support/mamp-test-patterns.h"
#include "../support/mamp-test-rays.h"

#include "ns3/basic-energy-source.h"
#include "ns3/mamp-dipole.h"
#include "ns3/mamp-meter.h"
#include "ns3/mamp-terminal.h"
#include "ns3/mamp-umi-study.h"
#include "ns3/waveform-generator.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-terminal");

using mamp::SetDefault;
using mamp::TestNetwork;

MampArray
MakeRing()
{
    return MampArray(MampGeometry::Rings(1, 4, 0.2), {20, -200});
}

/** @return a state for each side of that ring, in which its one closed parasitic reflects */
MampCodebook
MakeSides()
{
    std::vector<MampCodeword> sides;
    for (uint32_t k = 1; k <= 4; ++k)
    {
        sides.push_back({Eigen::VectorXcd::Ones(1), MampSwitchesOn(4, {k})});
    }
    return MampCodebook(sides);
}

/** Terminals under lone dipoles. */
struct Terminals : TestNetwork
{
    explicit Terminals(const std::vector<Vector2D>& users,
                       uint32_t cells = 1,
                       const MampArray& own = MakeRing(),
                       const MampCodebook& states = MakeSides())
        : TestNetwork(users,
                      0,
                      cells,
                      MampCodebook::Dft(MampArray(MampGeometry::FullyActive(1)), 0),
                      MampArray(MampGeometry::FullyActive(1)),
                      [&](MampHelper& mamp) { mamp.SetUeArray(own, states); })
    {
    }

    Ptr<MampAntennaArray> GetAntenna() const
    {
        return DynamicCast<MampAntennaArray>(GetUe()->GetPhy()->GetPhasedArray());
    }

    /** @return in free space, what the first user gets of a watt from a place, in each state */
    Eigen::Array4d GetGains(const Vector& from, double bearing = 0) const
    {
        const Vector way = from - ueNodes.Get(0)->GetObject<MobilityModel>()->GetPosition();
        const Angles toward(way);
        return Eigen::Array4d::NullaryExpr([&](Eigen::Index k) {
            return MakeRing().GetGain(MakeSides().Get(k),
                                      toward.GetAzimuth() - bearing,
                                      toward.GetInclination()) *
                   std::pow(299792458 / 2.4e9 / (4 * M_PI * way.GetLength()), 2);
        });
    }

    /** @return the SNR in each state from the dipole of a cell */
    Eigen::Array4d GetSnrs(uint32_t cell, double bearing = 0) const
    {
        const Vector from(200.0 * cell, 0, 10);
        const double zenith =
            Angles(ueNodes.Get(0)->GetObject<MobilityModel>()->GetPosition(), from)
                .GetInclination();
        return GetGains(from, bearing) * std::pow(MampDipole::GetField(std::cos(zenith)), 2) *
               GetGnb(cell)->GetPhy()->GetTxPowerW() /
               (BLOCKS * 360e3 * GetUe()->GetPhy()->GetNoiseDensity());
    }
};

MAMP_TEST(ATerminalFacesItsCellHoweverItIsTurned)
{
    mamp::UseSource(mamp::TraceFreeSpace);
    for (const char* csi : {"ideal", "pilots"})
    {
        SetDefault("UeNetDevice::CsiEstimator", csi);
        SetDefault("PilotCsiEstimator::Pilots", "1");
        Terminals network({{80, 30}});
        network.Saturate(0);
        for (const double bearing : {0.0, 2.0, -2.5})
        {
            network.GetAntenna()->SetAttribute("BearingAngle", DoubleValue(bearing));
            network.Run(MilliSeconds(150));
            uint32_t best = 0;
            MAMP_EXPECT_NEAR(network.sinrs.records.back().snrDb,
                             MampToDb(network.GetSnrs(0, bearing).maxCoeff(&best)),
                             0.01);
            MAMP_EXPECT(network.reports.records.back().ueCodeword == best);
        }
    }
}

MAMP_TEST(ItTurnsAwayFromANeighbour)
{
    mamp::UseSource(mamp::TraceFreeSpace);
    for (const auto delivery :
         {MampUePhy::Delivery::WHILE_LISTENING, MampUePhy::Delivery::EVERY_SLOT})
    {
        Terminals network({{30, 90}, {210, 20}}, 2);
        network.GetUe()->GetPhy()->SetDelivery(delivery);
        mamp::Log<MampSinrRecord> slots;
        slots.Connect(network.GetUe(), "Sinr");
        network.RunSaturated(MilliSeconds(100));
        uint32_t strongest = 0;
        uint32_t clearest = 0;
        network.GetSnrs(0).maxCoeff(&strongest);
        const double sinr = (network.GetSnrs(0) / (1 + network.GetSnrs(1))).maxCoeff(&clearest);
        MAMP_EXPECT(clearest != strongest);
        MAMP_EXPECT_NEAR(slots.records.back().sinrDb, MampToDb(sinr), 0.01);
    }
}

MAMP_TEST(ItTurnsAwayFromAnotherRadio)
{
    mamp::UseSource(mamp::TraceFreeSpace);
    Terminals network({{30, 90}});
    const Vector place(200, 0, 10);
    const Ptr<Node> node = mamp::MakeNode(place);
    // One signal lasts through every change of state.
    const auto jammer = CreateObjectWithAttributes<WaveformGenerator>("Period",
                                                                      TimeValue(Seconds(1)),
                                                                      "DutyCycle",
                                                                      DoubleValue(1));
    const auto psd = Create<SpectrumValue>(network.helper->GetChannel()->GetSpectrumModel());
    *psd = 1e-9;
    jammer->SetTxPowerSpectralDensity(psd);
    jammer->SetMobility(node->GetObject<MobilityModel>());
    jammer->SetChannel(network.helper->GetChannel());
    jammer->Start();
    network.RunSaturated(MilliSeconds(50));
    const Eigen::Array4d jamming =
        network.GetGains(place) * 1e-9 / network.GetUe()->GetPhy()->GetNoiseDensity();
    MAMP_EXPECT_NEAR(network.sinrs.records.back().sinrDb,
                     MampToDb((network.GetSnrs(0) / (1 + jamming)).maxCoeff()),
                     0.01);
    jammer->Dispose();
}

MAMP_TEST(EachStateHearsWhatItWouldIfItWereSet)
{
    // Detuned weights, and the images in a reflector, take part.
    const MampArray backed(MampGeometry::Rings(2, 2, 0.2, 0.7).WithReflector(0.4));
    for (const MampArray& array : {mamp::MakeNarrowArray(2), backed})
    {
        const MampCodebook states({RandomCodeword(array.GetGeometry()),
                                   RandomCodeword(array.GetGeometry()),
                                   RandomCodeword(array.GetGeometry())});
        Terminals network({{60, 30}}, 3, array, states);
        network.GetUe()->Detach();
        network.Run(MilliSeconds(1));
        MampUePhy& ue = *network.GetUe()->GetPhy();
        const Ptr<MampGnbPhy> server = network.GetGnb()->GetPhy();
        const std::vector<Eigen::MatrixXcd> all =
            ue.GetChannel()->GetChannelMatrices(*server, ue, {0, 1, 2});
        for (uint32_t k = 0; k < 3; ++k)
        {
            network.GetAntenna()->SetCodeword(states.Get(k));
            MAMP_EXPECT(mamp::Distance(all[k], ue.GetChannel()->GetChannelMatrix(*server, ue)) <
                        1e-9);
            ue.StartListening(server);
            ue.SweepStates();
            for (const uint32_t cell : {1, 2})
            {
                network.GetGnb(cell)->GetPhy()->Transmit(network.GetGnb()->GetCodebook().Get(0));
            }
            network.Run(MicroSeconds(500));
            const MampSlotReception heard = ue.StopListening();
            MAMP_EXPECT(mamp::Distance(heard.states.col(k).matrix(), heard.interference.matrix()) <
                        1e-4);
        }
    }
}

MAMP_TEST(TrialsCostAirTimeOrAge)
{
    mamp::UseSource(mamp::TraceFreeSpace);
    SetDefault("UeNetDevice::CsiEstimator", "pilots");
    SetDefault("PilotCsiEstimator::Pilots", "5");
    SetDefault("GnbNetDevice::ReportEfficiency", "0");
    // The states that are tried, the settling time, and the symbols that a period then takes.
    for (const auto& [tried, settling, symbols] :
         {std::tuple{"1", "1us", 5}, {"3", "1us", 15}, {"9", "1us", 20}, {"2", "50us", 14}})
    {
        SetDefault("UeNetDevice::TriedStates", tried);
        SetDefault("UeNetDevice::SettlingTime", settling);
        Terminals network({{-80, 30}});
        mamp::Log<MampAllocation> slots;
        slots.Connect(network.GetGnb(), "Allocation");
        network.RunSaturated(MilliSeconds(99));
        network.reports.records.clear();
        network.Run(MilliSeconds(100));
        const uint32_t usual = slots.records.back().resourceElements;
        MAMP_EXPECT(usual == 144 * (120 - symbols) / 10);
        MAMP_EXPECT(network.reports.records.size() == (symbols == 5 ? 10 : 20));
        // It has had to leave its first state, and in that slot its switches settled.
        const auto isShort = [&](const auto& slot) { return slot.resourceElements == usual - 288; };
        MAMP_EXPECT(std::any_of(slots.records.begin(), slots.records.end(), isShort) ==
                    (symbols == 14));
    }
}

MAMP_TEST(AUserDrawsForItsChainsAndSwitchesWhileItHasACell)
{
    Terminals network({{80, 30}});
    network.helper->SetAttribute("UeDesign", StringValue(""));
    network.helper->SetAttribute("UeAntennas", UintegerValue(2));
    const Ptr<NetDevice> plain = network.helper->InstallUes(mamp::MakeNode({50, 0, 1.5})).Get(0);
    const Ptr<MampEnergyModel> model = MampHelper::InstallEnergyModel(network.GetUe());
    const auto battery = CreateObject<mampEnergy::BasicEnergySource>();
    battery->SetInitialEnergy(0.1);
    battery->SetAttribute("BasicEnergyLowBatteryThreshold", DoubleValue(0));
    network.ueNodes.Get(0)->AggregateObject(battery);
    model->SetEnergySource(battery);
    const MampMeter meter(network.helper, MilliSeconds(10));
    mamp::After(MilliSeconds(60), [&] { network.helper->Detach(plain); });
    const MampResult result = meter.Run("", MilliSeconds(100));
    MAMP_EXPECT_NEAR(result.users[0].powerW, 0.2 + 0.005, 1e-6);
    MAMP_EXPECT_NEAR(result.users[1].powerW, 2 * 0.2 / 2, 1e-6);
    MAMP_EXPECT_NEAR(result.users[0].feedbackBps, 4 * 200, 1e-6);
    network.Run(Seconds(1));
    MAMP_EXPECT(!network.GetUe()->GetGnb());
    MAMP_EXPECT_IN(model->GetTotalEnergyConsumption(), 0.098, 0.1);
    battery->SetInitialEnergy(0.1);
    network.Run(MilliSeconds(10));
    MAMP_EXPECT(network.GetUe()->GetGnb() == network.GetGnb());
}

MAMP_TEST(TrainingGoesByTheDirectionsOfArrival)
{
    mamp::UseSource([](const MampLinkEnds&) {
        return std::vector<MampRay>{{1e-6, {1, 0, 0}, {0, -1, 0}, 1e-4}};
    });
    // None of the base station's settings is to reach it.
    const MampSettings link = MampSettings::FromDefaults()
                                  .With("ns3::MampHelper::UeBits", "0")
                                  .With("ns3::MampCodebookHelper::MaxOn", "0")
                                  .With("ns3::MampCodebookHelper::Layers", "2")
                                  .With("ns3::MampAntennaArray::DowntiltAngle", "1.5");
    const auto [array, codebook] = MampTerminal::OfArray(MakeRing(), link);
    double most = 0;
    for (uint32_t bits = 0; bits < 16; ++bits)
    {
        most = std::max(most,
                        array.GetGain({Eigen::VectorXcd::Ones(1), MampSwitches(4, bits)}, -M_PI_2));
    }
    MAMP_EXPECT(codebook.GetSize() == 1);
    MAMP_EXPECT_NEAR(array.GetGain(codebook.Get(0), -M_PI_2), most, 1e-9);
}

MAMP_TEST(SamplesAtTheUserAreThoseOfTheStockModel)
{
    if (mamp::SkipsStockMatrices())
    {
        return;
    }
    SetDefault("ThreeGppChannelSource::AtUser", "true");
    SetDefault("ThreeGppChannelSource::ReceiveAntennas", "2");
    SetDefault("CodebookHelper::TestSamples", "4");
    const MampChannelSet own = CreateObject<MampCodebookHelper>()->GetTestChannels(MakeRing());
    SetDefault("ThreeGppChannelSource::StockMatrices", "true");
    MAMP_EXPECT(
        mamp::Distance(CreateObject<MampCodebookHelper>()->GetTestChannels(MakeRing()).GetData(),
                       own.GetData()) < 1e-9);
}

MAMP_TEST(ImportedPatternsSteerLikeTheirDipoles)
{
    mamp::UseSource(mamp::TraceScatterers);
    const mamp::TestExport files(CreateTempDirFilename("ring"),
                                 MakeRing().GetCoupling().GetImpedance());
    MampPatternFile::Save(files.GetPath("port_*.ffs"), MakeRing(), 90);
    const MampArray imported =
        files.GetHelper("port_*.ffs", 1)->Build().WithLoads(MakeRing().GetLoads());
    const double dipoles = Terminals({{80, 30}}).RunSaturated(MilliSeconds(10)).GetMeanSnrDb();
    MAMP_EXPECT_NEAR(
        Terminals({{80, 30}}, 1, imported).RunSaturated(MilliSeconds(10)).GetMeanSnrDb(),
        dipoles,
        0.02);
}

MAMP_TEST(ItAttachesByItsBestStateAndHandsOver)
{
    mamp::UseSource(mamp::TraceFreeSpace);
    SetDefault("Helper::Handover", "true");
    SetDefault("Helper::TimeToTrigger", "0s");
    SetDefault("Helper::Interruption", "1ms");
    // Its first state faces the farther cell.
    Terminals network({{110, 0}}, 2);
    MAMP_EXPECT(network.GetUe()->GetGnb() == network.GetGnb(1));
    network.RunSaturated(MilliSeconds(20));
    network.ueNodes.Get(0)->GetObject<MobilityModel>()->SetPosition({50, 0, 1.5});
    network.Run(MilliSeconds(60));
    MAMP_EXPECT(network.GetUe()->GetGnb() == network.GetGnb(0));
    MAMP_EXPECT_NEAR(network.sinrs.records.back().snrDb,
                     MampToDb(network.GetSnrs(0).maxCoeff()),
                     0.01);
}

MAMP_TEST(TheBuiltInTerminalGainsWhatASeparateModelDoes)
{
    if (mamp::Skips(!MampNec().IsAvailable(), "nec2c is not installed"))
    {
        return;
    }
    SetDefault("CodebookHelper::Bits", "4");
    SetDefault("CodebookHelper::Samples", "300");
    SetDefault("LayoutHelper::Ues", "100");
    SetDefault("UmiStudy::WarmUp", "10ms");
    SetDefault("UmiStudy::Duration", "50ms");
    const auto contender = CreateObject<MampUmiStudy>()->Prepare("mamp", mamp::GetTestArray());
    double gainDb = 0;
    mamp::CatchWarnings([&] {
        const MampResult dipoles = CreateObject<MampUmiStudy>()->Run(contender);
        SetDefault("Helper::UeDesign", "terminal-6");
        for (const MampUserResult& user : CreateObject<MampUmiStudy>()->Run(contender).users)
        {
            gainDb +=
                (user.meanSnrDb - dipoles.users[user.node - dipoles.users[0].node].meanSnrDb) / 100;
        }
    });
    MAMP_EXPECT_NEAR(gainDb, 4.8, 0.5); // with rays on the horizon, and eight states
}

} // namespace
