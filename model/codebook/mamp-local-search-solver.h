// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_LOCAL_SEARCH_SOLVER_H
#define MAMP_LOCAL_SEARCH_SOLVER_H

#include "mamp-perturbation-solver.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Finds good switch states by hill climbing, for arrays that are too large for exhaustive search.
 *
 * It climbs by single flips and swaps on the exact model, from Algorithm 2's choice and from the
 * region's previous codeword. It never loses gain, and needs no cap on closed switches.
 * Where the quadratic model does not hold, it also starts from random states and flips any pair.
 * It takes loads of any number of states.
 */
class MampLocalSearchSolver : public MampPerturbationSolver
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    MampSwitches Choose(const MampRegion& region) const override;

  private:
    void DoPrepare(uint32_t regions) override;

    bool m_thorough{false}; ///< Whether the quadratic model does not hold
};

} // namespace ns3

#endif // MAMP_LOCAL_SEARCH_SOLVER_H
