// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CHECKSUM_H
#define MAMP_CHECKSUM_H

#include <optional>
#include <string>
#include <string_view>

namespace ns3::mamp
{

/** @return the CRC and the length of some bytes, as POSIX cksum prints them: "3015617425 6" */
std::string GetChecksum(std::string_view bytes);
/** @return the same for a file; nothing if it cannot be read */
std::optional<std::string> GetFileChecksum(const std::string& path);

} // namespace ns3::mamp

#endif // MAMP_CHECKSUM_H
