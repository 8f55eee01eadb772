// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-responses.h"

#include "mamp-active-codebook.h"

#include "ns3/mamp-error.h"

namespace ns3::mamp
{

namespace
{

/** @return some rays between base stations, whose elements come in turn, and a user */
Clusters
ApplyAntennas(const Drop& drop,
              const std::vector<const End*>& gnbs,
              const Elements& receivers,
              double frequency,
              const Responses::Rate& rate)
{
    Elements senders;
    std::vector<Eigen::Index> starts{0};
    for (const End* gnb : gnbs)
    {
        senders.Add(gnb->GetElements(), gnb->offset * (frequency / STOCK_SPEED_OF_LIGHT));
        starts.push_back(senders.GetCount());
    }
    Eigen::MatrixXcf each;
    Clusters clusters = SumRays(drop, senders, receivers, rate ? &each : nullptr);
    for (size_t k = 0; k < gnbs.size() && rate; ++k)
    {
        const Eigen::Index count = gnbs[k]->GetGeometry().GetNumElements();
        Eigen::MatrixXcf own = each.middleRows(starts[k], count);
        if (starts[k] + count < starts[k + 1])
        {
            own -= each.middleRows(starts[k] + count, count); // their images
        }
        rate(k, std::move(own));
    }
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

/** @return ApplyAntennas() by ns-3's own code, where a cluster has to stand for its rays */
Clusters
ApplyStock(const Propagation& link,
           const std::vector<const End*>& gnbs,
           const End& ue,
           const Responses::Rate& rate)
{
    Clusters site;
    for (size_t k = 0; k < gnbs.size(); ++k)
    {
        const Clusters sector =
            link.GetStockClusters(gnbs[k]->antenna, ue.antenna).value_or(Clusters());
        const Eigen::Index count = sector.paths.delays.size();
        Eigen::MatrixXcf each(gnbs[k]->GetGeometry().GetNumElements(), count * sector.gains.size());
        site.paths = sector.paths;
        site.gains.resize(sector.gains.size());
        for (size_t m = 0; m < site.gains.size(); ++m)
        {
            const Eigen::MatrixXcd own = gnbs[k]->GetGeometry().FoldImages(sector.gains[m]);
            site.gains[m].conservativeResize(count, site.gains[m].cols() + own.cols());
            site.gains[m].rightCols(own.cols()) = own;
            each.middleCols(m * count, count) = own.transpose().cast<std::complex<float>>();
        }
        if (rate)
        {
            rate(k, std::move(each));
        }
    }
    return site;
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
Responses::Plan(const std::vector<const End*>& gnbs, const End& ue, Progress& progress, Rate rate)
{
    const Propagation& link = m_links.Get(*gnbs[0], ue);
    const size_t site = gnbs[0]->site.value_or(0);
    const uint64_t rays = m_links.GetVersion(site, ue);
    if (progress.rays == rays && progress.state == ue.state && !rate)
    {
        return {};
    }
    const bool applies = progress.rays != rays || !progress.kept || rate;
    const bool hasRays = m_links.GetSites()[site].medium->hasRays;
    Elements receivers = applies ? ue.GetElements() : Elements();
    const bool isPure = hasRays && receivers.IsPure();
    return {[=,
             &gnbs,
             &ue,
             &progress,
             &link,
             receivers = std::move(receivers),
             frequency = m_carrier.frequency] {
                if (applies)
                {
                    progress.kept = std::make_unique<Clusters>(
                        hasRays ? ApplyAntennas(link.GetDrop(), gnbs, receivers, frequency, rate)
                                : ApplyStock(link, gnbs, ue, rate));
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

Responses::Faded&
Responses::Find(const End& gnb, const End& ue)
{
    m_links.Draw();
    m_faded.resize(std::max(m_faded.size(), ue.index + 1));
    std::vector<Faded>& known = m_faded[ue.index];
    const auto found = std::find_if(known.begin(), known.end(), [&](const Faded& each) {
        return each.gnb[0] == &gnb && each.site == gnb.site;
    });
    return found != known.end() ? *found : known.emplace_back(Faded{{&gnb}, gnb.site.value_or(0)});
}

Responses::Job
Responses::PlanFading(const End& gnb, const End& ue)
{
    Faded& faded = Find(gnb, ue);
    Job job = Plan(faded.gnb, ue, faded.progress);
    if (job.run)
    {
        job.run = [this, &faded, run = std::move(job.run)] {
            faded.fading = Fading(run(), GetGrid(), m_carrier.frequency);
            return Clusters();
        };
    }
    return job;
}

const Fading&
Responses::GetFading(const End& gnb, const End& ue)
{
    if (const Job job = PlanFading(gnb, ue); job.run)
    {
        job.run();
    }
    return Find(gnb, ue).fading;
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

std::vector<Eigen::MatrixXcd>
Responses::GetMatrices(const End& gnb,
                       const End& ue,
                       double seconds,
                       const std::vector<uint32_t>& codewords)
{
    MampRequire(bool(ue.states), "the user has no codebook of its own");
    GetFading(gnb, ue);
    Faded& faded = Find(gnb, ue);
    if (std::exchange(faded.radiatorsFor, faded.progress.rays) != faded.progress.rays)
    {
        faded.radiators = Fading(*faded.progress.kept, GetGrid(), m_carrier.frequency);
    }
    const Eigen::MatrixXcd each = faded.radiators.GetMatrix(GetMovement(gnb, ue, seconds));
    const Eigen::MatrixXcd& combiners = ue.states->GetCombiners(m_carrier);
    const Eigen::Index blocks = combiners.rows();
    const Eigen::Index count = each.rows() / blocks;
    std::vector<Eigen::MatrixXcd> matrices;
    for (const uint32_t codeword : codewords)
    {
        ue.states->Get(codeword); // throws if there is none
        Eigen::MatrixXcd& sum = matrices.emplace_back(Eigen::MatrixXcd::Zero(blocks, each.cols()));
        for (Eigen::Index n = 0; n < each.cols(); ++n)
        {
            for (Eigen::Index m = 0; m < count; ++m)
            {
                sum.col(n) += each.col(n)
                                  .segment(m * blocks, blocks)
                                  .cwiseProduct(combiners.col(codeword * count + m));
            }
        }
    }
    return matrices;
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
