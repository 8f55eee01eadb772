// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-site-paths.h"

#include "ns3/mamp-decibel.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-progress.h"

namespace ns3::mamp
{

namespace
{

/// By how much the rays of a far cell may turn out better than its estimate.
constexpr double ESTIMATE_MARGIN_DB = 10;
/// Links whose drawing may take long enough to be worth a report.
constexpr size_t LEAST_REPORTED = 1000;

/** @return the columns of a user's one branch, from a block of them for each of its radiators */
Eigen::MatrixXcf
WeighRays(const Eigen::MatrixXcf& radiators, const Eigen::VectorXcd& weights)
{
    const Eigen::Index rays = radiators.cols() / weights.size();
    Eigen::MatrixXcf sum = Eigen::MatrixXcf::Zero(radiators.rows(), rays);
    for (Eigen::Index m = 0; m < weights.size(); ++m)
    {
        sum += std::complex<float>(weights(m)) * radiators.middleCols(m * rays, rays);
    }
    return sum;
}

} // namespace

SitePaths::SitePaths(Links& links,
                     Responses& responses,
                     const Settings& settings,
                     FarCells::MeanGain getMeanDb)
    : m_links(links),
      m_responses(responses),
      m_settings(settings),
      m_far(links,
            settings.farShare,
            responses.GetGrid().step * responses.GetGrid().count,
            std::move(getMeanDb))
{
}

SitePaths::~SitePaths()
{
    Settle();
}

void
SitePaths::Read(std::shared_ptr<Batch> batch, bool shares)
{
    Settle();
    m_reading = std::move(batch);
    if (shares && m_settings.threads > 1)
    {
        m_crew = m_crew ? std::move(m_crew) : std::make_unique<Crew>(m_settings.threads - 1);
        m_crew->Offer(m_reading);
    }
}

void
SitePaths::Settle()
{
    if (const std::shared_ptr<Batch> batch = std::exchange(m_reading, nullptr))
    {
        batch->Wait(); // whoever needs a task hears of its failure
    }
}

void
SitePaths::Forget(const End& ue)
{
    Settle();
    if (ue.index < m_rows.size())
    {
        m_rows[ue.index] = {};
    }
}

const SitePaths::Row&
SitePaths::Get(const End& ue) const
{
    return m_rows[ue.index];
}

bool
SitePaths::IsFar(const End& gnb, const End& ue) const
{
    const std::vector<bool>& isFar = m_rows[ue.index].far.isFar;
    return gnb.site && *gnb.site < isFar.size() && isFar[*gnb.site];
}

void
SitePaths::FollowCells()
{
    if (m_settings.farShare > 0)
    {
        m_far.FollowCells();
    }
}

void
SitePaths::Update()
{
    // Now, and not at their next use, so that no question from a script changes who is far.
    FollowCells();
    for (const End* ue : m_links.GetPresent())
    {
        if (ue->index < m_rows.size() && !m_rows[ue->index].far.isFar.empty())
        {
            Sort(m_rows[ue->index], *ue, nullptr);
        }
    }
}

void
SitePaths::Sort(Row& row, const End& ue, const End* server)
{
    const size_t sites = m_links.GetSites().size();
    server = server ? server : row.far.server;
    if (m_far.IsStale(row.far, ue, server))
    {
        Settle();
        m_far.Sort(row.far, ue, server);
    }
    else if (m_settings.farShare > 0 || row.paths.size() == sites)
    {
        return;
    }
    std::vector<Path> paths;
    auto old = row.paths.begin();
    for (uint32_t site = 0; site < sites; ++site)
    {
        const bool isKnown = old != row.paths.end() && old->site == site;
        if (row.far.isFar.empty() || !row.far.isFar[site])
        {
            paths.push_back(isKnown && old->fades ? std::move(*old) : Path{site});
        }
        else if (isKnown && !old->fades)
        {
            paths.push_back(std::move(*old));
        }
        old += isKnown ? 1 : 0;
    }
    row.paths = std::move(paths);
    row.madeFor = {};
}

void
SitePaths::Plan(Path& path, const End& ue, bool rates, std::vector<Stale>& stale)
{
    const Site& site = m_links.GetSites()[path.site];
    path.steers = bool(ue.states);
    Responses::Rate rate;
    if (rates)
    {
        const std::array now{m_links.GetVersion(path.site, ue),
                             ue.repertoire,
                             m_far.CountCodebooks(site)};
        if (path.ratedFor != now)
        {
            path.bests.resize(site.gnbs.size());
            rate = [this, &path, &site, &ue, now](size_t k, Eigen::MatrixXcf rays) {
                const ActiveCodebook* codebook = m_far.GetCodebook(*site.gnbs[k]);
                const Eigen::MatrixXcd weights = ue.GetRepertoire();
                path.lone = k == 0 ? 0 : path.lone;
                path.bests[k] = 0;
                const auto keep = [&](Eigen::MatrixXcf own) {
                    path.lone =
                        std::max(path.lone, k == 0 ? own.row(0).squaredNorm() / ue.branches : 0);
                    path.bests[k] = std::max<float>(
                        path.bests[k],
                        codebook ? codebook->GetBestPower(std::move(own)) / ue.branches : 0);
                };
                for (Eigen::Index state = 0; state < weights.cols(); ++state)
                {
                    keep(WeighRays(rays, weights.col(state)));
                }
                if (weights.size() == 0)
                {
                    keep(std::move(rays));
                }
                path.ratedFor = now;
            };
        }
    }
    if (Responses::Job job = m_responses.Plan(site.gnbs, ue, path.progress, std::move(rate));
        job.run)
    {
        stale.emplace_back(&path, std::move(job));
    }
}

void
SitePaths::Run(std::vector<Stale> stale)
{
    if (stale.empty())
    {
        return;
    }
    const size_t count = stale.size();
    const bool isPure = std::all_of(stale.begin(), stale.end(), [](const Stale& each) {
        return each.second.isPure;
    });
    const auto batch = std::make_shared<Batch>(count, [this, stale = std::move(stale)](size_t k) {
        const Clusters clusters = stale[k].second.run();
        if (Path* path = stale[k].first; path && path->fades)
        {
            path->fading = SiteFading(clusters, m_responses.GetGrid(), m_responses.GetFrequency());
            if (const uint64_t rays = path->progress.rays;
                path->steers && std::exchange(path->radiatorsFor, rays) != rays)
            {
                path->radiators = SiteFading(*path->progress.kept,
                                             m_responses.GetGrid(),
                                             m_responses.GetFrequency());
            }
        }
    });
    Read(batch, isPure && count > 1);
    if (count >= LEAST_REPORTED)
    {
        MampProgress progress(MampText("drawing ", count, " links"));
        for (size_t k = 0; k < count; ++k)
        {
            batch->Await(k);
            progress((k + 1.0) / count);
        }
    }
    batch->FinishAll();
}

void
SitePaths::Prepare(const std::vector<Need>& needs, bool rates)
{
    m_links.Draw();
    Settle();
    if (rates)
    {
        m_far.FollowCells();
    }
    size_t users = m_rows.size();
    for (const Need& need : needs)
    {
        users = std::max(users, need.ue->index + 1);
    }
    if (users > m_rows.size())
    {
        NetworkSize size = m_links.GetSize();
        for (const End& gnb : m_links.GetGnbs())
        {
            size.gains +=
                gnb.GetGeometry().GetNumElements() *
                NetworkSize::CountReceivers(needs[0].ue->branches, needs[0].ue->combiner.rows()) /
                size.sites;
        }
        size.RequireRoom(m_settings.maxMemory);
        m_rows.resize(users);
    }
    std::vector<Stale> stale;
    for (const auto& [ue, server] : needs)
    {
        Row& row = m_rows[ue->index];
        Sort(row, *ue, server);
        if (row.madeFor == std::pair(m_links.GetVersion(), ue->state) && !rates)
        {
            continue;
        }
        for (Path& path : row.paths)
        {
            if (path.fades)
            {
                path.lossDb = -m_links.Get(*m_links.GetSites()[path.site].gnbs[0], *ue).gainDb;
                path.gain = MampFromDb(-path.lossDb);
                Plan(path, *ue, rates, stale);
            }
        }
        // A user that listens will want its own cell's channel too, and here all threads can help.
        if (Responses::Job job = server ? m_responses.PlanFading(*server, *ue) : Responses::Job();
            job.run)
        {
            stale.emplace_back(nullptr, std::move(job));
        }
    }
    Run(std::move(stale));
    // Only now, so that work which has failed is tried again.
    for (const Need& need : needs)
    {
        if (need.server)
        {
            m_rows[need.ue->index].madeFor = {m_links.GetVersion(), need.ue->state};
        }
    }
}

double
SitePaths::GetAntennasDb(const End& gnb, const End& ue, double floorDb, bool isLone)
{
    Row& row = m_rows[ue.index];
    const uint32_t site = gnb.site.value_or(0);
    const bool isFar = IsFar(gnb, ue);
    const Eigen::ArrayXf& estimates = isLone ? row.far.antennas : row.far.bests;
    if (const double estimateDb = isFar ? MampToDb(estimates(gnb.index)) : INFINITY;
        estimateDb + ESTIMATE_MARGIN_DB < floorDb)
    {
        return estimateDb;
    }
    auto path = std::partition_point(row.paths.begin(), row.paths.end(), [&](const Path& each) {
        return each.site < site;
    });
    if (path == row.paths.end() || path->site != site)
    {
        Settle();
        path = row.paths.insert(path, {site, !isFar});
    }
    std::vector<Stale> stale;
    Plan(*path, ue, true, stale);
    Run(std::move(stale));
    const std::vector<const End*>& gnbs = m_links.GetSites()[site].gnbs;
    return MampToDb(isLone ? path->lone
                           : path->bests[std::find(gnbs.begin(), gnbs.end(), &gnb) - gnbs.begin()]);
}

} // namespace ns3::mamp
