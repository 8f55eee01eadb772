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
        /** @param text shown as it is */
        Cell(std::string text);
        /** @param text shown as it is; not null */
        Cell(const char* text);

        /**
         * @param number throws MampError unless it is finite; an integer prints without decimals
         */
        template <typename Number, typename = std::enable_if_t<std::is_arithmetic_v<Number>>>
        Cell(Number number)
            : Cell(static_cast<double>(number), std::is_integral_v<Number>)
        {
        }

        /**
         * @param number a finite one, such as a setting that is to be used again
         * @return a cell that the screen shows with all its digits
         */
        static Cell Exact(double number);

        /** @return the cell as it goes into a file */
        const std::string& GetText() const;
        /**
         * @param decimals the digits after the point, for a number that is rounded
         * @return the cell as the screen shows it
         */
        std::string Show(int decimals) const;

      private:
        /** A number. */
        Cell(double number, bool whole);

        std::string m_text;    ///< As it goes into a file
        bool m_rounded{false}; ///< Whether the screen gets it rounded
    };

    /** @param columns the name of each column */
    explicit MampTable(const std::vector<std::string>& columns);

    /**
     * Add a row at the end.
     * @param row a cell for each column
     */
    void AddRow(std::vector<Cell> row);
    /**
     * Print aligned columns.
     * @param out such as std::cout
     * @param decimals the digits after the point of each real number
     */
    void Print(std::ostream& out, int decimals = 2) const;
    /**
     * Write CSV. A text that a spreadsheet would take for a formula gets an apostrophe in front.
     * A failure leaves the old file whole, prints the CSV on standard output, and throws MampError.
     * With --record, the run's MampRecord is written beside it.
     * @param path the file; empty writes nothing
     */
    void Save(const std::string& path) const;

  private:
    std::vector<std::vector<Cell>> m_rows; ///< The header first
};

} // namespace ns3

#endif // MAMP_TABLE_H
