// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-budget.h"

#include "../channel/mamp-fading.h"
#include "../common/mamp-warn-once.h"
#include "../compat/mamp-stock-fading.h"
#include "mamp-gnb-phy.h"

#include "ns3/mamp-decibel.h"
#include "ns3/mamp-error.h"

namespace ns3
{

/** The links' path loss as a loss model, for other PHYs and for the models that a script adds. */
class MampSpectrumChannel::Budget::OwnLoss : public PropagationLossModel
{
  public:
    explicit OwnLoss(const MampSpectrumChannel& channel)
        : m_channel(channel)
    {
    }

    /// The answer to the next question, which spares it the search for the link.
    mutable std::optional<double> knownDb;

  private:
    double DoCalcRxPower(double txPowerDbm,
                         Ptr<MobilityModel> a,
                         Ptr<MobilityModel> b) const override
    {
        const std::optional<double> known = std::exchange(knownDb, std::nullopt);
        return txPowerDbm + (known ? *known : m_channel.GetLinks().GetPathGainDb(a, b));
    }

    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }

    const MampSpectrumChannel& m_channel;
};

void
MampSpectrumChannel::Budget::Share::Apply(Eigen::MatrixXcd& matrix) const
{
    // As pairs of reals, which Eigen scales faster.
    Eigen::ArrayXd::Map(reinterpret_cast<double*>(matrix.data()), 2 * matrix.size()) *=
        std::sqrt(MampFromDb(gainDb));
    if (blocks.size() > 0)
    {
        mamp::ScaleFrequencies(matrix, blocks.sqrt());
    }
}

MampSpectrumChannel::Budget::Budget(MampSpectrumChannel& channel)
    : m_channel(channel),
      m_ownLoss(CreateObject<OwnLoss>(channel)),
      m_probe(Create<MampSignalParameters>()),
      m_spectrum(Create<SpectrumValue>(channel.m_bands))
{
    channel.SpectrumChannel::AddPropagationLossModel(m_ownLoss);
    m_probe->duration = channel.m_carrier.GetSlot();
    m_probe->psd = Create<SpectrumValue>(channel.m_bands);
}

MampSpectrumChannel::Budget::~Budget() = default;

bool
MampSpectrumChannel::Budget::IsOwnLoss(const PropagationLossModel& model)
{
    return dynamic_cast<const OwnLoss*>(&model);
}

bool
MampSpectrumChannel::Budget::HasAddedLoss() const
{
    return m_channel.m_propagationLoss != m_ownLoss || m_ownLoss->GetNext();
}

bool
MampSpectrumChannel::Budget::IsPlain() const
{
    return !HasAddedLoss() && !m_channel.HasFilter() && !m_channel.HasSpectrumLoss();
}

bool
MampSpectrumChannel::Budget::IsTraced() const
{
    return !m_channel.m_pathLossTrace.IsEmpty() || !m_channel.m_gainTrace.IsEmpty();
}

MampSpectrumChannel::Budget::Share
MampSpectrumChannel::Budget::Pass(const Ptr<SpectrumSignalParameters>& signal,
                                  const mamp::End* gnb,
                                  const mamp::End& ue,
                                  bool traces)
{
    if (m_channel.HasFilter() && m_channel.IsFiltered(signal, ue.phy))
    {
        return {-INFINITY};
    }
    const Ptr<MobilityModel> from = gnb ? gnb->mobility : signal->txPhy->GetMobility();
    double pathDb = gnb ? m_channel.m_links->Get(*gnb, ue).gainDb : 0;
    if (!gnb || HasAddedLoss())
    {
        const Ptr<PropagationLossModel>& chain = m_channel.m_propagationLoss;
        m_ownLoss->knownDb = gnb ? std::optional(pathDb) : std::nullopt;
        pathDb = chain ? chain->CalcRxPower(0, from, ue.mobility) : 0;
        if (std::exchange(m_ownLoss->knownDb, std::nullopt) && !std::exchange(m_isReplaced, true))
        {
            mamp::WarnOnce("the channel's PropagationLossModel was set after its first base "
                           "station, so it replaces the links' own path loss and shadowing; "
                           "AddPropagationLossModel() adds to them");
        }
    }
    const double antennaDb =
        signal->txAntenna
            ? signal->txAntenna->GetGainDb(Angles(ue.mobility->GetPosition(), from->GetPosition()))
            : 0;
    Share share{antennaDb + pathDb};
    if (traces && IsTraced())
    {
        m_channel.m_gainTrace(from, ue.mobility, antennaDb, 0, pathDb, -share.gainDb);
        m_channel.m_pathLossTrace(signal->txPhy, ue.phy, -share.gainDb);
    }
    MampRequire(share.gainDb < INFINITY,
                "a loss model of the channel has given a power that is not a number, or infinite");
    if (-share.gainDb > m_channel.m_maxLossDb)
    {
        return {-INFINITY};
    }
    if (m_channel.HasSpectrumLoss())
    {
        CheckArrayLoss(signal, gnb, ue);
        const Ptr<SpectrumValue> sent = std::exchange(signal->psd, m_spectrum);
        const Eigen::ArrayXd before = share.GetGain() * mamp::AsArray(*sent);
        mamp::AsArray(*m_spectrum) = before;
        m_channel.ApplySpectrumLoss(signal, from, *ue.phy);
        share.blocks =
            (before > 0).select(mamp::AsArray(*std::exchange(signal->psd, sent)) / before, 0);
        MampRequire(share.blocks.allFinite() && share.blocks.minCoeff() >= 0,
                    "a spectrum loss model of the channel has given a power that is negative or "
                    "not finite");
    }
    return share;
}

