// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TEST_COMPAT_H
#define MAMP_TEST_COMPAT_H

#include "../../model/compat/mamp-stock-fading.h"

#include "ns3/object-factory.h"
#include "ns3/spectrum-channel.h"
#include "ns3/test.h"

#if MAMP_NS3_MINOR >= 39
#include "ns3/spectrum-transmit-filter.h"
#endif

#include <functional>

namespace ns3::mamp
{

/** Gives tests the duration of a quick case, whose spelling depends on the release. */
class QuickTestCase : public TestCase
{
  public:
    using TestCase::TestCase;
#if MAMP_NS3_MINOR < 42
    static constexpr auto DURATION = TestCase::QUICK; ///< For TestSuite::AddTestCase()
#else
    static constexpr auto DURATION = TestCase::Duration::QUICK; ///< For TestSuite::AddTestCase()
#endif
};

/** Call SpectrumChannel::AssignStreams(). @return whether this release has it */
inline bool
AssignStreams([[maybe_unused]] SpectrumChannel& channel, [[maybe_unused]] int64_t stream)
{
#if MAMP_NS3_MINOR < 41
    return false;
#else
    return channel.AssignStreams(stream) > 0;
#endif
}

/** Give a channel ns-3's two-ray model. @return whether this release has it */
inline bool
AddTwoRayModel([[maybe_unused]] SpectrumChannel& channel)
{
#if MAMP_NS3_MINOR >= 38
    channel.AddPhasedArraySpectrumPropagationLossModel(
        ObjectFactory("ns3::TwoRaySpectrumPropagationLossModel")
            .Create<PhasedArraySpectrumPropagationLossModel>());
#endif
    return HAS_TWO_RAY_MODEL;
}

/// The share of a signal's power that passes from a base station's place and array to a user's
/// place.
using Share =
    std::function<double(const MobilityModel&, const PhasedArrayModel&, const MobilityModel&)>;

#if MAMP_NS3_MINOR >= 36
/** A script's loss model for phased arrays. @tparam Vectors what else the release passes to one */
template <typename... Vectors>
class ArrayLoss : public PhasedArraySpectrumPropagationLossModel
{
  public:
    Share share; ///< What passes

  private:
#if MAMP_NS3_MINOR < 37
    using In = SpectrumValue;
#else
    using In = SpectrumSignalParameters;
#endif
#if MAMP_NS3_MINOR < 41
    using Out = SpectrumValue;
#else
    using Out = SpectrumSignalParameters;

    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }
#endif

    Ptr<Out> DoCalcRxPowerSpectralDensity(Ptr<const In> signal,
                                          Ptr<const MobilityModel> a,
                                          Ptr<const MobilityModel> b,
                                          Ptr<const PhasedArrayModel> aAntenna,
                                          Ptr<const PhasedArrayModel> /* bAntenna */,
                                          const Vectors&... /* vectors */) const override
    {
#if MAMP_NS3_MINOR < 37
        return Create<Out>(*signal * share(*a, *aAntenna, *b));
#elif MAMP_NS3_MINOR < 41
        return Create<Out>(*signal->psd * share(*a, *aAntenna, *b));
#else
        const Ptr<Out> copy = signal->Copy();
        *copy->psd *= share(*a, *aAntenna, *b);
        return copy;
#endif
    }
};
#endif

/** Give a channel a loss model for phased arrays. @return whether this release has those */
template <typename Channel>
bool
AddArrayLoss([[maybe_unused]] Channel& channel, [[maybe_unused]] Share share)
{
#if MAMP_NS3_MINOR >= 36
    using Vector = PhasedArrayModel::ComplexVector;
    const auto model = CreateObject<
        std::conditional_t<READS_VECTORS_FIRST, ArrayLoss<Vector, Vector>, ArrayLoss<>>>();
    model->share = std::move(share);
    channel.AddPhasedArraySpectrumPropagationLossModel(model);
#endif
    return MAMP_NS3_MINOR >= 36;
}

/** Give a channel the stock 3GPP fading. @return whether this release takes it for phased arrays */
template <typename Channel>
bool
AddStockFading([[maybe_unused]] Channel& channel)
{
#if MAMP_NS3_MINOR >= 36
    channel.AddPhasedArraySpectrumPropagationLossModel(
        CreateObject<ThreeGppSpectrumPropagationLossModel>());
#endif
    return MAMP_NS3_MINOR >= 36;
}

/** A script's spectrum loss model, which passes a share of each frequency between two places. */
class BandLoss : public SpectrumPropagationLossModel
{
  public:
    /// Gets the places of the sender and the receiver, and the number of the band.
    std::function<double(const MobilityModel&, const MobilityModel&, size_t)> share;

  private:
#if MAMP_NS3_MINOR < 37
    using In = SpectrumValue;
#else
    using In = SpectrumSignalParameters;
#endif
#if MAMP_NS3_MINOR >= 41
    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }
#endif

    Ptr<SpectrumValue> DoCalcRxPowerSpectralDensity(Ptr<const In> signal,
                                                    Ptr<const MobilityModel> a,
                                                    Ptr<const MobilityModel> b) const override
    {
#if MAMP_NS3_MINOR < 37
        const Ptr<SpectrumValue> psd = signal->Copy();
#else
        const Ptr<SpectrumValue> psd = signal->psd->Copy();
#endif
        for (size_t band = 0; band < psd->GetValuesN(); ++band)
        {
            (*psd)[band] *= share(*a, *b, band);
        }
        return psd;
    }
};

/** Have a channel keep one PHY's signals from all others. @return whether this release has filters
 */
inline bool
AddFilter([[maybe_unused]] SpectrumChannel& channel, [[maybe_unused]] const SpectrumPhy* sender)
{
#if MAMP_NS3_MINOR >= 39
    struct Filter : SpectrumTransmitFilter
    {
        bool DoFilter(Ptr<const SpectrumSignalParameters> signal, Ptr<const SpectrumPhy>) override
        {
            return PeekPointer(signal->txPhy) == sender;
        }
#if MAMP_NS3_MINOR >= 41
        int64_t DoAssignStreams(int64_t /* stream */) override
        {
            return 0;
        }
#endif
        const SpectrumPhy* sender{nullptr};
    };

    const auto filter = CreateObject<Filter>();
    filter->sender = sender;
    channel.AddSpectrumTransmitFilter(filter);
#endif
    return MAMP_NS3_MINOR >= 39;
}

/** Call SpectrumChannel::RemoveRx(). @return whether this release has it */
inline bool
RemoveRx([[maybe_unused]] SpectrumChannel& channel, [[maybe_unused]] Ptr<SpectrumPhy> phy)
{
#if MAMP_NS3_MINOR >= 36
    channel.RemoveRx(phy);
#endif
    return MAMP_NS3_MINOR >= 36;
}

} // namespace ns3::mamp

#endif // MAMP_TEST_COMPAT_H
