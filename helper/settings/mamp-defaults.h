// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_DEFAULTS_H
#define MAMP_DEFAULTS_H

#include "mamp-settings.h"

// How the helpers read and write ns-3's defaults. MampSettings::FromDefaults() is here too.

namespace ns3::mamp
{

/** @return the default of any attribute; if NS_ATTRIBUTE_DEFAULT names it, that overrides it */
Ptr<const AttributeValue> ReadDefault(const std::string& attribute);
/** Set the default of any attribute to a value that is known to be valid. */
void WriteDefault(const std::string& attribute, const AttributeValue& value);
/** Make all that some settings were given the default. */
void WriteDefaults(const MampSettings& settings);

/**
 * @return as text, every attribute of the module as some settings resolve it, and every default of
 * another module that has been changed
 */
std::map<std::string, std::string> ShowSettings(const MampSettings& settings);
/** @return those of the environment's variables that set ns-3's defaults and global values */
std::map<std::string, std::string> ShowEnvironment();
/** Make such variables the environment's, and obey them although the program has started. */
void AdoptEnvironment(const std::map<std::string, std::string>& variables);

/**
 * Stands in for another module's built-in default while it lives, where that module makes objects
 * that nothing else can reach. A default that a script has changed stays as it is.
 */
class TemporaryDefault
{
  public:
    /** @param attribute its full name @param value what takes the built-in value's place */
    TemporaryDefault(const std::string& attribute, const AttributeValue& value);
    ~TemporaryDefault();
    TemporaryDefault(const TemporaryDefault&) = delete;
    TemporaryDefault& operator=(const TemporaryDefault&) = delete;

  private:
    TypeId m_type;                      ///< The class that has the attribute
    size_t m_index{0};                  ///< The attribute's index in its class
    Ptr<const AttributeValue> m_before; ///< The default to put back
};

} // namespace ns3::mamp

#endif // MAMP_DEFAULTS_H
