// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-interference.h"

#include "../common/mamp-parallel.h"

namespace ns3::mamp
{

namespace
{

/// Pairs of a slot and a listener. Fewer take less time than it does to hand them to a thread.
constexpr size_t LEAST_SHARED = 32;

} // namespace

Interference::Interference(Links& links, Responses& responses, uint32_t threads)
    : m_links(links),
      m_responses(responses),
      m_threads(ResolveThreads(threads))
{
}

Interference::~Interference()
{
    for (const auto& batch : {m_preparing, m_round ? m_round->m_batch : nullptr})
    {
        if (batch)
        {
            batch->Wait();
        }
    }
}

void
Interference::Settle()
{
    if (const std::shared_ptr<Round> round = std::exchange(m_round, nullptr))
    {
        round->m_batch->Wait(); // a listener hears of its own failure
    }
    // A failure stays, since the paths that it left out are missing for good.
    if (m_preparing)
    {
        m_preparing->FinishAll();
        m_preparing = nullptr;
    }
}

void
Interference::Forget(const End& ue)
{
    Settle();
    if (ue.index < m_rows.size())
    {
        m_rows[ue.index] = {};
    }
}

void
Interference::Share(std::shared_ptr<Batch> batch)
{
    if (m_threads > 1)
    {
        m_crew = m_crew ? std::move(m_crew) : std::make_unique<Crew>(m_threads - 1);
        m_crew->Offer(std::move(batch));
    }
}

void
Interference::Round::AddTo(size_t listener, Eigen::ArrayXd& power, Eigen::MatrixXcd& covariance)
{
    m_batch->Finish(listener);
    m_sums[listener].AddTo(power, covariance, 1 / SCALE);
}

void
Interference::Prepare(const End& ue)
{
    m_rows.resize(std::max(m_rows.size(), ue.index + 1));
    Row& row = m_rows[ue.index];
    const std::pair now{m_links.GetVersion(), ue.state};
    if (row.madeFor == now)
    {
        return;
    }
    if (m_round)
    {
        Settle();
    }
    const std::vector<Site>& sites = m_links.GetSites();
    row.paths.resize(sites.size());
    std::vector<std::pair<Path*, Responses::Job>> stale;
    for (size_t site = 0; site < sites.size(); ++site)
    {
        Path& path = row.paths[site];
        path.lossDb = -m_links.Get(*sites[site].gnbs[0], ue).gainDb;
        path.gain = std::exp(-M_LN10 / 10 * path.lossDb);
        if (Responses::Job job = m_responses.Plan(sites[site].gnbs, ue, path.progress); job.run)
        {
            stale.emplace_back(&path, std::move(job));
        }
    }
    row.madeFor = now;
    if (stale.empty())
    {
        return;
    }
    if (m_preparing)
    {
        m_preparing->FinishAll();
    }
    const bool isPure = std::all_of(stale.begin(), stale.end(), [](const auto& each) {
        return each.second.isPure;
    });
    const size_t count = stale.size();
    m_preparing = std::make_shared<Batch>(count, [this, stale = std::move(stale)](size_t k) {
        stale[k].first->fading =
            SiteFading(stale[k].second.run(), m_responses.GetGrid(), m_responses.GetFrequency());
    });
    if (isPure)
    {
        Share(m_preparing);
    }
}

std::shared_ptr<Interference::Round>
Interference::Start(std::vector<Slot> slots,
                    std::vector<Listener> listeners,
                    double seconds,
                    double maxLossDb)
{
    m_links.DrawRays();
    for (const Listener& listener : listeners)
    {
        Prepare(*listener.ue);
    }
    Settle();

    const std::vector<Site>& sites = m_links.GetSites();
    m_beams.resize(sites.size());
    for (std::vector<Beam>& beams : m_beams)
    {
        beams.clear();
    }
    for (Slot& slot : slots)
    {
        slot.beam.gnb = slot.gnb->index;
        slot.beam.slot = &slot - slots.data();
        const size_t site = slot.gnb->site.value_or(0);
        slot.beam.firstElement = sites[site].CountElementsBefore(*slot.gnb);
        m_beams[site].push_back(std::move(slot.beam));
    }
    // Copies, since the simulation moves on.
    std::vector<std::pair<size_t, Eigen::Vector3d>> senders;
    for (size_t site = 0; site < sites.size(); ++site)
    {
        if (!m_beams[site].empty())
        {
            senders.emplace_back(site, sites[site].gnbs[0]->GetDisplacement(seconds));
        }
    }
    std::vector<std::tuple<const Path*, size_t, Eigen::Vector3d, SiteFading::Shares>> receivers;
    receivers.reserve(listeners.size());
    const auto round = std::make_shared<Round>();
    for (Listener& listener : listeners)
    {
        const End& ue = *listener.ue;
        receivers.emplace_back(m_rows[ue.index].paths.data(),
                               listener.server->index,
                               ue.GetDisplacement(seconds),
                               std::move(listener.shares));
        round->m_sums.emplace_back().Reset(m_responses.GetGrid().count,
                                           std::max<uint32_t>(ue.branches, ue.combiner.cols()),
                                           ue.branches,
                                           listener.parted);
    }
    round->m_batch = std::make_shared<Batch>(
        listeners.size(),
        [this,
         sums = round->m_sums.data(),
         senders,
         receivers = std::move(receivers),
         seconds,
         maxLossDb](size_t k) {
            const auto& [paths, server, displacement, shares] = receivers[k];
            for (size_t n = 0; n < senders.size(); ++n)
            {
                const auto& [site, moved] = senders[n];
                const std::vector<Beam>& beams = m_beams[site];
                const SiteFading& next = paths[senders[(n + 1) % senders.size()].first].fading;
                const bool arrives = shares.gains.size() > 0 || paths[site].lossDb <= maxLossDb;
                if (arrives && (beams.size() > 1 || beams[0].gnb != server))
                {
                    paths[site].fading.Add(beams,
                                           server,
                                           {moved, displacement, seconds},
                                           paths[site].gain,
                                           shares,
                                           next,
                                           sums[k]);
                }
            }
        });
    if (slots.size() * listeners.size() >= LEAST_SHARED)
    {
        Share(round->m_batch);
    }
    return m_round = round;
}

} // namespace ns3::mamp
