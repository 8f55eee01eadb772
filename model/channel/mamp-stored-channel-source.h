// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_STORED_CHANNEL_SOURCE_H
#define MAMP_STORED_CHANNEL_SOURCE_H

#include "mamp-channel-source.h"

#include <optional>

namespace ns3
{

/**
 * @ingroup mamp
 * Samples made elsewhere, such as a file's. They are shuffled once, in a fixed way, in case
 * they follow a track; training takes from one end and testing from the other.
 */
class MampStoredChannelSource : public MampChannelSource
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /**
     * Give the source its samples.
     * @param channels at any scale; one factor brings them to unit mean power over their subbands
     */
    void SetChannels(MampChannelSet channels);

    std::vector<MampChannelSet> Draw(const std::vector<MampGeometry>& geometries,
                                     const MampDrawRequest& request) override;
    uint32_t GetCapacity() const override;

  private:
    std::optional<MampChannelSet> m_channels; ///< Empty before SetChannels()
    std::vector<uint32_t> m_order;            ///< The shuffle
};

} // namespace ns3

#endif // MAMP_STORED_CHANNEL_SOURCE_H
