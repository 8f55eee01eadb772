// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_UE_NET_DEVICE_H
#define MAMP_UE_NET_DEVICE_H

#include "mamp-net-device.h"

#include "ns3/data-rate.h"
#include "ns3/mamp-ue-phy.h"
#include "ns3/random-variable-stream.h"

namespace ns3
{

class MampGnbNetDevice;

/**
 * \ingroup mamp
 * A user: it reports a codeword and a CQI each period, decodes its slots, and sends over an
 * error-free uplink of a set rate and delay.
 */
class MampUeNetDevice : public MampNetDevice
{
  public:
    /** \return the object TypeId */
    static TypeId GetTypeId();

    /** Set the PHY, before attaching. */
    void SetPhy(Ptr<MampUePhy> phy);
    /** \return the PHY */
    Ptr<MampUePhy> GetPhy() const;
    /** \return the serving base station, or null before attaching */
    Ptr<MampGnbNetDevice> GetGnb() const;

    /** Fix the random streams, before the first slot. \return how many it took */
    int64_t AssignStreams(int64_t stream);

  protected:
    void DoDispose() override;

  private:
    friend class mamp::Bearer;

    Ptr<MampUePhy> m_phy;             ///< The receiver
    std::string m_csiEstimator;       ///< Name of a MampCsiEstimator
    Time m_feedbackPeriod;            ///< Between reports
    Time m_feedbackDelay;             ///< Until a report is acted on
    double m_feedbackLoss{0};         ///< Probability
    double m_feedbackBitErrorRate{0}; ///< Probability
    double m_interferenceWeight{0};   ///< Of the newest measurement
    DataRate m_uplinkRate;            ///< Of the return path
    Time m_uplinkDelay;               ///< Of the return path
    int64_t m_estimatorStream{-1};    ///< Negative for automatic
    Ptr<UniformRandomVariable> m_decoding{CreateObject<UniformRandomVariable>()}; ///< Block errors
    Ptr<UniformRandomVariable> m_feedback{CreateObject<UniformRandomVariable>()}; ///< Report errors
    TracedCallback<const MampReportRecord&> m_reportTrace;                        ///< Report
    TracedCallback<const MampSinrRecord&> m_sinrTrace;                            ///< Sinr
    TracedCallback<const MampTransportBlockRecord&> m_blockTrace; ///< TransportBlock
};

} // namespace ns3

#endif // MAMP_UE_NET_DEVICE_H
