// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_EVENTS_H
#define MAMP_EVENTS_H

#include "ns3/event-impl.h"
#include "ns3/simulator.h"

#include <memory>

namespace ns3::mamp
{

/**
 * The events of one object, which end with it. Unlike Simulator::ScheduleWithContext() this can
 * take them back, and unlike ns-3.35's Simulator it takes lambdas.
 */
class Events
{
  public:
    Events() = default;
    Events(const Events&) = delete;
    Events& operator=(const Events&) = delete;

    ~Events()
    {
        Cancel();
    }

    /** Call a function after a delay, in the context of a node. */
    template <typename Function>
    void Schedule(uint32_t context, Time delay, Function function)
    {
        if (*m_live)
        {
            Simulator::ScheduleWithContext(context,
                                           delay,
                                           new Event<Function>(m_live, std::move(function)));
        }
    }

    /** Take back every event, and ignore those that are scheduled later. */
    void Cancel()
    {
        *m_live = false;
    }

  private:
    /** Calls its function unless it has been taken back. */
    template <typename Function>
    class Event : public EventImpl
    {
      public:
        /** @param live is false once cancelled */
        Event(std::shared_ptr<const bool> live, Function function)
            : m_live(std::move(live)),
              m_function(std::move(function))
        {
        }

      private:
        void Notify() override
        {
            if (*m_live)
            {
                m_function();
            }
        }

        std::shared_ptr<const bool> m_live; ///< Outlives the owner
        Function m_function;                ///< What to do
    };

    std::shared_ptr<bool> m_live{std::make_shared<bool>(true)}; ///< Shared with the events
};

} // namespace ns3::mamp

#endif // MAMP_EVENTS_H
