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

namespace
{

thread_local const Stage* g_stage = nullptr;

} // namespace

Stage::Stage(std::function<void(double)> progress)
    : m_outer(std::exchange(g_stage, this)),
      m_progress(std::move(progress))
{
}

Stage::Stage(double from, double to)
    : Stage([outer = g_stage, from, to](double done) {
          if (outer)
          {
              outer->m_progress(from + done * (to - from));
          }
      })
{
}

Stage::~Stage()
{
    g_stage = m_outer;
}

void
Stage::Report(double done)
{
    if (g_stage)
    {
        g_stage->m_progress(done);
    }
}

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
    std::atomic<size_t> next{1};
    std::exception_ptr failure;
    std::mutex failureMutex;
    const auto work = [&](uint32_t worker) {
        try
        {
            for (size_t index = worker == 0 ? 0 : next++; index < count; index = next++)
            {
                task(index, worker);
                Stage::Report((index + 1.0) / count); // other workers have no stage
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
