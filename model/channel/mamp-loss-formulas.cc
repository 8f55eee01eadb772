// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-loss-formulas.h"

#include "ns3/mamp-decibel.h"

#include <algorithm>

namespace ns3::mamp
{

namespace
{

/** @return the loss in sight in a city, which has one slope before its breakpoint and 40 dB after
 */
double
GetUrbanLosDb(const LossTerms& link, double intercept, double slope)
{
    // The formulas end at 1.5 m. At 1 m the breakpoint would be 0, and the loss without bound.
    const auto above = [&](double height) {
        return std::max(height - link.environmentHeight, 0.5);
    };
    const double breakpoint = 4e9 * above(link.places.gnb.z()) * above(link.places.ue.z()) *
                              link.ghz / STOCK_SPEED_OF_LIGHT;
    const Eigen::Vector3d direct = link.places.GetDirect();
    const double beyond = std::max(1.0, direct.norm() / std::hypot(breakpoint, direct.z()));
    return intercept + slope * std::log10(direct.norm()) + 20 * std::log10(link.ghz) +
           (40 - slope) * std::log10(beyond);
}

} // namespace

Loss
GetUmiLoss(const LossTerms& link)
{
    const double los = GetUrbanLosDb(link, 32.4, 21);
    const double nlos = 22.4 + 35.3 * std::log10(link.places.GetDirect().norm()) +
                        21.3 * std::log10(link.ghz) - 0.3 * (link.places.ue.z() - 1.5);
    return link.los ? Loss{los, 4, 10} : Loss{std::max(los, nlos), 7.82, 13};
}

Loss
GetUmaLoss(const LossTerms& link)
{
    const double los = GetUrbanLosDb(link, 28, 22);
    const double nlos = 13.54 + 39.08 * std::log10(link.places.GetDirect().norm()) +
                        20 * std::log10(link.ghz) - 0.6 * (link.places.ue.z() - 1.5);
    return link.los ? Loss{los, 4, 37} : Loss{std::max(los, nlos), 6, 50};
}

Loss
GetRmaLoss(const LossTerms& link)
{
    const double gnb = std::max(link.places.gnb.z(), 1.0);
    const double ue = std::max(link.places.ue.z(), 1.0);
    const double h = link.buildingHeight;
    const double distance = link.places.GetDirect().norm();
    const double breakpoint = 2e9 * M_PI * gnb * ue * link.ghz / STOCK_SPEED_OF_LIGHT;
    const bool isNear = link.places.GetDirect().head<2>().norm() <= breakpoint;
    const double first = isNear ? distance : breakpoint;
    const double los = 20 * std::log10(40 * M_PI * first * link.ghz / 3) +
                       std::min(0.03 * std::pow(h, 1.72), 10.0) * std::log10(first) -
                       std::min(0.044 * std::pow(h, 1.72), 14.77) + 0.002 * std::log10(h) * first +
                       40 * std::log10(distance / first);
    const double nlos = 161.04 - 7.1 * std::log10(link.streetWidth) + 7.5 * std::log10(h) -
                        (24.37 - 3.7 * std::pow(h / gnb, 2)) * std::log10(gnb) +
                        (43.42 - 3.1 * std::log10(gnb)) * (std::log10(distance) - 3) +
                        20 * std::log10(link.ghz) - 3.2 * std::pow(std::log10(11.75 * ue), 2) +
                        4.97;
    return link.los ? Loss{los, isNear ? 4.0 : 6.0, 37} : Loss{std::max(los, nlos), 8, 120};
}

Loss
GetOfficeLoss(const LossTerms& link)
{
    const double decades = std::log10(link.places.GetDirect().norm());
    const double los = 32.4 + 17.3 * decades + 20 * std::log10(link.ghz);
    const double nlos = 17.3 + 38.3 * decades + 24.9 * std::log10(link.ghz);
    return link.los ? Loss{los, 3, 10} : Loss{std::max(los, nlos), 8.03, 6};
}

Zenith
GetUmiZenith(const LossTerms& link)
{
    const double distance = link.places.GetDirect().head<2>().norm();
    const double above = link.places.GetDirect().z();
    if (link.los)
    {
        return {std::max(-0.21, 0.83 - 14.8e-3 * distance + 0.01 * std::abs(above)), 0.35, 0};
    }
    const double clear = std::max(10.0, distance);
    return {std::max(-0.5, 0.2 - 3.1e-3 * distance + 0.01 * std::max(above, 0.0)),
            0.35,
            -std::pow(10, 3.3) / (clear * std::sqrt(clear))};
}

Zenith
GetUmaZenith(const LossTerms& link)
{
    const double distance = link.places.GetDirect().head<2>().norm();
    const double lift = link.places.ue.z() - 1.5;
    const double mean = std::max(-0.5, (link.los ? 0.75 : 0.9) - 2.1e-3 * distance - 0.01 * lift);
    if (link.los)
    {
        return {mean, 0.4, 0};
    }
    const double decades = std::log10(link.ghz);
    const double exponent = (0.208 * decades - 0.782) * std::log10(std::max(25.0, distance)) +
                            2.03 - 0.13 * decades - 0.07 * lift;
    return {mean, 0.49, 7.66 * decades - 5.96 - std::pow(10, exponent)};
}

Zenith
GetRmaZenith(const LossTerms& link)
{
    const double distance = link.places.GetDirect().head<2>().norm();
    const double lift = link.places.ue.z() - 1.5;
    if (link.los)
    {
        return {std::max(-1.0, 0.22 - 0.17e-3 * distance - 0.01 * lift), 0.34, 0};
    }
    return {std::max(-1.0, 0.28 - 0.19e-3 * distance - 0.01 * lift),
            0.3,
            (std::atan2(35 - 3.5, distance) - std::atan2(35 - 1.5, distance)) * 180 / M_PI};
}

double
GetUmaLift(double distance, double ueHeight)
{
    return ueHeight > 13 && distance > 18
               ? std::pow((ueHeight - 13) / 10, 1.5) * 1.25 * std::pow(distance / 100, 3) *
                     std::exp(-distance / 150)
               : 0;
}

double
GetWallDb(double ghz, bool highLoss)
{
    const double glass = MampFromDb(highLoss ? -23 - 0.3 * ghz : -2 - 0.2 * ghz);
    const double concrete = MampFromDb(-5 - 4 * ghz);
    const double glazed = highLoss ? 0.7 : 0.3;
    return 5 - MampToDb(glazed * glass + (1 - glazed) * concrete);
}

} // namespace ns3::mamp
