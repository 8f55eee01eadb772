// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-cell-selection.h"

#include "../channel/mamp-placement.h"
#include "../common/mamp-warn-once.h"
#include "mamp-gnb-mac.h"

#include "ns3/mamp-decibel.h"
#include "ns3/simulator.h"

namespace ns3::mamp
{

namespace
{

/// Between the front and the back of what counts as radiating all round.
constexpr double MOST_FRONT_TO_BACK_DB = 6;
/// Scattering fills any null, as the floor of TR 38.901's element has it.
constexpr double LEAST_GAIN = 1e-3;

/** @return a gain that none of some beams has in any direction, in dBi */
double
BoundBeamsDb(const MampGeometry& geometry, const Eigen::MatrixXcd& weights)
{
    const double element =
        geometry.GetPanelRows() > 0 ? MampFromDb(8) * geometry.GetPanelRows() : 1.65;
    const double sum = geometry.AddImages(weights).cwiseAbs().colwise().sum().maxCoeff();
    return geometry.HasPatterns() ? INFINITY : MampToDb(std::max(LEAST_GAIN, element * sum * sum));
}

} // namespace

void
WarnUnlessFacing(const MampGeometry& geometry)
{
    double front = 0;
    double back = 0;
    for (int step = 2; step <= 10; ++step)
    {
        front += geometry.GetFields(step * M_PI / 12).squaredNorm();
        back += geometry.GetFields(-step * M_PI / 12).squaredNorm();
    }
    if (front < back * MampFromDb(MOST_FRONT_TO_BACK_DB))
    {
        WarnOnce("an array that radiates all round, or does not face +y, is on a sector, where it "
                 "drowns the others of its site; use --reflector, --panel or a sector design");
    }
}

CellSelection::CellSelection(std::vector<Ptr<MampGnbNetDevice>> gnbs)
    : m_gnbs(std::move(gnbs)),
      m_links(m_gnbs.at(0)->GetPhy()->GetChannel()->GetLinks())
{
    bool alike = true;
    const MampAntennaArray& first = *m_gnbs.at(0)->GetPhy()->GetArray();
    for (const Ptr<MampGnbNetDevice>& gnb : m_gnbs)
    {
        const MampAntennaArray& antenna = *gnb->GetPhy()->GetArray();
        m_weights.push_back(GetGnbMac(*gnb).GetCodebook()->GetBeams(1));
        alike =
            alike && antenna.GetArray().GetGeometry() == first.GetArray().GetGeometry() &&
            m_weights.back().cols() == m_weights[0].cols() && m_weights.back() == m_weights[0] &&
            std::abs(antenna.GetRotation()(2, 2) - first.GetRotation()(2, 2)) < 1e-9; // the tilt
        const MampGeometry& geometry = antenna.GetArray().GetGeometry();
        m_boundsDb.push_back(BoundBeamsDb(geometry, m_weights.back()));
        const Links::End& end = m_links.Look(*gnb->GetPhy());
        if (std::any_of(m_ends.begin(), m_ends.end(), [&](const Links::End* other) {
                return (other->position - end.position).norm() <= SITE_SIZE;
            }))
        {
            alike = false;
            if (!geometry.HasPatterns()) // a script may have turned those to face any way
            {
                WarnUnlessFacing(geometry);
            }
        }
        m_ends.push_back(&end);
    }
    if (alike && RadiatesAllRound(0))
    {
        m_weights.clear();
        m_boundsDb.assign(m_gnbs.size(), 0);
    }
}

double
CellSelection::GetBeamDb(size_t cell, const Eigen::Vector3d& direction) const
{
    const MampAntennaArray& antenna = *m_gnbs[cell]->GetPhy()->GetArray();
    const auto [azimuth, zenith] = Direction::Of(antenna.GetRotation().transpose() * direction);
    const Eigen::Matrix2Xcd fields = antenna.GetArray().GetGeometry().GetFields(azimuth, zenith);
    return MampToDb(
        std::max(LEAST_GAIN,
                 fields.lazyProduct(m_weights[cell]).colwise().squaredNorm().maxCoeff()));
}

bool
CellSelection::RadiatesAllRound(size_t cell) const
{
    constexpr int steps = 72;
    Eigen::ArrayXd twice(2 * steps); // round the horizon
    for (int k = 0; k < steps; ++k)
    {
        twice(k) = twice(k + steps) =
            GetBeamDb(cell, Direction{2 * M_PI * k / steps, M_PI_2}.GetVector());
    }
    for (int k = 0; k < steps; ++k)
    {
        if (twice.segment(k, steps / 2).maxCoeff() < twice.maxCoeff() - MOST_FRONT_TO_BACK_DB)
        {
            return false;
        }
    }
    return true;
}

double
CellSelection::GetGainDb(size_t cell, const Links::End& ue) const
{
    return m_links.GetPathGainDb(*m_ends[cell], ue) +
           (m_weights.empty() ? 0 : GetBeamDb(cell, m_links.GetDirect(*m_ends[cell], ue)));
}

Eigen::ArrayXd
CellSelection::GetGainsDb(const MampUePhy& ue) const
{
    const Links::End& end = m_links.Look(ue);
    return Eigen::ArrayXd::NullaryExpr(m_gnbs.size(),
                                       [&](Eigen::Index cell) { return GetGainDb(cell, end); });
}

double
CellSelection::GetPowerDbw(size_t cell, const MampUePhy& ue) const
{
    return MampToDb(m_gnbs[cell]->GetPhy()->GetTxPowerW()) + GetGainDb(cell, m_links.Look(ue));
}

std::optional<size_t>
CellSelection::FindBest(const MampUePhy& ue, double floorDbw) const
{
    const Links::End& end = m_links.Look(ue);
    std::optional<size_t> best;
    for (size_t cell = 0; cell < m_gnbs.size(); ++cell)
    {
        const double sentDbw =
            MampToDb(static_cast<const MampGnbPhy&>(*m_ends[cell]->phy).GetTxPowerW());
        // Before the run a script may yet switch a cell on.
        const bool isOff =
            Simulator::Now().IsStrictlyPositive() && !GetGnbMac(*m_gnbs[cell]).IsPowered();
        if (isOff ||
            sentDbw + m_links.GetPathGainDb(*m_ends[cell], end) + m_boundsDb[cell] <= floorDbw)
        {
            continue;
        }
        if (const double dbw = sentDbw + GetGainDb(cell, end); dbw > floorDbw)
        {
            best = cell;
            floorDbw = dbw;
        }
    }
    return best;
}

} // namespace ns3::mamp
