// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-codebook-file.h"

#include "mamp-csv-reader.h"
#include "mamp-output-file.h"
#include "mamp-parsers.h"

#include "ns3/mamp-limits.h"

#include <algorithm>

namespace ns3
{

namespace
{

/// Every later release must read every earlier version.
constexpr uint32_t FORMAT = 1;
const std::vector<std::string> STRUCTURE_KEYS{"format", "active", "parasitic", "codewords"};

std::vector<std::string>
MakeHeader(uint32_t active, uint32_t parasitic)
{
    std::vector<std::string> header{"index"};
    for (uint32_t n = 1; n <= active; ++n)
    {
        header.push_back(MampText("v", n, "_re"));
        header.push_back(MampText("v", n, "_im"));
    }
    for (uint32_t k = 1; k <= parasitic; ++k)
    {
        header.push_back(MampText("b", k));
    }
    return header;
}

std::string
FormatNote(const std::string& key, const std::string& value)
{
    MampRequire(!key.empty() && key == mamp::Lower(mamp::Trim(key)) &&
                    key.find_first_of(":,\"\r\n") == std::string::npos &&
                    std::count(STRUCTURE_KEYS.begin(), STRUCTURE_KEYS.end(), key) == 0,
                "a codebook note cannot have the key ",
                mamp::Quote(key));
    std::string line = "# " + key + ": " + value;
    // Whatever could start a new line or field would break the table for other readers.
    std::replace_if(
        line.begin(),
        line.end(),
        [](char c) { return static_cast<uint8_t>(c) < ' ' || c == ',' || c == ';' || c == '"'; },
        ' ');
    return line + "\n";
}

bool
ReadSwitch(const mamp::CsvReader& reader, const std::string& field)
{
    const std::string word = mamp::Lower(field);
    const std::optional<uint64_t> state =
        word == "true" ? 1 : (word == "false" ? 0 : mamp::ToCount(field, 1));
    if (!state)
    {
        reader.Require(false, "a switch must be 0 or 1, but is ", mamp::Quote(field));
    }
    return *state == 1;
}

} // namespace

void
MampCodebookFile::Save(const std::string& path, const MampCodebook& codebook)
{
    const uint32_t active = codebook.Get(0).voltages.size();
    const uint32_t parasitic = codebook.Get(0).switches.size();
    std::string text = MampText("# format: ",
                                FORMAT,
                                "\n# active: ",
                                active,
                                "\n# parasitic: ",
                                parasitic,
                                "\n# codewords: ",
                                codebook.GetSize(),
                                "\n");
    for (const auto& [key, value] : codebook.GetNotes())
    {
        text += FormatNote(key, value);
    }
    for (const std::string& column : MakeHeader(active, parasitic))
    {
        text += column + ",";
    }
    text.back() = '\n';
    for (uint32_t index = 0; index < codebook.GetSize(); ++index)
    {
        const MampCodeword& codeword = codebook.Get(index);
        text += std::to_string(index);
        for (uint32_t n = 0; n < active; ++n)
        {
            text += "," + mamp::ToText(codeword.voltages(n).real()) + "," +
                    mamp::ToText(codeword.voltages(n).imag());
        }
        for (uint32_t k = 0; k < parasitic; ++k)
        {
            text += codeword.switches[k] ? ",1" : ",0";
        }
        text += '\n';
    }
    MampOutputFile::Save(path, text);
}

MampCodebook
mamp::ParseCodebook(Input input)
{
    CsvReader reader(std::move(input));
    const std::vector<std::string> header = reader.FindHeader("index");
    const uint32_t format = reader.GetCountNote("format", 1, UINT32_MAX);
    reader.Require(format <= FORMAT,
                   "the codebook has format ",
                   format,
                   ", but this release reads only up to ",
                   FORMAT);
    const uint32_t active = reader.GetCountNote("active", 1, MampLimits::ELEMENTS);
    const uint32_t parasitic = reader.GetCountNote("parasitic", 0, MampLimits::ELEMENTS - active);
    const uint32_t size = reader.GetCountNote("codewords", 1, 1U << MampLimits::BITS);
    std::vector<size_t> columns;
    for (const std::string& column : MakeHeader(active, parasitic))
    {
        columns.push_back(reader.FindColumn(header, column));
    }
    for (const std::string& surplus :
         {MampText("v", active + 1, "_re"), MampText("b", parasitic + 1)})
    {
        reader.Require(std::count(header.begin(), header.end(), surplus) == 0,
                       "the header has the column ",
                       surplus,
                       ", but the notes say ",
                       active,
                       " actives and ",
                       parasitic,
                       " parasitics");
    }
    const size_t last = *std::max_element(columns.begin(), columns.end());
    MampCodebook::Notes notes = reader.GetNotes();
    for (const std::string& key : STRUCTURE_KEYS)
    {
        notes.erase(key);
    }

    std::vector<MampCodeword> codewords(size);
    uint32_t rows = 0;
    for (; reader.NextRow(); ++rows)
    {
        reader.RequireFields(last + 1, header.size());
        const auto field = [&](size_t k) -> const std::string& {
            return reader.GetFields()[columns[k]];
        };
        const std::optional<uint64_t> index = ToCount(field(0), size - 1);
        reader.Require(index && codewords[*index].voltages.size() == 0,
                       "each index from 0 to ",
                       size - 1,
                       " must occur once, but here is ",
                       Quote(field(0)));
        MampCodeword& codeword =
            codewords[*index] = {Eigen::VectorXcd(active), MampSwitches(parasitic)};
        for (uint32_t n = 0; n < active; ++n)
        {
            codeword.voltages(n) = std::complex<double>{reader.GetNumber(field(1 + 2 * n)),
                                                        reader.GetNumber(field(2 + 2 * n))};
        }
        for (uint32_t k = 0; k < parasitic; ++k)
        {
            codeword.switches[k] = ReadSwitch(reader, field(1 + 2 * active + k));
        }
        reader.Require(std::isnormal(codeword.voltages.squaredNorm()),
                       "the voltages must be finite and not all zero");
        reader.CheckLastField(reader.GetFields()[last]);
    }
    reader.Require(rows == size, "the file ends after ", rows, " of its ", size, " codewords");
    return MampCodebook(std::move(codewords), std::move(notes));
}

MampCodebook
MampCodebookFile::Load(const std::string& path)
{
    return mamp::ParseCodebook(mamp::Input::Read(path));
}

MampCodebook
MampCodebookFile::Load(const std::string& path, const MampArray& array)
{
    MampCodebook codebook = Load(path);
    for (const std::string& key : mamp::InFile(path, [&] { return codebook.Check(array); }))
    {
        if (key == "feed")
        {
            MampWarn(path,
                     " was trained for the source impedance '",
                     codebook.GetNotes().at(key),
                     "', but is run with '",
                     codebook.ResolveFeed(array).GetFeed().GetName(),
                     "'");
            continue;
        }
        MampWarn(path,
                 " was trained for an array with other ",
                 key == "positions" ? "geometry" : key,
                 "; its currents are recomputed for this one");
    }
    return codebook;
}

} // namespace ns3
