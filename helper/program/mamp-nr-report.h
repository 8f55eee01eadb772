// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_NR_REPORT_H
#define MAMP_NR_REPORT_H

#include "mamp-nr-study.h"
#include "mamp-report.h"

namespace ns3
{

/**
 * @ingroup mamp-support
 * Prints, tabulates and plots the results of MampNrStudy, the comparison in 5G-LENA.
 */
class MampNrReport : public MampReport
{
  public:
    using MampReport::MampReport;

    /** One array's run. */
    struct Run
    {
        std::string name;                           ///< The array's name
        uint32_t rfChains;                          ///< The RF chains of each base station
        std::vector<MampNrStudy::UserResult> users; ///< What each user got
    };

    /**
     * @param runs whose throughput and SINR are shown, down and up
     * @param setting the summary's first line
     */
    void WriteBothWays(const std::vector<Run>& runs, const std::string& setting) const;
};

} // namespace ns3

#endif // MAMP_NR_REPORT_H
