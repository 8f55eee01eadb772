// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-csv-reader.h"

#include <algorithm>
#include <utility>

namespace ns3::mamp
{

namespace
{

bool
IsComment(std::string_view line)
{
    return StartsWith(Trim(line), "#") || StartsWith(Trim(line), "\"#");
}

/** @return whether a row starts with a spreadsheet's #DIV/0!, #N/A or ####, which is no comment */
bool
StartsWithSpreadsheetError(const std::vector<std::string>& fields, char separator)
{
    const std::string_view cell = fields[0];
    if (cell.size() <= 2)
    {
        return false;
    }
    if (cell.find_first_not_of('#') == std::string_view::npos)
    {
        // Alone or before a blank, it is a banner.
        return fields.size() > 1 && separator != ' ';
    }
    const bool shouts = cell.find_first_of(" abcdefghijklmnopqrstuvwxyz") == std::string_view::npos;
    return shouts &&
           (cell.back() == '!' || cell.back() == '?' || StartsWith(cell, "#N/") || cell == "#NV");
}

/** @return a row with an x for each quoted cell, unless it is a comment or all one cell */
std::string
WithoutQuoted(std::string_view row)
{
    std::string rest;
    bool quoted = false;
    for (const char c : row)
    {
        quoted = quoted != (c == '"');
        rest += quoted || c == '"' ? 'x' : c;
    }
    const bool isBlank = row.find_first_not_of(",;\t\" ") == std::string_view::npos;
    return isBlank || IsComment(row) || rest.find_first_not_of('x') == std::string::npos
               ? std::string(row)
               : rest;
}

/** @return the separator of the last line of data, which neither a title nor a note can confuse */
char
DetectSeparator(std::string_view text)
{
    char fallback = ',';
    for (int tried = 0; !text.empty() && tried < 2;)
    {
        size_t start = text.rfind('\n') + 1; // 0 for the first line
        if (!IsComment(text.substr(start)) &&
            std::count(text.begin() + start, text.end(), '"') % 2 == 1 && start > 0)
        {
            // The row began on an earlier line, before a quoted cell with line breaks.
            start = text.rfind('\n', text.rfind('"', start - 1)) + 1;
        }
        const std::string line = WithoutQuoted(Trim(text.substr(start)));
        text = text.substr(0, start > 0 ? start - 1 : 0);
        if (IsComment(line) || line.find_first_not_of(",;\t\" ") == std::string_view::npos)
        {
            continue;
        }
        for (const char separator : {';', '\t', '|', ','})
        {
            // A comma and a tab together are a comma-separated file lined up by hand.
            if (line.find(separator) != std::string_view::npos &&
                (separator != '\t' || line.find(",\t") == std::string_view::npos))
            {
                return separator;
            }
        }
        fallback = ' ';
        ++tried; // the very last line may be cut before its first separator
    }
    return fallback;
}

/** @return whether a number reads as well with its mark grouping thousands, as 1,234 does */
bool
MayBeGrouped(std::string_view text, size_t mark)
{
    const size_t first = text.find_first_not_of("+-");
    return text.size() - mark == 4 && mark > first && mark - first <= 3 && text[first] != '0' &&
           text.find_first_of("eEdD") == std::string_view::npos;
}

} // namespace

CsvReader::CsvReader(Input input, Wanted wanted)
    : LineReader(std::move(input), wanted),
      m_separator(DetectSeparator(GetText()))
{
}

void
CsvReader::KeepField(std::string_view field)
{
    if (m_separator != ' ' || !field.empty())
    {
        // The last row's strings are used again, since a table may have millions of rows.
        (m_width < m_fields.size() ? m_fields[m_width] : m_fields.emplace_back()) = Trim(field);
        ++m_width;
    }
}

void
CsvReader::SplitPlain(std::string_view line)
{
    for (size_t at = 0; at <= line.size();)
    {
        const size_t end = std::min(line.find(m_separator, at), line.size());
        KeepField(line.substr(at, end - at));
        at = end + 1;
    }
}

void
CsvReader::SplitQuoted(std::string_view line)
{
    std::string field;
    bool quoted = false;
    const bool isComment = IsComment(line);
    const size_t firstLine = GetLineNumber();
    for (size_t at = 0; at < line.size() || (quoted && !isComment); ++at)
    {
        if (at == line.size())
        {
            // A spreadsheet's cell may have line breaks, but a stray quote must not swallow rows.
            const auto next = Next();
            const size_t closing = next ? next->find('"') : 0;
            const std::string_view after =
                next && closing != std::string_view::npos ? next->substr(closing + 1, 1) : "";
            Require(next && (after.empty() || after[0] == m_separator || after[0] == '"'),
                    "a quotation mark is not closed",
                    GetLineNumber() > firstLine ? MampText(" since line ", firstLine) : "");
            field += ' ';
            line = *next;
            at = SIZE_MAX; // the next is 0
        }
        else if (line[at] == '"' && quoted && line.substr(at + 1, 1) == "\"")
        {
            field += line[at++];
        }
        else if (line[at] == '"' && (quoted || Trim(field).empty()))
        {
            quoted = !quoted;
            field.resize(quoted ? 0 : field.size());
        }
        else if (line[at] == m_separator && !quoted)
        {
            KeepField(std::exchange(field, ""));
        }
        else if (!field.empty() || line[at] != ' ')
        {
            field += line[at];
        }
    }
    KeepField(field);
}

void
CsvReader::KeepComment(std::string_view line, const std::vector<std::string>& fields)
{
    std::string text(line);
    if (m_separator != ' ')
    {
        text = fields[0];
        for (size_t k = 1; k < fields.size(); ++k)
        {
            text += m_separator + fields[k];
        }
    }
    const std::string_view body = std::string_view(text).substr(text.find('#') + 1);
    const size_t equals = body.find('=');
    const bool isSetting =
        equals != std::string_view::npos && Split(body.substr(0, equals), " \t,;:").size() == 1;
    const size_t colon =
        body.find(':') == std::string_view::npos && isSetting ? equals : body.find(':');
    if (colon != std::string_view::npos)
    {
        const std::string key = Lower(Trim(body.substr(0, colon)));
        const std::string_view value = Trim(body.substr(colon + 1));
        if (m_notes.count(key) > 0 && m_notes[key] != value)
        {
            m_overwritten[key] = m_notes[key];
        }
        m_notes[key] = value;
        return;
    }
    m_commentFields = fields;
    m_commentFields[0] = Trim(m_commentFields[0].substr(1));
    if (m_commentFields[0].empty())
    {
        m_commentFields.erase(m_commentFields.begin());
    }
}

bool
CsvReader::NextRow()
{
    while (const auto line = Next())
    {
        m_width = 0;
        line->find('"') == std::string_view::npos ? SplitPlain(*line) : SplitQuoted(*line);
        m_fields.resize(m_width);
        while (!m_fields.empty() && m_fields.back().empty())
        {
            m_fields.pop_back();
        }
        if (m_fields.empty() || (GetLineNumber() == 1 && StartsWith(Lower(m_fields[0]), "sep=")))
        {
            continue;
        }
        if (!StartsWith(m_fields[0], "#") || StartsWithSpreadsheetError(m_fields, m_separator))
        {
            return true;
        }
        KeepComment(*line, m_fields);
    }
    Require(m_markIsSure || m_doubtful.empty(),
            m_doubtful,
            " may have a decimal mark or group thousands; write it with more or fewer decimals");
    return false;
}

const std::vector<std::string>&
CsvReader::GetFields() const
{
    return m_fields;
}

size_t
CsvReader::GetWidth() const
{
    return m_width;
}

const std::vector<std::string>&
CsvReader::GetCommentFields() const
{
    return m_commentFields;
}

const std::map<std::string, std::string>&
CsvReader::GetNotes() const
{
    return m_notes;
}

std::string
CsvReader::Normalize(std::string_view name)
{
    const std::string lower = Lower(name);
    std::string normal;
    for (const std::string_view word : Split(lower, " \t_-.,()[]/"))
    {
        normal += (normal.empty() ? "" : "_") + std::string(word);
    }
    return normal;
}

std::vector<std::string>
CsvReader::FindHeader(const std::string& column)
{
    while (NextRow())
    {
        std::vector<std::string> names(m_fields.size());
        std::transform(m_fields.begin(), m_fields.end(), names.begin(), Normalize);
        if (std::count(names.begin(), names.end(), column) > 0)
        {
            return names;
        }
    }
    Require(false, "found no header row with the column '", column, "'");
    return {};
}

size_t
CsvReader::FindColumn(const std::vector<std::string>& header, const std::string& column) const
{
    Require(std::count(header.begin(), header.end(), column) == 1,
            "the header must have the column '",
            column,
            "' exactly once");
    return std::find(header.begin(), header.end(), column) - header.begin();
}

void
CsvReader::RequireFields(size_t fewest, size_t most) const
{
    Require(m_fields.size() >= fewest,
            "expected ",
            fewest,
            " fields, but found ",
            m_fields.size(),
            "; the file may be cut short");
    Require(m_fields.size() <= most,
            "expected ",
            most,
            " fields, but found ",
            m_fields.size(),
            "; decimal commas need semicolons between fields");
}

double
CsvReader::GetNumber(std::string_view text)
{
    const std::optional<double> number = ToNumber(text);
    if (!number)
    {
        Require(false, "expected a finite number, but found ", Quote(text));
    }
    const size_t mark =
        std::find_if(text.begin(), text.end(), [](char c) { return c == '.' || c == ','; }) -
        text.begin();
    if (mark == text.size())
    {
        return *number;
    }
    m_decimalMark = m_decimalMark == 0 ? text[mark] : m_decimalMark;
    if (text[mark] != m_decimalMark)
    {
        Require(false,
                "the number ",
                Quote(text),
                " has another decimal mark than those before it; use one mark, and do not group "
                "thousands");
    }
    const bool usualMark = (m_decimalMark == ',') == (m_separator == ';');
    m_markIsSure = m_markIsSure || usualMark || !MayBeGrouped(text, mark);
    if (!m_markIsSure && m_doubtful.empty())
    {
        m_doubtful = MampText(Quote(text), " on line ", GetLineNumber());
    }
    return *number;
}

void
CsvReader::RequireOneValue(const std::string& key) const
{
    if (const auto earlier = m_overwritten.find(key); earlier != m_overwritten.end())
    {
        Require(false,
                "the note '# ",
                key,
                "' above is repeated, as ",
                Quote(earlier->second),
                " and as ",
                Quote(m_notes.at(key)),
                "; keep one");
    }
}

uint32_t
CsvReader::GetCountNote(const std::string& key, uint32_t low, uint32_t high) const
{
    RequireOneValue(key);
    const auto note = m_notes.find(key);
    Require(note != m_notes.end(), "the line '# ", key, ": ...' is missing above the header");
    const std::optional<uint64_t> count = ToCount(note->second, high);
    Require(count && *count >= low,
            "'# ",
            key,
            "' must be a whole number from ",
            low,
            " to ",
            high,
            ", but is ",
            Quote(note->second));
    return *count;
}

} // namespace ns3::mamp
