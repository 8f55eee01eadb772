// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-mean-pattern.h"

#include "ns3/mamp-decibel.h"

#include <gsl/gsl_cdf.h>

namespace ns3::mamp
{

namespace
{

/// Enough beams of a codebook for their mean.
constexpr Eigen::Index MOST_BEAMS = 128;

/** Clusters of some power. The weaker they are, the further off they lie in both angles
 * (clause 7.5, step 7). */
struct ClusterKind
{
    double share;   ///< Of the power
    double azimuth; ///< Their offset to either side, in spreads
    double zenith;  ///< Their offset up or down, in spreads
};

/// The strongest cluster and two more kinds, which keep four moments of the powers of step 6.
constexpr std::array<ClusterKind, 3> CLUSTER_KINDS{
    {{0.38, 0, 0}, {0.53, 1.21, 0.95}, {0.09, 2, 2.6}}};
/// The random part of a cluster's offset, in spreads.
constexpr double JITTER = 1.0 / 7;

/** @return a spread of clusters in degrees, at a value of its normal variable, up to the limit of
 * step 4 */
double
GetWidth(const Scatter::Spread& spread, double deviate, double most)
{
    return std::min(most, std::exp(M_LN10 * (spread.mean + spread.deviation * deviate)));
}

/** @return in radians, the spread of the rays of clusters that have some spread in degrees */
double
AddRays(const Scatter::Spread& spread, double clusters)
{
    return std::sqrt(clusters * clusters + spread.inner * spread.inner) * M_PI / 180;
}

} // namespace

MeanPattern::MeanPattern(Elements antenna, Eigen::MatrixXcd beams, Grid grid)
    : m_antenna(std::move(antenna)),
      m_beams(std::min(beams.cols(), MOST_BEAMS), beams.rows()),
      m_columns(grid.columns),
      m_rows(grid.rows)
{
    for (Eigen::Index k = 0; k < m_beams.rows(); ++k)
    {
        m_beams.row(k) =
            beams.col(k * beams.cols() / m_beams.rows()).transpose().cast<std::complex<float>>();
    }
}

size_t
MeanPattern::FindRow(double zenith) const
{
    const double turns = zenith * (0.5 * M_1_PI);
    return std::lrint(2 * std::abs(turns - std::rint(turns)) * (m_rows.size() - 1));
}

size_t
MeanPattern::FindColumn(double azimuth) const
{
    const double turns = azimuth * (0.5 * M_1_PI);
    return std::lrint((turns - std::floor(turns)) * m_columns) % m_columns;
}

const std::vector<MeanPattern::Gains>&
MeanPattern::GetRow(size_t row)
{
    std::vector<Gains>& gains = m_rows[row];
    if (!gains.empty())
    {
        return gains;
    }
    Drop ring{{Eigen::VectorXd::Zero(1), {}, {}, {}}, {}};
    for (size_t k = 0; k < m_columns; ++k)
    {
        ring.rays.push_back({{2 * M_PI * k / m_columns, M_PI * row / (m_rows.size() - 1)},
                             {},
                             {1, 0, 0, 1},
                             {},
                             0});
    }
    Eigen::MatrixXcf each;
    SumRays(ring, m_antenna, Elements::OfCrossedPair(), &each);
    const Eigen::ArrayXXf powers = (m_beams * each.topRows(m_beams.cols())).cwiseAbs2();
    gains.resize(m_columns);
    for (Eigen::Index k = 0; k < powers.cols(); ++k)
    {
        gains[k % m_columns].row(k / m_columns) << powers.col(k).mean(), powers.col(k).maxCoeff();
    }
    return gains;
}

bool
MeanPattern::IsEven()
{
    const std::vector<Gains>& ring = GetRow(FindRow(M_PI_2));
    const auto [least, most] =
        std::minmax_element(ring.begin(), ring.end(), [](const Gains& a, const Gains& b) {
            return a.col(0).sum() < b.col(0).sum();
        });
    return most->col(0).sum() <= MampFromDb(1) * least->col(0).sum();
}

MeanPattern::Layers&
MeanPattern::Blur(const Scatter::Lobe& lobe)
{
    const auto [found, isNew] =
        m_layers.try_emplace({lobe.azimuth.mean, lobe.azimuth.deviation, lobe.correlation});
    // A wrapped Gaussian is made of its equal shares.
    constexpr int shares = 60;
    static const Eigen::ArrayXd middles = Eigen::ArrayXd::NullaryExpr(shares, [](Eigen::Index k) {
        return gsl_cdf_ugaussian_Pinv((k + 0.5) / shares);
    });
    for (size_t layer = 0; isNew && layer < CLUSTER_KINDS.size() * NORMAL_NODES.size(); ++layer)
    {
        const size_t node = layer / CLUSTER_KINDS.size();
        const size_t kind = layer % CLUSTER_KINDS.size();
        Blurred& blurred = found->second[node][kind];
        blurred = {Eigen::ArrayXf::Zero(m_columns), Rows(m_rows.size())};
        for (const auto& [own, weight] : NORMAL_NODES)
        {
            const double deviate = lobe.correlation * NORMAL_NODES[node].first +
                                   std::sqrt(1 - lobe.correlation * lobe.correlation) * own;
            const double width = GetWidth(lobe.azimuth, deviate, 104);
            const double offset = CLUSTER_KINDS[kind].azimuth * width;
            // A kind stands for a range of offsets.
            const double blur = AddRays(lobe.azimuth, JITTER * width + offset / 4);
            for (int k = 0; k < 2 * shares; ++k)
            {
                blurred.kernel(FindColumn((k % 2 == 0 ? offset : -offset) * M_PI / 180 +
                                          blur * middles(k / 2))) += weight / (2 * shares);
            }
        }
    }
    return found->second;
}

const std::vector<MeanPattern::Gains>&
MeanPattern::GetRow(Blurred& blurred, size_t row)
{
    std::vector<Gains>& gains = blurred.rows[row];
    if (gains.empty())
    {
        const std::vector<Gains>& sharp = GetRow(row);
        gains.assign(m_columns, Gains::Zero());
        for (size_t step = 0; step < m_columns; ++step)
        {
            for (size_t k = 0; k < m_columns && blurred.kernel(step) > 0; ++k)
            {
                gains[k] +=
                    blurred.kernel(step) * sharp[k + step - (k + step < m_columns ? 0 : m_columns)];
            }
        }
    }
    return gains;
}

MeanPattern::Gains
MeanPattern::Get(const Direction& direction)
{
    return GetRow(FindRow(direction.zenith))[FindColumn(direction.azimuth)];
}

MeanPattern::Gains
MeanPattern::Get(const Scatter::Lobe& lobe, Layers& layers, size_t node, size_t kind)
{
    const size_t column = FindColumn(lobe.centre.azimuth);
    const double width = GetWidth(lobe.zenith, NORMAL_NODES[node].first, 52);
    const double offset =
        AddRays(lobe.zenith, width * std::max(JITTER, CLUSTER_KINDS[kind].zenith));
    const auto get = [&](double zenith) {
        return GetRow(layers[node][kind], FindRow(zenith))[column];
    };
    return (get(lobe.centre.zenith - offset) + get(lobe.centre.zenith + offset)) / 2;
}

MeanPattern::Gains
MeanPattern::Get(const Scatter::Lobe& lobe, Layers& layers)
{
    Gains mean = Gains::Zero();
    for (size_t node = 0; node < layers.size(); ++node)
    {
        for (size_t kind = 0; kind < CLUSTER_KINDS.size(); ++kind)
        {
            mean += static_cast<float>(NORMAL_NODES[node].second * CLUSTER_KINDS[kind].share) *
                    Get(lobe, layers, node, kind);
        }
    }
    return mean;
}

MeanPattern::Reception
MeanPattern::Receive(const Scatter& scatter, const Direction& direct)
{
    const Eigen::Array2f gains = Get(scatter.arrival, Blur(scatter.arrival)).col(0);
    Reception reception = Reception::Zero();
    reception.col(0) = (1 - scatter.directShare) * (gains + scatter.crossShare * gains.reverse());
    if (scatter.directShare > 0)
    {
        reception.col(1) = scatter.directShare *
                           Get(Direction{direct.azimuth + M_PI, M_PI - direct.zenith}).col(0);
    }
    return reception;
}

MeanPattern::LinkGains
MeanPattern::Send(const Scatter& scatter, const Direction& direct, const Reception& reception)
{
    const Scatter::Lobe& lobe = scatter.departure;
    Gains straight = Gains::Zero();
    if (scatter.directShare > 0)
    {
        straight = Get(direct).colwise() * reception.col(1);
    }
    Layers& layers = Blur(lobe);
    constexpr size_t median = NORMAL_NODES.size() / 2;
    const Gains all = straight + Get(lobe, layers).colwise() * reception.col(0);
    const Gains strongest = straight + Get(lobe, layers, median, 0).colwise() * reception.col(0);
    const float mean = all.col(0).sum();
    return {mean, all.col(1).sum(), std::min(mean, strongest.col(0).sum())};
}

} // namespace ns3::mamp
