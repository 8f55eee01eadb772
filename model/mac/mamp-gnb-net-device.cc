// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-gnb-net-device.h"

#include "mamp-gnb-mac.h"
#include "mamp-ue-mac.h"
#include "mamp-ue-net-device.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampGnbNetDevice);

namespace
{

MampGnbMac&
GetMacOf(const MampGnbNetDevice& device)
{
    return static_cast<MampGnbMac&>(*device.GetMac());
}

} // namespace

TypeId
MampGnbNetDevice::GetTypeId()
{
    using Self = MampGnbNetDevice;
    static TypeId tid =
        MampGnbMac::AddToDevice(TypeId("ns3::MampGnbNetDevice")
                                    .SetParent<MampNetDevice>()
                                    .SetGroupName("Mamp")
                                    .AddConstructor<Self>()
                                    .AddAttribute("Phy",
                                                  "The transmitter",
                                                  TypeId::ATTR_GET,
                                                  PointerValue(),
                                                  MakePointerAccessor(&Self::m_phy),
                                                  MakePointerChecker<MampGnbPhy>()));
    return tid;
}

MampGnbNetDevice::MampGnbNetDevice()
    : MampNetDevice(CreateObject<MampGnbMac>())
{
}

void
MampGnbNetDevice::DoDispose()
{
    if (m_phy)
    {
        m_phy->Dispose();
    }
    m_phy = nullptr;
    MampNetDevice::DoDispose();
}

void
MampGnbNetDevice::Configure(Ptr<MampGnbPhy> phy, const MampCodebook& codebook)
{
    MampRequire(GetNode() && !GetChannel(),
                "a base station is configured once, after it is added to its node");
    GetMacOf(*this).Open(this, phy, codebook);
    m_phy = phy;
    phy->SetDevice(this);
}

void
MampGnbNetDevice::Attach(Ptr<MampUeNetDevice> ue)
{
    MampRequire(ue && ue->GetNode() && ue->GetPhy() && !ue->GetChannel(),
                "a user attaches once, when it has its node and PHY; there is no handover");
    MampRequire(bool(m_phy), "the base station is not configured");
    auto& ueMac = static_cast<MampUeMac&>(*ue->GetMac());
    ue->GetPhy()->CheckLayers(ueMac.GetMaxRank(*GetMacOf(*this).GetCodebook()));
    m_phy->GetChannel()->NotifyAttached(*m_phy, *ue->GetPhy());
    ueMac.Join(ue->GetNode()->GetId(), ue->GetPhy(), GetMacOf(*this).Admit(ue, ueMac.GetPipe()));
}

Ptr<MampGnbPhy>
MampGnbNetDevice::GetPhy() const
{
    return m_phy;
}

const MampCodebook&
MampGnbNetDevice::GetCodebook() const
{
    return **m_lent.insert(GetMacOf(*this).GetCodebook()).first;
}

void
MampGnbNetDevice::ChangeCodebook(const MampCodebook& codebook, Time delay)
{
    GetMacOf(*this).ChangeCodebook(codebook, delay);
}

void
MampGnbNetDevice::SetChannelCovariance(const Eigen::MatrixXcd& covariance)
{
    GetMacOf(*this).SetChannelCovariance(covariance);
}

void
MampGnbNetDevice::SetPowered(bool powered)
{
    GetMacOf(*this).SetPowered(powered);
}

uint64_t
MampGnbNetDevice::GetPendingBytes() const
{
    return GetMacOf(*this).GetPendingBytes();
}

} // namespace ns3
