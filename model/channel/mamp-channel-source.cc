// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-channel-source.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampChannelSource);

TypeId
MampChannelSource::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampChannelSource").SetParent<Object>().SetGroupName("Mamp");
    return tid;
}

uint32_t
MampChannelSource::GetCapacity() const
{
    return 0;
}

} // namespace ns3
