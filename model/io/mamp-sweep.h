// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SWEEP_H
#define MAMP_SWEEP_H

#include <Eigen/Core>

#include <string>
#include <vector>

namespace ns3::mamp
{

/** Where a frequency falls in a file's sweep, for linear interpolation. */
struct SweepPlace
{
    /** @return the place among frequencies that do not fall; throws MampError if it is outside */
    static SweepPlace Find(const std::vector<double>& frequencies, double frequency);

    /**
     * @param name the file's, for a warning that the sweep is too coarse
     * @param first the values at the point below, a column for each port
     * @param second those at the point above
     * @param leastNorm a smaller column's error counts against this size
     * @return the values at this place
     */
    Eigen::MatrixXcd Interpolate(const std::string& name,
                                 const Eigen::MatrixXcd& first,
                                 const Eigen::MatrixXcd& second,
                                 double leastNorm) const;

    size_t below;     ///< Index of a point
    size_t above;     ///< The same, if the frequency is that point's
    double share;     ///< Of the point above
    double frequency; ///< Hertz
};

} // namespace ns3::mamp

#endif // MAMP_SWEEP_H
