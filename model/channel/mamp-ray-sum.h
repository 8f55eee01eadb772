// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RAY_SUM_H
#define MAMP_RAY_SUM_H

#include "../common/mamp-rays.h"

#include <functional>

namespace ns3
{
class MampGeometry;
class PhasedArrayModel;
} // namespace ns3

namespace ns3::mamp
{

class FieldGrid;

/** An antenna as a ray meets it: runs of consecutive elements. */
class Elements
{
  public:
    /// Gives the theta and phi components of the field toward a direction and its unit vector.
    using Pattern = std::function<Eigen::Vector2cd(const Direction&, const Eigen::Vector3d&)>;

    /** Elements that share one polarised pattern, or have their own in one table. */
    struct Run
    {
        /** Set the fields toward a direction: one column, or one for each element of a table. */
        void Meet(const Direction& direction,
                  const Eigen::Vector3d& vector,
                  Eigen::Matrix2Xcd& fields) const;

        Pattern pattern;                 ///< Of each, unless there is a table
        Eigen::MatrixX3d positions;      ///< In wavelengths, padded for the kernels
        Eigen::Index count;              ///< Without the padding
        const FieldGrid* table{nullptr}; ///< Its fields have the phases of their positions
        Eigen::Matrix3d rotation{Eigen::Matrix3d::Identity()}; ///< From the table's coordinates
        Eigen::Vector3d offset{Eigen::Vector3d::Zero()}; ///< Of a sender's origin, in wavelengths
    };

    /** @return half-wave dipoles that stand upright at these places, in wavelengths */
    static Elements OfDipoles(const Eigen::Matrix2Xd& positions);
    /** @return two isotropic elements at the origin, polarised along theta and along phi */
    static Elements OfCrossedPair();
    /** @return the radiators of a geometry, which must outlive them, after a rotation */
    static Elements Of(const MampGeometry& geometry, const Eigen::Matrix3d& rotation);
    /**
     * @return the elements of any array, which must outlive them and stay as it is. They may call
     * into ns-3; see IsPure().
     */
    static Elements Of(const PhasedArrayModel& array);

    /** Append elements at these places, in wavelengths. */
    void Add(const Eigen::Matrix3Xd& positions, Pattern pattern);
    /** Append another antenna's elements, whose origin is some wavelengths away. */
    void Add(const Elements& others, const Eigen::Vector3d& offset = Eigen::Vector3d::Zero());
    /** @return the elements, in order */
    const std::vector<Run>& GetRuns() const;
    /** @return how many there are */
    Eigen::Index GetCount() const;
    /** @return whether any thread may use them, and not ns-3's alone */
    bool IsPure() const;

  private:
    std::vector<Run> m_runs; ///< In order
    Eigen::Index m_count{0}; ///< In all runs
    bool m_isPure{true};     ///< See IsPure()
};

/**
 * Apply two antennas to a link's rays, by equations 7.5-22 and 7.5-29 of TR 38.901. Unlike the
 * stock model it evaluates each pattern once for each ray, and many elements' phases at once.
 * @param each unless null, gets what each ray brings by itself: a row for each of the sender's
 * elements and a few to spare, and a column for each ray at one receive element after the other
 */
Clusters SumRays(const Drop& drop,
                 const Elements& tx,
                 const Elements& rx,
                 Eigen::MatrixXcf* each = nullptr);

} // namespace ns3::mamp

#endif // MAMP_RAY_SUM_H
