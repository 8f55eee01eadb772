// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-slot-clock.h"

#include <algorithm>
#include <utility>

namespace ns3::mamp
{

SlotClock::SlotClock(Time slot, uint32_t context, Start startGnb)
    : m_slot(slot),
      m_context(context),
      m_startGnb(std::move(startGnb))
{
    const int64_t steps = slot.GetTimeStep();
    const Time wait = TimeStep((steps - Simulator::Now().GetTimeStep() % steps) % steps);
    // One more event lets users that are installed at the same instant have the first slot too.
    m_events.Schedule(m_context, wait, [this] {
        m_events.Schedule(m_context, Time(), [this] { Tick(); });
    });
}

Time
SlotClock::GetSlot() const
{
    return m_slot;
}

void
SlotClock::AddUe(std::function<bool(uint64_t)> startUe)
{
    m_startUes.push_back(std::move(startUe));
}

void
SlotClock::AtEndOfSlot(uint32_t context, std::function<void()> end)
{
    ++m_ending;
    m_events.Schedule(context, m_slot, [this, end = std::move(end)] {
        end();
        if (--m_ending == 0 && std::exchange(m_waiting, false))
        {
            m_events.Schedule(m_context, Time(), [this] { Tick(); });
        }
    });
}

void
SlotClock::Stop()
{
    m_stopped = true;
}

void
SlotClock::Tick()
{
    m_waiting = m_ending > 0;
    if (m_waiting || m_stopped)
    {
        return;
    }
    const uint64_t slot = Simulator::Now().GetTimeStep() / m_slot.GetTimeStep();
    m_startUes.erase(std::remove_if(m_startUes.begin(),
                                    m_startUes.end(),
                                    [slot](const auto& start) { return !start(slot); }),
                     m_startUes.end());
    m_startGnb(slot);
    m_events.Schedule(m_context, m_slot, [this] { Tick(); });
}

} // namespace ns3::mamp
