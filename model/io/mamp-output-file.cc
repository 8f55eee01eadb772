// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-output-file.h"

#include "mamp-files-read.h"
#include "mamp-input.h"
#include "mamp-leftover.h"

#include "ns3/mamp-error.h"

#include <cerrno>
#include <cstring>
#include <filesystem>
#include <random>
#include <sys/stat.h>
#include <unistd.h>
#include <utility>

namespace ns3
{

namespace
{

/** @return whether a path leads to something that a rename must not replace */
bool
IsStream(const std::string& path)
{
    struct stat status = {};
    return path == "/dev/stdout" || path == "/dev/stderr" || path.rfind("/dev/fd/", 0) == 0 ||
           (stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode) &&
            !S_ISDIR(status.st_mode));
}

} // namespace

MampOutputFile::MampOutputFile(std::string path)
    : m_path(std::move(path))
{
    MampRequire(!m_path.empty(), "cannot write a file without a name");
    if (IsStream(m_path))
    {
        std::cout.flush();
        m_file = m_path == "/dev/stdout" ? fdopen(dup(STDOUT_FILENO), "wb")
                                         : std::fopen(m_path.c_str(), "ab");
        Check(m_file != nullptr);
        return;
    }
    std::error_code error;
    const std::filesystem::path target = mamp::ResolvePath(m_path);
    MampRequire(target.has_filename() && !std::filesystem::is_directory(target, error),
                "cannot write ",
                m_path,
                ": it is a directory");
    m_target = target.string();
    struct stat old = {};
    const bool exists = stat(m_target.c_str(), &old) == 0;
    Check(exists ? access(m_target.c_str(), W_OK) == 0 : errno == ENOENT);
    // A random name, since runs on several hosts may share the directory.
    const std::string temporary =
        (target.parent_path() / MampText(".mamp-", getpid(), "-", std::random_device()(), ".tmp"))
            .string();
    m_leftover = std::make_unique<mamp::Leftover>(temporary);
    m_file = std::fopen(temporary.c_str(), "wbx");
    Check(m_file != nullptr);
    m_temporary = temporary;
    if (exists)
    {
        fchmod(fileno(m_file), old.st_mode & 0777);
    }
}

MampOutputFile::~MampOutputFile()
{
    if (m_file)
    {
        std::fclose(m_file);
    }
    if (!m_temporary.empty())
    {
        std::remove(m_temporary.c_str());
    }
}

void
MampOutputFile::Check(bool succeeded) const
{
    if (!succeeded)
    {
        MampFail("cannot write ", m_path, ": ", std::strerror(errno));
    }
}

void
MampOutputFile::Write(std::string_view bytes)
{
    MampRequire(m_file != nullptr, m_path, " is already closed");
    Check(bytes.empty() || std::fwrite(bytes.data(), 1, bytes.size(), m_file) == bytes.size());
}

void
MampOutputFile::Commit()
{
    MampRequire(m_file != nullptr, m_path, " is already closed");
    Check(std::fflush(m_file) == 0 && std::ferror(m_file) == 0 &&
          (m_temporary.empty() || fsync(fileno(m_file)) == 0));
    Check(std::fclose(std::exchange(m_file, nullptr)) == 0);
    Check(m_temporary.empty() || std::rename(m_temporary.c_str(), m_target.c_str()) == 0);
    m_temporary.clear();
    mamp::NoteWritten(m_path);
}

void
MampOutputFile::Save(const std::string& path, std::string_view bytes)
{
    MampOutputFile file(path);
    file.Write(bytes);
    file.Commit();
}

void
MampOutputFile::CheckWritable(const std::string& path)
{
    // Opening a pipe would use it up.
    if (!IsStream(path))
    {
        const MampOutputFile trial(path);
    }
}

} // namespace ns3
