// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CELL_H
#define MAMP_CELL_H

#include "ns3/channel.h"
#include "ns3/mac48-address.h"
#include "ns3/net-device.h"

#include <map>
#include <vector>

namespace ns3::mamp
{

/** A base station and its users as routing sees them: one network, with the base station first. */
class Cell : public Channel
{
  public:
    /** Users that follow each other, counted from 0 in the order that they attached. */
    struct Range
    {
        uint32_t first; ///< The first
        uint32_t end;   ///< One past the last
    };

    /** @return the object TypeId */
    static TypeId GetTypeId();

    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t index) const override;

    /** Add the base station, and then each user. */
    void Add(Ptr<NetDevice> device);
    /** @return the users that a frame from the base station to an address is for */
    Range FindUes(Mac48Address to);

  protected:
    void DoDispose() override;

  private:
    std::vector<Ptr<NetDevice>> m_devices;        ///< In order
    std::map<Mac48Address, uint32_t> m_lastFound; ///< Only a hint, since addresses may change
};

} // namespace ns3::mamp

#endif // MAMP_CELL_H
