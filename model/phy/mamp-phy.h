// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PHY_H
#define MAMP_PHY_H

#include "mamp-spectrum-channel.h"

#include "ns3/mamp-spectrum-phy-base.h"
#include "ns3/mobility-model.h"
#include "ns3/net-device.h"

namespace ns3
{

namespace mamp
{
class Links;
}

/**
 * @ingroup mamp
 * The base class of MampGnbPhy and MampUePhy, which ties a radio to its device, its position and a
 * MampSpectrumChannel.
 */
class MampPhy : public MampSpectrumPhyBase
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    void SetDevice(Ptr<NetDevice> device) override;
    Ptr<NetDevice> GetDevice() const override;
    void SetMobility(Ptr<MobilityModel> mobility) override;
    Ptr<MobilityModel> GetMobility() const override;
    void SetChannel(Ptr<SpectrumChannel> channel) override;
    Ptr<const SpectrumModel> GetRxSpectrumModel() const override;

    /** @return the channel; throws MampError before the PHY has joined one */
    Ptr<MampSpectrumChannel> GetChannel() const;

  protected:
    void DoDispose() override;

  private:
    friend class mamp::Links;

    size_t m_place{0};       ///< Among the PHYs of its kind on the channel that it last joined
    Ptr<NetDevice> m_device; ///< May be null
    Ptr<MobilityModel> m_mobility;      ///< Position
    Ptr<MampSpectrumChannel> m_channel; ///< Null before joining
};

} // namespace ns3

#endif // MAMP_PHY_H
