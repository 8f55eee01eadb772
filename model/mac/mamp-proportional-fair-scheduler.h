// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PROPORTIONAL_FAIR_SCHEDULER_H
#define MAMP_PROPORTIONAL_FAIR_SCHEDULER_H

#include "mamp-scheduler.h"

namespace ns3
{

/**
 * @ingroup mamp
 * A scheduler that serves the user whose present rate is the largest multiple of its recent
 * throughput, and so favours users while their channels are good.
 */
class MampProportionalFairScheduler : public MampScheduler
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    size_t Select(const std::vector<Candidate>& candidates) override;
    double GetSettlingSlots() const override;

  private:
    double m_window{1};            ///< Slots
    std::vector<double> m_average; ///< Bits for each slot, by user
};

} // namespace ns3

#endif // MAMP_PROPORTIONAL_FAIR_SCHEDULER_H
