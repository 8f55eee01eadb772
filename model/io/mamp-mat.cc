// SPDX-License-Identifier: GPL-2.0-or-later

#include "../common/mamp-warn-once.h"
#include "mamp-channel-tensor.h"
#include "mamp-parsers.h"
#include "mamp-stored-array.h"

#ifdef MAMP_HAVE_MATIO
#include <boost/endian/conversion.hpp>

#include <algorithm>
#include <fstream>
#include <matio.h>
#include <memory>
#endif

namespace ns3
{

#ifdef MAMP_HAVE_MATIO

namespace
{

using File = std::unique_ptr<mat_t, decltype(&Mat_Close)>;
using Variable = std::unique_ptr<matvar_t, decltype(&Mat_VarFree)>;

/// matio reports damage only to its log, and may go on to return part of a variable.
thread_local std::string g_complaint;

void
KeepComplaint(int level, char* message)
{
    if (level <= MATIO_LOG_LEVEL_WARNING && g_complaint.empty())
    {
        g_complaint = message;
    }
}

void
CheckComplaint()
{
    MampRequire(g_complaint.empty(), "the file is damaged: ", g_complaint);
}

/** Walk the variables of a version 5 file, since matio does not notice that one is cut short. */
void
CheckLength(const std::string& path)
{
    std::ifstream file(path, std::ios::binary | std::ios::ate);
    const int64_t size = file.tellg();
    int64_t at = 128;
    const bool bigEndian = file.seekg(at - 2).get() == 'M';
    unsigned char tag[8];
    while (file.seekg(at).read(reinterpret_cast<char*>(tag), sizeof(tag)))
    {
        at += sizeof(tag) + (bigEndian ? boost::endian::load_big_u32(tag + 4)
                                       : boost::endian::load_little_u32(tag + 4));
    }
    MampRequire(at == size, "the file is cut short or damaged");
}

/// Single and double arrays, by the names that MATLAB would take: h, c.coeff, c(2).coeff or h{3}.
using Arrays = std::map<std::string, const matvar_t*>;

void
ListArrays(matvar_t* variable, const std::string& name, Arrays& arrays)
{
    if (!variable || !variable->dims)
    {
        return;
    }
    if (variable->class_type == MAT_C_DOUBLE || variable->class_type == MAT_C_SINGLE)
    {
        arrays[name] = variable;
    }
    const bool isCell = variable->class_type == MAT_C_CELL;
    if ((!isCell && variable->class_type != MAT_C_STRUCT) || !variable->data)
    {
        return;
    }
    auto* const* members = static_cast<matvar_t* const*>(variable->data);
    const size_t count = variable->nbytes / sizeof(matvar_t*);
    const size_t fields = isCell ? 0 : Mat_VarGetNumberOfFields(variable);
    for (size_t k = 0; k < count && (isCell || fields > 0); ++k)
    {
        ListArrays(members[k],
                   isCell ? MampText(name, '{', k + 1, '}')
                          : MampText(name,
                                     count > fields ? MampText('(', k / fields + 1, ')') : "",
                                     '.',
                                     Mat_VarGetStructFieldnames(variable)[k % fields]),
                   arrays);
    }
}

std::string
ChooseArray(const Arrays& arrays, uint32_t elements)
{
    constexpr size_t longestList = 200;
    std::vector<std::string> fitting;
    std::string all;
    for (const auto& [name, array] : arrays)
    {
        all += all.size() > longestList ? "" : (all.empty() ? "" : ", ") + mamp::Quote(name);
        if (std::count(array->dims, array->dims + array->rank, elements) > 0)
        {
            fitting.push_back(name);
        }
    }
    MampRequire(!fitting.empty(),
                "none of the numeric arrays (",
                all,
                ") has an axis of the array's ",
                elements,
                " elements. An object such as QuaDRiGa's channel c cannot be read: coeff = "
                "c.coeff; save('channels.mat', 'coeff')");
    MampRequire(fitting.size() == 1,
                "several of the arrays (",
                all,
                ") could be the channels; name one with --channelVariable or the ChannelVariable "
                "attribute");
    return fitting[0];
}

mamp::Tensor
Describe(const std::string& path, const std::string& name, const Arrays& arrays)
{
    MampRequire(arrays.count(name) > 0,
                "there is no single or double array named ",
                mamp::Quote(name));
    const matvar_t& array = *arrays.at(name);
    return {path, {array.dims, array.dims + array.rank}, true, array.isComplex != 0};
}

/** An open file, and what the headers of its variables say. */
struct Contents
{
    explicit Contents(const std::string& path)
    {
        g_complaint.clear();
        Mat_LogInitFunc("mamp", KeepComplaint);
        file.reset(Mat_Open(path.c_str(), MAT_ACC_RDONLY));
        MampRequire(file != nullptr,
                    "not a MATLAB .mat file, or cut short; from Octave, save with -v7");
        if (Mat_GetVersion(file.get()) == MAT_FT_MAT5)
        {
            CheckLength(path);
        }
        while (Variable header{Mat_VarReadNextInfo(file.get()), Mat_VarFree})
        {
            ListArrays(header.get(), header->name ? header->name : "", arrays);
            variables.push_back(std::move(header));
        }
    }

