// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-compat.h"

#include "ns3/node.h"
#include "ns3/simple-net-device.h"
#include "ns3/spectrum-signal-parameters.h"

#if MAMP_NS3_MINOR < 35
#error "mamp needs ns-3.35 or later"
#endif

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

Eigen::Vector3d
UnitVector(double azimuthDeg, double zenithDeg)
{
    const double azimuth = azimuthDeg * M_PI / 180;
    const double zenith = zenithDeg * M_PI / 180;
    return {std::sin(zenith) * std::cos(azimuth),
            std::sin(zenith) * std::sin(azimuth),
            std::cos(zenith)};
}

/** Adapts a function to the loss model interface of this release. */
class FunctionSpectrumLossModel : public SpectrumPropagationLossModel
{
  public:
    explicit FunctionSpectrumLossModel(SpectrumLossFunction function)
        : m_function(std::move(function))
    {
    }

  private:
#if MAMP_NS3_MINOR < 37
    Ptr<SpectrumValue> DoCalcRxPowerSpectralDensity(Ptr<const SpectrumValue> psd,
                                                    Ptr<const MobilityModel> a,
                                                    Ptr<const MobilityModel> b) const override
    {
        return m_function(psd, a, b);
    }
#else
    Ptr<SpectrumValue> DoCalcRxPowerSpectralDensity(Ptr<const SpectrumSignalParameters> params,
                                                    Ptr<const MobilityModel> a,
                                                    Ptr<const MobilityModel> b) const override
    {
        return m_function(params->psd, a, b);
    }
#endif

#if MAMP_NS3_MINOR >= 41
    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }
#endif

    SpectrumLossFunction m_function;
};

} // namespace

size_t
CountElements(const PhasedArrayModel& array)
{
#if MAMP_NS3_MINOR < 41
    return array.GetNumberOfElements();
#else
    return array.GetNumElems();
#endif
}

Eigen::VectorXcd
GetWeights(const PhasedArrayModel& array)
{
    Eigen::VectorXcd weights(CountElements(array));
    const PhasedArrayModel::ComplexVector vector = array.GetBeamformingVector();
    for (Eigen::Index n = 0; n < weights.size(); ++n)
    {
        weights(n) = vector[n];
    }
    return weights;
}

void
SetWeights(PhasedArrayModel& array, const Eigen::VectorXcd& weights)
{
    PhasedArrayModel::ComplexVector vector(weights.size());
    for (Eigen::Index n = 0; n < weights.size(); ++n)
    {
        vector[n] = weights(n);
    }
    array.SetBeamformingVector(vector);
}

Ptr<const Model::ChannelMatrix>
GetMatrix(Model& model, const LinkEnd& tx, const LinkEnd& rx)
{
    return model.GetChannel(tx.mobility, rx.mobility, tx.antenna, rx.antenna);
}

Clusters
GetClusters(Model& model, const LinkEnd& tx, const LinkEnd& rx)
{
    const auto matrix = GetMatrix(model, tx, rx);
#if MAMP_NS3_MINOR < 36
    const auto& params = matrix;
#else
    const auto params = model.GetParams(tx.mobility, rx.mobility);
#endif
    const bool txIsS = matrix->m_nodeIds.first == tx.mobility->GetObject<Node>()->GetId();
    const size_t count = CountClusters(*matrix);

    Clusters clusters;
    clusters.gains.assign(CountElements(*rx.antenna),
                          Eigen::MatrixXcd(count, CountElements(*tx.antenna)));
    for (size_t m = 0; m < clusters.gains.size(); ++m)
    {
        for (Eigen::Index n = 0; n < clusters.gains[m].cols(); ++n)
        {
            for (size_t c = 0; c < count; ++c)
            {
                clusters.gains[m](c, n) =
                    txIsS ? GetEntry(*matrix, m, n, c) : GetEntry(*matrix, n, m, c);
            }
        }
    }
    clusters.delays = Eigen::VectorXd::Map(params->m_delay.data(), count);
    clusters.departures.resize(3, count);
    clusters.arrivals.resize(3, count);
    clusters.scattererSpeeds.setZero(count);
    for (size_t c = 0; c < count; ++c)
    {
        const auto& angle = params->m_angle;
        clusters.departures.col(c) =
            UnitVector(angle[Model::AOD_INDEX][c], angle[Model::ZOD_INDEX][c]);
        clusters.arrivals.col(c) =
            UnitVector(angle[Model::AOA_INDEX][c], angle[Model::ZOA_INDEX][c]);
#if MAMP_NS3_MINOR >= 36
        clusters.scattererSpeeds(c) = 2 * params->m_alpha[c] * params->m_D[c];
#endif
    }
    // The stock model pairs the sender's velocity with the "s" end's angles, whichever end sends.
    if (params->m_nodeIds != matrix->m_nodeIds)
    {
        clusters.departures.swap(clusters.arrivals);
    }
    return clusters;
}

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
#elif MAMP_NS3_MINOR < 37
    return model.CalcRxPowerSpectralDensity(psd, tx.mobility, rx.mobility, tx.antenna, rx.antenna);
#else
    auto params = Create<SpectrumSignalParameters>();
    params->psd = ConstCast<SpectrumValue>(psd); // the model works on a copy
    const auto received =
        model.CalcRxPowerSpectralDensity(params, tx.mobility, rx.mobility, tx.antenna, rx.antenna);
#if MAMP_NS3_MINOR < 41
    return received;
#else
    return received->psd;
#endif
#endif
}

Ptr<SpectrumPropagationLossModel>
MakeSpectrumLossModel(SpectrumLossFunction function)
{
    return CreateObject<FunctionSpectrumLossModel>(std::move(function));
}

} // namespace ns3::mamp
