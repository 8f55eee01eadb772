// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-array-helper.h"

#include "../model/array/mamp-part-checks.h"
#include "../model/common/mamp-degree.h"
#include "../model/common/mamp-linear-algebra.h"
#include "../model/common/mamp-quantity.h"
#include "../model/common/mamp-warn-once.h"
#include "../model/io/mamp-design-file.h"
#include "../model/io/mamp-parsers.h"
#include "../model/io/mamp-pattern-import.h"
#include "settings/mamp-attributes.h"
#include "settings/mamp-conflicts.h"
#include "settings/mamp-rules.h"
#include "settings/mamp-setting-text.h"

#include "ns3/double.h"
#include "ns3/mamp-antenna-array.h"
#include "ns3/mamp-coupling-file.h"
#include "ns3/mamp-dipole.h"
#include "ns3/mamp-limits.h"
#include "ns3/mamp-part-file.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <mutex>
#include <numeric>

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampArrayHelper);

namespace
{

/// The share of its own frequency by which a design may be moved without a warning.
constexpr double DESIGN_REACH = 0.1;

std::string
OfAntenna(const std::string& name)
{
    return "ns3::MampAntennaArray::" + name;
}

/** @return the baseline of a text such as 10x1 or 4x4x2 */
MampBaseline
ParsePanel(const std::string& text)
{
    std::vector<uint32_t> counts;
    for (const std::string_view piece : mamp::Split(text, "xX"))
    {
        counts.push_back(mamp::ToCount(piece, MampLimits::ELEMENTS).value_or(0));
    }
    counts.resize(counts.size() == 2 ? 3 : counts.size(), 1);
    MampRequire(counts.size() == 3 && counts[0] > 0 && counts[1] > 0 && counts[2] > 0 &&
                    counts[2] <= 2,
                "a panel needs its rows and columns, as in 10x1 or 8x4, and x2 after them if it "
                "has crossed pairs; but it has '",
                text,
                "'");
    const bool isCrossed = counts[2] == 2;
    return {"direct",
            counts[1] * counts[2],
            MampText("panel-", counts[0], "x", counts[1], isCrossed ? "x2" : ""),
            counts[0],
            isCrossed};
}

MampGeometry
MakePanel(const MampBaseline& panel, double tiltDegrees)
{
    const double tilt = tiltDegrees * mamp::DEGREE;
    return panel.isCrossed ? MampGeometry::CrossedPanel(panel.panelRows, panel.elements / 2, tilt)
                           : MampGeometry::Panel(panel.panelRows, panel.elements, tilt);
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
                          "The model of the coupling between elements: induced-emf, the paper's "
                          "formulas, or nec, the full-wave solver",
                          StringValue("induced-emf"),
                          MakeStringAccessor(&Self::m_coupling),
                          MakeStringChecker())
            .AddAttribute("GeometryFile",
                          "The CSV file of x, y, role and perhaps length, or the built-in design, "
                          "whose positions replace the rings",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_geometryFile),
                          MakeStringChecker())
            .AddAttribute("GeometryUnit",
                          "The unit of length of a geometry file that names none: wavelengths, m, "
                          "cm or mm; empty means wavelengths",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_geometryUnit),
                          MakeStringChecker())
            .AddAttribute("TouchstoneFile",
                          "The Touchstone file from which to take the impedance matrix",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_touchstoneFile),
                          MakeStringChecker())
            .AddAttribute(
                "Waves",
                "The waves by which the Touchstone file defines S at complex port impedances: "
                "travelling, power or pseudo; empty takes what it says, or else travelling",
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
                          "The files of each Touchstone port's far field, from CST, Feko or HFSS, "
                          "as in port_*.ffs with * for the port number; or HFSS's table of them",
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
                          "The file of a saved solver result, from which to take the impedance and "
                          "radiation matrices",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_couplingFile),
                          MakeStringChecker())
            .AddAttribute("Part",
                          "The component at each parasitic, in place of the on and off loads: "
                          "bar65, varactor, varactor-N for N steps, sp4t, or a file",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_part),
                          MakeStringChecker())
            .AddAttribute("Loads",
                          "The load of each state, starting with the open switch, as a value in "
                          "ohm or a Touchstone file, as in 3.5-123j,0.65+9j; it replaces Part",
                          StringValue(""),
                          MakeStringAccessor(&Self::m_loads),
                          MakeStringChecker())
            .AddAttribute("Series",
                          "The fixed reactance in series with each parasitic's load, in ohm",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_series),
                          mamp::MakeQuantityChecker("ohm", -1e9, 1e9))
            .AddAttribute("Q",
                          "The quality factor of the fixed series reactance; 0 if it has no loss",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_q),
                          MakeDoubleChecker<double>(0, 1e9))
            .AddAttribute("Conductivity",
                          "The conductivity of the wires, in S/m, such as 5.8e7 for copper; 0 if "
                          "they have no loss",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_conductivity),
                          MakeDoubleChecker<double>(0, 1e15))
            .AddAttribute("FrontEnd",
                          "The network that drives an array without parasitics: direct, an RF "
                          "chain for each element; hybrid, two chains and phase shifters; or "
                          "select, two chains and switches",
                          StringValue("direct"),
                          MakeStringAccessor(&Self::m_frontEnd),
                          MakeStringChecker())
            .AddAttribute("PhaseBits",
                          "The resolution of a hybrid's phase shifters, in bits",
                          UintegerValue(3),
                          MakeUintegerAccessor(&Self::m_phaseBits),
                          MakeUintegerChecker<uint32_t>(1, 8))
            .AddAttribute("ShifterLoss",
                          "The loss of a hybrid's phase shifters if they follow the amplifiers, in "
                          "dB; 0 puts an amplifier after each",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_shifterLoss),
                          mamp::MakeQuantityChecker("dB", 0, 60))
            .AddAttribute("Reflector",
                          "The distance from the array's x axis back to a conducting plane, in "
                          "wavelengths; the array then faces +y. 0 for none",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Self::m_reflector),
                          MakeDoubleChecker<double>(0, 1000))
            .AddAttribute(
                "Panel",
                "The rows and columns of a panel of TR 38.901's elements, as in 10x1, in place of "
                "dipoles; 4x4x2 has crossed pairs. Each column and polarisation has an RF chain",
                StringValue(""),
                MakeStringAccessor(&Self::m_panel),
                MakeStringChecker())
            .AddAttribute("PanelTilt",
                          "The electrical tilt of a panel's columns below the horizon, in degrees",
                          DoubleValue(12),
                          MakeDoubleAccessor(&Self::m_panelTilt),
                          MakeDoubleChecker<double>(-90, 90))
            .AddAttribute("DipoleLength",
                          "The length of each dipole for the coupling nec, in wavelengths",
                          DoubleValue(nec.dipoleLength),
                          MakeDoubleAccessor(&Self::m_dipoleLength),
                          MakeDoubleChecker<double>(0.3, 0.7))
            .AddAttribute("WireRadius",
                          "The radius of each wire, for the coupling nec or for the loss of a "
                          "Conductivity, in m",
                          DoubleValue(nec.wireRadius),
                          MakeDoubleAccessor(&Self::m_wireRadius),
                          mamp::MakeQuantityChecker("m", 0, 1))
            .AddAttribute(
                "Segments",
                "The number of segments of each dipole for the coupling nec, which must be odd",
                UintegerValue(nec.segments),
                MakeUintegerAccessor(&Self::m_segments),
                MakeUintegerChecker<uint32_t>(5, 1001))
            .AddAttribute("NecProgram",
                          "The name or the path of the program nec2c",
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
    return {m_dipoleLength, m_wireRadius, m_segments, m_necProgram, m_conductivity};
}

