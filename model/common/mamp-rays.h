// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RAYS_H
#define MAMP_RAYS_H

#include <Eigen/Core>

#include <array>
#include <cmath>
#include <vector>

// A link's rays, as plain values.

namespace ns3::mamp
{

/// In m/s, as ns-3's 3GPP models round it.
constexpr double STOCK_SPEED_OF_LIGHT = 3e8;

/// Gauss and Hermite's three values of a standard normal variable, each with its weight.
constexpr std::array<std::pair<double, double>, 3> NORMAL_NODES{
    {{-1.7320508075688772, 1.0 / 6}, {0, 2.0 / 3}, {1.7320508075688772, 1.0 / 6}}};

/** A direction in global coordinates. */
struct Direction
{
    double azimuth; ///< Radians from the x axis
    double zenith;  ///< Radians from the z axis

    /** @return the direction of a vector */
    static Direction Of(const Eigen::Vector3d& vector)
    {
        return {std::atan2(vector.y(), vector.x()),
                std::atan2(vector.head<2>().norm(), vector.z())};
    }

    /** @return the unit vector */
    Eigen::Vector3d GetVector() const
    {
        return {std::sin(zenith) * std::cos(azimuth),
                std::sin(zenith) * std::sin(azimuth),
                std::cos(zenith)};
    }
};

/** Where a link's ends are, in metres. */
struct Places
{
    Eigen::Vector3d gnb{Eigen::Vector3d::Zero()}; ///< The sender
    Eigen::Vector3d ue{Eigen::Vector3d::Zero()};  ///< The receiver

    /** @return the direct path */
    Eigen::Vector3d GetDirect() const
    {
        return ue - gnb;
    }

    /** @return how to move the sender so that it is a metre away, since no loss holds nearer */
    Eigen::Vector3d GetClearance() const
    {
        const Eigen::Vector3d direct = GetDirect();
        const double distance = direct.norm();
        if (distance >= 1)
        {
            return Eigen::Vector3d::Zero();
        }
        return direct -
               (distance > 0 ? Eigen::Vector3d(direct / distance) : Eigen::Vector3d::UnitX());
    }

    /** @return how far the two ends together are from where they were */
    double GetDistanceFrom(const Places& earlier) const
    {
        // A round speed covers a round distance exactly on an update. Rounding must not decide that
        // tie, since it differs between runs that are to be compared.
        constexpr double margin = 1e-6;
        return (gnb - earlier.gnb).norm() + (ue - earlier.ue).norm() + margin;
    }
};

/** One plane wave from the sender to the receiver. */
struct Ray
{
    Direction departure; ///< From the sender
    Direction arrival;   ///< From the receiver, toward where it comes from
    /// For theta and phi received from theta and phi sent; the received is the slower index.
    std::array<double, 4> amplitudes;
    std::array<double, 4> phases; ///< In radians, for the same pairs
    uint32_t cluster;             ///< Whose delay and Doppler it has
};

/** What delays and shifts each cluster, whatever the antennas. */
struct Paths
{
    Eigen::VectorXd delays;          ///< Seconds
    Eigen::Matrix3Xd departures;     ///< Unit vectors
    Eigen::Matrix3Xd arrivals;       ///< Unit vectors
    Eigen::VectorXd scattererSpeeds; ///< How fast moving scatterers shorten the path, in m/s
};

/** A link before any antenna is applied. */
struct Drop
{
    Paths paths;           ///< Of each cluster and sub-cluster
    std::vector<Ray> rays; ///< Every ray
};

/** The zenith spread of a link's departures, as in Tables 7.5-7 to 7.5-9 of TR 38.901. */
struct Zenith
{
    double mean;      ///< Of the spread's logarithm to base 10, in degrees
    double deviation; ///< Of that logarithm
    double offset;    ///< Of the rays from the direct path, in degrees
};

/** How a link's rays lie on average, about its direct path. */
struct Scatter
{
    /** A log-normal spread of clusters in one angle. */
    struct Spread
    {
        double mean;      ///< Of the logarithm to base 10 of the spread in degrees
        double deviation; ///< Of that logarithm
        double inner;     ///< The spread of the rays within a cluster, in degrees
    };

    /** The scattered rays at one end. */
    struct Lobe
    {
        Direction centre;   ///< Their middle
        Spread azimuth;     ///< Round the horizon
        Spread zenith;      ///< Up and down
        double correlation; ///< Between the logarithms of those two spreads
    };

    Lobe departure;     ///< At the base station
    Lobe arrival;       ///< At the user
    double directShare; ///< Of the power, in the direct ray
    double crossShare;  ///< What a scattered ray adds in the other polarisation
};

/** A link between two antennas, with the rays of each cluster summed. */
struct Clusters
{
    Paths paths;                         ///< Of each cluster and sub-cluster
    std::vector<Eigen::MatrixXcd> gains; ///< For each receive element, clusters x transmit elements
};

} // namespace ns3::mamp

#endif // MAMP_RAYS_H
