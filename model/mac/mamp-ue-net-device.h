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
 * @ingroup mamp
 * A user: it reports a codeword and a CQI each period, decodes its slots, and sends over an
 * error-free uplink of a set rate and delay.
 */
class MampUeNetDevice : public MampNetDevice
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();
    MampUeNetDevice();

    /** Set the PHY, before attaching. */
    void SetPhy(Ptr<MampUePhy> phy);
    /** @return the PHY */
    Ptr<MampUePhy> GetPhy() const;
    /** @return the serving base station, or null before attaching */
    Ptr<MampGnbNetDevice> GetGnb() const;

    /** Fix the random streams, before the first slot. @return how many it took */
    int64_t AssignStreams(int64_t stream);

  protected:
    void DoDispose() override;

  private:
    Ptr<MampUePhy> m_phy; ///< The receiver
};

} // namespace ns3

#endif // MAMP_UE_NET_DEVICE_H
