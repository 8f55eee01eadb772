// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-design-file.h"

#include "mamp-output-file.h"
#include "mamp-parsers.h"

namespace ns3::mamp
{

namespace
{

constexpr uint32_t FORMAT = 1;

DesignFile
MakeBuiltIn(const MampGeometry& geometry,
            double on,
            double off,
            uint32_t maxOn,
            const char* algorithm)
{
    return {geometry,
            {{"xon", ToText(on)},
             {"xoff", ToText(off)},
             {"switchresistance", "2"},
             {"sourceimpedance", "best"},
             {"coupling", "nec"},
             {"maxon", ToText(maxOn)},
             {"algorithm", algorithm}}};
}

/** @return the paper's array, and the winners of the searches in doc/hardware.rst */
const std::map<std::string, DesignFile>&
GetBuiltIn()
{
    static const std::map<std::string, DesignFile> designs{
        {"paper-16", MakeBuiltIn(MampGeometry::Rings(2, 16), 80, -1000, 6, "exhaustive")},
        {"director-16",
         MakeBuiltIn(MampGeometry::TwoRings(2, 16, 0.2325, 1.2, 4, 0.42),
                     -20,
                     -120,
                     16,
                     "local-search")},
        {"director-48",
         MakeBuiltIn(MampGeometry::TwoRings(2, 48, 0.39, 1.7, 16, 0.7),
                     30,
                     -180,
                     48,
                     "local-search")}};
    return designs;
}

} // namespace

DesignFile
DesignFile::Load(const std::string& name, double frequency, const std::string& unit)
{
    if (IsBuiltIn(name))
    {
        return GetBuiltIn().at(name);
    }
    std::map<std::string, std::string> notes;
    MampGeometry geometry = ParseGeometry(Input::Read(name), frequency, unit, &notes);
    if (notes.count("xoff") > 0)
    {
        MampRequire(ToCount(notes["format"], FORMAT) == FORMAT,
                    name,
                    ": the design has the format ",
                    Quote(notes["format"]),
                    ", but this release reads only ",
                    FORMAT);
        MampRequire(ToNumber(notes["elements"]) == geometry.GetNumElements(),
                    name,
                    ": the design has ",
                    geometry.GetNumElements(),
                    " elements, but its notes say ",
                    Quote(notes["elements"]));
    }
    return {std::move(geometry), std::move(notes)};
}

bool
DesignFile::IsBuiltIn(const std::string& name)
{
    return GetBuiltIn().count(name) > 0;
}

std::string
DesignFile::ListBuiltIn()
{
    std::string names;
    for (const auto& [name, design] : GetBuiltIn())
    {
        names += (names.empty() ? "" : ", ") + name;
    }
    return names;
}

void
DesignFile::Save(const std::string& path) const
{
    std::string text =
        MampText("# format: ", FORMAT, "\n# elements: ", geometry.GetNumElements(), "\n");
    for (const auto& [key, value] : settings)
    {
        text += MampText("# ", key, ": ", value, "\n");
    }
    text += "x_wavelengths,y_wavelengths,role\n";
    for (uint32_t n = 0; n < geometry.GetNumElements(); ++n)
    {
        text += MampText(ToText(geometry.GetPositions()(0, n)),
                         ",",
                         ToText(geometry.GetPositions()(1, n)),
                         n < geometry.GetNumActive() ? ",active\n" : ",parasitic\n");
    }
    MampOutputFile::Save(path, text);
}

} // namespace ns3::mamp
