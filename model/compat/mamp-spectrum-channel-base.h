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
#if MAMP_NS3_MINOR >= 36
  public:
    void RemoveRx(Ptr<SpectrumPhy> phy) override;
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
    /** @return whether a script has given the channel a filter, or a spectrum loss model */
    bool HasFilterOrSpectrumLoss() const;
    /**
     * Apply the spectrum loss models that a script has added, if any.
     * @param params the signal, whose spectrum is replaced
     * @param receiver the PHY that it reaches
     */
    void ApplySpectrumLoss(Ptr<SpectrumSignalParameters> params, const SpectrumPhy& receiver) const;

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
