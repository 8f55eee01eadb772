// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-cell.h"

#include "ns3/log.h"

namespace ns3::mamp
{

NS_LOG_COMPONENT_DEFINE("MampCell");
NS_OBJECT_ENSURE_REGISTERED(Cell);

TypeId
Cell::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::mamp::Cell").SetParent<Channel>().SetGroupName("Mamp").HideFromDocumentation();
    return tid;
}

void
Cell::DoDispose()
{
    m_devices.clear();
    m_lastFound.clear();
    Channel::DoDispose();
}

std::size_t
Cell::GetNDevices() const
{
    return m_devices.size();
}

Ptr<NetDevice>
Cell::GetDevice(std::size_t index) const
{
    return m_devices.at(index);
}

void
Cell::Add(Ptr<NetDevice> device)
{
    NS_LOG_INFO("device " << m_devices.size() << " of cell " << GetId() << " is "
                          << device->GetAddress());
    m_devices.push_back(device);
}

Cell::Range
Cell::FindUes(Mac48Address to)
{
    const uint32_t count = std::max<size_t>(m_devices.size(), 1) - 1;
    if (to.IsGroup())
    {
        return {0, count};
    }
    const auto hint = m_lastFound.find(to);
    const uint32_t start = hint == m_lastFound.end() ? 0 : hint->second;
    for (uint32_t step = 0; step < count; ++step)
    {
        const uint32_t ue = (start + step) % count;
        if (Mac48Address::ConvertFrom(m_devices[ue + 1]->GetAddress()) == to)
        {
            if (step > 0)
            {
                m_lastFound[to] = ue;
            }
            return {ue, ue + 1};
        }
    }
    NS_LOG_DEBUG("cell " << GetId() << " has no user " << to);
    return {0, 0};
}

} // namespace ns3::mamp
