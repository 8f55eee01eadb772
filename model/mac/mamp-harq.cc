// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-harq.h"

#include <algorithm>
#include <utility>

namespace ns3::mamp
{

namespace
{

bool
HasFailed(const HarqSender::Process& process)
{
    return process.failed;
}

const HarqSender::Process&
Send(HarqSender::Process& process, uint32_t maxTransmissions)
{
    process.failed = false;
    process.last = ++process.transmissions >= maxTransmissions;
    return process;
}

} // namespace

size_t
HarqSender::CountBusy() const
{
    return m_processes.size();
}

bool
HarqSender::HasRetransmission() const
{
    return std::any_of(m_processes.begin(), m_processes.end(), HasFailed);
}

const HarqSender::Process&
HarqSender::SendNew(uint32_t mcs,
                    uint32_t bits,
                    uint32_t rank,
                    std::shared_ptr<const TransportBlock> block,
                    bool adapted,
                    uint32_t maxTransmissions)
{
    m_processes.push_back({m_blocks++, mcs, bits, rank, std::move(block), adapted});
    return Send(m_processes.back(), maxTransmissions);
}

const HarqSender::Process&
HarqSender::SendAgain(uint32_t maxTransmissions)
{
    NS_ASSERT(HasRetransmission());
    return Send(*std::find_if(m_processes.begin(), m_processes.end(), HasFailed), maxTransmissions);
}

HarqSender::Process
HarqSender::Acknowledge(uint64_t number, bool decoded)
{
    const auto found =
        std::find_if(m_processes.begin(), m_processes.end(), [number](const Process& each) {
            return each.number == number;
        });
    NS_ASSERT(found != m_processes.end());
    Process sent = *found;
    if (decoded || sent.last)
    {
        m_processes.erase(found);
    }
    else
    {
        found->failed = true;
    }
    return sent;
}

std::vector<HarqSender::Process>
HarqSender::Abandon()
{
    return std::exchange(m_processes, {});
}

const Eigen::ArrayXd&
HarqReceiver::Combine(const MampAllocation& allocation, const Eigen::ArrayXd& sinr)
{
    Buffer& buffer = m_buffers[allocation.block];
    if (allocation.transmission == 1)
    {
        buffer = {sinr, allocation.resourceElements, allocation.rank, 0};
        return buffer.sinr;
    }
    const Eigen::Index blocks = sinr.size() / allocation.rank;
    for (uint32_t layer = 0; layer < allocation.rank; ++layer)
    {
        // It starts from the last layer, which training makes the weaker.
        const uint32_t target = buffer.rank - 1 - buffer.repeated++ % buffer.rank;
        buffer.sinr.segment(target * blocks, blocks) += 1.0 * allocation.resourceElements /
                                                        buffer.resourceElements *
                                                        sinr.segment(layer * blocks, blocks);
    }
    return buffer.sinr;
}

void
HarqReceiver::Release(uint64_t number)
{
    m_buffers.erase(number);
}

} // namespace ns3::mamp
