// SPDX-License-Identifier: GPL-2.0-or-later

// Times whole simulations beside a bare script that only sends slots through the stock channel.

#include "../../model/compat/mamp-compat.h"
#include "mamp-benchmark.h"

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"
#include "ns3/mobility-module.h"
#include "ns3/propagation-module.h"
#include "ns3/spectrum-module.h"
#include "ns3/uniform-planar-array.h"

using namespace ns3;

namespace
{

/** A PHY that does nothing with what it receives. */
class BarePhy : public MampSpectrumPhyBase
{
  public:
    BarePhy(Ptr<Node> node, Ptr<PhasedArrayModel> antenna, Ptr<const SpectrumModel> bands)
        : m_mobility(node->GetObject<MobilityModel>()),
          m_antenna(antenna),
          m_bands(bands)
    {
    }

    void SetDevice(Ptr<NetDevice> /* device */) override
    {
    }

    Ptr<NetDevice> GetDevice() const override
    {
        return nullptr;
    }

    void SetMobility(Ptr<MobilityModel> mobility) override
    {
        m_mobility = mobility;
    }

    Ptr<MobilityModel> GetMobility() const override
    {
        return m_mobility;
    }

    void SetChannel(Ptr<SpectrumChannel> /* channel */) override
    {
    }

    Ptr<const SpectrumModel> GetRxSpectrumModel() const override
    {
        return m_bands;
    }

    Ptr<PhasedArrayModel> GetPhasedArray() const override
    {
        return m_antenna;
    }

    void StartRx(Ptr<SpectrumSignalParameters> /* params */) override
    {
    }

