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
/** @return a number that may be typed with a unit, in `unit`, such as Hz; that may be empty */
double ReadMeasure(const std::string& text, const std::string& unit);
/** @return the unit of an attribute of this module, or nothing */
std::string GetUnit(const AttributeChecker& checker);
/** @return the unit of a script's flag that states none, if its help says "in Hz" or the like */
std::string GuessUnit(const std::string& help);
/** @return a whole number that is not negative */
uint32_t ReadCount(const std::string& text);
/** @return a truth value; an empty text is true */
bool ReadBool(const std::string& text);
/** @return a time with ns-3's units, not negative; seconds if it has none */
Time ReadTime(const std::string& text);
/** @return a list of numbers and ranges */
std::vector<double> ReadNumbers(const std::string& text);
/** Set the default of an attribute from text. */
void SetDefaultFromText(const std::string& attribute,
                        const std::string& text,
                        const std::string& unit);
/** @return the default of an attribute, for a help text */
std::string ShowDefault(const std::string& attribute);

} // namespace ns3::mamp

#endif // MAMP_FLAG_VALUES_H
