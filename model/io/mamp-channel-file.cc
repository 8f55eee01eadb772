// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-channel-file.h"

#include "mamp-foreign-formats.h"
#include "mamp-parsers.h"

namespace ns3
{

MampChannelSet
MampChannelFile::Load(const std::string& path,
                      uint32_t elements,
                      const std::string& axes,
                      const std::string& variable)
{
    std::string extension = mamp::GetExtension(path);
    const auto identify = [&](const std::string& bytes) -> std::string {
        MampRequire(std::string_view(bytes).substr(0, 4096).find("aod_azimuth_deg") ==
                        std::string::npos,
                    path,
                    " is a table of paths, and not of channels: give it to --rays, or to a "
                    "MampFileRaySource");
        if (mamp::StartsWith(bytes, "MATLAB ") || mamp::StartsWith(bytes, "\x93NUMPY"))
        {
            return bytes[0] == 'M' ? "mat" : "npy";
        }
        mamp::RefuseForeign(path, bytes, mamp::Wanted::CHANNELS);
        return extension;
    };
    mamp::Input input = mamp::Input::Read(path, [&](const mamp::Input& start) {
        const std::string kind = identify(start.bytes);
        if (kind == "npy")
        {
            mamp::CheckNpyHeader(start, elements, axes);
        }
        return kind != "mat"; // matio reads it
    });
    const std::string kind = identify(input.bytes);
    if (kind == "mat")
    {
        return mamp::ReadMat(path, elements, axes, variable);
    }
    MampRequire(variable.empty(), path, " is not a .mat file, so it has no variable to choose");
    if (kind == "npy")
    {
        return mamp::ParseNpy(input, elements, axes);
    }
    MampRequire(axes.empty(),
                path,
                " is a table, whose layout comes from its header and not from the axes setting");
    return mamp::ParseChannelTable(std::move(input), elements);
}

} // namespace ns3
