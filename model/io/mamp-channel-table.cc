// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-channel-tensor.h"
#include "mamp-csv-reader.h"
#include "mamp-parsers.h"

#include "ns3/mamp-limits.h"

#include <algorithm>
#include <set>

namespace ns3::mamp
{

namespace
{

/** \return whether a row is data. A title may hold a year, but a damaged row is no title. */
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
    std::vector<size_t> whole; ///< Complex or real entries
    std::vector<size_t> real;
    std::vector<size_t> imag;
};

Layout
ReadLayout(const std::vector<std::string>& header, size_t width)
{
    Layout layout;

    for (size_t column = 0; column < width; ++column)
    {
        const std::string name =
            header.size() == width ? CsvReader::Normalize(header[column]) : "h";
        const std::vector<std::string_view> words = Split(name, "_0123456789");
        const auto has = [&](std::string_view word) {
            return std::count(words.begin(), words.end(), word) > 0;
        };
        if (name == "sample" || name == "snapshot")
        {
            layout.sample = column;
        }
        else if (has("re") || has("real"))
        {
            layout.real.push_back(column);
        }
        else if (has("im") || has("imag"))
        {
            layout.imag.push_back(column);
        }
        else if (!name.empty() && name != "index" && name != "rx" && name != "row")
        {
            layout.whole.push_back(column);
        }
    }
    return layout;
}

/** \return whether a row is pandas's default header, which numbers the columns */
bool
NumbersItsColumns(const std::vector<std::string>& fields)
{
    const size_t first = fields[0].empty() ? 1 : 0;
    for (size_t k = first; k < fields.size(); ++k)
    {
        if (fields[k] != std::to_string(k - first))
        {
            return false;
        }
    }
    return fields.size() > 1;
}

} // namespace

MampChannelSet
ParseChannelTable(Input input, uint32_t elements)
{
    const std::string name = input.name;
    CsvReader reader(std::move(input), Wanted::CHANNELS);
    std::vector<std::string> header;
    bool more = reader.NextRow();
    for (; more && (!IsData(reader.GetFields(), elements) || NumbersItsColumns(reader.GetFields()));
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
        ReadLayout(header.size() == width ? header : reader.GetCommentFields(), width);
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

    std::vector<std::complex<double>> values;
    std::set<std::string> labels;
    std::string label;
    size_t rowsOfFirst = 0;
    size_t rowsOfThis = 0;
    const auto endSample = [&] {
        rowsOfFirst = rowsOfFirst == 0 ? rowsOfThis : rowsOfFirst;
        reader.Require(rowsOfThis == rowsOfFirst,
                       "a sample ends here after ",
                       rowsOfThis,
                       " rows, but the first has ",
                       rowsOfFirst);
        rowsOfThis = 0;
    };
    for (; more; more = reader.NextRow())
    {
        reader.RequireFields(width, width);
        reader.Require(values.size() + elements <= MampLimits::VALUES,
                       "more values than the limit of ",
                       MampLimits::VALUES);
        const std::vector<std::string>& fields = reader.GetFields();
        if (!layout.sample || labels.empty() || fields[*layout.sample] != label)
        {
            endSample();
            label = layout.sample ? fields[*layout.sample] : "";
            reader.Require(!layout.sample || labels.insert(label).second,
                           "the rows of sample ",
                           Quote(label),
                           " must be together");
        }
        ++rowsOfThis;
        for (uint32_t n = 0; n < elements; ++n)
        {
            const auto [real, imag] =
                paired ? std::pair(fields[layout.real[n]], fields[layout.imag[n]])
                       : SplitComplex(fields[layout.whole[n]]);
            const double realPart = reader.GetNumber(real);
            values.emplace_back(realPart, reader.GetNumber(imag));
        }
        reader.CheckLastField(fields.back());
    }
    endSample();
    const uint64_t samples = values.size() / elements / rowsOfFirst;
    return InFile(name, [&] {
        return ToChannels({{samples, rowsOfFirst, elements},
                           false,
                           [&](uint64_t place) { return values[place]; }},
                          elements,
                          "sample,rx,tx");
    });
}

} // namespace ns3::mamp
