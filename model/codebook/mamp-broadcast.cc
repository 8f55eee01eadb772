// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-broadcast.h"

#include "../common/mamp-linear-algebra.h"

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
    return FindBroadcastCodeword(array, codebook.CountMostOn(), codebook.Get(0).switches);
}

MampCodeword
FindBroadcastCodeword(const MampArray& array, size_t mostOn, const MampSwitches& frontEndStart)
{
    const MampGeometry& geometry = array.GetGeometry();
    Eigen::MatrixXcd horizon(AZIMUTHS, geometry.GetNumElements());
    for (int k = 0; k < AZIMUTHS; ++k)
    {
        horizon.row(k) = geometry.GetSteering(geometry.FacesForward()
                                                  ? M_PI / 6 + 2 * M_PI / 3 * (k + 0.5) / AZIMUTHS
                                                  : 2 * M_PI * k / AZIMUTHS);
    }

    const MampFrontEnd* frontEnd = array.GetFrontEnd();
    const Eigen::MatrixXcd admittance = frontEnd ? array.GetSourceAdmittance() : Eigen::MatrixXcd();
    const auto make = [&](const MampStates& states, const Eigen::VectorXcd& drives) {
        return array.MakeCodeword(
            MampPackStates(states, array.GetNumStates()),
            frontEnd
                ? Eigen::VectorXcd(Multiply(Multiply(admittance, frontEnd->GetMap(states)), drives))
                : drives);
    };

    MampStates states =
        array.GetStates(frontEnd ? frontEndStart : MampSwitches(array.GetNumSwitches()));
    Eigen::VectorXcd currents = Eigen::VectorXcd::Unit(array.GetNumChains(), 0);
    double best = 0;
    const auto take = [&](const MampStates& newStates, const Eigen::VectorXcd& newCurrents) {
        const Eigen::VectorXcd weights = array.GetWeights(make(newStates, newCurrents));
        const double mean = 1 / (horizon * weights).cwiseAbs2().cwiseInverse().mean();
        if (mean > LEAST_RISE * best)
        {
            best = mean;
            states = newStates;
            currents = newCurrents.normalized();
        }
    };
    take(states, currents);
    for (double step = FIRST_STEP; step > LAST_STEP;)
    {
        const double before = best;
        for (size_t k = 0; k < states.size(); ++k)
        {
            const uint32_t present = states[k];
            for (uint32_t state = 0; state < array.GetNumStates(); ++state)
            {
                MampStates moved = states;
                moved[k] = state;
                const bool fits =
                    frontEnd ? frontEnd->GetMap(moved).size() > 0
                             : array.CountOn(MampPackStates(moved, array.GetNumStates())) <= mostOn;
                if (fits && state != present)
                {
                    take(moved, currents);
                }
            }
        }
        for (Eigen::Index k = 0; k < 4 * currents.size(); ++k)
        {
            Eigen::VectorXcd nudged = currents;
            nudged(k / 4) += std::polar(step, M_PI_2 * k);
            take(states, nudged);
        }
        step /= best > before ? 1 : 2;
    }
    return make(states, currents);
}

} // namespace ns3::mamp
