// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-pilot-csi-estimator.h"

#include "../common/mamp-linear-algebra.h"
#include "../common/mamp-quantity.h"
#include "mamp-carrier.h"
#include "mamp-pilot-design.h"

#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-error.h"
#include "ns3/uinteger.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("MampPilotCsiEstimator");
NS_OBJECT_ENSURE_REGISTERED(MampPilotCsiEstimator);

TypeId
MampPilotCsiEstimator::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::MampPilotCsiEstimator")
            .SetParent<MampCsiEstimator>()
            .SetGroupName("Mamp")
            .AddConstructor<MampPilotCsiEstimator>()
            .AddAttribute("Pilots",
                          "The number of pilot beams that are sent in each feedback period",
                          UintegerValue(12),
                          MakeUintegerAccessor(&MampPilotCsiEstimator::m_count),
                          MakeUintegerChecker<uint32_t>(1, 1024))
            .AddAttribute("ResourceElements",
                          "The least number of resource elements that each pilot takes in each "
                          "resource block; 12 is a whole symbol",
                          UintegerValue(MampCarrier::SUBCARRIERS),
                          MakeUintegerAccessor(&MampPilotCsiEstimator::m_elements),
                          MakeUintegerChecker<uint32_t>(1, MampCarrier::SUBCARRIERS))
            .AddAttribute("DesignSnr",
                          "The SNR for which the pilot beams are chosen, as that of a pilot from "
                          "one element, in dB",
                          DoubleValue(10),
                          MakeDoubleAccessor(&MampPilotCsiEstimator::m_designSnrDb),
                          mamp::MakeQuantityChecker("dB", -50, 80));
    return tid;
}

void
MampPilotCsiEstimator::Prepare(const MampArray& array,
                               const MampCodebook& codebook,
                               const Eigen::MatrixXcd& covariance)
{
    const Eigen::MatrixXcd weights = codebook.GetWeights(array);
    MampRequire(covariance.rows() == weights.rows() && covariance.cols() == weights.rows() &&
                    covariance.allFinite() && covariance.trace().real() > 0,
                "the channel covariance must be finite, not zero, and have a row and a column for "
                "each element");
    m_covariance = covariance / covariance.diagonal().real().mean();
    const std::vector<uint32_t> chosen =
        mamp::ChoosePilots(weights, m_covariance, m_count, MampFromDb(-m_designSnrDb));
    std::map<MampSwitches, uint32_t> sharers;
    for (const uint32_t index : chosen)
    {
        ++sharers[codebook.Get(index).switches];
    }
    const auto countSymbols = [this](uint32_t pilots) {
        return (pilots * m_elements + MampCarrier::SUBCARRIERS - 1) / MampCarrier::SUBCARRIERS;
    };
    m_chosenFor = {m_count, m_designSnrDb, m_elements};
    m_states = sharers.size();
    m_symbols = 0;
    for (const auto& [switches, pilots] : sharers)
    {
        m_symbols += countSymbols(pilots);
    }
    NS_LOG_INFO(m_count << " pilots take " << m_symbols << " symbols");
    m_pilots.resize(weights.rows(), m_count);
    for (uint32_t k = 0; k < m_count; ++k)
    {
        const uint32_t pilots = sharers[codebook.Get(chosen[k]).switches];
        m_pilots.col(k) = weights.col(chosen[k]) *
                          std::sqrt(1.0 * MampCarrier::SUBCARRIERS * countSymbols(pilots) / pilots);
    }
}

Eigen::MatrixXcd
MampPilotCsiEstimator::Estimate(const Eigen::MatrixXcd& channel)
{
    MampRequire(channel.cols() == m_pilots.rows(),
                "the pilot estimator was not prepared for ",
                channel.cols(),
                " elements");
    MampRequire(m_chosenFor == std::tuple(m_count, m_designSnrDb, m_elements),
                "Pilots, DesignSnr or ResourceElements was changed after the pilots were chosen: "
                "give the user a new estimator");
    m_received = mamp::Multiply(channel, m_pilots);
    for (Eigen::Index k = 0; k < m_received.size(); ++k)
    {
        m_received(k) += std::complex<double>{m_noise->GetValue(0, 0.5), m_noise->GetValue(0, 0.5)};
    }
    // The user is not told its path loss: it scales the prior to the power that it hears.
    const double heard = std::max(m_received.cwiseAbs2().mean() - 1, 1e-3);
    NS_LOG_DEBUG("the pilots are heard at " << MampToDb(heard) << " dB");
    const double expected = mamp::Project(m_covariance, m_pilots).diagonal().real().mean();
    m_filter = mamp::GetLmmseFilter(m_pilots, m_covariance * (heard / expected));
    return mamp::Multiply(m_received, m_filter);
}

double
MampPilotCsiEstimator::GetMissedSinr(const Eigen::VectorXcd& weights) const
{
    MampRequire(weights.size() == m_filter.cols(), "there is no estimate for these weights");
    // The estimate of H w is what one blend of the pilots received. Without its noise, that shows
    // this user's strength toward the beam, and the prior says what share the blend catches.
    const Eigen::VectorXcd blend = m_filter.lazyProduct(weights);
    const double estimated = m_received.lazyProduct(blend).cwiseAbs2().mean();
    const auto getPrior = [this](const Eigen::VectorXcd& beam) {
        return beam.dot(m_covariance.lazyProduct(beam)).real();
    };
    const double caught = getPrior(m_pilots.lazyProduct(blend));
    const double whole =
        caught > 0 ? (estimated - blend.squaredNorm()) * getPrior(weights) / caught : 0;
    return std::max(0.0, whole - estimated);
}

uint32_t
MampPilotCsiEstimator::GetPilotSymbols() const
{
    return m_symbols;
}

uint32_t
MampPilotCsiEstimator::GetPilotStates() const
{
    return m_states;
}

void
MampPilotCsiEstimator::SetStream(int64_t stream)
{
    m_noise->SetStream(stream);
}

} // namespace ns3
