// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_EXPECT_H
#define MAMP_EXPECT_H

#include "ns3/nstime.h"

#include <iomanip>
#include <sstream>
#include <string_view>
#include <vector>

// The assertions of a mamp::Test. Each shows its values when it fails.

/** Expect a condition to hold. It may not use &&, which would hide the part that failed. */
#define MAMP_EXPECT(condition)                                                                     \
    /* NOLINTNEXTLINE(bugprone-macro-parentheses): this takes the comparison's left side */        \
    Expect(mamp::Capture() <= condition, #condition, __FILE__, __LINE__)

/** Expect low <= value <= high. Unlike ns-3's tolerance macros, this fails on NaN. */
#define MAMP_EXPECT_IN(value, low, high)                                                           \
    Expect(mamp::IsWithin(value, low, high), #value, __FILE__, __LINE__)

/** Expect a real value within a tolerance of another. */
#define MAMP_EXPECT_NEAR(value, expected, tolerance)                                               \
    Expect(mamp::IsNear(value, expected, tolerance), #value, __FILE__, __LINE__)

/** Expect an expression to throw a MampError whose message contains the words. */
#define MAMP_EXPECT_ERROR(words, ...)                                                              \
    ExpectError(                                                                                   \
        words,                                                                                     \
        [&] { static_cast<void>(__VA_ARGS__); },                                                   \
        #__VA_ARGS__,                                                                              \
        __FILE__,                                                                                  \
        __LINE__)

/** Expect an expression to print the words in exactly one warning. */
#define MAMP_EXPECT_WARNING(words, ...)                                                            \
    ExpectWarning(                                                                                 \
        words,                                                                                     \
        [&] { static_cast<void>(__VA_ARGS__); },                                                   \
        #__VA_ARGS__,                                                                              \
        __FILE__,                                                                                  \
        __LINE__)

// GCC doubts the a <= b == c that MAMP_EXPECT writes. Within a template, a literal is an int.
#pragma GCC diagnostic ignored "-Wparentheses"
#pragma GCC diagnostic ignored "-Wsign-compare"

namespace ns3::mamp
{

/** @return a value as a failure shows it */
template <typename T>
std::string
Spell([[maybe_unused]] const T& value)
{
    std::ostringstream text;
    if constexpr (std::is_enum_v<T>)
    {
        text << static_cast<int>(value);
    }
    else if constexpr (std::is_arithmetic_v<T> || std::is_same_v<T, Time> ||
                       (std::is_convertible_v<T, std::string_view> && !std::is_null_pointer_v<T>))
    {
        text << std::setprecision(17) << value;
    }
    else
    {
        text << "an object";
    }
    return text.str();
}

/** @return the items of a list as a failure shows them */
template <typename T>
std::string
Spell(const std::vector<T>& values)
{
    std::string text = "{";
    for (const T& value : values)
    {
        text += " " + Spell(value);
    }
    return text + " }";
}

/** What an assertion found. */
struct Verdict
{
    bool holds;         ///< Whether it passed
    std::string values; ///< The values that failed it

    /** @param outcome of a condition that has no sides to show */
    Verdict(bool outcome, std::string shown = "false")
        : holds(outcome),
          values(std::move(shown))
    {
    }

    /** @return whether it passed, for a condition that goes on with || */
    explicit operator bool() const
    {
        return holds;
    }

    void operator&&(bool) const = delete;
};

// NOLINTBEGIN(bugprone-macro-parentheses): an operator cannot be put in parentheses
#define MAMP_COMPARE(op)                                                                           \
    template <typename Right>                                                                      \
    Verdict operator op(const Right& right) const                                                  \
    {                                                                                              \
        return left op right ? Verdict(true)                                                       \
                             : Verdict(false, Spell(left) + " " #op " " + Spell(right));           \
    }

// NOLINTEND(bugprone-macro-parentheses)

/** The left side of a comparison, or a whole condition. */
template <typename Left>
struct Side
{
    const Left& left; ///< Its value

    MAMP_COMPARE(==)
    MAMP_COMPARE(!=)
    MAMP_COMPARE(<)
    MAMP_COMPARE(<=)
    MAMP_COMPARE(>)
    MAMP_COMPARE(>=)

    /** @return whether the whole condition holds */
    explicit operator bool() const
    {
        return static_cast<bool>(left);
    }

    /** @return the same as a verdict */
    operator Verdict() const
    {
        return static_cast<bool>(left);
    }

    void operator&&(bool) const = delete;
};

/** Takes a condition apart, since <= binds as tightly as any comparison. */
struct Capture
{
    /** @return the side that stands next to it */
    template <typename Left>
    Side<Left> operator<=(const Left& left) const
    {
        return {left};
    }
};

/** @return whether low <= value <= high */
inline Verdict
IsWithin(double value, double low, double high)
{
    return value >= low && value <= high
               ? Verdict(true)
               : Verdict(false, Spell(value) + ", not from " + Spell(low) + " to " + Spell(high));
}

/** @return whether a value is within a tolerance of another */
inline Verdict
IsNear(double value, double expected, double tolerance)
{
    return IsWithin(value, expected - tolerance, expected + tolerance);
}

} // namespace ns3::mamp

#endif // MAMP_EXPECT_H
