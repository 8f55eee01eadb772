// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-interference.h"

#include "ns3/mamp-decibel.h"

namespace ns3::mamp
{

namespace
{

/// Pairs of a slot and a listener. Fewer take less time than it does to hand them to a thread.
constexpr size_t LEAST_SHARED = 32;

} // namespace

Interference::Interference(Links& links, SitePaths& paths, uint32_t blocks)
    : m_links(links),
      m_paths(paths),
      m_blocks(blocks)
{
}

Interference::~Interference()
{
    m_paths.Settle();
}

void
Interference::Round::AddTo(size_t listener, Eigen::ArrayXd& power, Eigen::MatrixXcd& covariance)
{
    m_batch->Finish(listener);
    m_sums[listener].AddTo(power, covariance, 1 / SCALE);
}

void
Interference::Round::AddTo(size_t listener, Eigen::ArrayXXd& states)
{
    m_batch->Finish(listener);
    m_states.at(listener).AddTo(states, 1 / SCALE);
}

void
Interference::AddFar(const FarCells::View& far,
                     const SiteFading::Shares& shares,
                     float leastGain,
                     SiteFading::Sum& sum) const
{
    Eigen::ArrayXf density = Eigen::ArrayXf::Zero(m_blocks);
    if (shares.gains.size() == 0 && m_levels.size() > 0)
    {
        density += (far.paths > leastGain).select(m_levels * far.paths * far.antennas, 0).sum();
        sum.AddWhite(density);
        return;
    }
    for (size_t site = 0; site < m_beams.size(); ++site)
    {
        for (size_t k = 0; k < m_beams[site].size() && far.isFar[site]; ++k)
        {
            const Beam& beam = m_beams[site][k];
            const float plain = far.paths(beam.gnb) > leastGain ? far.paths(beam.gnb) : 0;
            density +=
                far.antennas(beam.gnb) *
                (shares.gains.size() > 0 ? shares.gains(beam.slot) : plain) *
                Eigen::ArrayXf::Map(shares.densities.size() > 0 ? &shares.densities(0, beam.slot)
                                                                : beam.density.data(),
                                    m_blocks);
        }
    }
    sum.AddWhite(density);
}

std::shared_ptr<Interference::Round>
Interference::Start(std::vector<Slot> slots,
                    std::vector<Listener> listeners,
                    double seconds,
                    double maxLossDb)
{
    std::vector<SitePaths::Need> needs;
    needs.reserve(listeners.size());
    for (const Listener& listener : listeners)
    {
        needs.push_back({listener.ue, listener.server});
    }
    m_paths.Prepare(needs, false);

    // Copies, since the simulation moves on.
    const std::vector<Site>& sites = m_links.GetSites();
    m_beams.resize(sites.size());
    m_moved.resize(sites.size());
    for (std::vector<Beam>& beams : m_beams)
    {
        beams.clear();
    }
    m_levels.setZero(m_links.GetGnbs().size());
    bool areFlat = true;
    for (Slot& slot : slots)
    {
        slot.beam.gnb = slot.gnb->index;
        slot.beam.slot = &slot - slots.data();
        const size_t site = slot.gnb->site.value_or(0);
        slot.beam.firstElement = sites[site].CountElementsBefore(*slot.gnb);
        m_levels(slot.beam.gnb) += slot.beam.density(0);
        areFlat = areFlat && (slot.beam.density.head(m_blocks) == slot.beam.density(0)).all();
        m_moved[site] = sites[site].gnbs[0]->GetDisplacement(seconds);
        m_beams[site].push_back(std::move(slot.beam));
    }
    m_levels.resize(areFlat ? m_levels.size() : 0);
    std::vector<std::tuple<const SitePaths::Row*,
                           size_t,
                           Eigen::Vector3d,
                           SiteFading::Shares,
                           SiteFading::Sum*>>
        receivers;
    receivers.reserve(listeners.size());
    auto round = std::make_shared<Round>();
    round->m_sums.reserve(listeners.size());
    for (Listener& listener : listeners)
    {
        const End& ue = *listener.ue;
        SiteFading::Sum* states = listener.combiners ? &round->m_states[receivers.size()] : nullptr;
        if (states)
        {
            states->Reset(*listener.combiners, ue.combiner.rows());
        }
        receivers.emplace_back(&m_paths.Get(ue),
                               listener.server->index,
                               ue.GetDisplacement(seconds),
                               std::move(listener.shares),
                               states);
        round->m_sums.emplace_back().Reset(m_blocks,
                                           std::max<uint32_t>(ue.branches, ue.combiner.cols()),
                                           ue.branches,
                                           listener.parted);
    }
    round->m_batch = std::make_shared<Batch>(
        listeners.size(),
        [this, sums = round->m_sums.data(), receivers = std::move(receivers), seconds, maxLossDb](
            size_t k) {
            const auto& [row, server, displacement, shares, states] = receivers[k];
            for (const SitePaths::Path& path : row->paths)
            {
                const std::vector<Beam>& beams = m_beams[path.site];
                const SitePaths::Path& next =
                    &path == &row->paths.back() || !(&path)[1].fades ? path : (&path)[1];
                const bool arrives = shares.gains.size() > 0 || path.lossDb <= maxLossDb;
                if (path.fades && arrives && !beams.empty() &&
                    (beams.size() > 1 || beams[0].gnb != server))
                {
                    const Movement moved{m_moved[path.site], displacement, seconds};
                    path.fading.Add(beams, server, moved, path.gain, shares, next.fading, sums[k]);
                    if (states)
                    {
                        path.radiators
                            .Add(beams, server, moved, path.gain, shares, next.radiators, *states);
                    }
                }
            }
            for (SiteFading::Sum* sum : {&sums[k], states})
            {
                if (sum && !row->far.isFar.empty())
                {
                    AddFar(row->far, shares, MampFromDb(-maxLossDb), *sum);
                }
            }
        });
    // The round is kept until its batch has ended, whoever lets go of it.
    m_paths.Read({round, round->m_batch.get()}, slots.size() * listeners.size() >= LEAST_SHARED);
    return round;
}

} // namespace ns3::mamp
