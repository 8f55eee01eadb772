// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-pair-search.h"

#include "../common/mamp-linear-algebra.h"

namespace ns3::mamp
{

BeamPair
FindBestPair(const ClusterChannel& channel, const BeamChoices& gnb, const BeamChoices& ue)
{
    const Eigen::Index elements = gnb.weights.rows();
    Eigen::MatrixXcd received(channel.clusters.size(), elements);
    BeamPair best{0, 0, 0};
    for (Eigen::Index beam = 0; beam < ue.weights.cols() / ue.ports; ++beam)
    {
        Eigen::MatrixXcd covariance = Eigen::MatrixXcd::Zero(elements, elements);
        for (Eigen::Index port = 0; port < ue.ports; ++port)
        {
            const Eigen::RowVectorXcd combiner = ue.weights.col(beam * ue.ports + port).transpose();
            for (size_t cluster = 0; cluster < channel.clusters.size(); ++cluster)
            {
                received.row(cluster) = combiner.lazyProduct(channel.clusters[cluster]);
            }
            const Eigen::MatrixXcd band = Multiply(channel.phases, received);
            covariance += Multiply(band.adjoint(), band) / band.rows();
        }
        const Eigen::RowVectorXd gains = gnb.weights.conjugate()
                                             .cwiseProduct(Multiply(covariance, gnb.weights))
                                             .real()
                                             .colwise()
                                             .sum();
        Eigen::Index index = 0;
        const double gain = Eigen::MatrixXd::Map(gains.data(), gnb.ports, gains.size() / gnb.ports)
                                .colwise()
                                .mean()
                                .maxCoeff(&index);
        if (gain > best.gain)
        {
            best = {static_cast<uint32_t>(index), static_cast<uint32_t>(beam), gain};
        }
    }
    return best;
}

} // namespace ns3::mamp
