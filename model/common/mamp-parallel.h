// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PARALLEL_H
#define MAMP_PARALLEL_H

#include <cstddef>
#include <cstdint>
#include <functional>

namespace ns3::mamp
{

/** \return the number of threads that a setting stands for; 0 means one for each core */
uint32_t ResolveThreads(uint32_t threads);

/**
 * Run task(index, worker) for each index below `count`, in no set order. `worker` is below
 * ResolveThreads(threads), and worker 0 is the caller. The first exception is rethrown.
 */
void ParallelFor(uint32_t threads, size_t count, const std::function<void(size_t, uint32_t)>& task);

} // namespace ns3::mamp

#endif // MAMP_PARALLEL_H
