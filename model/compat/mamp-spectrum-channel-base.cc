// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-spectrum-channel-base.h"

#include "mamp-stock-fading.h"

#include "ns3/mamp-error.h"
#include "ns3/spectrum-phy.h"

namespace ns3
{

Ptr<SpectrumSignalParameters>
#if MAMP_NS3_MINOR < 37
MampSignalParametersBase::Copy()
#else
MampSignalParametersBase::Copy() const
#endif
{
    return Clone();
}

#if MAMP_NS3_MINOR >= 36
void
MampSpectrumChannelBase::RemoveRx(Ptr<SpectrumPhy> phy)
{
    RemoveUe(phy);
    MultiModelSpectrumChannel::RemoveRx(phy);
}
#endif

#if MAMP_NS3_MINOR >= 37
namespace
{

void
CheckSecondModel(Ptr<Object> present, Ptr<Object> added)
{
    MampRequire(added && added != present,
                "a spectrum loss model must not be null, or added twice");
    if (present)
    {
        MampWarn("of a channel's spectrum loss models of one kind, ns-3 applies only the first "
                 "that was added: join them in one model");
    }
}

} // namespace

void
MampSpectrumChannelBase::AddSpectrumPropagationLossModel(Ptr<SpectrumPropagationLossModel> loss)
{
    CheckSecondModel(m_spectrumPropagationLoss, loss);
    SpectrumChannel::AddSpectrumPropagationLossModel(loss);
}

void
MampSpectrumChannelBase::AddPhasedArraySpectrumPropagationLossModel(
    Ptr<PhasedArraySpectrumPropagationLossModel> loss)
{
    CheckSecondModel(m_phasedArraySpectrumPropagationLoss, loss);
    SpectrumChannel::AddPhasedArraySpectrumPropagationLossModel(loss);
}
#endif

#if MAMP_NS3_MINOR >= 41
int64_t
MampSpectrumChannelBase::DoAssignStreams(int64_t stream)
{
    return FixStreams(stream);
}
#endif

bool
MampSpectrumChannelBase::IsFiltered([[maybe_unused]] Ptr<SpectrumSignalParameters> params,
                                    [[maybe_unused]] Ptr<SpectrumPhy> receiver) const
{
#if MAMP_NS3_MINOR < 39
    return false;
#else
    return m_filter && m_filter->Filter(params, receiver);
#endif
}

bool
MampSpectrumChannelBase::HasFilter() const
{
#if MAMP_NS3_MINOR < 39
    return false;
#else
    return bool(m_filter);
#endif
}

bool
MampSpectrumChannelBase::HasSpectrumLoss() const
{
    return m_spectrumPropagationLoss || GetArrayLoss();
}

Ptr<Object>
MampSpectrumChannelBase::GetArrayLoss() const
{
#if MAMP_NS3_MINOR < 36
    return nullptr;
#else
    return m_phasedArraySpectrumPropagationLoss;
#endif
}

void
MampSpectrumChannelBase::ApplySpectrumLoss(Ptr<SpectrumSignalParameters> params,
                                           Ptr<MobilityModel> from,
                                           const SpectrumPhy& receiver) const
{
    if (m_spectrumPropagationLoss)
    {
        params->psd = m_spectrumPropagationLoss->CalcRxPowerSpectralDensity(mamp::AsInput(params),
                                                                            from,
                                                                            receiver.GetMobility());
    }
#if MAMP_NS3_MINOR >= 36
    if (m_phasedArraySpectrumPropagationLoss)
    {
        const mamp::LinkEnd tx{from, DynamicCast<PhasedArrayModel>(params->txPhy->GetAntenna())};
        const mamp::LinkEnd rx{receiver.GetMobility(),
                               DynamicCast<PhasedArrayModel>(receiver.GetAntenna())};
        params->psd =
            tx.antenna
                ? mamp::GetSpectrum(
                      mamp::CallArrayModel(*m_phasedArraySpectrumPropagationLoss, params, tx, rx))
                : params->psd;
    }
#endif
}

} // namespace ns3
