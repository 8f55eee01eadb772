// SPDX-License-Identifier: GPL-2.0-or-later

// --record and --repeat.

#include "../../model/common/mamp-warn-once.h"
#include "../../model/io/mamp-files-read.h"
#include "../../model/io/mamp-parsers.h"
#include "../measure/mamp-journal.h"
#include "../settings/mamp-defaults.h"
#include "../settings/mamp-setting-text.h"
#include "mamp-command-line.h"

#include "ns3/mamp-ns3-version.h"
#include "ns3/mamp-output-file.h"

#include <algorithm>

namespace ns3
{
namespace
{

/** @return the record at a path, or that of the table there; throws if it cannot be repeated */
mamp::RecordFile
LoadToRepeat(const std::string& path, const std::string& program)
{
    const std::string beside = mamp::RecordFile::GetPath(path);
    const std::string file = std::filesystem::exists(beside) ? beside : path;
    mamp::RecordFile record = mamp::RecordFile::Parse(mamp::Input::Peek(file));
    if (const std::string table = std::filesystem::path(file).replace_extension().string();
        std::filesystem::is_regular_file(table) && !record.Describes(mamp::Input::Peek(table)))
    {
        MampWarn(table,
                 " has been edited or replaced since ",
                 file,
                 " was written; this repeats the record, and not that table");
    }
    const mamp::Journal::Texts run = record.List("run");
    MampRequire(run.at("program") == program,
                "that is a run of ",
                run.at("program"),
                ", and not of ",
                program);
    if (run.at("mamp") != MAMP_VERSION || run.at("ns-3") != MAMP_NS3_RELEASE)
    {
        MampWarn(path,
                 " is from mamp ",
                 run.at("mamp"),
                 " on ns-",
                 run.at("ns-3"),
                 ", and this is mamp " MAMP_VERSION " on ns-" MAMP_NS3_RELEASE
                 ", so the results may differ");
    }
    return record;
}

/** Throw or warn unless a record's files are as they were. */
void
RequireSameFiles(const mamp::RecordFile& record, bool isVaried)
{
    const std::filesystem::path solver =
        std::filesystem::path(
            record.Find("setting", "ns3::MampArrayHelper::NecProgram").value_or(""))
            .filename();
    for (const auto& [path, checksum] : record.List("file"))
    {
        const std::optional<std::string> present = mamp::GetPresentChecksum(path);
        if (present == checksum)
        {
            continue;
        }
        const std::string fault = path + (present ? " has changed since that run"
                                                  : ", which that run read, is not there");
        // Other flags may lead elsewhere, and each machine has a solver of its own.
        MampRequire(isVaried || std::filesystem::path(path).filename() == solver,
                    fault,
                    "; go to the folder that it ran in, or give the file's flag again");
        MampWarn(fault);
    }
}

} // namespace

std::vector<std::string>
MampCommandLine::AddRecordFlags(const std::vector<std::string>& arguments)
{
    mamp::Journal& journal = mamp::Journal::Get();
    journal.repeated.reset();
    // A script's own flags of these names stay its own.
    const bool canRepeat = !FindFlag("repeat");
    Flag record{"", "false", [](const std::string& text) { mamp::ReadBool(text); }};
    record.isAside = true;
    AddFlag("record",
            "Write the run's record beside its table, with .record added to that name",
            record);
    Flag repeat{"", "", [](const std::string&) {}};
    repeat.isAside = true;
    AddFlag("repeat",
            "Run again what a record says, but for its outputs; other flags override it",
            repeat);

    std::string path;
    bool isVaried = false;
    for (const std::string& argument : arguments)
    {
        const auto [name, value] = mamp::Journal::SplitArgument(argument);
        const Flag* flag = FindFlag(name);
        if (!flag || !flag->IsNoChoice(value))
        {
            path = name == "repeat" && canRepeat && argument.find('=') != std::string::npos ? value
                                                                                            : path;
            isVaried = isVaried || !(flag ? flag->IsAside() : mamp::Journal::IsAside(name));
        }
    }
    if (path.empty())
    {
        return arguments;
    }
    return mamp::InFile("--repeat=" + path, [&] {
        const mamp::RecordFile earlier = LoadToRepeat(path, GetName());
        RequireSameFiles(earlier, isVaried);
        mamp::AdoptEnvironment(earlier.List("environment"));
        std::vector<std::string> all;
        for (const auto& [kind, name, value] : earlier.rows)
        {
            const auto replaces = [&, own = name](const std::string& argument) {
                const auto [other, text] = mamp::Journal::SplitArgument(argument);
                return other == own && !(FindFlag(own) && FindFlag(own)->IsNoChoice(text));
            };
            if (kind == "argument" && std::none_of(arguments.begin(), arguments.end(), replaces))
            {
                all.push_back(MampText("--", name, "=", value));
            }
        }
        all.insert(all.end(), arguments.begin(), arguments.end());
        journal.repeated = isVaried ? std::nullopt : std::optional(earlier);
        return all;
    });
}

bool
MampCommandLine::Flag::IsAside() const
{
    return isOutput || isAside || mamp::Journal::IsAside(attribute);
}

void
MampCommandLine::NoteFlags(const std::string& executable,
                           const std::vector<std::string>& arguments) const
{
    mamp::Journal& journal = mamp::Journal::Get();
    journal.program = GetName();
    journal.executable = executable;
    journal.arguments = arguments;
    journal.flags.clear();
    for (const Flag& flag : m_flags)
    {
        journal.flags[flag.name] = {flag.attribute,
                                    flag.show ? flag.show() : flag.typed.value_or(flag.shown),
                                    flag.IsAside(),
                                    flag.attribute.empty() && !flag.show && flag.name != "design",
                                    flag.attribute.empty() ? flag.type
                                                           : mamp::FindValueType(flag.attribute)};
    }
    // Only now, since SEM also passes the default of the global value.
    if (const Flag* record = FindFlag("record"); record->isAside && record->typed)
    {
        mamp::Journal::SetRecording(mamp::ReadBool(*record->typed));
    }
    if (const Flag* csv = FindFlag("csv"); csv && csv->isOutput && mamp::Journal::IsRecording())
    {
        const std::string table = csv->typed.value_or(csv->shown);
        MampRequire(!table.empty() && !mamp::StartsWith(table, "/dev/"),
                    "--record needs --csv=FILE, since a record stands beside its table");
        MampOutputFile::CheckWritable(mamp::RecordFile::GetPath(table));
    }
}

void
MampCommandLine::ReportOnRecords()
{
    mamp::Journal& journal = mamp::Journal::Get();
    journal.Revise();
    if (mamp::Journal::IsRecording() && journal.records.empty())
    {
        MampWarn("no record was written, since the program saved no MampTable; a script that "
                 "writes its own table calls MampRecord::Save()");
    }
    if (!journal.repeated || journal.tables.empty())
    {
        return;
    }
    if (journal.tables.count(journal.repeated->rows.back().value) > 0)
    {
        mamp::NoteOnce(
            "this run's table is the one that the record was written for, byte for byte");
        return;
    }
    const auto differences =
        journal.repeated->Compare(journal.MakeRecord("", "", MampSettings::FromDefaults()),
                                  "run file flag setting build");
    MampWarn("this run's table is not the one that the record was written for",
             differences.empty() ? "" : "; the runs differ in " + differences[0].Describe());
}

} // namespace ns3
