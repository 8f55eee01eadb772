// SPDX-License-Identifier: GPL-2.0-or-later

// What a program keeps when an error or an interrupt ends it early.

#include "../../model/common/mamp-interrupt.h"
#include "../../model/common/mamp-text.h"
#include "../../model/io/mamp-leftover.h"
#include "mamp-command-line.h"

#include <csignal>
#include <ctime>

namespace ns3
{
namespace
{

/** Puts off the signals that end a program while it lives, and then raises one that came. */
class Postponement
{
  public:
    Postponement()
    {
        const mamp::Leftover cleansUp(pid_t{0}); // so that its handlers are those to go back to
        for (size_t k = 0; k < SIGNALS.size(); ++k)
        {
            if (before[k] = std::signal(SIGNALS[k], Note); before[k] == SIG_IGN)
            {
                std::signal(SIGNALS[k], SIG_IGN);
            }
        }
    }

    ~Postponement()
    {
        std::cout.flush();
        End(mamp::g_interrupt.exchange(0));
    }

  private:
    static void Note(int number)
    {
        if (mamp::g_interrupt.exchange(number) == 0)
        {
            first = std::time(nullptr);
        }
        else if (number != SIGPIPE &&
                 std::time(nullptr) - first > 1) // the user insists; timeout sends two at once
        {
            End(number);
        }
    }

    static void End(int number)
    {
        for (size_t k = 0; k < SIGNALS.size(); ++k)
        {
            std::signal(SIGNALS[k], before[k]);
        }
        if (number != 0)
        {
            std::raise(number);
        }
    }

    static constexpr std::array<int, 4> SIGNALS{SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    static inline std::array<void (*)(int), 4> before{}; ///< The handler that each signal had
    static inline std::atomic<std::time_t> first{0};     ///< When the first signal came
};

} // namespace

void
MampCommandLine::RunAndWrite(const std::function<void()>& run, const std::function<void()>& write)
{
    const Postponement postponement;
    try
    {
        run();
    }
    catch (const std::exception&)
    {
        // A table under its own name must be a whole one: a campaign goes by that.
        m_csvPath += m_csvPath.empty() || mamp::StartsWith(m_csvPath, "/dev/") ? "" : ".partial";
        m_plotPath.clear();
        try
        {
            write();
            MampWarn("the run ended early, so these are only the results that were finished",
                     m_csvPath.empty() ? "" : "; their table is " + m_csvPath);
        }
        catch (const std::exception&)
        {
            // Most often nothing was finished. The first error is the one to tell.
        }
        throw;
    }
    write();
}

} // namespace ns3
