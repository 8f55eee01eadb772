// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PILOT_CSI_ESTIMATOR_H
#define MAMP_PILOT_CSI_ESTIMATOR_H

#include "mamp-csi-estimator.h"

#include "ns3/random-variable-stream.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Learns the channel as a real user must, from noisy pilots sent through codewords. It makes a
 * linear minimum mean square error (LMMSE) estimate on each resource block. A pilot has the same
 * resource elements on any array. Only pilots with the same switch states can share a symbol, and
 * they spread to fill it.
 */
class MampPilotCsiEstimator : public MampCsiEstimator
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    void Prepare(const MampArray& array,
                 const MampCodebook& codebook,
                 const Eigen::MatrixXcd& covariance) override;
    Eigen::MatrixXcd Estimate(const Eigen::MatrixXcd& channel) override;
    double GetMissedSinr(const Eigen::VectorXcd& weights) const override;
    uint32_t GetPilotSymbols() const override;
    uint32_t GetPilotStates() const override;
    void SetStream(int64_t stream) override;

  private:
    uint32_t m_count{1};     ///< Pilot beams
    double m_designSnrDb{0}; ///< See the attribute
    uint32_t m_elements{1};  ///< Of each pilot, in each resource block
    /// Those three, when the pilots were chosen.
    std::tuple<uint32_t, double, uint32_t> m_chosenFor;
    uint32_t m_symbols{0};         ///< That the pilots fill
    uint32_t m_states{0};          ///< Distinct switch states among the pilots
    Eigen::MatrixXcd m_pilots;     ///< Their weights, times the root of their resource elements
    Eigen::MatrixXcd m_covariance; ///< The prior, for unit mean power at each element
    Eigen::MatrixXcd m_received;   ///< The pilots behind the last estimate
    Eigen::MatrixXcd m_filter;     ///< Which turned them into it
    Ptr<NormalRandomVariable> m_noise{CreateObject<NormalRandomVariable>()}; ///< Receiver noise
};

} // namespace ns3

#endif // MAMP_PILOT_CSI_ESTIMATOR_H
