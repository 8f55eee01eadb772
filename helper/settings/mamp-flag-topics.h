// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FLAG_TOPICS_H
#define MAMP_FLAG_TOPICS_H

#include <string>
#include <vector>

namespace ns3::mamp
{

/** Which call of MampCommandLine adds a flag. */
enum FlagSet
{
    ARRAY_FLAGS = 1,
    TRAINING_FLAGS = 2,
    LINK_FLAGS = 4
};

/** A flag that the programs share, which is a short name for an attribute. */
struct SharedFlag
{
    std::string topic;     ///< Its heading in the help
    std::string name;      ///< Without the dashes
    std::string attribute; ///< The attribute's full name
    int sets;              ///< Each FlagSet that has it
};

/** @return every such flag, topic by topic */
std::vector<SharedFlag> ListSharedFlags();

} // namespace ns3::mamp

#endif // MAMP_FLAG_TOPICS_H
