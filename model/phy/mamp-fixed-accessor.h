// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FIXED_ACCESSOR_H
#define MAMP_FIXED_ACCESSOR_H

#include "ns3/attribute.h"
#include "ns3/mamp-error.h"

namespace ns3::mamp
{

/** An attribute that the links are built from, and that can therefore not change afterwards. */
class FixedAccessor : public AttributeAccessor
{
  public:
    FixedAccessor(Ptr<const AttributeAccessor> inner, bool (*isFixed)(const ObjectBase&))
        : m_inner(inner),
          m_isFixed(isFixed)
    {
    }

    bool Set(ObjectBase* channel, const AttributeValue& value) const override
    {
        const Ptr<AttributeValue> old = value.Copy();
        MampRequire(!m_isFixed(*channel) ||
                        (m_inner->Get(channel, *old) &&
                         old->SerializeToString(nullptr) == value.SerializeToString(nullptr)),
                    "the channel's scenario, conditions and carrier are fixed by its first base "
                    "station: set them before installing it");
        return m_inner->Set(channel, value);
    }

    bool Get(const ObjectBase* channel, AttributeValue& value) const override
    {
        return m_inner->Get(channel, value);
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
    Ptr<const AttributeAccessor> m_inner;
    bool (*m_isFixed)(const ObjectBase&);
};

} // namespace ns3::mamp

#endif // MAMP_FIXED_ACCESSOR_H
