// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CSV_CELL_H
#define MAMP_CSV_CELL_H

#include <string>

namespace ns3::mamp
{

/**
 * @return a text as a cell of a CSV file: quoted if need be, and after an apostrophe if a
 * spreadsheet would take it for a formula
 */
std::string ToCsvCell(const std::string& text);
/** @return a field of a CSV file without that apostrophe */
std::string FromCsvCell(const std::string& field);

} // namespace ns3::mamp

#endif // MAMP_CSV_CELL_H
