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

Interference::Interference(Links& links, uint32_t threads)
    : m_links(links),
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
    for (const auto& batch :
         {std::exchange(m_preparing, nullptr), m_round ? m_round->m_batch : nullptr})
    {
        if (batch)
        {
            batch->FinishAll();
        }
    }
    m_round = nullptr;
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
Interference::Prepare(const Links::End& ue)
{
    m_rows.resize(std::max(m_rows.size(), ue.index + 1));
    Row& row = m_rows[ue.index];
    const std::pair now{m_links.GetVersion(), ue.shape};
    if (std::exchange(row.madeFor, now) == now)
    {
        return;
    }
    if (m_round)
    {
        Settle();
    }
    const std::vector<Links::Site>& sites = m_links.GetSites();
    row.paths.resize(sites.size());
    std::vector<std::pair<size_t, Drop>> stale;
    for (size_t site = 0; site < sites.size(); ++site)
    {
        Path& path = row.paths[site];
        path.lossDb = -m_links.GetPathGainDb(*sites[site][0], ue);
        path.gain = std::exp(-M_LN10 / 10 * path.lossDb);
        const std::pair own{m_links.GetRayVersion(site, ue), ue.shape};
        if (std::exchange(path.madeFor, own) != own)
        {
            stale.emplace_back(site, m_links.GetDrop(site, ue));
        }
    }
    if (stale.empty())
    {
        return;
    }
    if (m_preparing)
    {
        m_preparing->FinishAll();
    }
    const Elements receivers = Elements::Of(*ue.antenna);
    const size_t count = stale.size();
    m_preparing = std::make_shared<Batch>(
        count,
        [&links = m_links, paths = row.paths.data(), stale = std::move(stale), receivers](
            size_t k) {
            const auto& [site, drop] = stale[k];
            paths[site].fading =
                SiteFading(links.ApplyAntennas(drop, links.GetSites()[site], receivers),
                           links.GetGrid(),
                           links.GetFrequency());
        });
    if (receivers.IsPure())
    {
        Share(m_preparing);
    }
}

std::shared_ptr<Interference::Round>
Interference::Start(std::vector<Slot> slots,
                    const std::vector<Listener>& listeners,
                    double seconds,
                    double maxLossDb)
{
    m_links.DrawRays();
    for (const Listener& listener : listeners)
    {
        Prepare(*listener.ue);
    }
    Settle();

    const std::vector<Links::Site>& sites = m_links.GetSites();
    m_beams.resize(sites.size());
    for (std::vector<Beam>& beams : m_beams)
    {
        beams.clear();
    }
    for (Slot& slot : slots)
    {
        slot.beam.gnb = slot.gnb->index;
        slot.beam.firstElement = m_links.CountEarlierElements(*slot.gnb, slot.beam.weights.rows());
        m_beams[slot.gnb->site.value_or(0)].push_back(std::move(slot.beam));
    }
    // Copies, since the simulation moves on.
    std::vector<std::pair<size_t, Eigen::Vector3d>> senders;
    for (size_t site = 0; site < sites.size(); ++site)
    {
        if (!m_beams[site].empty())
        {
            senders.emplace_back(site, sites[site][0]->GetDisplacement(seconds));
        }
    }
    std::vector<std::tuple<const Path*, size_t, Eigen::Vector3d>> receivers;
    const auto round = std::make_shared<Round>();
    for (const Listener& listener : listeners)
    {
        receivers.emplace_back(m_rows[listener.ue->index].paths.data(),
                               listener.server->index,
                               listener.ue->GetDisplacement(seconds));
        round->m_sums.emplace_back().Reset(m_links.GetGrid().count,
                                           CountElements(*listener.ue->antenna),
                                           listener.parted);
    }
    round->m_batch = std::make_shared<Batch>(
        listeners.size(),
        [this, sums = round->m_sums.data(), senders, receivers, seconds, maxLossDb](size_t k) {
            const auto& [paths, server, displacement] = receivers[k];
            for (size_t n = 0; n < senders.size(); ++n)
            {
                const auto& [site, moved] = senders[n];
                const std::vector<Beam>& beams = m_beams[site];
                const SiteFading& next = paths[senders[(n + 1) % senders.size()].first].fading;
                if (paths[site].lossDb <= maxLossDb && (beams.size() > 1 || beams[0].gnb != server))
                {
                    paths[site].fading.Add(beams,
                                           server,
                                           {moved, displacement, seconds},
                                           paths[site].gain,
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
