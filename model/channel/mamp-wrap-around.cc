// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-wrap-around.h"

#include "ns3/mamp-error.h"

#include <algorithm>
#include <numeric>

namespace ns3::mamp
{

namespace
{

using Point = std::complex<double>;

/// A sixth of a turn. With 1, it spans a hexagonal grid of unit spacing.
constexpr Point SIXTH{0.5, 0.8660254037844386};
/// How far a site may be from its place, in spacings: people type 173 for 100 times root 3.
constexpr double SLACK = 0.02;

/** @return the nearest point of that grid */
Point
Snap(Point point)
{
    const double row = std::floor(point.imag() / SIXTH.imag());
    const auto snapTo = [&](double line) {
        return std::round((point - line * SIXTH).real()) + line * SIXTH;
    };
    return std::norm(snapTo(row) - point) <= std::norm(snapTo(row + 1) - point) ? snapTo(row)
                                                                                : snapTo(row + 1);
}

} // namespace

WrapAround::WrapAround(const std::vector<Eigen::Vector3d>& sites)
{
    std::vector<Point> points;
    for (const Eigen::Vector3d& site : sites)
    {
        const Point point(site.x(), site.y());
        const auto isSameMast = [&](Point other) { return std::abs(other - point) < 1; };
        if (std::none_of(points.begin(), points.end(), isSameMast))
        {
            points.push_back(point);
        }
    }
    MampRequire(points.size() == 7 || points.size() == 19,
                "wrap-around needs 7 or 19 sites, but there are ",
                points.size());
    const Point centre =
        std::accumulate(points.begin(), points.end(), Point()) / (1.0 * points.size());
    std::sort(points.begin(), points.end(), [&](Point a, Point b) {
        return std::norm(a - centre) < std::norm(b - centre);
    });
    // Of the first ring, the one nearest to the x axis, so that rounding does not choose.
    const Point spacing = *std::max_element(&points[1], &points[1] + 6, [](Point a, Point b) {
        return a.real() + 0.1 * a.imag() < b.real() + 0.1 * b.imag();
    }) - centre;
    const double rings = points.size() == 7 ? 1 : 2;
    for (const Point point : points)
    {
        const Point place = (point - centre) / spacing;
        MampRequire(std::abs(place - Snap(place)) < SLACK && std::abs(place) < rings + SLACK,
                    "wrap-around needs the sites in whole rings of a hexagonal grid, as "
                    "MampLayoutHelper places them");
    }
    m_period = spacing * (rings + 1 + rings * SIXTH);
}

Eigen::Vector3d
WrapAround::GetShift(const Eigen::Vector3d& direct) const
{
    const Point shift =
        m_period * Snap(Point(direct.x(), direct.y()) * std::conj(m_period) / std::norm(m_period));
    return {shift.real(), shift.imag(), 0};
}

} // namespace ns3::mamp
