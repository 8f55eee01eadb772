// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-interference.h"

#include "../common/mamp-parallel.h"

#include "ns3/mamp-decibel.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-progress.h"

namespace ns3::mamp
{

namespace
{

/// Pairs of a slot and a listener. Fewer take less time than it does to hand them to a thread.
constexpr size_t LEAST_SHARED = 32;
/// Links whose rays are held at once.
constexpr size_t DROPS_AT_ONCE = 64;

} // namespace

Interference::Interference(Links& links, uint32_t threads)
    : m_links(links),
      m_threads(ResolveThreads(threads))
{
}

Interference::~Interference()
{
    if (m_round)
    {
        m_round->m_batch->FinishAll();
    }
}

void
Interference::Round::AddTo(size_t listener, Eigen::ArrayXd& power, Eigen::MatrixXcd& covariance)
{
    m_batch->Finish(listener);
    m_sums[listener].AddTo(power, covariance, 1 / SCALE);
}

void
Interference::Refresh(const std::vector<Listener>& listeners)
{
    const std::vector<Links::Site>& sites = m_links.GetSites();
    std::vector<double> shapes(sites.size());
    double allShapes = 0;
    for (size_t site = 0; site < sites.size(); ++site)
    {
        for (const Links::End* gnb : sites[site])
        {
            shapes[site] = 1.1 * shapes[site] + gnb->shape + gnb->index;
        }
        allShapes += (1 + 0.01 * site) * shapes[site];
    }
    std::vector<std::pair<const Links::End*, size_t>> stale;
    for (const Listener& listener : listeners)
    {
        const Links::End& ue = *listener.ue;
        m_rows.resize(std::max(m_rows.size(), ue.index + 1));
        Row& row = m_rows[ue.index];
        const std::array now{1.0 * m_links.GetVersion(), allShapes, ue.shape};
        if (std::exchange(row.madeFor, now) == now)
        {
            continue;
        }
        row.paths.resize(sites.size());
        for (size_t site = 0; site < sites.size(); ++site)
        {
            Path& path = row.paths[site];
            path.lossDb = -m_links.GetPathGainDb(*sites[site][0], ue);
            path.gain = std::exp(-M_LN10 / 10 * path.lossDb);
            const std::array own{1.0 * m_links.GetRayVersion(site, ue), shapes[site], ue.shape};
            if (std::exchange(path.madeFor, own) != own)
            {
                stale.emplace_back(&ue, site);
            }
        }
    }
    if (!stale.empty())
    {
        Fade(stale);
    }
}

void
Interference::Fade(const std::vector<std::pair<const Links::End*, size_t>>& stale)
{
    MampProgress progress(MampText("applying antennas to ", stale.size(), " links"));
    const FrequencyGrid grid = m_links.GetGrid();
    std::vector<std::pair<Drop, Elements>> inputs;
    for (size_t first = 0; first < stale.size(); first += inputs.size())
    {
        inputs.clear();
        bool isPure = true;
        for (size_t k = first; k < stale.size() && inputs.size() < DROPS_AT_ONCE; ++k)
        {
            const auto& [ue, site] = stale[k];
            inputs.emplace_back(m_links.GetDrop(site, *ue), Elements::Of(*ue->antenna));
            isPure = isPure && inputs.back().second.IsPure();
        }
        ParallelFor(isPure && inputs.size() > 4 ? m_threads : 1,
                    inputs.size(),
                    [&](size_t k, uint32_t) {
                        const auto& [ue, site] = stale[first + k];
                        m_rows[ue->index].paths[site].fading =
                            SiteFading(m_links.ApplyAntennas(inputs[k].first,
                                                             m_links.GetSites()[site],
                                                             inputs[k].second),
                                       grid,
                                       m_links.GetFrequency());
                    });
        progress(1.0 * first / stale.size());
    }
}

std::shared_ptr<Interference::Round>
Interference::Start(std::vector<Slot> slots,
                    const std::vector<Listener>& listeners,
                    double seconds,
                    double maxLossDb)
{
    if (m_round)
    {
        m_round->m_batch->FinishAll();
    }
    m_links.DrawRays();
    Refresh(listeners);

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
                if (n + 1 < senders.size())
                {
                    paths[senders[n + 1].first].fading.Prefetch();
                }
                if (paths[site].lossDb <= maxLossDb && (beams.size() > 1 || beams[0].gnb != server))
                {
                    paths[site].fading.Add(beams,
                                           server,
                                           {moved, displacement, seconds},
                                           paths[site].gain,
                                           sums[k]);
                }
            }
        });
    if (m_threads > 1 && slots.size() * listeners.size() >= LEAST_SHARED)
    {
        m_crew = m_crew ? std::move(m_crew) : std::make_unique<Crew>(m_threads - 1);
        m_crew->Offer(round->m_batch);
    }
    return m_round = round;
}

} // namespace ns3::mamp
