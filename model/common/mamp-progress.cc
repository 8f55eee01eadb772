// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-progress.h"

#include "mamp-error.h"

namespace ns3::mamp
{

using namespace std::chrono_literals;

Progress::Progress(std::string task, bool enabled)
    : m_task(std::move(task)),
      m_start(Clock::now()),
      m_next(enabled ? m_start + 2s : Clock::time_point::max())
{
}

void
Progress::operator()(double done)
{
    const Clock::time_point now = Clock::now();
    if (now >= m_next)
    {
        std::cerr << MampText(m_task,
                              ": ",
                              static_cast<int>(100 * done),
                              " % after ",
                              (now - m_start) / 1s,
                              " s\n");
        m_next = now + 2s + (now - m_start) / 5; // keeps the log of a long job short
    }
}

} // namespace ns3::mamp