    /** @return what gives the entries of an array by their place in storage, while this lives */
    std::function<std::complex<double>(uint64_t)> Load(const std::string& name, uint64_t entries)
    {
        if (loaded.count(name) == 0)
        {
            g_complaint.clear();
            const std::string top = name.substr(0, name.find_first_of(".({"));
            ListArrays(
                variables.emplace_back(Mat_VarRead(file.get(), top.c_str()), Mat_VarFree).get(),
                top,
                loaded);
            CheckComplaint();
        }
        const matvar_t* array = loaded[name];
        const bool single = array && array->data_type == MAT_T_SINGLE;
        MampRequire(array && array->data &&
                        array->nbytes == entries * (single ? sizeof(float) : sizeof(double)),
                    "the variable ",
                    mamp::Quote(name),
                    " is damaged");
        const mat_complex_split_t parts = array->isComplex
                                              ? *static_cast<mat_complex_split_t*>(array->data)
                                              : mat_complex_split_t{array->data, nullptr};
        const auto load = [single](const void* part, uint64_t place) -> double {
            return single ? static_cast<const float*>(part)[place]
                          : static_cast<const double*>(part)[place];
        };
        return [=](uint64_t place) {
            return std::complex<double>(load(parts.Re, place),
                                        parts.Im ? load(parts.Im, place) : 0);
        };
    }

    File file{nullptr, Mat_Close};
    std::vector<Variable> variables; ///< Owns what the two lists point to
    Arrays arrays;                   ///< Without their data
    Arrays loaded;                   ///< With their data
};

MampChannelSet
Read(const std::string& path, uint32_t elements, const std::string& axes, const std::string& wanted)
{
    Contents contents(path);
    const Arrays& arrays = contents.arrays;
    if (arrays.count(wanted) == 0)
    {
        CheckComplaint();
    }
    const std::string name = wanted.empty() ? ChooseArray(arrays, elements) : wanted;
    mamp::Tensor tensor = Describe(path, name, arrays);
    if (axes.empty() && name.substr(name.rfind('.') + 1) == "coeff" && tensor.shape.size() > 2 &&
        tensor.shape.size() <= 4 && tensor.shape[1] == elements)
    {
        tensor.axes = "rx,tx,path,sample";
        mamp::NoteOnce(path, ": ", name, " is read as QuaDRiGa's, with the axes ", tensor.axes);
    }
    const mamp::ChannelLayout layout(tensor, elements, axes);
    return layout.Read(contents.Load(name, tensor.CountEntries()));
}

} // namespace

std::vector<mamp::StoredArray>
mamp::ListMatArrays(const std::string& path, uint64_t mostRows)
{
    const auto contents = std::make_shared<Contents>(path);
    CheckComplaint();
    std::vector<StoredArray> list;
    for (const auto& [name, array] : contents->arrays)
    {
        if (array->rank != 2 || array->isComplex)
        {
            continue;
        }
        const uint64_t rows = array->dims[0];
        const uint64_t columns = array->dims[1];
        MampRequire(std::max(rows, columns) <= mostRows,
                    Quote(name),
                    " has ",
                    std::max(rows, columns),
                    " rows, and the limit is ",
                    mostRows);
        // Only an array that is used is read.
        list.push_back({name.substr(name.rfind('.') + 1),
                        rows,
                        columns,
                        [=, whole = name, entry = std::function<std::complex<double>(uint64_t)>()](
                            uint64_t row,
                            uint64_t column) mutable {
                            if (!entry)
                            {
                                entry = contents->Load(whole, rows * columns);
                            }
                            return entry(row + rows * column).real();
                        }});
    }
    return list;
}

MampChannelSet
mamp::ReadMat(const std::string& path,
              uint32_t elements,
              const std::string& axes,
              const std::string& variable)
{
    return InFile(path, [&] { return Read(path, elements, axes, variable); });
}

bool
MampChannelFile::ReadsMat()
{
    return true;
}

#else

constexpr const char* NO_MATIO = "this build reads no .mat files. Install matio (libmatio-dev) and "
                                 "configure again, or save the data as .npy";

std::vector<mamp::StoredArray>
mamp::ListMatArrays(const std::string& /* path */, uint64_t /* mostRows */)
{
    MampFail(NO_MATIO);
}

MampChannelSet
mamp::ReadMat(const std::string& path,
              uint32_t /* elements */,
              const std::string& /* axes */,
              const std::string& /* variable */)
{
    MampFail(path, ": ", NO_MATIO);
}

bool
MampChannelFile::ReadsMat()
{
    return false;
}

#endif

} // namespace ns3
