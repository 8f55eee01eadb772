// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TEXT_H
#define MAMP_TEXT_H

#include "mamp-error.h"

#include <complex>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Text and numbers, the same in every locale.

namespace ns3::mamp
{

/** @return the text without blanks at either end */
std::string_view Trim(std::string_view text);
/** @return the text with ASCII letters in lower case */
std::string Lower(std::string_view text);
/** @return whether the text starts with the prefix */
bool StartsWith(std::string_view text, std::string_view prefix);
/** @return the non-empty pieces between any of the separators */
std::vector<std::string_view> Split(std::string_view text, std::string_view separators);
/** @return the start of a piece of input, quoted and printable, for a message */
std::string Quote(std::string_view text);
/** @return a path's extension in lower case, without the dot */
std::string GetExtension(const std::string& path);

/** @return the finite decimal number that is the whole text, with a point or a comma */
std::optional<double> ToNumber(std::string_view text);
/** @return the frequency that is the whole text, in hertz unless it has a unit, as 2.4GHz has */
std::optional<double> ToHertz(std::string_view text);
/** @return the real and imaginary text of a number such as 1.5, 2j, 1-2e-3i or (1+2j) */
std::pair<std::string, std::string> SplitComplex(std::string text);
/** @return the impedance that is the whole text, such as 50, 80-90j or 3 + j12 ohm */
std::optional<std::complex<double>> ToImpedance(std::string_view text);
/** @return the whole number from 0 to `limit` that is the whole text */
std::optional<uint64_t> ToCount(std::string_view text, uint64_t limit);
/** @return a short text that reads back as exactly this number; throws MampError unless finite */
std::string ToText(double value);

} // namespace ns3::mamp

#endif // MAMP_TEXT_H