MampSettings
MampArrayHelper::GetArraySettings() const
{
    MampSettings settings = mamp::WithAttributesOf(GetSettings(), *this);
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
                          .With(OfAntenna("Stuck"), "")
                          .Create<MampAntennaArray>();
    MampLoads loads = lone->GetArray().GetLoads();
    if (geometry.GetNumParasitic() > 0)
    {
        loads.series = m_series;
        loads.q = m_q;
    }
    if (geometry.GetNumParasitic() > 0 && !(m_loads + m_part).empty())
    {
        loads.part = std::make_shared<const MampPart>(
            m_loads.empty() ? MampPartFile::Load(m_part, GetFrequency())
                            : MampPartFile::FromList(m_loads, GetFrequency()));
    }
    return MampArray(geometry, coupling, loads, GetFrequency())
        .WithFeed(GetFeed())
        .WithFeedLoss(lone->GetArray().GetFeedLossDb());
}

MampArray
MampArrayHelper::Finish(const MampGeometry& geometry, const MampCoupling& coupling) const
{
    const MampSettings settings = GetArraySettings();
    MampFaults faults = MampFaults::Parse(settings.Get<StringValue>(OfAntenna("Stuck")));
    faults.tolerance =
        geometry.GetNumParasitic() > 0 ? settings.Get<DoubleValue>(OfAntenna("LoadTolerance")) : 0;

    const MampArray array = Assemble(geometry, coupling).WithFrontEnd(MakeFrontEnd(m_frontEnd));
    mamp::WarnOfAlikeStates(array);
    return array.WithFaults(faults);
}

