// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ue-net-device.h"

#include "mamp-gnb-net-device.h"

#include "ns3/double.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampUeNetDevice);

TypeId
MampUeNetDevice::GetTypeId()
{
    using Self = MampUeNetDevice;
    static TypeId tid =
        TypeId("ns3::MampUeNetDevice")
            .SetParent<MampNetDevice>()
            .SetGroupName("Mamp")
            .AddConstructor<Self>()
            .AddAttribute("Phy",
                          "The receiver",
                          TypeId::ATTR_GET,
                          PointerValue(),
                          MakePointerAccessor(&Self::m_phy),
                          MakePointerChecker<MampUePhy>())
            .AddAttribute("CsiEstimator",
                          "ideal, pilots, or the TypeId name of a MampCsiEstimator",
                          StringValue("ideal"),
                          MakeStringAccessor(&Self::m_csiEstimator),
                          MakeStringChecker())
            .AddAttribute("FeedbackPeriod",
                          "Time between reports, a whole number of slots",
                          TimeValue(MilliSeconds(5)),
                          MakeTimeAccessor(&Self::m_feedbackPeriod),
                          MakeTimeChecker(MicroSeconds(1)))
            .AddAttribute("FeedbackDelay",
                          "From a measurement until the base station may act on it",
                          TimeValue(MilliSeconds(2)),
                          MakeTimeAccessor(&Self::m_feedbackDelay),
                          MakeTimeChecker(Seconds(0)))
            .AddAttribute("FeedbackLoss",
                          "Probability that a report is lost",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_feedbackLoss),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("FeedbackBitErrorRate",
                          "Probability that a bit of a report is flipped unnoticed",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_feedbackBitErrorRate),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("InterferenceWeight",
                          "Share of the newest measurement in the mean interference behind a CQI",
                          DoubleValue(0.25),
                          MakeDoubleAccessor(&Self::m_interferenceWeight),
                          MakeDoubleChecker<double>(1e-3, 1))
            .AddAttribute("UplinkRate",
                          "Rate of this user's return path",
                          DataRateValue(DataRate("10Mbps")),
                          MakeDataRateAccessor(&Self::m_uplinkRate),
                          MakeDataRateChecker())
            .AddAttribute("UplinkDelay",
                          "Delay of this user's return path, and of address resolution either way",
                          TimeValue(MilliSeconds(2)),
                          MakeTimeAccessor(&Self::m_uplinkDelay),
                          MakeTimeChecker(Seconds(0)))
            .AddTraceSource("Report",
                            "The user has made a report",
                            MakeTraceSourceAccessor(&Self::m_reportTrace),
                            "ns3::MampReportRecord::TracedCallback")
            .AddTraceSource("Sinr",
                            "A slot for this user has ended",
                            MakeTraceSourceAccessor(&Self::m_sinrTrace),
                            "ns3::MampSinrRecord::TracedCallback")
            .AddTraceSource("TransportBlock",
                            "The user has tried to decode a transport block",
                            MakeTraceSourceAccessor(&Self::m_blockTrace),
                            "ns3::MampTransportBlockRecord::TracedCallback");
    return tid;
}

void
MampUeNetDevice::DoDispose()
{
    if (m_phy)
    {
        m_phy->Dispose();
    }
    m_phy = nullptr;
    MampNetDevice::DoDispose();
}

void
MampUeNetDevice::SetPhy(Ptr<MampUePhy> phy)
{
    m_phy = phy;
    phy->SetDevice(this);
}

Ptr<MampUePhy>
MampUeNetDevice::GetPhy() const
{
    return m_phy;
}

Ptr<MampGnbNetDevice>
MampUeNetDevice::GetGnb() const
{
    const Ptr<Channel> cell = GetChannel();
    return cell ? DynamicCast<MampGnbNetDevice>(cell->GetDevice(0)) : nullptr;
}

int64_t
MampUeNetDevice::AssignStreams(int64_t stream)
{
    m_decoding->SetStream(stream);
    m_feedback->SetStream(stream + 1);
    m_estimatorStream = stream + 2;
    return 3;
}

} // namespace ns3
