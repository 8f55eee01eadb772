// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CREW_H
#define MAMP_CREW_H

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>
#include <vector>

namespace ns3::mamp
{

/** Tasks that are each run once, by whichever thread gets to them first. */
class Batch
{
  public:
    /** @param count of tasks @param task runs one, by its index */
    Batch(size_t count, std::function<void(size_t)> task);

    /** Run the tasks that nobody has begun, in order. */
    void Help();
    /** Work until a task has ended, however it did. */
    void Await(size_t index);
    /** Return once a task has ended, and work in the meantime. Throws what the task threw. */
    void Finish(size_t index);
    /** Return once all tasks have ended. Throws what the first that failed threw. */
    void FinishAll();
    /** Return once all tasks have ended, however they did. */
    void Wait();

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

    std::function<void(size_t)> m_task;         ///< What to do
    std::vector<std::atomic<State>> m_states;   ///< How far each task is
    std::vector<std::exception_ptr> m_failures; ///< What each task threw, if anything
    std::atomic<size_t> m_next{0};              ///< The first that nobody has tried in order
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
