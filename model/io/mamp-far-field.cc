// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-far-field.h"

#include "../common/mamp-degree.h"
#include "mamp-parsers.h"
#include "mamp-sweep.h"

#include "ns3/mamp-dipole.h"

#include <Eigen/Geometry>

#include <algorithm>

namespace ns3::mamp
{

namespace
{

/** The field at one frequency. */
struct Block
{
    double frequency{0};
    GridAxis zenith{};
    GridAxis azimuth{};
    Eigen::Matrix2Xcf values{};
    double radiated{-1}; ///< Watt; CST writes -1 for unknown
    double accepted{-1};
    double incident{-1};
};

class FarFieldParser
{
  public:
    explicit FarFieldParser(Input input)
        : m_name(input.name),
          m_reader(std::move(input), Wanted::PATTERN)
    {
    }

    FarField Parse(double frequency)
    {
        // Before the first numbers there may be a title.
        do
        {
            Advance();
        } while (!m_line.empty() && !ToNumber(Split(m_line + " x", " \t;,\"")[0]));
        const bool isHfss = Tokenize(3).size() == 3;
        m_reader.Require(
            isHfss || Tokenize(1).size() == 1,
            "this is no far-field source from CST (.ffs) or HFSS (.ffd). CST writes one "
            "with Farfield Plot > Import/Export > Export as Source; its ASCII export and "
            "other solvers' tables lack what is needed");
        std::vector<Block> blocks = isHfss ? ReadHfss() : ReadCst();
        m_reader.Require(m_line.empty(), "more data than the header declares");
        const bool hasFrequency = blocks[0].frequency > 0;
        return InFile(m_name, [&] {
            return FarField{Pick(blocks, frequency), isHfss, hasFrequency};
        });
    }

  private:
    /** Go to the next line that has something other than a comment; empty after the last. */
    void Advance()
    {
        m_line.clear();
        while (const auto line = m_reader.Next())
        {
            const size_t start = line->find_first_not_of(" \t;,\"");
            if (start != std::string_view::npos && !StartsWith(line->substr(start), "//") &&
                (*line)[start] != '#' && (*line)[start] != '!')
            {
                m_line = Lower(line->substr(start));
                return;
            }
        }
    }

    /** @return the line's fields. Commas are decimal marks if that gives the expected number. */
    std::vector<std::string_view> Tokenize(size_t expected) const
    {
        const std::vector<std::string_view> tokens = Split(m_line, " \t;\"");
        const auto isList = [](std::string_view token) {
            return token.back() == ',' || std::count(token.begin(), token.end(), ',') > 1;
        };
        return tokens.size() == expected && std::none_of(tokens.begin(), tokens.end(), isList)
                   ? tokens
                   : Split(m_line, " \t;\",");
    }

    /** @return the line's numbers, after a keyword if one is given. Advance() goes on. */
    std::vector<double> Look(size_t count, const char* what, std::string_view keyword = "")
    {
        m_reader.Require(!m_line.empty(), "the file is cut short before ", what);
        const size_t skipped = keyword.empty() ? 0 : 1;
        const std::vector<std::string_view> tokens = Tokenize(count + skipped);
        std::vector<double> numbers;
        for (size_t k = skipped; k < tokens.size(); ++k)
        {
            if (const auto number = ToNumber(tokens[k]))
            {
                numbers.push_back(*number);
            }
        }
        if (tokens.size() != count + skipped || numbers.size() != count ||
            (skipped > 0 && tokens[0] != keyword))
        {
            m_reader.Require(false, "expected ", what, ", but found ", Quote(m_line));
        }
        if (count > 3)
        {
            m_reader.CheckLastField(tokens.back());
        }
        return numbers;
    }

    std::vector<double> Take(size_t count, const char* what, std::string_view keyword = "")
    {
        std::vector<double> numbers = Look(count, what, keyword);
        Advance();
        return numbers;
    }

