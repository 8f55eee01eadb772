// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ray-table.h"

#include "mamp-medium.h"

#include "ns3/mamp-error.h"
#include "ns3/mamp-limits.h"

namespace ns3
{

namespace
{

/// Places are rounded to this many metres, to tell which are the same.
constexpr double PLACE_STEP = 1e-4;
/// In metres; beyond the geostationary orbit.
constexpr double FARTHEST_PLACE = 1e9;

std::array<int64_t, 3>
RoundPlace(const Vector& place)
{
    MampRequire(std::abs(place.x) + std::abs(place.y) + std::abs(place.z) <= FARTHEST_PLACE,
                "the place ",
                place,
                " is not within ",
                FARTHEST_PLACE,
                " m of the origin");
    return {std::llround(place.x / PLACE_STEP),
            std::llround(place.y / PLACE_STEP),
            std::llround(place.z / PLACE_STEP)};
}

std::array<float, 3>
PackDirection(const Vector& direction)
{
    const double length = direction.GetLength();
    return {static_cast<float>(direction.x / length),
            static_cast<float>(direction.y / length),
            static_cast<float>(direction.z / length)};
}

} // namespace

uint32_t
MampRayTable::Places::Add(const Vector& place)
{
    if (!list.empty() && list.back() == place)
    {
        return list.size() - 1;
    }
    const auto [found, isNew] = index.try_emplace(RoundPlace(place), list.size());
    if (isNew)
    {
        list.push_back(place);
    }
    return found->second;
}

uint32_t
MampRayTable::Places::Find(const Vector& place) const
{
    MampRequire(!list.empty(), "the table of paths is empty");
    uint32_t nearest = 0;
    double least = INFINITY;
    // The index is in the order of x, so each walk can end where x alone is too far.
    const auto walk = [&](auto entry, auto end) {
        for (; entry != end && std::abs(list[entry->second].x - place.x) <= least + PLACE_STEP &&
               least > 0;
             ++entry)
        {
            if (const double distance = CalculateDistance(list[entry->second], place);
                distance < least)
            {
                least = distance;
                nearest = entry->second;
            }
        }
    };
    const auto start = index.lower_bound(RoundPlace(place));
    walk(start, index.end());
    walk(std::make_reverse_iterator(start), index.rend());
    return nearest;
}

void
MampRayTable::Add(const Vector& site, const Vector& user, const std::vector<MampRay>& rays)
{
    MampRequire(m_paths + rays.size() <= MampLimits::PATHS,
                "a table has at most ",
                MampLimits::PATHS,
                " paths");
    MampRequire(RoundPlace(site) != RoundPlace(user) || rays.empty(),
                "a path has both its ends at ",
                site);
    for (const MampRay& ray : rays)
    {
        const char* fault = mamp::FindFault(ray);
        MampRequire(!fault, "a path has ", fault);
    }
    const uint32_t from = m_sites.Add(site);
    const uint32_t to = m_users.Add(user);
    m_links.resize(m_users.list.size());
    for (const MampRay& ray : rays)
    {
        Link& link = m_links[to][from];
        // Single precision holds both factors only if the gain has all the scale.
        const double scale = std::sqrt(ray.polarisation.cwiseAbs2().maxCoeff());
        link.paths.push_back({ray.delay,
                              PackDirection(ray.departure),
                              PackDirection(ray.arrival),
                              std::complex<float>(scale * ray.gain)});
        link.power += ray.GetPower();
        ++m_paths;
        const bool isPolarised = scale > 0 && ray.polarisation != MampRay().polarisation;
        if (isPolarised || ray.doppler != 0)
        {
            link.details.resize(link.paths.size());
            link.details.back().doppler = ray.doppler;
        }
        if (isPolarised)
        {
            Eigen::Matrix2cf::Map(link.details.back().polarisation.data()) =
                (ray.polarisation / scale).cast<std::complex<float>>();
            m_hasPolarisations = true;
        }
    }
}

const std::vector<Vector>&
MampRayTable::GetSites() const
{
    return m_sites.list;
}

const std::vector<Vector>&
MampRayTable::GetUsers() const
{
    return m_users.list;
}

std::vector<MampRay>
MampRayTable::GetRays(size_t site, size_t user) const
{
    MampRequire(site < GetSites().size() && user < GetUsers().size(),
                name,
                " has no site ",
                site,
                " or no user ",
                user);
    std::vector<MampRay> rays;
    if (const auto found = m_links[user].find(site); found != m_links[user].end())
    {
        const Link& link = found->second;
        for (const auto& [delay, out, in, gain] : link.paths)
        {
            const Detail detail =
                rays.size() < link.details.size() ? link.details[rays.size()] : Detail();
            rays.push_back(
                {delay,
                 {out[0], out[1], out[2]},
                 {in[0], in[1], in[2]},
                 gain,
                 Eigen::Matrix2cf::Map(detail.polarisation.data()).cast<std::complex<double>>(),
                 detail.doppler});
        }
    }
    return rays;
}

std::optional<size_t>
MampRayTable::FindBestSite(size_t user) const
{
    MampRequire(user < GetUsers().size(), name, " has no user ", user);
    std::optional<size_t> best;
    double most = 0;
    for (const auto& [site, link] : m_links[user])
    {
        best = link.power > most ? site : best;
        most = std::max(most, link.power);
    }
    return best;
}

size_t
MampRayTable::FindSite(const Vector& place) const
{
    return m_sites.Find(place);
}

size_t
MampRayTable::FindUser(const Vector& place) const
{
    return m_users.Find(place);
}

uint64_t
MampRayTable::CountPaths() const
{
    return m_paths;
}

bool
MampRayTable::HasPolarisations() const
{
    return m_hasPolarisations;
}

} // namespace ns3
