// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FILES_READ_H
#define MAMP_FILES_READ_H

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <string_view>

// The files that this process has read, for its record. Any thread may call these.

namespace ns3::mamp
{

/// Stands for the checksum of a file that changed while the run went on.
constexpr const char* CHANGED_FILE = "changed during the run";

/**
 * Note that results may depend on a file, unless this process wrote it.
 * @param path the file; or a folder with a slash at its end, for the tables of sources in it
 * @param bytes all of the file, if they are at hand
 */
void NoteRead(const std::string& path, std::optional<std::string_view> bytes = std::nullopt);
/** Note that this process wrote a file. */
void NoteWritten(const std::string& path);
/** @return whether it did */
bool WasWritten(const std::string& path);
/** Forget both, for a test. */
void ForgetFiles();

/** @return a file's size and time, which tell cheaply that it has changed */
std::string GetStamp(const std::filesystem::path& path);
/** @return the checksum of each file as it was read, by the path that it was read by */
std::map<std::string, std::string> ListFilesRead();
/** @return the checksum that such a path has now; nothing if it cannot be read */
std::optional<std::string> GetPresentChecksum(const std::string& path);

} // namespace ns3::mamp

#endif // MAMP_FILES_READ_H
