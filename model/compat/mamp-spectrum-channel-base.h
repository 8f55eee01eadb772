// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SPECTRUM_CHANNEL_BASE_H
#define MAMP_SPECTRUM_CHANNEL_BASE_H

#include "ns3/mamp-ns3-version.h"
#include "ns3/multi-model-spectrum-channel.h"
#include "ns3/spectrum-signal-parameters.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Signal parameters that copy themselves on any ns-3 release. Scripts use MampSignalParameters.
 */
struct MampSignalParametersBase : public SpectrumSignalParameters
{
#if MAMP_NS3_MINOR < 37
    Ptr<SpectrumSignalParameters> Copy() override;
#else
    Ptr<SpectrumSignalParameters> Copy() const override;
#endif

  private:
    /** @return a copy of the whole object */
    virtual Ptr<SpectrumSignalParameters> Clone() const = 0;
};

/**
 * @ingroup mamp
 * The parts of a SpectrumChannel that only some ns-3 releases have. Scripts use
 * MampSpectrumChannel.
 */
class MampSpectrumChannelBase : public MultiModelSpectrumChannel
{
  public:
#if MAMP_NS3_MINOR >= 36
    void RemoveRx(Ptr<SpectrumPhy> phy) override;
#endif
#if MAMP_NS3_MINOR >= 37
    /**
     * Add a model as any channel does, and warn if it is a second one: ns-3 would ignore it.
     * @param loss the model
     */
    void AddSpectrumPropagationLossModel(Ptr<SpectrumPropagationLossModel> loss);
    /**
     * Add a model as any channel does, and warn if it is a second one: ns-3 would ignore it.
     * @param loss the model, which must not apply the arrays' weights
     */
    void AddPhasedArraySpectrumPropagationLossModel(
        Ptr<PhasedArraySpectrumPropagationLossModel> loss);
#endif

  protected:
#if MAMP_NS3_MINOR >= 41
    int64_t DoAssignStreams(int64_t stream) override;
#endif

    /**
     * @param params the signal
     * @param receiver the PHY that it is about to reach
     * @return whether a script's transmit filter keeps the signal from that receiver
     */
    bool IsFiltered(Ptr<SpectrumSignalParameters> params, Ptr<SpectrumPhy> receiver) const;
    /** @return whether a script has given the channel a transmit filter */
    bool HasFilter() const;
    /** @return whether it has given it a spectrum loss model of either kind */
    bool HasSpectrumLoss() const;
    /** @return the last loss model for phased arrays that it has added; may be null */
    Ptr<Object> GetArrayLoss() const;
    /**
     * Apply the spectrum loss models of both kinds that a script has added, if any.
     * @param params the signal, whose spectrum is replaced
     * @param from the place of its sender
     * @param receiver the PHY that it reaches
     */
    void ApplySpectrumLoss(Ptr<SpectrumSignalParameters> params,
                           Ptr<MobilityModel> from,
                           const SpectrumPhy& receiver) const;

  private:
    /**
     * Deliver no more to a PHY, if it is a user's.
     * @param phy the PHY that leaves the channel
     */
    virtual void RemoveUe(Ptr<SpectrumPhy> phy) = 0;
    /**
     * Do what SpectrumChannel::AssignStreams() asks.
     * @param stream the first stream number to use
     * @return how many streams it took
     */
    virtual int64_t FixStreams(int64_t stream) = 0;
};

} // namespace ns3

#endif // MAMP_SPECTRUM_CHANNEL_BASE_H
