// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SUMMARY_H
#define MAMP_SUMMARY_H

#include "mamp-figure.h"
#include "mamp-result.h"
#include "mamp-table.h"

#include <optional>

namespace ns3
{

/**
 * @ingroup mamp
 * The table, the figure and the summary that mamp-umi-throughput gives, for any results.
 */
struct MampSummary
{
    /** @param results at least one, such as a run of each array */
    explicit MampSummary(const std::vector<MampResult>& results);

    /** @param out such as std::cout, which gets the description, the totals and the files */
    void Print(std::ostream& out) const;

    std::string description;        ///< The networks that ran, in words
    MampTable totals;               ///< A row for each result
    std::optional<MampTable> files; ///< A row for each result in which files were asked for
    MampTable users;                ///< A row for each result and user
    MampFigure figure; ///< The distributions over users, to which a script may add panels
};

} // namespace ns3

#endif // MAMP_SUMMARY_H
