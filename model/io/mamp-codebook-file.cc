// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-codebook-file.h"

#include "../channel/mamp-channel-names.h"
#include "../codebook/mamp-codebook-misfit.h"
#include "../codebook/mamp-training-note.h"
#include "mamp-csv-reader.h"
#include "mamp-output-file.h"
#include "mamp-parsers.h"

#include "ns3/mamp-limits.h"

#include <algorithm>
#include <array>

namespace ns3
{

namespace
{

/// With two states, a codebook's format is its highest rank. Every later release must read each.
constexpr uint32_t FORMAT = 3;
const std::vector<std::string> STRUCTURE_KEYS{"format", "active", "parasitic", "codewords"};
/// Format 3 has these in place of "parasitic". In earlier ones they are notes like any other.
const std::vector<std::string> STATE_KEYS{"controls", "states", "ranks"};

/** What sizes a codebook's table. */
struct Structure
{
    uint32_t ranks;
    uint32_t active;
    uint32_t controls; ///< Loads or shifters
    uint32_t size;
    uint32_t states{2};

    const char* GetLetter() const
    {
        return states > 2 ? "s" : "b";
    }
};

std::vector<std::string>
MakeHeader(const Structure& structure)
{
    const auto [ranks, active, controls, size, states] = structure;
    std::vector<std::string> header{"index"};
    for (uint32_t n = 1; n <= active; ++n)
    {
        header.push_back(MampText("v", n, "_re"));
        header.push_back(MampText("v", n, "_im"));
    }
    for (uint32_t k = 1; k <= controls; ++k)
    {
        header.push_back(MampText(structure.GetLetter(), k));
    }
    if (ranks > 1)
    {
        header.insert(header.end(), {"rank", "layer"});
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

std::string
FormatRow(uint32_t index, const MampCodeword& codeword, uint32_t states)
{
    std::string row = std::to_string(index);
    for (Eigen::Index n = 0; n < codeword.voltages.size(); ++n)
    {
        row += "," + mamp::ToText(codeword.voltages(n).real()) + "," +
               mamp::ToText(codeword.voltages(n).imag());
    }
    for (const uint32_t state : MampUnpackStates(codeword.switches, states))
    {
        row += "," + std::to_string(state);
    }
    return row;
}

uint32_t
ReadState(const mamp::CsvReader& reader, const std::string& field, uint32_t states)
{
    const std::string word = mamp::Lower(field);
    const std::optional<uint64_t> state =
        word == "true" ? 1 : (word == "false" ? 0 : mamp::ToCount(field, states - 1));
    if (!state)
    {
        reader.Require(false,
                       states == 2 ? "a switch must be 0 or 1"
                                   : MampText("a state must be from 0 to ", states - 1),
                       ", but is ",
                       mamp::Quote(field));
    }
    return state.value_or(0);
}

/** @return 0 for a row of rank 1, or which layer of rank 2 it is */
uint32_t
ReadPart(const mamp::CsvReader& reader, const std::string& rankField, const std::string& layerField)
{
    const uint32_t rank = mamp::ToCount(rankField, MampLimits::LAYERS).value_or(0);
    const uint32_t layer = mamp::ToCount(layerField, MampLimits::LAYERS).value_or(0);
    reader.Require(layer >= 1 && layer <= rank,
                   "expected a rank of 1 or 2 and a layer from 1 to the rank, but found ",
                   mamp::Quote(rankField),
                   " and ",
                   mamp::Quote(layerField));
    return rank == 1 ? 0 : layer;
}

Structure
ReadStructure(const mamp::CsvReader& reader)
{
    const uint32_t format = reader.GetCountNote("format", 1, UINT32_MAX);
    reader.Require(format <= FORMAT,
                   "the codebook has format ",
                   format,
                   ", but this release reads only up to ",
                   FORMAT);
    const uint32_t ranks =
        format < 3 ? format : reader.GetCountNote("ranks", 1, MampLimits::LAYERS);
    const uint32_t active = reader.GetCountNote("active", ranks, MampLimits::ELEMENTS);
    return {ranks,
            active,
            format < 3 ? reader.GetCountNote("parasitic", 0, MampLimits::ELEMENTS - active)
                       : reader.GetCountNote("controls", 1, MampLimits::ELEMENTS),
            reader.GetCountNote("codewords", 1, 1U << MampLimits::BITS),
            format < 3 ? 2 : reader.GetCountNote("states", 3, MampLimits::STATES)};
}

/** @return the structure of a table that a program has saved again without its notes */
Structure
InferStructure(mamp::CsvReader reader, const std::vector<std::string>& header)
{
    const auto findHighest = [&](char letter) {
        uint64_t highest = 0;
        for (const std::string& column : header)
        {
            const std::string number = !column.empty() && column[0] == letter
                                           ? column.substr(1, column.find('_') - 1)
                                           : "";
            highest = std::max(highest, mamp::ToCount(number, MampLimits::ELEMENTS).value_or(0));
        }
        return static_cast<uint32_t>(highest);
    };
    reader.Require(findHighest('s') == 0 || findHighest('b') > 0,
                   "the codebook has lost the notes above its header, so nothing says how many "
                   "states its loads have");
    const uint32_t format = std::count(header.begin(), header.end(), "rank") > 0 ? 2 : 1;
    const uint32_t perIndex = format == 1 ? 1 : 3;
    uint32_t rows = 0;
    while (reader.NextRow())
    {
        reader.Require(++rows <= perIndex << MampLimits::BITS,
                       "more codewords than the limit of ",
                       1U << MampLimits::BITS);
    }
    return {format,
            std::max(format, findHighest('v')),
            findHighest('b'),
            std::max(1U, (rows + perIndex - 1) / perIndex)};
}

std::vector<MampPrecoder>
JoinLayers(const std::vector<MampCodeword>& first, const std::vector<MampCodeword>& second)
{
    std::vector<MampPrecoder> precoders;
    for (size_t index = 0; index < first.size(); ++index)
    {
        Eigen::MatrixXcd voltages(first[index].voltages.size(), 2);
        voltages << first[index].voltages, second[index].voltages;
        precoders.emplace_back(voltages, first[index].switches);
    }
    return precoders;
}

/** @return a codebook with the origin that the KEY=VALUE fields of its file's training line give */
MampCodebook
RestoreOrigin(const MampCodebook& codebook)
{
    std::map<std::string, std::string> fields = mamp::ReadTrainingNote(codebook);
    fields.try_emplace("scenario", mamp::USUAL_SCENARIO);
    const std::optional<std::string> condition = fields.count("condition") > 0
                                                     ? fields["condition"]
                                                     : mamp::FindCondition(fields["channel"]);
    return condition ? codebook.WithOrigin({fields["scenario"],
                                            *condition,
                                            mamp::ToNumber(fields["downtilt"]).value_or(0)})
                     : codebook;
}

} // namespace

void
MampCodebookFile::Save(const std::string& path, const MampCodebook& codebook)
{
    const uint32_t states = codebook.GetNumStates();
    const uint32_t ranks = codebook.GetMaxRank();
    const uint32_t active = codebook.Get(0).voltages.size();
    const uint32_t controls = MampUnpackStates(codebook.Get(0).switches, states).size();
    std::string text = MampText(
        "# format: ",
        states > 2 ? FORMAT : ranks,
        "\n# active: ",
        active,
        states > 2 ? MampText("\n# states: ", states, "\n# ranks: ", ranks, "\n# controls: ")
                   : "\n# parasitic: ",
        controls,
        "\n# codewords: ",
        codebook.GetSize(),
        "\n");
    for (const auto& [key, value] : codebook.GetNotes())
    {
        MampRequire(states == 2 || std::count(STATE_KEYS.begin(), STATE_KEYS.end(), key) == 0,
                    "a codebook note cannot have the key ",
                    mamp::Quote(key));
        text += FormatNote(key, value);
    }
    for (const std::string& column :
         MakeHeader({ranks, active, controls, codebook.GetSize(), states}))
    {
        text += column + ",";
    }
    text.back() = '\n';
    for (uint32_t rank = 1; rank <= codebook.GetMaxRank(); ++rank)
    {
        const std::vector<MampPrecoder> precoders = codebook.GetPrecoders(rank);
        for (uint32_t row = 0; row < rank * precoders.size(); ++row)
        {
            text += FormatRow(row / rank, precoders[row / rank].GetLayer(row % rank), states) +
                    (ranks == 1 ? "" : MampText(',', rank, ',', row % rank + 1)) + '\n';
        }
    }
    MampOutputFile::Save(path, text);
}

MampCodebook
mamp::ParseCodebook(Input input)
{
    const std::string name = input.name;
    CsvReader reader(std::move(input));
    const std::vector<std::string> header = reader.FindHeader("index");
    const bool hasNotes =
        std::any_of(STRUCTURE_KEYS.begin(), STRUCTURE_KEYS.end(), [&](const std::string& key) {
            return reader.GetNotes().count(key) > 0;
        });
    const Structure structure = hasNotes ? ReadStructure(reader) : InferStructure(reader, header);
    const auto [ranks, active, controls, size, states] = structure;
    std::vector<size_t> columns;
    for (const std::string& column : MakeHeader(structure))
    {
        columns.push_back(reader.FindColumn(header, column));
    }
    for (const std::string& surplus :
         {MampText("v", active + 1, "_re"), MampText(structure.GetLetter(), controls + 1)})
    {
        reader.Require(std::count(header.begin(), header.end(), surplus) == 0,
                       "the header has the column ",
                       surplus,
                       ", but the notes say ",
                       active,
                       " actives and ",
                       controls,
                       states > 2 ? " controls" : " parasitics");
    }
    const size_t last = *std::max_element(columns.begin(), columns.end());
    MampCodebook::Notes notes = reader.GetNotes();
    for (const std::string& key : STRUCTURE_KEYS)
    {
        notes.erase(key);
    }
    for (size_t k = 0; k < STATE_KEYS.size() && states > 2; ++k)
    {
        notes.erase(STATE_KEYS[k]);
    }

    // The codewords of rank 1, then the first and the second layers of rank 2.
    std::array<std::vector<MampCodeword>, 3> parts;
    const uint32_t partCount = ranks == 1 ? 1 : parts.size();
    std::fill_n(parts.begin(), partCount, std::vector<MampCodeword>(size));
    uint32_t rows = 0;
    for (; reader.NextRow(); ++rows)
    {
        reader.RequireFields(last + 1, header.size());
        const auto field = [&](size_t k) -> const std::string& {
            return reader.GetFields()[columns[k]];
        };
        const uint32_t part =
            ranks == 1 ? 0 : ReadPart(reader, field(columns.size() - 2), field(columns.size() - 1));
        std::vector<MampCodeword>& codewords = parts.at(part);
        const std::optional<uint64_t> index = ToCount(field(0), size - 1);
        reader.Require(index && codewords[*index].voltages.size() == 0,
                       "each index from 0 to ",
                       size - 1,
                       " must occur once",
                       ranks == 1 ? "" : " for each rank and layer",
                       ", but here is ",
                       Quote(field(0)));
        MampCodeword& codeword = codewords[*index] = {Eigen::VectorXcd(active), {}};
        for (uint32_t n = 0; n < active; ++n)
        {
            codeword.voltages(n) = std::complex<double>{reader.GetNumber(field(1 + 2 * n)),
                                                        reader.GetNumber(field(2 + 2 * n))};
        }
        MampStates own(controls);
        for (uint32_t k = 0; k < controls; ++k)
        {
            own[k] = ReadState(reader, field(1 + 2 * active + k), states);
        }
        codeword.switches = MampPackStates(own, states);
        reader.Require(std::isnormal(codeword.voltages.squaredNorm()),
                       "the voltages must be finite and not all zero");
        if (part > 0)
        {
            const MampCodeword& other = parts.at(3 - part)[*index];
            reader.Require(other.voltages.size() == 0 || other.switches == codeword.switches,
                           "the two layers of a codeword must have the same switches");
        }
        reader.CheckLastField(reader.GetFields()[last]);
        // A last state of two digits may have been cut to one that is valid too.
        reader.Require(!reader.EndsAbruptly() || ranks > 1 || controls == 0 || own.back() == 0 ||
                           10 * own.back() >= states,
                       "the file has no line end, so its last state may be cut short; if it is "
                       "whole, add one");
    }
    reader.Require(rows == partCount * size,
                   "the file ends after ",
                   rows,
                   " of its ",
                   partCount * size,
                   ranks == 1 ? " codewords" : " rows");
    if (!hasNotes)
    {
        MampWarn(name,
                 " has lost the notes above its header, so nothing shows which array and feed "
                 "it was trained for, or that its ",
                 size,
                 " codewords are all");
    }
    return RestoreOrigin(MampCodebook(std::move(parts[0]), std::move(notes)))
        .WithNumStates(states)
        .WithRankTwo(JoinLayers(parts[1], parts[2]));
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
    mamp::InFile(path, [&] { mamp::WarnOfMisfit(codebook, array, path); });
    return codebook;
}

} // namespace ns3
