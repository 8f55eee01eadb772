// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PARALLEL_H
#define MAMP_PARALLEL_H

#include <cstddef>
#include <cstdint>
#include <functional>

namespace ns3::mamp
{

/** @return the number of threads that a setting stands for; 0 means one for each core */
uint32_t ResolveThreads(uint32_t threads);

/**
 * While it lives, the parallel work that its thread starts is a known part of a longer job. That
 * lets progress come from deep inside a solver, a script's own included.
 */
class Stage
{
  public:
    /** A whole job. @param progress is told the share that is done, on this thread */
    explicit Stage(std::function<void(double)> progress);
    /** The part of the present stage between two shares of it. */
    Stage(double from, double to);
    ~Stage();
    Stage(const Stage&) = delete;
    Stage& operator=(const Stage&) = delete;

    /** Say what share of this thread's present stage is done, if it has one. */
    static void Report(double done);

  private:
    const Stage* m_outer;                   ///< The stage before this one; may be null
    std::function<void(double)> m_progress; ///< Is told the share of this stage
};

/**
 * Run task(index, worker) for each index below `count`, in no set order. `worker` is below
 * ResolveThreads(threads), and worker 0 is the caller. Index 0 is always the caller's, so only that
 * task may call into ns-3. The first exception is rethrown. The work is reported as the whole of
 * the present Stage.
 */
void ParallelFor(uint32_t threads, size_t count, const std::function<void(size_t, uint32_t)>& task);

} // namespace ns3::mamp

#endif // MAMP_PARALLEL_H
