// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_FILE_METER_H
#define MAMP_FILE_METER_H

#include "mamp-umi-study.h"

#include "ns3/simulator.h"

#include <deque>
#include <utility>

namespace ns3::mamp
{

/** One user's files, which are sent in turn, and the throughput that it perceives (TR 36.889,
 * A.1.1). */
class FileMeter
{
  public:
    /** @param bytes of each file @param start before which a file that is asked for does not count
     */
    FileMeter(uint64_t bytes, Time start)
        : m_bytes(bytes),
          m_start(start)
    {
    }

    /** A file is asked for. */
    void Request()
    {
        m_waiting.push_back(Simulator::Now());
    }

    /** Bytes have arrived. */
    void Receive(uint64_t bytes)
    {
        for (m_received += bytes; !m_waiting.empty() && m_received >= m_bytes;
             m_waiting.pop_front())
        {
            m_received -= m_bytes;
            Count(m_waiting.front(), m_bytes);
        }
    }

    /** End the run. A file that is not whole counts with what has arrived of it. */
    void Finish(MampUmiStudy::UserResult& result)
    {
        const uint32_t whole = m_files;
        for (const Time& asked : std::exchange(m_waiting, {}))
        {
            Count(asked, std::exchange(m_received, 0));
        }
        result.files = m_files;
        result.unfinishedFiles = m_files - whole;
        result.perceivedMbps = m_files > 0 ? m_sumMbps / m_files : 0;
    }

  private:
    /** Add a file's throughput. */
    void Count(Time asked, uint64_t bytes)
    {
        if (asked > m_start && asked < Simulator::Now())
        {
            ++m_files;
            m_sumMbps += 8e-6 * bytes / (Simulator::Now() - asked).GetSeconds();
        }
    }

    uint64_t m_bytes;           ///< Of each file
    Time m_start;               ///< Of the measurement
    std::deque<Time> m_waiting; ///< When each file that is not whole was asked for
    uint64_t m_received{0};     ///< Of the first of them
    uint32_t m_files{0};        ///< That count
    double m_sumMbps{0};        ///< Over those
};

} // namespace ns3::mamp

#endif // MAMP_FILE_METER_H
