// SPDX-License-Identifier: GPL-2.0-or-later

// Which runs of a campaign are done, and which are out of date.

#include "mamp-campaign.h"

#include "../../model/io/mamp-files-read.h"
#include "../settings/mamp-defaults.h"
#include "mamp-build.h"
#include "mamp-campaign-folder.h"
#include "mamp-journal.h"

#include "ns3/mamp-ns3-version.h"

namespace ns3
{
namespace
{

using FlagValues = std::map<std::string, std::string>;

/** @param like a run whose record says of which type each flag is, if it has one */
FlagValues
NormalizeAll(FlagValues flags, const mamp::CampaignRun& like)
{
    for (auto& [name, value] : flags)
    {
        value = like.Normalize(name, value);
    }
    return flags;
}

/** What a run that starts now would record, as far as that can be known without making it. */
class PresentRun
{
  public:
    PresentRun(const std::string& executable, const MampCampaign::Texts& arguments)
        : m_build(mamp::IdentifyBuild(executable))
    {
        for (const std::string& argument : arguments)
        {
            const auto [name, value] = mamp::Journal::SplitArgument(argument);
            m_arguments[name] = value;
        }
    }

    /** @return how an earlier run differs from it, other than in the swept flags */
    std::vector<mamp::RecordFile::Difference> Compare(const mamp::CampaignRun& run,
                                                      const FlagValues& swept)
    {
        const mamp::RecordFile& earlier = *run.record;
        mamp::RecordFile then;
        mamp::RecordFile now{{{"run", "mamp", MAMP_VERSION}, {"run", "ns-3", MAMP_NS3_RELEASE}}};
        now.Add("environment", mamp::ShowEnvironment());
        for (const auto& [name, value] : NormalizeAll(m_arguments, run))
        {
            const bool isNoChoice =
                !earlier.Find("argument", name) && mamp::StartsWith(value, "default:");
            if (!earlier.Find("aside", name) && !isNoChoice && swept.count(name) == 0)
            {
                now.rows.push_back({"argument", name, value});
            }
        }
        for (const auto& [kind, name, value] : earlier.rows)
        {
            if (kind == "environment" || (kind == "run" && now.Find(kind, name)))
            {
                then.rows.push_back({kind, name, value});
            }
            else if (kind == "argument" && swept.count(name) == 0)
            {
                then.rows.push_back({kind, name, run.Normalize(name, value)});
            }
            // This process need not have loaded every library that the program does.
            else if (kind == "file" || (kind == "build" && m_build.count(name) > 0))
            {
                then.rows.push_back({kind, name, value});
                if (const auto present = kind == "file" ? GetChecksum(name) : m_build.at(name))
                {
                    now.rows.push_back({kind, name, *present});
                }
            }
        }
        return then.Compare(now, "run argument environment file build");
    }

  private:
    std::optional<std::string> GetChecksum(const std::string& path)
    {
        const auto known = m_checksums.find(path);
        return known != m_checksums.end() ? known->second
                                          : m_checksums[path] = mamp::GetPresentChecksum(path);
    }

    FlagValues m_build;     ///< See IdentifyBuild()
    FlagValues m_arguments; ///< Those of every run
    std::map<std::string, std::optional<std::string>>
        m_checksums; ///< Of the files asked for so far
};

/** @return why a run is not one of the campaign that is wanted, if it is not */
std::optional<std::string>
FindStaleness(const mamp::CampaignFolder& folder,
              const mamp::CampaignRun& run,
              const FlagValues& swept,
              PresentRun& present)
{
    if (auto damage = folder.FindDamage(run))
    {
        return damage;
    }
    for (const auto& [name, value] : swept)
    {
        if (run.named.count(name) == 0 && !(run.record && run.record->Find("argument", name)))
        {
            return "is of a campaign that did not sweep " + name;
        }
    }
    if (!run.record)
    {
        return run.named.size() == swept.size()
                   ? std::nullopt
                   : std::optional("is of a campaign that swept more flags");
    }
    for (const mamp::RecordFile::Difference& difference : present.Compare(run, swept))
    {
        if (folder.Matters(difference))
        {
            return difference.kind == "file" && !difference.second
                       ? "read " + difference.name + ", which is not there now"
                       : "differs from this campaign in " + difference.Describe();
        }
    }
    return std::nullopt;
}

} // namespace

MampCampaign::MampCampaign(const std::string& directory, const Texts& ignored)
    : m_folder(std::make_shared<mamp::CampaignFolder>(directory, ignored))
{
}

MampCampaign::Texts
MampCampaign::ListTables() const
{
    Texts tables;
    for (const mamp::CampaignRun& run : m_folder->runs)
    {
        tables.push_back(run.table);
    }
    return tables;
}

MampCampaign::Plan
MampCampaign::Resume(const std::string& executable,
                     const Texts& arguments,
                     const Texts& names) const
{
    MampRequire(!names.empty(), "a campaign needs at least one run");
    MampRequire(std::filesystem::is_regular_file(executable), "there is no program ", executable);
    const FlagValues swept = mamp::CampaignRun::ParseName(names[0]);
    PresentRun present(executable, arguments);
    Plan plan;
    plan.isUnchecked = !m_folder->runs.empty() && !m_folder->HasRecords();
    mamp::CampaignRun like;
    std::set<FlagValues> made;
    std::set<std::string> inputs;
    for (const mamp::CampaignRun& run : m_folder->runs)
    {
        if (const std::optional<std::string> reason = FindStaleness(*m_folder, run, swept, present))
        {
            plan.stale[run.table] = *reason;
            continue;
        }
        FlagValues values;
        for (const auto& [name, value] : swept)
        {
            values[name] = *run.FindTyped(name);
        }
        like = like.table.empty() ? run : like;
        made.insert(NormalizeAll(values, like));
        for (const auto& [path, checksum] : run.record ? run.record->List("file") : FlagValues())
        {
            inputs.insert(path);
        }
    }
    plan.inputs.assign(inputs.begin(), inputs.end());
    std::set<FlagValues> wanted;
    for (const std::string& name : names)
    {
        const FlagValues values = NormalizeAll(mamp::CampaignRun::ParseName(name), like);
        MampRequire(values.count("RngRun") > 0,
                    "expected a name such as speed=3,RngRun=7, but found ",
                    name);
        if (!wanted.insert(values).second)
        {
            continue;
        }
        if (made.count(values) > 0)
        {
            ++plan.done;
        }
        else
        {
            plan.pending.push_back(name);
        }
    }
    return plan;
}

} // namespace ns3
