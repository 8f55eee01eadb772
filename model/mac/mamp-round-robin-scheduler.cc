// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-round-robin-scheduler.h"

#include "ns3/log.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampRoundRobinScheduler");
NS_OBJECT_ENSURE_REGISTERED(MampRoundRobinScheduler);

TypeId
MampRoundRobinScheduler::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampRoundRobinScheduler")
                            .SetParent<MampScheduler>()
                            .SetGroupName("Mamp")
                            .AddConstructor<MampRoundRobinScheduler>();
    return tid;
}

size_t
MampRoundRobinScheduler::Select(const std::vector<Candidate>& candidates)
{
    const auto next =
        std::find_if(candidates.begin(), candidates.end(), [this](const Candidate& candidate) {
            return candidate.user >= m_next;
        });
    const size_t winner = next == candidates.end() ? 0 : next - candidates.begin();
    m_next = candidates.at(winner).user + 1;
    NS_LOG_DEBUG("user " << m_next - 1 << " has its turn, of " << candidates.size()
                         << " that are ready");
    return winner;
}

} // namespace ns3
