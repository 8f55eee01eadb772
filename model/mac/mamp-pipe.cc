// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-pipe.h"

#include "mamp-segmentation.h"

#include <utility>

namespace ns3::mamp
{

bool
Pipe::IsAddressResolution(const Packet& frame, uint16_t protocol)
{
    constexpr uint16_t arp = 0x0806;
    constexpr uint16_t ipv6 = 0x86DD;
    if (protocol != ipv6)
    {
        return protocol == arp;
    }
    constexpr uint32_t nextHeaderAt = FRAME_HEADER_BYTES + 6;
    constexpr uint32_t typeAt = FRAME_HEADER_BYTES + 40;
    constexpr uint8_t icmpv6 = 58;
    constexpr uint8_t neighbourSolicitation = 135;
    constexpr uint8_t neighbourAdvertisement = 136;
    uint8_t start[typeAt + 1] = {};
    frame.CopyData(start, sizeof(start));
    return start[nextHeaderAt] == icmpv6 &&
           (start[typeAt] == neighbourSolicitation || start[typeAt] == neighbourAdvertisement);
}

bool
Pipe::SendUp(Ptr<Packet> frame, uint16_t protocol)
{
    if (IsAddressResolution(*frame, protocol))
    {
        Deliver(gnb, delay, frame);
        return true;
    }
    const bool accepted = queue->Enqueue(frame);
    if (!m_busy)
    {
        SendNext();
    }
    return accepted;
}

void
Pipe::SendDown(Ptr<const Packet> frame)
{
    Deliver(ue, delay, frame);
}

void
Pipe::SetCut(bool isCut)
{
    if (std::exchange(m_isCut, isCut) && !isCut && !m_busy)
    {
        SendNext();
    }
}

void
Pipe::Close()
{
    m_events.Cancel();
}

void
Pipe::SendNext()
{
    if (pausedUntil > Simulator::Now())
    {
        m_busy = true;
        m_events.Schedule(ue.node, pausedUntil - Simulator::Now(), [this] {
            SendNext();
            noteRoom();
        });
        return;
    }
    const Ptr<const Packet> frame = m_isCut ? nullptr : queue->Dequeue();
    m_busy = bool(frame);
    if (!frame)
    {
        return;
    }
    const Time length = rate.CalculateBytesTxTime(frame->GetSize() - FRAME_HEADER_BYTES);
    busyTime += length;
    m_events.Schedule(ue.node, length, [this] {
        SendNext();
        noteRoom();
    });
    Deliver(gnb, length + delay, frame);
}

void
Pipe::Deliver(const Outlet& outlet, Time after, Ptr<const Packet> frame)
{
    m_events.Schedule(outlet.node, after, [&outlet, frame] { outlet.receive(frame); });
}

} // namespace ns3::mamp
