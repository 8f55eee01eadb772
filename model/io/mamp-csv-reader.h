// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CSV_READER_H
#define MAMP_CSV_READER_H

#include "mamp-input.h"

#include <map>

namespace ns3::mamp
{

/**
 * The rows of a table, as programs and spreadsheets of any locale save it: separated by commas,
 * semicolons, tabs or blanks, quoted or not, with decimal points or commas.
 * Lines of the form "# key: value" are notes; other lines that start with # are comments.
 */
class CsvReader : public LineReader
{
  public:
    /** Throws MampError if the input is not text. */
    explicit CsvReader(Input input, Wanted wanted = Wanted::TABLE);

    /** Go to the next row that is not blank or a note. @return false after the last */
    bool NextRow();
    /** @return the row's fields, trimmed, without empty ones at the end */
    const std::vector<std::string>& GetFields() const;
    /** @return how many fields the row has, with the empty ones at its end */
    size_t GetWidth() const;
    /** @return the fields of the last comment before this row, where NumPy puts its header */
    const std::vector<std::string>& GetCommentFields() const;
    /** @return the notes so far, with keys in lower case */
    const std::map<std::string, std::string>& GetNotes() const;

    /** @return a column's name in lower case, with one underscore for each run of other marks */
    static std::string Normalize(std::string_view name);

    /** Skip title lines up to the header that has this column. @return the normalised names */
    std::vector<std::string> FindHeader(const std::string& column);
    /** @return the position of a column, which must occur exactly once in the header */
    size_t FindColumn(const std::vector<std::string>& header, const std::string& column) const;
    /** Throw MampError unless the row has a number of fields in this range. */
    void RequireFields(size_t fewest, size_t most) const;

    /** @return the number in a piece of this row; throws MampError if it is none, or ambiguous */
    double GetNumber(std::string_view text);
    /** Throw MampError if a note was given twice, with different values. */
    void RequireOneValue(const std::string& key) const;
    /** @return a note that must be a whole number from `low` to `high` */
    uint32_t GetCountNote(const std::string& key, uint32_t low, uint32_t high) const;

  private:
    /** Add a field to the present row. */
    void KeepField(std::string_view field);
    /** Keep the fields of a row without quotation marks. */
    void SplitPlain(std::string_view line);
    /** Keep the fields of any row, which goes on past this line if a quoted cell does. */
    void SplitQuoted(std::string_view line);
    /** Keep a line that starts with # as a note or a comment. */
    void KeepComment(std::string_view line, const std::vector<std::string>& fields);

    char m_separator;                                 ///< A blank stands for any run of blanks
    std::vector<std::string> m_fields;                ///< Of the present row
    size_t m_width{0};                                ///< See GetWidth()
    std::vector<std::string> m_commentFields;         ///< See GetCommentFields()
    std::map<std::string, std::string> m_notes;       ///< See GetNotes()
    std::map<std::string, std::string> m_overwritten; ///< Earlier values of repeated notes
    char m_decimalMark{0};                            ///< The first one seen
    std::string m_doubtful; ///< A number whose mark may group thousands, while none rules that out
    bool m_markIsSure{false}; ///< Whether some number shows that the mark is a decimal one
};

} // namespace ns3::mamp

#endif // MAMP_CSV_READER_H
