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

CellSelection::CellSelection(MampSpectrumChannel& channel,
                             const std::vector<Ptr<MampGnbNetDevice>>& gnbs)
    : m_channel(channel)
{
    const auto getTilt = [](const Candidate& cell) {
        return cell.gnb->GetPhy()->GetArray()->GetRotation()(2, 2);
    };
    bool alike = true;
    const Candidate* first = nullptr;
    m_cells.reserve(gnbs.size());
    for (const Ptr<MampGnbNetDevice>& gnb : gnbs)
    {
        Candidate& cell = m_cells.emplace_back(Candidate{gnb});
        if (!gnb->GetPhy())
        {
            continue;
        }
        cell.end = &channel.GetLinks().Look(*gnb->GetPhy());
        cell.weights = GetGnbMac(*gnb).GetCodebook()->GetBeams(1);
        const MampGeometry& geometry = cell.end->GetGeometry();
        cell.boundDb = BoundBeamsDb(geometry, cell.weights);
        first = first ? first : &cell;
        alike = alike && geometry == first->end->GetGeometry() &&
                cell.weights.cols() == first->weights.cols() && cell.weights == first->weights &&
                std::abs(getTilt(cell) - getTilt(*first)) < 1e-9;
        if (std::any_of(m_cells.begin(), m_cells.end() - 1, [&](const Candidate& other) {
                return other.end && (other.end->position - cell.end->position).norm() <= SITE_SIZE;
            }))
        {
            alike = false;
            if (!geometry.HasPatterns()) // a script may have turned those to face any way
            {
                WarnUnlessFacing(geometry);
            }
        }
    }
    if (first && alike && RadiatesAllRound(*first))
    {
        for (Candidate& cell : m_cells)
        {
            cell = {cell.gnb, cell.end};
        }
    }
}

double
CellSelection::GetSentDbw(const Candidate& cell)
{
    return MampToDb(static_cast<const MampGnbPhy&>(*cell.end->phy).GetTxPowerW()) +
           GetGnbMac(*cell.gnb).GetSelectionOffsetDb();
}

double
CellSelection::GetBeamDb(const Candidate& cell, const Eigen::Vector3d& direction)
{
    const auto& antenna = static_cast<const MampAntennaArray&>(*cell.end->antenna);
    const auto [azimuth, zenith] = Direction::Of(antenna.GetRotation().transpose() * direction);
    const Eigen::Matrix2Xcd fields = cell.end->GetGeometry().GetFields(azimuth, zenith);
    return MampToDb(
        std::max(LEAST_GAIN, fields.lazyProduct(cell.weights).colwise().squaredNorm().maxCoeff()));
}

bool
CellSelection::RadiatesAllRound(const Candidate& cell)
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
CellSelection::GetBeamDb(const Candidate& cell, const End& ue) const
{
    return cell.weights.size() > 0 ? GetBeamDb(cell, m_channel.GetLinks().GetDirect(*cell.end, ue))
                                   : 0;
}

double
CellSelection::GetGainDb(const Candidate& cell, const End& ue) const
{
    return cell.end ? m_channel.GetMeanGainDb(*cell.end, ue) + GetBeamDb(cell, ue) : -INFINITY;
}

Eigen::ArrayXd
CellSelection::GetGainsDb(const MampUePhy& ue) const
{
    const End& end = m_channel.GetLinks().Look(ue);
    return Eigen::ArrayXd::NullaryExpr(m_cells.size(),
                                       [&](Eigen::Index k) { return GetGainDb(m_cells[k], end); });
}

double
CellSelection::GetRankDbw(size_t cell, const MampUePhy& ue) const
{
    return GetSentDbw(m_cells[cell]) + GetGainDb(m_cells[cell], m_channel.GetLinks().Look(ue));
}

std::optional<size_t>
CellSelection::FindBest(const MampUePhy& ue, double floorDbw) const
{
    const End& end = m_channel.GetLinks().Look(ue);
    std::optional<size_t> best;
    for (const Candidate& cell : m_cells)
    {
        // Before the run a script may yet switch a cell on.
        if (!cell.end ||
            (Simulator::Now().IsStrictlyPositive() && !GetGnbMac(*cell.gnb).IsPowered()))
        {
            continue;
        }
        const double sentDbw = GetSentDbw(cell);
        const double meanDb = m_channel.GetMeanGainDb(*cell.end, end);
        if (sentDbw + meanDb + cell.boundDb <= floorDbw)
        {
            continue;
        }
        if (const double dbw = sentDbw + (meanDb + GetBeamDb(cell, end)); dbw > floorDbw)
        {
            best = &cell - m_cells.data();
            floorDbw = dbw;
        }
    }
    return best;
}

Ptr<MampGnbNetDevice>
CellSelection::Choose(const MampUePhy& ue) const
{
    if (const std::optional<size_t> best = FindBest(ue))
    {
        return m_cells[*best].gnb;
    }
    // Or all such users would burden one cell with their reports.
    const End& end = m_channel.GetLinks().Look(ue);
    const auto getDistance = [&](const Candidate& cell) {
        return cell.end ? m_channel.GetLinks().GetDirect(*cell.end, end).norm() : INFINITY;
    };
    const auto nearest =
        std::min_element(m_cells.begin(), m_cells.end(), [&](const auto& a, const auto& b) {
            return getDistance(a) < getDistance(b);
        });
    MampRequire(nearest->end != nullptr,
                "a user cannot attach, since every cell of its helper has been disposed of");
    return nearest->gnb;
}

} // namespace ns3::mamp
