// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-crew.h"

#include <chrono>

namespace ns3::mamp
{

Batch::Batch(size_t count, std::function<void(size_t)> task)
    : m_task(std::move(task)),
      m_states(count),
      m_failures(count)
{
}

void
Batch::Try(size_t index)
{
    if (State waiting = WAITING; m_states[index].compare_exchange_strong(waiting, RUNNING))
    {
        try
        {
            m_task(index);
        }
        catch (...)
        {
            m_failures[index] = std::current_exception();
        }
        m_states[index] = DONE;
    }
}

bool
Batch::TryNext()
{
    const size_t index = m_next++;
    if (index < m_states.size())
    {
        Try(index);
    }
    return index < m_states.size();
}

void
Batch::Help()
{
    while (TryNext())
    {
    }
}

void
Batch::Await(size_t index)
{
    Try(index);
    while (m_states[index] != DONE)
    {
        if (!TryNext())
        {
            std::this_thread::yield();
        }
    }
}

void
Batch::Finish(size_t index)
{
    Await(index);
    if (m_failures[index])
    {
        std::rethrow_exception(m_failures[index]);
    }
}

void
Batch::Wait()
{
    for (size_t index = 0; index < m_states.size(); ++index)
    {
        Await(index);
    }
}

void
Batch::FinishAll()
{
    Wait(); // or a task could outlive what it reads
    for (size_t index = 0; index < m_states.size(); ++index)
    {
        Finish(index);
    }
}

Crew::Crew(uint32_t helpers)
{
    while (m_threads.size() < helpers)
    {
        m_threads.emplace_back([this] { Work(); });
    }
}

Crew::~Crew()
{
    Offer(nullptr);
    for (std::thread& thread : m_threads)
    {
        thread.join();
    }
}

void
Crew::Offer(std::shared_ptr<Batch> batch)
{
    {
        const std::lock_guard lock(m_mutex);
        m_batch = std::move(batch);
        ++m_offers;
    }
    m_offered.notify_all();
}

void
Crew::Work()
{
    for (uint64_t seen = 0;;)
    {
        // The next slot is usually nearer than a sleeping thread could wake.
        const auto patience = std::chrono::steady_clock::now() + std::chrono::microseconds(500);
        while (m_offers == seen && std::chrono::steady_clock::now() < patience)
        {
            std::this_thread::yield();
        }
        std::unique_lock lock(m_mutex);
        m_offered.wait(lock, [&] { return m_offers != seen; });
        seen = m_offers;
        const std::shared_ptr<Batch> batch = m_batch;
        lock.unlock();
        if (!batch)
        {
            return;
        }
        batch->Help();
    }
}

} // namespace ns3::mamp
