// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-settings.h"

#include "../../model/io/mamp-design-file.h"
#include "../../model/io/mamp-parsers.h"
#include "mamp-attributes.h"
#include "mamp-rules.h"
#include "mamp-setting-text.h"

#include "ns3/double.h"
#include "ns3/string.h"

#include <unistd.h>

namespace ns3
{

namespace
{

/** A note of a design, and the attribute that it sets. */
struct DesignNote
{
    const char* key;
    const char* attribute;
    bool required;
    bool isLoad{false}; ///< Whether a part takes its place
};

constexpr DesignNote DESIGN_NOTES[]{
    {"xOn", "ns3::MampAntennaArray::OnReactance", true, true},
    {"xOff", "ns3::MampAntennaArray::OffReactance", true, true},
    {"switchResistance", "ns3::MampAntennaArray::SwitchResistance", true, true},
    {"part", "ns3::MampArrayHelper::Part", false},
    {"loads", "ns3::MampArrayHelper::Loads", false},
    {"series", "ns3::MampArrayHelper::Series", false},
    {"q", "ns3::MampArrayHelper::Q", false},
    {"conductivity", "ns3::MampArrayHelper::Conductivity", false},
    {"frontEnd", "ns3::MampArrayHelper::FrontEnd", false},
    {"reflector", "ns3::MampArrayHelper::Reflector", false},
    {"sourceImpedance", "ns3::MampAntennaArray::SourceImpedance", true},
    {"frequency", "ns3::MampAntennaArray::Frequency", false},
    {"coupling", "ns3::MampArrayHelper::Coupling", true},
    {"dipoleLength", "ns3::MampArrayHelper::DipoleLength", false},
    {"wireRadius", "ns3::MampArrayHelper::WireRadius", false},
    {"segments", "ns3::MampArrayHelper::Segments", false},
    {"maxOn", "ns3::MampCodebookHelper::MaxOn", true},
    {"algorithm", "ns3::MampCodebookHelper::Algorithm", true}};

/** Throw MampError unless settings can hold an attribute under this name. */
void
RequireSetting(const std::string& attribute)
{
    const TypeId::AttributeInformation information = mamp::FindAttribute(attribute);
    TypeId type = TypeId::LookupByName(attribute.substr(0, attribute.rfind("::")));
    for (TypeId::AttributeInformation inherited;
         type.GetParent().LookupAttributeByName(information.name, &inherited);)
    {
        type = type.GetParent();
    }
    const std::string name = type.GetName() + "::" + information.name;
    MampRequire(mamp::HasSettings(type),
                name,
                " is not an attribute of this module; give it to Config::SetDefault()");
    MampRequire(name == attribute, attribute, " belongs to a parent class; name it ", name);
    MampRequire(information.flags & TypeId::ATTR_CONSTRUCT, attribute, " cannot be set");
}

} // namespace

MampSettings
MampSettings::With(const std::string& attribute, const AttributeValue& value) const
{
    RequireSetting(attribute);
    MampSettings changed = *this;
    changed.m_given[attribute] =
        mamp::InFile(attribute, [&] { return mamp::MakeValid(attribute, value); });
    return changed;
}

MampSettings
MampSettings::With(const std::string& attribute, const std::string& text) const
{
    return With(attribute, StringValue(text));
}

MampSettings
MampSettings::WithDesign(const std::string& design) const
{
    MampRequire(mamp::DesignFile::IsBuiltIn(design) || access(design.c_str(), F_OK) == 0,
                "the design '",
                design,
                "' is not one of ",
                mamp::DesignFile::ListBuiltIn(),
                ", and there is no such file");
    const auto notes =
        mamp::DesignFile::Load(design, Get<DoubleValue>("ns3::MampAntennaArray::Frequency"))
            .settings;
    // Algorithm 2, the adapter's own default, was made for the paper's loads.
    MampSettings changed = With("ns3::MampArrayHelper::GeometryFile", design)
                               .With("ns3::MampCodebookAdapter::Algorithm", "local-search")
                               .With("ns3::MampArrayHelper::Part", "")
                               .With("ns3::MampArrayHelper::Loads", "")
                               .With("ns3::MampArrayHelper::Series", "0")
                               .With("ns3::MampArrayHelper::Reflector", "0");
    const bool hasPart = notes.count("part") + notes.count("loads") > 0;
    // These would override the design's own loads.
    changed.m_given.erase("ns3::MampAntennaArray::OnInductance");
    changed.m_given.erase("ns3::MampAntennaArray::OffCapacitance");
    for (const auto& [key, attribute, required, isLoad] : DESIGN_NOTES)
    {
        const auto note = notes.find(mamp::Lower(key));
        MampRequire(note != notes.end() || !required || (isLoad && hasPart),
                    design,
                    " is no design: it lacks the note '# ",
                    key,
                    ": ...'. For positions alone, use --geometry");
        if (note != notes.end())
        {
            changed.m_given[attribute] = mamp::InFile(design + ": " + key, [&, name = attribute] {
                return mamp::MakeValid(name, StringValue(note->second));
            });
        }
    }
    return changed;
}

void
MampSettings::Read(const std::string& attribute, AttributeValue& value) const
{
    RequireSetting(attribute);
    const Ptr<const AttributeChecker> checker = mamp::FindAttribute(attribute).checker;
    MampRequire(checker->Copy(*mamp::Resolve(*this, attribute), value),
                attribute,
                " is of the type ",
                checker->GetValueTypeName());
}

Ptr<Object>
MampSettings::Create(TypeId type) const
{
    MampRequire(type.HasConstructor(), type.GetName(), " cannot be made by itself");
    const Ptr<Object> object = mamp::MakeFactory(*this, type).Create();
    if (auto* holder = dynamic_cast<MampSettingsHolder*>(PeekPointer(object)))
    {
        holder->m_settings = *this;
    }
    return object;
}

MampSettings
MampSettingsHolder::GetSettings() const
{
    return m_settings ? *m_settings : MampSettings::FromDefaults();
}

bool
MampSettingsHolder::KeepsSettings() const
{
    return m_settings.has_value();
}

} // namespace ns3
