// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CREW_H
#define MAMP_CREW_H

#include <atomic>
#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace ns3::mamp
{

/** Tasks that are each run once, by whichever thread gets to them first. They must not throw. */
class Batch
{
  public:
    /** @param count of tasks @param task runs one, by its index */
    Batch(size_t count, std::function<void(size_t)> task);

    /** Run the tasks that nobody has begun, in order. */
    void Help();
    /** Return once a task is done, and work in the meantime. */
    void Finish(size_t index);
    /** The same for all. */
    void FinishAll();

  private:
    /** Run a task, unless somebody has begun it. */
    void Try(size_t index);
    /** Try the next task. @return false if there is none */
    bool TryNext();

    /** How far a task is. */
    enum State : uint8_t
    {
        WAITING,
        RUNNING,
        DONE
    };

    std::function<void(size_t)> m_task;       ///< What to do
    std::vector<std::atomic<State>> m_states; ///< Of each
    std::atomic<size_t> m_next{0};            ///< The first that nobody has tried in order
};

/** Threads that help with batches while their owner goes on. A slot is too short to start new ones.
 */
class Crew
{
  public:
    /** @param helpers how many threads to start */
    explicit Crew(uint32_t helpers);
    ~Crew();
    Crew(const Crew&) = delete;
    Crew& operator=(const Crew&) = delete;

    /** Have the threads help with a batch, in place of the last one. Null ends them. */
    void Offer(std::shared_ptr<Batch> batch);

  private:
    /** The life of one thread. */
    void Work();

    std::mutex m_mutex;                 ///< Guards the batch
    std::condition_variable m_offered;  ///< Wakes those that sleep
    std::shared_ptr<Batch> m_batch;     ///< The latest
    std::atomic<uint64_t> m_offers{0};  ///< So far
    std::vector<std::thread> m_threads; ///< The helpers
};

} // namespace ns3::mamp

#endif // MAMP_CREW_H
