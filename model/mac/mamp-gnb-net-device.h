// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_GNB_NET_DEVICE_H
#define MAMP_GNB_NET_DEVICE_H

#include "mamp-net-device.h"

#include "ns3/mamp-codebook.h"
#include "ns3/mamp-gnb-phy.h"

#include <memory>
#include <set>

namespace ns3
{

class MampUeNetDevice;

/**
 * @ingroup mamp
 * The network device of a base station (gNB). It has a queue for each user, a scheduler, link
 * adaptation and retransmissions by HARQ. MampHelper::InstallGnbs() makes it. The MCS table is
 * fixed when its first slot starts.
 *
 * Dispose() ends its radio. It still takes the packets of the users that first attached to it,
 * which reach them through any cell that they hand over to.
 */
class MampGnbNetDevice : public MampNetDevice
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();
    MampGnbNetDevice();

    /**
     * Open the cell, once, on a device that has its node.
     * @param phy the transmitter, which has joined a channel
     * @param codebook the beams of its array
     */
    void Configure(Ptr<MampGnbPhy> phy, const MampCodebook& codebook);
    /**
     * Serve a user from the next slot on.
     * @param ue one that has its node and PHY, and no cell
     */
    void Attach(Ptr<MampUeNetDevice> ue);
    /**
     * Take a user over from another cell, with its queued data. It keeps its place in the network
     * of its first cell, whose device still takes and traces its packets.
     * @param ue an attached user
     * @param interruption for which it sends and receives nothing; at least the present slot
     */
    void HandOver(Ptr<MampUeNetDevice> ue, Time interruption);

    /** @return the PHY */
    Ptr<MampGnbPhy> GetPhy() const;
    /**
     * @return the codebook from which users now choose. The reference stays valid, and unchanged
     * by retraining, for as long as the device exists.
     */
    const MampCodebook& GetCodebook() const;

    /**
     * Change the codebook at both ends. A report is always read against the codebook that it
     * was chosen from, so those in flight stay right.
     * @param codebook the new one
     * @param delay the time to signal it
     */
    void ChangeCodebook(const MampCodebook& codebook, Time delay);

    /**
     * Tell the users' CSI estimators what to expect of H^H H. Without it they expect scatterers
     * all round the horizon.
     * @param covariance with a row and a column for each element, at any scale
     */
    void SetChannelCovariance(const Eigen::MatrixXcd& covariance);

    /**
     * Switch the radio off or on. Queues keep their packets. While it is off, a MampEnergyModel
     * counts only its FixedPower.
     * @param powered false stops it, and true resumes it
     */
    void SetPowered(bool powered);

    /** @return the bytes of the downlink packets that are neither delivered nor dropped yet */
    uint64_t GetPendingBytes() const;

    /**
     * Signature of the Slot trace source.
     * @param transmitting whether the slot that starts is given to a user
     */
    typedef void (*SlotTracedCallback)(bool transmitting);
    /**
     * Signature of the ChannelEstimate trace source.
     * @param ue the user's node id
     * @param estimate what MampCsiEstimator::Estimate() gave it
     */
    typedef void (*EstimateTracedCallback)(uint32_t ue, const Eigen::MatrixXcd& estimate);

  protected:
    void DoDispose() override;

  private:
    Ptr<MampGnbPhy> m_phy; ///< The transmitter
    /// Every codebook that GetCodebook() has returned.
    mutable std::set<std::shared_ptr<const MampCodebook>> m_lent;
};

} // namespace ns3

#endif // MAMP_GNB_NET_DEVICE_H
