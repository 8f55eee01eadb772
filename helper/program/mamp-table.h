// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TABLE_H
#define MAMP_TABLE_H

#include <iosfwd>
#include <string>
#include <vector>

namespace ns3
{

/**
 * @ingroup mamp
 * A table of results: rounded for the screen, and at full precision as CSV.
 */
class MampTable
{
  public:
    /** A text or a finite number. */
    class Cell
    {
      public:
        /** A text. */
        Cell(std::string text);
        /** A text. */
        Cell(const char* text);

        /** A number; throws MampError unless it is finite. Integers print without decimals. */
        template <typename Number, typename = std::enable_if_t<std::is_arithmetic_v<Number>>>
        Cell(Number number)
            : Cell(static_cast<double>(number), std::is_integral_v<Number>)
        {
        }

        /** @return a number that the screen shows in full, as a setting must be to be used again */
        static Cell Exact(double number);

        /** @return the cell as it goes into a file */
        const std::string& GetText() const;
        /** @return the cell as the screen shows it */
        std::string Show(int decimals) const;

      private:
        /** A number. */
        Cell(double number, bool whole);

        std::string m_text;    ///< As it goes into a file
        bool m_rounded{false}; ///< Whether the screen gets it rounded
    };

    /** @param columns the header */
    explicit MampTable(const std::vector<std::string>& columns);

    /** Add a row with a cell for each column. */
    void AddRow(std::vector<Cell> row);
    /** Print aligned columns. */
    void Print(std::ostream& out, int decimals = 2) const;
    /** Write CSV, unless the path is empty. A failure leaves the old file whole. */
    void Save(const std::string& path) const;

  private:
    std::vector<std::vector<Cell>> m_rows; ///< The header first
};

} // namespace ns3

#endif // MAMP_TABLE_H
