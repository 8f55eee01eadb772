// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-defaults.h"

#include "../../model/common/mamp-following.h"
#include "../../model/common/mamp-text.h"
#include "../../model/common/mamp-warn-once.h"
#include "../../model/compat/mamp-compat.h"
#include "../../model/io/mamp-parsers.h"
#include "mamp-attributes.h"
#include "mamp-given.h"
#include "mamp-rules.h"
#include "mamp-setting-text.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/pointer.h"
#include "ns3/string.h"

#include <cstdlib>

namespace ns3
{

namespace
{

constexpr const char* VARIABLE = "NS_ATTRIBUTE_DEFAULT";
constexpr const char* GLOBAL_VARIABLE = "NS_GLOBAL_VALUE";

/** @return the text that a variable of the environment gives each name */
std::map<std::string, std::string>
ReadEnvironment(std::string_view name = VARIABLE)
{
    std::map<std::string, std::string> texts;
    const char* variable = mamp::OBEYS_ENVIRONMENT || name != VARIABLE
                               ? std::getenv(std::string(name).c_str())
                               : nullptr;
    for (const std::string_view entry : mamp::Split(variable ? variable : "", ";"))
    {
        const size_t equals = std::min(entry.find('='), entry.size());
        texts.emplace(entry.substr(0, equals), entry.substr(std::min(equals + 1, entry.size())));
    }
    return texts;
}

Ptr<const AttributeValue>
ReadEntry(const std::string& attribute, const std::string& text)
{
    // ns-3 reads the variable too. It knows no units, and passes over a value out of range.
    return mamp::InFile(MampText(VARIABLE, ": ", attribute, "=", text),
                        [&] { return mamp::ReadValue(attribute, text, ""); });
}

/** @return the defaults that flags and designs have written, which are choices whatever they are */
std::map<std::string, Ptr<const AttributeValue>>&
GetWritten()
{
    static std::map<std::string, Ptr<const AttributeValue>> written;
    return written;
}

Ptr<const AttributeValue>
FollowDefaults(const std::string& attribute)
{
    return mamp::Inherit(MampSettings::FromDefaults(), attribute);
}

bool
ShowsProgress()
{
    return DynamicCast<const BooleanValue>(
               mamp::ReadDefault("ns3::MampCodebookHelper::ShowProgress"))
        ->Get();
}

[[maybe_unused]] const bool g_answersModels =
    (mamp::Reader::follow = FollowDefaults, mamp::Reader::showsProgress = ShowsProgress);

} // namespace

MampSettings
MampSettings::FromDefaults()
{
    MampSettings all;     // every default that was set
    MampSettings changed; // only those that differ from the built-in value, or come from a flag
    std::map<std::string, std::string> environment = ReadEnvironment();
    size_t attributes = 0;
    for (uint32_t index = 0; index < TypeId::GetRegisteredN(); ++index)
    {
        const TypeId type = TypeId::GetRegistered(index);
        const size_t count =
            type.GetAttributeN() > 0 && mamp::HasSettings(type) ? type.GetAttributeN() : 0;
        for (size_t k = 0; k < count; ++k, ++attributes)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(k);
            const std::string name = type.GetAttributeFullName(k);
            const auto entry = environment.extract(name);
            const Ptr<const AttributeValue> value =
                entry ? ReadEntry(name, entry.mapped()) : attribute.initialValue;
            if (value == attribute.originalInitialValue)
            {
                continue;
            }
            mamp::Given::Add(all, name, value);
            if (entry || value == GetWritten()[name] ||
                !mamp::AreEqual(*value, *attribute.originalInitialValue, attribute.checker))
            {
                mamp::Given::Add(changed, name, value);
            }
        }
    }
    for (const auto& [name, text] : environment)
    {
        if (mamp::StartsWith(name, "ns3::Mamp"))
        {
            mamp::WarnOnce(VARIABLE,
                           " has no effect on ",
                           name,
                           ": that class has no such attribute of its own");
        }
    }
    if (2 * all.m_given.size() <= attributes)
    {
        return all;
    }
    // A file that a ConfigStore saved sets every default, so there only a change is a choice.
    for (const auto& [name, value] : all.m_given)
    {
        const Ptr<const AttributeChecker> checker = mamp::FindAttribute(name).checker;
        const Ptr<const AttributeValue> taken = mamp::Inherit(changed, name);
        if (!mamp::AreEqual(*taken, *mamp::Inherit(all, name), checker))
        {
            mamp::WarnOnce(name,
                           " follows other settings and is ",
                           mamp::ShowValue(*taken, checker),
                           ". Its default is ",
                           mamp::ShowValue(*value, checker),
                           ", but a built-in value is no choice after a ConfigStore has set every "
                           "default; give it as a flag, or to MampSettings::With()");
        }
    }
    return changed;
}

