// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-stock-fading.h"

#include "ns3/simple-net-device.h"

namespace ns3::mamp
{

namespace
{

using Model = MatrixBasedChannelModel;

#if MAMP_NS3_MINOR < 38
size_t
CountClusters(const Model::ChannelMatrix& matrix)
{
    return matrix.m_channel[0][0].size();
}

std::complex<double>
GetEntry(const Model::ChannelMatrix& matrix, size_t u, size_t s, size_t cluster)
{
    return matrix.m_channel[u][s][cluster];
}
#else
size_t
CountClusters(const Model::ChannelMatrix& matrix)
{
    return matrix.m_channel.GetNumPages();
}

std::complex<double>
GetEntry(const Model::ChannelMatrix& matrix, size_t u, size_t s, size_t cluster)
{
    return matrix.m_channel(u, s, cluster);
}
#endif

} // namespace

void
RegisterEnd([[maybe_unused]] ThreeGppSpectrumPropagationLossModel& model,
            [[maybe_unused]] const LinkEnd& end)
{
#if MAMP_NS3_MINOR < 36
    // The model wants a device only to learn its node.
    auto device = CreateObject<SimpleNetDevice>();
    device->SetNode(end.mobility->GetObject<Node>());
    model.AddDevice(device, end.antenna);
#endif
}

Ptr<SpectrumValue>
ApplyFading(const ThreeGppSpectrumPropagationLossModel& model,
            Ptr<const SpectrumValue> psd,
            const LinkEnd& tx,
            const LinkEnd& rx)
{
#if MAMP_NS3_MINOR < 36
    return model.CalcRxPowerSpectralDensity(psd, tx.mobility, rx.mobility);
#else
    return GetSpectrum(FadeSignal(model, psd, tx, rx));
#endif
}

Clusters
GetStockClusters(ThreeGppChannelModel& model, const LinkEnd& tx, const LinkEnd& rx)
{
    const auto matrix = model.GetChannel(tx.mobility, rx.mobility, tx.antenna, rx.antenna);
#if MAMP_NS3_MINOR < 36
    const auto& params = matrix;
#else
    const auto params = model.GetParams(tx.mobility, rx.mobility);
#endif
    const size_t count = CountClusters(*matrix);
    Clusters clusters{GetPaths(*params, count), {}};
    for (size_t m = 0; m < CountElements(*rx.antenna); ++m)
    {
        clusters.gains.emplace_back(Eigen::MatrixXcd::NullaryExpr(
            count,
            CountElements(*tx.antenna),
            [&](Eigen::Index c, Eigen::Index n) { return GetEntry(*matrix, m, n, c); }));
    }
    return clusters;
}

} // namespace ns3::mamp
