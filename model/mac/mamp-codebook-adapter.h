// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_CODEBOOK_ADAPTER_H
#define MAMP_CODEBOOK_ADAPTER_H

#include "mamp-gnb-net-device.h"

#include "ns3/event-id.h"
#include "ns3/mamp-centroid-solver.h"

#include <deque>

namespace ns3
{

/**
 * @ingroup mamp
 * Retrains a cell's codebook during the run, from its users' recent channel estimates. The
 * estimates reach the trainer for free, and training takes no time beyond SignallingDelay.
 */
class MampCodebookAdapter : public Object
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    /**
     * Adapt a base station's codebook from now on.
     * @param gnb a configured base station, which keeps the adapter alive
     */
    void Install(Ptr<MampGnbNetDevice> gnb);
    /**
     * Adapt a base station's codebook from now on, with a given solver.
     * @param gnb a configured base station, which keeps the adapter alive
     * @param solver used in place of the one that Algorithm names; this prepares it
     */
    void Install(Ptr<MampGnbNetDevice> gnb, Ptr<MampCentroidSolver> solver);

  protected:
    void DoDispose() override;

  private:
    /** Remember a user's estimate. */
    void Collect(uint32_t ue, const Eigen::MatrixXcd& estimate);
    /** Retrain, now and once in each period. */
    void Retrain();
    /** Attribute setter; the next retraining is a period after the last. */
    void SetPeriod(Time period);
    /** Attribute getter. */
    Time GetPeriod() const;

    std::string m_algorithm;          ///< Name of a MampCentroidSolver
    uint32_t m_maxOn{0};              ///< Cap on closed switches
    uint32_t m_iterations{0};         ///< For each retraining
    uint32_t m_window{0};             ///< Samples kept
    uint32_t m_rows{0};               ///< Of each sample
    Time m_period;                    ///< Between retrainings
    Time m_last;                      ///< The last retraining, or the start
    Time m_signallingDelay;           ///< Until both ends use the result
    Ptr<MampGnbNetDevice> m_gnb;      ///< The base station
    Ptr<MampCentroidSolver> m_solver; ///< Prepared for its array
    /// The Algorithm, the MaxOn and the array that it was prepared with.
    std::tuple<std::string, uint32_t, std::shared_ptr<mamp::BeamTable>> m_preparedFor;
    std::deque<Eigen::MatrixXcd> m_samples; ///< Oldest first
    EventId m_retraining;                   ///< The next
};

} // namespace ns3

#endif // MAMP_CODEBOOK_ADAPTER_H
