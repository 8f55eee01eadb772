// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_OUTPUT_FILE_H
#define MAMP_OUTPUT_FILE_H

#include <cstdio>
#include <memory>
#include <string>
#include <string_view>

namespace ns3
{

namespace mamp
{
class Leftover;
}

/**
 * @ingroup mamp
 * Writes a file through a temporary one and a rename, so that a failure or an interruption
 * leaves the old file whole. Devices and pipes are written directly. Failures throw MampError.
 */
class MampOutputFile
{
  public:
    /**
     * Start writing.
     * @param path the file to create or replace
     */
    explicit MampOutputFile(std::string path);
    /** Discard what was written, unless it was committed. */
    ~MampOutputFile();
    MampOutputFile(const MampOutputFile&) = delete;
    MampOutputFile& operator=(const MampOutputFile&) = delete;

    /**
     * Append to the file, before Commit().
     * @param bytes text or binary data
     */
    void Write(std::string_view bytes);
    /** Put the finished file in place. */
    void Commit();

    /**
     * Write a whole file.
     * @param path the file to create or replace
     * @param bytes all of its content
     */
    static void Save(const std::string& path, std::string_view bytes);
    /**
     * Throw now if the path cannot be written, so that no long work is wasted.
     * @param path the file to create or replace
     */
    static void CheckWritable(const std::string& path);

  private:
    /** Throw, with the system's reason, unless a call succeeded. */
    void Check(bool succeeded) const;

    std::string m_path;                         ///< As given
    std::string m_target;                       ///< With symbolic links followed
    std::string m_temporary;                    ///< Empty if writing directly, or done
    FILE* m_file{nullptr};                      ///< Null once closed
    std::unique_ptr<mamp::Leftover> m_leftover; ///< Removes the temporary one at an interrupt
};

} // namespace ns3

#endif // MAMP_OUTPUT_FILE_H
