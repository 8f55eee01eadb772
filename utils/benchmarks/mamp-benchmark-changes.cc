// SPDX-License-Identifier: GPL-2.0-or-later

// Times a network beside the same one with what a script may add, and one whose users come and go.

#include "mamp-benchmark.h"

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"
#include "ns3/mobility-module.h"
#include "ns3/propagation-module.h"
#include "ns3/spectrum-module.h"

#include <deque>

using namespace ns3;

namespace
{

/** Seven cells whose users always have data waiting. */
struct Network
{
    Network(const MampArray& array,
            const MampCodebook& codebook,
            uint32_t users,
            const std::function<void(MampHelper&)>& customise)
    {
        const auto nodes = CreateObjectWithAttributes<MampLayoutHelper>("Cells",
                                                                        UintegerValue(7),
                                                                        "Ues",
                                                                        UintegerValue(users))
                               ->CreateNodes(0);
        helper->SetGnbPhyAttribute("TxPower", DoubleValue(30));
        customise(*helper);
        helper->InstallGnbs(nodes.gnbs, array, codebook);
        Install(nodes.ues);
        helper->AssignStreams(1);
        Feed();
    }

    void Install(const NodeContainer& nodes)
    {
        const NetDeviceContainer devices = helper->InstallUes(nodes);
        for (uint32_t k = 0; k < devices.GetN(); ++k)
        {
            present.push_back(DynamicCast<MampUeNetDevice>(devices.Get(k)));
        }
    }

    void Feed()
    {
        for (const Ptr<MampUeNetDevice>& ue : present)
        {
            for (int k = 0; k < 3 && ue->GetGnb(); ++k)
            {
                ue->GetGnb()->Send(Create<Packet>(1400), ue->GetAddress(), 0x88B5);
            }
        }
        Simulator::Schedule(MilliSeconds(2), &Network::Feed, this);
    }

    /** Have a new user take the place of the oldest, now and every 50 ms. */
    void Replace()
    {
        const auto node = CreateObject<Node>();
        const auto place = CreateObject<ConstantPositionMobilityModel>();
        place->SetPosition(present.front()->GetPhy()->GetMobility()->GetPosition());
        node->AggregateObject(place);
        helper->Detach(present.front());
        present.pop_front();
        Install(node);
        Simulator::Schedule(MilliSeconds(50), &Network::Replace, this);
    }

    Ptr<MampHelper> helper{CreateObject<MampHelper>()};
    std::deque<Ptr<MampUeNetDevice>> present;
};

double
TimeRun(double seconds)
{
    Simulator::Stop(Seconds(seconds));
    return mamp::TimeWork([] { Simulator::Run(); });
}

void
TimeChanges(int argc, char** argv)
{
    MampCommandLine(__FILE__, "Time added losses, arrays at the users, and users that come and go.")
        .Parse(argc, argv);
    Config::SetDefault("ns3::MampCodebookHelper::ShowProgress", BooleanValue(false));
    const MampArray array(MampGeometry::Rings(2, 16));
    const MampCodebook codebook =
        CreateObjectWithAttributes<MampCodebookHelper>("Samples", UintegerValue(2000))
            ->Train(array);
    Simulator::Destroy();

    const std::vector<std::pair<std::string, std::function<void(MampHelper&)>>> cases{
        {"nothing", [](MampHelper&) {}},
        {"MatrixPropagationLossModel",
         [](MampHelper& helper) {
             helper.GetChannel()->AddPropagationLossModel(
                 CreateObjectWithAttributes<MatrixPropagationLossModel>("DefaultLoss",
                                                                        DoubleValue(0)));
         }},
        {"ConstantSpectrumPropagationLossModel",
         [](MampHelper& helper) {
             helper.GetChannel()->AddSpectrumPropagationLossModel(
                 CreateObject<ConstantSpectrumPropagationLossModel>());
         }},
        {"a (1,6) array at each user", [](MampHelper& helper) {
             helper.SetUeAntenna(ObjectFactory("ns3::MampAntennaArray",
                                               "Active",
                                               UintegerValue(1),
                                               "Parasitic",
                                               UintegerValue(6)));
         }}};
    // In turns, and the least of each, so that the machine's other load falls on none.
    std::vector<double> least(cases.size(), INFINITY);
    for (size_t run = 0; run < 5 * cases.size(); ++run)
    {
        const size_t k = run % cases.size();
        Network network(array, codebook, 70, cases[k].second);
        least[k] = std::min(least[k], TimeRun(2));
        Simulator::Destroy();
    }
    MampTable added({"added", "wall_s", "ratio"});
    for (size_t k = 0; k < cases.size(); ++k)
    {
        added.AddRow({cases[k].first, least[k], least[k] / least[0]});
    }
    added.Print(std::cout);

    Network network(array, codebook, 10, cases[0].second);
    network.Replace();
    MampTable turnover({"until_s", "users_so_far", "wall_s"});
    for (int part = 1; part <= 4; ++part)
    {
        const double seconds = TimeRun(20);
        turnover.AddRow({20 * part, network.helper->GetUes().GetN(), seconds});
    }
    turnover.Print(std::cout);
    Simulator::Destroy();
}

} // namespace

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(TimeChanges, argc, argv);
}
