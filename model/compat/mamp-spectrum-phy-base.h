// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SPECTRUM_PHY_BASE_H
#define MAMP_SPECTRUM_PHY_BASE_H

#include "ns3/antenna-model.h"
#include "ns3/mamp-ns3-version.h"
#include "ns3/phased-array-model.h"
#include "ns3/spectrum-phy.h"

namespace ns3
{

/**
 * @ingroup mamp
 * A SpectrumPhy with a phased array, on any ns-3 release. Scripts use the classes built on it.
 */
class MampSpectrumPhyBase : public SpectrumPhy
{
  public:
    /** @return the PHY's array */
    virtual Ptr<PhasedArrayModel> GetPhasedArray() const = 0;

#if MAMP_NS3_MINOR < 36
    Ptr<AntennaModel> GetRxAntenna() const override
    {
        return nullptr;
    }
#else
    Ptr<Object> GetAntenna() const override
    {
        return GetPhasedArray();
    }
#endif
};

} // namespace ns3

#endif // MAMP_SPECTRUM_PHY_BASE_H
