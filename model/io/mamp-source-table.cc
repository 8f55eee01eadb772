// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-source-table.h"

#include "mamp-field-block.h"
#include "mamp-parsers.h"

#include "ns3/mamp-limits.h"

#define BOOST_BIND_GLOBAL_PLACEHOLDERS // or Boost 1.73 to 1.75 complain of their own parser
#include <boost/property_tree/json_parser.hpp>

#include <algorithm>
#include <numeric>

namespace ns3::mamp
{

namespace
{

using Tree = boost::property_tree::ptree;

std::string
ToFileName(std::string_view path)
{
    const std::string name(path.substr(path.find_last_of("/\\") + 1));
    return GetExtension(name) == "ffd" ? name : name + ".ffd";
}

std::vector<Source>
ReadTable(LineReader& reader)
{
    std::vector<Source> sources;
    bool pastHeader = false;
    while (const auto line = reader.Next())
    {
        if (!pastHeader || line->find_first_not_of(" \t;,\"") == std::string_view::npos)
        {
            pastHeader = pastHeader || Lower(*line).find("source name") != std::string::npos;
            continue;
        }
        // A source's name may have blanks and commas, so the fields are counted from the end.
        std::vector<std::string_view> fields = Split(*line, " \t;\"");
        const auto hasPosition = [&] {
            return fields.size() >= 5 &&
                   std::all_of(fields.end() - 3, fields.end(), [](std::string_view field) {
                       return ToNumber(field) && field.back() != ',';
                   });
        };
        fields = hasPosition() ? fields : Split(*line, " \t;\",");
        reader.Require(hasPosition(),
                       "expected a source's name, its file, and X, Y and Z in metres");
        const auto file = fields.end() - 4;
        const std::string name(fields[0].data(), file[-1].data() + file[-1].size());
        sources.push_back({name,
                           ToFileName(*file),
                           {*ToNumber(file[1]), *ToNumber(file[2]), *ToNumber(file[3])}});
        reader.CheckLastField(fields.back());
    }
    reader.Require(pastHeader,
                   "found no header 'Source Name  File Name  X  Y  Z'. To name far-field "
                   "files themselves, put * for the port number");
    return sources;
}

/** @return a power that is one number, or a map from frequencies in hertz or with a unit */
std::optional<double>
ReadPower(const Tree& element, const char* key, double frequency, bool isConstant)
{
    const auto power = element.get_child_optional(key);
    if (!power)
    {
        return std::nullopt;
    }
    std::optional<double> found = ToNumber(power->data());
    for (const auto& [label, value] : *power)
    {
        if (std::abs(ToHertz(label).value_or(0) / frequency - 1) < 1e-6 || (isConstant && !found))
        {
            found = ToNumber(value.data());
        }
    }
    return found > 0 ? found : std::nullopt;
}

Source
ToSource(const std::string& name, const Tree& element, double frequency)
{
    const Tree none;
    std::vector<double> place;
    for (const auto& coordinate : element.get_child("location", none))
    {
        place.push_back(ToNumber(coordinate.second.data()).value_or(NAN));
    }
    const std::string file = element.get_child("file_name", none).data();
    MampRequire(place.size() == 3 && Eigen::Vector3d(place.data()).allFinite() && !file.empty(),
                "the element ",
                Quote(name),
                " needs a file name, and a location of three numbers in metres");
    return {name,
            ToFileName(file),
            Eigen::Vector3d(place.data()),
            ReadPower(element, "incident_power", frequency, true),
            ReadPower(element, "accepted_power", frequency, false),
            ReadPower(element, "radiated_power", frequency, false)};
}

std::vector<Source>
ReadJson(std::string_view text, double frequency)
{
    int depth = 0;
    bool quoted = false;
    for (size_t at = 0; at < text.size(); at += text[at] == '\\' ? 2 : 1)
    {
        const char c = text[at];
        quoted = quoted != (c == '"');
        depth += quoted ? 0 : (c == '[' || c == '{') - (c == ']' || c == '}');
        MampRequire(depth < 100, "the JSON is nested too deeply"); // the parser recurses
    }
    Tree tree;
    try
    {
        std::istringstream stream{std::string(text)};
        boost::property_tree::read_json(stream, tree);
    }
    catch (const boost::property_tree::json_parser_error& error)
    {
        MampFail("line ", error.line(), " is damaged JSON: ", error.message());
    }
    const Tree none;
    std::vector<Source> sources;
    for (const auto& [name, element] : tree.get_child("element_pattern", none))
    {
        sources.push_back(ToSource(name, element, frequency));
    }
    return sources;
}

/** @return each element of XML that has a tag, from its attributes on; none nests in its like */
std::vector<std::string_view>
FindElements(std::string_view text, const std::string& tag)
{
    std::vector<std::string_view> elements;
    for (size_t at = text.find("<" + tag); at != std::string_view::npos;
         at = text.find("<" + tag, at))
    {
        at += 1 + tag.size();
        if (text.substr(at, 1).find_first_of("> \t\n") == 0)
        {
            const size_t end = text.find("</" + tag + ">", at);
            MampRequire(end != std::string_view::npos,
                        "<",
                        tag,
                        "> is not closed; the file may be cut short");
            elements.push_back(text.substr(at, end - at));
            at = end;
        }
    }
    return elements;
}

/** @return the text in the first element of a tag; empty if there is none */
std::string
GetContent(std::string_view text, const std::string& tag)
{
    const std::vector<std::string_view> found = FindElements(text, tag);
    const auto lines = found.empty() ? found : Split(found[0].substr(found[0].find('>') + 1), "\n");
    return std::string(Trim(
        std::accumulate(lines.begin(),
                        lines.end(),
                        std::string(),
                        [](std::string all, std::string_view line) { return all.append(line); })));
}

/** @return the value of an element's first attribute */
std::string
GetLabel(std::string_view element)
{
    const size_t start = element.find_first_of("'\">");
    return start == std::string_view::npos || element[start] == '>'
               ? ""
               : std::string(element.substr(start + 1,
                                            element.find(element[start], start + 1) - start - 1));
}

std::vector<Source>
ReadXml(std::string_view text, double frequency)
{
    std::vector<Source> sources;
    for (const std::string_view patterns : FindElements(text, "ElementPatterns"))
    {
        for (const std::string_view source : FindElements(patterns, "Source"))
        {
            Tree element;
            element.put("file_name", GetContent(source, "Filename"));
            Tree& place = element.put_child("location", {});
            const std::string location = GetContent(source, "ReferenceLocation");
            for (const std::string_view coordinate : SplitNumbers(location, 3))
            {
                place.push_back({"", Tree(std::string(coordinate))});
            }
            for (const auto& [key, tag] : {std::pair{"incident_power", "IncidentPower"},
                                           {"accepted_power", "AcceptedPower"},
                                           {"radiated_power", "RadiatedPower"}})
            {
                Tree& powers = element.put_child(key, {});
                for (const std::string_view power : FindElements(source, "Power"))
                {
                    powers.push_back({GetLabel(power), Tree(GetContent(power, tag))});
                }
            }
            sources.push_back(ToSource(GetLabel(source), element, frequency));
        }
    }
    return sources;
}

} // namespace

bool
LooksLikeSources(const Input& input)
{
    std::string letters = Lower(input.bytes.substr(0, 1 << 20));
    letters.erase(
        std::remove_if(letters.begin(),
                       letters.end(),
                       [](char c) { return (c < 'a' || c > 'z') && c != '{' && c != '<'; }),
        letters.end());
    return letters.find("sourcenamefilename") != std::string::npos ||
           letters.find("elementpattern{") != std::string::npos ||
           letters.find("<elementpatterns") != std::string::npos;
}

std::vector<Input>
ReadSourceTables(const std::filesystem::path& folder)
{
    std::vector<Input> tables;
    for (const char* extension : {"json", "xml", "txt"})
    {
        for (const std::filesystem::path& path : ListDirectory(folder))
        {
            std::error_code error;
            if (GetExtension(path.string()) != extension ||
                std::filesystem::file_size(path, error) > 1 << 24)
            {
                continue;
            }
            if (Input table = Input::Peek(path.string()); LooksLikeSources(table))
            {
                tables.push_back(std::move(table));
            }
        }
    }
    return tables;
}

std::vector<Source>
ParseSources(Input input, double frequency)
{
    const std::string name = input.name;
    LineReader reader(std::move(input), Wanted::PATTERN);
    const size_t start = reader.GetText().find_first_not_of(" \t\n");
    const char first = start == std::string_view::npos ? ' ' : reader.GetText()[start];
    const bool isXml = reader.GetText().find("<ElementPatterns") != std::string_view::npos;
    std::vector<Source> sources =
        first == '{' || isXml
            ? InFile(name,
                     [&] { return (isXml ? ReadXml : ReadJson)(reader.GetText(), frequency); })
            : ReadTable(reader);
    MampRequire(!sources.empty() && sources.size() <= MampLimits::ELEMENTS,
                name,
                " lists ",
                sources.size(),
                " element patterns; expected 1 to ",
                MampLimits::ELEMENTS);
    return sources;
}

} // namespace ns3::mamp
