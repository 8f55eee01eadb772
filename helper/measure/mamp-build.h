// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_BUILD_H
#define MAMP_BUILD_H

#include <map>
#include <string>

namespace ns3::mamp
{

/// This process's own executable, on Linux.
constexpr const char* OWN_EXECUTABLE = "/proc/self/exe";

/**
 * @return what tells builds apart: the checksum of an executable, by the name "program", and the
 * linker's build ID of each of ns-3's libraries that this process has loaded, by its file's name
 */
std::map<std::string, std::string> IdentifyBuild(const std::string& executable);

} // namespace ns3::mamp

#endif // MAMP_BUILD_H
