// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-channel-tensor.h"
#include "mamp-parsers.h"

#ifdef MAMP_HAVE_MATIO
#include <boost/endian/conversion.hpp>

#include <algorithm>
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
CheckLength(const std::string& bytes)
{
    constexpr size_t headerLength = 128;
    constexpr size_t tagLength = 8;
    const auto* data = reinterpret_cast<const unsigned char*>(bytes.data());
    size_t at = headerLength;
    while (at + tagLength <= bytes.size())
    {
        const bool bigEndian = bytes[headerLength - 2] == 'M';
        at += tagLength + (bigEndian ? boost::endian::load_big_u32(data + at + 4)
                                     : boost::endian::load_little_u32(data + at + 4));
    }
    MampRequire(at == bytes.size(), "the file is cut short or damaged");
}

bool
IsFloating(const matvar_t& variable)
{
    return variable.class_type == MAT_C_DOUBLE || variable.class_type == MAT_C_SINGLE;
}

std::string
ChooseVariable(mat_t* file, uint32_t elements)
{
    std::vector<std::string> fitting;
    std::string all;
    while (const Variable variable{Mat_VarReadNextInfo(file), Mat_VarFree})
    {
        const std::string name = variable->name ? variable->name : "";
        all += (all.empty() ? "" : ", ") + mamp::Quote(name);
        if (IsFloating(*variable) && variable->dims &&
            std::count(variable->dims, variable->dims + variable->rank, elements) > 0)
        {
            fitting.push_back(name);
        }
    }
    CheckComplaint();
    MampRequire(!fitting.empty(),
                "none of the variables (",
                all,
                ") is a numeric array with an axis of the array's ",
                elements,
                " elements. From QuaDRiGa, save the coeff array itself, not the channel object");
    MampRequire(fitting.size() == 1,
                "several of the variables (",
                all,
                ") could be the channels; name one with --channelVariable or the ChannelVariable "
                "attribute");
    return fitting[0];
}

MampChannelSet
Read(const mamp::Input& input,
     uint32_t elements,
     const std::string& axes,
     const std::string& wanted)
{
    g_complaint.clear();
    Mat_LogInitFunc("mamp", KeepComplaint);
    const File file(Mat_Open(input.name.c_str(), MAT_ACC_RDONLY), Mat_Close);
    MampRequire(file != nullptr,
                "not a MATLAB .mat file, or cut short; from Octave, save with -v7");
    if (Mat_GetVersion(file.get()) == MAT_FT_MAT5)
    {
        CheckLength(input.bytes);
    }
    const std::string name = wanted.empty() ? ChooseVariable(file.get(), elements) : wanted;
    const Variable info(Mat_VarReadInfo(file.get(), name.c_str()), Mat_VarFree);
    MampRequire(info && info->dims && IsFloating(*info),
                "there is no single or double array named ",
                mamp::Quote(name));
    const std::vector<uint64_t> shape(info->dims, info->dims + info->rank);
    const uint64_t entries = mamp::CountEntries(shape);

    const Variable variable(Mat_VarRead(file.get(), name.c_str()), Mat_VarFree);
    CheckComplaint();
    const bool single = variable && variable->data_type == MAT_T_SINGLE;
    MampRequire(variable && variable->data &&
                    variable->nbytes == entries * (single ? sizeof(float) : sizeof(double)),
                "the variable ",
                mamp::Quote(name),
                " is damaged");
    const mat_complex_split_t parts = variable->isComplex
                                          ? *static_cast<mat_complex_split_t*>(variable->data)
                                          : mat_complex_split_t{variable->data, nullptr};
    const auto load = [single](const void* part, uint64_t place) -> double {
        return single ? static_cast<const float*>(part)[place]
                      : static_cast<const double*>(part)[place];
    };
    const auto read = [&](uint64_t place) {
        return std::complex<double>(load(parts.Re, place), parts.Im ? load(parts.Im, place) : 0);
    };
    return mamp::ToChannels({shape, true, read}, elements, axes);
}

} // namespace

MampChannelSet
mamp::ReadMat(const Input& input,
              uint32_t elements,
              const std::string& axes,
              const std::string& variable)
{
    return InFile(input.name, [&] { return Read(input, elements, axes, variable); });
}

bool
MampChannelFile::ReadsMat()
{
    return true;
}

#else

MampChannelSet
mamp::ReadMat(const Input& input,
              uint32_t /* elements */,
              const std::string& /* axes */,
              const std::string& /* variable */)
{
    MampFail(input.name,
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
