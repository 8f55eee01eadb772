// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_DIPOLE_ANTENNA_MODEL_H
#define MAMP_DIPOLE_ANTENNA_MODEL_H

#include "ns3/antenna-model.h"

namespace ns3
{

/**
 * @ingroup mamp
 * A vertical half-wave dipole, for instance as the element of a UniformPlanarArray.
 */
class MampDipoleAntennaModel : public AntennaModel
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    double GetGainDb(Angles a) override;
};

} // namespace ns3

#endif // MAMP_DIPOLE_ANTENNA_MODEL_H
