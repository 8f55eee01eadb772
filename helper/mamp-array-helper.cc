// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-array-helper.h"

#include "../model/common/mamp-quantity.h"
#include "../model/common/mamp-warn-once.h"
#include "../model/io/mamp-design-file.h"
#include "../model/io/mamp-parsers.h"
#include "../model/io/mamp-pattern-import.h"
#include "settings/mamp-rules.h"
#include "settings/mamp-setting-text.h"

#include "ns3/double.h"
#include "ns3/mamp-antenna-array.h"
#include "ns3/mamp-coupling-file.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <numeric>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampArrayHelper);

namespace
{

std::string
OfAntenna(const std::string& name)
{
    return "ns3::MampAntennaArray::" + name;
}

} // namespace

TypeId
MampArrayHelper::GetTypeId()
{
    using Self = MampArrayHelper;
    const MampNec nec;
    static TypeId tid =
        TypeId("ns3::MampArrayHelper")
            .SetParent<Object>()
            .SetGroupName("Mamp")
            .AddConstructor<Self>()
            .AddAttribute("Coupling",
                          "induced-emf, the paper's model, or nec, the full-wave solver",
                          StringValue("induced-emf"),
                          MakeStringAccessor(&Self::m_coupling),
                          MakeStringChecker())
            .AddAttribute(
                "GeometryFile",
                "CSV of x, y and role, or a built-in design, whose positions replace the rings",
                StringValue(""),
                MakeStringAccessor(&Self::m_geometryFile),
                MakeStringChecker())
            .AddAttribute(
                "GeometryUnit",
                "wavelengths, m or mm, for a geometry file that names none; else wavelengths",
                StringValue(""),
                MakeStringAccessor(&Self::m_geometryUnit),
                MakeStringChecker())
            .AddAttribute("TouchstoneFile",
                          "Take the impedance matrix from this file",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_touchstoneFile),
                          MakeStringChecker())
            .AddAttribute("Waves",
                          "travelling, power or pseudo: how the Touchstone file defines S at "
                          "complex port impedances; empty for what it says, or else travelling",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_waves),
                          MakeStringChecker())
            .AddAttribute(
                "Ports",
                "The Touchstone port of each element in turn, as in 3,1,2; empty for 1,2,3",
                StringValue(""),
                MakeStringAccessor(&Self::m_ports),
                MakeStringChecker())
            .AddAttribute("PatternFiles",
                          "Each Touchstone port's far field, from CST or HFSS, as in port_*.ffs "
                          "with * for the port number; or HFSS's table of them",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_patternFiles),
                          MakeStringChecker())
            .AddAttribute("PatternPower",
                          "The power incident on a port when its pattern was solved, in W; 0 for "
                          "what the files state",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_patternPower),
                          mamp::MakeQuantityChecker("W", 0, 1e9))
            .AddAttribute(
                "PatternUp",
                "The solver's axis that points up: z; or x, y, -x or -y, which turn its z "
                "axis toward azimuth 0; or -z",
                StringValue("z"),
                MakeStringAccessor(&Self::m_patternUp),
                MakeStringChecker())
            .AddAttribute("CouplingFile",
                          "Take Z and A from this saved solver result",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_couplingFile),
                          MakeStringChecker())
            .AddAttribute("DipoleLength",
                          "Length of each dipole for nec, in wavelengths",
                          DoubleValue(nec.dipoleLength),
                          MakeDoubleAccessor(&Self::m_dipoleLength),
                          MakeDoubleChecker<double>(0.3, 0.7))
            .AddAttribute("WireRadius",
                          "Radius of each wire for nec, in m",
                          DoubleValue(nec.wireRadius),
                          MakeDoubleAccessor(&Self::m_wireRadius),
                          mamp::MakeQuantityChecker("m", 0, 1))
            .AddAttribute("Segments",
                          "Segments of each dipole for nec, an odd number",
                          UintegerValue(nec.segments),
                          MakeUintegerAccessor(&Self::m_segments),
                          MakeUintegerChecker<uint32_t>(5, 1001))
            .AddAttribute("NecProgram",
                          "Name or path of nec2c",
                          StringValue(nec.program),
                          MakeStringAccessor(&Self::m_necProgram),
                          MakeStringChecker());
    return tid;
}

