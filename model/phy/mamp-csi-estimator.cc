// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-csi-estimator.h"

namespace ns3
{

NS_OBJECT_ENSURE_REGISTERED(MampCsiEstimator);

TypeId
MampCsiEstimator::GetTypeId()
{
    static TypeId tid = TypeId("ns3::MampCsiEstimator")
                            .SetParent<Object>()
                            .SetGroupName("Mamp")
                            .AddConstructor<MampCsiEstimator>();
    return tid;
}

void
MampCsiEstimator::Prepare(const MampArray& /* array */,
                          const MampCodebook& /* codebook */,
                          const Eigen::MatrixXcd& /* covariance */)
{
}

void
MampCsiEstimator::NotifyUeCodeword(uint32_t /* codeword */)
{
}

Eigen::MatrixXcd
MampCsiEstimator::Estimate(const Eigen::MatrixXcd& channel)
{
    return channel;
}

double
MampCsiEstimator::GetMissedSinr(const Eigen::VectorXcd& /* weights */) const
{
    return 0;
}

uint32_t
MampCsiEstimator::GetPilotSymbols() const
{
    return 0;
}

uint32_t
MampCsiEstimator::GetPilotStates() const
{
    return GetPilotSymbols();
}

void
MampCsiEstimator::SetStream(int64_t /* stream */)
{
}

} // namespace ns3
