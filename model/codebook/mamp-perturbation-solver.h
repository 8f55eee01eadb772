// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PERTURBATION_SOLVER_H
#define MAMP_PERTURBATION_SOLVER_H

#include "mamp-centroid-solver.h"

#include "ns3/mamp-quadratic-model.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Chooses a codeword's switch states quickly, by scoring each switch on MampQuadraticModel and
 * closing the best. This is the paper's Algorithm 2. As published, it closes as many as the cap
 * allows, even where a score is negative. It warns of loads and caps at which that model does not
 * hold.
 */
class MampPerturbationSolver : public MampCentroidSolver
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    MampSwitches Choose(const MampRegion& region) const override;

  protected:
    /// The mean error of the currents up to which the model holds: twice the paper's largest.
    static constexpr double MAX_MODEL_ERROR = 0.22;

    /**
     * Make the quadratic model.
     * @param closed how many switches are on in the random states that test it
     * @return its mean relative error of the currents in those states
     */
    double PrepareModel(uint32_t closed);
    /**
     * @param region the channels to serve
     * @param minScore switches that score less stay open
     * @return the highest scoring switches within the cap
     */
    MampSwitches ChooseByScore(const MampRegion& region, double minScore) const;

  private:
    void DoPrepare(uint32_t regions) override;

    std::optional<MampQuadraticModel> m_model; ///< Empty before Prepare()
};

} // namespace ns3

#endif // MAMP_PERTURBATION_SOLVER_H
