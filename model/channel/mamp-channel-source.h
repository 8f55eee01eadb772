// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CHANNEL_SOURCE_H
#define MAMP_CHANNEL_SOURCE_H

#include "mamp-channel-set.h"

#include "ns3/mamp-geometry.h"
#include "ns3/mamp-limits.h"
#include "ns3/object.h"

#include <functional>
#include <vector>

namespace ns3
{

/**
 * @ingroup mamp
 * The arguments of MampChannelSource::Draw(): how many samples to draw, at what frequency and from
 * which random streams.
 */
struct MampDrawRequest
{
    static constexpr int64_t STREAMS = 16; ///< How many random streams a draw may use

    uint32_t samples{1};     ///< How many samples
    int64_t stream{0};       ///< The first random stream; the same stream gives the same drops
    bool forTesting{false};  ///< Tells a finite source to keep these apart from training samples
    double frequency{2.4e9}; ///< Carrier, in hertz
    uint32_t threads{0};     ///< 0 for every core
    /// Called now and then with the share of the work that is done; may be empty.
    std::function<void(double)> progress{};
    bool addsNodes{true}; ///< Whether the 3GPP source takes two node ids
};

/**
 * @ingroup mamp
 * The base class of the models that supply channels for training and testing codebooks. Pick a
 * subclass with the Channel attribute of MampCodebookHelper. Samples have unit mean power for each
 * pair of transmit element and receive antenna.
 */
class MampChannelSource : public Object
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /**
     * @param geometries the transmit arrays
     * @param request the number of samples, the carrier and the random streams
     * @return a set for each geometry. A geometric model gives them all the same users and rays.
     */
    virtual std::vector<MampChannelSet> Draw(const std::vector<MampGeometry>& geometries,
                                             const MampDrawRequest& request) = 0;

    /** @return how many samples there are for training and testing together; 0 if endless */
    virtual uint32_t GetCapacity() const;
};

} // namespace ns3

#endif // MAMP_CHANNEL_SOURCE_H
