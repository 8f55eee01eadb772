// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_NULLABLE_ACCESSOR_H
#define MAMP_NULLABLE_ACCESSOR_H

#include "../common/mamp-watched-accessor.h"

#include "ns3/pointer.h"

namespace ns3::mamp
{

/**
 * @return MakePointerAccessor(), but one that takes a null pointer. ns-3's own refuses that, and
 * ns-3.35 then gives a new object the default in its place.
 */
template <typename Owner, typename T>
Ptr<const AttributeAccessor>
MakeNullableAccessor(Ptr<T> Owner::*member)
{
    const Ptr<const AttributeAccessor> inner = MakePointerAccessor(member);
    return Create<InterceptedAccessor>(inner, [=](ObjectBase* owner, const AttributeValue& value) {
        const auto* pointer = dynamic_cast<const PointerValue*>(&value);
        if (!pointer || pointer->GetObject())
        {
            return inner->Set(owner, value);
        }
        dynamic_cast<Owner&>(*owner).*member = nullptr;
        return true;
    });
}

} // namespace ns3::mamp

#endif // MAMP_NULLABLE_ACCESSOR_H
