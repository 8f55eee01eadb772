// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FOLLOWING_H
#define MAMP_FOLLOWING_H

#include "mamp-watched-accessor.h"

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

/**
 * @param attribute its full name
 * @param inner its plain accessor
 * @param blank a value, as text, that also means "not chosen"
 * @return the accessor of an attribute that follows other settings
 */
inline Ptr<const AttributeAccessor>
Follow(const char* attribute, Ptr<const AttributeAccessor> inner, const char* blank = nullptr)
{
    return Create<InterceptedAccessor>(inner, [=](ObjectBase* owner, const AttributeValue& value) {
        const bool follows = dynamic_cast<const Unchosen*>(&value) ||
                             (blank && value.SerializeToString(nullptr) == blank);
        return follows && Reader::follow ? inner->Set(owner, *Reader::follow(attribute))
                                         : inner->Set(owner, value);
    });
}

} // namespace ns3::mamp

#endif // MAMP_FOLLOWING_H
