// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_EXTERNAL_PROGRAM_H
#define MAMP_EXTERNAL_PROGRAM_H

#include "mamp-leftover.h"

#include <list>
#include <string>
#include <vector>

namespace ns3::mamp
{

/** Runs another program, without a shell, on files in a private directory that it then removes. */
class ExternalProgram
{
  public:
    /**
     * Throws MampError if the program is not installed.
     * @param name a name on the PATH, or a path
     * @param purpose what needs it, for that message
     */
    ExternalProgram(const std::string& name, const std::string& purpose);
    ~ExternalProgram();
    ExternalProgram(const ExternalProgram&) = delete;
    ExternalProgram& operator=(const ExternalProgram&) = delete;

    /** @return the full path of a program, or an empty string if it is not installed */
    static std::string Find(const std::string& name);

    /** @return the path of a file in the program's directory; name its outputs before it runs */
    std::string GetPath(const std::string& file) const;

    /** Run it in its directory. Throws MampError, with what it printed, if it fails. */
    void Run(std::vector<std::string> arguments) const;

  private:
    std::string m_program;                   ///< Full path
    std::string m_directory;                 ///< Temporary
    mutable std::list<Leftover> m_leftovers; ///< It, and each file that was named in it
};

} // namespace ns3::mamp

#endif // MAMP_EXTERNAL_PROGRAM_H
