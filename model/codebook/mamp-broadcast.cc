// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-broadcast.h"

namespace ns3::mamp
{

namespace
{

constexpr int AZIMUTHS = 180;
constexpr double FIRST_STEP = 0.5; // of currents of unit norm
constexpr double LAST_STEP = 0.02;
constexpr double LEAST_RISE = 1.001;

} // namespace

MampCodeword
FindBroadcastCodeword(const MampArray& array, const MampCodebook& codebook)
{
    const MampGeometry& geometry = array.GetGeometry();
    Eigen::MatrixXcd horizon(AZIMUTHS, geometry.GetNumElements());
    for (int k = 0; k < AZIMUTHS; ++k)
    {
        horizon.row(k) = geometry.GetSteering(2 * M_PI * k / AZIMUTHS, M_PI_2);
    }
    const size_t mostOn = codebook.CountMostOn();

    MampSwitches switches(geometry.GetNumParasitic());
    Eigen::VectorXcd currents = Eigen::VectorXcd::Unit(geometry.GetNumActive(), 0);
    double best = 0;
    const auto take = [&](const MampSwitches& newSwitches, const Eigen::VectorXcd& newCurrents) {
        const Eigen::VectorXcd weights =
            array.GetWeights(array.MakeCodeword(newSwitches, newCurrents));
        const double mean = 1 / (horizon * weights).cwiseAbs2().cwiseInverse().mean();
        if (mean > LEAST_RISE * best)
        {
            best = mean;
            switches = newSwitches;
            currents = newCurrents.normalized();
        }
    };
    take(switches, currents);
    for (double step = FIRST_STEP; step > LAST_STEP;)
    {
        const double before = best;
        for (size_t k = 0; k < switches.size(); ++k)
        {
            if (switches[k] || switches.count() < mostOn)
            {
                take(MampSwitches(switches).flip(k), currents);
            }
        }
        for (Eigen::Index k = 0; k < 4 * currents.size(); ++k)
        {
            Eigen::VectorXcd nudged = currents;
            nudged(k / 4) += std::polar(step, M_PI_2 * k);
            take(switches, nudged);
        }
        step /= best > before ? 1 : 2;
    }
    return array.MakeCodeword(switches, currents);
}

} // namespace ns3::mamp
