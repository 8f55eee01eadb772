// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-checksum.h"

#include <boost/crc.hpp>

#include <fstream>
#include <vector>

namespace ns3::mamp
{
namespace
{

using PosixCrc = boost::crc_optimal<32, 0x04C11DB7, 0, 0xFFFFFFFF, false, false>;

std::string
FinishChecksum(PosixCrc crc, uint64_t length)
{
    for (uint64_t rest = length; rest > 0; rest >>= 8)
    {
        crc.process_byte(rest & 0xFF);
    }
    return std::to_string(crc.checksum()) + " " + std::to_string(length);
}

} // namespace

std::string
GetChecksum(std::string_view bytes)
{
    PosixCrc crc;
    crc.process_bytes(bytes.data(), bytes.size());
    return FinishChecksum(crc, bytes.size());
}

std::optional<std::string>
GetFileChecksum(const std::string& path)
{
    std::ifstream file(path, std::ios::binary);
    std::vector<char> block(1 << 16);
    PosixCrc crc;
    uint64_t length = 0;
    while (file.read(block.data(), block.size()) || file.gcount() > 0)
    {
        crc.process_bytes(block.data(), file.gcount());
        length += file.gcount();
    }
    return file.eof() && !file.bad() ? std::optional(FinishChecksum(crc, length)) : std::nullopt;
}

} // namespace ns3::mamp
