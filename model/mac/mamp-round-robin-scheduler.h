// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_ROUND_ROBIN_SCHEDULER_H
#define MAMP_ROUND_ROBIN_SCHEDULER_H

#include "mamp-scheduler.h"

namespace ns3
{

/**
 * @ingroup mamp
 * The default scheduler, which serves the users that have data in turn.
 */
class MampRoundRobinScheduler : public MampScheduler
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    size_t Select(const std::vector<Candidate>& candidates) override;

  private:
    uint32_t m_next{0}; ///< The user whose turn it is
};

} // namespace ns3

#endif // MAMP_ROUND_ROBIN_SCHEDULER_H
