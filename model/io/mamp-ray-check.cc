// SPDX-License-Identifier: GPL-2.0-or-later

// Holds a table of paths to its own geometry, by the paths that go straight from site to user.

#include "../common/mamp-degree.h"
#include "../common/mamp-rays.h"
#include "mamp-path-rows.h"
#include "mamp-ray-file.h"

#include "ns3/mamp-dipole.h"
#include "ns3/mamp-error.h"

#include <algorithm>
#include <iomanip>

namespace ns3
{

namespace
{

using mamp::DEGREE;

/// The most links that are looked at, spread over the table.
constexpr size_t MOST_CHECKED = 2000;
/// How far off a place may be, in metres, as it was rounded.
constexpr double PLACE_SLACK = 0.02;
/// The same for the coarsest places and delays that are not a mistake.
constexpr double COARSE_SLACK = 0.5;
/// In degrees. A reflection that is this near the straight line may pass for direct by its delay.
constexpr double GRAZING = 10;
/// The mean of unit phasors, above which they agree.
constexpr double COHERENT = 0.8;
/// Paths whose phases would hardly agree by chance at any frequency.
constexpr size_t ENOUGH_PHASES = 24;
/// By what share a tracer's speed of light may differ: it may be that in air, or 3e8 m/s.
constexpr double LIGHT_SLACK = 1.5e-3;

/** The earliest path of a link, which may be direct. */
struct FirstPath
{
    double distance; ///< Between the ends, in metres
    double delay;
    std::complex<double> gain;
    std::complex<double> crossed;   ///< The gain from phi to phi over that from theta to theta
    std::array<double, 4> angles;   ///< In degrees, in the order of their columns
    std::array<double, 4> straight; ///< Those of a direct path

    double GetFlight() const
    {
        return distance / MampDipole::SPEED_OF_LIGHT;
    }

    /** @return by how many metres it is longer than the straight line; 0 within a slack */
    double GetDetour(double slack) const
    {
        const double detour = (delay - GetFlight()) * MampDipole::SPEED_OF_LIGHT;
        return std::abs(detour) > slack + 1e-3 * distance ? detour : 0;
    }

    /** @return whether one angle is that of a direct path, once it is scaled and shifted */
    bool Fits(size_t k, double scale = 1, double offset = 0, double degrees = 0.6) const
    {
        const double lever = k % 2 == 0 ? std::sin(straight[k + 1] * DEGREE) : 1;
        return lever * std::abs(std::remainder(scale * angles[k] + offset - straight[k], 360)) <=
               degrees + PLACE_SLACK / distance / DEGREE;
    }

