// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-harq.h"

#include <algorithm>

namespace ns3::mamp
{

Harq::Harq(Ptr<Queue<Packet>> queue)
    : m_queue(queue)
{
}

bool
Harq::Enqueue(Ptr<Packet> frame)
{
    return m_queue->Enqueue(frame);
}

bool
Harq::HasNewData() const
{
    return m_unsentBytes > 0 || !m_queue->IsEmpty();
}

uint32_t
Harq::CountBusyProcesses(Time now) const
{
    return std::count_if(m_blocks.begin(), m_blocks.end(), [now](const TransportBlock& block) {
        return !block.settled || block.knownAt > now;
    });
}

TransportBlock*
Harq::FindRetransmission(Time now)
{
    const auto failed =
        std::find_if(m_blocks.begin(), m_blocks.end(), [now](const TransportBlock& block) {
            return !block.settled && block.knownAt <= now;
        });
    return failed == m_blocks.end() ? nullptr : &*failed;
}

TransportBlock&
Harq::Fill(TransportBlock block, uint32_t overhead)
{
    uint32_t room = block.bits / 8;
    while (room > overhead && HasNewData())
    {
        if (m_unsentBytes == 0)
        {
            m_started.push_back({m_queue->Dequeue(), true});
            m_unsentBytes = m_started.back().frame->GetSize() - FRAME_HEADER_BYTES;
        }
        const uint32_t taken = std::min(m_unsentBytes, room - overhead);
        m_unsentBytes -= taken;
        room -= overhead + taken;
        ++block.frames;
        block.endsFrame = m_unsentBytes == 0;
    }
    return m_blocks.emplace_back(std::move(block));
}

void
Harq::Release(Time now, const std::function<void(Ptr<Packet>, bool)>& pass)
{
    for (auto block = m_blocks.begin(); block != m_blocks.end() && block->settled; ++block)
    {
        for (uint32_t part = 1; part <= block->frames && !block->released; ++part)
        {
            m_started.front().intact = m_started.front().intact && block->decoded;
            if (part < block->frames || block->endsFrame)
            {
                const Started whole = m_started.front();
                m_started.pop_front();
                pass(whole.frame, whole.intact);
            }
        }
        block->released = true;
    }
    while (!m_blocks.empty() && m_blocks.front().released && m_blocks.front().knownAt <= now)
    {
        m_blocks.pop_front();
    }
}

uint64_t
Harq::GetPendingBytes() const
{
    uint64_t bytes = m_queue->GetNBytes();
    for (const Started& started : m_started)
    {
        bytes += started.frame->GetSize();
    }
    return bytes;
}

} // namespace ns3::mamp
