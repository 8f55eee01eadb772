// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-channel-tensor.h"

#include "../common/mamp-text.h"
#include "../common/mamp-warn-once.h"

#include "ns3/mamp-limits.h"

#include <algorithm>
#include <map>
#include <set>

namespace ns3::mamp
{

namespace
{

using Shape = std::vector<uint64_t>;
using Roles = std::vector<std::string>;

constexpr size_t MOST_AXES = 16;
constexpr const char* HOW_TO_STATE =
    "State the axes with --channelAxes or the ChannelAxes attribute, as a list of sample, rx, tx, "
    "subcarrier, path, and reim for real and imaginary parts";

template <typename T>
std::string
Join(const std::vector<T>& items, const char* separator)
{
    std::string text;
    for (const T& item : items)
    {
        text += MampText(text.empty() ? "" : separator, item);
    }
    return text;
}

/** @return the roles of the axes longer than 1, where the shape leaves no doubt, having said so */
std::string
GuessAxes(const Tensor& tensor, uint32_t elements)
{
    const std::string shape = Join(tensor.shape, " x ");
    MampRequire(std::count(tensor.shape.begin(), tensor.shape.end(), elements) > 0,
                "no axis of the shape ",
                shape,
                " has the array's ",
                elements,
                " elements");
    Roles roles;
    for (const uint64_t length : tensor.shape)
    {
        if (length > 1)
        {
            roles.emplace_back(length == elements ? "tx" : "sample");
        }
    }
    // Earlier releases stored samples of several rows so, and their files must open.
    if (tensor.shape.size() == 3 && roles == Roles{"sample", "sample", "tx"} &&
        (tensor.isComplex || tensor.shape[1] != 2))
    {
        WarnOnce(tensor.name,
                 ": the shape ",
                 shape,
                 " is read as sample,rx,tx, which sums the gain over the middle axis. If that has "
                 "subcarriers or paths, say so with --channelAxes");
        return "sample,rx,tx";
    }
    MampRequire(std::set(roles.begin(), roles.end()).size() == roles.size(),
                "the shape ",
                shape,
                " is ambiguous for ",
                elements,
                " elements. ",
                HOW_TO_STATE);
    NoteOnce(tensor.name,
             ": the shape ",
             shape,
             " is read as ",
             Join(roles, ","),
             roles.size() < tensor.shape.size() ? ", without its axes of length 1" : "");
    return Join(roles, ",");
}

Roles
ReadRoles(const std::string& axes)
{
    const std::map<std::string_view, std::string> spellings{{"sample", "sample"},
                                                            {"samples", "sample"},
                                                            {"snapshot", "sample"},
                                                            {"rx", "rx"},
                                                            {"tx", "tx"},
                                                            {"path", "path"},
                                                            {"subcarrier", "subcarrier"},
                                                            {"subband", "subcarrier"},
                                                            {"reim", "reim"}};
    const std::string lower = Lower(axes);
    Roles roles;
    for (const std::string_view name : Split(lower, ", "))
    {
        MampRequire(spellings.count(name) > 0,
                    "unknown axis ",
                    Quote(name),
                    ": expected sample, rx, tx, subcarrier, path or reim");
        const std::string& role = spellings.at(name);
        MampRequire(role == "sample" || std::count(roles.begin(), roles.end(), role) == 0,
                    "the axis ",
                    name,
                    " is named twice; only sample may be");
        roles.push_back(role);
    }
    return roles;
}

/** @return each way to give roles, in order, to the long axes and to some of those of length 1 */
std::set<Roles>
FindReadings(const Shape& shape, const Roles& roles, uint32_t elements)
{
    std::set<Roles> readings;
    for (uint32_t named = 0; named < 1U << shape.size(); ++named)
    {
        Roles reading;
        size_t used = 0;
        bool fits = true;
        for (size_t axis = 0; fits && axis < shape.size(); ++axis)
        {
            if ((named >> axis & 1) == 0 || used == roles.size())
            {
                fits = shape[axis] == 1;
                continue;
            }
            const std::string& role = roles[used++];
            fits =
                (role != "tx" || shape[axis] == elements) && (role != "reim" || shape[axis] == 2);
            reading.insert(reading.end(), shape[axis] > 1 ? 1 : 0, role);
        }
        if (fits && used == roles.size() &&
            (elements == 1 || std::count(roles.begin(), roles.end(), "tx") > 0))
        {
            readings.insert(reading);
        }
    }
    return readings;
}

} // namespace

uint64_t
Tensor::CountEntries() const
{
    MampRequire(!shape.empty() && shape.size() <= MOST_AXES,
                "expected an array of 1 to ",
                MOST_AXES,
                " axes, but it has ",
                shape.size());
    uint64_t count = 1;
    for (const uint64_t length : shape)
    {
        MampRequire(length > 0, "the array of shape ", Join(shape, " x "), " is empty");
        MampRequire(length <= MampLimits::VALUES / count,
                    "the shape ",
                    Join(shape, " x "),
                    " exceeds the limit of ",
                    MampLimits::VALUES,
                    " values");
        count *= length;
    }
    return count;
}

ChannelLayout::ChannelLayout(const Tensor& tensor, uint32_t elements, const std::string& axes)
    : m_name(tensor.name)
{
    uint64_t stride = tensor.firstAxisFastest ? 1 : tensor.CountEntries();
    const std::string stated = axes.empty() ? tensor.axes : axes;
    const Roles roles = ReadRoles(stated.empty() ? GuessAxes(tensor, elements) : stated);
    // MATLAB drops trailing axes of length 1.
    Tensor padded = tensor;
    padded.shape.resize(std::max(tensor.shape.size(), roles.size()), 1);
    padded.CountEntries();
    const std::set<Roles> readings = FindReadings(padded.shape, roles, elements);
    MampRequire(!readings.empty(),
                "the axes ",
                Join(roles, ","),
                " do not fit the shape ",
                Join(tensor.shape, " x "),
                ": each axis longer than 1 needs a name, tx needs the array's ",
                elements,
                " elements, and reim a length of 2");
    MampRequire(readings.size() == 1,
                "the axes ",
                Join(roles, ","),
                " fit the shape ",
                Join(tensor.shape, " x "),
                " in several ways; name every axis, or only those longer than 1");
    for (const uint64_t length : tensor.shape)
    {
        stride /= tensor.firstAxisFastest ? 1 : length;
        if (length > 1)
        {
            m_axes.push_back({readings.begin()->at(m_axes.size()), length, stride});
        }
        stride *= tensor.firstAxisFastest ? length : 1;
    }
    MampRequire(Count("reim") == 1 || !tensor.isComplex,
                "the array is complex, so it has no reim axis");
    MampChannelSet::CheckSize(Count("sample"), Count("rx") * Count("subcarrier"), elements);
}

uint64_t
ChannelLayout::Count(const std::string& role) const
{
    uint64_t count = 1;
    for (const Axis& axis : m_axes)
    {
        count *= axis.role == role ? axis.length : 1;
    }
    return count;
}

std::vector<uint64_t>
ChannelLayout::GetOffsets(const Roles& roles) const
{
    std::vector<uint64_t> offsets{0};
    for (const std::string& role : roles)
    {
        for (const Axis& axis : m_axes)
        {
            const uint64_t length = axis.role == role ? axis.length : 1;
            std::vector<uint64_t> more(offsets.size() * length);
            for (size_t k = 0; k < more.size(); ++k)
            {
                more[k] = offsets[k / length] + k % length * axis.stride;
            }
            offsets = std::move(more);
        }
    }
    return offsets;
}

MampChannelSet
ChannelLayout::Read(const std::function<std::complex<double>(uint64_t)>& entry) const
{
    const std::vector<uint64_t> samples = GetOffsets({"sample"});
    const std::vector<uint64_t> places = GetOffsets({"tx", "rx", "subcarrier"});
    const std::vector<uint64_t> paths = GetOffsets({"path"});
    const uint64_t imaginary = GetOffsets({"reim"}).back();
    Eigen::MatrixXcd h(places.size() / Count("tx"), Count("tx"));
    MampChannelSet channels(samples.size(), h.rows(), h.cols(), Count("subcarrier"));
    for (size_t sample = 0; sample < samples.size(); ++sample)
    {
        h.setZero();
        for (const uint64_t path : paths)
        {
            for (Eigen::Index k = 0; k < h.size(); ++k)
            {
                const uint64_t at = samples[sample] + path + places[k];
                h(k) += imaginary == 0
                            ? entry(at)
                            : std::complex(entry(at).real(), entry(at + imaginary).real());
            }
        }
        channels.SetSample(sample, h);
    }
    if (channels.GetData().imag().isZero(0))
    {
        WarnOnce(m_name,
                 ": every channel is wholly real, which no fading gives. The imaginary "
                 "parts may have been lost, or lie on an axis that --channelAxes should name reim");
    }
    return channels;
}

} // namespace ns3::mamp