std::shared_ptr<const MampFrontEnd>
MampArrayHelper::MakeFrontEnd(const std::string& kind) const
{
    MampRequire(kind == "direct" || kind == "hybrid" || kind == "select",
                "unknown front end '",
                kind,
                "': expected direct, hybrid or select");
    if (kind == "direct")
    {
        return nullptr;
    }
    return kind == "hybrid" ? MampFrontEnd::Hybrid(m_phaseBits, m_shifterLoss)
                            : MampFrontEnd::Selection();
}

double
MampArrayHelper::GetReflector() const
{
    return m_reflector;
}

MampGeometry
MampArrayHelper::GetGeometry() const
{
    return GetElements().WithReflector(m_reflector);
}

MampGeometry
MampArrayHelper::GetElements() const
{
    const MampSettings settings = GetArraySettings();
    mamp::CheckSettings(settings, mamp::OF_ELEMENTS);
    if (!m_panel.empty())
    {
        return MakePanel(ParsePanel(m_panel), m_panelTilt);
    }
    if (!m_patternFiles.empty())
    {
        return ImportPatterns(GetFrequency()).first;
    }
    if (m_geometryFile.empty())
    {
        return MampGeometry::Rings(settings.Get<UintegerValue>(OfAntenna("Active")),
                                   settings.Get<UintegerValue>(OfAntenna("Parasitic")),
                                   settings.Get<DoubleValue>(OfAntenna("RingRadius")),
                                   settings.Get<DoubleValue>(OfAntenna("Spacing")));
    }
    mamp::DesignFile file = mamp::DesignFile::Load(m_geometryFile, GetFrequency(), m_geometryUnit);
    const auto off = mamp::ToNumber(file.settings["xoff"]);
    const bool hasPart = !(m_part + m_loads).empty();
    if (!hasPart && (off ? mamp::OverlooksLoad(settings, *off)
                         : file.settings.count("part") + file.settings.count("loads") > 0))
    {
        mamp::WarnOnce("only the positions of ",
                       m_geometryFile,
                       " are used; --design takes its loads too");
    }
    else if (const double own = file.GetFrequency();
             own > 0 && std::abs(GetFrequency() / own - 1) > DESIGN_REACH)
    {
        mamp::WarnOnce(
            m_geometryFile,
            " was designed for ",
            own / 1e9,
            " GHz. At ",
            GetFrequency() / 1e9,
            " GHz it is another antenna, since its wires",
            hasPart ? " and its part" : "",
            " do not scale with the wavelength; mamp-co-design finds a design for that frequency");
    }
    if (m_reflector == 0 && file.settings.count("reflector") > 0)
    {
        mamp::WarnOnce(m_geometryFile, " was made for a reflector, but runs without one");
    }
    return file.geometry;
}

MampArray
MampArrayHelper::Build(const MampGeometry& geometry) const
{
    const MampGeometry backed =
        geometry.FacesForward() ? geometry : geometry.WithReflector(m_reflector);
    return Finish(backed, Couple(backed));
}

MampCoupling
MampArrayHelper::Couple(const MampGeometry& geometry) const
{
    MampRequire(m_coupling == "induced-emf" || m_coupling == "nec",
                "unknown coupling '",
                m_coupling,
                "': expected induced-emf or nec");
    if (geometry.GetPanelRows() > 0)
    {
        return MampCoupling::InducedEmf(geometry);
    }
    const MampNec nec = GetNec();
    // Attributes pass through text in a ConfigStore, so they may come back slightly off.
    MampRequire(m_coupling == "nec" || std::abs(nec.dipoleLength - MampNec().dipoleLength) < 1e-9,
                "the induced-EMF model is of half-wave dipoles; another dipoleLength needs the "
                "coupling nec");
    return m_coupling == "nec"
               ? nec.Solve(geometry, GetFrequency())
               : MampCoupling::InducedEmf(geometry).WithLoss(
                     MampDipole::GetLossResistance(m_conductivity, m_wireRadius, GetFrequency()));
}

MampArray
MampArrayHelper::BuildFullyActive(uint32_t active) const
{
    const bool isSector = m_reflector > 0 || !m_panel.empty();
    const double spacing = mamp::GetBaselineSpacing(GetArraySettings(), isSector);
    const MampGeometry geometry = isSector
                                      ? MampGeometry::Grid(active, 1, spacing).WithReflector(0.25)
                                      : MampGeometry::FullyActive(active, spacing);
    return Assemble(geometry, Couple(geometry));
}

MampArray
MampArrayHelper::BuildBaseline(const std::string& name) const
{
    const MampBaseline baseline = MampBaseline::Parse(name);
    if (baseline.panelRows > 0)
    {
        const MampGeometry panel = MakePanel(baseline, m_panelTilt);
        // Its ports have 50 ohm, whatever source impedance suits the dipoles.
        return Assemble(panel, Couple(panel))
            .WithFeed(GetFeed().IsMatched() ? MampFeed() : MampFeed(50.0));
    }
    return BuildFullyActive(baseline.elements).WithFrontEnd(MakeFrontEnd(baseline.frontEnd));
}

