// SPDX-License-Identifier: GPL-2.0-or-later

// The program behind utils/reference. It prints the attributes and trace sources of the module's
// TypeIds as Doxygen comments, each of which adds to a class's page.

#include "../helper/settings/mamp-attributes.h"
#include "../helper/settings/mamp-flag-topics.h"
#include "../helper/settings/mamp-setting-text.h"
#include "../model/common/mamp-following.h"

#include "ns3/mamp-error.h"
#include "ns3/pointer.h"

#include <algorithm>
#include <cctype>
#include <map>

using namespace ns3;

namespace
{

/// A MAC has no public header, so its attributes go on the page of the device that leads to it.
const std::map<std::string, std::string> MACS{{"ns3::MampGnbNetDevice", "ns3::MampGnbMac"},
                                              {"ns3::MampUeNetDevice", "ns3::MampUeMac"}};

/// These have attributes, but exist only beside 5G-LENA.
constexpr const char* NR_TYPES[]{"ns3::MampNrHelper", "ns3::MampNrStudy"};

/// Without the space, Doxygen would take the word before it for a template.
constexpr const char* CELL = " <td>";

/** @return a text that Doxygen shows as it is */
std::string
Escape(const std::string& text)
{
    std::string escaped;
    for (size_t k = 0; k < text.size(); ++k)
    {
        // A word such as Scenario or Pilots is no link, but a class of the module is.
        if (std::isupper(static_cast<unsigned char>(text[k])) != 0 &&
            (k == 0 || text[k - 1] == ' ') && text.compare(k, 4, "Mamp") != 0)
        {
            escaped += '%';
        }
        const bool isSpecial = std::string_view("\\@&$#<>%\"").find(text[k]) != std::string::npos ||
                               text.compare(k, 2, "--") == 0;
        escaped += isSpecial ? "\\" : "";
        // No comment may end or begin here.
        escaped += text[k] == '/' && k > 0 && text[k - 1] == '*' ? "&zwj;" : "";
        escaped += text[k] == '*' && k > 0 && text[k - 1] == '/' ? "&zwj;" : "";
        escaped += text[k];
    }
    return escaped;
}

std::string
AsCode(const std::string& text)
{
    return "<tt>" + Escape(text) + "</tt>";
}

/** @return the name of an attribute's row, for links to it */
std::string
GetAnchor(const std::string& attribute)
{
    std::string anchor = attribute.substr(attribute.find("Mamp"));
    return anchor.replace(anchor.find("::"), 2, "-");
}

std::string
DescribeUnit(const AttributeChecker& checker)
{
    const std::string unit = mamp::GetUnit(checker);
    return unit.empty() ? "" : "&nbsp;" + unit;
}

/** @return a number, or a time in seconds, from a checker's text */
std::string
DescribeBound(const std::string& text, bool isTime)
{
    return isTime ? MampText(Time(text).GetSeconds()) : text;
}

/** @return the class of an attribute's value, and the values that its checker takes */
std::string
DescribeRange(const AttributeChecker& checker)
{
    if (const auto* pointer = dynamic_cast<const PointerChecker*>(&checker))
    {
        return "<tt>PointerValue</tt> to " + Escape(pointer->GetPointeeTypeId().GetName());
    }
    const std::string type = checker.GetValueTypeName();
    std::string name = AsCode(type.substr(type.rfind(':') + 1));
    // A range comes as "TYPE LOW:HIGH".
    const std::string range =
        checker.HasUnderlyingTypeInformation() ? checker.GetUnderlyingTypeInformation() : "";
    const size_t space = range.find(' ');
    const size_t colon = range.find(':', space);
    if (colon == std::string::npos)
    {
        return name;
    }
    const bool isTime = type == "ns3::TimeValue";
    const std::string low = DescribeBound(range.substr(space + 1, colon - space - 1), isTime);
    const std::string high = range.substr(colon + 1);
    const std::string unit = isTime ? "&nbsp;s" : DescribeUnit(checker);
    // A checker without an upper limit names the largest value of its type.
    const bool isOpen = std::stod(high) > 1e18 || high == std::to_string(UINT32_MAX);
    return name + "<br>" +
           (isOpen ? "at least " + low : low + " to " + DescribeBound(high, isTime)) + unit;
}

std::string
DescribeDefault(const TypeId::AttributeInformation& attribute)
{
    if ((attribute.flags & TypeId::ATTR_CONSTRUCT) == 0)
    {
        return (attribute.flags & TypeId::ATTR_SET) != 0 ? "set on the object only" : "read-only";
    }
    const AttributeValue& value = *attribute.originalInitialValue;
    if (dynamic_cast<const PointerValue*>(&value))
    {
        return "null";
    }
    const std::string text = mamp::ShowValue(value, attribute.checker);
    return (text.empty() ? "empty" : AsCode(text) + DescribeUnit(*attribute.checker)) +
           (dynamic_cast<const mamp::Unchosen*>(&value) ? ", or what follows from other settings"
                                                        : "");
}

void
PrintAttributes(TypeId type, const std::string& title)
{
    if (type.GetAttributeN() == 0)
    {
        return;
    }
    std::cout << "<h2>" << title << "</h2>\n<table class=\"doxtable\">\n"
              << "<tr><th>Name<th>Meaning<th>Default<th>Type and range<th>%Flag\n";
    for (size_t k = 0; k < type.GetAttributeN(); ++k)
    {
        const TypeId::AttributeInformation attribute = type.GetAttribute(k);
        std::cout << "<tr><td>@anchor " << GetAnchor(type.GetAttributeFullName(k)) << "\n<b>"
                  << Escape(attribute.name) << "</b><td>" << Escape(attribute.help) << CELL
                  << DescribeDefault(attribute) << CELL << DescribeRange(*attribute.checker)
                  << CELL;
        for (const mamp::SharedFlag& flag : mamp::ListSharedFlags())
        {
            std::cout << (flag.attribute == type.GetAttributeFullName(k) ? AsCode("--" + flag.name)
                                                                         : "");
        }
        std::cout << '\n';
    }
    std::cout << "</table>\n\n";
}

void
PrintTraceSources(TypeId type)
{
    if (type.GetTraceSourceN() == 0)
    {
        return;
    }
    std::cout << "<h2>Trace sources</h2>\n<table class=\"doxtable\">\n"
              << "<tr><th>Name<th>When it fires<th>Signature of the callback\n";
    for (size_t k = 0; k < type.GetTraceSourceN(); ++k)
    {
        const TypeId::TraceSourceInformation source = type.GetTraceSource(k);
        std::cout << "<tr><td><b>" << Escape(source.name) << "</b><td>" << Escape(source.help)
                  << CELL << source.callback << '\n';
    }
    std::cout << "</table>\n\n";
}

bool
HasEntries(TypeId type)
{
    return type.GetAttributeN() + type.GetTraceSourceN() > 0;
}

void
PrintClass(TypeId type)
{
    std::string parents;
    for (TypeId each = type; each.HasParent();)
    {
        each = each.GetParent();
        parents += HasEntries(each) ? (parents.empty() ? "" : " and ") + each.GetName() : "";
    }
    if (!HasEntries(type) && parents.empty())
    {
        return;
    }
    std::cout << "/** @class " << type.GetName() << "\n@details\n";
    PrintAttributes(type, "Attributes");
    if (type.GetAttributeN() > 0)
    {
        std::cout << "An attribute's full name is <tt>%" << type.GetName() << "\\::NAME</tt>.\n\n";
    }
    if (const auto mac = MACS.find(type.GetName()); mac != MACS.end())
    {
        PrintAttributes(TypeId::LookupByName(mac->second), "Attributes under the path Mac/");
    }
    PrintTraceSources(type);
    if (!parents.empty())
    {
        std::cout << "It inherits the attributes and trace sources of " << parents << ".\n";
    }
    std::cout << "*/\n\n";
}

void
PrintFlags()
{
    std::cout << "/** @page flags Flags\n"
                 "The programs share these flags, each of which sets the default of an attribute. "
                 "A program's <tt>\\--help</tt> lists those that it takes, and its own.\n"
                 "<table class=\"doxtable\">\n";
    std::string topic;
    for (const mamp::SharedFlag& flag : mamp::ListSharedFlags())
    {
        if (flag.topic != topic)
        {
            topic = flag.topic;
            std::cout << "<tr><th colspan=\"3\">" << Escape(topic) << '\n';
        }
        std::cout << "<tr><td>" << AsCode("--" + flag.name) << CELL << "@ref "
                  << GetAnchor(flag.attribute) << " \""
                  << flag.attribute.substr(flag.attribute.find("Mamp")) << "\"" << CELL
                  << Escape(mamp::FindAttribute(flag.attribute).help) << '\n';
    }
    std::cout << "</table>\n*/\n";
}

} // namespace

int
main()
{
    std::cout << "namespace ns3 {\n";
    for (uint16_t index = 0; index < TypeId::GetRegisteredN(); ++index)
    {
        const TypeId type = TypeId::GetRegistered(index);
        const bool isMac = std::any_of(MACS.begin(), MACS.end(), [&](const auto& pair) {
            return pair.second == type.GetName();
        });
        if (type.GetGroupName() == "Mamp" && !type.MustHideFromDocumentation() && !isMac)
        {
            PrintClass(type);
        }
    }
    for (const char* name : NR_TYPES)
    {
        if (TypeId type; !TypeId::LookupByNameFailSafe(name, &type))
        {
            std::cout << "/** @class " << name << "\n@details\n<h2>Attributes</h2>\n"
                      << "This reference was built without 5G-LENA. In a tree that has it, "
                      << AsCode(MampText("mamp-nr-umi --PrintAttributes=", name))
                      << " lists them.\n*/\n\n";
        }
    }
    PrintFlags();
    std::cout << "}\n";
    return std::cout.flush() ? 0 : 1;
}
