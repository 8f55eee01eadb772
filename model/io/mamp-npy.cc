// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-channel-tensor.h"
#include "mamp-output-file.h"
#include "mamp-parsers.h"
#include "mamp-stored-array.h"

#include <boost/endian/conversion.hpp>

#include <cstring>

namespace ns3
{

namespace
{

constexpr std::string_view MAGIC = "\x93NUMPY";
/// NumPy refuses a header with another key, but passes over a comment.
constexpr std::string_view AXES_NOTE = "# axes: ";

/** @return the header from the value of a key onward */
std::string_view
FindValue(std::string_view header, const std::string& key)
{
    const size_t at = std::min(header.find("'" + key + "'"), header.find('"' + key + '"'));
    const size_t colon = header.find(':', at);
    MampRequire(colon != std::string_view::npos, "the .npy header lacks '", key, "'");
    return mamp::Trim(header.substr(colon + 1));
}

std::vector<uint64_t>
ReadShape(std::string_view header)
{
    const std::string_view tuple = FindValue(header, "shape");
    MampRequire(mamp::StartsWith(tuple, "(") && tuple.find(')') != std::string_view::npos,
                "the .npy header has a damaged shape");
    std::vector<uint64_t> shape;
    for (const std::string_view length : mamp::Split(tuple.substr(1, tuple.find(')') - 1), ", L"))
    {
        MampRequire(mamp::ToCount(length, UINT64_MAX).has_value(),
                    "the .npy header has the axis length ",
                    mamp::Quote(length));
        shape.push_back(*mamp::ToCount(length, UINT64_MAX));
    }
    return shape;
}

template <typename Float, typename Bits>
double
Load(const char* bytes, bool bigEndian)
{
    Bits bits = 0;
    std::memcpy(&bits, bytes, sizeof(bits));
    bits = bigEndian ? boost::endian::big_to_native(bits) : boost::endian::little_to_native(bits);
    Float value = 0;
    std::memcpy(&value, &bits, sizeof(value));
    return value;
}

/** What the header says. */
struct Header
{
    mamp::Tensor tensor;
    size_t dataAt;
    size_t width; ///< Bytes of a real number
    bool bigEndian;
};

/** @return the header's dictionary, which the data follows */
std::string_view
FindDictionary(std::string_view bytes)
{
    constexpr size_t lengthAt = 8;
    MampRequire(mamp::StartsWith(bytes, MAGIC) && bytes.size() >= lengthAt + 4,
                "not a NumPy .npy file, or cut short");
    const int version = static_cast<uint8_t>(bytes[MAGIC.size()]);
    MampRequire(version >= 1 && version <= 3, "unknown .npy version ", version);
    const auto* length = reinterpret_cast<const unsigned char*>(bytes.data() + lengthAt);
    const size_t headerAt = lengthAt + (version == 1 ? 2 : 4);
    const size_t dataAt = headerAt + (version == 1 ? boost::endian::load_little_u16(length)
                                                   : boost::endian::load_little_u32(length));
    MampRequire(dataAt <= bytes.size(), "the file is cut short in its header");
    return bytes.substr(headerAt, dataAt - headerAt);
}

bool
HasFortranOrder(std::string_view header)
{
    const std::string_view order = FindValue(header, "fortran_order");
    MampRequire(mamp::StartsWith(order, "True") || mamp::StartsWith(order, "False"),
                "the .npy header has a damaged fortran_order");
    return order[0] == 'T';
}

Header
ReadHeader(const mamp::Input& input)
{
    const std::string_view header = FindDictionary(input.bytes);
    const size_t dataAt = header.data() + header.size() - input.bytes.data();

    const std::string_view quotedType = FindValue(header, "descr");
    const std::string_view type =
        quotedType.size() < 3 ? "" : quotedType.substr(2, quotedType.find(quotedType[0], 2) - 2);
    MampRequire((type == "f4" || type == "f8" || type == "c8" || type == "c16") &&
                    (quotedType[1] == '<' || quotedType[1] == '>'),
                "expected float32, float64, complex64 or complex128, but the type is ",
                mamp::Quote(quotedType.substr(0, quotedType.find(','))));

    const size_t note = header.find(AXES_NOTE);
    const std::string_view axes =
        note == std::string_view::npos ? "" : header.substr(note + AXES_NOTE.size());
    return {{input.name,
             ReadShape(header),
             HasFortranOrder(header),
             type[0] == 'c',
             std::string(axes.substr(0, axes.find_first_of(" \n")))},
            dataAt,
            type == "f4" || type == "c8" ? 4U : 8U,
            quotedType[1] == '>'};
}

MampChannelSet
Parse(const mamp::Input& input, uint32_t elements, const std::string& axes)
{
    const Header header = ReadHeader(input);
    const std::string_view data = std::string_view(input.bytes).substr(header.dataAt);
    const size_t entry = (header.tensor.isComplex ? 2 : 1) * header.width;
    const uint64_t expected = header.tensor.CountEntries() * entry;
    MampRequire(data.size() == expected,
                "the header promises ",
                expected,
                " bytes of data, but the file has ",
                data.size(),
                "; it is cut short or damaged");
    const auto load = header.width == 4 ? Load<float, uint32_t> : Load<double, uint64_t>;
    return mamp::ChannelLayout(header.tensor, elements, axes).Read([&](uint64_t place) {
        const char* at = data.data() + place * entry;
        return std::complex<double>(
            load(at, header.bigEndian),
            header.tensor.isComplex ? load(at + header.width, header.bigEndian) : 0);
    });
}

/** A field of a record, or the one type of a plain array. */
struct NpyField
{
    std::string_view name;
    std::string_view type; ///< Such as <f8
    size_t offset;
};

/** @return the fields, and the bytes of a whole record */
std::pair<std::vector<NpyField>, size_t>
ReadFields(std::string_view header)
{
    const std::string_view value = FindValue(header, "descr");
    const bool isRecord = mamp::StartsWith(value, "[");
    const std::string_view list = value.substr(0, value.find(isRecord ? ']' : ','));
    std::vector<NpyField> fields;
    size_t size = 0;
    for (const std::string_view entry : mamp::Split(list, "[()"))
    {
        const std::vector<std::string_view> words = mamp::Split(entry, "'\", ");
        if (words.empty())
        {
            continue;
        }
        const std::string_view type = words.back();
        const size_t width = type.size() > 2 ? mamp::ToCount(type.substr(2), 1000).value_or(0) : 0;
        MampRequire(width > 0, "expected numbers, but found the type ", mamp::Quote(type));
        fields.push_back({words.size() > 1 ? words[0] : "", type, size});
        size += width * (type[1] == 'U' ? 4 : 1);
    }
    MampRequire(size > 0, "the .npy header has a damaged type");
    return {fields, size};
}

/** Add the arrays of a .npy file at the start of some bytes. @return its length */
size_t
AddNpyArrays(std::string_view bytes,
             std::string_view name,
             uint64_t mostRows,
             bool isWhole,
             std::vector<mamp::StoredArray>& arrays)
{
    static const std::map<std::string_view, double (*)(const char*, bool)> loads{
        {"f4", Load<float, uint32_t>},
        {"f8", Load<double, uint64_t>},
        {"i4", Load<int32_t, uint32_t>},
        {"i8", Load<int64_t, uint64_t>}};
    const std::string_view header = FindDictionary(bytes);
    const std::vector<uint64_t> shape = ReadShape(header);
    const auto [fields, size] = ReadFields(header);
    double length = size;
    for (const uint64_t axis : shape)
    {
        MampRequire(axis <= mostRows, "it has ", axis, " rows, and the limit is ", mostRows);
        length *= axis;
    }
    const size_t dataAt = header.data() + header.size() - bytes.data();
    if (!isWhole)
    {
        return bytes.size();
    }
    MampRequire(length <= bytes.size() - dataAt, "the file is cut short");
    const uint64_t rows = shape.empty() ? 1 : shape[0];
    const uint64_t columns = shape.size() < 2 ? 1 : shape[1];
    const uint64_t rowStep = size * (HasFortranOrder(header) ? 1 : columns);
    const uint64_t columnStep = size * (HasFortranOrder(header) ? rows : 1);
    for (const NpyField& field : fields)
    {
        if (const auto load = loads.find(field.type.substr(1));
            load != loads.end() && shape.size() <= 2)
        {
            const char* first = bytes.data() + dataAt + field.offset;
            arrays.push_back(
                {std::string(field.name.empty() ? name : field.name),
                 rows,
                 columns,
                 [=, read = load->second, isBig = field.type[0] == '>'](uint64_t row,
                                                                        uint64_t column) {
                     return read(first + row * rowStep + column * columnStep, isBig);
                 }});
        }
    }
    return dataAt + static_cast<size_t>(length);
}

} // namespace

std::vector<mamp::StoredArray>
mamp::ListNumpyArrays(std::string_view bytes, uint64_t mostRows, bool isWhole)
{
    std::vector<StoredArray> arrays;
    if (StartsWith(bytes, MAGIC))
    {
        MampRequire(AddNpyArrays(bytes, "", mostRows, isWhole, arrays) == bytes.size(),
                    "the file is longer than its header says");
        return arrays;
    }
    // Each member of a zip archive has a header of 30 bytes, its name and some extra fields.
    constexpr size_t fixed = 30;
    while (StartsWith(bytes, "PK\x03\x04") && bytes.size() >= fixed)
    {
        const auto read = [&](size_t at) -> size_t {
            return boost::endian::load_little_u16(
                reinterpret_cast<const unsigned char*>(bytes.data() + at));
        };
        MampRequire(read(8) == 0,
                    "the archive is compressed; numpy.savez() writes one that is not");
        const std::string_view name = bytes.substr(fixed, read(26));
        bytes.remove_prefix(std::min(fixed + read(26) + read(28), bytes.size()));
        bytes.remove_prefix(
            AddNpyArrays(bytes, name.substr(0, name.rfind('.')), mostRows, isWhole, arrays));
    }
    MampRequire(!isWhole || StartsWith(bytes, "PK\x01\x02"), "the archive is cut short or damaged");
    return arrays;
}

void
mamp::CheckNpyHeader(const Input& start, uint32_t elements, const std::string& axes)
{
    InFile(start.name, [&] { return ChannelLayout(ReadHeader(start).tensor, elements, axes); });
}

MampChannelSet
mamp::ParseNpy(const Input& input, uint32_t elements, const std::string& axes)
{
    return InFile(input.name, [&] { return Parse(input, elements, axes); });
}

void
MampChannelFile::Save(const std::string& path, const MampChannelSet& channels)
{
    const bool bigEndian = boost::endian::order::native == boost::endian::order::big;
    const uint32_t subbands = channels.GetNumSubbands();
    const uint32_t antennas = channels.GetNumRows() / subbands;
    std::string header = MampText("{'descr': '",
                                  bigEndian ? ">" : "<",
                                  "c16', 'fortran_order': False, 'shape': (",
                                  channels.GetNumSamples(),
                                  ", ",
                                  antennas > 1 ? MampText(antennas, ", ") : "",
                                  subbands > 1 ? MampText(subbands, ", ") : "",
                                  channels.GetNumElements(),
                                  "), } ",
                                  AXES_NOTE,
                                  "sample,",
                                  antennas > 1 ? "rx," : "",
                                  subbands > 1 ? "subcarrier," : "",
                                  "tx");
    constexpr size_t headerLength = 118; // puts the data at byte 128, aligned as NumPy likes it
    header.resize(headerLength - 1, ' ');
    MampOutputFile file(path);
    file.Write(std::string(MAGIC) + std::string{1, 0, headerLength, 0} + header + "\n");
    file.Write({reinterpret_cast<const char*>(channels.GetData().data()),
                channels.GetData().size() * sizeof(std::complex<double>)});
    file.Commit();
}

} // namespace ns3
