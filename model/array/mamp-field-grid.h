// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FIELD_GRID_H
#define MAMP_FIELD_GRID_H

#include "../common/mamp-rays.h"

#include <optional>

namespace ns3::mamp
{

/** Evenly spaced angles, in radians. */
struct GridAxis
{
    /** Four neighbouring points, and what each counts for in a cubic through them. */
    struct Stencil
    {
        std::array<uint32_t, 4> points; ///< Indices
        std::array<float, 4> weights;   ///< They add up to 1
    };

    /** @return the stencil for an angle; nothing if it is over half a step beyond an end */
    std::optional<Stencil> Find(double angle) const;
    /** @return the angle of a point */
    double Get(uint32_t point) const;
    /** @return whether both have the same angles */
    bool operator==(const GridAxis& other) const;

    double first;   ///< The first angle
    double step;    ///< May be negative
    uint32_t count; ///< At least 4
};

/**
 * The polarised far fields of some elements, tabulated over the sphere or its upper half.
 * Interpolation is cubic: a linear one would lose 0.1 dB between points 5 degrees apart.
 */
class FieldGrid
{
  public:
    /**
     * Throws MampError unless the axes cover the sphere, or just its upper half.
     * @param zenith may run through the poles, as from -180 to 180 degrees
     * @param azimuth over any range that completes the sphere
     * @param values a column for each point, with the azimuth the faster; in it, the theta and
     * the phi component of each element in turn
     */
    FieldGrid(const GridAxis& zenith, const GridAxis& azimuth, Eigen::MatrixXcf values);

    /** Set a column of theta and phi components for each element; 0 where the grid has none. */
    void GetFields(const Direction& direction, Eigen::Matrix2Xcd& fields) const;
    /** The same in global terms, for a rotation from the grid's coordinates to global ones. */
    void GetFields(const Direction& direction,
                   const Eigen::Matrix3d& rotation,
                   Eigen::Matrix2Xcd& fields) const;

    /** @return the mean of F^H F over the sphere, for the fields F */
    Eigen::MatrixXcd GetOverlaps() const;
    /** @return the grid of the fields F B */
    FieldGrid Combine(const Eigen::MatrixXcd& basis) const;
    /** @return an estimate of the RMS error of interpolation, relative to the fields */
    double EstimateError() const;

    /** @return the number of elements */
    uint32_t GetCount() const;
    /** @return the smaller step of the two axes, in radians */
    double GetStep() const;
    /** @return whether it has nothing below the horizon */
    bool IsUpperHalf() const;
    /** @return whether both have the same points and values */
    bool operator==(const FieldGrid& other) const;

  private:
    /** Where a direction falls. */
    struct Place
    {
        GridAxis::Stencil zenith;  ///< Rows
        GridAxis::Stencil azimuth; ///< Columns
        float sign;                ///< Beyond a pole, both unit vectors point the other way
    };

    /** @return where a direction falls, if the grid has it */
    std::optional<Place> Find(const Direction& direction) const;

    GridAxis m_zenith;         ///< Theta
    GridAxis m_azimuth;        ///< Phi
    Eigen::MatrixXcf m_values; ///< As given
    bool m_upperHalf{false};   ///< See IsUpperHalf()
};

} // namespace ns3::mamp

#endif // MAMP_FIELD_GRID_H
