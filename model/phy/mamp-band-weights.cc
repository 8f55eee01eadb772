// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-band-weights.h"

#include "../codebook/mamp-feed-fit.h"
#include "../common/mamp-warn-once.h"

#include <tuple>
#include <utility>

namespace ns3::mamp
{

namespace
{

/// Of the frequency. The narrowest built-in design loses a mean of under 0.1 dB across it.
constexpr double HARMLESS_BANDWIDTH = 0.01;
/// Terms that are this small beside the first are left out, which costs at most 0.02 dB.
constexpr double LEAST_TERMS = 2e-3;
/// Bounds the memory of a base station that is never given the same codeword twice.
constexpr size_t MOST_KNOWN = 8192;

} // namespace

BandWeights::BandWeights(MampArray array, const MampCarrier& carrier)
    : m_array(std::move(array))
{
    const double width = carrier.GetBandwidth() / carrier.frequency;
    const MampCoupling& coupling = m_array.GetCoupling();
    const int nodes = std::min(24.0, 4 + 250 * width);
    try
    {
        MampRequire(bool(coupling.GetSweep()),
                    "it is known at one frequency only; use --coupling=nec, or a Touchstone file "
                    "with a sweep");
        for (int node = 0; node < nodes; ++node)
        {
            const double ratio = 1 + width / 2 * std::cos(M_PI * (node + 0.5) / nodes);
            // The channel has the elements' phases and patterns at the centre.
            m_detuned.push_back(m_array.AtFrequency(ratio * m_array.GetFrequency(),
                                                    m_array.GetGeometry(),
                                                    coupling.GetSweep()(ratio)));
        }
    }
    catch (const MampError& error)
    {
        m_detuned.clear();
        const bool isPapers = coupling.GetName() == "induced-emf" &&
                              m_array.GetFeed().IsMatched() && !m_array.GetLoads().part;
        if (width > HARMLESS_BANDWIDTH && !isPapers)
        {
            WarnOnce("an array of ",
                     coupling.GetName(),
                     " coupling keeps its centre's weights across this wide carrier, which "
                     "flatters it: ",
                     error.what());
        }
    }
}

bool
BandWeights::Serves(const MampArray& array) const
{
    const auto list = [](const MampArray& each) {
        const MampLoads& loads = each.GetLoads();
        return std::tuple(loads.onReactance,
                          loads.offReactance,
                          loads.switchResistance,
                          loads.series,
                          loads.q,
                          loads.part.get(),
                          each.GetFeed().IsMatched() ? 0 : each.GetFeed().GetImpedance(),
                          each.GetFrontEnd(),
                          each.GetCoupling().GetImpedance().col(0).sum());
    };
    return list(array) == list(m_array) && array.GetLoads().errors == m_array.GetLoads().errors;
}

const Eigen::MatrixXcd&
BandWeights::GetTerms(const MampPrecoder& precoder)
{
    if (m_detuned.empty())
    {
        return m_none;
    }
    const double key = precoder.voltages.sum().real();
    for (auto [known, end] = m_known.equal_range(key); known != end; ++known)
    {
        if (known->second.first == precoder)
        {
            return known->second.second;
        }
    }
    const Eigen::Index nodes = m_detuned.size();
    const Eigen::Index layers = precoder.GetRank();
    Eigen::MatrixXcd terms =
        Eigen::MatrixXcd::Zero(m_array.GetGeometry().GetNumElements(), layers * nodes);
    for (Eigen::Index node = 0; node < nodes; ++node)
    {
        const Eigen::MatrixXcd weights =
            m_detuned[node].GetLayerWeights(HoldSources(precoder, m_array, m_detuned[node]));
        for (Eigen::Index term = 0; term < nodes; ++term)
        {
            terms.middleCols(layers * term, layers) +=
                (term == 0 ? 1.0 : 2.0) / nodes * std::cos(M_PI * term * (node + 0.5) / nodes) *
                weights;
        }
    }
    Eigen::Index kept = nodes;
    while (kept > 1 && terms.rightCols(layers * (nodes - kept + 1)).norm() <
                           LEAST_TERMS * terms.leftCols(layers).norm())
    {
        --kept;
    }
    if (m_known.size() >= MOST_KNOWN)
    {
        m_known.clear();
    }
    return m_known
        .emplace(key,
                 std::pair<MampPrecoder, Eigen::MatrixXcd>(precoder, terms.leftCols(layers * kept)))
        ->second.second;
}

Eigen::MatrixXcd
BandWeights::Sum(const Eigen::MatrixXcd& products, Eigen::Index layers, Eigen::Index blocks)
{
    Eigen::MatrixXcd sum = products.leftCols(layers);
    for (Eigen::Index row = 0; row < sum.rows(); ++row)
    {
        const double x = (2.0 * (row % blocks) + 1) / blocks - 1;
        double before = 1;
        double now = x;
        for (Eigen::Index first = layers; first < products.cols(); first += layers)
        {
            for (Eigen::Index layer = 0; layer < layers; ++layer)
            {
                sum(row, layer) += now * products(row, first + layer);
            }
            before = std::exchange(now, 2 * x * now - before);
        }
    }
    return sum;
}

} // namespace ns3::mamp
