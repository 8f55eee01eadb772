// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-fading-link.h"

#include "../channel/mamp-ray-sum.h"
#include "../common/mamp-linear-algebra.h"

#include "ns3/mamp-antenna-array.h"
#include "ns3/simulator.h"

namespace ns3::mamp
{

namespace
{

const MampAntennaArray*
AsMampArray(const PhasedArrayModel& antenna)
{
    return dynamic_cast<const MampAntennaArray*>(&antenna);
}

Eigen::Vector3d
GetVelocity(const LinkEnd& end)
{
    const Vector velocity = end.mobility->GetVelocity();
    return {velocity.x, velocity.y, velocity.z};
}

} // namespace

FadingLink::FadingLink(Ptr<ThreeGppSpectrumPropagationLossModel> model, LinkEnd gnb, LinkEnd ue)
    : m_model(model),
      m_gnb(std::move(gnb)),
      m_ue(std::move(ue))
{
    Touch();
}

uint32_t
FadingLink::CountBranches(const PhasedArrayModel& antenna)
{
    return AsMampArray(antenna) ? 1 : CountElements(antenna);
}

void
FadingLink::Touch() const
{
    GetMatrix(*m_model->GetChannelModel(), m_gnb, m_ue);
}

Ptr<SpectrumValue>
FadingLink::Apply(Ptr<const SpectrumValue> psd) const
{
    if (AsMampArray(*m_ue.antenna))
    {
        return ApplyFading(*m_model, psd, m_gnb, m_ue);
    }
    // Maximal-ratio combining on each resource block adds the branches' powers.
    const uint32_t branches = CountBranches(*m_ue.antenna);
    auto sum = Create<SpectrumValue>(psd->GetSpectrumModel());
    for (uint32_t branch = 0; branch < branches; ++branch)
    {
        SetWeights(*m_ue.antenna, Eigen::VectorXcd::Unit(branches, branch));
        *sum += *ApplyFading(*m_model, psd, m_gnb, m_ue);
    }
    return sum;
}

Eigen::MatrixXcd
FadingLink::GetMatrixNow(const SpectrumModel& bands, double frequency)
{
    const auto source = GetMatrix(*m_model->GetChannelModel(), m_gnb, m_ue);
    if (source != m_source)
    {
        m_source = source;
        m_clusters = GetClusters(*m_model->GetChannelModel(), m_gnb, m_ue);
        Eigen::VectorXd centres(bands.GetNumBands());
        std::transform(bands.Begin(), bands.End(), centres.data(), [](const BandInfo& band) {
            return band.fc;
        });
        m_delayPhases = GetDelayPhases(centres, m_clusters.delays);
    }

    const Eigen::VectorXd speeds =
        m_clusters.scattererSpeeds +
        m_clusters.departures.transpose().lazyProduct(GetVelocity(m_gnb)) +
        m_clusters.arrivals.transpose().lazyProduct(GetVelocity(m_ue));
    const double radiansPerSpeed =
        2 * M_PI * Simulator::Now().GetSeconds() * frequency / 3e8; // ns-3's own speed of light
    const Eigen::VectorXcd doppler =
        speeds.unaryExpr([=](double speed) { return std::polar(1.0, radiansPerSpeed * speed); });

    const Eigen::Index blocks = m_delayPhases.rows();
    const MampAntennaArray* combiner = AsMampArray(*m_ue.antenna);
    const Eigen::VectorXcd weights =
        combiner ? combiner->GetArray().GetWeights(combiner->GetCodeword()) : Eigen::VectorXcd();
    Eigen::MatrixXcd matrix =
        Eigen::MatrixXcd::Zero(blocks * CountBranches(*m_ue.antenna), m_clusters.gains[0].cols());
    for (size_t m = 0; m < m_clusters.gains.size(); ++m)
    {
        const Eigen::MatrixXcd element =
            Multiply(m_delayPhases, doppler.asDiagonal() * m_clusters.gains[m]);
        if (combiner)
        {
            matrix += weights(m) * element;
        }
        else
        {
            matrix.middleRows(m * blocks, blocks) = element;
        }
    }
    return matrix;
}

} // namespace ns3::mamp