void
MampArrayHelper::SetArrayAttribute(const std::string& name, const AttributeValue& value)
{
    m_chosen[name] = mamp::InFile(name, [&] { return mamp::MakeValid(OfAntenna(name), value); });
    if (name == "BearingAngle" || name == "DowntiltAngle")
    {
        MampWarn(name,
                 " has no effect on a MampArray; give it to MampHelper::SetGnbAntennaAttribute()");
    }
}

MampNec
MampArrayHelper::GetNec() const
{
    return {m_dipoleLength, m_wireRadius, m_segments, m_necProgram};
}

MampSettings
MampArrayHelper::GetArraySettings() const
{
    MampSettings settings = GetSettings();
    for (const auto& [name, value] : m_chosen)
    {
        settings = settings.With(OfAntenna(name), *value);
    }
    return settings;
}

double
MampArrayHelper::GetFrequency() const
{
    const double frequency = GetArraySettings().Get<DoubleValue>(OfAntenna("Frequency"));
    MampRequire(frequency > 0, "the frequency must be positive; it is ", frequency);
    return frequency;
}

MampFeed
MampArrayHelper::GetFeed() const
{
    return MampFeed::Parse(GetArraySettings().Get<StringValue>(OfAntenna("SourceImpedance")));
}

MampArray
MampArrayHelper::Assemble(const MampGeometry& geometry, const MampCoupling& coupling) const
{
    // An antenna of one element is cheap to make, and turns any L and C into loads.
    const auto lone = GetArraySettings()
                          .With(OfAntenna("Active"), "1")
                          .With(OfAntenna("Parasitic"), "0")
                          .With(OfAntenna("SourceImpedance"), "matched")
                          .Create<MampAntennaArray>();
    return MampArray(geometry, coupling, lone->GetArray().GetLoads(), GetFrequency())
        .WithFeed(GetFeed());
}

MampGeometry
MampArrayHelper::GetGeometry() const
{
    if (!m_patternFiles.empty())
    {
        return ImportPatterns(GetFrequency()).first;
    }
    const MampSettings settings = GetArraySettings();
    if (m_geometryFile.empty())
    {
        return MampGeometry::Rings(settings.Get<UintegerValue>(OfAntenna("Active")),
                                   settings.Get<UintegerValue>(OfAntenna("Parasitic")),
                                   settings.Get<DoubleValue>(OfAntenna("RingRadius")),
                                   settings.Get<DoubleValue>(OfAntenna("Spacing")));
    }
    mamp::DesignFile file = mamp::DesignFile::Load(m_geometryFile, GetFrequency(), m_geometryUnit);
    if (const auto off = mamp::ToNumber(file.settings["xoff"]);
        off && mamp::OverlooksLoad(settings, *off))
    {
        mamp::WarnOnce("only the positions of ",
                       m_geometryFile,
                       " are used; --design takes its loads too");
    }
    return file.geometry;
}

MampArray
MampArrayHelper::Build(const MampGeometry& geometry) const
{
    MampRequire(m_coupling == "induced-emf" || m_coupling == "nec",
                "unknown coupling '",
                m_coupling,
                "': expected induced-emf or nec");
    const MampNec nec = GetNec();
    // Attributes pass through text in a ConfigStore, so they may come back slightly off.
    MampRequire(m_coupling == "nec" || std::abs(nec.dipoleLength - MampNec().dipoleLength) < 1e-9,
                "the induced-EMF model is of half-wave dipoles; another dipoleLength needs the "
                "coupling nec");
    return Assemble(geometry,
                    m_coupling == "nec" ? nec.Solve(geometry, GetFrequency())
                                        : MampCoupling::InducedEmf(geometry));
}

MampArray
MampArrayHelper::BuildFullyActive(uint32_t active) const
{
    return Build(
        MampGeometry::FullyActive(active,
                                  GetArraySettings().Get<DoubleValue>(OfAntenna("Spacing"))));
}

std::vector<uint32_t>
MampArrayHelper::GetPortOrder(uint32_t count) const
{
    std::vector<uint32_t> all(count);
    std::iota(all.begin(), all.end(), 0);
    std::vector<uint32_t> order;
    for (const std::string_view port : mamp::Split(m_ports, ", "))
    {
        order.push_back(mamp::ToCount(port, count).value_or(0) - 1);
    }
    // With patterns, only the driven ports need naming: the order of the rest is free.
    for (uint32_t port = 0; port < count && (m_ports.empty() || !m_patternFiles.empty()); ++port)
    {
        order.insert(order.end(), std::count(order.begin(), order.end(), port) == 0 ? 1 : 0, port);
    }
    MampRequire(std::is_permutation(order.begin(), order.end(), all.begin(), all.end()),
                "ports must name each of the ports 1 to ",
                count,
                " once, in the order of the elements, but is '",
                m_ports,
                "'");
    return order;
}

