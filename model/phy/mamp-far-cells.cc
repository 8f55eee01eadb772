// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-far-cells.h"

#include "../common/mamp-warn-once.h"
#include "mamp-cell-information.h"
#include "mamp-ue-phy.h"

#include "ns3/mamp-decibel.h"

namespace ns3::mamp
{

namespace
{

/// A site that fades counts as this much stronger when sites are sorted, so that few go to and fro.
constexpr double INCUMBENCY = 1.5;

const Eigen::Matrix3d&
GetRotation(const End& gnb)
{
    return static_cast<const MampAntennaArray&>(*gnb.antenna).GetRotation();
}

} // namespace

FarCells::FarCells(Links& links, double share, double bandwidth, MeanGain getMeanDb)
    : m_links(links),
      m_share(share),
      m_bandwidth(bandwidth),
      m_getMeanDb(std::move(getMeanDb))
{
}

void
FarCells::FollowCells()
{
    m_cells.resize(m_links.GetGnbs().size());
    for (const End& gnb : m_links.GetGnbs())
    {
        Cell& cell = m_cells[gnb.index];
        const bool isLive = gnb.cell && !gnb.IsDisposed();
        const ActiveCodebook* codebook =
            isLive ? m_links.Look(*gnb.phy).cell->GetCodebook().get() : nullptr;
        const double watts = isLive && gnb.cell->isPowered ? gnb.cell->phy->GetTxPowerW() : 0;
        if (codebook != cell.codebook.get() || gnb.shape != cell.shape)
        {
            cell = {isLive ? gnb.cell->codebook : nullptr, cell.codebooks + 1, gnb.shape};
            ++m_changes;
        }
        m_changes += std::exchange(cell.watts, watts) != watts ? 1 : 0;
    }
}

const ActiveCodebook*
FarCells::GetCodebook(const End& gnb) const
{
    return m_cells[gnb.index].codebook.get();
}

uint64_t
FarCells::CountCodebooks(const Site& site) const
{
    uint64_t sum = 0;
    for (const End* gnb : site.gnbs)
    {
        sum += m_cells[gnb->index].codebooks;
    }
    return sum;
}

MeanPattern&
FarCells::GetPattern(const End& gnb)
{
    Cell& cell = m_cells[gnb.index];
    const Eigen::MatrixXcd& beams = cell.codebook->GetBeams(1);
    for (size_t k = 0; k < m_cells.size() && !cell.pattern; ++k)
    {
        const Cell& other = m_cells[k];
        const End& twin = m_links.GetGnbs()[k];
        if (other.pattern && GetRotation(twin) == GetRotation(gnb) &&
            twin.GetGeometry() == gnb.GetGeometry() &&
            other.codebook->GetSize() == cell.codebook->GetSize() &&
            other.codebook->GetBeams(1) == beams)
        {
            cell.pattern = other.pattern;
            cell.original = other.original;
        }
    }
    if (!cell.pattern)
    {
        cell.original = cell.codebook;
        const MampGeometry& geometry = cell.original->beams->GetArray().GetGeometry();
        cell.pattern = std::make_shared<MeanPattern>(Elements::Of(geometry, GetRotation(gnb)),
                                                     geometry.AddImages(beams),
                                                     MeanPattern::FINE);
    }
    return *cell.pattern;
}

void
FarCells::Estimate(View& view, const End& ue)
{
    MeanPattern own =
        ue.GetMeanPattern(ue.HearsAllRound() ? MeanPattern::COARSE : MeanPattern::MEDIUM);
    view.antennas.setConstant(m_cells.size(), NAN);
    view.bests = view.likely = view.antennas;
    for (const Site& site : m_links.GetSites())
    {
        const std::optional<Scatter> scatter = m_links.Get(*site.gnbs[0], ue).GetScatter();
        const Direction direct = Direction::Of(m_links.GetDirect(*site.gnbs[0], ue));
        const std::optional<MeanPattern::Reception> reception =
            scatter ? std::optional(own.Receive(*scatter, direct)) : std::nullopt;
        for (const End* gnb : site.gnbs)
        {
            if (gnb->IsDisposed())
            {
                view.antennas(gnb->index) = view.bests(gnb->index) = view.likely(gnb->index) = 0;
            }
            else if (reception && GetCodebook(*gnb))
            {
                const auto gains = GetPattern(*gnb).Send(*scatter, direct, *reception);
                view.antennas(gnb->index) = gains.mean;
                view.bests(gnb->index) = gains.best;
                view.likely(gnb->index) = gains.likely;
            }
            else
            {
                WarnOnce("FarShare has no effect on a site with a script's own rays or a PHY "
                         "without a device, "
                         "under ns-3's Blockage, or on ns-3.35: their mean power is not known "
                         "without rays");
            }
        }
    }
}

bool
FarCells::IsStale(const View& view, const End& ue, const End* server) const
{
    return m_share > 0 &&
           (view.server != server ||
            view.madeFor != std::array{m_links.CountSurveys(ue), ue.repertoire, m_changes});
}

void
FarCells::Sort(View& view, const End& ue, const End* server)
{
    if (const std::array now{m_links.CountSurveys(ue), ue.repertoire, m_changes};
        view.madeFor != now)
    {
        Estimate(view, ue);
        view.madeFor = now;
    }
    view.server = server;
    const std::vector<Site>& sites = m_links.GetSites();
    Eigen::ArrayXd arriving(m_cells.size());
    const End* strongest = server;
    double most = server ? INFINITY : -1;
    for (const End& gnb : m_links.GetGnbs())
    {
        arriving(gnb.index) = m_cells[gnb.index].watts * MampFromDb(m_getMeanDb(gnb, ue));
        if (arriving(gnb.index) * view.bests(gnb.index) > most)
        {
            most = arriving(gnb.index) * view.bests(gnb.index);
            strongest = &gnb;
        }
    }

    double total = static_cast<const MampUePhy&>(*ue.phy).GetNoiseDensity() * m_bandwidth;
    view.isFar.resize(sites.size(), true);
    std::vector<std::tuple<double, double, size_t>> candidates; // rank, watts and site
    for (size_t site = 0; site < sites.size(); ++site)
    {
        double sum = 0;
        double likely = 0;
        for (const End* gnb : sites[site].gnbs)
        {
            sum += gnb == strongest ? 0 : arriving(gnb->index) * view.antennas(gnb->index);
            likely += gnb == strongest ? 0 : arriving(gnb->index) * view.likely(gnb->index);
        }
        total += std::isnan(sum) ? 0 : likely;
        if (!std::isnan(sum) && !(strongest && strongest->site == site))
        {
            candidates.emplace_back(view.isFar[site] ? sum : INCUMBENCY * sum, sum, site);
        }
    }
    std::sort(candidates.begin(), candidates.end());
    view.isFar.assign(sites.size(), false);
    view.paths.setZero(m_cells.size());
    double tail = 0;
    for (const auto& [rank, sum, site] : candidates)
    {
        if ((tail += sum) > m_share * total)
        {
            break;
        }
        view.isFar[site] = true;
        for (const End* gnb : sites[site].gnbs)
        {
            view.paths(gnb->index) = MampFromDb(m_links.Get(*gnb, ue).gainDb);
        }
    }
}

} // namespace ns3::mamp
