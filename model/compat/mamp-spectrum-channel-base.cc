// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-spectrum-channel-base.h"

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
MampSpectrumChannelBase::HasFilterOrSpectrumLoss() const
{
#if MAMP_NS3_MINOR < 39
    return bool(m_spectrumPropagationLoss);
#else
    return m_spectrumPropagationLoss || m_filter;
#endif
}

void
MampSpectrumChannelBase::ApplySpectrumLoss(Ptr<SpectrumSignalParameters> params,
                                           const SpectrumPhy& receiver) const
{
    if (!m_spectrumPropagationLoss)
    {
        return;
    }
#if MAMP_NS3_MINOR < 37
    const auto& signal = params->psd;
#else
    const auto& signal = params;
#endif
    params->psd =
        m_spectrumPropagationLoss->CalcRxPowerSpectralDensity(signal,
                                                              params->txPhy->GetMobility(),
                                                              receiver.GetMobility());
}

} // namespace ns3
