// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-server-watch.h"

#include "../common/mamp-warn-once.h"

#include "ns3/simulator.h"

namespace ns3
{

/// Well above what shadowing does to a user who walks for a second.
constexpr double HANDOVER_DB = 15;

MampSpectrumChannel::ServerWatch::ServerWatch(MampSpectrumChannel& channel)
    : m_channel(channel)
{
}

void
MampSpectrumChannel::ServerWatch::SetServer(const mamp::End* gnb, const mamp::End& ue)
{
    m_channel.m_links->Draw();
    m_watched.erase(ue.index);
    if (gnb)
    {
        m_watched.emplace(ue.index, Watched{gnb, &ue, GetDeficitDb(*gnb, ue)});
    }
}

double
MampSpectrumChannel::ServerWatch::GetDeficitDb(const mamp::End& gnb, const mamp::End& ue) const
{
    const double ownDb = m_channel.m_budget->GetMeanDb(gnb, ue);
    double bestDb = ownDb;
    for (const mamp::Site& site : m_channel.m_links->GetSites())
    {
        if (site.gnbs[0] != &gnb)
        {
            bestDb = std::max(bestDb, m_channel.m_budget->GetMeanDb(*site.gnbs[0], ue));
        }
    }
    return bestDb == ownDb ? 0 : bestDb - ownDb;
}

void
MampSpectrumChannel::ServerWatch::Check()
{
    for (auto each = m_watched.begin(); each != m_watched.end() && !m_hasWarned;)
    {
        auto& [gnb, ue, firstDeficitDb, surveys] = each->second;
        // In a large network it is enough to look with each metre or second.
        const uint64_t now = m_channel.m_links->CountSurveys(*ue);
        const bool looks = std::exchange(surveys, now) != now || m_channel.m_farShare == 0;
        // A script may have chosen a poor cell on purpose, so only what has changed since counts.
        if (const double deficitDb = looks ? GetDeficitDb(*gnb, *ue) : 0;
            deficitDb > firstDeficitDb + HANDOVER_DB || (gnb->IsDisposed() && !ue->IsDisposed()))
        {
            m_hasWarned = true;
            mamp::WarnOnce(
                "at ",
                Simulator::Now().GetSeconds(),
                " s, the cell of node ",
                GetNodeId(*ue),
                std::isinf(deficitDb) || gnb->IsDisposed()
                    ? " no longer reaches it"
                    : MampText(" has become ", std::round(deficitDb), " dB worse than another"),
                ". With no handover, it and any others stay where they "
                "attached; give --handover, or set ns3::MampHelper::Handover");
        }
        each = ue->IsDisposed() ? m_watched.erase(each) : std::next(each);
    }
}

} // namespace ns3
