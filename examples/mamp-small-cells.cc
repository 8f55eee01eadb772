// SPDX-License-Identifier: GPL-2.0-or-later

// Cars download files as they pass a macro of three panels, with and without MAMP small cells.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"
#include "ns3/mobility-module.h"

using namespace ns3;

/** @return a new node that moves along x */
static Ptr<Node>
MakeNode(Vector place, double speed = 0)
{
    const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
    mobility->SetPosition(place);
    mobility->SetVelocity({speed, 0, 0});
    const auto node = CreateObject<Node>();
    node->AggregateObject(mobility);
    return node;
}

static MampResult
Simulate(uint32_t smallCells, uint32_t cars, Time duration)
{
    auto trainer = CreateObjectWithAttributes<MampCodebookHelper>("AddNodes", BooleanValue(false));
    const auto mamp = CreateObjectWithAttributes<MampHelper>("Handover", BooleanValue(true));
    // The macro has UMa's rays, and a panel for each third of the horizon.
    const MampArray panel(MampGeometry::Panel(8, 4, 6 * M_PI / 180));
    auto uma = CreateObjectWithAttributes<MampThreeGppRaySource>("Scenario", StringValue("UMa"));
    trainer->SetChannelAttribute("Scenario", StringValue("UMa"));
    const MampCodebook beams = trainer->Train(panel);
    mamp->SetGnbPhyAttribute("RaySource", PointerValue(uma));
    mamp->SetGnbPhyAttribute("TxPower", DoubleValue(43));
    for (const double bearing : {2 * M_PI / 3, -2 * M_PI / 3, 0.0})
    {
        mamp->SetGnbAntennaAttribute("BearingAngle", DoubleValue(bearing));
        mamp->InstallGnbs(MakeNode({0, 0, 25}), panel, beams);
    }
    // The small cells line a street 250 m from the macro, in the channel's own scenario, UMi.
    const MampArray array(MampGeometry::Rings(2, 16));
    trainer->SetChannelAttribute("Scenario", StringValue("UMi"));
    const MampCodebook codebook = trainer->Train(array);
    for (uint32_t k = 0; k < smallCells; ++k)
    {
        mamp->SetGnbPhyAttribute("RaySource", PointerValue());
        mamp->SetGnbPhyAttribute("TxPower", DoubleValue(30));
        mamp->InstallGnbs(MakeNode({600 * ((k + 0.5) / smallCells - 0.5), 260, 10}),
                          array,
                          codebook);
    }
    for (uint32_t k = 0; k < cars; ++k)
    {
        const double x = 600 * ((k + 0.5) / cars - 0.5);
        mamp->InstallUes(MakeNode({x, 250, 1.5}, x < 0 ? 14 : -14)); // 50 km/h
    }
    mamp->AssignStreams(1);

    CreateObject<MampInternetHelper>()->Install(mamp);
    const auto traffic = CreateObject<MampTrafficHelper>();
    traffic->Install(mamp->GetUes());
    traffic->AssignStreams(1000000);
    MampResult result = MampMeter(mamp, Seconds(0.2)).Run(MampText("small-", smallCells), duration);
    Simulator::Destroy();
    return result;
}

static void
Compare(int argc, char** argv)
{
    uint32_t smallCells = 4;
    uint32_t cars = 12;
    Time duration = Seconds(10);
    Config::SetDefault("ns3::MampCodebookHelper::Samples", UintegerValue(2000));
    Config::SetDefault("ns3::MampTrafficHelper::Traffic", StringValue("ftp"));
    Config::SetDefault("ns3::MampTrafficHelper::FileRate", DoubleValue(1.5));
    MampCommandLine cmd(__FILE__, "Add MAMP small cells to a macro, for cars that download files.");
    cmd.Add("smallCells", "The number of small cells along 600 m of street", smallCells);
    cmd.Add("cars", "The number of cars", cars);
    cmd.Add("duration", "The simulated time that is measured", duration);
    cmd.AddAttribute("fileRate", "ns3::MampTrafficHelper::FileRate");
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Parse(argc, argv);

    const MampSummary summary({Simulate(0, cars, duration), Simulate(smallCells, cars, duration)});
    summary.Print(std::cout);
    summary.users.Save(cmd.GetCsvPath());
    summary.figure.Save(cmd.GetPlotPath());
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(Compare, argc, argv);
}
