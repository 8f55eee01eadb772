// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-table.h"

#include "../../model/common/mamp-text.h"
#include "../../model/io/mamp-csv-cell.h"
#include "mamp-journal.h"

#include "ns3/mamp-output-file.h"

#include <iomanip>

namespace ns3
{

MampTable::Cell::Cell(std::string text)
    : m_text(std::move(text))
{
}

MampTable::Cell::Cell(const char* text)
    : m_text(text)
{
}

MampTable::Cell::Cell(double number, bool whole)
    : m_text(mamp::ToText(number)),
      m_rounded(!whole)
{
}

const std::string&
MampTable::Cell::GetText() const
{
    return m_text;
}

std::string
MampTable::Cell::Show(int decimals) const
{
    return m_rounded ? MampText(std::fixed, std::setprecision(decimals), *mamp::ToNumber(m_text))
                     : m_text;
}

MampTable::Cell
MampTable::Cell::Exact(double number)
{
    return mamp::ToText(number);
}

MampTable::MampTable(const std::vector<std::string>& columns)
{
    m_rows.emplace_back(columns.begin(), columns.end());
}

void
MampTable::AddRow(std::vector<Cell> row)
{
    MampRequire(row.size() == m_rows[0].size(),
                "a row of ",
                row.size(),
                " cells for a table of ",
                m_rows[0].size(),
                " columns");
    m_rows.push_back(std::move(row));
}

void
MampTable::Print(std::ostream& out, int decimals) const
{
    std::vector<size_t> widths(m_rows[0].size());
    for (const std::vector<Cell>& row : m_rows)
    {
        for (size_t k = 0; k < row.size(); ++k)
        {
            widths[k] = std::max(widths[k], row[k].Show(decimals).size());
        }
    }
    for (const std::vector<Cell>& row : m_rows)
    {
        for (size_t k = 0; k < row.size(); ++k)
        {
            out << MampText(k == 0 ? std::left : std::right,
                            std::setw(widths[k] + (k == 0 ? 0 : 2)),
                            row[k].Show(decimals));
        }
        out << '\n';
    }
}

void
MampTable::Save(const std::string& path) const
{
    mamp::Journal& journal = mamp::Journal::Get();
    if (path.empty() && !journal.repeated)
    {
        return;
    }
    std::string text;
    for (const std::vector<Cell>& row : m_rows)
    {
        for (size_t k = 0; k < row.size(); ++k)
        {
            text += mamp::ToCsvCell(row[k].GetText()) + (k + 1 < row.size() ? "," : "\n");
        }
    }
    try
    {
        if (!path.empty())
        {
            MampOutputFile::Save(path, text);
        }
    }
    catch (const MampError& error)
    {
        std::cout << text;
        MampFail(error.what(), "; the table is on standard output instead");
    }
    journal.NoteTable(path, text);
}

} // namespace ns3
