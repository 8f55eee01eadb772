// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_ENERGY_COMPAT_H
#define MAMP_ENERGY_COMPAT_H

#include "ns3/basic-energy-source.h"
#include "ns3/device-energy-model.h"
#include "ns3/energy-source.h"
#include "ns3/mamp-ns3-version.h"

namespace ns3
{

#if MAMP_NS3_MINOR < 42
namespace mampEnergy = ::ns3;
#else
/// Where this ns-3 release keeps its energy framework.
namespace mampEnergy = ::ns3::energy;
#endif

} // namespace ns3

#endif // MAMP_ENERGY_COMPAT_H
