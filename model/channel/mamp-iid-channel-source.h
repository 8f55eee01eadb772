// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_IID_CHANNEL_SOURCE_H
#define MAMP_IID_CHANNEL_SOURCE_H

#include "mamp-channel-source.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Independent Rayleigh fading at every element. It ignores how close the elements are, and so
 * rewards superdirective states: use it to compare with the paper, not to predict a link.
 */
class MampIidChannelSource : public MampChannelSource
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    std::vector<MampChannelSet> Draw(const std::vector<MampGeometry>& geometries,
                                     const MampDrawRequest& request) override;

  private:
    uint32_t m_receiveAntennas{1}; ///< Rows of a sample
};

} // namespace ns3

#endif // MAMP_IID_CHANNEL_SOURCE_H
