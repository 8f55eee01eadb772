// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_GNB_NET_DEVICE_H
#define MAMP_GNB_NET_DEVICE_H

#include "mamp-net-device.h"

#include "ns3/mamp-codebook.h"
#include "ns3/mamp-gnb-phy.h"

namespace ns3
{

class MampUeNetDevice;

/**
 * \ingroup mamp
 * A base station: a queue for each user, a scheduler, link adaptation and HARQ. Attributes
 * that pick a model or a table are read when its first slot starts.
 */
class MampGnbNetDevice : public MampNetDevice
{
  public:
    /** \return the object TypeId */
    static TypeId GetTypeId();

    /** Open the cell, once, on a device that has its node and a PHY that has joined a channel. */
    void Configure(Ptr<MampGnbPhy> phy, const MampCodebook& codebook);
    /** Serve a user from the next slot on. */
    void Attach(Ptr<MampUeNetDevice> ue);

    /** \return the PHY */
    Ptr<MampGnbPhy> GetPhy() const;
    /** \return the codebook from which users now choose */
    const MampCodebook& GetCodebook() const;

    /**
     * Change the codebook at both ends. A report is always read against the codebook that it
     * was chosen from, so those in flight stay right.
     * \param codebook the new one
     * \param delay the time to signal it
     */
    void ChangeCodebook(const MampCodebook& codebook, Time delay);

    /**
     * Tell the users' CSI estimators what to expect of H^H H, before the first slot. Without
     * it they expect scatterers all round the horizon.
     */
    void SetChannelCovariance(const Eigen::MatrixXcd& covariance);

    /** Stop or resume scheduling, as when a battery empties. Queues keep their packets. */
    void SetPowered(bool powered);

    /** \return the bytes of the downlink packets that are neither delivered nor dropped yet */
    uint64_t GetPendingBytes() const;

    /** Signature of the Slot trace source. */
    typedef void (*SlotTracedCallback)(bool transmitting);
    /** Signature of the ChannelEstimate trace source; see MampCsiEstimator::Estimate(). */
    typedef void (*EstimateTracedCallback)(uint32_t ue, const Eigen::MatrixXcd& estimate);

  protected:
    void DoDispose() override;

  private:
    friend class mamp::Bearer;
    friend class mamp::Cell;

    /** \return the cell; throws MampError before Configure() */
    mamp::Cell& GetCell() const;

    Ptr<MampGnbPhy> m_phy;            ///< The transmitter
    std::string m_scheduler;          ///< Name of a MampScheduler
    std::string m_errorModel;         ///< Name of a MampErrorModel
    uint32_t m_mcsTable{0};           ///< 1 or 2
    int32_t m_fixedMcs{0};            ///< Negative for link adaptation
    uint32_t m_minCqi{0};             ///< Users below this get no new data
    double m_targetBler{0};           ///< Of first transmissions
    double m_outerLoopStepDb{0};      ///< After a failure
    uint32_t m_harqProcesses{0};      ///< For each user
    uint32_t m_maxTransmissions{0};   ///< Of one transport block
    Time m_harqDelay;                 ///< Until the base station learns an outcome
    uint32_t m_dataSymbols{0};        ///< In a slot
    uint32_t m_segmentOverhead{0};    ///< Bytes
    double m_reportEfficiency{0};     ///< Bits for each resource element
    Time m_settlingTime;              ///< Of the switches
    bool m_powered{true};             ///< See SetPowered()
    Eigen::MatrixXcd m_covariance;    ///< Empty unless set
    TracedCallback<bool> m_slotTrace; ///< Slot
    TracedCallback<const MampCodewordRecord&> m_codewordTrace;         ///< Codeword
    TracedCallback<uint32_t, const Eigen::MatrixXcd&> m_estimateTrace; ///< ChannelEstimate
};

} // namespace ns3

#endif // MAMP_GNB_NET_DEVICE_H