void
MampSpectrumChannel::Budget::CheckArrayLoss(const Ptr<SpectrumSignalParameters>& signal,
                                            const mamp::End* gnb,
                                            const mamp::End& ue)
{
    const Ptr<Object> model = m_channel.GetArrayLoss();
    if (model && ue.combiner.size() == 0)
    {
        // The link gives a stock array no weights, but the model may be handed them.
        mamp::SetWeights(*ue.antenna, Eigen::VectorXcd::Ones(ue.branches).normalized());
    }
    if (!model || !gnb || model == m_checked)
    {
        return;
    }
    mamp::RefuseMisfit(mamp::ListArrayModels(m_channel));
    const auto getPower = [&](const Eigen::VectorXcd& weights) {
        mamp::SetWeights(*gnb->antenna, weights);
        const Ptr<SpectrumSignalParameters> copy = signal->Copy();
        m_channel.ApplySpectrumLoss(copy, gnb->mobility, *ue.phy);
        return Sum(*copy->psd);
    };
    // ns-3's own channels need more set-up than a trial could count on.
    const std::string name = model->GetInstanceTypeId().GetName();
    bool appliesBeams = DynamicCast<ThreeGppSpectrumPropagationLossModel>(model) ||
                        name.find("Sionna") != std::string::npos;
    if (!appliesBeams)
    {
        const Eigen::VectorXcd weights = mamp::GetWeights(*gnb->antenna);
        const double silent = getPower(0 * weights);
        const double loud = getPower(weights);
        appliesBeams = loud > 0 && !(silent > 0);
        if (!(loud > 0))
        {
            return; // it blocks this link, so the next one has to tell
        }
    }
    MampRequire(!appliesBeams,
                name,
                " applies the arrays' weights to a channel of its own, which a MampSpectrumChannel "
                "would then do a second time, and it has no channel matrix for the users' reports. "
                "Give its rays to the channel's RaySource as a MampRaySource");
    m_checked = model;
}

MampSpectrumChannel::Budget::Share
MampSpectrumChannel::Budget::Probe(const mamp::End& gnb, const mamp::End& ue)
{
    if (gnb.IsDisposed() || ue.IsDisposed() || ue.isDeaf)
    {
        return {-INFINITY};
    }
    if (m_channel.HasFilter() || m_channel.HasSpectrumLoss())
    {
        m_probe->txPhy = gnb.phy;
        *m_probe->psd = static_cast<const MampGnbPhy&>(*gnb.phy).GetTxPowerW() /
                        m_channel.m_carrier.GetBandwidth();
    }
    return Pass(m_probe, &gnb, ue, false);
}

double
MampSpectrumChannel::Budget::GetMeanDb(const mamp::End& gnb, const mamp::End& ue)
{
    const Share share = Probe(gnb, ue);
    return share.gainDb + (share.blocks.size() > 0 ? MampToDb(share.blocks.mean()) : 0);
}

} // namespace ns3
