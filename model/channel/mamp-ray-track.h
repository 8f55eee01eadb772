// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RAY_TRACK_H
#define MAMP_RAY_TRACK_H

#include "mamp-fading.h"

namespace ns3::mamp
{

/**
 * Keeps one drop's rays true while its link moves. TR 38.901 draws every angle as an offset from
 * the direct path, so all of them turn with that path, and no cluster's phase jumps when they do.
 * It needs no rays until it is applied to them.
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

    /** @return how often it has been aimed */
    size_t CountAims() const;

    /** Aim at the present places. @param moved until now */
    void Aim(const Places& present, const Movement& moved);
    /** Turn a drop, as it was drawn, to the last aim. @param carrier in hertz */
    void Apply(Drop& drop, double carrier) const;

  private:
    /** One call of Aim(). */
    struct Step
    {
        Direction turn; ///< From the direct path as it was drawn
        Movement moved; ///< Until then
    };

    /** Turn a ray's directions, as they were drawn, by some angles. */
    void Turn(Direction& departure, Direction& arrival, const Direction& turn) const;
    /** @return paths, as they were drawn, turned by some angles */
    Paths Turn(Paths paths, const Direction& turn) const;

    Places m_drawn;                                 ///< Where the rays were drawn
    bool m_indoors{false};                          ///< Whether they arrive round the horizon
    Eigen::Vector3d m_aim{Eigen::Vector3d::Zero()}; ///< A unit vector along the direct path
    std::vector<Step> m_steps;                      ///< In order
};

} // namespace ns3::mamp

#endif // MAMP_RAY_TRACK_H
