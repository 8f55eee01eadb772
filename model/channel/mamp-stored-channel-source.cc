// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-stored-channel-source.h"

#include "../common/mamp-shuffle.h"

#include "ns3/mamp-error.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampStoredChannelSource);

TypeId
MampStoredChannelSource::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampStoredChannelSource")
                            .SetParent<MampChannelSource>()
                            .SetGroupName("Mamp")
                            .AddConstructor<MampStoredChannelSource>();
    return tid;
}

void
MampStoredChannelSource::SetChannels(MampChannelSet channels)
{
    channels.Scale(std::sqrt(1.0 * channels.GetData().size() / channels.GetNumSubbands()) /
                   channels.GetData().stableNorm());
    std::mt19937_64 random(1);
    m_order = mamp::PickDistinct(channels.GetNumSamples(), channels.GetNumSamples(), random);
    m_channels = std::move(channels);
}

std::vector<MampChannelSet>
MampStoredChannelSource::Draw(const std::vector<MampGeometry>& geometries,
                              const MampDrawRequest& request)
{
    MampRequire(m_channels && request.samples <= GetCapacity(),
                request.samples,
                " samples were asked of ",
                GetCapacity(),
                " stored channels");
    for (const MampGeometry& geometry : geometries)
    {
        MampRequire(!geometry.HasPatterns() && geometry.GetReflector() == 0,
                    "stored channels are of uncoupled dipoles, so they cannot go with imported "
                    "patterns or a reflector. A table of paths in --rays serves any antenna");
        MampRequire(geometry.GetNumElements() == m_channels->GetNumElements(),
                    "the stored channels are for ",
                    m_channels->GetNumElements(),
                    " elements, but the array has ",
                    geometry.GetNumElements());
    }
    MampChannelSet set(request.samples,
                       m_channels->GetNumRows(),
                       m_channels->GetNumElements(),
                       m_channels->GetNumSubbands());
    for (uint32_t index = 0; index < request.samples; ++index)
    {
        set.SetSample(index,
                      m_channels->GetSample(
                          m_order[request.forTesting ? m_order.size() - 1 - index : index]));
    }
    return std::vector(geometries.size(), set);
}

uint32_t
MampStoredChannelSource::GetCapacity() const
{
    return m_order.size();
}

} // namespace ns3
