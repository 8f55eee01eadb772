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

/** @return a signal in the form that this release's spectrum loss models take */
inline auto
AsInput(const Ptr<SpectrumSignalParameters>& signal)
{
#if MAMP_NS3_MINOR < 37
    return signal->psd;
#else
    return signal;
#endif
}

/** @return all that a loss model for phased arrays makes of a signal, in this release's form */
template <typename Model>
auto
CallArrayModel(const Model& model,
               const Ptr<SpectrumSignalParameters>& signal,
               const LinkEnd& tx,
               const LinkEnd& rx)
{
    const auto call = [&](const auto&... vectors) {
        return model.CalcRxPowerSpectralDensity(AsInput(signal),
                                                tx.mobility,
                                                rx.mobility,
                                                tx.antenna,
                                                rx.antenna,
                                                vectors...);
    };
    if constexpr (TakesVectors<Model>::value)
    {
        return call(tx.antenna->GetBeamformingVector(), rx.antenna->GetBeamformingVector());
    }
    else
    {
        return call();
    }
}

/** @return the same for a bare spectrum */
template <typename Model>
auto
FadeSignal(const Model& model, Ptr<const SpectrumValue> psd, const LinkEnd& tx, const LinkEnd& rx)
{
    const auto signal = Create<SpectrumSignalParameters>();
    signal->psd = ConstCast<SpectrumValue>(psd); // the model works on a copy
    return CallArrayModel(model, signal, tx, rx);
}

/** @return the spectrum in what one of those has returned */
template <typename Faded>
Ptr<SpectrumValue>
GetSpectrum(const Faded& faded)
{
#if MAMP_NS3_MINOR < 41
    return faded;
#else
    return faded->psd;
#endif
}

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
