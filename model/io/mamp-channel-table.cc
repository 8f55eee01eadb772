// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-channel-tensor.h"
#include "mamp-csv-reader.h"
#include "mamp-parsers.h"

#include "ns3/mamp-limits.h"

#include <algorithm>
#include <map>
#include <set>

namespace ns3::mamp
{

namespace
{

/** @return whether a row is data. A title may hold a year, but a damaged row is no title. */
bool
IsData(const std::vector<std::string>& fields, uint32_t elements)
{
    const size_t numbers =
        std::count_if(fields.begin(), fields.end(), [](const std::string& field) {
            const auto [real, imag] = SplitComplex(field);
            return (ToNumber(real) && ToNumber(imag)) || Lower(real) == "nan" ||
                   Lower(real) == "inf";
        });
    return numbers == fields.size() || (numbers > 0 && fields.size() >= elements);
}

/** Which columns hold what. */
struct Layout
{
    std::optional<size_t> sample;
    std::optional<size_t> rx;
    std::optional<size_t> subcarrier;
    std::optional<size_t> path;
    std::vector<size_t> whole; ///< Complex or real entries
    std::vector<size_t> real;
    std::vector<size_t> imag;
};

/**
 * Put columns in the order of the numbers in their names, so that h10 follows h9 however a program
 * has sorted them. Names that differ in their letters keep the order in which those first appear.
 * @return the numbers, in that order
 */
std::vector<std::vector<double>>
SortByNumber(const CsvReader& reader,
             const std::vector<std::string>& names,
             std::vector<size_t>& columns)
{
    std::map<std::vector<std::string_view>, size_t> stems;
    std::map<std::pair<size_t, std::vector<double>>, size_t> sorted;
    for (const size_t column : columns)
    {
        std::vector<double> numbers;
        for (const std::string_view digits : Split(names[column], "abcdefghijklmnopqrstuvwxyz_"))
        {
            numbers.push_back(ToNumber(digits).value_or(0));
        }
        const size_t stem =
            stems.emplace(Split(names[column], "_0123456789"), column).first->second;
        reader.Require(
            sorted.emplace(std::pair{numbers.empty() ? column : stem, numbers}, column).second,
            "the header has the column ",
            Quote(names[column]),
            " twice");
    }
    std::vector<std::vector<double>> numbers;
    for (const auto& [key, column] : sorted)
    {
        columns[numbers.size()] = column;
        numbers.push_back(key.second);
    }
    return numbers;
}

Layout
ReadLayout(const CsvReader& reader, const std::vector<std::string>& header, size_t width)
{
    Layout layout;
    const std::map<std::string, std::optional<size_t>*> labels{{"sample", &layout.sample},
                                                               {"snapshot", &layout.sample},
                                                               {"rx", &layout.rx},
                                                               {"row", &layout.rx},
                                                               {"subcarrier", &layout.subcarrier},
                                                               {"subband", &layout.subcarrier},
                                                               {"path", &layout.path}};
    std::vector<std::string> names(width, "h");
    if (header.size() == width)
    {
        std::transform(header.begin(), header.end(), names.begin(), CsvReader::Normalize);
    }
    for (size_t column = 0; column < width; ++column)
    {
        const std::string& name = names[column];
        const std::vector<std::string_view> words = Split(name, "_0123456789");
        const auto has = [&](std::string_view word) {
            return std::count(words.begin(), words.end(), word) > 0;
        };
        if (labels.count(name) > 0)
        {
            *labels.at(name) = column;
        }
        else if (has("re") || has("real"))
        {
            layout.real.push_back(column);
        }
        else if (has("im") || has("imag"))
        {
            layout.imag.push_back(column);
        }
        else if (!name.empty() && name != "index")
        {
            layout.whole.push_back(column);
        }
    }
    SortByNumber(reader, names, layout.whole);
    const auto realNumbers = SortByNumber(reader, names, layout.real);
    reader.Require(SortByNumber(reader, names, layout.imag) == realNumbers ||
                       layout.real.size() != layout.imag.size(),
                   "the real and the imaginary columns have different numbers in their names");
    reader.Require(layout.sample || (!layout.subcarrier && !layout.path),
                   "a column of subcarriers or paths needs a column named sample");
    return layout;
}

/** @return whether a row numbers the columns, as pandas's default header does */
bool
NumbersItsColumns(const CsvReader& reader, const std::vector<std::string>& above)
{
    const std::vector<std::string>& fields = reader.GetFields();
    const std::vector<std::string> names(fields.begin() + (fields[0].empty() ? 1 : 0),
                                         fields.end());
    const bool fromZero = std::count(names.begin(), names.end(), "0") > 0;
    std::vector<std::string> run;
    while (run.size() < names.size())
    {
        run.push_back(std::to_string(run.size() + (fromZero ? 0 : 1)));
    }
    // From 1 or out of order it could be data, unless the data is complex.
    const std::string_view text = reader.GetText();
    const auto endsNumber = [](char digit, char unit) {
        return digit >= '0' && digit <= '9' && (unit == 'i' || unit == 'j');
    };
    return fields.size() > 1 && above.size() != fields.size() &&
           ((fromZero && names == run) ||
            (std::is_permutation(run.begin(), run.end(), names.begin()) &&
             std::adjacent_find(text.begin(), text.end(), endsNumber) != text.end()));
}

} // namespace

MampChannelSet
ParseChannelTable(Input input, uint32_t elements)
{
    const std::string name = input.name;
    CsvReader reader(std::move(input), Wanted::CHANNELS);
    std::vector<std::string> header;
    bool more = reader.NextRow();
    for (; more && (!IsData(reader.GetFields(), elements) || NumbersItsColumns(reader, header));
         more = reader.NextRow())
    {
        header = reader.GetFields();
    }
    reader.Require(more, "found no row of numbers");
    const size_t width = reader.GetFields().size();
    if (header.size() > 1 && header.size() >= elements)
    {
        reader.RequireFields(header.size(), header.size());
    }
    const Layout layout =
        ReadLayout(reader, header.size() == width ? header : reader.GetCommentFields(), width);
    const bool paired = layout.real.size() == elements && layout.imag.size() == elements;
    reader.Require(paired || layout.whole.size() != 2 * size_t{elements},
                   "it is not clear which of the ",
                   2 * elements,
                   " columns are real parts; add a header such as h1_re,h1_im,h2_re,...");
    reader.Require(
        paired || (layout.whole.size() == elements && layout.real.empty() && layout.imag.empty()),
        "the ",
        width,
        " columns do not fit the array's ",
        elements,
        " elements: expected a number such as 1+2j for each, or the columns h1_re,h1_im,h2_re,...");

    // A sample's rows, by receive antenna and subcarrier. Its paths are summed.
    std::vector<Eigen::RowVectorXcd> rows;
    std::map<std::pair<std::string, std::string>, size_t> rowOfLabels;
    std::set<std::string> subcarriers;
    std::vector<std::complex<double>> values;
    std::set<std::string> labels;
    std::string label;
    std::pair<size_t, size_t> sizeOfFirst;
    const auto endSample = [&] {
        const std::pair size{rows.size(), subcarriers.size()};
        sizeOfFirst = values.empty() ? size : sizeOfFirst;
        reader.Require(size == sizeOfFirst &&
                           (rows.empty() || rows.size() % subcarriers.size() == 0),
                       "a sample ends here after ",
                       rows.size(),
                       " rows, but the first has ",
                       sizeOfFirst.first,
                       layout.subcarrier ? ", or their subcarriers do not match" : "");
        for (const Eigen::RowVectorXcd& row : rows)
        {
            values.insert(values.end(), row.data(), row.data() + row.size());
        }
        rows.clear();
        rowOfLabels.clear();
        subcarriers.clear();
    };
    for (; more; more = reader.NextRow())
    {
        reader.RequireFields(width, width);
        reader.Require(values.size() + (rows.size() + 1) * elements <= MampLimits::VALUES,
                       "more values than the limit of ",
                       MampLimits::VALUES);
        const std::vector<std::string>& fields = reader.GetFields();
        const auto get = [&](std::optional<size_t> column) {
            return column ? fields[*column] : "";
        };
        if (!layout.sample || labels.empty() || get(layout.sample) != label)
        {
            endSample();
            label = get(layout.sample);
            reader.Require(!layout.sample || labels.insert(label).second,
                           "the rows of sample ",
                           Quote(label),
                           " must be together");
        }
        subcarriers.insert(get(layout.subcarrier));
        const size_t row =
            layout.path
                ? rowOfLabels
                      .emplace(std::pair{get(layout.rx), get(layout.subcarrier)}, rows.size())
                      .first->second
                : rows.size();
        rows.resize(std::max(rows.size(), row + 1), Eigen::RowVectorXcd::Zero(elements));
        for (uint32_t n = 0; n < elements; ++n)
        {
            const auto [real, imag] =
                paired ? std::pair(fields[layout.real[n]], fields[layout.imag[n]])
                       : SplitComplex(fields[layout.whole[n]]);
            const double realPart = reader.GetNumber(real);
            rows[row](n) += std::complex(realPart, reader.GetNumber(imag));
        }
        reader.CheckLastField(fields.back());
    }
    endSample();
    const auto [rowCount, subbands] = sizeOfFirst;
    const Tensor tensor{
        name,
        {values.size() / elements / rowCount, rowCount / subbands, subbands, elements},
        false,
        true};
    return InFile(name, [&] {
        return ChannelLayout(tensor, elements, "sample,rx,subcarrier,tx").Read([&](uint64_t place) {
            return values[place];
        });
    });
}

} // namespace ns3::mamp
