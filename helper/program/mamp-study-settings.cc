// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-study-settings.h"

#include "../../model/channel/mamp-scenario.h"
#include "../../model/phy/mamp-memory.h"
#include "../mamp-origin.h"
#include "../settings/mamp-rules.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-feed.h"
#include "ns3/mamp-layout-helper.h"
#include "ns3/mamp-progress.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::mamp
{

namespace
{

std::string
DescribeCondition(const MampSettings& settings)
{
    const std::string link = "ns3::MampSpectrumChannel::";
    const bool fixed = Scenario::Find(settings.Get<StringValue>(link + "Scenario"))
                           .HasFixedWalls(settings.Get<StringValue>(link + "Walls"),
                                          GetCarrier(settings).frequency,
                                          settings.Get<DoubleValue>(link + "HighLossShare"));
    const std::string walls =
        fixed ? " fixed walls, Table 7.4.3-3" : " walls of materials, Table 7.4.3-2";
    if (const Ptr<Object> model = GetObjectOf(settings, link + "ChannelConditionModel"))
    {
        return model->GetInstanceTypeId().GetName() + " with" + walls;
    }
    const double indoors = settings.Get<DoubleValue>(link + "IndoorShare");
    const bool hasFloors = settings.Create<MampLayoutHelper>()->HasFloors() &&
                           Scenario::Find(settings.Get<StringValue>(link + "Scenario")).IsUrban();
    return settings.Get<StringValue>(link + "Condition") +
           (indoors > 0 ? MampText(", ",
                                   100 * indoors,
                                   " % indoors ",
                                   hasFloors ? "on floors " : "",
                                   "behind",
                                   walls)
                        : "");
}

std::string
DescribeRays(const MampSettings& settings)
{
    const std::string link = "ns3::MampSpectrumChannel::";
    Ptr<Object> source = GetObjectOf(settings, "ns3::MampGnbPhy::RaySource");
    source = source ? source : GetObjectOf(settings, link + "RaySource");
    const std::optional<MampCodebook::Origin> origin =
        FindOrigin(source,
                   {settings.Get<StringValue>(link + "Scenario"),
                    settings.Get<StringValue>(link + "Condition")});
    const std::string name = source ? "the rays of " + source->GetInstanceTypeId().GetName() : "";
    return !origin ? name
                   : MampText(name,
                              source ? " in " : "",
                              origin->scenario,
                              " (",
                              DescribeCondition(settings.With(link + "Scenario", origin->scenario)
                                                    .With(link + "Condition", origin->condition)),
                              settings.Get<StringValue>(link + "RayTables") == "ns-3"
                                  ? ", ns-3's own tables"
                                  : "",
                              ")");
}

} // namespace

MampSettings
WithArray(const MampSettings& settings, const MampArray& array)
{
    return settings.With("ns3::MampAntennaArray::Frequency", DoubleValue(array.GetFrequency()))
        .With("ns3::MampAntennaArray::SourceImpedance", array.GetFeed().GetName());
}

MampSettings
AsRun(const MampSettings& settings, const MampArray& array)
{
    const std::string antenna = "ns3::MampAntennaArray::";
    const MampLoads& loads = array.GetLoads();
    return MatchTrainingToLink(settings, settings.Create<MampLayoutHelper>()->IsRing())
        .With("ns3::MampSpectrumChannel::ResourceBlocks",
              UintegerValue(GetCarrier(settings).resourceBlocks))
        .With(antenna + "Active", UintegerValue(array.GetGeometry().GetNumActive()))
        .With(antenna + "Parasitic", UintegerValue(array.GetGeometry().GetNumParasitic()))
        .With(antenna + "OnReactance", DoubleValue(loads.onReactance))
        .With(antenna + "OffReactance", DoubleValue(loads.offReactance))
        .With(antenna + "SwitchResistance", DoubleValue(loads.switchResistance));
}

std::string
DescribeSetting(const MampSettings& settings)
{
    const MampCarrier carrier = GetCarrier(settings);
    const MampFeed feed =
        MampFeed::Parse(settings.Get<StringValue>("ns3::MampAntennaArray::SourceImpedance"));
    const bool isWrapped = settings.Get<BooleanValue>("ns3::MampSpectrumChannel::WrapAround");
    const bool hasSectors = settings.Get<UintegerValue>("ns3::MampLayoutHelper::Sectors") > 1;
    return MampText(
        DescribeRays(settings),
        ", ",
        settings.Get<UintegerValue>("ns3::MampLayoutHelper::Cells"),
        isWrapped ? " wrapped" : "",
        hasSectors ? " site(s) of 3 sectors, " : (isWrapped ? " cells, " : " cell(s), "),
        settings.Get<UintegerValue>("ns3::MampLayoutHelper::Ues"),
        " user(s) ",
        settings.Create<MampLayoutHelper>()->IsRing() ? "at " : "in hexagons of ",
        settings.Get<DoubleValue>("ns3::MampLayoutHelper::Distance"),
        " m, ",
        settings.Get<DoubleValue>("ns3::MampLayoutHelper::Speed"),
        settings.Get<BooleanValue>("ns3::MampHelper::Handover") ? " m/s with handover; " : " m/s; ",
        settings.Get<DoubleValue>("ns3::MampGnbPhy::TxPower"),
        " dBm ",
        feed.IsMatched() ? "" : "available (source impedance " + feed.GetName() + ") ",
        "over ",
        carrier.GetBandwidth() / 1e6,
        " MHz at ",
        carrier.frequency / 1e9,
        " GHz");
}

std::string
DescribeLink(const MampSettings& settings)
{
    const double farShare = settings.Get<DoubleValue>("ns3::MampSpectrumChannel::FarShare");
    return MampText(
        DescribeSetting(settings),
        farShare > 0
            ? MampText("; the weakest ", 100 * farShare, " % of interference and noise at its mean")
            : "",
        settings.Get<StringValue>("ns3::MampHelper::Attachment") == "direct"
            ? "; cells chosen along the straight line"
            : "",
        "; ",
        settings.Get<StringValue>("ns3::MampUeNetDevice::CsiEstimator"),
        " CSI; ",
        settings.Get<UintegerValue>("ns3::MampCodebookHelper::Layers") > 1 &&
                settings.Get<UintegerValue>("ns3::MampUeNetDevice::MaxRank") > 1
            ? "up to two layers; "
            : "",
        settings.Get<StringValue>("ns3::MampUmiStudy::Traffic") == "ftp"
            ? MampText(settings.Get<DoubleValue>("ns3::MampUmiStudy::FileRate"),
                       " files of ",
                       settings.Get<UintegerValue>("ns3::MampUmiStudy::FileSize"),
                       " bytes a second for each user over ")
            : "",
        settings.Get<StringValue>("ns3::MampUmiStudy::Transport"),
        " for ",
        settings.Get<TimeValue>("ns3::MampUmiStudy::Duration").GetSeconds(),
        " s");
}

void
RequireRoom(const MampSettings& settings, const MampArray& array)
{
    const auto count = [&](const std::string& name) -> double {
        return settings.Get<UintegerValue>("ns3::Mamp" + name);
    };
    const std::string link = "ns3::MampSpectrumChannel::";
    const double branches = count("Helper::UeAntennas") *
                            (settings.Get<BooleanValue>("ns3::MampHelper::UeCrossed") ? 2 : 1);
    NetworkSize{count("LayoutHelper::Ues"),
                count("LayoutHelper::Cells"),
                count("LayoutHelper::Cells") * count("LayoutHelper::Sectors"),
                count("LayoutHelper::Sectors") * array.GetGeometry().GetNumElements() * branches,
                settings.Get<DoubleValue>(link + "FarShare"),
                settings.Get<StringValue>(link + "Condition") == "nlos" &&
                    settings.Get<DoubleValue>(link + "IndoorShare") == 0}
        .RequireRoom(settings.Get<DoubleValue>(link + "MaxMemory"));
}

void
FollowStudy(const MampSettings& settings, const std::string& name)
{
    if (settings.Get<BooleanValue>("ns3::MampCodebookHelper::ShowProgress"))
    {
        MampProgress::FollowSimulation("simulating " + name,
                                       settings.Get<TimeValue>("ns3::MampUmiStudy::WarmUp") +
                                           settings.Get<TimeValue>("ns3::MampUmiStudy::Duration"));
    }
}

void
RunFor(Time length)
{
    Simulator::Stop(length);
    Simulator::Run();
}

} // namespace ns3::mamp
