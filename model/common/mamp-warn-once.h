// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_WARN_ONCE_H
#define MAMP_WARN_ONCE_H

#include "mamp-error.h"

#include <mutex>
#include <set>

namespace ns3::mamp
{

/** @return the warnings that WarnOnce() has given */
inline std::set<std::string>&
GetWarningsGiven()
{
    static std::set<std::string> given;
    return given;
}

/** @return whether this process is about to say some words for the first time; on any thread */
inline bool
IsNews(const std::string& words)
{
    static std::mutex mutex;
    const std::lock_guard lock(mutex);
    return GetWarningsGiven().insert(words).second;
}

/** MampWarn(), unless this process has said the same: a study simulates a setting many times. */
template <typename... Parts>
void
WarnOnce(const Parts&... parts)
{
    if (const std::string text = MampText(parts...); IsNews(text))
    {
        MampWarn(text);
    }
}

/** Say once, on standard error, what was made of input that did not say so itself. */
template <typename... Parts>
void
NoteOnce(const Parts&... parts)
{
    if (const std::string text = MampText(parts...); IsNews(text))
    {
        std::cerr << MampText("note: ", text, '\n');
    }
}

} // namespace ns3::mamp

#endif // MAMP_WARN_ONCE_H
