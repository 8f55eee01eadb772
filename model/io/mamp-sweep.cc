// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-sweep.h"

#include "../common/mamp-warn-once.h"

#include <algorithm>
#include <iomanip>

namespace ns3::mamp
{

SweepPlace
SweepPlace::Find(const std::vector<double>& frequencies, double frequency)
{
    // A unit conversion may move an end of the sweep by a rounding error.
    const double slack = 1e-12 * frequency;
    MampRequire(frequency >= frequencies.front() - slack && frequency <= frequencies.back() + slack,
                std::setprecision(12),
                "the frequency ",
                frequency,
                " Hz is outside the file's sweep, from ",
                frequencies.front(),
                " to ",
                frequencies.back(),
                " Hz");
    const size_t above =
        std::lower_bound(frequencies.begin(), frequencies.end() - 1, frequency - slack) -
        frequencies.begin();
    if (above == 0 || frequencies[above] <= frequency + slack)
    {
        return {above, above, 0, frequency};
    }
    const double low = frequencies[above - 1];
    return {above - 1, above, (frequency - low) / (frequencies[above] - low), frequency};
}

Eigen::MatrixXcd
SweepPlace::Interpolate(const std::string& name,
                        const Eigen::MatrixXcd& first,
                        const Eigen::MatrixXcd& second,
                        double leastNorm) const
{
    constexpr double mostError = 0.01;
    double error = 0;
    for (Eigen::Index n = 0; n < first.cols(); ++n)
    {
        // Values that turn with frequency follow an arc, and a line cuts across it.
        const double size = std::max({first.col(n).norm(), second.col(n).norm(), leastNorm});
        const double chord = size > 0 ? (second.col(n) - first.col(n)).norm() / size : 0;
        error = std::max(error, share * (1 - share) * chord * chord / 2);
    }
    if (error > mostError)
    {
        WarnOnce(name,
                 ": the sweep is too coarse to interpolate at ",
                 frequency,
                 " Hz, where its values may be off by ",
                 std::round(100 * error),
                 " % or more. Export it with that frequency, or with finer steps");
    }
    return (1 - share) * first + share * second;
}

} // namespace ns3::mamp
