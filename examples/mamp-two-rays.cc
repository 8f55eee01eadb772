// SPDX-License-Identifier: GPL-2.0-or-later

// A ray source of the script's own: the direct path, and its reflection off the ground.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"
#include "ns3/mobility-module.h"

#include <iomanip>

using namespace ns3;

/// The relative permittivity of the ground.
constexpr double GROUND = 15;

/** Flat ground at height 0, which reflects by Fresnel's equations. */
class TwoRays : public MampRaySource
{
  public:
    std::vector<MampRay> GetRays(const MampLinkEnds& link) override
    {
        const Vector gnb = link.gnb->GetPosition();
        const Vector ue = link.ue->GetPosition();
        const double share = gnb.z / (gnb.z + ue.z);
        const Vector bounce(gnb.x + share * (ue.x - gnb.x), gnb.y + share * (ue.y - gnb.y), 0);

        MampRay reflected = MampRay::Along({gnb, bounce, ue}, link.frequency);
        const double sine = gnb.z / CalculateDistance(gnb, bounce);
        const double root = std::sqrt(GROUND - 1 + sine * sine);
        reflected.polarisation(0, 0) *= (GROUND * sine - root) / (GROUND * sine + root); // vertical
        reflected.polarisation(1, 1) *= (sine - root) / (sine + root); // horizontal
        return {MampRay::Along({gnb, ue}, link.frequency), reflected};
    }
};

/** @return the textbook's gain between two upright half-wave dipoles, 10 m and 1.5 m high */
static double
GetClosedForm(double distance, double frequency)
{
    const double wavelength = 299792458 / frequency;
    const auto getWave = [&](double height) {
        const double length = std::hypot(distance, height);
        const double pattern = std::cos(M_PI_2 * height / length) * length / distance;
        return 1.6409 * pattern * pattern *
               std::polar(wavelength / (4 * M_PI * length), -2 * M_PI * length / wavelength);
    };
    const double grazing = std::atan2(10 + 1.5, distance);
    const double z = std::sqrt(GROUND - std::pow(std::cos(grazing), 2)) / GROUND;
    return std::norm(getWave(10 - 1.5) +
                     (std::sin(grazing) - z) / (std::sin(grazing) + z) * getWave(10 + 1.5));
}

static void
KeepReport(std::vector<std::pair<double, double>>* snrs,
           Ptr<MobilityModel> user,
           const MampReportRecord& report)
{
    snrs->emplace_back(user->GetPosition().x, report.trueSnrDb);
}

static void
DriveAway(int argc, char** argv)
{
    MampCommandLine cmd(
        __FILE__,
        "Drive away from a mast over flat ground, and compare the SNR with its closed form.");
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);

    NodeContainer nodes(2);
    MobilityHelper mobility;
    mobility.SetMobilityModel("ns3::ConstantVelocityMobilityModel");
    mobility.Install(nodes);
    nodes.Get(0)->GetObject<MobilityModel>()->SetPosition({0, 0, 10});
    const auto car = nodes.Get(1)->GetObject<ConstantVelocityMobilityModel>();
    car->SetPosition({20, 0, 1.5});
    car->SetVelocity({30, 0, 0});

    // One dipole with its only beam, on one resource block.
    const MampArray dipole(MampGeometry::FullyActive(1));
    const auto mamp = CreateObject<MampHelper>();
    mamp->SetChannelAttribute("RaySource", PointerValue(CreateObject<TwoRays>()));
    mamp->SetChannelAttribute("ResourceBlocks", UintegerValue(1));
    mamp->SetUeDeviceAttribute("FeedbackPeriod", TimeValue(MilliSeconds(10)));
    mamp->InstallGnbs(nodes.Get(0), dipole, MampCodebook::Dft(dipole, 0));
    const auto user = DynamicCast<MampUeNetDevice>(mamp->InstallUes(nodes.Get(1)).Get(0));
    std::vector<std::pair<double, double>> snrs;
    user->TraceConnectWithoutContext(
        "Report",
        MakeBoundCallback(&KeepReport, &snrs, Ptr<MobilityModel>(car)));
    Simulator::Stop(Seconds(15));
    Simulator::Run();

    const MampCarrier carrier = mamp->GetChannel()->GetCarrier();
    const double sentOverNoise = user->GetGnb()->GetPhy()->GetTxPowerW() /
                                 (user->GetPhy()->GetNoiseDensity() * carrier.GetBandwidth());
    MampTable table({"distance_m", "snr_db", "closed_form_db"});
    MampFigure figure;
    MampPanel& panel = figure.AddPanel("Two rays over flat ground", "distance (m)", "SNR (dB)");
    MampPanel::Series& expected = panel.Add("closed form");
    MampPanel::Series& measured = panel.Add("the user's reports", MampPanel::Style::CIRCLES);
    double worstDb = 0;
    for (const auto& [distance, snrDb] : snrs)
    {
        const double closedDb =
            MampToDb(sentOverNoise * GetClosedForm(distance, carrier.frequency));
        table.AddRow({distance, snrDb, closedDb});
        expected.points.emplace_back(distance, closedDb);
        if (expected.points.size() % 25 == 0)
        {
            measured.points.emplace_back(distance, snrDb);
        }
        worstDb = std::max(worstDb, std::abs(snrDb - closedDb));
    }
    std::cout << snrs.size() << " reports are within " << std::setprecision(2) << worstDb
              << " dB of the closed form\n";
    Simulator::Destroy();
    table.Save(cmd.GetCsvPath());
    figure.Save(cmd.GetPlotPath());
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(DriveAway, argc, argv);
}
