// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TRAINING_NOTE_H
#define MAMP_TRAINING_NOTE_H

#include "../common/mamp-text.h"
#include "mamp-codebook.h"

namespace ns3::mamp
{

/** @return the key=value fields of a codebook's training note; none if it has no such note */
inline std::map<std::string, std::string>
ReadTrainingNote(const MampCodebook& codebook)
{
    std::map<std::string, std::string> fields;
    if (const auto line = codebook.GetNotes().find("training"); line != codebook.GetNotes().end())
    {
        for (const std::string_view word : Split(line->second, " "))
        {
            const size_t equals = word.find('=');
            fields[std::string(word.substr(0, equals))] = word.substr(equals + 1);
        }
    }
    return fields;
}

} // namespace ns3::mamp

#endif // MAMP_TRAINING_NOTE_H
