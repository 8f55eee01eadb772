// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_STOCK_FADING_H
#define MAMP_STOCK_FADING_H

#include "../common/mamp-rays.h"
#include "mamp-compat.h"

#include "ns3/spectrum-signal-parameters.h"
#include "ns3/three-gpp-channel-model.h"
#include "ns3/three-gpp-spectrum-propagation-loss-model.h"

#include <type_traits>

// One way to ask the stock 3GPP models for a link's fading, whatever the release.

namespace ns3::mamp
{

/** Whether a spectrum model is handed both beamforming vectors. */
template <typename Model, typename = void>
struct TakesVectors : std::false_type
{
};

/** It is. */
template <typename Model>
struct TakesVectors<Model,
                    std::void_t<decltype(std::declval<const Model&>().CalcRxPowerSpectralDensity(
                        nullptr,
                        nullptr,
                        nullptr,
                        nullptr,
                        nullptr,
                        PhasedArrayModel::ComplexVector(),
                        PhasedArrayModel::ComplexVector()))>> : std::true_type
{
};

/// Whether ns-3 reads the arrays' vectors before it asks for the channel matrix, as from 3.49.
constexpr bool READS_VECTORS_FIRST = TakesVectors<ThreeGppSpectrumPropagationLossModel>::value;

/** Make an array known to the stock spectrum model, once, before ApplyFading(). */
void RegisterEnd(ThreeGppSpectrumPropagationLossModel& model, const LinkEnd& end);

/** @return the spectrum that the stock model delivers with both arrays' present weights */
Ptr<SpectrumValue> ApplyFading(const ThreeGppSpectrumPropagationLossModel& model,
                               Ptr<const SpectrumValue> psd,
                               const LinkEnd& tx,
                               const LinkEnd& rx);

#if MAMP_NS3_MINOR >= 37
/** @return all that the stock model makes of that signal, in the form of this release */
template <typename Model>
auto
FadeSignal(const Model& model, Ptr<const SpectrumValue> psd, const LinkEnd& tx, const LinkEnd& rx)
{
    const auto signal = Create<SpectrumSignalParameters>();
    signal->psd = ConstCast<SpectrumValue>(psd); // the model works on a copy
    if constexpr (TakesVectors<Model>::value)
    {
        return model.CalcRxPowerSpectralDensity(signal,
                                                tx.mobility,
                                                rx.mobility,
                                                tx.antenna,
                                                rx.antenna,
                                                tx.antenna->GetBeamformingVector(),
                                                rx.antenna->GetBeamformingVector());
    }
    else
    {
        return model.CalcRxPowerSpectralDensity(signal,
                                                tx.mobility,
                                                rx.mobility,
                                                tx.antenna,
                                                rx.antenna);
    }
}
#endif

/** @return the delays and directions of a link's first clusters, as a stock model has them */
template <typename Params>
Paths
GetPaths(const Params& params, size_t count)
{
    using Model = MatrixBasedChannelModel;
    Paths paths{Eigen::VectorXd::Map(params.m_delay.data(), count),
                Eigen::Matrix3Xd(3, count),
                Eigen::Matrix3Xd(3, count),
                Eigen::VectorXd::Zero(count)};
    for (size_t c = 0; c < count; ++c)
    {
        const auto toward = [&](size_t azimuth, size_t zenith) {
            return Direction{params.m_angle[azimuth][c] * M_PI / 180,
                             params.m_angle[zenith][c] * M_PI / 180}
                .GetVector();
        };
        paths.departures.col(c) = toward(Model::AOD_INDEX, Model::ZOD_INDEX);
        paths.arrivals.col(c) = toward(Model::AOA_INDEX, Model::ZOA_INDEX);
#if MAMP_NS3_MINOR >= 36
        paths.scattererSpeeds(c) = 2 * params.m_alpha[c] * params.m_D[c];
#endif
    }
    return paths;
}

/** @return a link's clusters from the stock channel matrix, which is far slower than from its rays
 */
Clusters GetStockClusters(ThreeGppChannelModel& model, const LinkEnd& tx, const LinkEnd& rx);

} // namespace ns3::mamp

#endif // MAMP_STOCK_FADING_H
