// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RAY_TRACK_H
#define MAMP_RAY_TRACK_H

#include "mamp-fading.h"

namespace ns3::mamp
{

/**
 * Keeps one drop's rays true while its link moves. TR 38.901 draws every angle as an offset from
 * the direct path, so all of them turn with that path, and no cluster's phase jumps when they do.
 */
class RayTrack
{
  public:
    RayTrack() = default;
    /** @param indoors whether the rays arrive round the horizon, wherever the base station is */
    RayTrack(const Places& drawn, bool indoors);

    /** @return where the rays were drawn */
    const Places& GetDrawn() const;
    /** @return whether the direct path has left the last aim by more than an angle in radians */
    bool HasTurned(const Places& present, double angle) const;

    /** Aim at the present places. @param drawn the paths as drawn @param moved until now */
    void Aim(const Places& present, const Paths& drawn, const Movement& moved);
    /** Turn a drop, as it was drawn, to the last aim. @param carrier in hertz */
    void Apply(Drop& drop, double carrier) const;

  private:
    /** Turn a ray's directions, as they were drawn, to the last aim. */
    void Turn(Direction& departure, Direction& arrival) const;
    /** @return paths, as they were drawn, turned to the last aim */
    Paths Turn(Paths paths) const;

    Places m_drawn;                                 ///< See the constructor
    bool m_indoors{false};                          ///< Likewise
    Eigen::Vector3d m_aim{Eigen::Vector3d::Zero()}; ///< A unit vector along the direct path
    Direction m_turn{0, 0};                         ///< From the path as drawn to that aim
    Eigen::VectorXd m_leads; ///< Metres that keep each cluster's phase; empty before the first aim
};

} // namespace ns3::mamp

#endif // MAMP_RAY_TRACK_H
