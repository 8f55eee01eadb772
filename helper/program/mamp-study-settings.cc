// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-study-settings.h"

#include "../../model/channel/mamp-scenario.h"
#include "../../model/common/mamp-defaults.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/mamp-feed.h"
#include "ns3/mamp-layout-helper.h"
#include "ns3/mamp-mcs.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::mamp
{

namespace
{

std::string
DescribeCondition()
{
    if (const Ptr<Object> model =
            GetDefaultObject("ns3::MampSpectrumChannel::ChannelConditionModel"))
    {
        return model->GetInstanceTypeId().GetName();
    }
    const double indoors = GetDefault<DoubleValue>("ns3::MampSpectrumChannel::IndoorShare");
    return GetDefault<StringValue>("ns3::MampSpectrumChannel::Condition") +
           (indoors > 0 ? MampText(", ", 100 * indoors, " % indoors") : "");
}

} // namespace

MampCarrier
GetDefaultCarrier()
{
    const double frequency = GetDefault<DoubleValue>("ns3::MampAntennaArray::Frequency");
    const uint32_t numerology = GetDefault<UintegerValue>("ns3::MampSpectrumChannel::Numerology");
    const uint32_t blocks = GetDefault<UintegerValue>("ns3::MampSpectrumChannel::ResourceBlocks");
    const double bandwidth = GetDefault<DoubleValue>("ns3::MampSpectrumChannel::Bandwidth");
    return bandwidth > 0 ? MampCarrier::OfBandwidth(frequency, numerology, bandwidth)
                         : MampCarrier{frequency, numerology, blocks};
}

double
GetPeakRate(const MampCarrier& carrier)
{
    const MampMcs top =
        MampMcs::GetTable(GetDefault<UintegerValue>("ns3::MampGnbNetDevice::McsTable")).back();
    return top.GetTransportBlockSize(carrier.resourceBlocks * MampCarrier::SUBCARRIERS *
                                     MampCarrier::SYMBOLS) /
           carrier.GetSlot().GetSeconds();
}

std::string
DescribeSetting()
{
    const MampCarrier carrier = GetDefaultCarrier();
    const MampFeed feed =
        MampFeed::Parse(GetDefault<StringValue>("ns3::MampAntennaArray::SourceImpedance"));
    return MampText(Scenario::Find("").name,
                    " (",
                    DescribeCondition(),
                    "), ",
                    GetDefault<UintegerValue>("ns3::MampLayoutHelper::Cells"),
                    GetDefault<BooleanValue>("ns3::MampSpectrumChannel::WrapAround")
                        ? " wrapped cells, "
                        : " cell(s), ",
                    GetDefault<UintegerValue>("ns3::MampLayoutHelper::Ues"),
                    " user(s) ",
                    CreateObject<MampLayoutHelper>()->IsRing() ? "at " : "in hexagons of ",
                    GetDefault<DoubleValue>("ns3::MampLayoutHelper::Distance"),
                    " m, ",
                    GetDefault<DoubleValue>("ns3::MampLayoutHelper::Speed"),
                    " m/s; ",
                    GetDefault<DoubleValue>("ns3::MampGnbPhy::TxPower"),
                    " dBm ",
                    feed.IsMatched() ? "" : "available (source impedance " + feed.GetName() + ") ",
                    "over ",
                    carrier.GetBandwidth() / 1e6,
                    " MHz");
}

void
RunFor(Time length)
{
    Simulator::Stop(length);
    Simulator::Run();
}

} // namespace ns3::mamp
