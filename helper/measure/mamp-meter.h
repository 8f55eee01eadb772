// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_METER_H
#define MAMP_METER_H

#include "mamp-result.h"

#include "ns3/mamp-helper.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Measures what users get on a network that a script has built: throughput, delay, files, the
 * radio's levels and the base stations' power. It counts what every PacketSink and UdpServer on a
 * user's node receives, whoever sends it.
 *
 * @code
 * MampMeter meter(mamp, MilliSeconds(200));
 * MampSummary({meter.Run("mine", Seconds(1))}).Print(std::cout);
 * @endcode
 */
class MampMeter
{
  public:
    /**
     * @param mamp the helper whose base stations and users are measured, with any that it installs
     * later
     * @param warmUp the time from now that is left out
     */
    MampMeter(Ptr<MampHelper> mamp, Time warmUp);

    /**
     * Measure the traffic alone, on another radio such as 5G-LENA's, or at the receivers of an
     * uplink.
     * @param users their devices, whose nodes have all their sinks by the end of the warm-up
     * @param warmUp the time from now that is left out
     */
    MampMeter(const NetDeviceContainer& users, Time warmUp);

    /**
     * Simulate to the end of the measurement, and show the progress.
     * @param name of the result
     * @param duration of the measurement, from the end of the warm-up
     * @return Read() at that time, or earlier if the script stops the simulator
     */
    MampResult Run(const std::string& name, Time duration) const;

    /**
     * For a script that runs the simulator itself; call it before Simulator::Destroy().
     * @param name of the result
     * @return all from the end of the warm-up until now, having warned of each of its caveats
     */
    MampResult Read(const std::string& name) const;

  private:
    struct State;
    std::shared_ptr<State> m_state; ///< What has been measured so far
};

} // namespace ns3

#endif // MAMP_METER_H
