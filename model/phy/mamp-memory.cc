// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-memory.h"

#include "ns3/mamp-error.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <sys/resource.h>
#include <unistd.h>

namespace ns3::mamp
{

namespace
{

/** @return the least of the machine's memory, a container's or a job's share, and ulimit's */
double
GetRoom()
{
    double bytes = 1.0 * sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGE_SIZE);
    if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
    {
        bytes = std::min<double>(bytes, limit.rlim_cur);
    }
    const auto obey = [&](const std::string& path) {
        if (double limit = 0; std::ifstream(path) >> limit) // no limit is a word
        {
            bytes = std::min(bytes, limit);
        }
    };
    obey("/sys/fs/cgroup/memory/memory.limit_in_bytes");
    std::string group;
    std::getline(std::ifstream("/proc/self/cgroup"), group);
    for (size_t end = group.size(); group.rfind("0::/", 0) == 0 && end != std::string::npos;
         end = group.rfind('/', end - 1))
    {
        obey("/sys/fs/cgroup" + group.substr(3, end - 3) + "/memory.max");
    }
    return bytes;
}

} // namespace

double
NetworkSize::GetBytes() const
{
    // Measured on hexagonal grids in UMi.
    const double fading = std::min(sites, farShare > 0 ? 3 / std::pow(farShare, 0.55) : sites);
    const double path = gains > 0 ? (isRich ? 24 : 16) * (8 * gains + 64) + 250 : 0;
    return users *
           (400 * sites + fading * path + (farShare > 0 ? 16 * cells : 0) + (gains > 0 ? 60e3 : 0));
}

void
NetworkSize::RequireRoom(double limit) const
{
    const double room = limit > 0 ? limit : GetRoom();
    if (GetBytes() <= room)
    {
        return;
    }
    const auto show = [](double bytes) {
        return bytes < 1e9 ? MampText(std::round(bytes / 1e5) / 10, " MB")
                           : MampText(std::round(bytes / 1e8) / 10, " GB");
    };
    NetworkSize thrifty = *this;
    thrifty.farShare = std::max(farShare, 0.1);
    MampFail(users,
             " users and ",
             sites,
             gains > 0 ? " sites need about " : " sites need at least ",
             show(GetBytes()),
             " of memory, but there are ",
             show(room),
             " (ns3::MampSpectrumChannel::MaxMemory). ",
             thrifty.GetBytes() <= room
                 ? "With --farShare=0.1, the channel's FarShare, they need " +
                       show(thrifty.GetBytes())
                 : MampText("Use fewer --ues or --cells",
                            thrifty.GetBytes() < 0.9 * GetBytes() ? ", with --farShare=0.1" : ""));
}

} // namespace ns3::mamp
