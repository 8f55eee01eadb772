// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_USER_METER_H
#define MAMP_USER_METER_H

#include "mamp-result.h"

#include "ns3/application.h"
#include "ns3/mamp-decibel.h"
#include "ns3/mamp-link-records.h"
#include "ns3/node.h"
#include "ns3/packet.h"

namespace ns3::mamp
{

/** @return whether a level in dB is that of a signal, and not what stands for none */
inline bool
IsSignal(double db)
{
    return std::isfinite(db) && db > MampToDb(0);
}

/** Sums up one direction of one user after the warm-up, on any radio. */
class UserMeter : public SimpleRefCount<UserMeter>
{
  public:
    /** @param start the end of the warm-up @param node whose sinks all count; may be null */
    UserMeter(Time start, Ptr<Node> node);

    /** Count what an application receives, if it is a sink. */
    void Follow(Ptr<Application> application);
    /** Follow the node's applications that are new. @return whether there were any */
    bool FindSinks();
    /** @return whether it follows a sink */
    bool HasSink() const;

    /** Count a slot that the user was sent. */
    void Sinr(const MampSinrRecord& record);
    /** Count an attempt to decode. */
    void Block(const MampTransportBlockRecord& record);
    /** Count a report's bits, and the levels of a user that gets no slot. */
    void Report(const MampReportRecord& record);
    /** Count a change of cell. */
    void Handover(const MampHandoverRecord& record);

    /** @param length of the measurement @return all so far */
    MampUserResult Read(Time length) const;

    MampUserResult place; ///< The figures that are known at attachment

  private:
    /** The mean of some values. */
    struct Mean
    {
        double sum{0};   ///< The values together
        double count{0}; ///< Their number

        /** Take one more. */
        void Add(double value);
        /** @return their mean, or another value if there are none */
        double GetOr(double none) const;
    };

    /** Count what a sink has received. */
    void Receive(Ptr<const Packet> packet);

    Time m_start;               ///< The end of the warm-up
    Ptr<Node> m_node;           ///< The node whose sinks count; may be null
    uint32_t m_seen{0};         ///< The number of its applications that have been looked at
    bool m_hasSink{false};      ///< Whether any application is followed
    uint64_t m_bytes{0};        ///< The payload that has arrived
    uint64_t m_feedbackBits{0}; ///< The bits of the reports that were sent
    MampDelays m_delays;        ///< The delays of the packets that had a Stamp
    uint32_t m_handovers{0};    ///< The handovers that have begun
    Mean m_rank;                ///< The layers in each slot
    Mean m_snr;                 ///< The linear SNR of each slot
    Mean m_sinr;                ///< The linear SINR of each slot
    Mean m_failed;              ///< 1 for each first transmission that failed, and 0 for the others
    Mean m_mcs;                 ///< The MCS of each first transmission
    Mean m_effectiveDb;         ///< The effective SINR of each first transmission that had a signal
    Mean m_reportedSnr;         ///< The true linear SNR of each report
    Mean m_reportedSinr;        ///< The true linear SINR of each report
    Mean m_reportedDb;          ///< The true SINR in dB of each report that had a signal
};

} // namespace ns3::mamp

#endif // MAMP_USER_METER_H
