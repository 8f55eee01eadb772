// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CAMPAIGN_FOLDER_H
#define MAMP_CAMPAIGN_FOLDER_H

#include "../../model/io/mamp-record-file.h"

namespace ns3::mamp
{

/** One run of a campaign. */
struct CampaignRun
{
    /** @return the flags in a name such as speed=3,RngRun=7; none if it is not of that form */
    static std::map<std::string, std::string> ParseName(const std::string& name);

    /** @return a value for a flag in one form for all ways to write it, as far as its type is known
     */
    std::string Normalize(const std::string& flag, const std::string& text) const;
    /** @return a flag's value as it was typed, as far as that is known */
    std::optional<std::string> FindTyped(const std::string& flag) const;
    /** @return a flag's value as it was resolved, as far as that is known */
    std::optional<std::string> FindResolved(const std::string& flag) const;
    /** @return the resolved values of some flags; throws MampError if one is unknown */
    std::vector<std::string> GetValues(const std::vector<std::string>& flags) const;

    std::string table;                        ///< Its path
    std::map<std::string, std::string> named; ///< The flags in its name
    std::optional<RecordFile> record;         ///< Empty for a table without one
};

/** The runs in a folder, and the rule for which of them belong together. */
struct CampaignFolder
{
    /** @param ignored see MampCampaign */
    CampaignFolder(std::string directory, std::vector<std::string> ignored);

    /** @return whether any run has a record */
    bool HasRecords() const;
    /** @return why a table cannot be trusted to be what its record says, if it cannot */
    std::optional<std::string> FindDamage(const CampaignRun& run) const;
    /** @return whether a difference counts; one that is ignored is warned of */
    bool Matters(const RecordFile::Difference& difference) const;
    /** @return each run once; throws MampError if they differ in more than the swept flags */
    std::vector<const CampaignRun*> ListDistinct(const std::vector<std::string>& swept) const;

    std::string directory;            ///< As given
    std::vector<std::string> ignored; ///< See MampCampaign
    std::vector<CampaignRun> runs;    ///< In the order of their names
};

} // namespace ns3::mamp

#endif // MAMP_CAMPAIGN_FOLDER_H
