// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_DIPOLE_ANTENNA_MODEL_H
#define MAMP_DIPOLE_ANTENNA_MODEL_H

#include "ns3/antenna-model.h"

namespace ns3
{

/**
 * @ingroup mamp
 * The gain pattern of a vertical half-wave dipole as an ns-3 AntennaModel, for instance for the
 * elements of a UniformPlanarArray.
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
