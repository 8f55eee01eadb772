// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_WATCHED_ACCESSOR_H
#define MAMP_WATCHED_ACCESSOR_H

#include "ns3/attribute.h"

#include <functional>

namespace ns3::mamp
{

/** See Watch(). */
class WatchedAccessor : public AttributeAccessor
{
  public:
    /** See Watch(). */
    WatchedAccessor(Ptr<const AttributeAccessor> inner,
                    std::function<void(ObjectBase&)> beforeChange)
        : m_inner(inner),
          m_beforeChange(std::move(beforeChange))
    {
    }

    bool Set(ObjectBase* owner, const AttributeValue& value) const override
    {
        const Ptr<AttributeValue> old = value.Copy();
        if (!m_inner->Get(owner, *old) ||
            old->SerializeToString(nullptr) != value.SerializeToString(nullptr))
        {
            m_beforeChange(*owner);
        }
        return m_inner->Set(owner, value);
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
    Ptr<const AttributeAccessor> m_inner;            ///< Takes the value
    std::function<void(ObjectBase&)> m_beforeChange; ///< See Watch()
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
    return Create<WatchedAccessor>(inner, [beforeChange](ObjectBase& owner) {
        beforeChange(static_cast<Owner&>(owner));
    });
}

} // namespace ns3::mamp

#endif // MAMP_WATCHED_ACCESSOR_H
