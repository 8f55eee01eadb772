// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_STREET_H
#define MAMP_STREET_H

#include "ns3/mamp-ray-table.h"

/** A straight street along x between two concrete walls, traced by the method of images. */
struct MampStreet
{
    double frequency{2.4e9};                      ///< In hertz
    double length{160};                           ///< In metres, half on each side of the origin
    double width{24};                             ///< Between the walls, in metres
    double step{2};                               ///< Between users, in metres
    std::vector<ns3::Vector> sites{{-80, -9, 6}}; ///< The masts

    /** @return the paths with up to three bounces off the walls, and one off the ground */
    std::vector<ns3::MampRay> Trace(const ns3::Vector& site, const ns3::Vector& user) const
    {
        // Fresnel's coefficient for concrete, whose permittivity is about that in ITU-R P.2040.
        const auto reflect = [](double cosine, bool isGround) {
            const std::complex<double> permittivity(5.24, -0.69);
            const std::complex<double> root = std::sqrt(permittivity - 1.0 + cosine * cosine);
            const std::complex<double> near = isGround ? permittivity * cosine : cosine;
            return (near - root) / (near + root);
        };
        std::vector<ns3::MampRay> rays;
        for (int walls = -3; walls <= 3; ++walls)
        {
            for (const double ground : {1, -1})
            {
                const double flip = walls % 2 == 0 ? 1 : -1;
                const ns3::Vector image(user.x, walls * width + flip * user.y, ground * user.z);
                ns3::MampRay ray = ns3::MampRay::Along({site, image}, frequency);
                const ns3::Vector way = ray.departure;
                ray.arrival = {-way.x, -flip * way.y, -ground * way.z};
                ray.gain *=
                    std::pow(reflect(std::abs(way.y) / way.GetLength(), false), std::abs(walls));
                ray.gain *= ground < 0 ? reflect(std::abs(way.z) / way.GetLength(), true) : 1;
                rays.push_back(ray);
            }
        }
        return rays;
    }

    /** @return the paths from each site to a grid of users */
    ns3::MampRayTable Trace() const
    {
        ns3::MampRayTable table;
        table.name = "the street";
        table.frequency = frequency;
        for (int row = 0; row < std::lround(width / step); ++row)
        {
            for (int column = 0; column < std::lround(length / step); ++column)
            {
                const ns3::Vector user((column + 0.5) * step - length / 2,
                                       (row + 0.5) * step - width / 2,
                                       1.5);
                for (const ns3::Vector& site : sites)
                {
                    table.Add(site, user, Trace(site, user));
                }
            }
        }
        return table;
    }
};

#endif // MAMP_STREET_H
