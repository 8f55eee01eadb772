// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_BENCHMARK_H
#define MAMP_BENCHMARK_H

#include "ns3/mamp-error.h"

#include <chrono>
#include <functional>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3::mamp
{

/** @return the wall time of some work, in seconds */
inline double
TimeWork(const std::function<void()>& work)
{
    const auto start = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/** What a piece of work cost, and one number that it produced. */
struct Cost
{
    double seconds;      ///< Wall time
    double result;       ///< For checking that the work was the same
    double megabytes{0}; ///< Peak resident memory of its process
};

/** @return the cost that some work reports, run in a process of its own to measure its memory */
inline Cost
InOwnProcess(const std::function<Cost()>& work)
{
    int ends[2] = {};
    MampRequire(pipe(ends) == 0, "cannot make a pipe");
    std::cout.flush();
    const pid_t child = fork();
    Cost cost{};
    if (child == 0)
    {
        cost = work();
        _exit(write(ends[1], &cost, sizeof(cost)) == sizeof(cost) ? 0 : 1);
    }
    close(ends[1]);
    const bool reported = read(ends[0], &cost, sizeof(cost)) == sizeof(cost);
    close(ends[0]);
    rusage usage{};
    MampRequire(child > 0 && wait4(child, nullptr, 0, &usage) == child && reported,
                "a measurement failed");
    cost.megabytes = usage.ru_maxrss * 1024 / 1e6;
    return cost;
}

} // namespace ns3::mamp

#endif // MAMP_BENCHMARK_H
