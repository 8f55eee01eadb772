// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-fading.h"

#include "../common/mamp-kernels.h"

#include "ns3/mamp-error.h"

namespace ns3::mamp
{

Fading::Fading(const Clusters& clusters, const FrequencyGrid& grid, double carrier)
    : m_frequencies(grid.count),
      m_receivers(clusters.gains.size()),
      m_senders(clusters.gains.at(0).cols())
{
    const Paths& paths = clusters.paths;
    const Eigen::Index count = paths.delays.size();
    const Eigen::Index padded = RoundUp(count, DOUBLE_LANES);
    Eigen::MatrixXcd gains = Eigen::MatrixXcd::Zero(padded * m_receivers, m_senders);
    for (uint32_t m = 0; m < m_receivers; ++m)
    {
        gains.middleRows(m * padded, count) = clusters.gains[m];
    }
    m_gains = SplitMatrix(gains);

    m_rates.resize(padded * TurnJob::TERMS);
    auto rates = Eigen::MatrixXd::Map(m_rates.data(), padded, TurnJob::TERMS);
    rates.topRows(count) << paths.departures.transpose(), paths.arrivals.transpose(),
        paths.scattererSpeeds;
    rates *= carrier / STOCK_SPEED_OF_LIGHT;

    Eigen::MatrixXcd firstPhases(DOUBLE_LANES, count);
    Eigen::MatrixXcd steps(count, 1);
    for (Eigen::Index c = 0; c < count; ++c)
    {
        const auto at = [&](double frequency) {
            return std::polar(1.0, -2 * M_PI * frequency * paths.delays(c));
        };
        const std::complex<double> step = at(grid.step);
        firstPhases(0, c) = at(grid.first);
        for (uint32_t k = 1; k < DOUBLE_LANES; ++k)
        {
            firstPhases(k, c) = firstPhases(k - 1, c) * step;
        }
        steps(c) = at(DOUBLE_LANES * grid.step);
    }
    m_firstPhases = SplitMatrix(firstPhases);
    m_steps = SplitMatrix(steps);
}

Eigen::MatrixXcd
Fading::GetMatrix(const Movement& movement) const
{
    return SumClusters(m_gains, movement);
}

Eigen::MatrixXcd
Fading::GetResponse(const Eigen::MatrixXcd& weights, const Movement& movement) const
{
    MampRequire(weights.rows() == m_senders,
                "weights for ",
                weights.rows(),
                " elements were sent on a link that was drawn for ",
                m_senders);
    thread_local SplitMatrix beams;
    beams.SetProduct(m_gains, weights);
    return SumClusters(beams, movement);
}

Eigen::MatrixXcd
Fading::SumClusters(const SplitMatrix& gains, const Movement& movement) const
{
    const uint32_t clusters = m_steps.Real().rows();
    const uint32_t columns = m_receivers * gains.Real().cols();
    const uint32_t groups = RoundUp(m_frequencies, DOUBLE_LANES) / DOUBLE_LANES;
    Eigen::Matrix<double, TurnJob::TERMS, 1> terms;
    terms << movement.tx, movement.rx, movement.seconds;

    thread_local SplitMatrix turned;
    thread_local SplitMatrix sums;
    turned.Resize(clusters, Eigen::Index{columns} * groups);
    GetKernels().turn({gains.Real().data(),
                       m_rates.data(),
                       terms.data(),
                       m_steps.Real().data(),
                       turned.GetData(),
                       clusters,
                       columns,
                       groups});
    sums.SetProduct(m_firstPhases, turned);

    Eigen::MatrixXcd matrix(Eigen::Index{m_frequencies} * m_receivers, gains.Real().cols());
    for (size_t column = 0; column < columns; ++column)
    {
        const double* real = sums.Real().col(column * groups).data();
        const double* imag = sums.Imag().col(column * groups).data();
        std::complex<double>* entry = matrix.data() + column * m_frequencies;
        for (uint32_t k = 0; k < m_frequencies; ++k)
        {
            entry[k] = {real[k], imag[k]};
        }
    }
    return matrix;
}

} // namespace ns3::mamp
