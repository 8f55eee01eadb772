// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-nr-scheduler.h"

#include "ns3/nr-mac-scheduler-ofdma-mr.h"
#include "ns3/nr-mac-scheduler-ofdma-pf.h"
#include "ns3/nr-mac-scheduler-ofdma-qos.h"
#include "ns3/nr-mac-scheduler-ofdma-random.h"
#include "ns3/nr-mac-scheduler-ofdma-rr.h"
#include "ns3/nr-mac-scheduler-tdma-mr.h"
#include "ns3/nr-mac-scheduler-tdma-pf.h"
#include "ns3/nr-mac-scheduler-tdma-qos.h"
#include "ns3/nr-mac-scheduler-tdma-random.h"
#include "ns3/nr-mac-scheduler-tdma-rr.h"

namespace ns3
{

namespace
{

/** Let scripts name these schedulers in strings. */
template <typename... Bases>
bool
Register()
{
    (MampNrScheduler<Bases>::GetTypeId(), ...);
    return true;
}

[[maybe_unused]] const bool g_registered = Register<NrMacSchedulerTdmaRR,
                                                    NrMacSchedulerTdmaPF,
                                                    NrMacSchedulerTdmaMR,
                                                    NrMacSchedulerTdmaQos,
                                                    NrMacSchedulerTdmaRandom,
                                                    NrMacSchedulerOfdmaRR,
                                                    NrMacSchedulerOfdmaPF,
                                                    NrMacSchedulerOfdmaMR,
                                                    NrMacSchedulerOfdmaQos,
                                                    NrMacSchedulerOfdmaRandom>();

} // namespace

} // namespace ns3
