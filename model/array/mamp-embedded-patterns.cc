// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-embedded-patterns.h"

#include "../common/mamp-linear-algebra.h"
#include "../common/mamp-warn-once.h"
#include "mamp-dipole.h"

#include "ns3/mamp-limits.h"

#include <algorithm>

namespace ns3::mamp
{

using Eigen::MatrixXcd;
using Eigen::VectorXd;

namespace
{

/// A solver's noise may radiate this many times what a drive accepts,
constexpr double MOST_EFFICIENCY = 1.05;
/// and this share of the incident power besides.
constexpr double MOST_EXCESS = 0.02;
/// Radians that the phase of a position may turn from one point of the grid to the next.
constexpr double MOST_PHASE_STEP = 0.5;
constexpr double FINEST_STEP = M_PI / 720;

/** @return all patterns on one grid, about one origin, scaled so that their squares are 1 W times
 * gain */
FieldGrid
Gather(const std::vector<EmbeddedPattern>& patterns)
{
    Eigen::Vector3d centre = Eigen::Vector3d::Zero();
    for (const EmbeddedPattern& pattern : patterns)
    {
        centre += pattern.origin / patterns.size();
    }
    double step = M_PI / 36;
    double coarsest = 0;
    bool upperHalf = true;
    for (const EmbeddedPattern& pattern : patterns)
    {
        const double reach = (pattern.origin - centre).norm();
        MampRequire(
            2 * M_PI * reach * FINEST_STEP <= MOST_PHASE_STEP,
            pattern.name,
            " is placed ",
            reach,
            " wavelengths from the array's centre, which is too far; positions must be in metres");
        step = std::min({step,
                         std::max(pattern.fields.GetStep(), 2 * FINEST_STEP),
                         MOST_PHASE_STEP / (2 * M_PI * reach + 1e-9)});
        coarsest = std::max(coarsest, pattern.fields.EstimateError());
        upperHalf = upperHalf && pattern.fields.IsUpperHalf() && pattern.rotation(2, 2) > 1 - 1e-9;
    }
    if (coarsest > 0.01)
    {
        WarnOnce("the patterns' grid is too coarse to interpolate: fields may be off by ",
                 std::round(100 * coarsest),
                 " %. Export them with finer steps");
    }
    if (upperHalf)
    {
        WarnOnce("the patterns stop at the horizon, so nothing is sent to users below it; "
                 "--patternUp or DowntiltAngle turns the antenna");
    }

    const uint32_t quarter = std::ceil(M_PI_2 / step - 1e-3);
    const GridAxis zenith{0, M_PI_2 / quarter, (upperHalf ? 1 : 2) * quarter + 1};
    const GridAxis azimuth{0, M_PI_2 / quarter, 4 * quarter};
    const uint64_t points = uint64_t{zenith.count} * azimuth.count;
    MampRequire(2 * patterns.size() * points <= MampLimits::VALUES,
                "the patterns need more values than the limit of ",
                MampLimits::VALUES);
    Eigen::MatrixXcf values(2 * patterns.size(), points);
    const double scale = std::sqrt(2 * M_PI / MampDipole::FREE_SPACE_IMPEDANCE);
    Eigen::Matrix2Xcd field;
    for (Eigen::Index point = 0; point < values.cols(); ++point)
    {
        const Direction direction{azimuth.Get(point % azimuth.count),
                                  zenith.Get(point / azimuth.count)};
        const Eigen::Vector3d wave = 2 * M_PI * direction.GetVector();
        for (size_t n = 0; n < patterns.size(); ++n)
        {
            patterns[n].fields.GetFields(direction, patterns[n].rotation, field);
            values.block<2, 1>(2 * n, point) =
                (field * std::polar(scale, wave.dot(patterns[n].origin - centre)))
                    .cast<std::complex<float>>();
        }
    }
    return {zenith, azimuth, std::move(values)};
}

/** @return the one usual incident power at which the ports have a credible efficiency */
double
InferPower(const std::vector<double>& usual, const MatrixXcd& radiated, const MatrixXcd& accepted)
{
    const double each = radiated.trace().real() / accepted.trace().real();
    for (double power : usual)
    {
        if (each > MOST_EFFICIENCY * power || each < 0.05 * power)
        {
            continue;
        }
        // Real loss would not take the same half from every drive of coupled ports.
        const bool mayBeCst = power == 1 && each <= MOST_EFFICIENCY / 2;
        const bool isCst = mayBeCst && accepted.diagonal().norm() < 0.99 * accepted.norm() &&
                           (2 * radiated - accepted).norm() < 0.03 * accepted.norm();
        power = isCst ? 0.5 : power;
        WarnOnce("the patterns state no incident power. It is taken as ",
                 power,
                 isCst ? " W, as for fields that were copied from CST" : " W, the solver's default",
                 ", at which the ports radiate ",
                 std::round(100 * each / power),
                 " % of what they accept; --patternPower says otherwise",
                 mayBeCst && !isCst
                     ? ". Fields that were copied from CST are for 0.5 W, and so 3 dB stronger"
                     : "");
        return power;
    }
    MampFail(
        "the patterns state no incident power, and no solver's default fits them: without loss "
        "it would be ",
        each,
        " W. Give it with --patternPower, or export gain with the fields, not directivity");
}

/** Refuse one lone element's pattern for all of some coupled ports, or warn if all are driven. */
void
CheckEmbedded(const SolvedAntenna& antenna, uint32_t active)
{
    const VectorXd sizes = antenna.impedance.diagonal().cwiseAbs().cwiseSqrt().cwiseInverse();
    Eigen::MatrixXd mutual = sizes.asDiagonal() * antenna.impedance.cwiseAbs() * sizes.asDiagonal();
    mutual.diagonal().setZero();
    double sum = 0;
    double difference = 0;
    Eigen::Matrix2Xcd first;
    Eigen::Matrix2Xcd other;
    for (int k = 0; k < 100; ++k)
    {
        const Direction direction{k * 2.4, std::acos((k - 49.5) / 50)};
        antenna.patterns[0].fields.GetFields(direction, first);
        for (const EmbeddedPattern& pattern : antenna.patterns)
        {
            pattern.fields.GetFields(direction, other);
            sum += first.norm();
            difference += std::abs(other.norm() - first.norm()) +
                          (pattern.rotation - antenna.patterns[0].rotation).norm() * first.norm();
        }
    }
    if (mutual.maxCoeff() > 0.05 && difference < 2e-3 * sum)
    {
        const char* fault =
            "all ports have the same pattern, as an isolated element or a unit cell has, but they "
            "are coupled. Export each port's embedded pattern, from the whole antenna";
        MampRequire(active == antenna.patterns.size(), fault);
        WarnOnce(fault);
    }
}

/**
 * @param antenna whose stated powers are checked
 * @param overlaps of the fields, in watt
 * @param acceptance the form of accepted power, for incident waves
 * @return the incident power of each port
 */
VectorXd
FindIncidentPowers(const SolvedAntenna& antenna,
                   const MatrixXcd& overlaps,
                   const MatrixXcd& acceptance)
{
    const VectorXd radiated = overlaps.diagonal().real();
    const VectorXd accepted = acceptance.diagonal().real();
    VectorXd powers(radiated.size());
    for (Eigen::Index n = 0; n < powers.size(); ++n)
    {
        const EmbeddedPattern& port = antenna.patterns[n];
        MampRequire(radiated(n) > 0, port.name, " has no field");
        // A real CST export integrates to 0.88 of its header. RMS values for peak ones give 0.5.
        MampRequire(std::abs(radiated(n) / port.radiated.value_or(radiated(n)) - 0.95) < 0.25,
                    port.name,
                    " states ",
                    port.radiated.value_or(0),
                    " W radiated, but its fields carry ",
                    radiated(n),
                    " W; they must be peak values of r E in volts");
        powers(n) = port.incident ? *port.incident
                    : port.accepted && accepted(n) > 0
                        ? *port.accepted / accepted(n)
                        : InferPower(antenna.usualPowers, overlaps, acceptance);
        const double stated = port.accepted ? *port.accepted / powers(n) : accepted(n);
        MampRequire(
            std::abs(stated - accepted(n)) <= 0.01 * (1 + accepted(n)),
            port.name,
            " states that its port accepts ",
            stated,
            " of the incident power, but S gives ",
            accepted(n),
            ". The files must be of one run, with the same port numbers and reference impedances");
    }
    return powers;
}

/** @return Z with enough loss that no currents radiate more than they accept, or gain by noise */
MatrixXcd
AddLoss(MatrixXcd z, const MatrixXcd& radiated)
{
    const MatrixXcd resistance = HermitianPart(z);
    const MatrixXcd excess =
        MapEigenvalues(radiated - resistance, [](double r) { return std::max(r, 0.0); });
    // Resistance must be real. This is the least such cover of the excess's imaginary part.
    const MatrixXcd skew = MapEigenvalues(std::complex(0.0, 1.0) * excess.imag(),
                                          [](double r) { return std::abs(r); });
    // Currents that accept no more than the noise have patterns made of noise.
    const double floor = 4 * LargestEigenvalue(radiated - MOST_EFFICIENCY * resistance);
    z.real() = MapEigenvalues((resistance + excess + skew).real().cast<std::complex<double>>(),
                              [floor](double r) { return std::max(r, floor); })
                   .real();
    return z;
}

} // namespace

bool
HaveTheirPhases(const std::vector<EmbeddedPattern>& patterns)
{
    // A field changes least with direction when its phase is referred to where it comes from.
    double gain = 0;
    Eigen::Matrix2Xcd here;
    Eigen::Matrix2Xcd near;
    for (const EmbeddedPattern& pattern : patterns)
    {
        const double nudge = 0.05 / (1 + pattern.origin.norm());
        for (int k = 0; k < 800; ++k)
        {
            const Direction from{k * 2.4, std::acos((k - 399.5) / 400)};
            const Direction to{from.azimuth + (k % 2) * nudge, from.zenith + (1 - k % 2) * nudge};
            pattern.fields.GetFields(from, here);
            pattern.fields.GetFields(to, near);
            const double turn = 2 * M_PI * pattern.origin.dot(to.GetVector() - from.GetVector());
            gain += (here.col(0).dot(near.col(0)) * (std::polar(1.0, -turn) - 1.0)).real();
        }
    }
    return gain > 0;
}

std::pair<MampGeometry, MampCoupling>
Embed(const SolvedAntenna& antenna, uint32_t active)
{
    const Eigen::Index size = antenna.impedance.rows();
    const MatrixXcd one = MatrixXcd::Identity(size, size);
    const MatrixXcd z = MampCoupling::FromSolver(antenna.impedance, one, "").GetImpedance();
    CheckEmbedded(antenna, active);
    const FieldGrid grid = Gather(antenna.patterns);

    // For incident waves, the forms of accepted power, which is I - S^H S, and of radiated power.
    const MatrixXcd accepted = Project(HermitianPart(antenna.impedance),
                                       Invert(antenna.incidence, "Z plus the references"));
    const MatrixXcd overlaps = grid.GetOverlaps();
    const MatrixXcd perWave = FindIncidentPowers(antenna, overlaps, accepted)
                                  .cwiseSqrt()
                                  .cwiseInverse()
                                  .cast<std::complex<double>>()
                                  .asDiagonal();
    const double excess =
        LargestEigenvalue(Project(overlaps, perWave) - MOST_EFFICIENCY * accepted);
    MampRequire(
        excess <= MOST_EXCESS,
        "the patterns do not belong to this matrix: some drive would radiate more than it accepts, "
        "by ",
        std::round(100 * excess),
        " % of the incident power. Check the port numbers, --patternPower, "
        "the reference impedances and the positions, and that the other ports were matched");

    // An element is the field of one ampere at its port, scaled to the mean gain 1. A has its size.
    const MatrixXcd perAmpere = Multiply(perWave, antenna.incidence);
    const MatrixXcd radiated = HermitianPart(Project(overlaps, perAmpere));
    const Eigen::VectorXcd sizes = radiated.diagonal().real().cwiseSqrt();
    const MatrixXcd radiation =
        (sizes / std::sqrt(MampDipole::GetSelfImpedance().real())).asDiagonal();
    return {{std::make_shared<const FieldGrid>(
                 grid.Combine(perAmpere * sizes.cwiseInverse().asDiagonal())),
             active},
            MampCoupling::FromSolver(AddLoss(z, radiated), radiation, "patterns")
                .WithRadiationResistance(radiated)};
}

} // namespace ns3::mamp
