// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-phy.h"

#include "ns3/mamp-error.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampPhy);

TypeId
MampPhy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampPhy").SetParent<SpectrumPhy>().SetGroupName("Mamp");
    return tid;
}

void
MampPhy::DoDispose()
{
    m_device = nullptr;
    m_mobility = nullptr;
    m_channel = nullptr;
    MampSpectrumPhyBase::DoDispose();
}

void
MampPhy::SetDevice(Ptr<NetDevice> device)
{
    m_device = device;
}

Ptr<NetDevice>
MampPhy::GetDevice() const
{
    return m_device;
}

void
MampPhy::SetMobility(Ptr<MobilityModel> mobility)
{
    m_mobility = mobility;
}

Ptr<MobilityModel>
MampPhy::GetMobility() const
{
    return m_mobility;
}

void
MampPhy::SetChannel(Ptr<SpectrumChannel> channel)
{
    MampRequire(bool(DynamicCast<MampSpectrumChannel>(channel)),
                "a MAMP PHY needs a MampSpectrumChannel");
    MampRequire(channel == m_channel || !m_device || !m_device->GetChannel(),
                "a device's PHY stays on the channel of its cell");
    m_channel = DynamicCast<MampSpectrumChannel>(channel);
}

Ptr<MampSpectrumChannel>
MampPhy::GetChannel() const
{
    MampRequire(bool(m_channel), "the PHY has not joined a channel");
    return m_channel;
}

Ptr<const SpectrumModel>
MampPhy::GetRxSpectrumModel() const
{
    return GetChannel()->GetSpectrumModel();
}

} // namespace ns3
