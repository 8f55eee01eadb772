// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_NR_STAND_IN_H
#define MAMP_NR_STAND_IN_H

#include "ns3/mamp-antenna-array.h"
#include "ns3/uniform-planar-array.h"

namespace ns3::mamp
{

/**
 * 5G-LENA steers only a UniformPlanarArray, and with vectors that no MAMP array can radiate. So it
 * keeps an array of one element, and this element leads to the real array. 5G-LENA's copies of the
 * stand-in share it.
 */
class NrStandIn : public AntennaModel
{
  public:
    /** Shrink a stock antenna to a stand-in for an array. */
    static void Install(UniformPlanarArray& stock, const MampArray& array, bool isGnb);
    /** @return an antenna's element if it is a stand-in, and else null */
    static const NrStandIn* Of(const PhasedArrayModel& antenna);
    /** @return the array behind a stand-in, turned as it was last turned; else the antenna itself
     */
    static Ptr<const PhasedArrayModel> Resolve(Ptr<const PhasedArrayModel> antenna);

    /** Throws MampError: what asks has not seen through the stand-in. */
    double GetGainDb(Angles a) override;

    Ptr<MampAntennaArray> array; ///< The real one
    bool isGnb{false};           ///< Or a user

  private:
    mutable double m_bearing{0};  ///< Of the stand-in, as last seen
    mutable double m_downtilt{0}; ///< Likewise
};

} // namespace ns3::mamp

#endif // MAMP_NR_STAND_IN_H
