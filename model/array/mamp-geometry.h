// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_GEOMETRY_H
#define MAMP_GEOMETRY_H

#include <Eigen/Core>

#include <cmath>
#include <cstdint>
#include <memory>

namespace ns3
{

namespace mamp
{
class FieldGrid;
}

/**
 * @ingroup mamp
 * The elements of an array, with the active ones first. They are vertical dipoles at positions in
 * the horizontal plane, or else have imported patterns; then whatever needs positions throws
 * MampError.
 */
class MampGeometry
{
  public:
    /**
     * @param positions one (x, y) column for each element, in wavelengths
     * @param active how many of the first elements are driven
     */
    MampGeometry(Eigen::Matrix2Xd positions, uint32_t active);
    /** For the module's use; scripts get imported patterns from MampArrayHelper. */
    MampGeometry(std::shared_ptr<const mamp::FieldGrid> patterns, uint32_t active);

    /**
     * The paper's array: actives along x, each inside a ring that runs counter-clockwise from
     * azimuth 0. With no parasitics it is FullyActive().
     * @param active number of driven elements
     * @param parasitic number of switched elements, a multiple of `active`
     * @param ringRadius ring radius in wavelengths
     * @param spacing distance between actives in wavelengths
     * @return the geometry
     */
    static MampGeometry Rings(uint32_t active,
                              uint32_t parasitic,
                              double ringRadius = 0.3,
                              double spacing = 0.9);

    /**
     * Rings() with some of each active's parasitics in a second ring, which follows the first in
     * the order of the elements and is turned by half of its own step.
     * @param active number of driven elements
     * @param parasitic number of switched elements, a multiple of `active`
     * @param ringRadius of the first rings, in wavelengths
     * @param spacing distance between actives in wavelengths
     * @param outer number of elements in each second ring
     * @param outerRadius of the second rings, in wavelengths
     * @return the geometry
     */
    static MampGeometry TwoRings(uint32_t active,
                                 uint32_t parasitic,
                                 double ringRadius,
                                 double spacing,
                                 uint32_t outer,
                                 double outerRadius);

    /** @return active elements in rows along x, with neighbours `spacing` wavelengths apart */
    static MampGeometry Grid(uint32_t columns, uint32_t rows, double spacing);
    /** @return active elements on a circle, with neighbours `spacing` wavelengths apart */
    static MampGeometry Circle(uint32_t active, double spacing);

    /**
     * The paper's reference array: a line up to 10 elements, then the squarest full grid.
     * @param active number of elements
     * @param spacing distance between neighbours in wavelengths
     * @return the geometry
     */
    static MampGeometry FullyActive(uint32_t active, double spacing = 0.9);

    /** @return the number of driven elements */
    uint32_t GetNumActive() const;
    /** @return the number of switched elements */
    uint32_t GetNumParasitic() const;
    /** @return the number of elements */
    uint32_t GetNumElements() const;
    /** @return one (x, y) column for each element, in wavelengths */
    const Eigen::Matrix2Xd& GetPositions() const;

    /** @return how far the elements reach along x and along y, in wavelengths */
    Eigen::Vector2d GetFootprint() const;
    /** @return the distance between the closest two elements, in wavelengths; infinite for one */
    double GetMinSeparation() const;

    /**
     * @param azimuth radians from the x axis
     * @param inclination radians from the zenith
     * @return the row of exp(+j 2 pi r.p) toward that direction
     */
    Eigen::RowVectorXcd GetSteering(double azimuth, double inclination = M_PI_2) const;

    /**
     * @param azimuth radians from the x axis
     * @param inclination radians from the zenith
     * @return the theta and the phi component of each element's field, in a column, with the phase
     * of its position. Each element's squared norm has the mean 1 over the sphere.
     */
    Eigen::Matrix2Xcd GetFields(double azimuth, double inclination = M_PI_2) const;
    /** @return whether the elements have imported patterns */
    bool HasPatterns() const;
    /** @return for the module's use, those patterns; null for dipoles */
    const mamp::FieldGrid* GetPatterns() const;

    /** @return whether both have exactly the same elements */
    bool operator==(const MampGeometry& other) const;

  private:
    Eigen::Matrix2Xd m_positions;                      ///< In wavelengths; zero with patterns
    std::shared_ptr<const mamp::FieldGrid> m_patterns; ///< Null for dipoles
    uint32_t m_active;                                 ///< Number of driven elements
};

} // namespace ns3

#endif // MAMP_GEOMETRY_H
