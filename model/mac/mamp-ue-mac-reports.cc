// SPDX-License-Identifier: GPL-2.0-or-later

// The part of a user's MAC that estimates the channel, steers a terminal, and reports.

#include "../phy/mamp-receiver.h"
#include "mamp-ue-mac.h"

#include "ns3/log.h"

namespace ns3
{

const mamp::ActiveCodebook&
MampUeMac::FollowCell()
{
    const mamp::CellInformation& cell = *m_attachment.information;
    const mamp::ActiveCodebook& codebook = *cell.GetCodebook();
    const bool isOther = m_prepared != m_estimator.Get();
    if (isOther)
    {
        m_prepared = m_estimator.Get();
        m_prepared->SetStream(m_estimatorStream);
    }
    if (isOther || m_preparedFor.first != codebook.beams || m_preparedFor.second != cell.covariance)
    {
        m_prepared->Prepare(codebook.beams->GetArray(),
                            codebook,
                            cell.covariance ? *cell.covariance : codebook.GetUniformCovariance());
        m_preparedFor = {codebook.beams, cell.covariance};
    }
    return codebook;
}

uint32_t
MampUeMac::CountTries() const
{
    const std::shared_ptr<const mamp::ActiveCodebook>& states = m_phy->GetStates();
    // An estimator that needs no pilots knows every state.
    return states ? std::min(states->GetSize(),
                             m_prepared->GetPilotSymbols() > 0 ? m_triedStates : UINT32_MAX)
                  : 1;
}

bool
MampUeMac::TakeState()
{
    bool hasChanged = false;
    m_states.Collect(Simulator::Now(), [&](const MampCodeword& state) {
        const std::shared_ptr<const mamp::ActiveCodebook>& states = m_phy->GetStates();
        if (states &&
            std::count(states->GetCodewords().begin(), states->GetCodewords().end(), state) >
                0) // unless the codebook has changed since
        {
            const auto array = StaticCast<MampAntennaArray>(m_phy->GetPhasedArray());
            hasChanged = hasChanged || mamp::BeamTable::MustSettle(array->GetCodeword(), state);
            array->SetCodeword(state);
        }
    });
    return hasChanged;
}

void
MampUeMac::Report(const MampSlotReception& reception)
{
    const mamp::CellInformation& cell = *m_attachment.information;
    FollowCell();
    const std::shared_ptr<const mamp::ActiveCodebook> codebook = cell.codebook;
    if (m_started != m_scheme.Get())
    {
        m_started = m_scheme.Get();
        m_started->Restart();
        m_asked = {};
    }
    const Ptr<MampSpectrumChannel> air = m_phy->GetChannel();
    const mamp::UserView::Setting setting{{cell.gnb,
                                           m_node,
                                           codebook->beams->GetArray(),
                                           *codebook,
                                           codebook->version,
                                           GetMaxRank(*codebook, *m_phy),
                                           air->GetCarrier().resourceBlocks,
                                           m_asked.GetFor(*codebook)},
                                          cell,
                                          *m_phy,
                                          *m_prepared};
    if (reception.states.size() > 0)
    {
        Steer(setting, reception);
        return;
    }
    mamp::AverageInterference(m_mean, reception, m_interferenceWeight);
    Send({setting, std::nullopt, m_mean, air->GetChannelMatrix(*cell.phy, *m_phy)});
}

void
MampUeMac::Steer(const mamp::UserView::Setting& setting, const MampSlotReception& reception)
{
    const std::shared_ptr<const mamp::ActiveCodebook> states = m_phy->GetStates();
    m_steering.Start(states);
    const std::vector<uint32_t> tried = m_steering.List(CountTries());
    std::vector<Eigen::MatrixXcd> channels =
        m_phy->GetChannel()->GetChannelMatrices(*setting.cell.phy, *m_phy, tried);
    std::deque<mamp::UserView> views;
    for (size_t k = 0; k < tried.size(); ++k)
    {
        m_prepared->NotifyUeCodeword(tried[k]);
        const MampSlotReception& mean = m_steering.Hear(tried[k], reception, m_interferenceWeight);
        m_steering.Rate(tried[k],
                        views.emplace_back(setting, tried[k], mean, std::move(channels[k])).Rate());
    }
    auto best = views.begin() +
                (std::find(tried.begin(), tried.end(), m_steering.FindBest()) - tried.begin());
    if (best == views.end())
    {
        m_sentBits = 0; // the period went to a trial that lost
        return;
    }
    if (const std::optional<MampBeam> last = setting.known.last; !Send(*best) && last)
    {
        // The cell keeps its beam, so the state has to suit that one.
        best = std::max_element(views.begin(), views.end(), [&](const auto& a, const auto& b) {
            return a.GetPower(*last) < b.GetPower(*last);
        });
    }
    m_steering.Choose(best->state.value_or(0));
    m_states.Post(m_feedbackDelay, states->Get(best->state.value_or(0)));
}

bool
MampUeMac::Send(const mamp::UserView& view)
{
    const std::shared_ptr<const mamp::ActiveCodebook> codebook = m_attachment.information->codebook;
    m_attachment.feedback->noteEstimate(view.GetEstimate());
    MampFeedbackMessage bits;
    std::optional<MampBeam> beam = m_started->Report(view, bits);
    m_sentBits = beam ? bits.GetSize() : 0;
    if (!beam)
    {
        return false;
    }
    mamp::CheckBeam(*beam, view);
    MampReportRecord record = view.Describe(*beam);
    record.bits = bits.GetSize();
    record.lost = m_feedback->GetValue() < m_feedbackLoss;
    for (uint32_t bit = 0; bit < record.bits && m_feedbackBitErrorRate > 0; ++bit)
    {
        if (m_feedback->GetValue() < m_feedbackBitErrorRate)
        {
            bits.Flip(bit);
            record.corrupted = !record.lost;
        }
    }
    NS_LOG_STATIC_TEMPLATE_DEFINE("MampUeMac");
    NS_LOG_DEBUG("reports codeword " << beam->codeword << " of rank " << beam->rank << " and CQI "
                                     << beam->cqi << (record.lost ? ", which is lost" : ""));
    if (!record.lost)
    {
        m_attachment.feedback->reports.Post(
            m_feedbackDelay,
            {m_started, codebook, view.maxRank, std::move(bits), record.corrupted});
    }
    m_asked = {codebook, std::move(beam)};
    m_reportTrace(record);
    return true;
}

} // namespace ns3
