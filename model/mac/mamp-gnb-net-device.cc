// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-gnb-net-device.h"

#include "mamp-gnb-mac.h"
#include "mamp-ue-net-device.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampGnbNetDevice);

using mamp::GetGnbMac;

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
                                                  "The transmitter of this base station",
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
    if (!m_phy)
    {
        MampNetDevice::DoDispose();
        return;
    }
    std::exchange(m_phy, nullptr)->Dispose();
    GetGnbMac(*this).Close();
    // Its users' addresses and queues are here, whichever cell serves them, so that side lives on.
    Simulator::ScheduleDestroy(&MampGnbNetDevice::Release, Ptr<MampGnbNetDevice>(this));
}

void
MampGnbNetDevice::Configure(Ptr<MampGnbPhy> phy, const MampCodebook& codebook)
{
    MampRequire(GetNode() && !GetChannel(),
                "a base station is configured once, after it is added to its node");
    GetGnbMac(*this).Open(this, phy, codebook);
    m_phy = phy;
    phy->SetDevice(this);
}

void
MampGnbNetDevice::Attach(Ptr<MampUeNetDevice> ue)
{
    MampRequire(ue && ue->GetNode() && ue->GetPhy() && !ue->GetGnb(),
                "a user attaches once it has its node and PHY, and while it has no cell; call "
                "Detach() first, or HandOver()");
    ue->Move(this, Time());
}

void
MampGnbNetDevice::HandOver(Ptr<MampUeNetDevice> ue, Time interruption)
{
    MampRequire(ue && ue->GetGnb() && ue->GetGnb() != this,
                "a handover needs a user that is attached to another cell");
    MampRequire(!interruption.IsStrictlyNegative(),
                "a handover's interruption must not be negative");
    ue->Move(this, interruption);
}

Ptr<MampGnbPhy>
MampGnbNetDevice::GetPhy() const
{
    return m_phy;
}

const MampCodebook&
MampGnbNetDevice::GetCodebook() const
{
    return **m_lent.insert(GetGnbMac(*this).GetCodebook()).first;
}

void
MampGnbNetDevice::ChangeCodebook(const MampCodebook& codebook, Time delay)
{
    GetGnbMac(*this).ChangeCodebook(codebook, delay);
}

void
MampGnbNetDevice::SetChannelCovariance(const Eigen::MatrixXcd& covariance)
{
    GetGnbMac(*this).SetChannelCovariance(covariance);
}

void
MampGnbNetDevice::SetPowered(bool powered)
{
    GetGnbMac(*this).SetPowered(powered);
}

uint64_t
MampGnbNetDevice::GetPendingBytes() const
{
    return GetGnbMac(*this).GetPendingBytes();
}

} // namespace ns3
