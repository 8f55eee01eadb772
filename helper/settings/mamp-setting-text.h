// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SETTING_TEXT_H
#define MAMP_SETTING_TEXT_H

#include "ns3/nstime.h"

#include <string>
#include <vector>

// Strict readers of settings that come as text. Each throws a MampError that says what it expected.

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
/** @return a valid value of an attribute; a number may be typed in any multiple of `unit` */
Ptr<AttributeValue> ReadValue(const std::string& attribute,
                              const std::string& text,
                              const std::string& unit);
/** @return a valid value of an attribute; a StringValue is read as a flag's text */
Ptr<AttributeValue> MakeValid(const std::string& attribute, const AttributeValue& value);

/** @return a value as text, for a help or a message */
std::string ShowValue(const AttributeValue& value, Ptr<const AttributeChecker> checker);
/** @return a value as text with all its digits, and the same in every run; an object by its type */
std::string ShowExactly(const AttributeValue& value, Ptr<const AttributeChecker> checker);
/** @return the type of an attribute, RngRun or RngSeed for Canonicalize(); empty for any other name
 */
std::string FindValueType(const std::string& name);
/**
 * @param type truth, time, or number with a blank and its unit if it has one; any other is a text's
 * @return a typed value in one form for all ways to write it; as it is, if it is not of that type
 */
std::string Canonicalize(const std::string& text, const std::string& type);
/** @return whether two values of an attribute are the same */
bool AreEqual(const AttributeValue& a,
              const AttributeValue& b,
              Ptr<const AttributeChecker> checker);

} // namespace ns3::mamp

#endif // MAMP_SETTING_TEXT_H
