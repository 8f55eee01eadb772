// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-attributes.h"

#include "mamp-given.h"
#include "mamp-rules.h"
#include "mamp-setting-text.h"

#include "ns3/mamp-error.h"

#include <algorithm>

namespace ns3::mamp
{

namespace
{

/** An attribute that can be given to a new object. */
struct Setting
{
    std::string name;     ///< Within its class
    std::string fullName; ///< With that class
    bool isOwn;           ///< Whether the class is this module's, and not a script's or ns-3's
};

std::vector<Setting>
ListSettings(TypeId type)
{
    std::vector<Setting> list;
    for (; type.HasParent(); type = type.GetParent())
    {
        for (size_t k = 0; k < type.GetAttributeN() && HasSettings(type); ++k)
        {
            if (const auto attribute = type.GetAttribute(k);
                attribute.flags & TypeId::ATTR_CONSTRUCT)
            {
                list.push_back(
                    {attribute.name, type.GetAttributeFullName(k), type.GetGroupName() == "Mamp"});
            }
        }
    }
    return list;
}

/** Call set(name, value) for each setting of a type. Other people's classes keep their defaults. */
template <typename Set>
void
ForEachValue(const MampSettings& settings, TypeId type, Set set)
{
    for (const Setting& setting : ListSettings(type))
    {
        if (setting.isOwn || Given::Find(settings, setting.fullName) || HasRule(setting.fullName))
        {
            set(setting.name, *Resolve(settings, setting.fullName));
        }
    }
}

} // namespace

TypeId::AttributeInformation
FindAttribute(const std::string& attribute)
{
    const size_t split = attribute.rfind("::");
    TypeId type;
    TypeId::AttributeInformation information;
    MampRequire(split != std::string::npos &&
                    TypeId::LookupByNameFailSafe(attribute.substr(0, split), &type) &&
                    type.LookupAttributeByName(attribute.substr(split + 2), &information),
                "there is no attribute ",
                attribute);
    return information;
}

bool
HasSettings(TypeId type)
{
    if (type.GetName() == "ns3::TcpSocket")
    {
        return true;
    }
    // A type that names no parent has none to ask for.
    while (type.GetGroupName() != "Mamp" && type.HasParent() && type.GetParent().GetUid() != 0)
    {
        type = type.GetParent();
    }
    return type.GetGroupName() == "Mamp";
}

ObjectFactory
MakeFactory(const MampSettings& settings, TypeId type)
{
    ObjectFactory factory;
    factory.SetTypeId(type);
    ForEachValue(settings, type, [&](const std::string& name, const AttributeValue& value) {
        factory.Set(name, value);
    });
    return factory;
}

void
Apply(const MampSettings& settings, Object& object, const ObjectFactory& factory)
{
    // A factory shows what it has only as text, which is TYPE[NAME=VALUE|NAME=VALUE].
    std::string own = factory.IsTypeIdSet() ? MampText(factory) : "";
    std::replace(own.begin(), own.end(), '[', '|');
    ForEachValue(settings,
                 object.GetInstanceTypeId(),
                 [&](const std::string& name, const AttributeValue& value) {
                     if (own.find('|' + name + '=') == std::string::npos)
                     {
                         object.SetAttributeFailSafe(name, value);
                     }
                 });
}

std::vector<std::string>
ListUnheeded(const MampSettings& settings, const Object& object)
{
    const MampSettings own = WithAttributesOf({}, object);
    std::vector<std::string> names;
    for (const auto& [name, value] : Given::List(own))
    {
        if (const auto given = Given::Find(settings, name);
            given && !AreEqual(*given, *value, FindAttribute(name).checker))
        {
            names.push_back(name);
        }
    }
    return names;
}

MampSettings
WithAttributesOf(const MampSettings& settings, const Object& object)
{
    MampSettings joined = settings;
    for (const Setting& setting : ListSettings(object.GetInstanceTypeId()))
    {
        const Ptr<AttributeValue> value = FindAttribute(setting.fullName).checker->Create();
        if (object.GetAttributeFailSafe(setting.name, *value))
        {
            Given::Add(joined, setting.fullName, value);
        }
    }
    return joined;
}

} // namespace ns3::mamp
