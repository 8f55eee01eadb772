// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-setting-text.h"

#include "../../model/common/mamp-quantity.h"
#include "../../model/common/mamp-text.h"
#include "mamp-attributes.h"

#include "ns3/boolean.h"
#include "ns3/data-rate.h"
#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-feed.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/queue-size.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <iomanip>
#include <map>

namespace ns3::mamp
{

namespace
{

constexpr double LONGEST_LIST = 100000;

/** @return a number followed by one of the units, times that unit's size */
double
ReadQuantity(const std::string& text,
             const std::map<std::string, double>& units,
             const char* expected)
{
    const size_t unitAt = text.find_last_of("0123456789.") + 1;
    const auto unit = units.find(std::string(Trim(text.substr(unitAt))));
    const double number =
        text.find(',') == std::string::npos ? ToNumber(text.substr(0, unitAt)).value_or(-1) : -1;
    MampRequire(unit != units.end() && number >= 0 && number * unit->second < 1e18,
                "expected ",
                expected);
    return std::round(number * unit->second);
}

/// For each unit, the size of each that people type for it, in lower case.
const std::map<std::string, std::map<std::string, double>> UNITS{
    {"Hz", {{"hz", 1}, {"khz", 1e3}, {"mhz", 1e6}, {"ghz", 1e9}}},
    {"m", {{"mm", 1e-3}, {"cm", 1e-2}, {"m", 1}, {"km", 1e3}}},
    {"m/s", {{"m/s", 1}, {"km/h", 1 / 3.6}}},
    {"ohm", {{"ohm", 1}, {"kohm", 1e3}}},
    {"H", {{"ph", 1e-12}, {"nh", 1e-9}, {"uh", 1e-6}, {"h", 1}}},
    {"F", {{"ff", 1e-15}, {"pf", 1e-12}, {"nf", 1e-9}, {"f", 1}}},
    {"W", {{"mw", 1e-3}, {"w", 1}}},
    {"dB", {{"db", 1}}},
    {"dBm", {{"dbm", 1}}},
    {"radians", {{"rad", 1}, {"deg", M_PI / 180}}}};

Ptr<AttributeValue>
ReadType(const std::string& typeName, const std::string& text, const std::string& unit)
{
    // Some of ns-3's type names have the namespace, and some do not.
    const std::string type = typeName.substr(typeName.rfind(':') + 1);
    if (type == "DoubleValue")
    {
        return Create<DoubleValue>(ReadMeasure(text, unit));
    }
    if (type == "UintegerValue")
    {
        return Create<UintegerValue>(ReadCount(text));
    }
    if (type == "IntegerValue")
    {
        return Create<IntegerValue>(StartsWith(text, "-") ? -int64_t{ReadCount(text.substr(1))}
                                                          : int64_t{ReadCount(text)});
    }
    if (type == "BooleanValue")
    {
        return Create<BooleanValue>(ReadBool(text));
    }
    if (type == "TimeValue")
    {
        return Create<TimeValue>(ReadTime(text));
    }
    if (type == "DataRateValue")
    {
        const double rate = ReadQuantity(text,
                                         {{"", 1},
                                          {"bps", 1},
                                          {"kbps", 1e3},
                                          {"Mbps", 1e6},
                                          {"Gbps", 1e9},
                                          {"b/s", 1},
                                          {"kb/s", 1e3},
                                          {"Mb/s", 1e6},
                                          {"Gb/s", 1e9}},
                                         "a rate, such as 10Mbps");
        return Create<DataRateValue>(DataRate(static_cast<uint64_t>(rate)));
    }
    if (type == "QueueSizeValue")
    {
        const double size = ReadQuantity(text,
                                         {{"p", 1}, {"B", 1}, {"kB", 1e3}, {"MB", 1e6}},
                                         "a queue size, such as 500p or 1MB");
        return Create<QueueSizeValue>(
            QueueSize(text.back() == 'p' ? PACKETS : BYTES, std::min<double>(size, UINT32_MAX)));
    }
    return Create<StringValue>(text);
}

void
RequireValid(const AttributeValue& value, const AttributeChecker& checker)
{
    if (checker.Check(value))
    {
        return;
    }
    // ns-3 describes a range as "type low:high".
    const std::string range = checker.GetUnderlyingTypeInformation();
    const std::vector<std::string_view> parts = Split(range, " :");
    if (parts.size() == 3 && checker.Copy(value, *checker.Create()))
    {
        MampFail("expected a value from ", parts[1], " to ", parts[2]);
    }
    MampFail("expected a value of the type ", checker.GetValueTypeName());
}

} // namespace

double
ReadNumber(const std::string& text)
{
    const std::optional<double> number = ToNumber(text);
    MampRequire(number && text.find(',') == std::string::npos,
                "expected one finite number, with a decimal point if any");
    return *number;
}

double
ReadMeasure(const std::string& text, const std::string& unit)
{
    const size_t unitAt = text.find_last_of("0123456789.") + 1;
    const std::string typed = Lower(Trim(text.substr(unitAt)));
    if (unitAt == 0 || typed.empty() || UNITS.count(unit) == 0)
    {
        return ReadNumber(text);
    }
    const double number = ReadNumber(text.substr(0, unitAt));
    if (unit == "dBm" && UNITS.at("W").count(typed) > 0 && number > 0)
    {
        return MampToDb(number * UNITS.at("W").at(typed)) + 30;
    }
    const auto size = UNITS.at(unit).find(typed);
    MampRequire(size != UNITS.at(unit).end(), "expected a value in ", unit);
    // Through text, so that 2.4GHz is 2.4e9 exactly.
    return ReadNumber(MampText(std::setprecision(15), number * size->second));
}

std::string
GetUnit(const AttributeChecker& checker)
{
    const auto* quantity = dynamic_cast<const QuantityChecker*>(&checker);
    return quantity ? quantity->unit : "";
}

std::string
GuessUnit(const std::string& help)
{
    const std::vector<std::string_view> words = Split(help, " ,;");
    for (size_t k = 1; k < words.size(); ++k)
    {
        if (words[k - 1] == "in" && UNITS.count(std::string(words[k])) > 0)
        {
            return std::string(words[k]);
        }
    }
    return "";
}

uint32_t
ReadCount(const std::string& text)
{
    const std::optional<uint64_t> count = ToCount(text, UINT32_MAX);
    MampRequire(count && text.find(',') == std::string::npos,
                "expected a whole number from 0 to ",
                UINT32_MAX);
    return *count;
}

bool
ReadBool(const std::string& text)
{
    const std::string word = Lower(text);
    const bool yes = word.empty() || word == "1" || word == "true";
    MampRequire(yes || word == "0" || word == "false", "expected true or false");
    return yes;
}

Time
ReadTime(const std::string& text)
{
    return NanoSeconds(static_cast<int64_t>(ReadQuantity(
        text,
        {{"", 1e9}, {"ns", 1}, {"us", 1e3}, {"ms", 1e6}, {"s", 1e9}, {"min", 6e10}, {"h", 3.6e12}},
        "a time that is not negative, such as 5ms or 2s")));
}

std::vector<double>
ReadNumbers(const std::string& text)
{
    std::vector<double> numbers;
    for (const std::string_view item : Split(text == "none" ? std::string_view() : text, ", "))
    {
        const std::vector<std::string_view> parts = Split(item, ":");
        MampRequire(!parts.empty() && parts.size() <= 3 && item.front() != ':' &&
                        item.back() != ':',
                    "expected a list such as 1,2,5, or a range FIRST:LAST or FIRST:STEP:LAST");
        const double first = ReadNumber(std::string(parts.front()));
        const double step = parts.size() == 3 ? ReadNumber(std::string(parts[1])) : 1;
        const double steps =
            std::floor((ReadNumber(std::string(parts.back())) - first) / step + 1e-9);
        MampRequire(steps >= 0 && numbers.size() + steps < LONGEST_LIST,
                    "a range must lead from its first number to its last in fewer than ",
                    LONGEST_LIST,
                    " steps");
        for (int k = 0; k <= steps; ++k)
        {
            // Through text, so that 0.1:0.1:0.3 ends in 0.3 exactly.
            numbers.push_back(
                k == 0 ? first : *ToNumber(MampText(std::setprecision(12), first + k * step)));
        }
    }
    return numbers;
}

Ptr<AttributeValue>
ReadValue(const std::string& attribute, const std::string& text, const std::string& unit)
{
    const Ptr<const AttributeChecker> checker = FindAttribute(attribute).checker;
    Ptr<AttributeValue> value = ReadType(checker->GetValueTypeName(), text, unit);
    if (attribute == "ns3::MampAntennaArray::SourceImpedance")
    {
        MampFeed::Parse(text); // its checker takes any text
    }
    TypeId named;
    if (checker->GetValueTypeName() == "ns3::PointerValue" &&
        TypeId::LookupByNameFailSafe(text, &named) && named.HasConstructor())
    {
        value = Create<PointerValue>(ObjectFactory(text).Create());
    }
    RequireValid(*value, *checker);
    return value;
}

Ptr<AttributeValue>
MakeValid(const std::string& attribute, const AttributeValue& value)
{
    const Ptr<const AttributeChecker> checker = FindAttribute(attribute).checker;
    if (const auto* text = dynamic_cast<const StringValue*>(&value))
    {
        return ReadValue(attribute, text->Get(), GetUnit(*checker));
    }
    RequireValid(value, *checker);
    return value.Copy();
}

std::string
ShowValue(const AttributeValue& value, Ptr<const AttributeChecker> checker)
{
    const auto* time = dynamic_cast<const TimeValue*>(&value);
    return time ? MampText(time->Get().GetSeconds() * 1e3, "ms") : value.SerializeToString(checker);
}

std::string
ShowExactly(const AttributeValue& value, Ptr<const AttributeChecker> checker)
{
    if (const auto* real = dynamic_cast<const DoubleValue*>(&value);
        real && std::isfinite(real->Get()))
    {
        return ToText(real->Get());
    }
    if (const auto* time = dynamic_cast<const TimeValue*>(&value))
    {
        return ToText(time->Get().GetNanoSeconds() / 1e9) + "s";
    }
    if (const auto* pointer = dynamic_cast<const PointerValue*>(&value))
    {
        return pointer->GetObject() ? pointer->GetObject()->GetInstanceTypeId().GetName() : "";
    }
    return dynamic_cast<const CallbackValue*>(&value) ? "a callback"
                                                      : value.SerializeToString(checker);
}

std::string
FindValueType(const std::string& name)
{
    if (name == "RngRun" || name == "RngSeed")
    {
        return "number";
    }
    try
    {
        const Ptr<const AttributeChecker> checker = FindAttribute(name).checker;
        const std::string type =
            checker->GetValueTypeName().substr(checker->GetValueTypeName().rfind(':') + 1);
        const bool isNumber =
            type == "DoubleValue" || type == "UintegerValue" || type == "IntegerValue";
        return isNumber                 ? std::string(Trim("number " + GetUnit(*checker)))
               : type == "TimeValue"    ? "time"
               : type == "BooleanValue" ? "truth"
                                        : "";
    }
    catch (const MampError&)
    {
        return "";
    }
}

std::string
Canonicalize(const std::string& text, const std::string& type)
{
    try
    {
        return StartsWith(type, "number")
                   ? ToText(ReadMeasure(text, std::string(Trim(type.substr(6)))))
               : type == "time"  ? ShowExactly(TimeValue(ReadTime(text)), nullptr)
               : type == "truth" ? (ReadBool(text) ? "true" : "false")
                                 : text;
    }
    catch (const MampError&)
    {
        return text;
    }
}

bool
AreEqual(const AttributeValue& a, const AttributeValue& b, Ptr<const AttributeChecker> checker)
{
    // As text, a real number has only six digits.
    const auto* x = dynamic_cast<const DoubleValue*>(&a);
    const auto* y = dynamic_cast<const DoubleValue*>(&b);
    return x && y ? x->Get() == y->Get()
                  : a.SerializeToString(checker) == b.SerializeToString(checker);
}

} // namespace ns3::mamp
