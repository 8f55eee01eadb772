// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-cell-selection.h"

#include "../channel/mamp-placement.h"
#include "../common/mamp-warn-once.h"
#include "../phy/mamp-site-paths.h"
#include "mamp-gnb-mac.h"
#include "mamp-ue-net-device.h"

#include "ns3/mamp-decibel.h"

namespace ns3::mamp
{

namespace
{

/// Between the front and the back of what counts as radiating all round.
constexpr double MOST_FRONT_TO_BACK_DB = 6;
/// Scattering fills any null, as the floor of TR 38.901's element has it.
constexpr double LEAST_GAIN = 1e-3;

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
                             const std::vector<Ptr<MampGnbNetDevice>>& gnbs,
                             bool isDirect)
    : m_channel(channel),
      m_isDirect(isDirect)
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
        m_omitsBeams = true;
        for (Candidate& cell : m_cells)
        {
            cell = {cell.gnb, cell.end};
        }
    }
}

bool
CellSelection::IsOn(const Candidate& cell)
{
    return cell.end && GetGnbMac(*cell.gnb).IsPowered();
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

bool
CellSelection::NeedsRays(const End& ue) const
{
    return !m_isDirect && !(m_omitsBeams && ue.HearsAllRound());
}

void
CellSelection::Prepare(const std::vector<Ptr<MampUePhy>>& ues) const
{
    std::vector<SitePaths::Need> needs;
    for (const Ptr<MampUePhy>& ue : ues)
    {
        if (const End* end = ue ? &m_channel.GetLinks().Look(*ue) : nullptr; end && NeedsRays(*end))
        {
            needs.push_back({end, nullptr});
        }
    }
    if (!needs.empty())
    {
        m_channel.GetPaths().Prepare(needs, true);
    }
}

bool
CellSelection::IsFar(const Candidate& cell, const End& ue) const
{
    return NeedsRays(ue) && cell.end && m_channel.GetPaths().IsFar(*cell.end, ue);
}

double
CellSelection::GetGainDb(const Candidate& cell, const End& ue, double floorDb) const
{
    const double meanDb = cell.end ? m_channel.GetMeanGainDb(*cell.end, ue) : -INFINITY;
    if (NeedsRays(ue) && !std::isinf(meanDb))
    {
        return meanDb +
               m_channel.GetPaths().GetAntennasDb(*cell.end, ue, floorDb - meanDb, m_omitsBeams);
    }
    return m_omitsBeams || std::isinf(meanDb)
               ? meanDb
               : meanDb + GetBeamDb(cell, m_channel.GetLinks().GetDirect(*cell.end, ue));
}

Eigen::ArrayXd
CellSelection::GetGainsDb(const MampUePhy& ue, bool estimatesFar) const
{
    const End& end = m_channel.GetLinks().Look(ue);
    const auto getAll = [&](double floorDb) -> Eigen::ArrayXd {
        return Eigen::ArrayXd::NullaryExpr(m_cells.size(), [&](Eigen::Index k) -> double {
            return IsOn(m_cells[k]) ? GetGainDb(m_cells[k], end, floorDb) : -INFINITY;
        });
    };
    return getAll(estimatesFar && !m_cells.empty() ? getAll(INFINITY).maxCoeff() : -INFINITY);
}

double
CellSelection::GetRankDbw(size_t cell, const MampUePhy& ue) const
{
    return GetSentDbw(m_cells[cell]) +
           GetGainDb(m_cells[cell], m_channel.GetLinks().Look(ue), -INFINITY);
}

std::vector<size_t>
CellSelection::FindAbove(const MampUePhy& ue, double floorDbw) const
{
    const End& end = m_channel.GetLinks().Look(ue);
    std::vector<std::pair<double, size_t>> found;
    double bestDbw = floorDbw;
    // While all are off, a user waits for the best.
    const bool isAnyOn = std::any_of(m_cells.begin(), m_cells.end(), IsOn);
    // Those that fade come first, so that few of the others need rays.
    for (const bool isFar : {false, true})
    {
        for (size_t k = 0; k < m_cells.size(); ++k)
        {
            const Candidate& cell = m_cells[k];
            if (!cell.end || IsFar(cell, end) != isFar || (isAnyOn && !IsOn(cell)))
            {
                continue;
            }
            const double sentDbw = GetSentDbw(cell);
            if (const double dbw = sentDbw + GetGainDb(cell, end, bestDbw - sentDbw);
                dbw > floorDbw)
            {
                found.emplace_back(-dbw, k);
                bestDbw = std::max(bestDbw, dbw);
            }
        }
    }
    std::sort(found.begin(), found.end());
    std::vector<size_t> cells(found.size());
    std::transform(found.begin(), found.end(), cells.begin(), [](const auto& each) {
        return each.second;
    });
    return cells;
}

Ptr<MampGnbNetDevice>
CellSelection::Choose(const MampUePhy& ue) const
{
    if (const std::vector<size_t> best = FindAbove(ue, -INFINITY); !best.empty())
    {
        return m_cells[best[0]].gnb;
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

std::vector<CellSelection::Coupling>
CellSelection::MeasureCouplings(MampSpectrumChannel& channel,
                                const std::vector<Ptr<MampUeNetDevice>>& ues,
                                bool isDirect)
{
    const Links& links = channel.GetLinks();
    std::vector<Ptr<MampGnbNetDevice>> gnbs;
    for (const End& end : links.GetGnbs())
    {
        if (const auto gnb = DynamicCast<MampGnbNetDevice>(end.phy->GetDevice());
            gnb && gnb->GetPhy())
        {
            gnbs.push_back(gnb);
        }
    }
    // Only their antennas tell the sectors of a site apart.
    std::optional<CellSelection> sectors;
    if (links.GetSites().size() < links.GetGnbs().size())
    {
        std::vector<Ptr<MampUePhy>> phys(ues.size());
        std::transform(ues.begin(), ues.end(), phys.begin(), [](const auto& ue) {
            return ue->GetPhy();
        });
        sectors.emplace(channel, gnbs, isDirect).Prepare(phys);
    }
    std::vector<Coupling> couplings(ues.size());
    for (size_t k = 0; k < ues.size(); ++k)
    {
        const Ptr<MampUePhy> ue = ues[k]->GetPhy();
        if (!ue || !ues[k]->GetGnb())
        {
            continue;
        }
        const Eigen::ArrayXd gainsDb = sectors ? sectors->GetGainsDb(*ue, true) : Eigen::ArrayXd();
        double signal = 0;
        double rest = ue->GetNoiseDensity() * channel.GetCarrier().GetBandwidth();
        for (size_t cell = 0; cell < gnbs.size(); ++cell)
        {
            const MampGnbPhy& gnb = *gnbs[cell]->GetPhy();
            const double gainDb = sectors ? gainsDb(cell) : channel.GetPathGainDb(gnb, *ue);
            const bool serves = gnbs[cell] == ues[k]->GetGnb();
            (serves ? signal : rest) += gnb.GetTxPowerW() * MampFromDb(gainDb);
            couplings[k].lossDb = serves ? -gainDb : couplings[k].lossDb;
        }
        couplings[k].geometryDb = MampToDb(signal / rest);
    }
    return couplings;
}

} // namespace ns3::mamp
