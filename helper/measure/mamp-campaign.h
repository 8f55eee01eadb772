// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CAMPAIGN_H
#define MAMP_CAMPAIGN_H

#include "ns3/mamp-table.h"

#include <map>
#include <memory>

namespace ns3
{

namespace mamp
{
struct CampaignFolder;
}

/**
 * @ingroup mamp
 * The runs in a folder: each table that has a MampRecord beside it, or RngRun= in its name. It
 * counts a run once, and merges only runs that differ in nothing but what was swept.
 */
class MampCampaign
{
  public:
    using Texts = std::vector<std::string>; ///< A list of names or values

    /** What is left of a campaign. */
    struct Plan
    {
        Texts pending; ///< The names of the runs to make, each once
        /// The path of each table that another program, flag or input has made, with the reason.
        std::map<std::string, std::string> stale;
        Texts inputs;            ///< The files that the other runs have read
        uint32_t done{0};        ///< How many of the wanted runs are there
        bool isUnchecked{false}; ///< Whether there are runs, and none has a record
    };

    /**
     * Read the records. Throws MampError if one is damaged.
     * @param directory the folder
     * @param ignored the names, or the kinds, of rows in which the records may differ
     */
    explicit MampCampaign(const std::string& directory, const Texts& ignored = {});

    /** @return the paths of the runs' tables */
    Texts ListTables() const;

    /**
     * Average each run's rows, and then the runs. Throws MampError if they cannot be merged.
     * @param swept the flags that differ on purpose; empty for those in the tables' names
     * @param by the columns that tell groups of rows apart, such as array
     * @param columns the columns to average; NAME:5 takes each run's 5th percentile instead
     * @param reference empty; or a value in the columns above, as VALUE or COLUMN=VALUE, whose row
     * is subtracted from the others, run by run
     * @return a row for each combination, with the half width of each mean's 95 % interval
     */
    MampTable Merge(const Texts& swept,
                    const Texts& by,
                    const Texts& columns,
                    const std::string& reference = "") const;

    /**
     * Hold the runs to the campaign that is wanted now, in this working directory.
     * @param executable the program's file
     * @param arguments those that every run gets
     * @param names the runs, each named by its swept flags, as in speed=3,RngRun=7
     * @return what is left to do
     */
    Plan Resume(const std::string& executable, const Texts& arguments, const Texts& names) const;

  private:
    std::shared_ptr<const mamp::CampaignFolder> m_folder; ///< The runs
};

} // namespace ns3

#endif // MAMP_CAMPAIGN_H
