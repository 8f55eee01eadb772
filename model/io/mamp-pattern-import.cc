// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-pattern-import.h"

#include "../common/mamp-linear-algebra.h"
#include "../common/mamp-warn-once.h"
#include "mamp-far-field.h"
#include "mamp-files-read.h"
#include "mamp-gain-reference.h"
#include "mamp-source-table.h"

#include "ns3/mamp-dipole.h"

#include <Eigen/Geometry>

#include <algorithm>
#include <filesystem>
#include <set>

namespace ns3::mamp
{

namespace
{

using Path = std::filesystem::path;

/** A port's file, and what a table says of it. */
struct PortFile
{
    Path path;
    std::optional<Source> source;
    std::shared_ptr<const EmbeddedPattern> pattern{};
};

/** @return the files whose names have a number for the *, by that number */
std::vector<PortFile>
FindNumbered(const std::string& files, size_t ports)
{
    const std::string name = Path(files).filename().string();
    MampRequire(std::count(files.begin(), files.end(), '*') == 1 &&
                    name.find('*') != std::string::npos,
                "the patterns ",
                files,
                " must have one *, in the file's name");
    const std::string before = name.substr(0, name.find('*'));
    const std::string after = name.substr(name.find('*') + 1);
    std::map<uint64_t, Path> numbered;
    for (const Path& path : ListDirectory(Path(files).parent_path()))
    {
        const std::string own = path.filename().string();
        const size_t end = own.size() - after.size();
        const bool matches = own.size() > before.size() + after.size() && StartsWith(own, before) &&
                             own.substr(end) == after;
        const std::string digits = matches ? own.substr(before.size(), end - before.size()) : "x";
        if (digits.find_first_not_of("0123456789") == std::string::npos)
        {
            MampRequire(
                numbered.emplace(ToCount(digits, UINT32_MAX).value_or(UINT32_MAX), path).second,
                "two of the patterns ",
                files,
                " have the number ",
                digits);
        }
    }
    MampRequire(!numbered.empty(),
                "no file matches the patterns ",
                files,
                ", with a port number for the *");
    const uint64_t first = numbered.count(0) > 0 ? 0 : 1;
    std::vector<PortFile> found;
    for (uint64_t number = first; number < first + ports; ++number)
    {
        MampRequire(numbered.count(number) > 0,
                    "the Touchstone file has ",
                    ports,
                    " ports, but the patterns ",
                    files,
                    " lack the number ",
                    number);
        found.push_back({numbered.at(number), std::nullopt});
    }
    MampRequire(numbered.size() == ports,
                "the Touchstone file has ",
                ports,
                " ports, but ",
                numbered.size(),
                " files match the patterns ",
                files);
    return found;
}

/** Give the files what a table beside them says, if one lists them. PyAEDT's says the most. */
void
FindSources(std::vector<PortFile>& files, double frequency)
{
    const Path folder = files[0].path.parent_path();
    NoteRead(((folder.empty() ? "." : folder) / "").string()); // a table may yet be put there
    for (const Input& table : ReadSourceTables(folder))
    {
        const std::vector<Source> sources = ParseSources(table, frequency);
        size_t listed = 0;
        for (PortFile& file : files)
        {
            const auto source =
                std::find_if(sources.begin(), sources.end(), [&](const Source& each) {
                    return Lower(each.file) == Lower(file.path.filename().string());
                });
            file.source = source == sources.end() ? std::nullopt : std::optional(*source);
            listed += file.source ? 1 : 0;
        }
        if (listed > 0)
        {
            MampRequire(listed == files.size(),
                        table.name,
                        " lists only ",
                        listed,
                        " of the ",
                        files.size(),
                        " patterns");
            NoteRead(table.name, table.bytes);
            return;
        }
    }
}

/** @return the files of a table, by the numbers that end their names: JSON has no order of its own
 */
std::vector<PortFile>
FindListed(const Input& table, double frequency)
{
    std::multimap<uint64_t, PortFile> numbered;
    for (const Source& source : ParseSources(table, frequency))
    {
        const std::string stem = Path(source.file).stem().string();
        numbered.emplace(
            ToCount(stem.substr(stem.find_last_not_of("0123456789") + 1), UINT32_MAX).value_or(0),
            PortFile{Path(table.name).parent_path() / source.file, source});
    }
    std::vector<PortFile> files(numbered.size());
    std::transform(numbered.begin(), numbered.end(), files.begin(), [](const auto& entry) {
        return entry.second;
    });
    return files;
}

/** Put the files in the order of the ports, if each port has the name of a source. */
void
PairByName(std::vector<PortFile>& files, const std::map<uint32_t, std::string>& names)
{
    // HFSS leaves the first mode's number off a port's name.
    const auto trim = [](const std::string& name) {
        return Lower(name.size() > 2 && name.substr(name.size() - 2) == ":1"
                         ? name.substr(0, name.size() - 2)
                         : name);
    };
    std::map<std::string, PortFile> named;
    for (const PortFile& file : files)
    {
        named.emplace(file.source ? trim(file.source->name) : "", file);
    }
    std::vector<PortFile> paired;
    for (const auto& [port, name] : names)
    {
        if (const auto entry = named.extract(trim(name)); entry && port == paired.size())
        {
            paired.push_back(entry.mapped());
        }
    }
    if (paired.size() == files.size())
    {
        files = paired;
    }
    else if (!names.empty() && files[0].source)
    {
        WarnOnce("the sources of the patterns are not named as the Touchstone file's ports are, so "
                 "they are paired by number");
    }
}

/** @return the rotation from the solver's coordinates. Unless z is up or down, it faces along x. */
Eigen::Matrix3d
GetMounting(const std::string& up)
{
    const std::string name = Lower(StartsWith(up, "-") || StartsWith(up, "+") ? up.substr(1) : up);
    MampRequire(name == "x" || name == "y" || name == "z",
                "the axis that points up is x, y, z, -x, -y or -z, not ",
                Quote(up));
    const Eigen::Vector3d z = (up[0] == '-' ? -1 : 1) * Eigen::Vector3d::Unit(name[0] - 'x');
    const Eigen::Vector3d x = Eigen::Vector3d::Unit(name == "z" ? 0 : 2);
    Eigen::Matrix3d axes;
    axes << x, z.cross(x), z;
    return axes.transpose();
}

/** Throw MampError if a file's name has another frequency, as in CST's "farfield (f=2.4) [1]". */
void
RequireNamedFrequency(const Path& path, double frequency)
{
    const std::string name = path.filename().string();
    const size_t at = name.find("(f=");
    const double named =
        at == std::string::npos
            ? 0
            : ToHertz(name.substr(at + 3, name.find(')', at) - at - 3)).value_or(0);
    // Its unit is the project's.
    MampRequire(named <= 0 || std::abs(std::remainder(std::log10(frequency / named), 3)) < 1e-3,
                path.string(),
                " is named for another frequency than ",
                frequency,
                " Hz");
}

} // namespace

SolvedAntenna
PatternImport::Load(const Ports& ports, const std::vector<uint32_t>& order, double frequency) const
{
    const Eigen::Matrix3d mounting = GetMounting(up);
    std::vector<PortFile> named{{files, std::nullopt}};
    if (files.find('*') != std::string::npos)
    {
        named = FindNumbered(files, order.size());
    }
    else if (const Input input = Input::Read(files); LooksLikeSources(input))
    {
        named = FindListed(input, frequency);
    }
    SolvedAntenna antenna{{}, Reorder(ports.impedance, order), Reorder(ports.incidence, order), {}};
    std::vector<PortFile> found;
    bool isFfd = true;
    bool hasGains = true;
    for (const PortFile& file : named)
    {
        FarField field = ParseFarField(Input::Read(file.path.string()), frequency);
        MampRequire(field.hasFrequency || !needsFrequency,
                    file.path.string(),
                    " names no frequency, so it serves at the carrier only");
        if (!field.hasFrequency)
        {
            RequireNamedFrequency(file.path, frequency);
        }
        isFfd = isFfd && field.isFfd;
        hasGains = hasGains && field.hasGain;
        antenna.usualPowers = field.usualPowers;
        for (EmbeddedPattern& pattern : field.ports)
        {
            found.push_back(
                {file.path, file.source, std::make_shared<EmbeddedPattern>(std::move(pattern))});
        }
    }
    MampRequire(found.size() == order.size(),
                "the Touchstone file has ",
                order.size(),
                " ports, but ",
                files,
                " has patterns for ",
                found.size(),
                "; a * stands for the port number, and needs quotes in a shell");
    if (!found[0].source && isFfd)
    {
        FindSources(found, frequency);
    }
    PairByName(found, ports.names);

    for (const uint32_t port : order)
    {
        antenna.patterns.push_back(*found[port].pattern);
    }
    if (hasGains)
    {
        FindGainReference(antenna.patterns,
                          Multiply(Reorder(ports.reflection, order),
                                   Invert(antenna.incidence, "Z plus the references")));
    }
    for (size_t n = 0; n < order.size(); ++n)
    {
        EmbeddedPattern& pattern = antenna.patterns[n];
        if (const std::optional<Source>& source = found[order[n]].source; source && isFfd)
        {
            pattern.origin = source->position * frequency / MampDipole::SPEED_OF_LIGHT;
            pattern.incident = source->incident;
            pattern.accepted = source->accepted;
            pattern.radiated = source->radiated;
        }
        else if (isFfd && order.size() > 1)
        {
            WarnOnce("no table of positions lies beside ",
                     files,
                     ", so the fields are taken to share "
                     "one phase origin. HFSS may give each its own");
        }
        if (power > 0 && pattern.incident &&
            std::abs(*pattern.incident / power - 1) > (hasGains ? 1e-2 : 1e-3))
        {
            WarnOnce("--patternPower overrides the ",
                     *pattern.incident,
                     " W that the patterns state");
            pattern.accepted = pattern.accepted
                                   ? std::optional(*pattern.accepted * power / *pattern.incident)
                                   : std::nullopt;
        }
        pattern.incident = power > 0 ? power : pattern.incident;
    }
    const bool placed = found[0].source && HaveTheirPhases(antenna.patterns);
    if (placed)
    {
        WarnOnce(
            "the fields of ",
            files,
            " already have the phases of the positions in their table, so those are not added");
    }
    for (EmbeddedPattern& pattern : antenna.patterns)
    {
        pattern.origin = (placed ? 0 : 1) * mounting * pattern.origin;
        pattern.rotation = mounting * pattern.rotation;
    }
    return antenna;
}

} // namespace ns3::mamp
