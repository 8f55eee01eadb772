// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_LOCAL_SEARCH_SOLVER_H
#define MAMP_LOCAL_SEARCH_SOLVER_H

#include "mamp-perturbation-solver.h"

namespace ns3
{

/**
 * \ingroup mamp
 * Climbs by single flips and swaps on the exact model, from Algorithm 2's choice and from the
 * region's previous codeword. It never loses gain, and needs no cap on closed switches.
 */
class MampLocalSearchSolver : public MampPerturbationSolver
{
  public:
    /** \return the object TypeId */
    static TypeId GetTypeId();

    MampSwitches Choose(const MampRegion& region) const override;
};

} // namespace ns3

#endif // MAMP_LOCAL_SEARCH_SOLVER_H
