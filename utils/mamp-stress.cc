// SPDX-License-Identifier: GPL-2.0-or-later

// The program behind utils/stress.

#include "../model/common/mamp-text.h"
#include "../test/support/mamp-invariants.h"
#include "../test/support/mamp-random-setups.h"

#include <sys/wait.h>
#include <unistd.h>

using namespace ns3;

namespace
{

/** Check a set-up in a process of its own, so that an abort is a fault like any other. */
bool
Passes(const std::vector<std::string>& flags)
{
    constexpr unsigned patience = 600; // seconds
    if (fork() == 0)
    {
        alarm(patience);
        const std::string faults = mamp::DescribeFaults(flags);
        std::cout << faults << std::flush;
        _exit(faults.empty() ? 0 : 1);
    }
    int status = 0;
    wait(&status);
    if (WIFSIGNALED(status))
    {
        std::cout << mamp::MakeCommand(flags) << "\n    ended with signal " << WTERMSIG(status)
                  << std::endl;
    }
    return status == 0;
}

} // namespace

int
main(int argc, char** argv)
{
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    const auto number = arguments.empty() ? std::nullopt : mamp::ToCount(arguments[0], UINT32_MAX);
    return Passes(number ? mamp::DrawSetUp(*number) : arguments) ? 0 : 1;
}
