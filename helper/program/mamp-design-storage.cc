// SPDX-License-Identifier: GPL-2.0-or-later

// A design as the defaults of attributes, and as a file.

#include "../../model/common/mamp-text.h"
#include "../../model/io/mamp-design-file.h"
#include "../settings/mamp-defaults.h"
#include "mamp-design-helper.h"

#include "ns3/string.h"
#include "ns3/uinteger.h"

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
