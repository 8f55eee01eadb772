// SPDX-License-Identifier: GPL-2.0-or-later

// A design as the defaults of attributes, and as a file.

#include "../../model/common/mamp-text.h"
#include "../../model/io/mamp-design-file.h"
#include "../settings/mamp-defaults.h"
#include "mamp-design-helper.h"

#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

void
MampDesignHelper::Use(const std::string& name)
{
    mamp::WriteDefaults(MampSettings().WithDesign(name));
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
    mamp::DesignFile file{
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
         {"algorithm", algorithm.Get()}}};
    const auto keep = [&](bool when, const char* key, const char* attribute) {
        StringValue text;
        m_arrays->GetAttribute(attribute, text);
        std::string note = text.Get();
        std::replace(note.begin(),
                     note.end(),
                     ',',
                     '|'); // a comma would end the note in a spreadsheet
        if (when && !note.empty())
        {
            file.settings[key] = note;
        }
    };
    const MampLoads& loads = array.GetLoads();
    keep(bool(loads.part), "loads", "Loads");
    keep(loads.part && file.settings.count("loads") == 0, "part", "Part");
    keep(array.GetFrontEnd() != nullptr, "frontEnd", "FrontEnd");
    if (loads.part)
    {
        for (const char* key : {"xOn", "xOff", "switchResistance"})
        {
            file.settings.erase(key);
        }
    }
    if (loads.series != 0)
    {
        file.settings.insert(
            {{"series", mamp::ToText(loads.series)}, {"q", mamp::ToText(loads.q)}});
    }
    if (array.GetGeometry().GetReflector() > 0)
    {
        file.settings["reflector"] = mamp::ToText(array.GetGeometry().GetReflector());
    }
    if (nec.conductivity > 0)
    {
        file.settings["conductivity"] = mamp::ToText(nec.conductivity);
    }
    file.Save(path);
}

} // namespace ns3
