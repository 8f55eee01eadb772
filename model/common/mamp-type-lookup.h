// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TYPE_LOOKUP_H
#define MAMP_TYPE_LOOKUP_H

#include "mamp-error.h"

#include "ns3/object-factory.h"

#include <map>
#include <string>

namespace ns3::mamp
{

/** @return whether a type can be made, and is `kind` or derives from it */
inline bool
CanMake(TypeId tid, TypeId kind)
{
    return (tid == kind || tid.IsChildOf(kind)) && tid.HasConstructor();
}

/**
 * @param name one of the short names, or the TypeId name of a subclass of Base
 * @param shortNames the module's own variants
 * @param what the setting, for the error message
 * @return that type
 */
template <typename Base>
TypeId
FindVariant(const std::string& name,
            const std::map<std::string, std::string>& shortNames,
            const std::string& what)
{
    const auto known = shortNames.find(name);
    TypeId tid;
    if (!TypeId::LookupByNameFailSafe(known == shortNames.end() ? name : known->second, &tid) ||
        !CanMake(tid, Base::GetTypeId()))
    {
        std::string choices;
        for (const auto& entry : shortNames)
        {
            choices += entry.first + ", ";
        }
        MampFail("unknown ",
                 what,
                 " '",
                 name,
                 "': expected ",
                 choices,
                 "or the TypeId of a subclass of ",
                 Base::GetTypeId().GetName());
    }
    return tid;
}

/** @return a new object of the type that FindVariant() gives for the same arguments */
template <typename Base>
Ptr<Base>
CreateVariant(const std::string& name,
              const std::map<std::string, std::string>& shortNames,
              const std::string& what)
{
    ObjectFactory factory;
    factory.SetTypeId(FindVariant<Base>(name, shortNames, what));
    return factory.Create<Base>();
}

} // namespace ns3::mamp

#endif // MAMP_TYPE_LOOKUP_H
