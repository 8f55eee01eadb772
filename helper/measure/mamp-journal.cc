// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-journal.h"

#include "../../model/common/mamp-checksum.h"
#include "../../model/common/mamp-warn-once.h"
#include "../../model/io/mamp-files-read.h"
#include "../settings/mamp-defaults.h"
#include "../settings/mamp-setting-text.h"
#include "mamp-build.h"

#include "ns3/boolean.h"
#include "ns3/global-value.h"
#include "ns3/mamp-ns3-version.h"
#include "ns3/mamp-output-file.h"

#include <algorithm>
#include <chrono>
#include <fstream>
#include <sys/stat.h>

namespace ns3
{
namespace
{

GlobalValue g_recording("MampRecord",
                        "Whether MampTable::Save() writes the run's record beside each table",
                        BooleanValue(false),
                        MakeBooleanChecker());

const auto g_started = std::chrono::system_clock::now();

constexpr const char* SETTINGS_ASIDE[]{"MampRecord",
                                       "ns3::MampCodebookHelper::ShowProgress",
                                       "ns3::MampCodebookHelper::Threads",
                                       "ns3::MampSpectrumChannel::MaxMemory",
                                       "ns3::MampSpectrumChannel::Threads",
                                       "ns3::MampUmiStudy::PcapPrefix",
                                       "ns3::MampUmiStudy::RayFile",
                                       "ns3::MampUmiStudy::TracePrefix"};

/** @return the journal, with what the system knows of a script that has no MampCommandLine */
mamp::Journal
Complete(mamp::Journal journal, const std::string& table)
{
    if (!journal.program.empty())
    {
        return journal;
    }
    std::ifstream words("/proc/self/cmdline");
    if (!std::getline(words, journal.executable, '\0'))
    {
        mamp::WarnOnce("on this system, a record has the arguments of a MampCommandLine only");
    }
    journal.program = std::filesystem::path(journal.executable).filename().string();
    for (std::string argument; std::getline(words, argument, '\0');)
    {
        journal.arguments.push_back(argument);
        const auto [name, value] = mamp::Journal::SplitArgument(argument);
        if (!mamp::StartsWith(name, "ns3::") && !mamp::StartsWith(name, "Rng") &&
            !mamp::Journal::IsAside(name))
        {
            journal.flags[name] = {"", value, value == table, true, ""};
        }
    }
    return journal;
}

/** @return an argument as a shell takes it */
std::string
QuoteForShell(const std::string& word)
{
    std::string quoted;
    for (const char c : word)
    {
        quoted += c == '\'' ? "'\\''" : std::string(1, c);
    }
    const bool isPlain = std::all_of(word.begin(), word.end(), [](unsigned char c) {
        return std::isalnum(c) || std::string_view("+,-./:=_").find(c) != std::string_view::npos;
    });
    return isPlain && !word.empty() ? word : "'" + quoted + "'";
}

/** @return the checksum of a file that a script may have read by itself, at some time in the run */
std::optional<std::string>
SumNamedFile(const std::string& path)
{
    struct stat status = {};
    if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode))
    {
        return std::nullopt;
    }
#ifdef __APPLE__
    const timespec time = status.st_ctimespec;
#else
    const timespec time = status.st_ctim;
#endif
    const auto changed = std::chrono::seconds(time.tv_sec) + std::chrono::nanoseconds(time.tv_nsec);
    return changed > g_started.time_since_epoch() ? mamp::CHANGED_FILE
                                                  : mamp::GetFileChecksum(path);
}

/** Set aside the flags that name a file which the run has written. @return whether there were any
 */
bool
SetOutputsAside(mamp::RecordFile& record)
{
    const std::map<std::string, std::string> read = mamp::ListFilesRead();
    const auto isOutput = [&](const std::string& path) {
        return !path.empty() && mamp::WasWritten(path) && read.count(path) == 0;
    };
    bool hasAny = false;
    for (auto& [kind, name, value] : record.rows)
    {
        if (kind == "file" ? isOutput(name)
                           : (kind == "argument" || kind == "flag") && isOutput(value))
        {
            kind = "aside";
            hasAny = true;
        }
    }
    return hasAny;
}

} // namespace

