// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-cell-selection.h"

#include "../common/mamp-rays.h"
#include "mamp-gnb-mac.h"

#include "ns3/mamp-decibel.h"

namespace ns3::mamp
{

CellSelection::CellSelection(std::vector<Ptr<MampGnbNetDevice>> gnbs)
    : m_gnbs(std::move(gnbs))
{
    bool alike = true;
    const MampAntennaArray& first = *m_gnbs.at(0)->GetPhy()->GetArray();
    for (const Ptr<MampGnbNetDevice>& gnb : m_gnbs)
    {
        const MampAntennaArray& antenna = *gnb->GetPhy()->GetArray();
        m_weights.push_back(DynamicCast<MampGnbMac>(gnb->GetMac())->GetCodebook()->GetBeams(1));
        alike =
            alike && antenna.GetArray().GetGeometry() == first.GetArray().GetGeometry() &&
            m_weights.back().cols() == m_weights[0].cols() && m_weights.back() == m_weights[0] &&
            std::abs(antenna.GetRotation()(2, 2) - first.GetRotation()(2, 2)) < 1e-9; // the tilt
    }
    if (alike && RadiatesAllRound(0))
    {
        m_weights.clear();
    }
}

double
CellSelection::GetBeamDb(size_t cell, const Eigen::Vector3d& direction) const
{
    const MampAntennaArray& antenna = *m_gnbs[cell]->GetPhy()->GetArray();
    const auto [azimuth, zenith] = Direction::Of(antenna.GetRotation().transpose() * direction);
    const Eigen::Matrix2Xcd fields = antenna.GetArray().GetGeometry().GetFields(azimuth, zenith);
    // Scattering fills any null, as the floor of TR 38.901's element has it.
    return MampToDb(
        std::max(1e-3, fields.lazyProduct(m_weights[cell]).colwise().squaredNorm().maxCoeff()));
}

bool
CellSelection::RadiatesAllRound(size_t cell) const
{
    constexpr int steps = 72;
    constexpr double mostFrontToBackDb = 6;
    Eigen::ArrayXd twice(2 * steps); // round the horizon
    for (int k = 0; k < steps; ++k)
    {
        twice(k) = twice(k + steps) =
            GetBeamDb(cell, Direction{2 * M_PI * k / steps, M_PI_2}.GetVector());
    }
    for (int k = 0; k < steps; ++k)
    {
        if (twice.segment(k, steps / 2).maxCoeff() < twice.maxCoeff() - mostFrontToBackDb)
        {
            return false;
        }
    }
    return true;
}

double
CellSelection::GetPowerDbw(size_t cell, const MampUePhy& ue) const
{
    const MampGnbPhy& gnb = *m_gnbs[cell]->GetPhy();
    MampSpectrumChannel& channel = *gnb.GetChannel();
    const double dbw = MampToDb(gnb.GetTxPowerW()) + channel.GetPathGainDb(gnb, ue);
    if (m_weights.empty())
    {
        return dbw;
    }
    const Vector path = channel.GetDirectPath(gnb, ue);
    return dbw + GetBeamDb(cell, {path.x, path.y, path.z});
}

size_t
CellSelection::FindBest(const MampUePhy& ue) const
{
    Eigen::Index best = 0;
    Eigen::ArrayXd::NullaryExpr(m_gnbs.size(),
                                [&](Eigen::Index cell) { return GetPowerDbw(cell, ue); })
        .eval()
        .maxCoeff(&best);
    return best;
}

} // namespace ns3::mamp
