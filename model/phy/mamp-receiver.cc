// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-receiver.h"

#include "../channel/mamp-fading.h"

namespace ns3::mamp
{

Eigen::MatrixXcd
WhitenInterference(Eigen::MatrixXcd channel, const MampSlotReception& heard, double power)
{
    if (heard.covariance.size() == 0 || heard.interference.maxCoeff() == 0)
    {
        ScaleFrequencies(channel, (power / (heard.interference + heard.noise)).sqrt());
        return channel;
    }
    // Cholesky's elimination on all resource blocks at once. One call to Eigen's for each block
    // would cost more than the fading.
    const Eigen::Index blocks = heard.interference.size();
    const Eigen::Index branches = heard.covariance.cols();
    Eigen::ArrayXXcd both(channel.rows(), branches + channel.cols());
    both << heard.covariance.array(), std::sqrt(power) * channel.array();
    for (Eigen::Index m = 0; m < branches; ++m)
    {
        const Eigen::Index rest = both.cols() - m - 1;
        const Eigen::ArrayXd scale =
            (both.col(m).segment(m * blocks, blocks).real().max(0) + heard.noise).rsqrt();
        auto pivot = both.block(m * blocks, m + 1, blocks, rest);
        pivot.colwise() *= scale;
        for (Eigen::Index n = m + 1; n < branches; ++n)
        {
            const Eigen::ArrayXcd factor = both.col(m).segment(n * blocks, blocks) * scale;
            both.block(n * blocks, m + 1, blocks, rest) -= pivot.colwise() * factor;
        }
    }
    return both.rightCols(channel.cols());
}

Eigen::ArrayXd
GetLayerSinrs(const Eigen::MatrixXcd& layers, Eigen::Index blocks, const Eigen::Array2d& unknown)
{
    const Eigen::Index branches = layers.rows() / blocks;
    const auto get = [&](Eigen::Index layer) {
        return Eigen::ArrayXXcd::Map(layers.col(layer).data(), blocks, branches);
    };
    Eigen::ArrayXd first = get(0).abs2().rowwise().sum() + unknown(0) * branches;
    if (layers.cols() == 1)
    {
        return first;
    }
    const Eigen::ArrayXd second = get(1).abs2().rowwise().sum() + unknown(1) * branches;
    // The unknown parts point anywhere, so they overlap too.
    const Eigen::ArrayXd overlap = (get(0).conjugate() * get(1)).rowwise().sum().abs2() +
                                   unknown(0) * second + unknown(1) * first -
                                   unknown.prod() * branches;
    const Eigen::ArrayXd determinant = (first * second - overlap).max(0);
    Eigen::ArrayXd sinr(2 * blocks);
    sinr << (first + determinant) / (1 + second), (second + determinant) / (1 + first);
    return sinr;
}

void
AverageInterference(MampSlotReception& mean, const MampSlotReception& slot, double weight)
{
    if (mean.interference.size() == 0 || mean.covariance.size() != slot.covariance.size())
    {
        mean = slot;
    }
    mean.interference += weight * (slot.interference - mean.interference);
    mean.covariance += weight * (slot.covariance - mean.covariance);
    mean.noise = slot.noise;
}

} // namespace ns3::mamp
