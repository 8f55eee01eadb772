// SPDX-License-Identifier: GPL-2.0-or-later

#include "../common/mamp-warn-once.h"
#include "mamp-channel-tensor.h"
#include "mamp-parsers.h"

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

MampChannelSet
Read(const std::string& path, uint32_t elements, const std::string& axes, const std::string& wanted)
{
    g_complaint.clear();
    Mat_LogInitFunc("mamp", KeepComplaint);
    const File file(Mat_Open(path.c_str(), MAT_ACC_RDONLY), Mat_Close);
    MampRequire(file != nullptr,
                "not a MATLAB .mat file, or cut short; from Octave, save with -v7");
    if (Mat_GetVersion(file.get()) == MAT_FT_MAT5)
    {
        CheckLength(path);
    }
    std::vector<Variable> headers;
    Arrays arrays;
    while (Variable header{Mat_VarReadNextInfo(file.get()), Mat_VarFree})
    {
        ListArrays(header.get(), header->name ? header->name : "", arrays);
        headers.push_back(std::move(header));
    }
    if (arrays.count(wanted) == 0)
    {
        CheckComplaint();
    }
    g_complaint.clear();
    const std::string name = wanted.empty() ? ChooseArray(arrays, elements) : wanted;
    mamp::Tensor tensor = Describe(path, name, arrays);
    if (axes.empty() && name.substr(name.rfind('.') + 1) == "coeff" && tensor.shape.size() > 2 &&
        tensor.shape.size() <= 4 && tensor.shape[1] == elements)
    {
        tensor.axes = "rx,tx,path,sample";
        mamp::NoteOnce(path, ": ", name, " is read as QuaDRiGa's, with the axes ", tensor.axes);
    }
    const mamp::ChannelLayout layout(tensor, elements, axes);

    const std::string top = name.substr(0, name.find_first_of(".({"));
    const Variable variable(Mat_VarRead(file.get(), top.c_str()), Mat_VarFree);
    CheckComplaint();
    arrays.clear();
    ListArrays(variable.get(), top, arrays);
    const matvar_t* array = arrays[name];
    const bool single = array && array->data_type == MAT_T_SINGLE;
    MampRequire(array && array->data &&
                    array->nbytes ==
                        tensor.CountEntries() * (single ? sizeof(float) : sizeof(double)),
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
    return layout.Read([&](uint64_t place) {
        return std::complex<double>(load(parts.Re, place), parts.Im ? load(parts.Im, place) : 0);
    });
}

} // namespace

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

MampChannelSet
mamp::ReadMat(const std::string& path,
              uint32_t /* elements */,
              const std::string& /* axes */,
              const std::string& /* variable */)
{
    MampFail(path,
             ": this build reads no .mat files. Install matio (libmatio-dev) and configure again, "
             "or save the channels as .npy");
}

bool
MampChannelFile::ReadsMat()
{
    return false;
}

#endif

} // namespace ns3
