// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ue-net-device.h"

#include "mamp-gnb-mac.h"
#include "mamp-gnb-net-device.h"
#include "mamp-ue-mac.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampUeNetDevice);

using mamp::GetGnbMac;

TypeId
MampUeNetDevice::GetTypeId()
{
    using Self = MampUeNetDevice;
    static TypeId tid =
        MampUeMac::AddToDevice(TypeId("ns3::MampUeNetDevice")
                                   .SetParent<MampNetDevice>()
                                   .SetGroupName("Mamp")
                                   .AddConstructor<Self>()
                                   .AddAttribute("Phy",
                                                 "The receiver of this user",
                                                 TypeId::ATTR_GET,
                                                 PointerValue(),
                                                 MakePointerAccessor(&Self::m_phy),
                                                 MakePointerChecker<MampUePhy>())
                                   .AddTraceSource("Handover",
                                                   "The user starts to change its cell",
                                                   MakeTraceSourceAccessor(&Self::m_handoverTrace),
                                                   "ns3::MampHandoverRecord::TracedCallback"));
    return tid;
}

MampUeNetDevice::MampUeNetDevice()
    : MampNetDevice(CreateObject<MampUeMac>())
{
}

MampUeNetDevice::~MampUeNetDevice() = default;

void
MampUeNetDevice::DoDispose()
{
    m_arrival.Cancel();
    if (m_home)
    {
        GetGnbMac(*m_home).Dismiss(m_place);
    }
    m_gnb = m_home = nullptr;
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
    MampRequire(phy && (!m_home || phy == m_phy),
                "a user needs a PHY, and keeps its PHY once it has attached; give that one another "
                "array instead");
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
    return m_gnb;
}

void
MampUeNetDevice::Detach()
{
    if (m_gnb)
    {
        Move(nullptr, Time());
    }
}

void
MampUeNetDevice::Move(Ptr<MampGnbNetDevice> target, Time interruption)
{
    auto& mac = static_cast<MampUeMac&>(*GetMac());
    const Ptr<MampSpectrumChannel> channel = m_phy->GetChannel();
    if (target)
    {
        MampRequire(bool(target->GetPhy()),
                    "the base station is not configured, or has been disposed of");
        m_phy->CheckLayers(mac.GetMaxRank(*GetGnbMac(*target).GetCodebook(), *m_phy));
        target->GetPhy()->GetChannel()->NotifyAttached(*target->GetPhy(), *m_phy);
    }
    const Ptr<MampGnbNetDevice> source = std::exchange(m_gnb, target);
    if (!m_home)
    {
        m_home = target;
        m_place = GetGnbMac(*m_home).Admit(this, mac.GetPipe());
        Arrive();
        return;
    }
    if (target)
    {
        GetGnbMac(*target).Expect(this, GetGnbMac(*m_home));
        channel->NotifyManaged(*m_phy);
    }
    else
    {
        channel->NotifyDetached(*m_phy);
    }
    mac.Suspend(!target);
    GetGnbMac(*m_home).Suspend(m_place, bool(target));
    mac.GetPipe()->pausedUntil = Simulator::Now() + interruption;
    // A slot that is on the air still ends in the old cell.
    const int64_t slot = channel->GetCarrier().GetSlot().GetTimeStep();
    const Time rest = TimeStep(slot - Simulator::Now().GetTimeStep() % slot + 1);
    m_arrival.Cancel();
    m_arrival = Simulator::Schedule(Max(interruption, rest), &MampUeNetDevice::Arrive, this);
    if (source && target)
    {
        m_handoverTrace(
            {GetNode()->GetId(), source->GetNode()->GetId(), target->GetNode()->GetId()});
    }
}

void
MampUeNetDevice::Arrive()
{
    MampGnbMac& home = GetGnbMac(*m_home);
    home.Recall(m_place, !m_gnb);
    if (m_gnb && m_gnb->GetPhy()) // unless it has been disposed of
    {
        static_cast<MampUeMac&>(*GetMac()).Join(GetNode()->GetId(),
                                                m_phy,
                                                home.Assign(m_place, GetGnbMac(*m_gnb)));
    }
}

int64_t
MampUeNetDevice::AssignStreams(int64_t stream)
{
    return static_cast<MampUeMac&>(*GetMac()).AssignStreams(stream);
}

} // namespace ns3
