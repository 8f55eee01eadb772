// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-fading.h"

#include "../common/mamp-kernels.h"

#include "ns3/mamp-error.h"

namespace ns3::mamp
{

namespace
{

constexpr size_t STEPS_AT = SweepJob::TERMS;
constexpr size_t GAINS_AT = STEPS_AT + 2;

} // namespace

Fading::Fading(const Clusters& clusters, const FrequencyGrid& grid, double carrier)
    : m_frequencies(grid.count),
      m_receivers(clusters.gains.size()),
      m_senders(clusters.gains.at(0).cols()),
      m_clusters(RoundUp(clusters.paths.delays.size(), SweepJob::TILE)),
      m_data(m_clusters * (GAINS_AT + size_t{2} * m_receivers * m_senders))
{
    const Paths& paths = clusters.paths;
    auto data = Eigen::MatrixXd::Map(m_data.data(), m_clusters, m_data.size() / m_clusters);
    for (Eigen::Index c = 0; c < paths.delays.size(); ++c)
    {
        Eigen::Matrix<double, SweepJob::TERMS, 1> rates;
        rates << paths.departures.col(c), paths.arrivals.col(c), paths.scattererSpeeds(c);
        data.row(c).head<SweepJob::TERMS>() = rates * (carrier / STOCK_SPEED_OF_LIGHT);
        Eigen::Index column = STEPS_AT;
        const auto append = [&](std::complex<double> value) {
            data(c, column++) = value.real();
            data(c, column++) = value.imag();
        };
        append(std::polar(1.0, -2 * M_PI * grid.step * paths.delays(c)));
        const std::complex<double> first =
            std::polar(1.0, -2 * M_PI * grid.first * paths.delays(c));
        for (const Eigen::MatrixXcd& gains : clusters.gains)
        {
            for (uint32_t n = 0; n < m_senders; ++n)
            {
                append(first * gains(c, n));
            }
        }
    }
}

Eigen::MatrixXcd
Fading::GetMatrix(const Movement& movement) const
{
    return Sweep(nullptr, m_senders, movement);
}

Eigen::MatrixXcd
Fading::GetResponse(const Eigen::MatrixXcd& weights, const Movement& movement) const
{
    MampRequire(weights.rows() == m_senders,
                "weights for ",
                weights.rows(),
                " elements were sent on a link that was drawn for ",
                m_senders);
    return Sweep(weights.data(), weights.cols(), movement);
}

Eigen::MatrixXcd
Fading::Sweep(const std::complex<double>* weights, uint32_t columns, const Movement& moved) const
{
    const double terms[SweepJob::TERMS]{moved.tx.x(),
                                        moved.tx.y(),
                                        moved.tx.z(),
                                        moved.rx.x(),
                                        moved.rx.y(),
                                        moved.rx.z(),
                                        moved.seconds};
    // A large network's links are not in the cache. They can load while the phases are worked out.
    for (size_t at = 0; at < m_data.size(); at += DOUBLE_LANES)
    {
        __builtin_prefetch(&m_data[at]);
    }
    const uint32_t rows = m_frequencies * m_receivers;
    Eigen::MatrixXcd matrix = Eigen::MatrixXcd::Zero(rows, columns);
    for (size_t m = 0; m < m_receivers; ++m)
    {
        GetKernels().sweep({&m_data[m_clusters * (GAINS_AT + 2 * m * m_senders)],
                            reinterpret_cast<const double*>(weights),
                            m_data.data(),
                            terms,
                            &m_data[m_clusters * STEPS_AT],
                            reinterpret_cast<double*>(matrix.data() + m * m_frequencies),
                            m_clusters,
                            m_senders,
                            columns,
                            rows,
                            m_frequencies});
    }
    return matrix;
}

void
ScaleFrequencies(Eigen::MatrixXcd& matrix, const Eigen::ArrayXd& factors)
{
    // As pairs of reals, since Eigen multiplies a complex number by a real one slowly.
    for (double* pair = reinterpret_cast<double*>(matrix.data());
         pair < reinterpret_cast<double*>(matrix.data() + matrix.size());)
    {
        for (Eigen::Index k = 0; k < factors.size(); ++k, pair += 2)
        {
            Eigen::Array2d::Map(pair) *= factors(k);
        }
    }
}

} // namespace ns3::mamp