  private:
    Ptr<MobilityModel> m_mobility;
    Ptr<PhasedArrayModel> m_antenna;
    Ptr<const SpectrumModel> m_bands;
};

void
SendSlots(Ptr<SpectrumChannel> channel, Ptr<SpectrumSignalParameters> params)
{
    channel->StartTx(params);
    Simulator::Schedule(params->duration, &SendSlots, channel, params);
}

/** Its beams never change, which spares the stock model work that ours has. */
void
RunBare(const MampCodeword& codeword, Time duration)
{
    const MampCarrier carrier{2.4e9, 1, 51};
    const Ptr<const SpectrumModel> bands = carrier.MakeSpectrumModel();
    const PointerValue condition(CreateObject<NeverLosChannelConditionModel>());
    const auto fading = CreateObject<ThreeGppSpectrumPropagationLossModel>();
    fading->SetChannelModelAttribute("Frequency", DoubleValue(carrier.frequency));
    fading->SetChannelModelAttribute("Scenario", StringValue("UMi-StreetCanyon"));
    fading->SetChannelModelAttribute("ChannelConditionModel", condition);
    const auto channel = CreateObject<MultiModelSpectrumChannel>();
    channel->AddPhasedArraySpectrumPropagationLossModel(fading);
    channel->AddPropagationLossModel(
        CreateObjectWithAttributes<ThreeGppUmiStreetCanyonPropagationLossModel>(
            "Frequency",
            DoubleValue(carrier.frequency),
            "ChannelConditionModel",
            condition));

    const auto nodes = CreateObject<MampLayoutHelper>()->CreateNodes(0);
    for (uint32_t k = 0; k < nodes.ues.GetN(); ++k)
    {
        const auto antenna = CreateObjectWithAttributes<UniformPlanarArray>("NumRows",
                                                                            UintegerValue(1),
                                                                            "NumColumns",
                                                                            UintegerValue(1));
        mamp::SetWeights(*antenna, Eigen::VectorXcd::Ones(1));
        channel->AddRx(CreateObject<BarePhy>(nodes.ues.Get(k), antenna, bands));
    }
    for (uint32_t k = 0; k < nodes.gnbs.GetN(); ++k)
    {
        const auto antenna = CreateObject<MampAntennaArray>();
        antenna->SetCodeword(codeword);
        const auto params = Create<SpectrumSignalParameters>();
        params->txPhy = CreateObject<BarePhy>(nodes.gnbs.Get(k), antenna, bands);
        params->duration = carrier.GetSlot();
        params->psd = Create<SpectrumValue>(bands);
        *params->psd = 0.01 / carrier.GetBandwidth();
        Simulator::ScheduleNow(&SendSlots, channel, params);
    }
    Simulator::Stop(duration);
    Simulator::Run();
    Simulator::Destroy();
}

/** Time one layer and two in turn, so that the machine's other load falls on both. */
void
CompareLayers(const MampArray& array)
{
    constexpr int runs = 5;
    Config::SetDefault("ns3::MampHelper::UeAntennas", UintegerValue(2));
    Config::SetDefault("ns3::MampCodebookHelper::Layers", UintegerValue(2));
    Config::SetDefault("ns3::MampLayoutHelper::Cells", UintegerValue(1));
    const auto study = CreateObject<MampUmiStudy>();
    const MampUmiStudy::Contender two = study->Prepare("mamp", array);
    const MampUmiStudy::Contender one{"mamp", array, two.codebook.WithRankTwo({}), {}};
    MampTable table({"ues", "tx_power_dbm", "one_layer_s", "two_layers_s", "ratio"});
    for (const auto& [ues, power] : {std::pair{10, 0}, {10, 30}, {40, 0}, {40, 30}})
    {
        Config::SetDefault("ns3::MampLayoutHelper::Ues", UintegerValue(ues));
        Config::SetDefault("ns3::MampGnbPhy::TxPower", DoubleValue(power));
        Eigen::Array2d seconds = Eigen::Array2d::Zero();
        for (int run = 0; run < 2 * runs; ++run)
        {
            seconds(run % 2) +=
                mamp::TimeWork([&] { study->Run(run % 2 == 0 ? one : two); }) / runs;
        }
        table.AddRow({ues, power, seconds(0), seconds(1), seconds(1) / seconds(0)});
    }
    table.Print(std::cout);
}

void
Measure(int argc, char** argv)
{
    MampCommandLine(__FILE__, "Time packet-level simulations with saturating UDP at 20 MHz.")
        .Parse(argc, argv);
    const MampArray array(MampGeometry::Rings(2, 16));
    const MampCodebook codebook =
        CreateObjectWithAttributes<MampCodebookHelper>("Samples", UintegerValue(2000))
            ->Train(array);
    Simulator::Destroy();

    struct Case
    {
        uint32_t cells;
        uint32_t ues;
        double seconds;
        bool withBare;
    };

    MampTable table({"cells",
                     "ues",
                     "links",
                     "simulated_s",
                     "wall_s",
                     "bare_s",
                     "over_bare",
                     "ms_per_link_second",
                     "memory_mb",
                     "throughput_mbps"});
    for (const Case& each : {Case{1, 10, 2, true},
                             Case{1, 10, 20, false},
                             Case{1, 40, 2, false},
                             Case{3, 30, 1, false},
                             Case{7, 70, 1, true},
                             Case{7, 70, 10, false},
                             Case{19, 190, 1, false}})
    {
        Config::SetDefault("ns3::MampLayoutHelper::Cells", UintegerValue(each.cells));
        Config::SetDefault("ns3::MampLayoutHelper::Ues", UintegerValue(each.ues));
        Config::SetDefault("ns3::MampCodebookHelper::ShowProgress", BooleanValue(false));
        const mamp::Cost ours = mamp::InOwnProcess([&] {
            const auto study =
                CreateObjectWithAttributes<MampUmiStudy>("WarmUp",
                                                         TimeValue(Seconds(0)),
                                                         "Duration",
                                                         TimeValue(Seconds(each.seconds)));
            double throughput = 0;
            const double seconds = mamp::TimeWork([&] {
                throughput = study->Run({"mamp", array, codebook, {}}).throughputMbps;
            });
            return mamp::Cost{seconds, throughput};
        });
        const double bare =
            each.withBare
                ? mamp::InOwnProcess([&] {
                      return mamp::Cost{
                          mamp::TimeWork([&] { RunBare(codebook.Get(0), Seconds(each.seconds)); }),
                          0};
                  }).seconds
                : 0;
        const uint32_t links = each.cells * each.ues;
        table.AddRow({each.cells,
                      each.ues,
                      links,
                      each.seconds,
                      ours.seconds,
                      each.withBare ? MampTable::Cell(bare) : "",
                      each.withBare ? MampTable::Cell(ours.seconds / bare) : "",
                      1e3 * ours.seconds / links / each.seconds,
                      std::lround(ours.megabytes),
                      ours.result});
    }
    table.Print(std::cout);
    CompareLayers(array);
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Measure, argc, argv);
}
