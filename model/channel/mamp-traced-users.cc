// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-traced-users.h"

#include "../common/mamp-degree.h"
#include "mamp-placement.h"

namespace ns3::mamp
{

namespace
{

/// The most that a user steps aside along each axis.
constexpr double STEP_WAVELENGTHS = 10;

} // namespace

TracedUsers::TracedUsers(const MampTracedRaySource& source, bool forTesting, uint32_t site)
    : m_table(source.GetTable())
{
    MampRequire(site <= m_table.GetSites().size(),
                "Site is ",
                site,
                ", but ",
                m_table.name,
                " has ",
                m_table.GetSites().size(),
                " site(s)");
    for (const uint32_t user : forTesting ? source.GetTestUsers() : source.GetTrainingUsers())
    {
        if (const std::optional<size_t> best = m_table.FindBestSite(user);
            best && (site == 0 || *best + 1 == site))
        {
            m_links.emplace_back(*best, user);
        }
    }
}

size_t
TracedUsers::Count() const
{
    return m_links.size();
}

std::pair<Vector, Vector>
TracedUsers::GetPlaces(size_t sample) const
{
    MampRequire(Count() > 0, m_table.name, " has no user with paths left to draw");
    const auto [site, user] = m_links[sample % Count()];
    return {m_table.GetSites()[site], m_table.GetUsers()[user]};
}

void
TracedUsers::Vary(Drop& drop, size_t sample, KeyedRandom& random) const
{
    if (sample < Count())
    {
        return;
    }
    // A true step could reach the place of a user that is kept for testing.
    const Eigen::Vector3d step{2 * random.GetUniform() - 1, 2 * random.GetUniform() - 1, 0};
    for (Ray& ray : drop.rays)
    {
        for (double& phase : ray.phases)
        {
            phase += 2 * M_PI * STEP_WAVELENGTHS * step.dot(ray.arrival.GetVector());
        }
    }
}

bool
TracedUsers::Mount(Drop& drop, double bearing, uint32_t sectors)
{
    std::complex<double> mean = 0;
    for (const Ray& ray : drop.rays)
    {
        const double size = *std::max_element(ray.amplitudes.begin(), ray.amplitudes.end());
        mean += std::polar(size * size, ray.departure.azimuth - bearing);
    }
    double facing = M_PI_2;
    if (sectors > 1)
    {
        const double width = 2 * M_PI / sectors;
        facing = FIRST_BORESIGHT + width * std::round((std::arg(mean) - FIRST_BORESIGHT) / width);
    }
    for (Ray& ray : drop.rays)
    {
        ray.departure.azimuth -= bearing + facing - M_PI_2;
    }
    return std::cos(std::arg(mean) - facing) < 0;
}

void
WarnOfOnePolarisation(Ptr<const Object> source, bool isCrossed, double tilt)
{
    if (const auto traced = DynamicCast<const MampTracedRaySource>(source);
        traced && (isCrossed || std::abs(tilt) > 20 * DEGREE) &&
        !traced->GetTable().HasPolarisations())
    {
        WarnOnce(traced->GetTable().name,
                 " has one polarisation, so crossed or tilted elements see each path keep its "
                 "polarisation, as a direct one does. Trace all four pairs for them");
    }
}

} // namespace ns3::mamp
