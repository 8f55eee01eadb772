// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-record-file.h"

#include "../common/mamp-checksum.h"
#include "mamp-csv-cell.h"
#include "mamp-csv-reader.h"

#include <algorithm>
#include <charconv>

namespace ns3::mamp
{
namespace
{

constexpr uint32_t RECORD_FORMAT = 1;

/** @return a cell with %XX for each byte that a reader of tables would trim or replace */
std::string
EncodeCell(const std::string& text)
{
    std::string encoded;
    for (size_t at = 0; at < text.size(); ++at)
    {
        const uint8_t byte = text[at];
        const bool isEnd = at == 0 || at + 1 == text.size();
        const bool isPlain =
            byte >= ' ' && byte < 0x7F && byte != '%' && !(isEnd && (byte == ' ' || byte == '\''));
        const char* digits = "0123456789ABCDEF";
        encoded += isPlain ? std::string(1, text[at])
                           : std::string{'%', digits[byte >> 4], digits[byte & 15]};
    }
    return ToCsvCell(encoded);
}

} // namespace

std::string
DecodePercent(std::string_view text)
{
    std::string bytes;
    for (size_t at = 0; at < text.size(); ++at)
    {
        uint8_t byte = 0;
        const char* digits = text.data() + at + 1;
        const bool isCode = text[at] == '%' && at + 2 < text.size() &&
                            std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
        bytes += isCode ? static_cast<char>(byte) : text[at];
        at += isCode ? 2 : 0;
    }
    return bytes;
}

std::string
RecordFile::Difference::Describe() const
{
    if (kind == "build")
    {
        return name == "program" ? "the program, which is another one or another build"
                                 : "the build of " + name;
    }
    if (kind == "file" && first && second)
    {
        return name.back() == '/' ? "the tables of sources in " + name : "the content of " + name;
    }
    const auto show = [&](const std::optional<std::string>& value) -> std::string {
        return kind == "file" ? (value ? "read" : "not read")
               : value        ? "'" + *value + "'"
                              : "not given";
    };
    return MampText(kind == "argument" || kind == "flag" ? "--" : "",
                    name,
                    " (",
                    show(first),
                    " and ",
                    show(second),
                    ")");
}

std::string
RecordFile::GetPath(const std::string& table)
{
    return table + ".record";
}

RecordFile
RecordFile::Parse(Input input)
{
    CsvReader reader(std::move(input));
    const std::vector<std::string> header = reader.FindHeader("kind");
    const uint32_t format = reader.GetCountNote("mamp-record", 1, UINT32_MAX);
    reader.Require(format <= RECORD_FORMAT,
                   "the record has format ",
                   format,
                   ", which needs a newer version of the module");
    const size_t columns[]{reader.FindColumn(header, "kind"),
                           reader.FindColumn(header, "name"),
                           reader.FindColumn(header, "value")};
    RecordFile record;
    while (reader.NextRow())
    {
        std::vector<std::string> fields = reader.GetFields();
        reader.RequireFields(0, header.size());
        fields.resize(header.size());
        const auto cell = [&](size_t k) { return DecodePercent(FromCsvCell(fields[columns[k]])); };
        reader.Require(!cell(0).empty() && !cell(1).empty(), "a row needs a kind and a name");
        record.rows.push_back({cell(0), cell(1), cell(2)});
    }
    const auto isTable = [](const Row& row) {
        return row.kind == "table" && Split(row.value, " ").size() == 2;
    };
    reader.Require(
        !record.rows.empty() && isTable(record.rows.back()),
        "the record does not end with its table's checksum, so it is cut short or reordered");
    for (const char* name : {"mamp", "ns-3", "program", "RngSeed", "RngRun"})
    {
        reader.Require(record.Find("run", name).has_value(), "the record lacks the row run,", name);
    }
    return record;
}

std::string
RecordFile::Format() const
{
    std::string text = MampText("# mamp-record: ", RECORD_FORMAT, "\nkind,name,value\n");
    for (const Row& row : rows)
    {
        text += MampText(EncodeCell(row.kind),
                         ',',
                         EncodeCell(row.name),
                         ',',
                         EncodeCell(row.value),
                         '\n');
    }
    return text;
}

void
RecordFile::Add(const std::string& kind, const std::map<std::string, std::string>& values)
{
    for (const auto& [name, value] : values)
    {
        rows.push_back({kind, name, value});
    }
}

std::map<std::string, std::string>
RecordFile::List(const std::string& kind) const
{
    std::map<std::string, std::string> values;
    for (const Row& row : rows)
    {
        if (row.kind == kind)
        {
            values[row.name] = row.value;
        }
    }
    return values;
}

std::optional<std::string>
RecordFile::Find(const std::string& kind, const std::string& name) const
{
    const auto found = std::find_if(rows.rbegin(), rows.rend(), [&](const Row& row) {
        return row.kind == kind && row.name == name;
    });
    return found == rows.rend() ? std::nullopt : std::optional(found->value);
}

std::vector<RecordFile::Difference>
RecordFile::Compare(const RecordFile& other, std::string_view kinds) const
{
    std::vector<Difference> differences;
    for (const std::string_view piece : Split(kinds, " "))
    {
        const std::string kind(piece);
        std::map<std::string, std::string> theirs = other.List(kind);
        for (const auto& [name, value] : List(kind))
        {
            const auto their = theirs.extract(name);
            if (!their || their.mapped() != value)
            {
                differences.push_back(
                    {kind, name, value, their ? std::optional(their.mapped()) : std::nullopt});
            }
        }
        for (const auto& [name, value] : theirs)
        {
            differences.push_back({kind, name, std::nullopt, value});
        }
    }
    return differences;
}

bool
RecordFile::Describes(const Input& table) const
{
    return GetChecksum(table.bytes) == rows.back().value ||
           GetChecksum(LineReader(table).GetText()) == rows.back().value;
}

} // namespace ns3::mamp
