// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-csv-cell.h"

#include "../common/mamp-text.h"

#include <iomanip>

namespace ns3::mamp
{
namespace
{

bool
IsFormula(std::string_view text)
{
    text.remove_prefix(std::min(text.find_first_not_of(" \t\r\n"), text.size()));
    if (text.size() < 2 || std::string_view("=+-@").find(text[0]) == std::string_view::npos)
    {
        return false;
    }
    // A signed number is none, and with a unit, as in -5dBm, it stays a text by itself.
    const size_t unit = text.find_last_of("0123456789") + 1;
    const bool hasPlainUnit =
        Lower(text.substr(unit)).find_first_not_of("abcdefghijklmnopqrstuvwxyz") ==
        std::string::npos;
    return !ToNumber(text.substr(0, unit)) || !hasPlainUnit;
}

} // namespace

std::string
ToCsvCell(const std::string& text)
{
    // Some spreadsheets split at semicolons and tabs too, and a formula could start after one.
    const std::string safe = IsFormula(text) ? "'" + text : text;
    return safe.find_first_of(",;\t\"\r\n") == std::string::npos
               ? safe
               : MampText(std::quoted(safe, '"', '"'));
}

std::string
FromCsvCell(const std::string& field)
{
    return StartsWith(field, "'") && IsFormula(field.substr(1)) ? field.substr(1) : field;
}

} // namespace ns3::mamp
