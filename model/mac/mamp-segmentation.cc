// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-segmentation.h"

#include <algorithm>
#include <utility>

namespace ns3::mamp
{

Segmenter::Segmenter(Ptr<Queue<Packet>> queue)
    : m_queue(queue)
{
}

bool
Segmenter::Enqueue(Ptr<Packet> frame)
{
    return m_queue->Enqueue(frame);
}

bool
Segmenter::IsFull() const
{
    return m_queue->GetCurrentSize() >= m_queue->GetMaxSize();
}

uint32_t
Segmenter::CountBytes() const
{
    return m_queue->GetNBytes();
}

bool
Segmenter::HasData() const
{
    return m_unsentBytes > 0 || !m_queue->IsEmpty();
}

std::shared_ptr<const TransportBlock>
Segmenter::Fill(uint32_t bytes, uint32_t overhead)
{
    const auto block = std::make_shared<TransportBlock>();
    while (bytes > overhead && HasData())
    {
        if (m_unsentBytes == 0)
        {
            m_started = m_queue->Dequeue();
            m_unsentBytes = m_started->GetSize() - FRAME_HEADER_BYTES;
        }
        const uint32_t taken = std::min(m_unsentBytes, bytes - overhead);
        m_unsentBytes -= taken;
        bytes -= overhead + taken;
        block->segments.push_back({m_started, m_unsentBytes == 0});
    }
    return block;
}

void
Reassembler::Settle(uint64_t number,
                    std::shared_ptr<const TransportBlock> block,
                    bool decoded,
                    const Sink& sink)
{
    m_waiting[number] = {std::move(block), decoded};
    for (; !m_waiting.empty() && m_waiting.begin()->first == m_next; ++m_next)
    {
        const auto [next, nextDecoded] = m_waiting.begin()->second;
        m_waiting.erase(m_waiting.begin());
        for (const TransportBlock::Segment& segment : next->segments)
        {
            m_intact = m_intact && nextDecoded;
            if (segment.last)
            {
                sink(segment.frame, std::exchange(m_intact, true));
            }
        }
    }
}

} // namespace ns3::mamp
