// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-dipole-fit.h"

#include "../common/mamp-degree.h"
#include "../common/mamp-linear-algebra.h"
#include "../common/mamp-warn-once.h"

#include <algorithm>
#include <tuple>

namespace ns3::mamp
{

using Eigen::MatrixXcd;

namespace
{

using Complex = std::complex<double>;
using Order = std::vector<uint32_t>;

/// Misfits above which other orders are tried, a warning is given, and the matrix is refused.
/// nec2c's half-wave wires stay below the second, unless they are very close.
constexpr double SLIGHT_MISFIT = 0.03;
constexpr double DOUBTFUL_MISFIT = 0.08;
constexpr double GROSS_MISFIT = 0.25;
/// The search for an order takes time as the fourth power of the ports.
constexpr Eigen::Index MOST_SEARCHED = 80;

/** @return the mutual impedances over the mean self resistance, or over their own two ports' */
MatrixXcd
GetMutuals(const MatrixXcd& z, bool byPort)
{
    const Eigen::VectorXcd scale = z.diagonal().real().cwiseSqrt().cwiseInverse();
    MatrixXcd mutuals = byPort ? MatrixXcd(scale.asDiagonal() * z * scale.asDiagonal())
                               : MatrixXcd(z / z.diagonal().real().mean());
    mutuals.diagonal().setZero();
    return mutuals;
}

/** @return a difference relative to two sets of mutual impedances, which may be as weak as noise */
double
Relate(double difference, const MatrixXcd& given, const MatrixXcd& ideal)
{
    return difference / std::max({given.norm(), ideal.norm(), 0.05 * std::sqrt(given.rows())});
}

/**
 * Real wires differ from the induced-EMF model by a common factor, and by what each open wire
 * scatters between two others. Both are fitted, within the range that nec2c gives them.
 * @return the share of the mutual impedances that this leaves unexplained
 */
double
GetMisfit(const MatrixXcd& z, const MatrixXcd& ideal)
{
    const auto project = [](const MatrixXcd& onto, const MatrixXcd& m) {
        return onto.conjugate().cwiseProduct(m).sum() / (onto.squaredNorm() + 1e-30);
    };
    double least = INFINITY;
    for (const bool byPort : {false, true})
    {
        const MatrixXcd given = GetMutuals(z, byPort);
        const MatrixXcd product = Multiply(given, ideal);
        MatrixXcd scattered = (product + product.transpose()) / 2;
        scattered.diagonal().setZero();
        Complex factor;
        Complex scattering;
        for (int round = 0; round < 20; ++round)
        {
            factor = project(ideal, given - scattering * scattered);
            factor = std::polar(std::clamp(std::abs(factor), 0.78, 1.4),
                                std::clamp(std::arg(factor), -42 * DEGREE, 5 * DEGREE));
            scattering = project(scattered, given - factor * ideal);
            scattering /= std::max(1.0, std::abs(scattering) / 0.35);
        }
        least = std::min(
            least,
            Relate((given - factor * ideal - scattering * scattered).norm(), given, ideal));
    }
    return least;
}

/** @return the orders of the rows that come nearest to some mutual impedances, by a beam search */
std::vector<Order>
SearchOrders(const MatrixXcd& given, const MatrixXcd& expected)
{
    const uint32_t size = given.rows();
    std::vector<std::pair<double, Order>> beam(1);
    for (uint32_t element = 0; element < size; ++element)
    {
        std::vector<std::tuple<double, size_t, uint32_t>> steps; // cost, place in the beam, row
        for (size_t k = 0; k < beam.size(); ++k)
        {
            const auto& [cost, order] = beam[k];
            for (uint32_t row = 0; row < size; ++row)
            {
                if (std::count(order.begin(), order.end(), row) == 0)
                {
                    double sum = cost;
                    for (uint32_t m = 0; m < element; ++m)
                    {
                        sum += std::norm(given(order[m], row) - expected(m, element));
                    }
                    steps.emplace_back(sum, k, row);
                }
            }
        }
        std::sort(steps.begin(), steps.end());
        steps.resize(std::min(steps.size(), (element + 1 < size ? 16 : 2) * size_t{size}));
        std::vector<std::pair<double, Order>> next;
        for (const auto& [cost, k, row] : steps)
        {
            next.emplace_back(cost, beam[k].second).second.push_back(row);
        }
        beam = std::move(next);
    }
    std::vector<Order> orders(beam.size());
    std::transform(beam.begin(), beam.end(), orders.begin(), [](const auto& entry) {
        return entry.second;
    });
    return orders;
}

/** @return the file's ports in an order that fits far better, or none */
Order
FindBetterPorts(const MatrixXcd& z, const MatrixXcd& ideal, const Order& ports, double misfit)
{
    std::vector<std::pair<double, Order>> fits;
    for (const double turn : {0.0, -15 * DEGREE, -30 * DEGREE})
    {
        for (Order& order : SearchOrders(GetMutuals(z, true), std::polar(1.0, turn) * ideal))
        {
            const double own = GetMisfit(Reorder(z, order), ideal);
            std::transform(order.begin(), order.end(), order.begin(), [&](uint32_t row) {
                return ports[row];
            });
            fits.emplace_back(own, order);
        }
    }
    std::sort(fits.begin(), fits.end());
    Order best;
    for (const auto& [own, order] : fits)
    {
        // Mirror images fit alike. The one that counts up first is the likeliest.
        if (own <= std::min({misfit / 3, GROSS_MISFIT / 2, 1.1 * fits[0].first + 1e-3}) &&
            (best.empty() || order < best))
        {
            best = order;
        }
    }
    return best;
}

} // namespace

void
CheckDipoleFit(const MatrixXcd& z, const MatrixXcd& ideal, const Order& ports)
{
    const char* other = "For another kind of antenna, give its --patterns";
    const double resistance = z.diagonal().real().mean();
    const std::string unlike = MampText("the imported self resistances average ",
                                        resistance,
                                        " ohm, but a half-wave dipole has about 73. ");
    MampRequire(resistance > 10 && resistance < 1000,
                unlike,
                "Touchstone 1 has Y and Z normalised to R, and version 2 does not. ",
                other);

    const MatrixXcd mutuals = GetMutuals(ideal, true);
    const double misfit = GetMisfit(z, mutuals);
    const std::string unfit =
        MampText("the impedance matrix does not fit dipoles at the array's positions: ",
                 std::round(100 * misfit),
                 " % of its coupling is unexplained. ");
    if (misfit > SLIGHT_MISFIT && z.rows() <= MOST_SEARCHED)
    {
        std::string list;
        for (const uint32_t port : FindBetterPorts(z, mutuals, ports, misfit))
        {
            list += MampText(list.empty() ? "" : ",", port + 1);
        }
        MampRequire(list.empty(),
                    unfit,
                    "It fits in the port order --ports=",
                    list,
                    ", as would any mirror image of that");
    }
    const std::string advice =
        MampText("Check the geometry, the frequency and the port order. ", other);
    // Tightly packed wires stray far in reactance, but their resistances still show where they are.
    const MatrixXcd given = GetMutuals(z, true);
    MampRequire(misfit <= GROSS_MISFIT ||
                    Relate((given - mutuals).real().norm(), given, mutuals) <= 0.1,
                unfit,
                advice);
    if (misfit > DOUBTFUL_MISFIT)
    {
        WarnOnce(unfit, advice);
    }
    else if (resistance < 50 || resistance > 130)
    {
        WarnOnce(unlike,
                 "The gains are still those of such dipoles at the array's positions. ",
                 other);
    }
}

} // namespace ns3::mamp
