// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-steering.h"

#include "../phy/mamp-receiver.h"

#include "ns3/mamp-decibel.h"

#include <algorithm>

namespace ns3::mamp
{

namespace
{

/// What each period without a trial adds to a state's claim to the next, in dB.
constexpr double PATIENCE_DB = 0.5;

} // namespace

void
Steering::Start(const std::shared_ptr<const ActiveCodebook>& states)
{
    ++m_period;
    if (states != m_states)
    {
        m_states = states;
        m_chosen = m_chosen < states->GetSize() ? m_chosen : 0;
        Forget();
    }
}

void
Steering::Forget()
{
    m_memories.assign(m_states ? m_states->GetSize() : 0, {});
}

std::vector<uint32_t>
Steering::List(uint32_t count) const
{
    // With room for one, the chosen state takes turns with the others.
    const bool hearsChosen =
        count > 1 || m_memories.size() == 1 || m_memories[m_chosen].period != m_period - 1;
    std::vector<std::pair<double, uint32_t>> claims;
    for (uint32_t state = 0; state < m_memories.size(); ++state)
    {
        const Memory& memory = m_memories[state];
        if (state != m_chosen)
        {
            claims.emplace_back(memory.period < 0 ? -INFINITY
                                                  : PATIENCE_DB * (memory.period - m_period) -
                                                        MampToDb(memory.strength),
                                state);
        }
    }
    std::sort(claims.begin(), claims.end());
    std::vector<uint32_t> states;
    for (size_t k = 0; k < claims.size() && k + (hearsChosen ? 1 : 0) < count; ++k)
    {
        states.push_back(claims[k].second);
    }
    states.insert(states.end(), hearsChosen ? 1 : 0, m_chosen);
    return states;
}

const MampSlotReception&
Steering::Hear(uint32_t state, const MampSlotReception& slot, double weight)
{
    Memory& memory = m_memories[state];
    const double periods = m_period - std::exchange(memory.period, m_period);
    AverageInterference(memory.mean,
                        {{}, slot.states.col(state), slot.noise},
                        1 - std::pow(1 - weight, periods));
    return memory.mean;
}

void
Steering::Rate(uint32_t state, double strength)
{
    m_memories[state].strength = strength;
}

uint32_t
Steering::FindBest() const
{
    uint32_t best = m_chosen;
    for (uint32_t state = 0; state < m_memories.size(); ++state)
    {
        if (m_memories[state].period == m_period &&
            m_memories[state].strength > m_memories[best].strength)
        {
            best = state;
        }
    }
    return best;
}

void
Steering::Choose(uint32_t state)
{
    m_chosen = state;
}

} // namespace ns3::mamp
