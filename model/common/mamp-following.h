// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FOLLOWING_H
#define MAMP_FOLLOWING_H

#include "ns3/attribute.h"

// How a model object that a script makes by itself gets what follows from other settings. Objects
// that are made from a MampSettings are given every value, and need none of this.

namespace ns3::mamp
{

/** What the reader of settings answers. It fills these in when the module is loaded. */
struct Reader
{
    /// The value that follows for an attribute that was not chosen, by its full name.
    static inline Ptr<const AttributeValue> (*follow)(const std::string& attribute){nullptr};
    /// Whether long work shows its progress.
    static inline bool (*showsProgress)(){nullptr};
};

/** Marks a built-in value that was not chosen. */
struct Unchosen
{
    virtual ~Unchosen() = default;
};

/** The built-in value of an attribute that follows other settings until it is chosen. */
template <typename Value>
struct Following : Value, Unchosen
{
    using Value::Value;

    Ptr<AttributeValue> Copy() const override
    {
        return Ptr<AttributeValue>(new Following(*this), false);
    }
};

/** Sets an attribute to what follows from other settings, in place of a Following value. */
class FollowingAccessor : public AttributeAccessor
{
  public:
    /** See Follow(). */
    FollowingAccessor(std::string attribute, Ptr<const AttributeAccessor> inner, const char* blank)
        : m_attribute(std::move(attribute)),
          m_inner(inner),
          m_blank(blank)
    {
    }

    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        const bool follows = dynamic_cast<const Unchosen*>(&value) ||
                             (m_blank && value.SerializeToString(nullptr) == m_blank);
        return follows && Reader::follow ? m_inner->Set(object, *Reader::follow(m_attribute))
                                         : m_inner->Set(object, value);
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        return m_inner->Get(object, value);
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
    std::string m_attribute;              ///< Its full name
    Ptr<const AttributeAccessor> m_inner; ///< Takes the value
    const char* m_blank;                  ///< May be null
};

/**
 * @param attribute its full name
 * @param inner its plain accessor
 * @param blank a value, as text, that also means "not chosen"
 * @return the accessor of an attribute that follows other settings
 */
inline Ptr<const AttributeAccessor>
Follow(const char* attribute, Ptr<const AttributeAccessor> inner, const char* blank = nullptr)
{
    return Create<FollowingAccessor>(attribute, inner, blank);
}

} // namespace ns3::mamp

#endif // MAMP_FOLLOWING_H
