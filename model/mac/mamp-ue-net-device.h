// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_UE_NET_DEVICE_H
#define MAMP_UE_NET_DEVICE_H

#include "mamp-net-device.h"

#include "ns3/data-rate.h"
#include "ns3/event-id.h"
#include "ns3/mamp-ue-phy.h"
#include "ns3/random-variable-stream.h"

namespace ns3
{

class MampGnbNetDevice;

/**
 * @ingroup mamp
 * The network device of a user (UE). It reports a codeword and a channel quality indicator (CQI)
 * each period, decodes its slots, and sends over an error-free uplink of a set rate and delay.
 * MampHelper::InstallUes() makes it.
 */
class MampUeNetDevice : public MampNetDevice
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();
    MampUeNetDevice();
    ~MampUeNetDevice() override;

    /**
     * Set the PHY, before attaching.
     * @param phy the receiver, which is told of this device
     */
    void SetPhy(Ptr<MampUePhy> phy);
    /** @return the PHY */
    Ptr<MampUePhy> GetPhy() const;
    /** @return the serving base station, or the target of a handover; null while it has none */
    Ptr<MampGnbNetDevice> GetGnb() const;
    /**
     * Leave the network. Data that waits for the user is dropped as NO_ROUTE once the present slot
     * has ended, and so is whatever comes until it attaches again.
     */
    void Detach();

    /**
     * Fix the random streams.
     * @param stream the number of the first random stream to use
     * @return how many streams it took
     */
    int64_t AssignStreams(int64_t stream);

  protected:
    void DoDispose() override;

  private:
    friend class MampGnbNetDevice;

    /** Go to a cell, or to none if that is null, after an interruption. */
    void Move(Ptr<MampGnbNetDevice> target, Time interruption);
    /** End that interruption. */
    void Arrive();

    Ptr<MampUePhy> m_phy;         ///< The receiver
    Ptr<MampGnbNetDevice> m_gnb;  ///< See GetGnb()
    Ptr<MampGnbNetDevice> m_home; ///< Its first cell, which has its queue
    uint32_t m_place{0};          ///< Among that cell's users
    EventId m_arrival;            ///< The end of an interruption
    TracedCallback<const MampHandoverRecord&> m_handoverTrace; ///< Handover
};

} // namespace ns3

#endif // MAMP_UE_NET_DEVICE_H
