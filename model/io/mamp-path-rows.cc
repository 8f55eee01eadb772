// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-path-rows.h"

#include "../common/mamp-degree.h"
#include "../common/mamp-keyed-random.h"
#include "../common/mamp-rays.h"
#include "../common/mamp-text.h"

#include "ns3/mamp-limits.h"

#include <algorithm>
#include <cstring>
#include <utility>

namespace ns3::mamp
{

namespace
{

/** @return a gain in dB and the phase after it as an amplitude; 0 for none */
std::complex<double>
ReadAmplitude(const PathRows::Row& row, size_t gain)
{
    if (row[gain] == -INFINITY || (gain != PathRows::GAIN && std::isnan(row[gain])))
    {
        return 0;
    }
    MampRequire(std::isfinite(row[gain] + row[gain + 1]),
                PathRows::NAMES[gain],
                " and ",
                PathRows::NAMES[gain + 1],
                " must both be numbers");
    MampRequire(row[gain] <= 0,
                PathRows::NAMES[gain],
                " is ",
                row[gain],
                ", which is more than was sent: it must be in dB, without the transmit power");
    return std::polar(std::exp(row[gain] * M_LN10 / 20), row[gain + 1] * DEGREE);
}

Vector
ReadDirection(const PathRows::Row& row, size_t azimuth)
{
    const double zenith = row[azimuth + 1];
    MampRequire(std::abs(row[azimuth]) <= 720,
                PathRows::NAMES[azimuth],
                " is ",
                row[azimuth],
                ", but must be an angle in degrees");
    MampRequire(zenith >= -1e-3 && zenith <= 180.001,
                PathRows::NAMES[azimuth + 1],
                " is ",
                zenith,
                ", but must be from 0 to 180",
                zenith < 0
                    ? "; for an elevation above the horizon, use utils/convert-rays --elevation"
                    : "");
    // Exactly upward, a vector would lose the azimuth that its polarisations go by.
    const Eigen::Vector3d unit =
        Direction{row[azimuth] * DEGREE, std::clamp(zenith, 1e-9, 180.0) * DEGREE}.GetVector();
    return {unit.x(), unit.y(), unit.z()};
}

} // namespace

std::vector<std::string>
PathRows::NameByWidth(size_t width)
{
    const size_t named = width >= DOPPLER ? DOPPLER : FIRST_OPTIONAL;
    std::vector<std::string> names(NAMES.begin(), NAMES.begin() + named);
    names.resize(width == named || width == named + 1 ? width : 0, NAMES[FREQUENCY]);
    return names;
}

PathRows::PathRows(const std::string& name, const std::vector<std::string>& header)
{
    m_table.name = name;
    for (size_t column = 0; column < NAMES.size(); ++column)
    {
        const auto count = std::count(header.begin(), header.end(), NAMES[column]);
        MampRequire(count > 0 || column >= FIRST_OPTIONAL,
                    "a table of paths needs the column ",
                    NAMES[column],
                    CONVERTER_ADVICE);
        MampRequire(count <= 1, "the column ", NAMES[column], " is there twice");
        m_has[column] = count > 0;
        if (count > 0)
        {
            m_columns.emplace_back(std::find(header.begin(), header.end(), NAMES[column]) -
                                       header.begin(),
                                   column);
        }
    }
    for (size_t gain = FIRST_OPTIONAL; gain < DOPPLER; gain += 2)
    {
        MampRequire(m_has[gain] == m_has[gain + 1],
                    "the columns ",
                    NAMES[gain],
                    " and ",
                    NAMES[gain + 1],
                    " go together");
    }
    for (const std::string& column : header)
    {
        // The others are a tracer's own, such as the number of bounces.
        const bool looksOurs = StartsWith(column, "gain") || StartsWith(column, "phase") ||
                               StartsWith(column, "doppler") || StartsWith(column, "freq");
        if (looksOurs && std::count(NAMES.begin(), NAMES.end(), column) == 0)
        {
            MampWarn(name, ": the column ", Quote(column), " is not used");
        }
    }
}

const std::vector<std::pair<size_t, size_t>>&
PathRows::GetColumns() const
{
    return m_columns;
}

void
PathRows::SetFrequency(double frequency)
{
    MampRequire(frequency >= 1e6 && frequency <= 1e15,
                "the frequency is ",
                frequency,
                ", but must be in hertz");
    MampRequire(m_table.frequency == 0 || std::abs(frequency / m_table.frequency - 1) < 1e-6,
                "the table has two frequencies, ",
                m_table.frequency,
                " and ",
                frequency,
                " Hz");
    m_table.frequency = frequency;
}

MampRay
PathRows::MakeRay(const Row& row) const
{
    MampRequire(row[DELAY] >= 0 && row[DELAY] <= 1,
                "delay_s is ",
                row[DELAY],
                ", but must be from 0 to 1, in seconds");
    MampRequire(row[DELAY] != 0 || row[GAIN] != 0,
                "delay_s and gain_db are both 0, which would be a path without loss; pad with nan, "
                "and not with zeros");
    MampRay ray{row[DELAY],
                ReadDirection(row, DEPARTURE),
                ReadDirection(row, ARRIVAL),
                ReadAmplitude(row, GAIN)};
    ray.doppler = std::isnan(row[DOPPLER]) ? 0 : row[DOPPLER];
    MampRequire(std::abs(ray.doppler) <= 1e9,
                "doppler_hz is ",
                ray.doppler,
                ", but must be a shift in hertz");
    for (size_t pair = 0; pair < POLARISATIONS.size(); ++pair)
    {
        if (const size_t gain = FIRST_OPTIONAL + 2 * pair; m_has[gain])
        {
            ray.polarisation *= std::exchange(ray.gain, 1);
            ray.polarisation(POLARISATIONS[pair].first, POLARISATIONS[pair].second) =
                ReadAmplitude(row, gain);
        }
    }
    return ray;
}

void
PathRows::Add(const Row& row, uint32_t number)
{
    for (size_t column = 0; column < DELAY; ++column)
    {
        MampRequire(std::isfinite(row[column]), NAMES[column], " must be a number");
    }
    if (!std::isnan(row[FREQUENCY]))
    {
        SetFrequency(row[FREQUENCY]);
    }
    m_rays.clear();
    if (std::any_of(&row[DELAY], &row[DOPPLER], [](double value) { return std::isfinite(value); }))
    {
        m_rays.push_back(MakeRay(row));
        m_rays.resize(m_rays[0].GetPower() > 0 ? 1 : 0);
    }
    m_table.Add({row[0], row[1], row[2]}, {row[3], row[4], row[5]}, m_rays);
    if (!m_rays.empty())
    {
        uint64_t hash = 0;
        for (const auto& [at, column] : m_columns)
        {
            uint64_t bits = 0;
            std::memcpy(&bits, &row[column], sizeof(bits));
            hash = GetSubkey(hash, bits);
        }
        m_seen.emplace_back(hash, number);
    }
}

MampRayTable
PathRows::Finish(const char* unit)
{
    MampRequire(m_table.CountPaths() > 0, "the table has no path");
    std::sort(m_seen.begin(), m_seen.end());
    const auto twice =
        std::adjacent_find(m_seen.begin(), m_seen.end(), [](const auto& a, const auto& b) {
            return a.first == b.first;
        });
    if (twice != m_seen.end())
    {
        MampFail(unit,
                 " ",
                 twice[1].second,
                 " repeats ",
                 unit,
                 " ",
                 twice->second,
                 ", which would make that path 6 dB too strong; utils/convert-rays leaves such "
                 "rows out");
    }
    return std::move(m_table);
}

} // namespace ns3::mamp