namespace mamp
{

Journal&
Journal::Get()
{
    static Journal journal;
    return journal;
}

bool
Journal::IsRecording()
{
    BooleanValue isOn;
    g_recording.GetValue(isOn);
    return isOn.Get();
}

void
Journal::SetRecording(bool isOn)
{
    g_recording.SetValue(BooleanValue(isOn));
}

std::pair<std::string, std::string>
Journal::SplitArgument(const std::string& argument)
{
    const size_t start = std::min(argument.find_first_not_of('-'), argument.size());
    const size_t equals = std::min(argument.find('='), argument.size());
    if (start == 0 || start == equals)
    {
        return {"(" + argument + ")", argument}; // it has no name
    }
    return {argument.substr(start, equals - start),
            equals < argument.size() ? argument.substr(equals + 1) : "true"};
}

bool
Journal::IsAside(const std::string& name)
{
    return std::count(std::begin(SETTINGS_ASIDE), std::end(SETTINGS_ASIDE), name) > 0;
}

void
Journal::NoteResult(const std::string& name, const MampSettings& settings)
{
    std::pair result(name, ShowSettings(settings));
    if (std::find(results.begin(), results.end(), result) == results.end())
    {
        results.push_back(std::move(result));
    }
}

RecordFile
Journal::MakeRecord(const std::string& table,
                    const std::string& checksum,
                    const MampSettings& settings) const
{
    const Journal whole = Complete(*this, table);
    Texts values = ShowSettings(settings);
    for (auto global = GlobalValue::Begin(); global != GlobalValue::End(); ++global)
    {
        const Ptr<AttributeValue> value = (*global)->GetChecker()->Create();
        (*global)->GetValue(*value);
        values[(*global)->GetName()] = ShowExactly(*value, (*global)->GetChecker());
    }
    RecordFile record{{{"run", "mamp", MAMP_VERSION},
                       {"run", "ns-3", MAMP_NS3_RELEASE},
                       {"run", "program", whole.program}}};
    for (const char* name : {"RngSeed", "RngRun"})
    {
        record.rows.push_back({"run", name, values.extract(name).mapped()});
    }
    const auto isAside = [&](const std::string& name) {
        const auto flag = whole.flags.find(name);
        return flag == whole.flags.end() ? IsAside(name) : flag->second.isAside;
    };

    std::set<std::string> named;
    std::string command;
    for (const auto& [name, value] : ShowEnvironment())
    {
        record.rows.push_back({"environment", name, value});
        command += name + "=" + QuoteForShell(value) + " ";
    }
    command += QuoteForShell(whole.program);
    for (const std::string& argument : whole.arguments)
    {
        const auto [name, value] = SplitArgument(argument);
        // The table's folder may be gone, and the table itself is not to be overwritten.
        command += " " + QuoteForShell(value == table
                                           ? argument.substr(0, argument.size() - value.size()) +
                                                 "again.csv"
                                           : argument);
        if (!isAside(name))
        {
            record.rows.push_back({"argument", name, value});
            const auto flag = whole.flags.find(name);
            const std::string type =
                flag != whole.flags.end() ? flag->second.type : FindValueType(name);
            if (!type.empty())
            {
                record.rows.push_back({"type", name, type});
            }
            else if (flag == whole.flags.end() && !StartsWith(name, "ns3::Mamp"))
            {
                named.insert(value);
            }
        }
    }
    record.rows.push_back({"aside", "(command)", command});

    Texts files = ListFilesRead();
    for (const auto& [name, flag] : whole.flags)
    {
        named.insert(flag.mayNameFile && !flag.isAside ? flag.value : "");
    }
    for (const std::string& path : named)
    {
        const auto sum = files.count(path) > 0 || path == table || WasWritten(path)
                             ? std::nullopt
                             : SumNamedFile(path);
        if (sum)
        {
            files[path] = *sum;
        }
    }
    for (const auto& [path, sum] : files)
    {
        record.rows.push_back({"file", path, sum});
        if (sum == CHANGED_FILE)
        {
            WarnOnce(path,
                     " ",
                     CHANGED_FILE,
                     ", so its record cannot say what was read; if the script writes that file, "
                     "say so with MampRecord::AddOutput()");
        }
    }
    record.Add(
        "build",
        IdentifyBuild(std::filesystem::exists(OWN_EXECUTABLE) ? OWN_EXECUTABLE : whole.executable));
    for (const auto& [name, flag] : whole.flags)
    {
        const auto setting = values.find(flag.attribute);
        record.rows.push_back({flag.isAside ? "aside" : "flag",
                               name,
                               setting == values.end() ? flag.value : setting->second});
    }
    for (const auto& [name, value] : values)
    {
        record.rows.push_back({IsAside(name) ? "aside" : "setting", name, value});
    }
    for (size_t k = 0; k < results.size(); ++k)
    {
        for (const auto& [name, value] : results[k].second)
        {
            if (!IsAside(name) && (values.count(name) == 0 || values.at(name) != value))
            {
                record.rows.push_back(
                    {MampText("result ", k + 1, " ", results[k].first), name, value});
            }
        }
    }
    record.rows.push_back({"table", std::filesystem::path(table).filename().string(), checksum});
    SetOutputsAside(record);
    return record;
}

void
Journal::Record(const std::string& table, const std::string& checksum, const MampSettings& settings)
{
    const std::string path = RecordFile::GetPath(table);
    MampOutputFile::Save(
        path,
        (records[ResolvePath(path).string()] = MakeRecord(table, checksum, settings)).Format());
}

void
Journal::Revise()
{
    for (auto& [path, record] : records)
    {
        if (std::filesystem::exists(path) && SetOutputsAside(record))
        {
            MampOutputFile::Save(path, record.Format());
        }
    }
}

void
Journal::NoteTable(const std::string& path, const std::string& bytes)
{
    if (repeated)
    {
        tables.insert(GetChecksum(bytes));
    }
    if (IsRecording() && !path.empty() && !StartsWith(path, "/dev/"))
    {
        Record(path, GetChecksum(bytes), MampSettings::FromDefaults());
    }
}

} // namespace mamp
} // namespace ns3
