// SPDX-License-Identifier: GPL-2.0-or-later

// A design as the defaults of attributes, and as a file.

#include "../../model/common/mamp-defaults.h"
#include "../../model/io/mamp-design-file.h"
#include "../../model/io/mamp-parsers.h"
#include "mamp-design-helper.h"
#include "mamp-flag-values.h"

#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <unistd.h>

namespace ns3
{

namespace
{

/** A note of a design, and the attribute that it sets. */
struct Setting
{
    const char* key;
    const char* attribute;
    bool required;
};

constexpr Setting SETTINGS[]{{"xOn", "ns3::MampAntennaArray::OnReactance", true},
                             {"xOff", "ns3::MampAntennaArray::OffReactance", true},
                             {"switchResistance", "ns3::MampAntennaArray::SwitchResistance", true},
                             {"sourceImpedance", "ns3::MampAntennaArray::SourceImpedance", true},
                             {"frequency", "ns3::MampAntennaArray::Frequency", false},
                             {"coupling", "ns3::MampArrayHelper::Coupling", true},
                             {"dipoleLength", "ns3::MampArrayHelper::DipoleLength", false},
                             {"wireRadius", "ns3::MampArrayHelper::WireRadius", false},
                             {"segments", "ns3::MampArrayHelper::Segments", false},
                             {"maxOn", "ns3::MampCodebookHelper::MaxOn", true},
                             {"maxOn", "ns3::MampCodebookAdapter::MaxOn", true},
                             {"algorithm", "ns3::MampCodebookHelper::Algorithm", true}};

} // namespace

void
MampDesignHelper::Use(const std::string& name)
{
    MampRequire(mamp::DesignFile::IsBuiltIn(name) || access(name.c_str(), F_OK) == 0,
                "the design '",
                name,
                "' is not one of ",
                mamp::DesignFile::ListBuiltIn(),
                ", and there is no such file");
    const auto notes =
        mamp::DesignFile::Load(name,
                               mamp::GetDefault<DoubleValue>("ns3::MampAntennaArray::Frequency"))
            .settings;
    for (const Setting& setting : SETTINGS)
    {
        const auto note = notes.find(mamp::Lower(setting.key));
        MampRequire(note != notes.end() || !setting.required,
                    name,
                    " is no design: it lacks the note '# ",
                    setting.key,
                    ": ...'. For positions alone, use --geometry");
        if (note != notes.end())
        {
            mamp::InFile(name + ": " + setting.key, [&] {
                mamp::SetDefaultFromText(
                    setting.attribute,
                    note->second,
                    mamp::GetUnit(*mamp::FindAttribute(setting.attribute).checker));
            });
        }
    }
    Config::SetDefault("ns3::MampArrayHelper::GeometryFile", StringValue(name));
    // Algorithm 2, the adapter's own default, was made for the paper's loads.
    Config::SetDefault("ns3::MampCodebookAdapter::Algorithm", StringValue("local-search"));
}

void
MampDesignHelper::Save(const std::string& path, const Design& design) const
{
    const MampArray& array = design.array;
    const MampNec nec = m_arrays->GetNec();
    UintegerValue maxOn;
    StringValue algorithm;
    m_trainer->GetAttribute("MaxOn", maxOn);
    m_trainer->GetAttribute("Algorithm", algorithm);
    mamp::DesignFile{
        array.GetGeometry(),
        {{"xOn", mamp::ToText(array.GetLoads().onReactance)},
         {"xOff", mamp::ToText(array.GetLoads().offReactance)},
         {"switchResistance", mamp::ToText(array.GetLoads().switchResistance)},
         {"sourceImpedance", m_arrays->GetFeed().GetName()},
         {"frequency", mamp::ToText(array.GetFrequency())},
         {"coupling", array.GetCoupling().GetName()},
         {"dipoleLength", mamp::ToText(nec.dipoleLength)},
         {"wireRadius", mamp::ToText(nec.wireRadius)},
         {"segments", mamp::ToText(nec.segments)},
         {"maxOn",
          mamp::ToText(std::min<uint64_t>(maxOn.Get(), array.GetGeometry().GetNumParasitic()))},
         {"algorithm", algorithm.Get()}}}
        .Save(path);
}

} // namespace ns3
