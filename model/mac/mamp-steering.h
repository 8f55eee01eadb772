// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_STEERING_H
#define MAMP_STEERING_H

#include "../phy/mamp-active-codebook.h"

#include "ns3/mamp-ue-phy.h"

#include <cmath>

namespace ns3::mamp
{

/** What a terminal remembers of its states in one cell, and which of them it tries next. */
class Steering
{
  public:
    /** Start a period. A new codebook, or a new array under it, makes it forget. */
    void Start(const std::shared_ptr<const ActiveCodebook>& states);

    /** @return the states to hear in this period, at most so many; any chosen one comes last */
    std::vector<uint32_t> List(uint32_t count) const;

    /** @return the mean interference through a state, with a slot's added at a period's weight */
    const MampSlotReception& Hear(uint32_t state, const MampSlotReception& slot, double weight);

    /** Keep what a state that has been heard is worth. @param strength grows with the SINR */
    void Rate(uint32_t state, double strength);

    /** @return the strongest of this period's states and the chosen one, as that was last rated */
    uint32_t FindBest() const;

    /** @param state the one that the terminal is to be in */
    void Choose(uint32_t state);

    /** Forget the present cell, but stay in the chosen state. */
    void Forget();

  private:
    /** What is known of one state. */
    struct Memory
    {
        MampSlotReception mean{}; ///< The running mean of the interference
        double strength{0};       ///< Its latest rating
        int64_t period{-1};       ///< The period in which it was last heard; negative for never
    };

    std::shared_ptr<const ActiveCodebook> m_states; ///< The codebook that the memories are of
    std::vector<Memory> m_memories;                 ///< One for each of its codewords
    uint32_t m_chosen{0}; ///< The state that the terminal is in, or is about to be in
    int64_t m_period{0};  ///< Counts the periods
};

} // namespace ns3::mamp

#endif // MAMP_STEERING_H
