// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-responses.h"

namespace ns3::mamp
{

namespace
{

/** @return some rays between base stations, whose elements come in turn, and a user */
Clusters
ApplyAntennas(const Drop& drop,
              const std::vector<const End*>& gnbs,
              const Elements& receivers,
              double frequency)
{
    Elements senders;
    std::vector<Eigen::Index> starts{0};
    for (const End* gnb : gnbs)
    {
        senders.Add(gnb->GetElements(), gnb->offset * (frequency / STOCK_SPEED_OF_LIGHT));
        starts.push_back(senders.GetCount());
    }
    Clusters clusters = SumRays(drop, senders, receivers);
    for (Eigen::MatrixXcd& gains : clusters.gains)
    {
        Eigen::Index done = 0;
        for (size_t k = 0; k < gnbs.size(); ++k)
        {
            const Eigen::MatrixXcd own = gnbs[k]->GetGeometry().FoldImages(
                gains.middleCols(starts[k], starts[k + 1] - starts[k]));
            gains.middleCols(std::exchange(done, done + own.cols()), own.cols()) = own;
        }
        gains.conservativeResize(Eigen::NoChange, done);
    }
    return clusters;
}

/** Add the clusters of one more base station, which has rays of its own, to those of a site. */
void
AppendSector(Clusters& site, const Clusters& sector, const MampGeometry& geometry)
{
    const Eigen::Index old = site.paths.delays.size();
    const Eigen::Index count = sector.paths.delays.size();
    for (const auto member : {&Paths::delays, &Paths::scattererSpeeds})
    {
        (site.paths.*member).conservativeResize(old + count);
        (site.paths.*member).tail(count) = sector.paths.*member;
    }
    for (const auto member : {&Paths::departures, &Paths::arrivals})
    {
        (site.paths.*member).conservativeResize(3, old + count);
        (site.paths.*member).rightCols(count) = sector.paths.*member;
    }
    site.gains.resize(sector.gains.size());
    for (size_t m = 0; m < site.gains.size(); ++m)
    {
        const Eigen::MatrixXcd own = geometry.FoldImages(sector.gains[m]);
        site.gains[m].conservativeResizeLike(
            Eigen::MatrixXcd::Zero(old + count, site.gains[m].cols() + own.cols()));
        site.gains[m].bottomRightCorner(count, own.cols()) = own;
    }
}

/** @return clusters with a receiver for each column of some weights, from those for each element */
Clusters
Weigh(const Clusters& elements, const Eigen::MatrixXcd& weights)
{
    Clusters sums{elements.paths, {}};
    for (Eigen::Index term = 0; term < weights.cols(); ++term)
    {
        Eigen::MatrixXcd& sum = sums.gains.emplace_back(weights(0, term) * elements.gains[0]);
        for (Eigen::Index m = 1; m < weights.rows(); ++m)
        {
            sum += weights(m, term) * elements.gains[m];
        }
    }
    return sums;
}

Movement
GetMovement(const End& gnb, const End& ue, double seconds)
{
    return {gnb.GetDisplacement(seconds), ue.GetDisplacement(seconds), seconds};
}

} // namespace

Responses::Responses(Links& links, const MampCarrier& carrier)
    : m_links(links),
      m_carrier(carrier)
{
}

FrequencyGrid
Responses::GetGrid() const
{
    const double width = m_carrier.GetBlockWidth();
    return {m_carrier.frequency - m_carrier.GetBandwidth() / 2 + width / 2,
            width,
            m_carrier.resourceBlocks};
}

double
Responses::GetFrequency() const
{
    return m_carrier.frequency;
}

Responses::Job
Responses::Plan(const std::vector<const End*>& gnbs, const End& ue, Progress& progress)
{
    const size_t site = gnbs[0]->site.value_or(0);
    const uint64_t rays = m_links.UseRays(site, ue);
    if (progress.rays == rays && progress.state == ue.state)
    {
        return {};
    }
    std::optional<Drop> drop;
    Elements receivers;
    if (progress.rays != rays || !progress.kept)
    {
        progress.rays = 0;
        progress.kept = std::make_unique<Clusters>();
        drop = m_links.GetDrop(site, ue);
        receivers = drop ? ue.GetElements() : receivers;
        for (size_t k = 0; k < gnbs.size() && !drop; ++k)
        {
            AppendSector(*progress.kept,
                         m_links.GetStockClusters(*gnbs[k], ue),
                         gnbs[k]->GetGeometry());
        }
    }
    const bool isPure = receivers.IsPure();
    return {[&gnbs,
             &ue,
             &progress,
             rays,
             drop = std::move(drop),
             receivers = std::move(receivers),
             frequency = m_carrier.frequency] {
                if (drop)
                {
                    *progress.kept = ApplyAntennas(*drop, gnbs, receivers, frequency);
                }
                progress.rays = rays;
                progress.state = ue.state;
                return ue.combiner.size() > 0 ? Weigh(*progress.kept, ue.combiner)
                                              : std::move(*std::exchange(progress.kept, nullptr));
            },
            isPure};
}

void
Responses::Forget(const End& ue)
{
    if (ue.index < m_faded.size())
    {
        m_faded[ue.index] = std::vector<Faded>();
    }
}

const Fading&
Responses::GetFading(const End& gnb, const End& ue)
{
    m_links.DrawRays();
    m_faded.resize(std::max(m_faded.size(), ue.index + 1));
    std::vector<Faded>& known = m_faded[ue.index];
    const auto found = std::find_if(known.begin(), known.end(), [&](const Faded& each) {
        return each.gnb[0] == &gnb && each.site == gnb.site;
    });
    Faded& faded =
        found != known.end() ? *found : known.emplace_back(Faded{{&gnb}, gnb.site.value_or(0)});
    if (const Job job = Plan(faded.gnb, ue, faded.progress); job.run || !faded.fading)
    {
        faded.fading.emplace(job.run(), GetGrid(), m_carrier.frequency);
    }
    return *faded.fading;
}

Eigen::MatrixXcd
Responses::Combine(Eigen::MatrixXcd matrix, const End& ue) const
{
    if (ue.combiner.cols() <= 1)
    {
        return matrix;
    }
    const Eigen::Index blocks = m_carrier.resourceBlocks;
    Eigen::MatrixXcd sum(blocks, matrix.cols());
    for (Eigen::Index n = 0; n < sum.cols(); ++n)
    {
        sum.col(n) = BeamTable::SumTerms(
            Eigen::MatrixXcd::Map(matrix.col(n).data(), blocks, ue.combiner.cols()),
            1,
            blocks);
    }
    return sum;
}

Eigen::MatrixXcd
Responses::GetMatrix(const End& gnb, const End& ue, double seconds)
{
    const Fading& fading = GetFading(gnb, ue); // which fixes the origins
    return Combine(fading.GetMatrix(GetMovement(gnb, ue, seconds)), ue);
}

Eigen::MatrixXcd
Responses::GetResponse(const End& gnb,
                       const End& ue,
                       double seconds,
                       const Eigen::MatrixXcd& weights)
{
    const Fading& fading = GetFading(gnb, ue);
    return Combine(fading.GetResponse(weights, GetMovement(gnb, ue, seconds)), ue);
}

} // namespace ns3::mamp
