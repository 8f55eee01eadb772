// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PATH_ROWS_H
#define MAMP_PATH_ROWS_H

#include "ns3/mamp-ray-table.h"

namespace ns3::mamp
{

/** Makes a table of paths from rows of numbers, whatever file they come from. */
class PathRows
{
  public:
    /// Every column that a table may have.
    static constexpr std::array<const char*, 21> NAMES{"tx_x",
                                                       "tx_y",
                                                       "tx_z",
                                                       "rx_x",
                                                       "rx_y",
                                                       "rx_z",
                                                       "delay_s",
                                                       "gain_db",
                                                       "phase_deg",
                                                       "aod_azimuth_deg",
                                                       "aod_zenith_deg",
                                                       "aoa_azimuth_deg",
                                                       "aoa_zenith_deg",
                                                       "gain_theta_to_phi_db",
                                                       "phase_theta_to_phi_deg",
                                                       "gain_phi_to_theta_db",
                                                       "phase_phi_to_theta_deg",
                                                       "gain_phi_to_phi_db",
                                                       "phase_phi_to_phi_deg",
                                                       "doppler_hz",
                                                       "frequency"};

    /** Positions among those names. */
    enum Column
    {
        DELAY = 6,
        GAIN,
        PHASE,
        DEPARTURE,
        ARRIVAL = 11,
        FIRST_OPTIONAL = 13,
        DOPPLER = 19,
        FREQUENCY
    };

    /// The row and the column of MampRay::polarisation for each further pair of gain and phase.
    static constexpr std::array<std::pair<int, int>, 3> POLARISATIONS{{{1, 0}, {0, 1}, {1, 1}}};

    /// A value for each name; not a number where the file has none.
    using Row = std::array<double, NAMES.size()>;

    /** @return the names of a table without any, by its width; empty if no table is that wide */
    static std::vector<std::string> NameByWidth(size_t width);

    /** @param name of the file @param header its columns; throws MampError if one is missing */
    PathRows(const std::string& name, const std::vector<std::string>& header);

    /** @return for each column that is used, its position in the header and among the names */
    const std::vector<std::pair<size_t, size_t>>& GetColumns() const;
    /** Take a row; throws MampError if it is wrong. @param number its line, for messages */
    void Add(const Row& row, uint32_t number);
    /** Take the frequency in hertz; throws MampError if it is none, or the second. */
    void SetFrequency(double frequency);
    /** @return the table; throws MampError if a path is there twice @param unit line or row */
    MampRayTable Finish(const char* unit);

  private:
    /** @return the path of a row that has one */
    MampRay MakeRay(const Row& row) const;

    MampRayTable m_table;                              ///< So far
    std::vector<std::pair<size_t, size_t>> m_columns;  ///< See GetColumns()
    std::array<bool, NAMES.size()> m_has{};            ///< Whether the header has each name
    std::vector<MampRay> m_rays;                       ///< The present row's path, if any
    std::vector<std::pair<uint64_t, uint32_t>> m_seen; ///< A hash of each path, and its line
};

/// The end of a message about a file that is no table of paths.
constexpr const char* CONVERTER_ADVICE =
    ". The module's command utils/convert-rays makes one from DeepMIMO, Wireless InSite, Q-D or "
    "Sionna files, and from tables with other columns";

} // namespace ns3::mamp

#endif // MAMP_PATH_ROWS_H
