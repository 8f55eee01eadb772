// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-ray-sum.h"

#include "../common/mamp-kernels.h"

#include "ns3/mamp-dipole.h"

namespace ns3::mamp
{

RaySum::RaySum(const Eigen::Matrix2Xd& transmit, Eigen::Matrix2Xd receive)
    : m_transmit(Eigen::MatrixX2d::Zero(RoundUp(transmit.cols(), MAX_LANES / 2), 2)),
      m_receive(std::move(receive)),
      m_elements(transmit.cols())
{
    m_transmit.topRows(m_elements) = transmit.transpose();
}

Clusters
RaySum::operator()(const Drop& drop) const
{
    const Eigen::Index count = drop.delays.size();
    const Eigen::Index antennas = m_receive.cols();
    Eigen::MatrixXd real = Eigen::MatrixXd::Zero(m_transmit.rows(), count * antennas);
    Eigen::MatrixXd imag = real;
    const Kernels& kernels = GetKernels();
    for (const Ray& ray : drop.rays)
    {
        const double out = std::sin(ray.departureZenith);
        WaveJob job{m_transmit.col(0).data(),
                    m_transmit.col(1).data(),
                    nullptr,
                    nullptr,
                    static_cast<uint32_t>(m_transmit.rows()),
                    out * std::cos(ray.departureAzimuth),
                    out * std::sin(ray.departureAzimuth),
                    ray.amplitude * MampDipole::GetField(std::cos(ray.departureZenith)) *
                        MampDipole::GetField(std::cos(ray.arrivalZenith)),
                    0};
        Eigen::Vector2d arrival = Eigen::Vector2d::Zero();
        if (!m_receive.isZero(0))
        {
            arrival = std::sin(ray.arrivalZenith) *
                      Eigen::Vector2d(std::cos(ray.arrivalAzimuth), std::sin(ray.arrivalAzimuth));
        }
        for (Eigen::Index m = 0; m < antennas; ++m)
        {
            job.real = real.col(m * count + ray.cluster).data();
            job.imag = imag.col(m * count + ray.cluster).data();
            job.turns = ray.phase / (2 * M_PI) + arrival.dot(m_receive.col(m));
            kernels.addWave(job);
        }
    }

    Clusters clusters;
    clusters.delays = Eigen::VectorXd::Map(drop.delays.data(), count);
    for (Eigen::Index m = 0; m < antennas; ++m)
    {
        Eigen::MatrixXcd& gains = clusters.gains.emplace_back(count, m_elements);
        gains.real() = real.block(0, m * count, m_elements, count).transpose();
        gains.imag() = imag.block(0, m * count, m_elements, count).transpose();
    }
    return clusters;
}

Eigen::MatrixXcd
GetDelayPhases(const Eigen::VectorXd& frequencies, const Eigen::VectorXd& delays)
{
    Eigen::MatrixXcd phases(frequencies.size(), delays.size());
    for (Eigen::Index c = 0; c < delays.size(); ++c)
    {
        for (Eigen::Index k = 0; k < frequencies.size(); ++k)
        {
            phases(k, c) = std::polar(1.0, -2 * M_PI * frequencies(k) * delays(c));
        }
    }
    return phases;
}

} // namespace ns3::mamp
