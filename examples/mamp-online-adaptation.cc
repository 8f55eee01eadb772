// SPDX-License-Identifier: GPL-2.0-or-later

// Users move to the opposite sector. A fixed codebook loses gain; one retrained online regains it.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"
#include "ns3/mobility-module.h"
#include "ns3/node-list.h"

#include <array>
#include <numeric>

using namespace ns3;

namespace
{

constexpr double SECTOR_WIDTH = M_PI / 3;
constexpr int BINS = 40;

/** Averages, in bins of time, each reported codeword's true SNR over an average element's. */
class GainMeter
{
  public:
    explicit GainMeter(Time duration)
        : m_duration(duration)
    {
    }

    void Report(const MampReportRecord& record)
    {
        const auto ue = DynamicCast<MampUeNetDevice>(NodeList::GetNode(record.ue)->GetDevice(0));
        const Ptr<MampGnbPhy> gnb = ue->GetGnb()->GetPhy();
        const Ptr<MampSpectrumChannel> air = gnb->GetChannel();
        const double elementSnr =
            air->GetChannelMatrix(*gnb, *ue->GetPhy()).cwiseAbs2().colwise().sum().mean() /
            air->GetCarrier().resourceBlocks * gnb->GetTxPowerW() /
            air->GetCarrier().GetBandwidth() / ue->GetPhy()->GetNoiseDensity();
        const int bin = BINS * Simulator::Now().GetSeconds() / m_duration.GetSeconds();
        m_sums.at(bin) += MampFromDb(record.trueSnrDb) / elementSnr;
        ++m_counts.at(bin);
    }

    /** @return the mean over the bins from `first` up to `end` */
    double GetGainDb(int first, int end) const
    {
        return MampToDb(std::accumulate(&m_sums[first], &m_sums[end], 0.0) /
                        std::accumulate(&m_counts[first], &m_counts[end], 0.0));
    }

  private:
    Time m_duration;
    std::array<double, BINS + 1> m_sums{};
    std::array<double, BINS + 1> m_counts{};
};

void
PlaceInSector(const NodeContainer& ues, double centre)
{
    for (uint32_t k = 0; k < ues.GetN(); ++k)
    {
        const auto mobility = ues.Get(k)->GetObject<ConstantVelocityMobilityModel>();
        const Vector velocity = mobility->GetVelocity();
        const Vector old = mobility->GetPosition();
        const std::complex<double> place =
            std::polar(std::hypot(old.x, old.y),
                       centre + SECTOR_WIDTH * ((k + 0.5) / ues.GetN() - 0.5));
        mobility->SetPosition({place.real(), place.imag(), old.z});
        mobility->SetVelocity(velocity);
    }
}

GainMeter
Simulate(const MampArray& array, const MampCodebook& codebook, Time duration, bool adapt)
{
    const MampLayoutHelper::Nodes nodes = CreateObject<MampLayoutHelper>()->CreateNodes(0);
    PlaceInSector(nodes.ues, M_PI_2);
    const auto mamp = CreateObject<MampHelper>();
    const Ptr<NetDevice> gnb = mamp->InstallGnbs(nodes.gnbs, array, codebook).Get(0);
    const NetDeviceContainer ues = mamp->InstallUes(nodes.ues);
    mamp->AssignStreams(1);
    if (adapt)
    {
        MampHelper::InstallCodebookAdapter(gnb);
    }

    GainMeter meter(duration);
    for (uint32_t k = 0; k < ues.GetN(); ++k)
    {
        ues.Get(k)->TraceConnectWithoutContext("Report", MakeCallback(&GainMeter::Report, &meter));
    }
    MampProgress::FollowSimulation(adapt ? "simulating with retraining" : "simulating", duration);
    Simulator::Stop(duration / 2);
    Simulator::Run();
    PlaceInSector(nodes.ues, -M_PI_2);
    mamp->GetChannel()->Redraw();
    Simulator::Stop(duration / 2);
    Simulator::Run();
    Simulator::Destroy();
    return meter;
}

void
Compare(int argc, char** argv)
{
    Time duration = Seconds(2);
    Config::SetDefault("ns3::MampCodebookHelper::Bits", UintegerValue(4));
    Config::SetDefault("ns3::MampLayoutHelper::Ues", UintegerValue(40));
    MampCommandLine cmd(__FILE__,
                        "Move the users to the opposite sector halfway, with a fixed codebook and "
                        "with one retrained online.");
    cmd.AddArrayFlags();
    cmd.AddTrainingFlags();
    cmd.Add("duration", "The length of the run, in simulated time", duration);
    cmd.AddAttribute("ues", "ns3::MampLayoutHelper::Ues");
    cmd.AddAttribute("speed", "ns3::MampLayoutHelper::Speed");
    cmd.AddAttribute("txPower", "ns3::MampGnbPhy::TxPower");
    cmd.AddAttribute("csi", "ns3::MampUeNetDevice::CsiEstimator");
    cmd.AddAttribute("ueAntennas", "ns3::MampHelper::UeAntennas");
    cmd.AddAttribute("onlineAlgorithm", "ns3::MampCodebookAdapter::Algorithm");
    cmd.AddAttribute("period", "ns3::MampCodebookAdapter::Period");
    cmd.AddAttribute("signallingDelay", "ns3::MampCodebookAdapter::SignallingDelay");
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Declare(MampCommandLine::Trait::TESTS_NOTHING);
    cmd.Parse(argc, argv);
    cmd.Forbid(
        {"rays"},
        "has no place where the program moves the users; see --adapt of mamp-umi-throughput");
    MampRequire(duration >= MilliSeconds(400),
                "--duration must be at least 400ms, so that each bin of the plot has reports");

    const MampArray array = CreateObject<MampArrayHelper>()->Build();
    const auto trainer = CreateObject<MampCodebookHelper>();
    trainer->SetChannelAttribute("SectorCentre", DoubleValue(M_PI_2));
    trainer->SetChannelAttribute("SectorWidth", DoubleValue(SECTOR_WIDTH));
    trainer->SetChannelAttribute("Subbands", UintegerValue(8));
    const MampCodebook codebook = trainer->Train(array);

    MampTable table({"codebook", "time_s", "gain_db"});
    MampTable summary({"codebook", "before_db", "just_after_db", "at_the_end_db"});
    MampFigure figure;
    MampPanel& panel = figure.AddPanel(
        MampText("The users move to the opposite sector at ", duration.GetSeconds() / 2, " s"),
        "time (s)",
        "gain over one dipole (dB)");
    for (const bool adapt : {false, true})
    {
        const char* name = adapt ? "retrained" : "fixed";
        const GainMeter meter = Simulate(array, codebook, duration, adapt);
        MampPanel::Series& curve = panel.Add(name, MampPanel::Style::MARKED_LINE);
        for (int bin = 0; bin < BINS; ++bin)
        {
            curve.points.emplace_back((bin + 0.5) * duration.GetSeconds() / BINS,
                                      meter.GetGainDb(bin, bin + 1));
            table.AddRow({name, curve.points.back().first, curve.points.back().second});
        }
        summary.AddRow({name,
                        meter.GetGainDb(BINS / 4, BINS / 2),
                        meter.GetGainDb(BINS / 2, BINS / 2 + 1),
                        meter.GetGainDb(3 * BINS / 4, BINS)});
    }
    std::cout << "Gain of the reported codewords over one dipole\n";
    summary.Print(std::cout);
    table.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Compare, argc, argv);
}
