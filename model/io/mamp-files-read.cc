// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-files-read.h"

#include "../common/mamp-checksum.h"
#include "mamp-source-table.h"

#include <mutex>
#include <set>

namespace ns3::mamp
{
namespace
{

/// A longer file is summed only when a record asks, since most runs write none.
constexpr uintmax_t LONGEST_SUMMED_AT_ONCE = 1 << 24;

/** What is known of the files. */
struct FileNotes
{
    /** A file that was read. */
    struct File
    {
        std::filesystem::path place;         ///< Where it is, whatever the working directory
        std::string stamp;                   ///< Its size and time; empty if it was summed at once
        std::optional<std::string> checksum; ///< Empty until it is known
    };

    std::mutex mutex;                        ///< Guards the others
    std::map<std::string, File> read;        ///< By the path that each was read by
    std::set<std::filesystem::path> written; ///< With links followed
};

FileNotes&
GetFileNotes()
{
    static FileNotes notes;
    return notes;
}

} // namespace

std::string
GetStamp(const std::filesystem::path& path)
{
    std::error_code error;
    return MampText(std::filesystem::file_size(path, error),
                    ' ',
                    static_cast<int64_t>(
                        std::filesystem::last_write_time(path, error).time_since_epoch().count()));
}

void
NoteRead(const std::string& path, std::optional<std::string_view> bytes)
{
    FileNotes::File file{ResolvePath(path), "", std::nullopt};
    std::error_code error;
    const uintmax_t size = std::filesystem::file_size(path, error);
    if (!error && size > LONGEST_SUMMED_AT_ONCE)
    {
        file.stamp = GetStamp(path);
    }
    else
    {
        file.checksum = bytes ? GetChecksum(*bytes) : GetPresentChecksum(path);
    }
    FileNotes& notes = GetFileNotes();
    const std::lock_guard lock(notes.mutex);
    if (notes.written.count(file.place) == 0)
    {
        FileNotes::File& first = notes.read.emplace(path, file).first->second;
        if (first.stamp != file.stamp || (file.checksum && first.checksum != file.checksum))
        {
            first.checksum = CHANGED_FILE;
        }
    }
}

void
NoteWritten(const std::string& path)
{
    FileNotes& notes = GetFileNotes();
    const std::lock_guard lock(notes.mutex);
    notes.written.insert(ResolvePath(path));
}

bool
WasWritten(const std::string& path)
{
    FileNotes& notes = GetFileNotes();
    const std::lock_guard lock(notes.mutex);
    return notes.written.count(ResolvePath(path)) > 0;
}

void
ForgetFiles()
{
    FileNotes& notes = GetFileNotes();
    const std::lock_guard lock(notes.mutex);
    notes.read.clear();
    notes.written.clear();
}

std::map<std::string, std::string>
ListFilesRead()
{
    FileNotes& notes = GetFileNotes();
    const std::lock_guard lock(notes.mutex);
    std::map<std::string, std::string> checksums;
    for (auto& [path, file] : notes.read)
    {
        if (!file.checksum)
        {
            file.checksum = GetFileChecksum(file.place.string());
            file.checksum = GetStamp(file.place) == file.stamp ? file.checksum : std::nullopt;
        }
        checksums[path] = file.checksum.value_or(CHANGED_FILE);
    }
    return checksums;
}

std::optional<std::string>
GetPresentChecksum(const std::string& path)
{
    if (path.empty() || path.back() != '/')
    {
        return GetFileChecksum(path);
    }
    std::string tables;
    for (const Input& table : ReadSourceTables(path))
    {
        tables += table.bytes;
    }
    return GetChecksum(tables);
}

} // namespace ns3::mamp
