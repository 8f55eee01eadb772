// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RESULT_H
#define MAMP_RESULT_H

#include "ns3/mamp-settings.h"
#include "ns3/nstime.h"
#include "ns3/vector.h"

#include <vector>

namespace ns3
{

/**
 * @ingroup mamp
 * The delays of some packets, each kept to three significant digits.
 */
class MampDelays
{
  public:
    /** @param delay of one more packet */
    void Add(Time delay);
    /** @param others more packets, such as another user's */
    void Add(const MampDelays& others);
    /** @return the number of packets */
    uint64_t GetCount() const;

    /**
     * @param percent from 0 to 100
     * @return the least delay that this share of the packets keep within, in ms; throws MampError
     * if there are none
     */
    double GetPercentileMs(double percent) const;

  private:
    std::map<int64_t, uint64_t> m_counts; ///< The number of packets with each delay in ns
};

/**
 * @ingroup mamp
 * What one user got after the warm-up.
 */
struct MampUserResult
{
    uint32_t cell{0};         ///< Its first cell, from 0
    double throughputMbps{0}; ///< The payload that its sinks received, over the whole measurement
    /// The mean of the linear SNR over its slots, or else over its reports' true SNRs.
    double meanSnrDb{0};
    double meanSinrDb{0};     ///< The mean of the linear SINR, over the same slots or reports
    double bler{0};           ///< The share of first transmissions that failed; 0 if it had none
    double meanMcs{0};        ///< The mean MCS of first transmissions; 0 if it had none
    uint64_t slots{0};        ///< The number of slots that it was sent
    double couplingLossDb{0}; ///< The loss from its first cell, with no antenna but a sector's
    double geometryDb{0};     ///< The SINR that coupling losses give when every cell is busy
    double meanRank{0};       ///< The mean number of layers in its slots; 0 if it had none
    uint32_t node{0};         ///< Its node's id, by which traces name it
    /// The mean in dB over its first transmissions, or else over its reports' true SINRs.
    double effectiveSinrDb{0};
    uint32_t handovers{0};       ///< The number of handovers that it began
    uint32_t files{0};           ///< The number of files that it asked for
    uint32_t unfinishedFiles{0}; ///< The number of its files that were not whole at the end
    /// The mean over its files of the bits that arrived, over the time from asking to the last.
    double perceivedMbps{0};
    double offeredMbps{0}; ///< The size of the files that it asked for, over the measurement
    bool isIdle{false};    ///< Whether it had no traffic, asked for no file, or had left
    MampDelays delays{};   ///< The delays of the packets that its sinks received
    double feedbackBps{0}; ///< The bits of the reports that it sent, in a second
    double powerW{0};      ///< The mean draw of its receiver's front end; 0 on another radio
    Vector position{};     ///< Where it started, in metres
};

/**
 * @ingroup mamp
 * What a network carried after the warm-up, from a MampMeter or a MampUmiStudy.
 */
struct MampResult
{
    std::vector<MampUserResult> users; ///< Each user, in the order of installation
    double throughputMbps;             ///< The throughput of all users together
    double powerW;                     ///< The mean draw of all base stations together
    std::string name{};                ///< The name of the run or its array, for tables
    uint32_t rfChains{0};              ///< The RF chains of each base station; 0 if they differ
    /// The helper's settings. A study adds its array's frequency, counts, loads, feed, bits and
    /// layers.
    MampSettings settings{};
    /// The warnings about this result, such as that something other than the radio limited it.
    std::vector<std::string> caveats{};
    double peakVoltage{0};     ///< The highest voltage across a MampPart; 0 without one
    double utilisation{0};     ///< The share of all cells' slots that were given to a user
    uint32_t cells{1};         ///< The number of base stations; 0 if the radio is not this module's
    std::string description{}; ///< A script's network in words; empty if the settings describe it

    /** @return one line on the network that ran */
    std::string Describe() const;
};

} // namespace ns3

#endif // MAMP_RESULT_H
