// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-perturbation-solver.h"

#include <algorithm>
#include <numeric>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampPerturbationSolver);

TypeId
MampPerturbationSolver::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampPerturbationSolver")
                            .SetParent<MampCentroidSolver>()
                            .SetGroupName("Mamp")
                            .AddConstructor<MampPerturbationSolver>();
    return tid;
}

void
MampPerturbationSolver::DoPrepare(uint32_t /* regions */)
{
    m_model.emplace(GetArray());
}

MampSwitches
MampPerturbationSolver::Choose(const MampRegion& region) const
{
    return ChooseByScore(region, -INFINITY);
}

MampSwitches
MampPerturbationSolver::ChooseByScore(const MampRegion& region, double minScore) const
{
    MampSwitches switches(GetArray().GetGeometry().GetNumParasitic());
    const Eigen::VectorXd scores = m_model->GetScores(region.covariance);
    std::vector<uint32_t> order(switches.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](uint32_t a, uint32_t b) {
        return scores(a) > scores(b);
    });
    for (uint32_t rank = 0; rank < GetMaxOn() && scores(order[rank]) >= minScore; ++rank)
    {
        switches.set(order[rank]);
    }
    return switches;
}

} // namespace ns3
