// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-channel-file.h"

#include "mamp-parsers.h"

namespace ns3
{

MampChannelSet
MampChannelFile::Load(const std::string& path,
                      uint32_t elements,
                      const std::string& axes,
                      const std::string& variable)
{
    mamp::Input input = mamp::Input::Read(path);
    const std::string extension = mamp::GetExtension(path);
    if (extension == "mat" || mamp::StartsWith(input.bytes, "MATLAB "))
    {
        return mamp::ReadMat(input, elements, axes, variable);
    }
    MampRequire(variable.empty(), path, " is not a .mat file, so it has no variable to choose");
    MampRequire(extension != "npz",
                path,
                " is an archive of arrays; save the one array with numpy.save");
    if (extension == "npy" || mamp::StartsWith(input.bytes, "\x93NUMPY"))
    {
        return mamp::ParseNpy(input, elements, axes);
    }
    MampRequire(axes.empty(),
                path,
                " is a table, whose layout comes from its header and not from the axes setting");
    return mamp::ParseChannelTable(std::move(input), elements);
}

} // namespace ns3