    /** @return a count of things that each take a line, so that a header cannot claim much memory
     */
    uint32_t CheckCount(double count) const
    {
        m_reader.Require(count >= 1 && count == std::floor(count),
                         "a count must be a whole number from 1, but is ",
                         count);
        m_reader.Require(8 * count <= m_reader.GetText().size(),
                         "the file is too short for the ",
                         count,
                         " lines that it declares; it is cut short");
        return count;
    }

    static Eigen::Vector2cf ToField(const double* parts)
    {
        const Eigen::Array4d sizes = Eigen::Array4d::Map(parts);
        const Eigen::Array4f narrow = (sizes.abs() < 1e15).select(sizes, INFINITY).cast<float>();
        return {std::complex(narrow(0), narrow(1)), std::complex(narrow(2), narrow(3))};
    }

    GridAxis ReadAxis(const char* what)
    {
        const std::vector<double> range = Look(3, what);
        const uint32_t count = CheckCount(range[2]);
        Advance();
        return {range[0] * DEGREE, (range[1] - range[0]) * DEGREE / std::max(1U, count - 1), count};
    }

    std::vector<Block> ReadHfss()
    {
        const GridAxis zenith = ReadAxis("the first and last theta, and their count");
        const GridAxis azimuth = ReadAxis("the first and last phi, and their count");
        const uint32_t points = CheckCount(1.0 * zenith.count * azimuth.count);
        const uint32_t count = StartsWith(m_line, "frequencies")
                                   ? CheckCount(Take(1, "a count", "frequencies")[0])
                                   : 1;
        std::vector<Block> blocks;
        while (blocks.size() < count)
        {
            const bool labelled = count > 1 || StartsWith(m_line, "frequency");
            const double frequency =
                labelled ? Take(1, "'Frequency' and a value in Hz", "frequency")[0] : 0;
            m_reader.Require(!labelled || frequency > 0, "a frequency must be positive");
            blocks.push_back({frequency, zenith, azimuth, Eigen::Matrix2Xcf(2, points)});
            for (uint32_t point = 0; point < points; ++point)
            {
                blocks.back().values.col(point) =
                    ToField(Take(4, "the four numbers of a field").data());
            }
        }
        return blocks;
    }

    std::vector<Block> ReadCst()
    {
        Take(1, "the version");
        m_reader.Require(StartsWith(m_line, "farfield"),
                         "expected the data type Farfield, but found ",
                         Quote(m_line),
                         "; export the field on a grid, not as multipoles");
        Advance();
        const uint32_t count = CheckCount(Take(1, "the number of frequencies")[0]);
        m_origin = Eigen::Vector3d(Take(3, "the position").data());
        const Eigen::Vector3d z = Eigen::Vector3d(Take(3, "the z axis").data()).normalized();
        const Eigen::Vector3d x = Eigen::Vector3d(Look(3, "the x axis").data()).normalized();
        m_reader.Require(std::abs(z.cross(x).norm() - 1) < 1e-6,
                         "the z and x axes must be at right angles");
        Advance();
        const Eigen::Vector3d y = z.cross(x).normalized();
        m_rotation << y.cross(z), y, z;
        std::vector<Block> blocks(count);
        for (Block& block : blocks)
        {
            for (double* value :
                 {&block.radiated, &block.accepted, &block.incident, &block.frequency})
            {
                *value = Take(1, "a power or a frequency")[0];
            }
            m_reader.Require(block.frequency > 0, "a frequency must be positive");
        }
        for (Block& block : blocks)
        {
            ReadCstGrid(block);
        }
        return blocks;
    }

