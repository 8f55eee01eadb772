// SPDX-License-Identifier: GPL-2.0-or-later

#include "../common/mamp-degree.h"
#include "../common/mamp-rays.h"
#include "../common/mamp-text.h"
#include "mamp-output-file.h"
#include "mamp-path-rows.h"
#include "mamp-ray-file.h"

#include "ns3/mamp-limits.h"

#include <iomanip>
#include <sstream>

namespace ns3
{

namespace
{

using mamp::PathRows;

void
WriteAmplitude(std::ostream& out, std::complex<double> amplitude)
{
    out << ',' << 10 * std::log10(std::norm(amplitude)) << ','
        << std::arg(amplitude) / mamp::DEGREE;
}

void
WritePath(std::ostream& out, const MampRay& ray, size_t width)
{
    out << ',' << std::setprecision(12) << ray.delay << std::setprecision(8);
    WriteAmplitude(out, ray.gain * ray.polarisation(0, 0));
    for (const Vector& way : {ray.departure, ray.arrival})
    {
        const auto [azimuth, zenith] = mamp::Direction::Of({way.x, way.y, way.z});
        out << ',' << azimuth / mamp::DEGREE << ',' << zenith / mamp::DEGREE;
    }
    for (size_t pair = 0;
         PathRows::FIRST_OPTIONAL + 2 * pair < std::min<size_t>(width, PathRows::DOPPLER);
         ++pair)
    {
        const auto [row, column] = PathRows::POLARISATIONS[pair];
        WriteAmplitude(out, ray.gain * ray.polarisation(row, column));
    }
    if (width > PathRows::DOPPLER)
    {
        out << ',' << ray.doppler;
    }
}

/** @return how many of the columns a table needs */
size_t
CountPathColumns(const MampRayTable& table)
{
    for (size_t link = 0; link < table.GetUsers().size() * table.GetSites().size(); ++link)
    {
        for (const MampRay& ray :
             table.GetRays(link % table.GetSites().size(), link / table.GetSites().size()))
        {
            if (ray.doppler != 0)
            {
                return PathRows::FREQUENCY;
            }
        }
    }
    return table.HasPolarisations() ? PathRows::DOPPLER : PathRows::FIRST_OPTIONAL;
}

} // namespace

void
MampRayFile::Save(const std::string& path, const MampRayTable& table)
{
    MampOutputFile file(path);
    const size_t width = CountPathColumns(table);
    std::ostringstream out;
    out.imbue(std::locale::classic());
    out << (table.frequency > 0 ? "# frequency: " + mamp::ToText(table.frequency) + '\n' : "")
        << (table.isStatistical ? "# model: statistical\n" : "")
        << "# paths: " << table.CountPaths() << '\n';
    for (size_t column = 0; column < width; ++column)
    {
        out << PathRows::NAMES[column] << (column + 1 < width ? ',' : '\n');
    }
    const auto show = [](const Vector& place) {
        return mamp::ToText(place.x) + ',' + mamp::ToText(place.y) + ',' + mamp::ToText(place.z);
    };
    uint64_t bytes = 0;
    for (size_t user = 0; user < table.GetUsers().size(); ++user)
    {
        for (size_t site = 0; site < table.GetSites().size(); ++site)
        {
            const std::string places =
                show(table.GetSites()[site]) + ',' + show(table.GetUsers()[user]);
            const std::vector<MampRay> rays = table.GetRays(site, user);
            for (const MampRay& ray : rays)
            {
                WritePath(out << places, ray, width);
                out << '\n';
            }
            // These keep every site and user, and their order.
            if (rays.empty() && (user == 0 || site == 0))
            {
                out << places << std::string(width - PathRows::DELAY, ',') << '\n';
            }
        }
        const std::string text = out.str();
        bytes += text.size();
        MampRequire(bytes <= MampLimits::PATH_BYTES,
                    path,
                    " would be above the limit of ",
                    MampLimits::PATH_BYTES,
                    " bytes for a table of paths");
        file.Write(text);
        out.str("");
    }
    file.Write(out.str());
    file.Commit();
}

} // namespace ns3
