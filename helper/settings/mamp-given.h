// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_GIVEN_H
#define MAMP_GIVEN_H

#include "mamp-settings.h"

// What the reader and the rules, and only they, may know of a MampSettings.

namespace ns3::mamp
{

/** The values that were given to a MampSettings. */
struct Given
{
    /** @return all of them, by attribute */
    static const std::map<std::string, Ptr<const AttributeValue>>& List(
        const MampSettings& settings)
    {
        return settings.m_given;
    }

    /** @return that of one attribute, or null */
    static Ptr<const AttributeValue> Find(const MampSettings& settings,
                                          const std::string& attribute)
    {
        const auto found = settings.m_given.find(attribute);
        return found == settings.m_given.end() ? nullptr : found->second;
    }

    /** Give a value that is known to be valid. */
    static void Add(MampSettings& settings,
                    const std::string& attribute,
                    Ptr<const AttributeValue> value)
    {
        settings.m_given[attribute] = value;
    }
};

} // namespace ns3::mamp

#endif // MAMP_GIVEN_H
