// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-antenna-view.h"

#include "../common/mamp-warn-once.h"
#include "../compat/mamp-compat.h"

#include "ns3/channel-list.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-spectrum-channel-base.h"
#include "ns3/pointer.h"

#include <utility>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampAntennaView);

namespace
{

/// How far from the centre of a device's band the array's frequency may lie, as a share of it. The
/// edges tell less: Wi-Fi's are those of its guard bands.
constexpr double BAND_MARGIN = 0.02;

/** Warn if either end of a signal is a view of an array for another band than the receiver's. */
void
CheckBand(Ptr<const SpectrumPhy> tx, Ptr<const SpectrumPhy> rx, double /* lossDb */)
{
    for (const auto& phy : {tx, rx})
    {
        const auto view = DynamicCast<MampAntennaView>(mamp::GetAntenna(*phy));
        const auto bands = view ? rx->GetRxSpectrumModel() : nullptr;
        if (!bands)
        {
            continue;
        }
        const double frequency = view->GetArray()->GetArray().GetFrequency();
        const double low = bands->Begin()->fl;
        const double high = std::prev(bands->End())->fh;
        const bool hearsEverything =
            high > 2 * low && frequency > low && frequency < high; // an analyser
        if (!hearsEverything && std::abs((low + high) / 2 - frequency) > BAND_MARGIN * frequency)
        {
            mamp::WarnOnce("a MampAntennaView shows an array for ",
                           frequency / 1e9,
                           " GHz, but serves a device at ",
                           std::round((low + high) / 2e6) / 1e3,
                           " GHz, where that pattern does not hold. Build the array for that "
                           "frequency, or do not trust that link");
        }
    }
}

} // namespace

TypeId
MampAntennaView::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampAntennaView")
                            .SetParent<AntennaModel>()
                            .SetGroupName("Mamp")
                            .AddConstructor<MampAntennaView>()
                            .AddAttribute("Array",
                                          "The array whose present pattern this antenna has",
                                          PointerValue(),
                                          MakePointerAccessor(&MampAntennaView::m_array),
                                          MakePointerChecker<MampAntennaArray>());
    return tid;
}

Ptr<MampAntennaArray>
MampAntennaView::GetArray()
{
    if (!m_array)
    {
        m_array = CreateObject<MampAntennaArray>();
    }
    return m_array;
}

void
MampAntennaView::WatchChannels()
{
    // An antenna is told neither its device nor its channel.
    const uint32_t count = ChannelList::GetNChannels();
    const void* newest = count > 0 ? PeekPointer(ChannelList::GetChannel(count - 1)) : nullptr;
    if (std::exchange(m_lastChannel, newest) == newest)
    {
        return;
    }
    for (auto channel = ChannelList::Begin(); channel != ChannelList::End(); ++channel)
    {
        if (DynamicCast<SpectrumChannel>(*channel) &&
            !DynamicCast<MampSpectrumChannelBase>(*channel))
        {
            (*channel)->TraceDisconnectWithoutContext("PathLoss", MakeCallback(&CheckBand));
            (*channel)->TraceConnectWithoutContext("PathLoss", MakeCallback(&CheckBand));
        }
    }
}

double
MampAntennaView::GetGainDb(Angles a)
{
    WatchChannels();
    return MampToDb(GetArray()->GetGain(a));
}

} // namespace ns3
