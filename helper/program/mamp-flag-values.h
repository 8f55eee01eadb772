// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FLAG_VALUES_H
#define MAMP_FLAG_VALUES_H

#include "ns3/nstime.h"

#include <string>
#include <vector>

// Strict readers of flag values. Each throws a MampError that says what it expected.

namespace ns3::mamp
{

/** @return a finite number */
double ReadNumber(const std::string& text);
/** @return a number that may have a unit, in the one that a help text names, as in "in Hz" */
double ReadMeasure(const std::string& text, const std::string& help);
/** @return why a bare number is unlikely to be meant for a flag with this default; or nothing */
std::string DoubtUnit(const std::string& text, const std::string& help, const std::string& usual);
/** @return a whole number that is not negative */
uint32_t ReadCount(const std::string& text);
/** @return a truth value; an empty text is true */
bool ReadBool(const std::string& text);
/** @return a time with ns-3's units, not negative; seconds if it has none */
Time ReadTime(const std::string& text);
/** @return a list of numbers and ranges */
std::vector<double> ReadNumbers(const std::string& text);
/** Set the default of an attribute from text. */
void SetDefaultFromText(const std::string& attribute, const std::string& text);
/** @return the default of an attribute, for a help text */
std::string ShowDefault(const std::string& attribute);

} // namespace ns3::mamp

#endif // MAMP_FLAG_VALUES_H