MampBaseline
MampBaseline::Parse(const std::string& text)
{
    const size_t dash = text.find('-');
    const std::string kind = dash == std::string::npos ? "active" : text.substr(0, dash);
    if (kind == "panel")
    {
        return ParsePanel(text.substr(dash + 1));
    }
    const uint32_t elements =
        mamp::ToCount(text.substr(dash + 1), MampLimits::ELEMENTS).value_or(0);
    MampRequire(elements > 0 && (kind == "active" || kind == "hybrid" || kind == "select"),
                "baselines must be distinct element counts from 1 to ",
                MampLimits::ELEMENTS,
                ", or hybrid-N, select-N or panel-RxC, as in 2,8,hybrid-16; or none. But one is '",
                text,
                "'");
    return {kind == "active" ? "direct" : kind, elements, MampText(kind, "-", elements)};
}

std::vector<MampBaseline>
MampBaseline::ParseList(const std::string& list)
{
    std::vector<MampBaseline> baselines;
    for (const std::string_view piece :
         mamp::Split(list == "none" ? std::string_view() : list, ", "))
    {
        std::vector<std::string> names{std::string(piece)};
        if (piece.find(':') != std::string_view::npos)
        {
            const std::vector<double> counts = mamp::ReadNumbers(names[0]);
            names.resize(counts.size());
            std::transform(counts.begin(), counts.end(), names.begin(), mamp::ToText);
        }
        for (const std::string& name : names)
        {
            const MampBaseline next = Parse(name);
            MampRequire(
                std::none_of(baselines.begin(),
                             baselines.end(),
                             [&](const MampBaseline& each) { return each.name == next.name; }),
                "baselines must be distinct, but ",
                next.name,
                " is there twice");
            baselines.push_back(next);
        }
    }
    return baselines;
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

MampCoupling
MampArrayHelper::SweepImported(const MampCoupling& coupling, const MampGeometry& geometry) const
{
    const mamp::Input file = mamp::Input::Read(m_touchstoneFile);
    // Every cell of every run asks for the same few frequencies, and a solver's file is long.
    const auto known = std::make_shared<std::map<double, Eigen::MatrixXcd>>();
    return coupling.WithSweep([coupling,
                               file,
                               known,
                               mutex = std::make_shared<std::mutex>(),
                               waves = m_waves,
                               frequency = GetFrequency(),
                               order = GetPortOrder(geometry.GetNumElements())](double ratio) {
        const std::lock_guard lock(*mutex);
        for (const double each : {1.0, ratio})
        {
            if (known->count(each) == 0)
            {
                known->emplace(
                    each,
                    mamp::Reorder(mamp::ParsePorts(file, each * frequency, waves).impedance,
                                  order));
            }
        }
        // An ampere at a port radiates as it does at the centre, so the resistances stay too.
        Eigen::MatrixXcd z = coupling.GetImpedance();
        z.imag() += (known->at(ratio) - known->at(1)).imag();
        return MampCoupling::FromSolver(z, coupling.GetRadiation(), coupling.GetName());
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
    mamp::CheckSettings(GetArraySettings(), mamp::OF_ELEMENTS | mamp::OF_ARRAY);
    const double frequency = GetFrequency();
    MakeFrontEnd(m_frontEnd); // so that a wrong name shows before any solver runs
    if (!m_patternFiles.empty() && m_reflector == 0) // else GetGeometry() says why not
    {
        const auto [geometry, coupling] = ImportPatterns(frequency);
        return Finish(geometry, SweepImported(coupling, geometry));
    }
    const MampGeometry geometry = GetGeometry();
    mamp::CheckSettings(GetArraySettings(),
                        mamp::OF_ARRAY,
                        {m_geometryFile.empty() ? nullptr : &geometry});
    if (m_touchstoneFile.empty() && m_couplingFile.empty())
    {
        return Build(geometry);
    }
    return Finish(geometry,
                  m_couplingFile.empty()
                      ? SweepImported(Import(geometry, frequency), geometry)
                      : MampCouplingFile::Load(m_couplingFile, geometry, frequency));
}

MampArray
MampArrayHelper::BuildAtFrequency(const MampArray& array, double frequency) const
{
    if (!m_patternFiles.empty() && array.GetGeometry().HasPatterns())
    {
        const auto [geometry, coupling] = ImportPatterns(frequency);
        return array.AtFrequency(frequency, geometry, coupling);
    }
    MampRequire(array.GetGeometry().GetPanelRows() == 0,
                "a panel has no band: TR 38.901 gives its element one pattern for all frequencies");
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
