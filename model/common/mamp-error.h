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

/**
 * @ingroup mamp
 * @param parts anything that a stream can print
 * @return the parts joined in one string, whatever the process's locale
 */
template <typename... Parts>
std::string
MampText(const Parts&... parts)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    (text << ... << parts);
    return text.str();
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
    throw MampError(MampText(parts...));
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
        MampFail(parts...);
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
