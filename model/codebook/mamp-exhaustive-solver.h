// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_EXHAUSTIVE_SOLVER_H
#define MAMP_EXHAUSTIVE_SOLVER_H

#include "mamp-centroid-solver.h"

#include <memory>

namespace ns3
{

/**
 * @ingroup mamp
 * Finds a codeword's best switch states by trying all that the cap on closed switches allows, on
 * the exact model. This is the paper's Algorithm 1.
 */
class MampExhaustiveSolver : public MampCentroidSolver
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    MampSwitches Choose(const MampRegion& region) const override;

  private:
    void DoPrepare(uint32_t regions) override;
    std::vector<MampSwitches> ChooseAll(const std::vector<MampRegion>& regions) const override;

    class Search;
    std::shared_ptr<const Search> m_search; ///< Every state's beams
    double m_maxOperations{0};              ///< See the attribute
    double m_maxMemory{0};                  ///< Bytes
};

} // namespace ns3

#endif // MAMP_EXHAUSTIVE_SOLVER_H
