// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_NR_FADING_BASE_H
#define MAMP_NR_FADING_BASE_H

#include "mamp-stock-fading.h"

#include "ns3/mamp-error.h"

namespace ns3::mamp
{

/** One end of a link that a signal crosses. */
struct SignalEnd
{
    Ptr<const MobilityModel> mobility;   ///< May be a copy, put elsewhere by wrap-around
    Ptr<const PhasedArrayModel> antenna; ///< May be a stand-in
    /// The beamforming vector that ns-3 wants applied; null for the one that the antenna has.
    const PhasedArrayModel::ComplexVector* vector{nullptr};
};

/**
 * The stock spectrum model, for a subclass that fades some links itself.
 * @tparam Vectors the two beamforming vectors where ns-3 passes them, and else nothing
 */
template <typename... Vectors>
class FadingWith : public ThreeGppSpectrumPropagationLossModel
{
  public:
    Ptr<SpectrumSignalParameters> DoCalcRxPowerSpectralDensity(
        Ptr<const SpectrumSignalParameters> signal,
        Ptr<const MobilityModel> a,
        Ptr<const MobilityModel> b,
        Ptr<const PhasedArrayModel> aAntenna,
        Ptr<const PhasedArrayModel> bAntenna,
        const Vectors&... vectors) const override
    {
        const std::array<const PhasedArrayModel::ComplexVector*, 2> given{&vectors...};
        const auto faded = Fade(signal, {a, aAntenna, given[0]}, {b, bAntenna, given[1]});
        return faded
                   ? faded
                   : ThreeGppSpectrumPropagationLossModel::DoCalcRxPowerSpectralDensity(signal,
                                                                                        a,
                                                                                        b,
                                                                                        aAntenna,
                                                                                        bAntenna,
                                                                                        vectors...);
    }

  protected:
    /** @return CalcBeamformingGain() of the usual arguments, and of the vectors if it wants them */
    template <typename... Arguments>
    Ptr<SpectrumSignalParameters> Spread(const SignalEnd& tx,
                                         const SignalEnd& rx,
                                         const Arguments&... arguments) const
    {
        if constexpr (requires { this->CalcBeamformingGain(arguments...); })
        {
            return this->CalcBeamformingGain(arguments...);
        }
        else if constexpr (requires {
                               this->CalcBeamformingGain(arguments..., *tx.vector, *rx.vector);
                           })
        {
            return this->CalcBeamformingGain(arguments..., *tx.vector, *rx.vector);
        }
        else
        {
            MampFail(
                "this ns-3's CalcBeamformingGain() has a form that mamp does not know, so MAMP "
                "arrays cannot serve in 5G-LENA");
        }
    }

  private:
    /** @return the signal as it arrives, or null to leave it to the stock model */
    virtual Ptr<SpectrumSignalParameters> Fade(Ptr<const SpectrumSignalParameters> signal,
                                               const SignalEnd& tx,
                                               const SignalEnd& rx) const = 0;
};

/// That of this release.
using NrFadingBase =
    std::conditional_t<READS_VECTORS_FIRST,
                       FadingWith<PhasedArrayModel::ComplexVector, PhasedArrayModel::ComplexVector>,
                       FadingWith<>>;

} // namespace ns3::mamp

#endif // MAMP_NR_FADING_BASE_H
