// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ue-net-device.h"

#include "mamp-gnb-net-device.h"
#include "mamp-ue-mac.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampUeNetDevice);

TypeId
MampUeNetDevice::GetTypeId()
{
    using Self = MampUeNetDevice;
    static TypeId tid = MampUeMac::AddToDevice(TypeId("ns3::MampUeNetDevice")
                                                   .SetParent<MampNetDevice>()
                                                   .SetGroupName("Mamp")
                                                   .AddConstructor<Self>()
                                                   .AddAttribute("Phy",
                                                                 "The receiver",
                                                                 TypeId::ATTR_GET,
                                                                 PointerValue(),
                                                                 MakePointerAccessor(&Self::m_phy),
                                                                 MakePointerChecker<MampUePhy>()));
    return tid;
}

MampUeNetDevice::MampUeNetDevice()
    : MampNetDevice(CreateObject<MampUeMac>())
{
}

void
MampUeNetDevice::DoDispose()
{
    if (m_phy)
    {
        m_phy->Dispose();
    }
    m_phy = nullptr;
    MampNetDevice::DoDispose();
}

void
MampUeNetDevice::SetPhy(Ptr<MampUePhy> phy)
{
    m_phy = phy;
    phy->SetDevice(this);
}

Ptr<MampUePhy>
MampUeNetDevice::GetPhy() const
{
    return m_phy;
}

Ptr<MampGnbNetDevice>
MampUeNetDevice::GetGnb() const
{
    const Ptr<Channel> cell = GetChannel();
    return cell ? DynamicCast<MampGnbNetDevice>(cell->GetDevice(0)) : nullptr;
}

int64_t
MampUeNetDevice::AssignStreams(int64_t stream)
{
    return static_cast<MampUeMac&>(*GetMac()).AssignStreams(stream);
}

} // namespace ns3
