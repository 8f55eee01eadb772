// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-touchstone.h"

#include "../common/mamp-linear-algebra.h"
#include "mamp-output-file.h"
#include "mamp-parsers.h"
#include "mamp-touchstone-parser.h"

#include <algorithm>
#include <iomanip>

namespace ns3
{

using Eigen::MatrixXcd;

namespace
{

constexpr double EXPORT_REFERENCE = 50;

/** \return the point at a frequency: the file's own numbers, interpolated as real and imaginary
 * parts */
mamp::NetworkPoint
Interpolate(const std::vector<mamp::NetworkPoint>& points, double frequency)
{
    // A unit conversion may move an end of the sweep by a rounding error.
    const double slack = 1e-12 * frequency;
    MampRequire(frequency >= points.front().frequency - slack &&
                    frequency <= points.back().frequency + slack,
                std::setprecision(12),
                "the frequency ",
                frequency,
                " Hz is outside the file's sweep, from ",
                points.front().frequency,
                " to ",
                points.back().frequency,
                " Hz");
    const auto above = std::partition_point(
        points.begin(),
        points.end() - 1,
        [&](const mamp::NetworkPoint& point) { return point.frequency < frequency - slack; });
    if (above == points.begin() || above->frequency <= frequency + slack)
    {
        return *above;
    }
    const mamp::NetworkPoint& below = *(above - 1);
    const double share = (frequency - below.frequency) / (above->frequency - below.frequency);
    return {frequency,
            (1 - share) * below.values + share * above->values,
            (1 - share) * below.references + share * above->references};
}

MatrixXcd
ScatteringToImpedance(const MatrixXcd& s, const MatrixXcd& references, mamp::Waves waves)
{
    const MatrixXcd one = MatrixXcd::Identity(s.rows(), s.cols());
    const char* what = "the network has no impedance matrix: I - S";
    if (waves == mamp::Waves::TRAVELLING)
    {
        const MatrixXcd root = mamp::SquareRoot(references, "the matrix of port impedances");
        return mamp::Multiply(root, mamp::Multiply(mamp::Solve(one - s, one + s, what), root));
    }
    const Eigen::ArrayXcd z = references.diagonal();
    const bool power = waves == mamp::Waves::POWER;
    const Eigen::VectorXd scale =
        power ? z.real().rsqrt().eval() : (z.real().sqrt() / z.abs()).eval();
    const MatrixXcd plain = scale.cwiseInverse().asDiagonal() * s * scale.asDiagonal();
    return mamp::Solve(one - plain,
                       mamp::Multiply(plain, references) +
                           (power ? references.conjugate().eval() : references),
                       what);
}

MatrixXcd
ToImpedance(const mamp::Network& network, double frequency)
{
    const mamp::NetworkPoint point = Interpolate(network.points, frequency);
    const MatrixXcd references = point.references.cols() == 1
                                     ? MatrixXcd(point.references.col(0).asDiagonal())
                                     : point.references;
    MatrixXcd z = point.values;
    if (network.parameter == 's')
    {
        z = ScatteringToImpedance(point.values, references, network.waves);
    }
    else
    {
        if (network.parameter == 'y')
        {
            z = mamp::Invert(z, "the network has no impedance matrix: Y");
        }
        const Eigen::VectorXcd root = references.diagonal().cwiseSqrt();
        if (network.normalised)
        {
            z = (root.asDiagonal() * z * root.asDiagonal()).eval();
        }
    }
    MampRequire(z.allFinite(), "the network has no finite impedance matrix at ", frequency, " Hz");
    return z;
}

} // namespace

MatrixXcd
mamp::ParseTouchstone(Input input, double frequency)
{
    const std::string name = input.name;
    const Network network = ParseNetwork(std::move(input));
    return InFile(name, [&] { return ToImpedance(network, frequency); });
}

MatrixXcd
MampTouchstone::Load(const std::string& path, double frequency)
{
    return mamp::ParseTouchstone(mamp::Input::Read(path), frequency);
}

void
MampTouchstone::Save(const std::string& path, const MatrixXcd& impedance, double frequency)
{
    const Eigen::Index ports = impedance.rows();
    MampRequire(ports > 0 && impedance.cols() == ports && frequency >= 0,
                "Touchstone takes a square matrix, at a frequency that is not negative");
    const bool version2 = mamp::GetExtension(path) == "ts";
    MampRequire(version2 || mamp::GetExtension(path) == MampText("s", ports, "p"),
                "cannot write ",
                path,
                ": the name must end in .s",
                ports,
                "p or .ts");
    const MatrixXcd reference = EXPORT_REFERENCE * MatrixXcd::Identity(ports, ports);
    MatrixXcd values =
        version2 ? impedance
                 : mamp::Solve(impedance + reference, impedance - reference, "Z + 50 ohm");
    if (ports == 2)
    {
        values.transposeInPlace();
    }

    std::string text = "! Written by the ns-3 module mamp\n";
    text += version2 ? MampText("[Version] 2.0\n# Hz Z RI R 50\n[Number of Ports] ",
                                ports,
                                ports == 2 ? "\n[Two-Port Data Order] 21_12" : "",
                                "\n[Number of Frequencies] 1\n[Network Data]\n")
                     : "# Hz S RI R 50\n";
    text += mamp::ToText(frequency);
    for (Eigen::Index row = 0; row < ports; ++row)
    {
        for (Eigen::Index col = 0; col < ports; ++col)
        {
            // Version 1 wants each row on a new line, and at most four pairs on a line.
            text += ports > 2 && col % 4 == 0 && row + col > 0 ? "\n " : " ";
            text +=
                mamp::ToText(values(row, col).real()) + " " + mamp::ToText(values(row, col).imag());
        }
    }
    MampOutputFile::Save(path, text + (version2 ? "\n[End]\n" : "\n"));
}

} // namespace ns3
