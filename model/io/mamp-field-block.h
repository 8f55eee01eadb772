// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FIELD_BLOCK_H
#define MAMP_FIELD_BLOCK_H

#include "../array/mamp-embedded-patterns.h"

#include <string_view>

namespace ns3::mamp
{

/** One port's far field at one frequency, as any format gives it. */
struct FieldBlock
{
    /// Phi and theta in degrees, then the real and imaginary peak r E along theta and along phi.
    using Row = std::array<double, 6>;

    /** Take the grid and the values from rows in any order. Throws MampError if they are no grid.
     */
    void SetRows(const std::vector<Row>& rows);
    /** Set a point's field from its four numbers. */
    void Set(Eigen::Index point, const double* parts);
    /** Reorder values that fit their grid far better with theta the faster. @return whether so */
    bool MendOrder();

    double frequency{0};                                   ///< Hertz; 0 if the file names none
    GridAxis zenith{};                                     ///< Theta
    GridAxis azimuth{};                                    ///< Phi, the faster
    Eigen::Matrix2Xcf values{};                            ///< Peak r E in volts
    double radiated{-1};                                   ///< Watt; CST writes -1 for unknown
    double accepted{-1};                                   ///< Likewise
    double incident{-1};                                   ///< Likewise
    Eigen::Vector3d origin{Eigen::Vector3d::Zero()};       ///< Of the phase, in metres
    Eigen::Matrix3d rotation{Eigen::Matrix3d::Identity()}; ///< From the field's coordinates
    bool hasGain{false}; ///< Whether the power follows from a gain beside fields in volts
};

/** @return the rotation to a frame with these x and z axes; nothing unless they are square */
std::optional<Eigen::Matrix3d> MakeFrame(const Eigen::Vector3d& x, const Eigen::Vector3d& z);

/** @return a line's fields. Commas are decimal marks if that gives the expected number. */
std::vector<std::string_view> SplitNumbers(std::string_view line, size_t expected);

/** @return a port's pattern at a frequency, from its blocks in the file of a name */
EmbeddedPattern PickPattern(const std::string& name,
                            std::vector<FieldBlock> blocks,
                            double frequency);

} // namespace ns3::mamp

#endif // MAMP_FIELD_BLOCK_H
