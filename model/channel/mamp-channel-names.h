// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CHANNEL_NAMES_H
#define MAMP_CHANNEL_NAMES_H

#include <optional>
#include <string>

namespace ns3::mamp
{

/// The scenario where none is named.
constexpr const char* USUAL_SCENARIO = "UMi-StreetCanyon";
/// The training channel that is the link's table of paths.
constexpr const char* TRACED_CHANNEL = "traced";

/** @return the condition that a short name of the 3GPP channel stands for; empty for other names */
inline std::optional<std::string>
FindCondition(const std::string& channel)
{
    if (channel == "umi-nlos" || channel == "umi-los")
    {
        return channel.substr(channel.find('-') + 1);
    }
    return channel == "umi" ? std::optional<std::string>("auto") : std::nullopt;
}

/** @return whether the name of a training channel is that of a model, and not of a file */
inline bool
NamesAModel(const std::string& channel)
{
    return channel == "iid" || channel == TRACED_CHANNEL || FindCondition(channel) ||
           channel.rfind("ns3::", 0) == 0;
}

} // namespace ns3::mamp

#endif // MAMP_CHANNEL_NAMES_H
