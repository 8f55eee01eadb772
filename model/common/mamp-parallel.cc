// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-parallel.h"

#include "mamp-error.h"
#include "mamp-limits.h"

// Boost.Asio 1.74 uses std::exchange without including its header.
// clang-format off
#include <utility>
#include <boost/asio/post.hpp>
#include <boost/asio/thread_pool.hpp>
// clang-format on

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>

namespace ns3::mamp
{

uint32_t
ResolveThreads(uint32_t threads)
{
    MampRequire(threads <= MampLimits::THREADS,
                threads,
                " threads; the limit is ",
                MampLimits::THREADS);
    static const uint32_t cores =
        std::clamp(std::thread::hardware_concurrency(), 1U, MampLimits::THREADS);
    return threads > 0 ? threads : cores;
}

void
ParallelFor(uint32_t threads, size_t count, const std::function<void(size_t, uint32_t)>& task)
{
    std::atomic<size_t> next{0};
    std::exception_ptr failure;
    std::mutex failureMutex;
    const auto work = [&](uint32_t worker) {
        try
        {
            for (size_t index = next++; index < count; index = next++)
            {
                task(index, worker);
            }
        }
        catch (...)
        {
            next = count;
            const std::lock_guard lock(failureMutex);
            failure = failure ? failure : std::current_exception();
        }
    };

    const size_t workers = std::min<size_t>(ResolveThreads(threads), count);
    if (workers > 1)
    {
        boost::asio::thread_pool pool(workers - 1);
        for (uint32_t worker = 1; worker < workers; ++worker)
        {
            boost::asio::post(pool, [&work, worker] { work(worker); });
        }
        work(0);
        pool.join();
    }
    else
    {
        work(0);
    }
    if (failure)
    {
        std::rethrow_exception(failure);
    }
}

} // namespace ns3::mamp
