// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SLOT_CLOCK_H
#define MAMP_SLOT_CLOCK_H

#include "../common/mamp-events.h"

#include <functional>
#include <vector>

namespace ns3::mamp
{

/**
 * The slots of one cell, which count from time 0. At each boundary, users end the last slot, users
 * start the next, and then the base station does. The clock keeps that order whichever way the
 * simulator breaks ties, so feedback without delay is in time for the next slot.
 */
class SlotClock
{
  public:
    using Start = std::function<void(uint64_t)>; ///< Gets the number of the slot

    /** Start at the next boundary. @param context the base station's node */
    SlotClock(Time slot, uint32_t context, Start startGnb);

    /** @return the length of a slot */
    Time GetSlot() const;
    /** Call a user at the start of every slot from the next on, until it returns false. */
    void AddUe(std::function<bool(uint64_t)> startUe);
    /** At the start of a slot, have a function called at its end, in the context of a node. */
    void AtEndOfSlot(uint32_t context, std::function<void()> end);
    /** Start no more slots. The one on the air still ends. */
    void Stop();

  private:
    /** Start a slot, or have the last user that ends the one before do so. */
    void Tick();

    Time m_slot;                                           ///< Length
    uint32_t m_context;                                    ///< The base station's node
    Start m_startGnb;                                      ///< Called last
    std::vector<std::function<bool(uint64_t)>> m_startUes; ///< In order
    size_t m_ending{0};    ///< Users that have yet to end their slot
    bool m_waiting{false}; ///< Whether the next slot waits for them
    bool m_stopped{false}; ///< See Stop()
    Events m_events;       ///< Boundaries
};

} // namespace ns3::mamp

#endif // MAMP_SLOT_CLOCK_H
