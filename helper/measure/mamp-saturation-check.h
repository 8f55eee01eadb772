// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SATURATION_CHECK_H
#define MAMP_SATURATION_CHECK_H

#include "ns3/net-device-container.h"
#include "ns3/nstime.h"

#include <functional>
#include <string>
#include <vector>

namespace ns3
{

/**
 * @ingroup mamp
 * Says when a throughput that was meant to measure the radio was limited by something else: a full
 * uplink, sources that ran dry, TCP's window, or too few HARQ processes. It also counts the users
 * that had a good SINR and got nothing.
 *
 * Make it when the measurement starts, and ask it before Simulator::Destroy():
 * @code
 * const MampSaturationCheck saturation(mamp->GetGnbs());
 * Simulator::Run();
 * saturation.Warn();
 * @endcode
 */
class MampSaturationCheck
{
  public:
    /** @param gnbs the base stations, all of whose users are to have endless downloads */
    explicit MampSaturationCheck(const NetDeviceContainer& gnbs);

    /** @return a sentence on each limit since this was made; none for less than 10 ms */
    std::vector<std::string> GetFindings() const;

    /**
     * Print each finding as a warning, unless one of its kind was printed under this name.
     * @param name of the run, such as its array's; may be empty
     * @return GetFindings()
     */
    std::vector<std::string> Warn(const std::string& name = "") const;

  private:
    std::function<std::vector<std::string>()> m_find; ///< Holds the counts at the start
};

} // namespace ns3

#endif // MAMP_SATURATION_CHECK_H
