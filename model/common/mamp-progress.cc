// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-progress.h"

#include "mamp-error.h"
#include "mamp-following.h"
#include "mamp-interrupt.h"

#include "ns3/simulator.h"

#include <cmath>
#include <memory>

namespace ns3
{

using namespace std::chrono_literals;

namespace
{

bool
IsShownByDefault()
{
    return !mamp::Reader::showsProgress || mamp::Reader::showsProgress();
}

std::string
ShowDuration(double seconds)
{
    if (seconds < 120)
    {
        return MampText(std::lround(seconds), " s");
    }
    return seconds < 7200 ? MampText(std::lround(seconds / 60), " min")
                          : MampText(std::round(seconds / 3600), " h");
}

void
Follow(std::shared_ptr<MampProgress> progress, Time start, Time length)
{
    const Time done = Simulator::Now() - start;
    (*progress)(done.GetDouble() / length.GetDouble());
    const Time step = MilliSeconds(1);
    if (done + step < length)
    {
        Simulator::Schedule(step, &Follow, progress, start, length);
    }
}

void
StartToFollow(std::string task, bool shown, Time length)
{
    if (shown && length.IsStrictlyPositive())
    {
        Follow(std::make_shared<MampProgress>(task, true), Simulator::Now(), length);
    }
}

} // namespace

MampProgress::MampProgress(std::string task)
    : MampProgress(std::move(task), IsShownByDefault())
{
}

MampProgress::MampProgress(std::string task, bool shown)
    : m_task(std::move(task)),
      m_start(Clock::now()),
      m_next(shown ? m_start + 2s : Clock::time_point::max())
{
}

void
MampProgress::FollowSimulation(const std::string& task, Time length)
{
    // The clock starts with the run, not with the rest of the script's set-up.
    Simulator::ScheduleNow(&StartToFollow, task, IsShownByDefault(), length);
}

void
MampProgress::operator()(double done)
{
    if (mamp::g_interrupt != 0)
    {
        throw std::runtime_error("interrupted");
    }
    const Clock::time_point now = Clock::now();
    if (now >= m_next)
    {
        std::cerr << MampText(m_task,
                              ": ",
                              Describe(done, std::chrono::duration<double>(now - m_start).count()),
                              "\n");
        m_next = now + 2s + (now - m_start) / 5; // keeps the log of a long job short
    }
}

std::string
MampProgress::Describe(double done, double seconds)
{
    const std::string past =
        MampText(static_cast<int>(100 * done), " % after ", ShowDuration(seconds));
    return done > 0 ? MampText(past,
                               ", about ",
                               ShowDuration(std::max(1.0, seconds * (1 - done) / done)),
                               " left")
                    : past;
}

} // namespace ns3
