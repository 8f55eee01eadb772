// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-file-ray-source.h"

#include "mamp-ray-file.h"

#include "ns3/string.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampFileRaySource);

TypeId
MampFileRaySource::GetTypeId()
{
    using Self = MampFileRaySource;
    static TypeId tid =
        TypeId("ns3::MampFileRaySource")
            .SetParent<MampTracedRaySource>()
            .SetGroupName("Mamp")
            .AddConstructor<Self>()
            .AddAttribute("File",
                          "The table of a ray tracer's paths, as CSV, .npy, .npz or .mat, which "
                          "gives the places and the rays of training and of the link",
                          StringValue(""),
                          MakeStringAccessor(&Self::SetFile, &Self::GetFile),
                          MakeStringChecker());
    return tid;
}

void
MampFileRaySource::SetFile(std::string path)
{
    if (!path.empty())
    {
        SetTable(MampRayFile::Load(path));
    }
    m_file = std::move(path);
}

std::string
MampFileRaySource::GetFile() const
{
    return m_file;
}

} // namespace ns3