    /** @return its gain over that of free space, in dB */
    double GetExcessDb(double frequency) const
    {
        return 20 * std::log10(std::abs(gain) * 4 * M_PI * frequency * GetFlight());
    }
};

using FirstPaths = std::vector<FirstPath>;

std::array<double, 4>
ListAngles(const Vector& out, const Vector& in)
{
    const auto departure = mamp::Direction::Of({out.x, out.y, out.z});
    const auto arrival = mamp::Direction::Of({in.x, in.y, in.z});
    return {departure.azimuth / DEGREE,
            departure.zenith / DEGREE,
            arrival.azimuth / DEGREE,
            arrival.zenith / DEGREE};
}

FirstPaths
ListFirstPaths(const MampRayTable& table, size_t site)
{
    FirstPaths paths;
    for (size_t user = 0; user < table.GetUsers().size();
         user += table.GetUsers().size() / MOST_CHECKED + 1)
    {
        std::vector<MampRay> rays = table.GetRays(site, user);
        double most = 0;
        for (const MampRay& ray : rays)
        {
            most = std::max(most, ray.GetPower());
        }
        // Some tracers pad with paths of -250 dB.
        rays.erase(
            std::remove_if(rays.begin(),
                           rays.end(),
                           [&](const MampRay& ray) { return ray.GetPower() < 1e-10 * most; }),
            rays.end());
        if (rays.empty())
        {
            continue;
        }
        const MampRay& first =
            *std::min_element(rays.begin(), rays.end(), [](const MampRay& a, const MampRay& b) {
                return std::pair(a.delay, -a.GetPower()) < std::pair(b.delay, -b.GetPower());
            });
        double together = 0;
        for (const MampRay& ray : rays)
        {
            together += ray.delay == first.delay ? ray.GetPower() : 0;
        }
        const Vector from = table.GetSites()[site];
        const Vector to = table.GetUsers()[user];
        // A statistical model's first cluster has the direct path's delay, even out of sight.
        if (const std::complex<double> gain = first.gain * first.polarisation(0, 0);
            2 * first.GetPower() > together && gain != 0.0)
        {
            paths.push_back({CalculateDistance(from, to),
                             first.delay,
                             gain,
                             first.polarisation(1, 1) / first.polarisation(0, 0),
                             ListAngles(first.departure, first.arrival),
                             ListAngles(to - from, from - to)});
        }
    }
    return paths;
}

template <typename Test>
FirstPaths
Where(const FirstPaths& paths, Test test)
{
    FirstPaths chosen;
    std::copy_if(paths.begin(), paths.end(), std::back_inserter(chosen), test);
    return chosen;
}

/** @return the value that a share of some paths' values are below */
template <typename Value>
double
GetPathQuantile(const FirstPaths& paths, double share, Value value)
{
    std::vector<double> values(paths.size());
    std::transform(paths.begin(), paths.end(), values.begin(), value);
    std::sort(values.begin(), values.end());
    return values[static_cast<size_t>(share * values.size())];
}

/** A way to read an angle. */
struct Reading
{
    double scale;
    double offset;      ///< In degrees
    const char* advice; ///< What it means
};

/** @return the usual mistakes in one of the angles */
std::vector<Reading>
ListReadings(size_t k, const FirstPaths& paths)
{
    const auto isReversed = [&](size_t azimuth) {
        return 2 * Where(paths, [&](const FirstPath& path) { return path.Fits(azimuth, 1, 180); })
                       .size() >
               paths.size();
    };
    const char* reversed = !isReversed(k - k % 2) ? "it counts up from -z, and not down from +z"
                           : isReversed(0) && isReversed(2)
                               ? "departure and arrival are swapped (--swap-angles)"
                           : k < 2 ? "departure points toward the site, and not away"
                                   : "arrival points along the ray (--forward-arrival)";
    if (k % 2 == 1)
    {
        return {{-1, 180, reversed},
                {-1, 90, "it is an elevation above the horizon (--elevation)"},
                {1, 90, "it is an elevation with the opposite sense"},
                {1 / DEGREE, 0, "it is in radians (--radians)"},
                {-1 / DEGREE, 90, "it is an elevation in radians (--elevation --radians)"}};
    }
    std::vector<Reading> readings{{1, 180, reversed},
                                  {-1, 0, "it runs clockwise (--clockwise)"},
                                  {-1, 90, "it is a compass bearing (--clockwise --turn=90)"},
                                  {1 / DEGREE, 0, "it is in radians (--radians)"}};
    for (size_t tried = 0; tried < paths.size() && paths.size() > 4; tried += paths.size() / 8 + 1)
    {
        for (const double sense : {1, -1})
        {
            const double turn = std::round(
                std::remainder(paths[tried].straight[k] - sense * paths[tried].angles[k], 360));
            readings.push_back({sense,
                                turn + 0.0,
                                sense > 0
                                    ? "its axes are turned (--turn)"
                                    : "it runs clockwise in turned axes (--clockwise --turn)"});
        }
    }
    return readings;
}

/** @param areDirect whether the paths' delays show them to be direct, or only some may be */
void
CheckAngles(const FirstPaths& paths, bool areDirect, std::vector<std::string>& doubts)
{
    for (size_t k = 0; k < 4; ++k)
    {
        const auto count = [&](const Reading& reading) -> size_t {
            return std::count_if(paths.begin(), paths.end(), [&](const FirstPath& path) {
                return path.Fits(k, reading.scale, reading.offset);
            });
        };
        const size_t stated = count({1, 0, ""});
        const std::vector<Reading> readings = ListReadings(k, paths);
        const Reading best = *std::max_element(
            readings.begin(),
            readings.end(),
            [&](const Reading& a, const Reading& b) { return count(a) < count(b); });
        const std::string found = MampText(mamp::PathRows::NAMES[mamp::PathRows::DEPARTURE + k],
                                           " fits the places on ",
                                           stated,
                                           " of ",
                                           paths.size(),
                                           areDirect ? " direct" : " first",
                                           " paths");
        const size_t near =
            Where(paths, [k](const FirstPath& path) { return path.Fits(k, 1, 0, GRAZING); }).size();
        // Walls mirror azimuths, and the ground mirrors arrivals, but nothing mimics these two.
        const bool isTurned = areDirect &&
                              (k == 1 || (best.scale == 1 && std::abs(best.offset) > 2)) &&
                              10 * count(best) > 9 * paths.size() && paths.size() >= ENOUGH_PHASES;
        if (4 * near > 3 * paths.size() && !isTurned)
        {
            continue;
        }
        if (2 * count(best) > paths.size() && 4 * stated < 3 * count(best) &&
            (areDirect || (paths.size() > 4 && k % 2 == 0) || stated == 0))
        {
            doubts.push_back(MampText(found,
                                      ", but would on ",
                                      count(best),
                                      " as ",
                                      best.offset,
                                      best.scale > 0 ? " + " : " - ",
                                      std::abs(best.scale) > 1 ? "57.3 x" : "x",
                                      ": ",
                                      best.advice));
        }
        else if (areDirect && paths.size() > 4 && 4 * stated < paths.size())
        {
            doubts.push_back(found + ", and no usual convention would fit better; angles and "
                                     "places must have the same axes");
        }
    }
}

/**
 * @param paths in the order of their delays
 * @return how well their phases agree with -2 pi f tau at the best f of a range, and that f. A
 * negative one is the opposite convention.
 */
std::pair<double, double>
ScanPhases(const FirstPaths& paths, double from, double to)
{
    const double cycles = std::abs(to - from) * (paths.back().delay - paths[0].delay);
    const int steps = std::clamp(8 * cycles, 100.0, 1e6);
    const double step = (to - from) / steps;
    Eigen::ArrayXcd phasors(paths.size());
    Eigen::ArrayXcd turns(paths.size());
    for (size_t k = 0; k < paths.size(); ++k)
    {
        phasors(k) = std::polar(1.0, std::arg(paths[k].gain) + 2 * M_PI * from * paths[k].delay);
        turns(k) = std::polar(1.0, 2 * M_PI * step * paths[k].delay);
    }
    std::pair<double, double> best{0, from};
    for (int k = 0; k <= steps; ++k, phasors *= turns)
    {
        const double agreement = std::abs(phasors.mean());
        best = agreement > best.first ? std::pair(agreement, from + k * step) : best;
    }
    return best;
}

/** @return the frequency up to 330 GHz, of either sign, that fits the phases, to three digits; 0 if
 * none does */
double
SearchFrequency(const FirstPaths& paths)
{
    const double lobe = 0.25 / (paths.back().delay - paths[0].delay);
    // The lowest comes first, since rounded delays also fit at higher ones.
    for (double from = 1e8; from < 3e11 && lobe < 1e10; from *= 1.5)
    {
        for (const double sign : {1, -1})
        {
            if (const auto [agreement, found] = ScanPhases(paths, sign * from, sign * 1.5 * from);
                agreement > COHERENT)
            {
                const double near = ScanPhases(paths, found - 4 * lobe, found + 4 * lobe).second;
                const double fine = ScanPhases(paths, near - lobe / 10, near + lobe / 10).second;
                const double digit = std::pow(10, std::floor(std::log10(std::abs(fine))) - 2);
                return digit * std::round(fine / digit);
            }
        }
    }
    return 0;
}

/** @return the frequency that the phases show; the stated one if they show none */
double
CheckPhases(FirstPaths paths, double stated, std::vector<std::string>& doubts)
{
    // A wall turns the phase of a path that goes through it, and weakens it.
    const auto excess = [](const FirstPath& path) { return path.GetExcessDb(1e9); };
    const double usual = GetPathQuantile(paths, 0.8, excess);
    paths = Where(paths, [&](const FirstPath& path) { return excess(path) >= usual - 3; });
    constexpr size_t mostPhases = 50;
    const size_t stride = paths.size() / mostPhases + 1;
    paths = Where(paths, [&, first = paths.data()](const FirstPath& path) {
        return (&path - first) % stride == 0;
    });
    std::sort(paths.begin(), paths.end(), [](const FirstPath& a, const FirstPath& b) {
        return a.delay < b.delay;
    });
    const auto fits = [&](double frequency) {
        return ScanPhases(paths, frequency * (1 - LIGHT_SLACK), frequency * (1 + LIGHT_SLACK))
                   .first > COHERENT;
    };
    const bool hasPhases = std::any_of(paths.begin(), paths.end(), [](const FirstPath& path) {
        return std::abs(path.gain.imag()) > 1e-4 * std::abs(path.gain);
    });
    if (stated > 0 && fits(stated) && (hasPhases || paths.size() > 4))
    {
        return stated;
    }
    if (!hasPhases || (paths.size() > 4 && fits(0)))
    {
        const auto phase = [&](double share) {
            return GetPathQuantile(paths, share, [](const FirstPath& path) {
                return std::arg(path.gain) / DEGREE;
            });
        };
        const bool areRadians =
            phase(0.9) - phase(0.1) > 1 && phase(0) > -2 * M_PI && phase(0.99) < 2 * M_PI;
        doubts.emplace_back(areRadians ? "the phases of the direct paths are all within 6.3 "
                                         "degrees of 0, as if in radians (--phase-radians)"
                                       : "the direct paths all have one phase, so phase_deg lacks "
                                         "the carrier's -2 pi f tau (--add-carrier-phase)");
        return stated;
    }
    const double found = stated > 0 && paths.size() > 4 && fits(-stated)
                             ? -stated
                             : (paths.size() >= ENOUGH_PHASES ? SearchFrequency(paths) : 0);
    if (found == 0)
    {
        if (paths.size() >= ENOUGH_PHASES)
        {
            doubts.emplace_back("the phases of the direct paths do not follow their delays at any "
                                "frequency. Unless those paths go through walls, or the delays "
                                "have too few digits, phase_deg is not the phase at the carrier");
        }
        return stated;
    }
    if (found < 0)
    {
        doubts.emplace_back("the phases of the direct paths grow with their delays, where they "
                            "should fall (--conjugate)");
    }
    if (stated > 0 && std::abs(std::abs(found) / stated - 1) < 0.01)
    {
        return stated;
    }

    doubts.push_back(
        MampText("the phases of the direct paths are those of ",
                 std::abs(found) / 1e9,
                 " GHz",
                 stated > 0 ? MampText(", not of the stated ", stated / 1e9, " GHz") : "",
                 " (--frequency=",
                 std::abs(found) / 1e9,
                 "e9)"));
    return std::abs(found);
}

void
CheckGains(const FirstPaths& paths, double frequency, std::vector<std::string>& doubts)
{
    const auto dipoleDb = [](const FirstPath& path) {
        const double zenith = std::clamp(path.straight[1], 1e-3, 179.999) * DEGREE;
        return 20 * std::log10(MampDipole::GetField(std::cos(zenith)));
    };
    const auto rest = [&](int dipoles, double share) {
        return GetPathQuantile(paths, share, [&](const FirstPath& path) {
            return path.GetExcessDb(frequency) - dipoles * dipoleDb(path);
        });
    };
    // Walls and the air only take away, so the upper values tell most.
    const auto spread = [&](int dipoles) { return rest(dipoles, 0.9) - rest(dipoles, 0.4); };
    for (const int dipoles : {2, 1})
    {
        if (const double power = rest(dipoles, 0.75);
            spread(dipoles) < 0.02 && (std::abs(power) < 0.02 || spread(0) > 0.1))
        {
            doubts.push_back(MampText(
                "the gains of the direct paths have an upright half-wave dipole at ",
                dipoles == 2 ? "each end" : "one end",
                " built in, and a power of ",
                std::round(10 * power) / 10 + 0.0,
                " dB (--tx-antenna=half-wave",
                dipoles == 2 ? " --rx-antenna=half-wave" : "",
                std::abs(power) < 0.05 ? "" : MampText(" --power=", std::round(10 * power) / 10),
                ")"));
            return;
        }
    }
    if (const double excess = std::round(10 * rest(0, 0.75)) / 10;
        excess > 0.5 || excess < (spread(0) < 0.1 ? -0.5 : -3))
    {
        doubts.push_back(MampText(
            "the direct paths are ",
            std::abs(excess),
            " dB ",
            excess > 0 ? "stronger" : "weaker",
            " than free space at ",
            frequency / 1e9,
            " GHz. ",
            excess > 0 ? "A" : "Unless they go through walls, a",
            " power or antennas are built in (--power=",
            excess,
            ", --tx-antenna, --rx-antenna), or they were traced at ",
            std::setprecision(3),
            frequency / 1e9 * std::pow(10, -excess / 20),
            " GHz",
            spread(0) > 1 ? ". It differs between users, so a power alone is not the cause" : ""));
    }
}

/** @param paths those whose delays show a mistake */
std::string
DoubtDelays(const FirstPaths& paths)
{
    const double ratio = GetPathQuantile(paths, 0.5, [](const FirstPath& path) {
        return path.delay / path.GetFlight();
    });
    const double detour =
        GetPathQuantile(paths, 0.5, [](const FirstPath& path) { return path.GetDetour(0); });
    return ratio == 0 ? "delay_s counts from each link's first path, so the phases may lack the "
                        "carrier's too; save the true delays"
           : ratio > 0.4 && ratio < 2.5
               ? MampText("first paths are about ",
                          std::setprecision(3),
                          std::abs(detour),
                          " m ",
                          detour < 0 ? "shorter" : "longer",
                          " than the line between their places: a site or the users are not where "
                          "the paths were traced, or the delays have an offset")
               : MampText("the first paths take ",
                          std::setprecision(4),
                          ratio,
                          " times the time of light between their places: delays must be in "
                          "seconds (--delay-unit), and places in metres");
}

/** @return the doubts about the first paths of some links */
std::vector<std::string>
CheckLinks(const FirstPaths& first, const MampRayTable& table)
{
    const auto isAimed = [](const FirstPath& path) {
        return path.Fits(0) && path.Fits(1) && path.Fits(2) && path.Fits(3);
    };
    const auto isTimely = [](const FirstPath& path) { return path.GetDetour(COARSE_SLACK) == 0; };
    const FirstPaths aimed = Where(first, isAimed);
    const FirstPaths early =
        Where(first, [](const FirstPath& path) { return path.GetDetour(COARSE_SLACK) < 0; });
    const bool isLate = aimed.size() > 4 * Where(first, isTimely).size();
    const bool isMistimed = !table.isStatistical && (isLate || 10 * early.size() > first.size());
    std::vector<std::string> doubts;
    if (isMistimed)
    {
        doubts.push_back(DoubtDelays(isLate ? aimed : early));
    }
    FirstPaths direct = Where(first, [&](const FirstPath& path) {
        return !isMistimed && path.GetDetour(PLACE_SLACK) == 0;
    });
    CheckAngles(direct.empty() ? first : direct, !direct.empty(), doubts);
    // Where the angles can be trusted, they tell direct paths best.
    if (doubts.empty() || isMistimed)
    {
        direct = isMistimed ? aimed : Where(aimed, isTimely);
    }
    if (direct.empty())
    {
        return doubts;
    }
    const double frequency =
        isMistimed ? table.frequency : CheckPhases(direct, table.frequency, doubts);
    if (frequency > 0 && !table.isStatistical)
    {
        CheckGains(direct, frequency, doubts);
    }
    if (GetPathQuantile(direct, 0.25, [](const FirstPath& path) {
            return std::abs(path.crossed + 1.0);
        }) > 1)
    {
        doubts.emplace_back("on a direct path, phi_to_phi must be minus the first gain, but it has "
                            "another sign or size");
    }
    return doubts;
}

/** @return a doubt about how a table's sites and users go together; empty if there is none */
std::string
DoubtEnds(const MampRayTable& table)
{
    const size_t sites = table.GetSites().size();
    const size_t users = table.GetUsers().size();
    if (sites > 10 * users && !table.isStatistical)
    {
        return MampText("there are ",
                        sites,
                        " sites for ",
                        users,
                        " user(s), as if the users had been the senders (--swap-ends)");
    }
    constexpr double cell = 0.05; // metres
    std::map<std::array<int64_t, 3>, size_t> heard;
    size_t twins = 0;
    bool isShared = sites == 1;
    for (size_t user = 0; user < users && sites > 1; ++user)
    {
        if (const std::optional<size_t> best = table.FindBestSite(user))
        {
            const Vector place = table.GetUsers()[user];
            const size_t neighbours = heard
                                          .try_emplace({std::llround(place.x / cell),
                                                        std::llround(place.y / cell),
                                                        std::llround(place.z / cell)},
                                                       *best)
                                          .first->second;
            twins += neighbours != *best && table.GetRays(neighbours, user).empty() ? 1 : 0;
            for (size_t site = 0; site < sites && !isShared; ++site)
            {
                isShared = site != *best && !table.GetRays(site, user).empty();
            }
        }
    }
    return isShared && 10 * twins <= users
               ? ""
               : MampText(isShared ? "many users are next to one that has the paths of another site"
                                   : "no user has paths from two sites",
                          ", so the sites do not interfere there. A user's place must be the same "
                          "for every site, to 0.1 mm");
}

} // namespace

std::vector<std::string>
MampRayFile::Check(const MampRayTable& table)
{
    // Each site may come from a run of its own, but one with few links cannot be judged alone.
    const size_t sites = table.GetSites().size();
    const bool isBySite = sites > 1 && sites <= 100 && table.GetUsers().size() >= 10;
    std::vector<FirstPaths> groups(isBySite ? sites : 1);
    for (size_t site = 0; site < sites; ++site)
    {
        const FirstPaths own = ListFirstPaths(table, site);
        FirstPaths& group = groups[isBySite ? site : 0];
        group.insert(group.end(), own.begin(), own.end());
    }
    std::vector<std::string> doubts;
    std::vector<std::string> kinds; // the same without figures
    std::vector<std::vector<size_t>> where;
    for (size_t group = 0; group < groups.size(); ++group)
    {
        for (const std::string& doubt : CheckLinks(groups[group], table))
        {
            std::string kind = doubt;
            kind.erase(std::remove_if(kind.begin(), kind.end(), [](char c) { return c <= '9'; }),
                       kind.end());
            const size_t at = std::find(kinds.begin(), kinds.end(), kind) - kinds.begin();
            if (at == kinds.size())
            {
                kinds.push_back(kind);
                doubts.push_back(doubt);
                where.emplace_back();
            }
            where[at].push_back(group + 1);
        }
    }
    for (size_t k = 0; k < doubts.size() && isBySite; ++k)
    {
        const size_t others = where[k].size() - 1;
        doubts[k] = MampText("at site ",
                             where[k][0],
                             others > 0 ? MampText(", and likewise at ", others, " more") : "",
                             " of the ",
                             sites,
                             ", ",
                             doubts[k]);
    }
    if (const std::string doubt = DoubtEnds(table); !doubt.empty())
    {
        doubts.push_back(doubt);
    }
    if (std::any_of(doubts.begin(), doubts.end(), [](const std::string& doubt) {
            return doubt.find("(--") != std::string::npos;
        }))
    {
        doubts.back() += ". The options in brackets are those of utils/convert-rays";
    }
    return doubts;
}

} // namespace ns3