MampCoupling
MampArrayHelper::Import(const MampGeometry& geometry, double frequency) const
{
    const Eigen::MatrixXcd z = MampTouchstone::Load(m_touchstoneFile, frequency, m_waves);
    return mamp::InFile(m_touchstoneFile, [&] {
        return MampCoupling::FromImpedance(geometry, z, "touchstone", GetPortOrder(z.rows()));
    });
}

uint32_t
MampArrayHelper::CountActive(uint32_t ports) const
{
    const auto [active, assumed] = mamp::CountDriven(GetArraySettings(), ports);
    if (assumed && ports > 1)
    {
        mamp::WarnOnce("the first ",
                       active,
                       " of the antenna's ",
                       ports,
                       " ports are taken as driven; --active and --ports say which are");
    }
    MampRequire(active >= 1,
                m_touchstoneFile,
                " has ",
                ports,
                " ports, which the active and parasitic elements do not add up to");
    return active;
}

std::pair<MampGeometry, MampCoupling>
MampArrayHelper::ImportPatterns(double frequency) const
{
    MampRequire(!m_touchstoneFile.empty(), "patterns need the Touchstone file of their ports");
    MampRequire(m_geometryFile.empty(),
                "patterns describe the elements, so they cannot go with a geometry or a design");
    const mamp::Ports ports =
        mamp::ParsePorts(mamp::Input::Read(m_touchstoneFile), frequency, m_waves);
    const uint32_t size = ports.impedance.rows();
    const uint32_t active = CountActive(size);
    const mamp::PatternImport import{m_patternFiles,
                                     m_patternPower,
                                     m_patternUp,
                                     frequency != GetFrequency()};
    const mamp::SolvedAntenna antenna = import.Load(ports, GetPortOrder(size), frequency);
    return mamp::InFile(m_touchstoneFile, [&] { return mamp::Embed(antenna, active); });
}

MampArray
MampArrayHelper::Build() const
{
    MampRequire(m_ports.empty() || !m_touchstoneFile.empty(),
                "ports maps the ports of a Touchstone file, but none is given");
    MampRequire(m_touchstoneFile.empty() || (m_couplingFile.empty() && m_coupling == "induced-emf"),
                "a Touchstone file gives the coupling, so it cannot go with ",
                m_couplingFile.empty() ? "the coupling '" + m_coupling + "'" : "a coupling file");
    if (!m_patternFiles.empty())
    {
        const auto [geometry, coupling] = ImportPatterns(GetFrequency());
        return Assemble(geometry, coupling);
    }
    const MampGeometry geometry = GetGeometry();
    for (const std::string& sentence :
         mamp::ListOverridden(GetArraySettings(), m_geometryFile.empty() ? nullptr : &geometry))
    {
        mamp::WarnOnce(sentence);
    }
    if (m_touchstoneFile.empty() && m_couplingFile.empty())
    {
        return Build(geometry);
    }
    if (!m_couplingFile.empty())
    {
        return Assemble(geometry, MampCouplingFile::Load(m_couplingFile, geometry, GetFrequency()));
    }
    return Assemble(geometry, Import(geometry, GetFrequency()));
}

MampArray
MampArrayHelper::BuildAtFrequency(const MampArray& array, double frequency) const
{
    if (!m_patternFiles.empty() && array.GetGeometry().HasPatterns())
    {
        const auto [geometry, coupling] = ImportPatterns(frequency);
        return array.AtFrequency(frequency, geometry, coupling);
    }
    const bool imported =
        !m_touchstoneFile.empty() && array.GetCoupling().GetName() == "touchstone";
    MampRequire(imported || (m_coupling == "nec" && array.GetCoupling().GetName() == "nec"),
                "another frequency needs the coupling nec, or a Touchstone file: the induced-EMF "
                "model and a coupling file hold at one frequency only");
    MampNec nec = GetNec();
    nec.dipoleLength *= frequency / array.GetFrequency();
    return mamp::InFile(MampText("at ", frequency, " Hz"), [&] {
        return array.AtFrequency(frequency, [&](const MampGeometry& geometry) {
            return imported ? Import(geometry, frequency) : nec.Solve(geometry, frequency);
        });
    });
}

} // namespace ns3
