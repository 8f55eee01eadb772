// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_VARIANT_H
#define MAMP_VARIANT_H

#include "../common/mamp-type-lookup.h"

#include "ns3/pointer.h"
#include "ns3/string.h"

namespace ns3::mamp
{

/**
 * A part that is picked by name or given as an object. A named one is made when it is first needed,
 * so it has the defaults of that moment.
 */
template <typename Base>
class Variant
{
  public:
    /** The arguments are those of CreateVariant(). */
    Variant(std::map<std::string, std::string> shortNames, std::string what)
        : m_shortNames(std::move(shortNames)),
          m_what(std::move(what))
    {
    }

    /** Pick a part by name. The present one stays if it has that name. */
    void SetName(const std::string& name)
    {
        if (name != m_name)
        {
            m_name = name;
            m_object = nullptr;
        }
    }

    /** @return the name that was given, or that of the object's type */
    const std::string& GetName() const
    {
        return m_name;
    }

    /** Use this object. */
    void Set(Ptr<Base> object)
    {
        MampRequire(bool(object), "the ", m_what, " must not be null");
        m_name = object->GetInstanceTypeId().GetName();
        m_object = object;
    }

    /** @return the object; throws MampError if the name is unknown */
    const Ptr<Base>& Get() const
    {
        if (!m_object)
        {
            m_object = CreateVariant<Base>(m_name, m_shortNames, m_what);
        }
        return m_object;
    }

    /** Let go of the object, which may point back at its device. */
    void Release()
    {
        m_object = nullptr;
    }

  private:
    std::map<std::string, std::string> m_shortNames; ///< The module's own variants
    std::string m_what;                              ///< For messages
    std::string m_name;                              ///< Short, or of a TypeId
    mutable Ptr<Base> m_object;                      ///< Null until needed
};

/** Reaches a Variant that is a member: by name for a StringValue, and as an object for a
 * PointerValue. */
template <typename Owner, typename Base>
class VariantAccessor : public AttributeAccessor
{
  public:
    /** @param member the variant */
    explicit VariantAccessor(Variant<Base> Owner::*member)
        : m_member(member)
    {
    }

    bool Set(ObjectBase* owner, const AttributeValue& value) const override
    {
        Variant<Base>& variant = dynamic_cast<Owner&>(*owner).*m_member;
        if (const auto* name = dynamic_cast<const StringValue*>(&value))
        {
            variant.SetName(name->Get());
        }
        else
        {
            variant.Set(dynamic_cast<const PointerValue&>(value).Get<Base>());
        }
        return true;
    }

    bool Get(const ObjectBase* owner, AttributeValue& value) const override
    {
        const Variant<Base>& variant = dynamic_cast<const Owner&>(*owner).*m_member;
        auto* name = dynamic_cast<StringValue*>(&value);
        auto* object = dynamic_cast<PointerValue*>(&value);
        if (name)
        {
            name->Set(variant.GetName());
        }
        else if (object)
        {
            object->SetObject(variant.Get());
        }
        return name || object;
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
    Variant<Base> Owner::*m_member; ///< The variant
};

/** @return the accessor of an attribute that names a variant, or that points to it */
template <typename Owner, typename Base>
Ptr<const AttributeAccessor>
MakeVariantAccessor(Variant<Base> Owner::*member)
{
    return Create<VariantAccessor<Owner, Base>>(member);
}

} // namespace ns3::mamp

#endif // MAMP_VARIANT_H
