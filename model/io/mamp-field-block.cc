// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-field-block.h"

#include "../common/mamp-degree.h"
#include "../common/mamp-text.h"
#include "mamp-sweep.h"

#include "ns3/mamp-dipole.h"

#include <Eigen/Geometry>

#include <algorithm>
#include <map>

namespace ns3::mamp
{

namespace
{

/** @return the even axis, in degrees, that has as many angles as a column of some rows */
GridAxis
FindAngles(const std::vector<FieldBlock::Row>& rows, size_t column)
{
    std::vector<double> angles(rows.size());
    std::transform(rows.begin(), rows.end(), angles.begin(), [&](const FieldBlock::Row& row) {
        return row[column];
    });
    std::sort(angles.begin(), angles.end());
    const double span = angles.back() - angles.front();
    MampRequire(span < 1e4, "the angles must be in degrees, but span ", span);
    const uint32_t count =
        std::unique(angles.begin(), angles.end(), [](double a, double b) { return b - a < 0.01; }) -
        angles.begin();
    return {angles.front(), count > 1 ? span / (count - 1) : 1, count};
}

/** @return how unlike a far field some values are: uneven, or of several sizes at a pole */
double
GetRoughness(const Eigen::Matrix2Xcf& values, const GridAxis& zenith, Eigen::Index width)
{
    double sum = 0;
    for (Eigen::Index point = 0; point < values.cols(); ++point)
    {
        for (const Eigen::Index stride : {Eigen::Index{1}, width})
        {
            if (point + 2 * stride < values.cols() && (stride > 1 || point % width + 2 < width))
            {
                sum += (values.col(point) + values.col(point + 2 * stride) -
                        2 * values.col(point + stride))
                           .squaredNorm();
            }
        }
        if (std::abs(std::sin(zenith.Get(point / width))) < 1e-6)
        {
            sum += std::pow(values.col(point).norm() - values.col(point - point % width).norm(), 2);
        }
    }
    return sum;
}

/** Leave out the zeros that a solver writes below an infinite ground: no cubic follows that step.
 */
void
TrimGround(GridAxis& zenith, Eigen::MatrixXcf& values)
{
    const Eigen::Index width = values.cols() / zenith.count;
    const float noise = 1e-4F * values.cwiseAbs().maxCoeff();
    std::map<int64_t, uint32_t> upper; // rings, by their angle from the zenith in millionths
    bool hasLower = false;
    for (uint32_t ring = 0; ring < zenith.count; ++ring)
    {
        const double angle = std::remainder(zenith.Get(ring), 2 * M_PI);
        if (std::abs(angle) < M_PI_2 + 1e-4)
        {
            upper.emplace(std::llround(1e6 * angle), ring);
        }
        else if (hasLower = true;
                 values.middleCols(ring * width, width).cwiseAbs().maxCoeff() > noise)
        {
            return;
        }
    }
    if (!hasLower || upper.size() < 4)
    {
        return;
    }
    Eigen::MatrixXcf kept(2, upper.size() * width);
    const auto ring = [&](Eigen::Index k) { return kept.middleCols(k * width, width); };
    Eigen::Index count = 0;
    for (const auto& [angle, index] : upper)
    {
        ring(count++) = values.middleCols(index * width, width);
    }
    zenith = {std::remainder(zenith.Get(upper.begin()->second), 2 * M_PI),
              std::abs(zenith.step),
              static_cast<uint32_t>(count)};
    // Some solvers count the horizon as below. Over a conductor, the theta field is even about it.
    for (const auto& [edge, inward] :
         {std::pair<Eigen::Index, Eigen::Index>{0, 1}, {count - 1, -1}})
    {
        if (std::abs(std::cos(zenith.Get(edge))) < 1e-4 &&
            ring(edge).cwiseAbs().maxCoeff() <= noise &&
            ring(edge + inward).row(0).norm() > 0.85 * ring(edge + 2 * inward).row(0).norm())
        {
            ring(edge).row(0) =
                (4 * ring(edge + inward).row(0) - ring(edge + 2 * inward).row(0)) / 3;
        }
    }
    values = kept;
}

} // namespace

void
FieldBlock::SetRows(const std::vector<Row>& rows)
{
    MampRequire(!rows.empty(), "the header has no rows below it; the file may be cut short");
    const GridAxis axes[]{FindAngles(rows, 0), FindAngles(rows, 1)};
    const uint64_t points = uint64_t{axes[0].count} * axes[1].count;
    MampRequire(points <= rows.size(),
                "the ",
                rows.size(),
                " rows above do not fill an even grid of their ",
                axes[1].count,
                " values of theta and ",
                axes[0].count,
                " of phi; the file may be cut short");
    azimuth = {axes[0].first * DEGREE, axes[0].step * DEGREE, axes[0].count};
    zenith = {axes[1].first * DEGREE, axes[1].step * DEGREE, axes[1].count};
    values.resize(2, points);
    std::vector<bool> seen(points);
    for (const Row& row : rows)
    {
        const Eigen::Array2d at((row[0] - axes[0].first) / axes[0].step,
                                (row[1] - axes[1].first) / axes[1].step);
        const bool onGrid = ((at - at.round()).abs() < 0.01).all();
        const size_t point = std::round(at(1)) * axes[0].count + std::round(at(0));
        MampRequire(onGrid && point < points && !seen[point],
                    "the row above for phi ",
                    row[0],
                    " and theta ",
                    row[1],
                    " is repeated, or is not on an even grid");
        seen[point] = true;
        Set(point, &row[2]);
    }
}

void
FieldBlock::Set(Eigen::Index point, const double* parts)
{
    const Eigen::Array4d sizes = Eigen::Array4d::Map(parts);
    const Eigen::Array4f narrow = (sizes.abs() < 1e15).select(sizes, INFINITY).cast<float>();
    values.col(point) << std::complex(narrow(0), narrow(1)), std::complex(narrow(2), narrow(3));
}

bool
FieldBlock::MendOrder()
{
    Eigen::Matrix2Xcf other(2, values.cols());
    for (Eigen::Index point = 0; point < values.cols(); ++point)
    {
        other.col(point) = values.col(point % azimuth.count * zenith.count + point / azimuth.count);
    }
    const bool isBetter = 8 * GetRoughness(other, zenith, azimuth.count) <
                          GetRoughness(values, zenith, azimuth.count);
    values = isBetter ? other : values;
    return isBetter;
}

std::optional<Eigen::Matrix3d>
MakeFrame(const Eigen::Vector3d& x, const Eigen::Vector3d& z)
{
    const Eigen::Vector3d up = z.normalized();
    const Eigen::Vector3d y = up.cross(x.normalized());
    Eigen::Matrix3d frame;
    frame << y.normalized().cross(up), y.normalized(), up;
    return std::abs(y.norm() - 1) < 1e-6 ? std::optional(frame) : std::nullopt;
}

std::vector<std::string_view>
SplitNumbers(std::string_view line, size_t expected)
{
    const std::vector<std::string_view> tokens = Split(line, " \t;\"");
    const auto isList = [](std::string_view token) {
        return token.back() == ',' || std::count(token.begin(), token.end(), ',') > 1;
    };
    return tokens.size() == expected && std::none_of(tokens.begin(), tokens.end(), isList)
               ? tokens
               : Split(line, " \t;\",");
}

EmbeddedPattern
PickPattern(const std::string& name, std::vector<FieldBlock> blocks, double frequency)
{
    std::sort(blocks.begin(), blocks.end(), [](const FieldBlock& a, const FieldBlock& b) {
        return a.frequency < b.frequency;
    });
    std::vector<double> frequencies(blocks.size());
    std::transform(blocks.begin(), blocks.end(), frequencies.begin(), [&](const FieldBlock& block) {
        // CST prints seven digits.
        return block.frequency == 0 || std::abs(block.frequency / frequency - 1) < 1e-6
                   ? frequency
                   : block.frequency;
    });
    const SweepPlace place = SweepPlace::Find(frequencies, frequency);
    const FieldBlock& below = blocks[place.below];
    const FieldBlock& above = blocks[place.above];
    MampRequire(below.zenith == above.zenith && below.azimuth == above.azimuth,
                "the frequencies either side of ",
                frequency,
                " Hz have different grids");
    // Both are brought to the power that the file states.
    const auto power = below.incident > 0 ? &FieldBlock::incident : &FieldBlock::accepted;
    const auto toColumn = [&](const FieldBlock& block) -> Eigen::MatrixXcd {
        const double scale = !below.hasGain && below.*power > 0 && block.*power > 0
                                 ? std::sqrt(below.*power / block.*power)
                                 : 1;
        MampRequire(block.values.allFinite() && scale < 1e6, "a field is too large");
        return scale * Eigen::VectorXcf::Map(block.values.data(), block.values.size())
                           .cast<std::complex<double>>();
    };
    const Eigen::MatrixXcd column = place.Interpolate(name, toColumn(below), toColumn(above), 0);
    GridAxis zenith = below.zenith;
    Eigen::MatrixXcf values =
        Eigen::MatrixXcd::Map(column.data(), 2, below.values.cols()).cast<std::complex<float>>();
    if (std::abs(zenith.first) + std::abs(zenith.step) < 100) // or else the grid refuses it
    {
        TrimGround(zenith, values);
    }
    // Beside a gain, it is the source that stays the same.
    const auto getPower = [&](double FieldBlock::*member) {
        return below.*member + (below.hasGain ? place.share * (above.*member - below.*member) : 0);
    };
    const auto stated = [](double watt, bool holds) {
        return watt > 0 && holds ? std::optional(watt) : std::nullopt;
    };
    return {name,
            {zenith, below.azimuth, std::move(values)},
            below.origin * frequency / MampDipole::SPEED_OF_LIGHT,
            below.rotation,
            stated(getPower(&FieldBlock::incident), true),
            stated(getPower(&FieldBlock::accepted), place.share == 0 || below.incident <= 0),
            stated(below.radiated, place.share == 0)};
}

} // namespace ns3::mamp
