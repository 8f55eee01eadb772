// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-site-fading.h"

#include "../common/mamp-kernels.h"

namespace ns3::mamp
{

namespace
{

/** @return the Chebyshev polynomials at each resource block, as BeamTable has them */
const float*
GetBasis(uint32_t blocks, uint32_t padded, uint32_t terms)
{
    thread_local Eigen::ArrayXXf basis;
    thread_local uint32_t known = 0;
    if (known != blocks || basis.cols() < terms)
    {
        known = blocks;
        basis.setZero(padded, terms);
        basis.topRows(blocks) =
            Eigen::ArrayXXf::NullaryExpr(blocks, terms, [&](Eigen::Index k, Eigen::Index term) {
                return static_cast<float>(std::cos(term * std::acos((2.0 * k + 1) / blocks - 1)));
            });
    }
    return basis.data();
}

/** @return turns without the whole ones */
float
Reduce(double turns)
{
    constexpr double rounder = 0x1.8p52; // adding this leaves no bits for a fraction
    return static_cast<float>(turns - ((turns + rounder) - rounder));
}

} // namespace

Beam::Beam(const Eigen::MatrixXcd& terms, Eigen::Index count, const Eigen::ArrayXd& psd)
    : weights(terms.rows(), terms.cols()),
      density(Eigen::ArrayXf::Zero(RoundUp(psd.size(), TableJob::TILE))),
      layers(count)
{
    for (Eigen::Index column = 0; column < terms.cols(); ++column)
    {
        weights.col(column % count * (terms.cols() / count) + column / count) =
            terms.col(column).cast<std::complex<float>>();
    }
    density.head(psd.size()) = psd.cast<float>();
}

void
SiteFading::Sum::Reset(uint32_t blocks, uint32_t receivers, uint32_t branches, bool parted)
{
    m_receivers = receivers;
    m_branches = branches;
    m_padded = RoundUp(blocks, TableJob::TILE);
    m_values.assign(m_padded, 0);
    m_covariance.setZero(parted ? blocks * branches : 0, parted ? branches : 0);
}

void
SiteFading::Sum::Reset(const Eigen::MatrixXcd& combiners, uint32_t radiators)
{
    Reset(combiners.rows(), radiators, 1, false);
    m_values.resize(m_padded * combiners.cols() / radiators);
    m_combiners.setZero(m_padded, 2 * combiners.cols());
    for (Eigen::Index k = 0; k < combiners.cols(); ++k)
    {
        m_combiners.col(2 * k).head(combiners.rows()) = combiners.col(k).real().cast<float>();
        m_combiners.col(2 * k + 1).head(combiners.rows()) = combiners.col(k).imag().cast<float>();
    }
}

void
SiteFading::Sum::AddStates(const float* amplitudes, const float* density, float gain)
{
    const auto parts = Eigen::ArrayXXf::Map(amplitudes, m_padded, Eigen::Index{2} * m_receivers);
    Eigen::ArrayXf real;
    Eigen::ArrayXf imag;
    for (Eigen::Index state = 0; state < m_combiners.cols() / parts.cols(); ++state)
    {
        const auto weights = m_combiners.middleCols(state * parts.cols(), parts.cols());
        real.setZero(m_padded);
        imag.setZero(m_padded);
        for (Eigen::Index k = 0; k < parts.cols(); k += 2)
        {
            real += weights.col(k) * parts.col(k) - weights.col(k + 1) * parts.col(k + 1);
            imag += weights.col(k) * parts.col(k + 1) + weights.col(k + 1) * parts.col(k);
        }
        Eigen::ArrayXf::Map(&m_values[state * m_padded], m_padded) +=
            gain * Eigen::ArrayXf::Map(density, m_padded) * (real.square() + imag.square());
    }
}

void
SiteFading::Sum::AddTo(Eigen::ArrayXXd& states, double scale) const
{
    states += scale * Eigen::ArrayXXf::Map(m_values.data(), m_padded, states.cols())
                          .topRows(states.rows())
                          .cast<double>();
}

void
SiteFading::Sum::AddTerms(float* amplitudes, const float* basis, const float* density, float gain)
{
    auto parts = Eigen::ArrayXXf::Map(amplitudes, m_padded, Eigen::Index{2} * m_receivers);
    const auto polynomials = Eigen::ArrayXXf::Map(basis, m_padded, m_receivers);
    for (Eigen::Index part = 2; part < parts.cols(); ++part)
    {
        parts.col(part % 2) += polynomials.col(part / 2) * parts.col(part);
    }
    Eigen::ArrayXf::Map(m_values.data(), m_padded) +=
        gain * Eigen::ArrayXf::Map(density, m_padded) *
        (parts.col(0).square() + parts.col(1).square());
}

void
SiteFading::Sum::Correlate(const float* amplitudes, const float* density, double gain)
{
    const Eigen::Index blocks = m_covariance.rows() / m_branches;
    for (Eigen::Index m = 0; m < m_covariance.cols(); ++m)
    {
        const float* b = amplitudes + 2 * m * m_padded;
        for (Eigen::Index n = 0; n < m_covariance.cols(); ++n)
        {
            const float* a = amplitudes + 2 * n * m_padded;
            for (Eigen::Index k = 0; k < blocks; ++k)
            {
                const double real = a[k];
                const double imag = a[m_padded + k];
                m_covariance(n * blocks + k, m) +=
                    gain * density[k] *
                    std::complex(real * b[k] + imag * b[m_padded + k],
                                 imag * b[k] - real * b[m_padded + k]);
            }
        }
    }
}

void
SiteFading::Sum::AddWhite(const Eigen::ArrayXf& density)
{
    const Eigen::Index blocks = density.size();
    for (size_t first = 0; first < m_values.size(); first += m_padded)
    {
        Eigen::ArrayXf::Map(&m_values[first], blocks) += m_branches * density;
    }
    for (Eigen::Index m = 0; m < m_covariance.cols(); ++m)
    {
        m_covariance.col(m).segment(m * blocks, blocks).array() += density.cast<double>();
    }
}

void
SiteFading::Sum::AddTo(Eigen::ArrayXd& power, Eigen::MatrixXcd& covariance, double scale) const
{
    power += scale / m_branches * Eigen::ArrayXf::Map(m_values.data(), power.size()).cast<double>();
    if (m_covariance.size() > 0)
    {
        covariance += scale * m_covariance;
    }
}

SiteFading::SiteFading(const Clusters& clusters, const FrequencyGrid& grid, double carrier)
    : m_blocks(grid.count),
      m_clusters(clusters.paths.delays.size()),
      m_stride(RoundUp(m_clusters, DOUBLE_LANES)),
      m_elements(clusters.gains.at(0).cols()),
      m_rates(m_clusters, 7),
      m_data(size_t{2} * m_stride * (1 + m_elements * clusters.gains.size()))
{
    const Paths& paths = clusters.paths;
    m_rates << paths.arrivals.transpose(), paths.scattererSpeeds, paths.departures.transpose();
    m_rates *= carrier / STOCK_SPEED_OF_LIGHT;
    for (size_t c = 0; c < m_clusters; ++c)
    {
        m_data[c] = Reduce(-grid.step * paths.delays(c));
        const std::complex<double> first =
            std::polar(1.0, -2 * M_PI * grid.first * paths.delays(c));
        size_t at = 2 * c;
        for (const Eigen::MatrixXcd& gains : clusters.gains)
        {
            for (uint32_t n = 0; n < m_elements; ++n)
            {
                const std::complex<double> gain = first * gains(c, n);
                at += size_t{2} * m_stride;
                m_data[at] = gain.real();
                m_data[at + 1] = gain.imag();
            }
        }
    }
}

const float*
SiteFading::GetGains(uint32_t element) const
{
    return &m_data[size_t{2} * m_stride * (1 + element)];
}

void
SiteFading::Add(const std::vector<Beam>& beams,
                size_t skipped,
                const Movement& moved,
                float gain,
                const Shares& shares,
                const SiteFading& next,
                Sum& sum) const
{
    thread_local Aligned<float> room;
    const size_t tableSize = size_t{2} * m_clusters * sum.m_padded;
    const size_t responseSize = size_t{2} * sum.m_padded;
    room.resize(std::max(room.size(),
                         tableSize + responseSize * (sum.m_receivers + 1) + size_t{4} * m_stride));
    float* const unused = &room[tableSize];
    float* const scratch = unused + responseSize;
    const bool hasStates = sum.m_combiners.size() > 0;
    const bool hasTerms = !hasStates && sum.m_receivers > sum.m_branches;

    const double terms[]{moved.rx.x(),
                         moved.rx.y(),
                         moved.rx.z(),
                         moved.seconds,
                         moved.tx.x(),
                         moved.tx.y(),
                         moved.tx.z()};
    const Eigen::Index used = moved.tx.isZero(0) ? 4 : 7;
    for (size_t c = 0; c < m_clusters; ++c)
    {
        double turns = 0;
        for (Eigen::Index term = 0; term < used; ++term)
        {
            turns += m_rates(c, term) * terms[term];
        }
        scratch[c] = Reduce(turns);
    }
    for (size_t at = 0; at < size_t{4} * next.m_clusters; at += DOUBLE_LANES)
    {
        __builtin_prefetch(next.m_rates.data() + at, 0, 0);
    }
    __builtin_prefetch(next.m_data.data(), 0, 0);
    __builtin_prefetch(next.m_data.data() + MAX_LANES, 0, 0);
    const Kernels& kernels = GetKernels();
    kernels.tabulate({scratch, m_data.data(), room.data(), m_clusters, sum.m_padded});
    for (const Beam& beam : beams)
    {
        const uint32_t count = beam.weights.cols() / beam.layers;
        const float own = shares.gains.size() > 0 ? shares.gains(beam.slot) : gain;
        const float* density =
            shares.densities.size() > 0 ? &shares.densities(0, beam.slot) : beam.density.data();
        const float* basis =
            count > 1 || hasTerms
                ? GetBasis(m_blocks, sum.m_padded, std::max(count, sum.m_receivers))
                : density;
        for (Eigen::Index layer = 0; layer < beam.layers && beam.gnb != skipped && own > 0; ++layer)
        {
            kernels.hear(
                {room.data(),
                 GetGains(beam.firstElement),
                 reinterpret_cast<const float*>(beam.weights.col(layer * count).data()),
                 basis,
                 density,
                 &beam == &beams.back() ? next.GetGains(0) : GetGains((&beam)[1].firstElement),
                 scratch,
                 hasTerms || hasStates ? unused : sum.m_values.data(),
                 hasTerms || hasStates ? 0 : own,
                 m_clusters,
                 m_stride,
                 sum.m_padded,
                 sum.m_receivers,
                 static_cast<uint32_t>(beam.weights.rows()),
                 m_elements,
                 count});
            if (hasTerms)
            {
                sum.AddTerms(scratch, basis, density, own);
            }
            if (hasStates)
            {
                sum.AddStates(scratch, density, own);
            }
            sum.Correlate(scratch, density, own);
        }
    }
}

} // namespace ns3::mamp
