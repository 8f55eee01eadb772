// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-proportional-fair-scheduler.h"

#include "ns3/double.h"
#include "ns3/log.h"

#include <algorithm>

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampProportionalFairScheduler");
NS_OBJECT_ENSURE_REGISTERED(MampProportionalFairScheduler);

TypeId
MampProportionalFairScheduler::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::MampProportionalFairScheduler")
            .SetParent<MampScheduler>()
            .SetGroupName("Mamp")
            .AddConstructor<MampProportionalFairScheduler>()
            .AddAttribute("Window",
                          "The time constant of each user's mean throughput, in busy slots",
                          DoubleValue(200),
                          MakeDoubleAccessor(&MampProportionalFairScheduler::m_window),
                          MakeDoubleChecker<double>(1));
    return tid;
}

size_t
MampProportionalFairScheduler::Select(const std::vector<Candidate>& candidates)
{
    m_average.resize(
        std::max<size_t>(m_average.size(), candidates.at(candidates.size() - 1).user + 1));
    // Cross-multiplied, because a user that was never served has an average of zero.
    const auto winner =
        std::max_element(candidates.begin(),
                         candidates.end(),
                         [this](const Candidate& a, const Candidate& b) {
                             return a.bits * m_average[b.user] < b.bits * m_average[a.user];
                         });
    NS_LOG_DEBUG("user " << winner->user << " wins with " << winner->bits << " bits over a mean of "
                         << m_average[winner->user]);
    for (double& average : m_average)
    {
        // That of a user who has left would end as a subnormal number, which is slow.
        average = average < 1e-300 ? 0 : average * (1 - 1 / m_window);
    }
    m_average[winner->user] += winner->bits / m_window;
    return winner - candidates.begin();
}

double
MampProportionalFairScheduler::GetSettlingSlots() const
{
    return 3 * m_window; // its means start at zero, and are then within 5 %
}

} // namespace ns3
