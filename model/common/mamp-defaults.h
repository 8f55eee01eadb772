// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_DEFAULTS_H
#define MAMP_DEFAULTS_H

#include "mamp-error.h"

#include "ns3/attribute.h"
#include "ns3/pointer.h"
#include "ns3/type-id.h"

namespace ns3::mamp
{

/** @return what is known of an attribute, by its full name as in Config::SetDefault() */
inline TypeId::AttributeInformation
FindAttribute(const std::string& path)
{
    const size_t split = path.rfind("::");
    TypeId tid;
    TypeId::AttributeInformation information;
    MampRequire(split != std::string::npos &&
                    TypeId::LookupByNameFailSafe(path.substr(0, split), &tid) &&
                    tid.LookupAttributeByName(path.substr(split + 2), &information),
                "there is no attribute ",
                path);
    return information;
}

/** @return the present default of an attribute whose value class is Value */
template <typename Value>
auto
GetDefault(const std::string& path)
{
    return dynamic_cast<const Value&>(*FindAttribute(path).initialValue).Get();
}

/** @return the present default of an attribute that points to an object; usually null */
inline Ptr<Object>
GetDefaultObject(const std::string& path)
{
    return dynamic_cast<const PointerValue&>(*FindAttribute(path).initialValue).GetObject();
}

/** @return whether a script or a flag has chosen an attribute's default */
inline bool
IsGiven(const std::string& path)
{
    const TypeId::AttributeInformation attribute = FindAttribute(path);
    const auto show = [&](const Ptr<const AttributeValue>& value) {
        return value->SerializeToString(attribute.checker);
    };
    if (attribute.initialValue == attribute.originalInitialValue)
    {
        return false;
    }
    // A ConfigStore sets every attribute of a class, so there only a changed value is a choice.
    const TypeId tid = TypeId::LookupByName(path.substr(0, path.rfind("::")));
    for (size_t k = 0; k < tid.GetAttributeN(); ++k)
    {
        const TypeId::AttributeInformation other = tid.GetAttribute(k);
        if (other.initialValue == other.originalInitialValue &&
            other.checker->GetValueTypeName() != "ns3::PointerValue")
        {
            return true;
        }
    }
    return show(attribute.initialValue) != show(attribute.originalInitialValue);
}

} // namespace ns3::mamp

#endif // MAMP_DEFAULTS_H
