// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PROGRESS_H
#define MAMP_PROGRESS_H

#include "ns3/nstime.h"

#include <chrono>
#include <string>

namespace ns3
{

/**
 * @ingroup mamp
 * Tells standard error how far long work has come, and how long the rest will take at that pace.
 * Work that ends within two seconds prints nothing, and so does all work under --progress=false,
 * or while the default of the attribute behind that flag is false.
 */
class MampProgress
{
  public:
    /** @param task what is being done from now on */
    explicit MampProgress(std::string task);
    /**
     * @param task what is being done from now on
     * @param shown whether to print anything, whatever the default says
     */
    MampProgress(std::string task, bool shown);

    /**
     * Show the progress of the simulator's clock.
     * @param task the label of each line, such as "simulating"
     * @param length the simulated time to follow, from now
     */
    static void FollowSimulation(const std::string& task, Time length);

    /** @param done the share of the work, from 0 to 1 */
    void operator()(double done);

    /**
     * @param done the share of the work, from 0 to 1
     * @param seconds the wall time that it has taken
     * @return a text such as "25 % after 10 s, about 30 s left"
     */
    static std::string Describe(double done, double seconds);

  private:
    using Clock = std::chrono::steady_clock; ///< Wall time

    std::string m_task;        ///< What is being done
    Clock::time_point m_start; ///< When it began
    Clock::time_point m_next;  ///< When to print next
};

} // namespace ns3

#endif // MAMP_PROGRESS_H
