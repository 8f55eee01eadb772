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

uint64_t
Segmenter::CountNeeded(uint32_t overhead) const
{
    const uint64_t frames = m_queue->GetNPackets();
    uint64_t bytes = m_queue->GetNBytes() + frames * overhead - frames * FRAME_HEADER_BYTES;
    for (const TransportBlock::Segment& segment : m_unsent)
    {
        bytes += segment.bytes + overhead;
    }
    return bytes + 1; // Fill() starts no segment without room for a byte
}

bool
Segmenter::HasData() const
{
    return !m_unsent.empty() || !m_queue->IsEmpty();
}

uint32_t
Segmenter::CountFailures() const
{
    return m_unsent.empty() ? 0 : m_unsent.front().failures;
}

std::shared_ptr<const TransportBlock>
Segmenter::Fill(uint64_t bytes, uint32_t overhead, uint32_t retries)
{
    const auto block = std::make_shared<TransportBlock>();
    while (bytes > overhead && HasData())
    {
        if (m_unsent.empty())
        {
            const Ptr<const Packet> frame = m_queue->Dequeue();
            m_unsent.push_back({frame, m_started++, frame->GetSize() - FRAME_HEADER_BYTES});
        }
        TransportBlock::Segment& part = block->segments.emplace_back(m_unsent.front());
        part.bytes = std::min<uint64_t>(part.bytes, bytes - overhead);
        part.last = part.failures >= retries;
        bytes -= overhead + part.bytes;
        if ((m_unsent.front().bytes -= part.bytes) == 0)
        {
            m_unsent.pop_front();
        }
    }
    return block;
}

void
Segmenter::Resend(const TransportBlock& block, bool failed)
{
    for (TransportBlock::Segment segment : block.segments)
    {
        if (!segment.last || !failed)
        {
            segment.failures += failed ? 1 : 0;
            const auto later =
                std::find_if(m_unsent.begin(), m_unsent.end(), [&](const auto& each) {
                    return each.number >= segment.number;
                });
            m_unsent.insert(later, segment);
        }
    }
}

void
Reassembler::Settle(const TransportBlock& block, Fate fate, const Sink& sink)
{
    for (const TransportBlock::Segment& segment : block.segments)
    {
        if (!fate || segment.last)
        {
            m_frames.resize(std::max<size_t>(m_frames.size(), segment.number - m_next + 1));
            Frame& frame = m_frames[segment.number - m_next];
            frame = {segment.frame, frame.settledBytes + segment.bytes, fate ? fate : frame.fate};
        }
    }
    while (!m_frames.empty() && m_frames.front().packet &&
           m_frames.front().settledBytes + FRAME_HEADER_BYTES == m_frames.front().packet->GetSize())
    {
        const Frame frame = std::move(m_frames.front());
        m_frames.pop_front();
        ++m_next;
        sink(frame.packet, frame.fate);
    }
}

} // namespace ns3::mamp
