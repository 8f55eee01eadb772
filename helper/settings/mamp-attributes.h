// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_ATTRIBUTES_H
#define MAMP_ATTRIBUTES_H

#include "mamp-settings.h"

#include <vector>

// Between a MampSettings and ns-3's attributes.

namespace ns3::mamp
{

/** @return what is known of an attribute, by its full name; throws MampError if there is none */
TypeId::AttributeInformation FindAttribute(const std::string& attribute);
/** @return whether a MampSettings holds a type's own attributes */
bool HasSettings(TypeId type);

/** @return a factory with every setting of a type, which its user may then override */
ObjectFactory MakeFactory(const MampSettings& settings, TypeId type);
/** Give its settings to an object that was made by name, except those that its factory has. */
void Apply(const MampSettings& settings, Object& object, const ObjectFactory& factory = {});
/** @return the attributes of an object to which some settings were given another value */
std::vector<std::string> ListUnheeded(const MampSettings& settings, const Object& object);
/** @return settings that are given what an object's attributes are now */
MampSettings WithAttributesOf(const MampSettings& settings, const Object& object);

} // namespace ns3::mamp

#endif // MAMP_ATTRIBUTES_H