    /** Each row has its own angles, so the rows may come in any order. */
    void ReadCstGrid(Block& block)
    {
        const std::vector<double> counts = Look(2, "the counts of phi and theta");
        Eigen::Matrix<double, 6, Eigen::Dynamic> rows(
            6,
            CheckCount(1.0 * CheckCount(counts[0]) * CheckCount(counts[1])));
        Advance();
        for (Eigen::Index k = 0; k < rows.cols(); ++k)
        {
            rows.col(k) = Eigen::Matrix<double, 6, 1>(
                Take(6, "phi, theta and the four numbers of a field").data());
        }
        const Eigen::Array2d lasts(counts[0] - 1, counts[1] - 1);
        const Eigen::Array2d firsts = rows.topRows<2>().rowwise().minCoeff();
        const Eigen::Array2d steps =
            (rows.topRows<2>().rowwise().maxCoeff().array() - firsts) / lasts.max(1);
        block.azimuth = {firsts(0) * DEGREE, steps(0) * DEGREE, CheckCount(counts[0])};
        block.zenith = {firsts(1) * DEGREE, steps(1) * DEGREE, CheckCount(counts[1])};
        block.values.resize(2, rows.cols());
        std::vector<bool> seen(rows.cols());
        for (Eigen::Index k = 0; k < rows.cols(); ++k)
        {
            const Eigen::Array2d at = (rows.col(k).head<2>().array() - firsts) / steps.max(1e-9);
            const bool onGrid = ((at - at.round()).abs() < 0.01 && at.round() <= lasts).all();
            const size_t point = onGrid ? std::round(at(1)) * counts[0] + std::round(at(0)) : 0;
            m_reader.Require(onGrid && !seen[point],
                             "the row above for phi ",
                             rows(0, k),
                             " and theta ",
                             rows(1, k),
                             " is repeated, or is not on an even grid");
            seen[point] = true;
            block.values.col(point) = ToField(&rows(2, k));
        }
    }

    EmbeddedPattern Pick(std::vector<Block>& blocks, double frequency) const
    {
        std::sort(blocks.begin(), blocks.end(), [](const Block& a, const Block& b) {
            return a.frequency < b.frequency;
        });
        std::vector<double> frequencies(blocks.size());
        std::transform(blocks.begin(), blocks.end(), frequencies.begin(), [&](const Block& block) {
            // CST prints seven digits.
            return block.frequency == 0 || std::abs(block.frequency / frequency - 1) < 1e-6
                       ? frequency
                       : block.frequency;
        });
        const SweepPlace place = SweepPlace::Find(frequencies, frequency);
        const Block& below = blocks[place.below];
        const Block& above = blocks[place.above];
        MampRequire(below.zenith == above.zenith && below.azimuth == above.azimuth,
                    "the frequencies either side of ",
                    frequency,
                    " Hz have different grids");
        const auto toColumn = [&](const Block& block) -> Eigen::MatrixXcd {
            const double scale = below.incident > 0 && block.incident > 0
                                     ? std::sqrt(below.incident / block.incident)
                                     : 1;
            MampRequire(block.values.allFinite() && scale < 1e6, "a field is too large");
            return scale * Eigen::VectorXcf::Map(block.values.data(), block.values.size())
                               .cast<std::complex<double>>();
        };
        const Eigen::MatrixXcd column =
            place.Interpolate(m_name, toColumn(below), toColumn(above), 0);
        const auto stated = [](double watt, bool holds) {
            return watt > 0 && holds ? std::optional(watt) : std::nullopt;
        };
        return {m_name,
                {below.zenith,
                 below.azimuth,
                 Eigen::MatrixXcd::Map(column.data(), 2, below.values.cols())
                     .cast<std::complex<float>>()},
                m_origin * frequency / MampDipole::SPEED_OF_LIGHT,
                m_rotation,
                stated(below.incident, true),
                stated(below.accepted, place.share == 0),
                stated(below.radiated, place.share == 0)};
    }

    std::string m_name;
    LineReader m_reader;
    std::string m_line; ///< The next to be read, in lower case
    Eigen::Vector3d m_origin{Eigen::Vector3d::Zero()};
    Eigen::Matrix3d m_rotation{Eigen::Matrix3d::Identity()};
};

} // namespace

FarField
ParseFarField(Input input, double frequency)
{
    return FarFieldParser(std::move(input)).Parse(frequency);
}

} // namespace ns3::mamp
