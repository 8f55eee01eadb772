// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-state-model.h"

#include "../array/mamp-power-form.h"
#include "../common/mamp-linear-algebra.h"

namespace ns3::mamp
{

using Eigen::MatrixXcd;

StateModel::StateModel(const MampArray& array, const MampSwitches& state)
    : loads(MatrixXcd::NullaryExpr(
          array.GetNumStates(),
          array.GetGeometry().GetNumParasitic(),
          [&](Eigen::Index own, Eigen::Index k) { return array.GetLoad(k, own); })),
      feed(array.GetFeed()),
      states(array.GetStates(state)),
      active(array.GetGeometry().GetNumActive())
{
    const uint32_t parasitic = states.size();
    const MatrixXcd& z = array.GetCoupling().GetImpedance();
    MatrixXcd loaded = z.bottomRightCorner(parasitic, parasitic);
    for (uint32_t k = 0; k < parasitic; ++k)
    {
        loaded(k, k) += loads(states[k], k);
    }
    MatrixXcd all = MatrixXcd::Identity(z.rows(), z.cols());
    all.bottomLeftCorner(parasitic, active) = -z.bottomLeftCorner(parasitic, active);
    currents = Solve(loaded, all.bottomRows(parasitic), "the loaded parasitics' impedance");
    all.bottomRows(parasitic) = currents;
    weights = Multiply(array.GetCoupling().GetRadiation(), all);
    voltages = Multiply(z.topRows(active), all);
}

MatrixXcd
StateModel::GetBeams(const MampSwitches& target) const
{
    const MampStates wanted = MampUnpackStates(target, loads.rows());
    std::vector<uint32_t> list;
    for (uint32_t k = 0; k < wanted.size(); ++k)
    {
        if (wanted[k] != states[k])
        {
            list.push_back(k);
        }
    }
    const uint32_t count = list.size();
    MatrixXcd system = MatrixXcd::Identity(count, count);
    MatrixXcd drive(count, active);
    for (uint32_t i = 0; i < count; ++i)
    {
        const std::complex<double> change = GetLoadChange(list[i], wanted[list[i]]);
        drive.row(i) = -change * currents.row(list[i]).head(active);
        for (uint32_t j = 0; j < count; ++j)
        {
            system(i, j) += change * currents(list[i], active + list[j]);
        }
    }
    const MatrixXcd sources = Solve(system, drive, "the loaded parasitics' impedance");
    MatrixXcd beams = weights.leftCols(active);
    MatrixXcd input = voltages.leftCols(active);
    for (uint32_t i = 0; i < count; ++i)
    {
        beams.noalias() += weights.col(active + list[i]) * sources.row(i);
        input.noalias() += voltages.col(active + list[i]) * sources.row(i);
    }
    return Multiply(beams, Whiten(GetPowerForm(feed, input)));
}

Eigen::RowVectorXcd
StateModel::Change(uint32_t k, uint32_t state)
{
    const std::complex<double> change = GetLoadChange(k, state);
    Eigen::RowVectorXcd source =
        -change / (1.0 + change * currents(k, active + k)) * currents.row(k);
    for (MatrixXcd* matrix : {&weights, &currents, &voltages})
    {
        const Eigen::VectorXcd column = matrix->col(active + k);
        matrix->noalias() += column * source;
    }
    states[k] = state;
    return source;
}

} // namespace ns3::mamp
