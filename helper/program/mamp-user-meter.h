// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_USER_METER_H
#define MAMP_USER_METER_H

#include "mamp-umi-study.h"

#include "ns3/mamp-decibel.h"
#include "ns3/mamp-gnb-net-device.h"
#include "ns3/mamp-ue-net-device.h"
#include "ns3/net-device-container.h"
#include "ns3/simulator.h"

namespace ns3::mamp
{

/** @return whether a level in dB is that of a signal, and not what stands for none */
inline bool
IsSignal(double db)
{
    return std::isfinite(db) && db > MampToDb(0);
}

/** Sums up one user's traces after the warm-up. */
class UserMeter : public SimpleRefCount<UserMeter>
{
  public:
    UserMeter(uint32_t index, Time start, const MampUmiStudy::SinrObserver& observer)
        : m_index(index),
          m_start(start),
          m_observer(observer)
    {
    }

    void Sinr(const MampSinrRecord& record)
    {
        if (Simulator::Now() <= m_start)
        {
            return;
        }
        ++m_slots;
        m_layers += record.rank;
        m_snr += MampFromDb(record.snrDb);
        m_sinr += MampFromDb(record.sinrDb);
        if (m_observer)
        {
            m_observer((Simulator::Now() - m_start).GetNanoSeconds() / 1e9, m_index, record);
        }
    }

    void Block(const MampTransportBlockRecord& record)
    {
        if (Simulator::Now() > m_start && record.transmission == 1)
        {
            ++m_blocks;
            m_failures += record.decoded ? 0 : 1;
            m_mcs += record.mcs;
            AddLevel(m_effectiveDb, record.effectiveSinrDb);
        }
    }

    void Report(const MampReportRecord& record)
    {
        ++m_reports;
        m_reportedSnr += MampFromDb(record.trueSnrDb);
        m_reportedSinr += MampFromDb(record.trueSinrDb);
        AddLevel(m_reportedDb, record.trueSinrDb);
    }

    void Handover(const MampHandoverRecord& /* record */)
    {
        m_handovers += Simulator::Now() > m_start ? 1 : 0;
    }

    void Fill(MampUmiStudy::UserResult& result) const
    {
        const double reports = std::max(m_reports, 1.0);
        result.slots = m_slots;
        result.handovers = m_handovers;
        result.meanRank = m_slots > 0 ? m_layers / m_slots : 0;
        result.meanSnrDb = MampToDb(m_slots > 0 ? m_snr / m_slots : m_reportedSnr / reports);
        result.meanSinrDb = MampToDb(m_slots > 0 ? m_sinr / m_slots : m_reportedSinr / reports);
        const auto& [sumDb, levels] = m_blocks > 0 ? m_effectiveDb : m_reportedDb;
        result.effectiveSinrDb = levels > 0 ? sumDb / levels : MampToDb(0);
        result.bler = m_failures / std::max(m_blocks, 1.0);
        result.meanMcs = m_mcs / std::max(m_blocks, 1.0);
    }

  private:
    /** Add to a sum and a count, unless there was no signal: that would swamp a mean in dB. */
    static void AddLevel(std::pair<double, double>& levels, double db)
    {
        if (IsSignal(db))
        {
            levels = {levels.first + db, levels.second + 1};
        }
    }

    uint32_t m_index;
    Time m_start;
    MampUmiStudy::SinrObserver m_observer;
    uint64_t m_slots{0};
    uint32_t m_handovers{0};
    double m_layers{0};
    double m_snr{0};
    double m_sinr{0};
    double m_blocks{0};
    double m_failures{0};
    double m_mcs{0};
    std::pair<double, double> m_effectiveDb{0, 0};
    double m_reports{0};
    std::pair<double, double> m_reportedDb{0, 0};
    double m_reportedSnr{0};
    double m_reportedSinr{0};
};

/**
 * Note how a user is placed, in the terms by which TR 38.901 calibrates simulators.
 * @param gainsDb to each cell with its antenna; empty to go by path gains
 */
inline void
MeasurePlace(const MampUeNetDevice& ue,
             const NetDeviceContainer& gnbs,
             const Eigen::VectorXd& gainsDb,
             MampUmiStudy::UserResult& result)
{
    MampSpectrumChannel& channel = *ue.GetPhy()->GetChannel();
    double signal = 0;
    double rest = ue.GetPhy()->GetNoiseDensity() * channel.GetCarrier().GetBandwidth();
    for (uint32_t cell = 0; cell < gnbs.GetN(); ++cell)
    {
        const MampGnbPhy& gnb = *DynamicCast<MampGnbNetDevice>(gnbs.Get(cell))->GetPhy();
        const double gainDb =
            gainsDb.size() > 0 ? gainsDb(cell) : channel.GetPathGainDb(gnb, *ue.GetPhy());
        const bool serves = gnbs.Get(cell) == ue.GetGnb();
        (serves ? signal : rest) += gnb.GetTxPowerW() * MampFromDb(gainDb);
        if (serves)
        {
            result.cell = cell;
            result.couplingLossDb = -gainDb;
        }
    }
    result.node = ue.GetNode()->GetId();
    result.geometryDb = MampToDb(signal / rest);
}

} // namespace ns3::mamp

#endif // MAMP_USER_METER_H
