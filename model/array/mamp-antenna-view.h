// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_ANTENNA_VIEW_H
#define MAMP_ANTENNA_VIEW_H

#include "mamp-antenna-array.h"

#include "ns3/antenna-model.h"

namespace ns3
{

/**
 * @ingroup mamp
 * The present pattern of a MampAntennaArray as a plain AntennaModel, for devices that know
 * nothing of arrays: LTE, spectrum Wi-Fi or any other SpectrumPhy.
 *
 * The pattern is that of the array's own frequency. The view warns when a signal on a stock
 * spectrum channel shows that the centre of the receiver's band is more than 2 % away from it.
 */
class MampAntennaView : public AntennaModel
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** @return the array in view; one with default attributes unless the Array attribute is set */
    Ptr<MampAntennaArray> GetArray();

    double GetGainDb(Angles a) override;

  private:
    /** Have every stock spectrum channel report its signals, so that frequencies can be checked. */
    void WatchChannels();

    Ptr<MampAntennaArray> m_array;      ///< The array in view
    const void* m_lastChannel{nullptr}; ///< The newest channel that WatchChannels() has seen
};

} // namespace ns3

#endif // MAMP_ANTENNA_VIEW_H
