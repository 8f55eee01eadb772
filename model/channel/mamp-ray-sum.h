// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RAY_SUM_H
#define MAMP_RAY_SUM_H

#include "../common/mamp-rays.h"

#include <functional>

namespace ns3
{
class PhasedArrayModel;
}

namespace ns3::mamp
{

/** An antenna as a ray meets it: runs of consecutive elements that share a polarised pattern. */
class Elements
{
  public:
    /// Gives the theta and phi components of the field toward a direction and its unit vector.
    using Pattern = std::function<Eigen::Vector2cd(const Direction&, const Eigen::Vector3d&)>;

    /** Elements with one pattern. */
    struct Run
    {
        Pattern pattern;            ///< Of each
        Eigen::MatrixX3d positions; ///< In wavelengths, padded for the kernels
        Eigen::Index count;         ///< Without the padding
    };

    /** \return half-wave dipoles that stand upright at these places, in wavelengths */
    static Elements OfDipoles(const Eigen::Matrix2Xd& positions);
    /** \return the elements of any array, which must outlive them and stay as it is */
    static Elements Of(const PhasedArrayModel& array);

    /** Append elements at these places, in wavelengths. */
    void Add(const Eigen::Matrix3Xd& positions, Pattern pattern);
    /** \return the elements, in order */
    const std::vector<Run>& GetRuns() const;
    /** \return how many there are */
    Eigen::Index GetCount() const;

  private:
    std::vector<Run> m_runs; ///< In order
    Eigen::Index m_count{0}; ///< In all runs
};

/**
 * Apply two antennas to a link's rays, by equations 7.5-22 and 7.5-29 of TR 38.901. Unlike the
 * stock model it evaluates each pattern once for each ray, and many elements' phases at once.
 */
Clusters SumRays(const Drop& drop, const Elements& tx, const Elements& rx);

} // namespace ns3::mamp

#endif // MAMP_RAY_SUM_H
