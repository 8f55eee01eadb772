// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-campaign-folder.h"

#include "../../model/common/mamp-warn-once.h"
#include "../../model/io/mamp-files-read.h"
#include "../settings/mamp-setting-text.h"

#include <algorithm>

namespace ns3::mamp
{
namespace
{

/** @return what runs with other swept values must still share: what was typed, as it was resolved
 */
RecordFile
GetFixedPart(const CampaignRun& run, const std::vector<std::string>& swept)
{
    RecordFile fixed;
    for (const auto& [kind, name, value] : run.record->rows)
    {
        const bool varies = name == "RngRun" || std::count(swept.begin(), swept.end(), name) > 0;
        if (!varies && (kind == "run" || kind == "build" || kind == "environment" ||
                        (kind == "argument" && name != "RngSeed")))
        {
            fixed.rows.push_back(
                {kind, name, kind == "argument" ? *run.FindResolved(name) : value});
        }
    }
    return fixed;
}

std::string
Advise(const RecordFile::Difference& difference)
{
    if (difference.kind == "argument")
    {
        return "; if that was swept, add " + difference.name +
               " to --swept, and if a swept flag sets it, do not give both";
    }
    if (difference.kind == "file" && !(difference.first && difference.second))
    {
        return "; if each run is meant to read files of its own, give --ignore=file";
    }
    return "; run one of them again, or if that cannot change a result, give --ignore=" +
           (difference.kind == "build" ? "build" : difference.name);
}

/** Add the runs in one directory to a list. */
void
AddRuns(const std::filesystem::path& directory, std::vector<CampaignRun>& runs)
{
    for (const std::filesystem::path& path : ListDirectory(directory))
    {
        // macOS leaves files named ._NAME on a shared disk.
        if (GetExtension(path.string()) != "csv" || StartsWith(path.filename().string(), "."))
        {
            continue;
        }
        CampaignRun run{path.string(), CampaignRun::ParseName(path.stem().string()), std::nullopt};
        if (const std::string beside = RecordFile::GetPath(run.table);
            std::filesystem::exists(beside))
        {
            run.record = RecordFile::Parse(Input::Peek(beside));
        }
        if (run.record ? run.record->Find("run", "program") != "mamp-merge-runs"
                       : path.stem().string().find("RngRun=") != std::string::npos)
        {
            runs.push_back(std::move(run));
        }
    }
}

} // namespace

std::map<std::string, std::string>
CampaignRun::ParseName(const std::string& name)
{
    std::map<std::string, std::string> flags;
    for (const std::string_view pair : Split(name, ","))
    {
        const size_t equals = pair.find('=');
        if (equals == std::string_view::npos)
        {
            return {};
        }
        flags[std::string(pair.substr(0, equals))] = DecodePercent(pair.substr(equals + 1));
    }
    return flags;
}

std::string
CampaignRun::Normalize(const std::string& flag, const std::string& text) const
{
    return Canonicalize(
        text,
        (record ? record->Find("type", flag) : std::nullopt).value_or(FindValueType(flag)));
}

std::optional<std::string>
CampaignRun::FindTyped(const std::string& flag) const
{
    for (const char* kind : {"argument", "run", "flag", "setting"})
    {
        if (auto value = record ? record->Find(kind, flag) : std::nullopt)
        {
            return value;
        }
    }
    return named.count(flag) > 0 ? std::optional(named.at(flag)) : std::nullopt;
}

std::optional<std::string>
CampaignRun::FindResolved(const std::string& flag) const
{
    for (const char* kind : {"run", "flag", "setting"})
    {
        if (auto value = record ? record->Find(kind, flag) : std::nullopt)
        {
            return value;
        }
    }
    const std::optional<std::string> typed = FindTyped(flag);
    return typed ? std::optional(Normalize(flag, *typed)) : std::nullopt;
}

std::vector<std::string>
CampaignRun::GetValues(const std::vector<std::string>& flags) const
{
    std::vector<std::string> values;
    for (const std::string& flag : flags)
    {
        const std::optional<std::string> value = FindResolved(flag);
        MampRequire(value.has_value(),
                    table,
                    " has no value of ",
                    flag,
                    record ? ", in its record or its name"
                           : "; expected a name such as speed=3,RngRun=7.csv");
        values.push_back(*value);
    }
    return values;
}

std::optional<std::string>
CampaignFolder::FindDamage(const CampaignRun& run) const
{
    if (!run.record)
    {
        return HasRecords() ? std::optional("has no record, although other runs have; it may be "
                                            "from an earlier release")
                            : std::nullopt;
    }
    if (!run.record->Describes(Input::Peek(run.table)))
    {
        return "is not the table that its record was written for: it was edited, or written on "
               "after MampRecord::Save()";
    }
    for (const auto& [path, checksum] : run.record->List("file"))
    {
        if (checksum == CHANGED_FILE && Matters({"file", path, checksum, checksum}))
        {
            return MampText("may have read ",
                            path,
                            ", which ",
                            CHANGED_FILE,
                            " (if the script only writes it, give --ignore=",
                            path,
                            ")");
        }
    }
    return std::nullopt;
}

CampaignFolder::CampaignFolder(std::string directory, std::vector<std::string> ignored)
    : directory(std::move(directory)),
      ignored(std::move(ignored))
{
    MampRequire(std::filesystem::is_directory(this->directory),
                "there is no directory ",
                this->directory);
    AddRuns(this->directory, runs);
    for (const std::filesystem::path& folder : ListDirectory(this->directory))
    {
        // SEM gives each run a folder, with its output in these two files.
        if (std::filesystem::exists(folder / "stdout") &&
            std::filesystem::exists(folder / "stderr"))
        {
            AddRuns(folder, runs);
        }
    }
    for (const std::string& name : this->ignored)
    {
        const auto hasIt = [&](const CampaignRun& run) {
            return run.record && std::any_of(run.record->rows.begin(),
                                             run.record->rows.end(),
                                             [&](const RecordFile::Row& row) {
                                                 return row.kind == name || row.name == name;
                                             });
        };
        if (HasRecords() && std::none_of(runs.begin(), runs.end(), hasIt))
        {
            MampWarn("--ignore=", name, " has no effect: no record has a row of that name or kind");
        }
    }
}

bool
CampaignFolder::HasRecords() const
{
    return std::any_of(runs.begin(), runs.end(), [](const CampaignRun& run) {
        return run.record.has_value();
    });
}

bool
CampaignFolder::Matters(const RecordFile::Difference& difference) const
{
    for (const std::string& name : {difference.name, difference.kind})
    {
        if (std::count(ignored.begin(), ignored.end(), name) > 0)
        {
            if (IsNews("ignored " + name))
            {
                MampWarn("runs differ in ", difference.Describe(), ", which --ignore lets pass");
            }
            return false;
        }
    }
    return true;
}

std::vector<const CampaignRun*>
CampaignFolder::ListDistinct(const std::vector<std::string>& swept) const
{
    using Values = std::vector<std::string>;
    std::map<Values, const CampaignRun*> firstOfGroup;
    std::map<std::pair<Values, Values>, const CampaignRun*> firstOfNumber;
    std::map<std::string, const CampaignRun*> firstReader;
    std::vector<const CampaignRun*> distinct;
    const bool hasRecords = HasRecords();
    for (const CampaignRun& run : runs)
    {
        const auto refuse = [&](const CampaignRun& other,
                                const std::vector<RecordFile::Difference>& differences) {
            for (const RecordFile::Difference& difference : differences)
            {
                MampRequire(!Matters(difference),
                            other.table,
                            " and ",
                            run.table,
                            " differ in ",
                            difference.Describe(),
                            Advise(difference));
            }
        };
        const std::optional<std::string> damage = FindDamage(run);
        MampRequire(!damage,
                    run.table,
                    " ",
                    damage.value_or(""),
                    "; run it again, or move it out of the folder");
        const Values values = run.GetValues(swept);
        const CampaignRun& like = *firstOfGroup.emplace(values, &run).first->second;
        if (hasRecords)
        {
            refuse(runs[0],
                   GetFixedPart(runs[0], swept)
                       .Compare(GetFixedPart(run, swept), "run argument environment build"));
            refuse(like, like.record->Compare(*run.record, "file flag setting"));
            for (const auto& [path, checksum] : run.record->List("file"))
            {
                const CampaignRun& reader = *firstReader.emplace(path, &run).first->second;
                if (const auto earlier = reader.record->Find("file", path); earlier != checksum)
                {
                    refuse(reader, {{"file", path, earlier, checksum}});
                }
            }
        }
        const CampaignRun& twin =
            *firstOfNumber.emplace(std::pair(values, run.GetValues({"RngRun"})), &run)
                 .first->second;
        if (&twin == &run)
        {
            distinct.push_back(&run);
            continue;
        }
        MampRequire(LineReader(Input::Peek(twin.table)).GetText() ==
                        LineReader(Input::Peek(run.table)).GetText(),
                    twin.table,
                    " and ",
                    run.table,
                    " are the same run, but have different results; move one out of the folder");
        MampWarn(run.table, " is the same run as ", twin.table, ", and is counted once");
    }
    return distinct;
}

} // namespace ns3::mamp
