// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PARABOLIC_SWEEP_H
#define MAMP_PARABOLIC_SWEEP_H

#include "mamp-coupling.h"

#include "ns3/mamp-error.h"

#include <memory>
#include <mutex>

namespace ns3::mamp
{

/// How far on either side of its frequency a coupling is solved again, and stored.
constexpr double SWEEP_STEP = 0.025;

/**
 * Open-circuit matrices have no resonance nearby, so three frequencies describe a band.
 * @param centre the coupling at its own frequency
 * @param solve is asked once for each side, when that is first needed
 * @return the coupling, with a sweep along the parabola through all three
 */
inline MampCoupling
WithParabolicSweep(const MampCoupling& centre, MampCoupling::Sweep solve)
{
    struct Sides
    {
        std::mutex mutex;
        std::vector<MampCoupling> solved;
    };

    return centre.WithSweep(
        [centre, solve = std::move(solve), sides = std::make_shared<Sides>()](double ratio) {
            const double t = (ratio - 1) / SWEEP_STEP;
            MampRequire(std::abs(t) < 2.001,
                        "it is followed only within ",
                        200 * SWEEP_STEP,
                        " % of its frequency");
            const std::lock_guard lock(sides->mutex);
            if (sides->solved.empty())
            {
                sides->solved = {solve(1 - SWEEP_STEP), solve(1 + SWEEP_STEP)};
            }
            if (std::abs(std::abs(t) - 1) < 1e-9) // exactly, so that a stored copy sweeps the same
            {
                return sides->solved[t < 0 ? 0 : 1];
            }
            const auto blend = [&](auto get) -> Eigen::MatrixXcd {
                return t * (t - 1) / 2 * (sides->solved[0].*get)() + (1 - t * t) * (centre.*get)() +
                       t * (t + 1) / 2 * (sides->solved[1].*get)();
            };
            return MampCoupling::FromSolver(blend(&MampCoupling::GetImpedance),
                                            blend(&MampCoupling::GetRadiation),
                                            centre.GetName());
        });
}

} // namespace ns3::mamp

#endif // MAMP_PARABOLIC_SWEEP_H
