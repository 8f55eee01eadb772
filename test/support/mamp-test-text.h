// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TEST_TEXT_H
#define MAMP_TEST_TEXT_H

#include <string>
#include <vector>

namespace ns3::mamp
{

/** @return the text with every `from` replaced */
inline std::string
Replace(std::string text, const std::string& from, const std::string& to)
{
    for (size_t at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    {
        text.replace(at, from.size(), to);
    }
    return text;
}

/** @return ASCII text in UTF-16 or UTF-32 */
inline std::string
Widen(const std::string& text, size_t width, bool bigEndian)
{
    std::string wide(text.size() * width, '\0');
    for (size_t k = 0; k < text.size(); ++k)
    {
        wide[k * width + (bigEndian ? width - 1 : 0)] = text[k];
    }
    return wide;
}

/** @return a clean text file as editors on various systems save it; `comment` starts a comment */
inline std::vector<std::string>
GetEncodings(const std::string& text, const std::string& comment)
{
    return {text,
            "\xEF\xBB\xBF" + text,
            "\xFF\xFE" + Widen(Replace(text, "\n", "\r\n"), 2, false),
            "\xFE\xFF" + Widen(text, 2, true),
            Widen(text, 2, false),
            std::string("\xFF\xFE\0\0", 4) + Widen(text, 4, false),
            comment + " r\xE9seau \x96 2\xB0\n" + text,
            Replace(text, "\n", "\r\n"),
            Replace(text, "\n", "\r"),
            Replace(text, "\n", "  \n\n"),
            "Exported 2024; final, really\n" + text,
            text.substr(0, text.size() - 1)};
}

/** @return a clean CSV file as editors and spreadsheets save it */
inline std::vector<std::string>
GetCsvVariants(const std::string& text)
{
    std::vector<std::string> variants = GetEncodings(text, "#");
    std::string upper = text;
    for (char& c : upper)
    {
        c = c >= 'a' && c <= 'z' && c != 'j' ? c - 'a' + 'A' : c;
    }
    // A spreadsheet changes the marks of numbers, but not those inside notes.
    const size_t rows = text.rfind('#') == std::string::npos ? 0 : text.find('\n', text.rfind('#'));
    const std::string notes = text.substr(0, rows);
    const std::string table = text.substr(rows);
    variants.insert(variants.end(),
                    {notes + upper.substr(rows),
                     notes + Replace(Replace(table, ",", ";"), ".", ","),
                     notes + Replace(table, ",", "\t"),
                     notes + Replace(table, ",", ", "),
                     Replace(text, "\n", ",,\n,,,\n"),
                     "sep=;\n" + notes + Replace(table, ",", ";"),
                     notes + Replace(table, "-", "\xE2\x88\x92")});
    return variants;
}

} // namespace ns3::mamp

#endif // MAMP_TEST_TEXT_H
