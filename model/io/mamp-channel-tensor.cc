// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-channel-tensor.h"

#include "../common/mamp-text.h"

#include "ns3/mamp-limits.h"

#include <algorithm>
#include <map>

namespace ns3::mamp
{

namespace
{

/** One axis; a role that the tensor lacks has length 1. */
struct Axis
{
    uint64_t length{1};
    uint64_t stride{0};
};

std::string
DescribeShape(const std::vector<uint64_t>& shape)
{
    std::string text;
    for (const uint64_t length : shape)
    {
        text += MampText(text.empty() ? "" : " x ", length);
    }
    return text;
}

std::string
GuessAxes(const std::vector<uint64_t>& shape, uint32_t elements)
{
    const auto matches = std::count(shape.begin(), shape.end(), elements);
    MampRequire(matches > 0,
                "no axis of the shape ",
                DescribeShape(shape),
                " has the array's ",
                elements,
                " elements");
    if (shape.size() == 1)
    {
        return "tx";
    }
    if (shape.size() == 2 && matches == 1)
    {
        return shape[1] == elements ? "sample,tx" : "tx,sample";
    }
    if (shape.size() == 3 && matches == 1 && shape[2] == elements)
    {
        return "sample,rx,tx";
    }
    // Only QuaDRiGa's layout has four axes, so a path count equal to N raises no doubt.
    if (shape.size() == 4 && shape[1] == elements && shape[0] != elements)
    {
        return "rx,tx,path,sample";
    }
    MampFail("the shape ",
             DescribeShape(shape),
             " is ambiguous for ",
             elements,
             " elements. State the axes with --channelAxes or the ChannelAxes attribute, as a list "
             "of sample, rx, tx and path: for instance sample,tx or sample,rx,tx, or "
             "rx,tx,path,sample for QuaDRiGa");
}

std::map<std::string, Axis>
AssignRoles(const Tensor& tensor, const std::string& axes)
{
    const std::map<std::string_view, std::string> roles{{"sample", "sample"},
                                                        {"samples", "sample"},
                                                        {"snapshot", "sample"},
                                                        {"rx", "rx"},
                                                        {"tx", "tx"},
                                                        {"path", "path"}};
    const std::string lower = Lower(axes);
    const std::vector<std::string_view> names = Split(lower, ", ");
    // MATLAB drops trailing axes of length 1.
    std::vector<uint64_t> shape = tensor.shape;
    MampRequire(names.size() >= shape.size(),
                "the axes ",
                Quote(axes),
                " are too few for the shape ",
                DescribeShape(shape));
    shape.resize(names.size(), 1);

    std::map<std::string, Axis> assigned;
    uint64_t stride = 1;
    for (size_t step = 0; step < shape.size(); ++step)
    {
        const size_t axis = tensor.firstAxisFastest ? step : shape.size() - 1 - step;
        MampRequire(roles.count(names[axis]) > 0,
                    "unknown axis ",
                    Quote(names[axis]),
                    ": expected sample, rx, tx or path");
        MampRequire(assigned.emplace(roles.at(names[axis]), Axis{shape[axis], stride}).second,
                    "the axis ",
                    names[axis],
                    " is named twice");
        stride *= shape[axis];
    }
    return assigned;
}

} // namespace

uint64_t
CountEntries(const std::vector<uint64_t>& shape)
{
    MampRequire(!shape.empty() && shape.size() <= 4,
                "expected an array of 1 to 4 axes, but it has ",
                shape.size());
    uint64_t count = 1;
    for (const uint64_t length : shape)
    {
        MampRequire(length > 0, "the array of shape ", DescribeShape(shape), " is empty");
        MampRequire(length <= MampLimits::VALUES / count,
                    "the shape ",
                    DescribeShape(shape),
                    " exceeds the limit of ",
                    MampLimits::VALUES,
                    " values");
        count *= length;
    }
    return count;
}

MampChannelSet
ToChannels(const Tensor& tensor, uint32_t elements, const std::string& axes)
{
    std::map<std::string, Axis> roles =
        AssignRoles(tensor, axes.empty() ? GuessAxes(tensor.shape, elements) : axes);
    const Axis samples = roles["sample"];
    const Axis rx = roles["rx"];
    const Axis tx = roles["tx"];
    const Axis paths = roles["path"];
    MampRequire(tx.length == elements,
                "the tx axis has length ",
                tx.length,
                ", but the array has ",
                elements,
                " elements");
    MampChannelSet channels(samples.length, rx.length, elements);
    Eigen::MatrixXcd h(rx.length, elements);
    for (uint64_t sample = 0; sample < samples.length; ++sample)
    {
        h.setZero();
        for (uint64_t path = 0; path < paths.length; ++path)
        {
            for (Eigen::Index k = 0; k < h.size(); ++k)
            {
                h(k) += tensor.read(sample * samples.stride + path * paths.stride +
                                    k % h.rows() * rx.stride + k / h.rows() * tx.stride);
            }
        }
        channels.SetSample(sample, h);
    }
    return channels;
}

} // namespace ns3::mamp
