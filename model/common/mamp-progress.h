// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PROGRESS_H
#define MAMP_PROGRESS_H

#include <chrono>
#include <string>

namespace ns3::mamp
{

/** Tells standard error how far long work has come. Work that ends soon prints nothing. */
class Progress
{
  public:
    /**
     * \param task what is being done
     * \param enabled whether to print at all
     */
    Progress(std::string task, bool enabled);

    /** \param done the share of the work, from 0 to 1 */
    void operator()(double done);

  private:
    using Clock = std::chrono::steady_clock; ///< Wall time

    std::string m_task;        ///< What is being done
    Clock::time_point m_start; ///< When it began
    Clock::time_point m_next;  ///< When to print next
};

} // namespace ns3::mamp

#endif // MAMP_PROGRESS_H
