// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-state-model.h"

#include "../array/mamp-power-form.h"
#include "../common/mamp-linear-algebra.h"

namespace ns3::mamp
{

using Eigen::MatrixXcd;

StateModel::StateModel(const MampArray& array, const MampSwitches& state)
    : loads(array.GetLoads()),
      feed(array.GetFeed()),
      switches(state),
      active(array.GetGeometry().GetNumActive())
{
    const uint32_t parasitic = switches.size();
    const MatrixXcd& z = array.GetCoupling().GetImpedance();
    MatrixXcd loaded = z.bottomRightCorner(parasitic, parasitic);
    for (uint32_t k = 0; k < parasitic; ++k)
    {
        loaded(k, k) += loads.GetImpedance(k, switches[k]);
    }
    MatrixXcd all = MatrixXcd::Identity(z.rows(), z.cols());
    all.bottomLeftCorner(parasitic, active) = -z.bottomLeftCorner(parasitic, active);
    currents = Solve(loaded, all.bottomRows(parasitic), "the loaded parasitics' impedance");
    all.bottomRows(parasitic) = currents;
    weights = Multiply(array.GetCoupling().GetRadiation(), all);
    voltages = Multiply(z.topRows(active), all);
}

std::complex<double>
StateModel::GetLoadChange(uint32_t k) const
{
    return loads.GetImpedance(k, !switches[k]) - loads.GetImpedance(k, switches[k]);
}

MatrixXcd
StateModel::GetBeams(const MampSwitches& toggled) const
{
    std::vector<uint32_t> list;
    for (size_t k = toggled.find_first(); k != MampSwitches::npos; k = toggled.find_next(k))
    {
        list.push_back(k);
    }
    const uint32_t count = list.size();
    MatrixXcd system = MatrixXcd::Identity(count, count);
    MatrixXcd drive(count, active);
    for (uint32_t i = 0; i < count; ++i)
    {
        const std::complex<double> change = GetLoadChange(list[i]);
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
StateModel::Toggle(uint32_t k)
{
    const std::complex<double> change = GetLoadChange(k);
    Eigen::RowVectorXcd source =
        -change / (1.0 + change * currents(k, active + k)) * currents.row(k);
    for (MatrixXcd* matrix : {&weights, &currents, &voltages})
    {
        const Eigen::VectorXcd column = matrix->col(active + k);
        matrix->noalias() += column * source;
    }
    switches.flip(k);
    return source;
}

} // namespace ns3::mamp
