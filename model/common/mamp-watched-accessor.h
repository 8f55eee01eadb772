// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_WATCHED_ACCESSOR_H
#define MAMP_WATCHED_ACCESSOR_H

#include "ns3/attribute.h"

#include <functional>

namespace ns3::mamp
{

/** An attribute's accessor, with a function of its own for setting it. */
class InterceptedAccessor : public AttributeAccessor
{
  public:
    /// Does what Set() does.
    using Setter = std::function<bool(ObjectBase*, const AttributeValue&)>;

    /** @param inner the plain accessor, which gives the value */
    InterceptedAccessor(Ptr<const AttributeAccessor> inner, Setter set)
        : m_inner(inner),
          m_set(std::move(set))
    {
    }

    bool Set(ObjectBase* owner, const AttributeValue& value) const override
    {
        return m_set(owner, value);
    }

    bool Get(const ObjectBase* owner, AttributeValue& value) const override
    {
        return m_inner->Get(owner, value);
    }

    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

  private:
    Ptr<const AttributeAccessor> m_inner; ///< Gives the value
    Setter m_set;                         ///< Takes it
};

/**
 * @param inner an attribute's plain accessor
 * @param beforeChange gets the owner when the attribute is about to change, and may throw to refuse
 * @return the accessor of an attribute from which something may have been built already
 */
template <typename Owner, typename Function>
Ptr<const AttributeAccessor>
Watch(Ptr<const AttributeAccessor> inner, Function beforeChange)
{
    return Create<InterceptedAccessor>(inner, [=](ObjectBase* owner, const AttributeValue& value) {
        const Ptr<AttributeValue> old = value.Copy();
        if (!inner->Get(owner, *old) ||
            old->SerializeToString(nullptr) != value.SerializeToString(nullptr))
        {
            beforeChange(static_cast<Owner&>(*owner));
        }
        return inner->Set(owner, value);
    });
}

} // namespace ns3::mamp

#endif // MAMP_WATCHED_ACCESSOR_H
