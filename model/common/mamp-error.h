// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_ERROR_H
#define MAMP_ERROR_H

#include <iostream>
#include <locale>
#include <sstream>
#include <stdexcept>
#include <string>

namespace ns3
{

/**
 * @defgroup mamp Multi-active multi-parasitic antenna arrays
 */

/**
 * @ingroup mamp
 * What the module throws on bad input, in every build profile. The message names the cause.
 */
class MampError : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

/// @cond INTERNAL
namespace mamp
{

/** Anything that a stream can print. Through it, messages share their code, which builds faster. */
struct Printable
{
    template <typename T>
    Printable(const T& part)
        : value(&part),
          print([](std::ostream& out, const void* kept) { out << *static_cast<const T*>(kept); })
    {
    }

    Printable(const char* text)
        : value(text),
          print([](std::ostream& out, const void* kept) { out << static_cast<const char*>(kept); })
    {
    }

    template <typename Stream>
    Printable(Stream& (&manipulator)(Stream&))
        : value(reinterpret_cast<const void*>(&manipulator)),
          print([](std::ostream& out, const void* kept) {
              out << reinterpret_cast<Stream& (*)(Stream&)>(const_cast<void*>(kept));
          })
    {
    }

    const void* value;                         ///< The part, which outlives this
    void (*print)(std::ostream&, const void*); ///< Prints it
};

/** @return the parts in one string */
std::string JoinParts(std::initializer_list<Printable> parts);
/** Throw a MampError of the parts. */
[[noreturn]] void FailWith(std::initializer_list<Printable> parts);

} // namespace mamp

/// @endcond

/**
 * @ingroup mamp
 * @param parts anything that a stream can print
 * @return the parts joined in one string, whatever the process's locale
 */
template <typename... Parts>
std::string
MampText(const Parts&... parts)
{
    return mamp::JoinParts({parts...});
}

/**
 * @ingroup mamp
 * Throw a MampError.
 * @param parts the pieces of the message: anything that a stream can print
 */
template <typename... Parts>
[[noreturn]] void
MampFail(const Parts&... parts)
{
    mamp::FailWith({parts...});
}

/**
 * @ingroup mamp
 * Throw a MampError unless a condition holds.
 * @param condition what must be true
 * @param parts the pieces of the message: anything that a stream can print
 */
template <typename... Parts>
void
MampRequire(bool condition, const Parts&... parts)
{
    if (!condition)
    {
        mamp::FailWith({parts...});
    }
}

/**
 * @ingroup mamp
 * Print a warning on standard error. Unlike NS_LOG_WARN it is never compiled out.
 * @param parts the pieces of the message: anything that a stream can print
 */
template <typename... Parts>
void
MampWarn(const Parts&... parts)
{
    std::cerr << MampText("warning: ", parts..., '\n');
}

} // namespace ns3

#endif // MAMP_ERROR_H
