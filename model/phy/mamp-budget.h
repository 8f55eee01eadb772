// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_BUDGET_H
#define MAMP_BUDGET_H

#include "mamp-links.h"
#include "mamp-signal-parameters.h"

namespace ns3
{

namespace mamp
{
/** @return the values of a spectrum, in place */
inline Eigen::Map<Eigen::ArrayXd>
AsArray(SpectrumValue& psd)
{
    return {&*psd.ValuesBegin(), psd.ValuesEnd() - psd.ValuesBegin()};
}
} // namespace mamp

/**
 * What the channel leaves of a signal, before antennas and fading: the path gain, MaxLossDb, and
 * every loss model and filter that a script has added. Slots, channel estimates, attachment and
 * handover all ask here.
 */
class MampSpectrumChannel::Budget
{
  public:
    /** The share of a signal's power that arrives. */
    struct Share
    {
        double gainDb;           ///< Minus infinity if nothing does
        Eigen::ArrayXd blocks{}; ///< A further factor for each resource block; empty if none is

        /** Scale the amplitudes of an H by it. */
        void Apply(Eigen::MatrixXcd& matrix) const;

        /** @return the linear gain */
        double GetGain() const
        {
            return std::exp(M_LN10 / 10 * gainDb);
        }
    };

    /** Give the channel the loss model that stands for its links. */
    explicit Budget(MampSpectrumChannel& channel);
    ~Budget();

    /** @return whether a loss model is the one that stands for some channel's links */
    static bool IsOwnLoss(const PropagationLossModel& model);
    /** @return whether every slot with no antenna of its own meets only its path gain and MaxLossDb
     */
    bool IsPlain() const;
    /** @return whether a script listens to the channel's loss traces */
    bool IsTraced() const;

    /**
     * @param signal on the channel's own grid; it comes back as it was
     * @param gnb its sender; null for a radio of another module
     * @param ue its receiver
     * @param traces whether to fire the loss traces
     */
    Share Pass(const Ptr<SpectrumSignalParameters>& signal,
               const mamp::End* gnb,
               const mamp::End& ue,
               bool traces = true);
    /** @return Pass() for a slot that a base station would send now */
    Share Probe(const mamp::End& gnb, const mamp::End& ue);
    /** @return the mean of that over the carrier, in dB */
    double GetMeanDb(const mamp::End& gnb, const mamp::End& ue);

  private:
    class OwnLoss;

    /** @return whether a script has added path loss models, or replaced ours */
    bool HasAddedLoss() const;
    /** Throw MampError if the loss model for phased arrays is a channel, and not a loss. */
    void CheckArrayLoss(const Ptr<SpectrumSignalParameters>& signal,
                        const mamp::End* gnb,
                        const mamp::End& ue);

    MampSpectrumChannel& m_channel;    ///< Owns this
    Ptr<OwnLoss> m_ownLoss;            ///< Among the channel's loss models
    Ptr<MampSignalParameters> m_probe; ///< What Probe() sends
    Ptr<SpectrumValue> m_spectrum;     ///< What the loss models are shown
    bool m_isReplaced{false};          ///< Whether a script has been warned that it took ours out
    Ptr<Object> m_checked;             ///< The last loss model that CheckArrayLoss() has passed
};

} // namespace ns3

#endif // MAMP_BUDGET_H