namespace mamp
{

Ptr<const AttributeValue>
ReadDefault(const std::string& attribute)
{
    const auto entry = ReadEnvironment().extract(attribute);
    return entry ? ReadEntry(attribute, entry.mapped()) : FindAttribute(attribute).initialValue;
}

void
WriteDefault(const std::string& attribute, const AttributeValue& value)
{
    MampRequire(Config::SetDefaultFailSafe(attribute, value),
                "the attribute ",
                attribute,
                " belongs to a parent class, or cannot be set");
    const TypeId::AttributeInformation information = FindAttribute(attribute);
    GetWritten()[attribute] = information.initialValue;
    if (!AreEqual(*ReadDefault(attribute), *information.initialValue, information.checker))
    {
        WarnOnce(VARIABLE,
                 " sets ",
                 attribute,
                 " to ",
                 ShowValue(*ReadDefault(attribute), information.checker),
                 ", so the value ",
                 ShowValue(value, information.checker),
                 " has no effect");
    }
}

void
WriteDefaults(const MampSettings& settings)
{
    for (const auto& [attribute, value] : Given::List(settings))
    {
        WriteDefault(attribute, *value);
    }
}

std::map<std::string, std::string>
ShowSettings(const MampSettings& settings)
{
    std::map<std::string, std::string> texts = ReadEnvironment();
    for (uint32_t index = 0; index < TypeId::GetRegisteredN(); ++index)
    {
        const TypeId type = TypeId::GetRegistered(index);
        for (size_t k = 0; k < type.GetAttributeN(); ++k)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(k);
            const std::string name = type.GetAttributeFullName(k);
            if (texts.count(name) > 0 && attribute.initialValue != attribute.originalInitialValue &&
                attribute.initialValue != GetWritten()[name] && HasSettings(type) &&
                !AreEqual(*ReadDefault(name), *attribute.initialValue, attribute.checker))
            {
                WarnOnce(VARIABLE, " overrides the default that the script gave ", name);
            }
            if (HasSettings(type) && (attribute.flags & TypeId::ATTR_CONSTRUCT))
            {
                try
                {
                    texts[name] = ShowExactly(*Resolve(settings, name), attribute.checker);
                }
                catch (const MampError&)
                {
                    // It has no value, so the run cannot have used it.
                }
            }
            else if (attribute.initialValue != attribute.originalInitialValue)
            {
                texts.emplace(name, ShowExactly(*attribute.initialValue, attribute.checker));
            }
        }
    }
    return texts;
}

std::map<std::string, std::string>
ShowEnvironment()
{
    std::map<std::string, std::string> variables;
    for (const char* name : {VARIABLE, GLOBAL_VARIABLE})
    {
        if (!ReadEnvironment(name).empty())
        {
            variables[name] = std::getenv(name);
        }
    }
    return variables;
}

void
AdoptEnvironment(const std::map<std::string, std::string>& variables)
{
    for (const auto& [name, value] : ShowEnvironment())
    {
        MampRequire(variables.count(name) > 0 && variables.at(name) == value,
                    "the environment has ",
                    name,
                    "=",
                    value,
                    ", which that run had not; unset it");
    }
    for (const char* name : {VARIABLE, GLOBAL_VARIABLE})
    {
        if (variables.count(name) > 0)
        {
            setenv(name, variables.at(name).c_str(), 1);
        }
    }
    // ns-3 may have read the variables already.
    for (const auto& [name, text] : ReadEnvironment())
    {
        Config::SetDefaultFailSafe(name, StringValue(text));
    }
    for (const auto& [name, text] : ReadEnvironment(GLOBAL_VARIABLE))
    {
        Config::SetGlobalFailSafe(name, StringValue(text));
    }
}

TemporaryDefault::TemporaryDefault(const std::string& attribute, const AttributeValue& value)
{
    const TypeId::AttributeInformation information = FindAttribute(attribute);
    m_type = TypeId::LookupByName(attribute.substr(0, attribute.rfind("::")));
    while (m_type.GetAttribute(m_index).name != information.name)
    {
        ++m_index;
    }
    m_before = information.initialValue;
    if (AreEqual(*m_before, *information.originalInitialValue, information.checker))
    {
        m_type.SetAttributeInitialValue(m_index, value.Copy());
    }
}

TemporaryDefault::~TemporaryDefault()
{
    m_type.SetAttributeInitialValue(m_index, m_before);
}

} // namespace mamp
} // namespace ns3
