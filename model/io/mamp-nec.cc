// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-nec.h"

#include "../array/mamp-parabolic-sweep.h"
#include "../common/mamp-degree.h"
#include "../common/mamp-linear-algebra.h"
#include "../common/mamp-rays.h"
#include "mamp-external-program.h"
#include "mamp-files-read.h"
#include "mamp-output-file.h"
#include "mamp-parsers.h"

#include "ns3/mamp-decibel.h"
#include "ns3/mamp-dipole.h"

#include <iomanip>

namespace ns3
{

namespace
{

/// nec2c's matrix takes 16 bytes for each pair of segments.
constexpr uint32_t MAX_SEGMENTS = 12000;
/// nec2c turns a frequency into a wavelength with this speed of light, in m/s.
constexpr double NEC_SPEED_OF_LIGHT = 299.8e6;
constexpr uint32_t AZIMUTHS = 360;
/// The shortest segments, in wire radii, for which NEC-2's two kernels are good to 1 %.
constexpr double THIN_WIRE_RADII = 8;
constexpr double EXTENDED_KERNEL_RADII = 2;

/** @return a card. nec2c reads no further than column 132, so numbers are kept short. */
template <typename... Fields>
std::string
Card(const char* name, const Fields&... fields)
{
    return MampText(name, MampText(" ", std::setprecision(9), fields)..., "\n");
}

/** @return the length of each wire, in wavelengths */
Eigen::VectorXd
GetLengths(const MampNec& nec, const MampGeometry& geometry)
{
    return geometry.GetLengths().size() > 0
               ? geometry.GetLengths()
               : Eigen::VectorXd::Constant(geometry.GetNumElements(), nec.dipoleLength);
}

mamp::Input
Run(const MampNec& nec, const std::string& deck)
{
    const mamp::ExternalProgram solver(nec.program, "full-wave coupling (nec)");
    mamp::NoteRead(mamp::ExternalProgram::Find(nec.program));
    MampOutputFile::Save(solver.GetPath("array.nec"), deck);
    const std::string output = solver.GetPath("array.out");
    solver.Run({"-iarray.nec", "-oarray.out"});
    return {"the output of " + nec.program,
            mamp::InFile(nec.program, [&] { return mamp::Input::Peek(output).bytes; })};
}

/** @return two columns of the rows of numbers that follow each line with the title */
std::vector<std::complex<double>>
ReadTables(mamp::Input input, std::string_view title, size_t first, size_t rows, size_t tables)
{
    mamp::LineReader reader(std::move(input));
    std::vector<std::complex<double>> values;
    size_t wanted = 0;
    while (const auto line = reader.Next())
    {
        if (line->find(title) != std::string_view::npos)
        {
            reader.Require(values.size() == wanted, "the table before this one is cut short");
            wanted += rows;
        }
        const std::vector<std::string_view> fields =
            values.size() < wanted ? mamp::Split(*line, " ") : std::vector<std::string_view>();
        if (!fields.empty() && mamp::ToNumber(fields[0]))
        {
            reader.Require(fields.size() > first + 2 && mamp::ToNumber(fields[first]) &&
                               mamp::ToNumber(fields[first + 1]),
                           "expected a row of finite numbers");
            values.emplace_back(*mamp::ToNumber(fields[first]), *mamp::ToNumber(fields[first + 1]));
        }
    }
    reader.Require(values.size() == rows * tables,
                   "expected ",
                   rows * tables,
                   " rows of ",
                   title,
                   ", but found ",
                   values.size());
    return values;
}

/** @return a card for each azimuth of a cut before a reflector, which is no row of NEC's own grid
 */
std::string
AskAboveGround(double inclination)
{
    std::string cards;
    for (uint32_t degree = 1; degree < AZIMUTHS / 2; ++degree)
    {
        const Eigen::Vector3d ours =
            mamp::Direction{degree * mamp::DEGREE, inclination}.GetVector();
        const mamp::Direction necs = mamp::Direction::Of({ours.z(), ours.x(), ours.y()});
        cards += Card("RP",
                      0,
                      1,
                      1,
                      1000,
                      necs.zenith / mamp::DEGREE,
                      necs.azimuth / mamp::DEGREE,
                      0,
                      0);
    }
    return cards;
}

/** @return the gains that those cards give, and their mirror image 30 dB down at the back */
Eigen::ArrayXXd
ReadAboveGround(const mamp::Input& output, size_t cuts)
{
    constexpr size_t totalGainColumn = 4;
    constexpr uint32_t front = AZIMUTHS / 2 - 1;
    const auto gains = ReadTables(output, "RADIATION PATTERNS", totalGainColumn, 1, front * cuts);
    Eigen::ArrayXXd all = Eigen::ArrayXXd::Constant(AZIMUTHS, cuts, -INFINITY);
    all.middleRows(1, front) = Eigen::ArrayXXcd::Map(gains.data(), front, cuts).real();
    all.bottomRows(front) = all.middleRows(1, front).colwise().reverse() - 30;
    return all;
}

} // namespace

Eigen::MatrixXcd
mamp::ParseNecCurrents(Input input, uint32_t segments, uint32_t runs)
{
    constexpr size_t realPartColumn = 6;
    return Eigen::MatrixXcd::Map(
        ReadTables(std::move(input), "CURRENTS AND LOCATION", realPartColumn, segments, runs)
            .data(),
        segments,
        runs);
}

bool
MampNec::IsAvailable() const
{
    return !mamp::ExternalProgram::Find(program).empty();
}

std::string
MampNec::MakeStructure(const MampGeometry& geometry, double frequency) const
{
    const uint32_t size = geometry.GetNumElements();
    MampRequire(frequency > 0, "the frequency must be positive");
    MampRequire(geometry.GetPanelRows() == 0, "a panel has no wires for nec2c to solve");
    const Eigen::VectorXd lengths = GetLengths(*this, geometry);
    for (uint32_t n = 0; n < size; ++n)
    {
        MampRequire(lengths(n) >= 0.3 && lengths(n) <= 0.7,
                    geometry.GetLengths().size() > 0 ? MampText("the length of element ", n + 1)
                                                     : "dipoleLength",
                    " is ",
                    lengths(n),
                    " wavelengths; the half-wave element pattern serves only from 0.3 to 0.7");
    }
    MampRequire(segments >= 5 && segments % 2 == 1,
                "segments must be odd and at least 5, but is ",
                segments);
    MampRequire(uint64_t{segments} * size <= MAX_SEGMENTS,
                size,
                " dipoles of ",
                segments,
                " segments exceed the limit of ",
                MAX_SEGMENTS,
                " segments");
    const double wavelength = NEC_SPEED_OF_LIGHT / frequency;
    const double segment = lengths.minCoeff() * wavelength / segments;
    MampRequire(wireRadius > 0 && segment >= EXTENDED_KERNEL_RADII * wireRadius,
                "wireRadius must be positive and at most half a segment's length, ",
                segment / EXTENDED_KERNEL_RADII,
                " m at ",
                frequency / 1e9,
                " GHz, but is ",
                wireRadius,
                " m; use a thinner wire or fewer segments, or give another --frequency");

    std::string deck = "CM MAMP array: one wire for each element, actives first\nCE\n";
    const Eigen::Matrix2Xd positions = geometry.GetPositions() * wavelength;
    const double reflector = geometry.GetReflector();
    for (uint32_t n = 0; n < size; ++n)
    {
        for (uint32_t m = 0; m < n; ++m)
        {
            MampRequire((positions.col(n) - positions.col(m)).norm() >= 4 * wireRadius,
                        "wires ",
                        m + 1,
                        " and ",
                        n + 1,
                        " are closer than two diameters, where NEC does not hold");
        }
        const double half = lengths(n) * wavelength / 2;
        const double x = positions(0, n);
        const double y = positions(1, n);
        // NEC's ground is the plane z = 0, so before a reflector its x, y and z are our z, x and y.
        const double height = y + reflector * wavelength;
        MampRequire(reflector == 0 || height >= 2 * wireRadius,
                    "wire ",
                    n + 1,
                    " is closer to the reflector than a diameter, where NEC does not hold");
        deck += reflector > 0
                    ? Card("GW", n + 1, segments, -half, x, height, half, x, height, wireRadius)
                    : Card("GW", n + 1, segments, x, y, -half, x, y, half, wireRadius);
    }
    deck += reflector > 0 ? "GE 1\nGN 1\n" : "GE 0\n";
    deck += segment < THIN_WIRE_RADII * wireRadius ? "EK 0\n" : "";
    // Last, since a load card cancels the earlier ones unless it follows them directly.
    const std::string wires = MampDipole::GetLossResistance(conductivity, wireRadius, frequency) > 0
                                  ? Card("LD", 5, 0, 0, 0, conductivity)
                                  : "";
    // By default nec2c approximates the field between segments more than a wavelength apart.
    return deck + Card("KH", 0, 0, 0, 0, 1e5) + Card("FR", 0, 1, 0, 0, frequency / 1e6, 0) + wires;
}

std::string
MampNec::MakeDeck(const MampGeometry& geometry, double frequency) const
{
    std::string deck = MakeStructure(geometry, frequency);
    for (uint32_t n = 0; n < geometry.GetNumElements(); ++n)
    {
        deck += Card("EX", 0, n + 1, segments / 2 + 1, 0, 1, 0) + "XQ\n";
    }
    return deck + "EN\n";
}

MampCoupling
MampNec::Solve(const MampGeometry& geometry, double frequency) const
{
    const uint32_t size = geometry.GetNumElements();
    const Eigen::MatrixXcd currents =
        mamp::ParseNecCurrents(Run(*this, MakeDeck(geometry, frequency)), size * segments, size);
    const Eigen::VectorXd lengths = GetLengths(*this, geometry);
    Eigen::MatrixXcd admittance(size, size);
    Eigen::MatrixXcd moments(size, size);
    for (Eigen::Index n = 0; n < size; ++n)
    {
        admittance.row(n) = currents.row(n * segments + segments / 2);
        // A half-wave sinusoid of 1 A integrates to a wavelength over pi.
        moments.row(n) = currents.middleRows(n * segments, segments).colwise().sum() *
                         (M_PI * lengths(n) / segments);
    }
    const Eigen::MatrixXcd impedance = mamp::Invert(admittance, "the solver's admittance matrix");
    MampCoupling coupling =
        MampCoupling::FromSolver(impedance, mamp::Multiply(moments, impedance), "nec");
    if (conductivity > 0)
    {
        // A sinusoid's squared current sums to a quarter wavelength.
        const double perWavelength =
            4 * MampDipole::GetLossResistance(conductivity, wireRadius, frequency);
        Eigen::MatrixXcd along = mamp::Multiply(currents, impedance);
        for (Eigen::Index n = 0; n < size; ++n)
        {
            along.middleRows(n * segments, segments) *=
                std::sqrt(perWavelength * lengths(n) / segments);
        }
        const Eigen::MatrixXcd heat = mamp::OuterGram(along.adjoint());
        coupling = coupling.WithRadiationResistance(coupling.GetRadiationResistance() - heat);
    }
    return mamp::WithParabolicSweep(coupling, [nec = *this, geometry, frequency](double ratio) {
        MampNec scaled = nec;
        scaled.dipoleLength *= ratio;
        return scaled.Solve(geometry.Scale(ratio), frequency * ratio);
    });
}

Eigen::VectorXd
MampNec::SolvePattern(const MampArray& array,
                      const MampCodeword& codeword,
                      double inclination) const
{
    return SolvePatterns(array, codeword, {inclination});
}

Eigen::MatrixXd
MampNec::SolvePatterns(const MampArray& array,
                       const MampCodeword& codeword,
                       const std::vector<double>& inclinations) const
{
    MampRequire(!inclinations.empty(), "a pattern needs an inclination");
    array.GetWeights(codeword); // throws unless the codeword fits
    const uint32_t active = codeword.voltages.size();
    const uint32_t feed = segments / 2 + 1;
    std::string deck = MakeStructure(array.GetGeometry(), array.GetFrequency());
    const MampStates states = array.GetStates(codeword.switches);
    for (uint32_t k = 0; k < array.GetGeometry().GetNumParasitic(); ++k)
    {
        const std::complex<double> load = array.GetLoad(k, states[k]);
        deck += Card("LD", 4, active + k + 1, feed, feed, load.real(), load.imag());
    }
    const bool matched = array.GetFeed().IsMatched();
    const std::complex<double> series = matched ? 0 : array.GetFeed().GetImpedance();
    for (uint32_t n = 0; !matched && n < active; ++n)
    {
        deck += Card("LD", 4, n + 1, feed, feed, series.real(), series.imag());
    }
    // Behind a stuck shifter, a source is not as it was set.
    const Eigen::VectorXcd voltages =
        (array.GetPortVoltages(codeword) + series * array.GetCurrents(codeword).head(active))
            .normalized();
    std::vector<std::complex<double>> sources;
    for (uint32_t n = 0; n < active; ++n)
    {
        // NEC would take a source of 0 V for one of 1 V; a wire without a source is shorted.
        if (std::abs(voltages(n)) > 1e-15)
        {
            deck += Card("EX", 0, n + 1, feed, 0, voltages(n).real(), voltages(n).imag());
            sources.push_back(voltages(n));
        }
    }
    const bool hasGround = array.GetGeometry().GetReflector() > 0;
    for (const double inclination : inclinations)
    {
        deck += hasGround ? AskAboveGround(inclination)
                          : Card("RP", 0, 1, AZIMUTHS, 1000, inclination * 180 / M_PI, 0, 0, 1);
    }
    const mamp::Input output = Run(*this, deck + "EN\n");

    // NEC's gain is for the power that the sources deliver, much of which heats their impedance.
    constexpr size_t currentColumn = 4;
    const auto currents =
        ReadTables(output, "ANTENNA INPUT PARAMETERS", currentColumn, sources.size(), 1);
    double delivered = 0;
    for (size_t n = 0; n < sources.size(); ++n)
    {
        delivered += (sources[n] * std::conj(currents[n])).real();
    }
    const double offsetDb = (matched ? 0 : MampToDb(4 * series.real() * delivered)) -
                            array.GetFeedLossDb() -
                            (array.GetFrontEnd() ? array.GetFrontEnd()->GetLossDb() : 0);

    if (hasGround)
    {
        return (ReadAboveGround(output, inclinations.size()) + offsetDb).max(MampToDb(0));
    }
    constexpr size_t verticalGainColumn = 2;
    const auto gains =
        ReadTables(output, "RADIATION PATTERNS", verticalGainColumn, AZIMUTHS, inclinations.size());
    return (Eigen::ArrayXXcd::Map(gains.data(), AZIMUTHS, inclinations.size()).real() + offsetDb)
        .max(MampToDb(0));
}

} // namespace ns3
