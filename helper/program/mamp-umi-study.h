// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_UMI_STUDY_H
#define MAMP_UMI_STUDY_H

#include "ns3/mamp-array-helper.h"
#include "ns3/mamp-codebook-helper.h"
#include "ns3/mamp-link-records.h"
#include "ns3/nstime.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Compares a MAMP array with fully active ones in packet-level simulations that have the same
 * users, rays, shadowing and power. Every other setting comes from the MampSettings that made the
 * study, or else from the defaults.
 *
 * Each run ends in Simulator::Destroy(), so a study cannot be part of a larger simulation.
 */
class MampUmiStudy : public Object, public MampSettingsHolder
{
  public:
    /** An array to simulate. */
    struct Contender
    {
        std::string name;            ///< Such as mamp or active-8
        MampArray array;             ///< The antenna
        MampCodebook codebook;       ///< Its codebook
        Eigen::MatrixXcd covariance; ///< For pilots; empty for ideal CSI
    };

    /** What one user got after the warm-up. */
    struct UserResult
    {
        uint32_t cell{0};         ///< Its first cell, from 0
        double throughputMbps{0}; ///< Payload that its sink received
        /// The mean of the linear SNR over its slots, or else over its reports' true SNRs.
        double meanSnrDb{0};
        double meanSinrDb{0}; ///< As meanSnrDb, with interference
        double bler{0};       ///< Of first transmissions; 0 if it had none
        double meanMcs{0};    ///< Of first transmissions; 0 if it had none
        uint64_t slots{0};    ///< How many it had
        double couplingLossDb{
            0};               ///< To its first cell, with no fading, and no antenna but a sector's
        double geometryDb{0}; ///< The SINR that such losses give when every cell is busy
        double meanRank{0};   ///< Over its slots; 0 if it had none
        uint32_t node{0};     ///< Its node's id, by which traces name it
        /// The mean in dB over its first transmissions, or else over its reports' true SINRs.
        double effectiveSinrDb{0};
        uint32_t handovers{0};       ///< How many it began
        uint32_t files{0};           ///< That it asked for, with the traffic ftp
        uint32_t unfinishedFiles{0}; ///< Those of them that were not whole at the end
        /// The mean over those files of the bits that arrived, over the time from asking to the
        /// last.
        double perceivedMbps{0};
    };

    /** One run. */
    struct Result
    {
        std::vector<UserResult> users; ///< In the order of their nodes
        double throughputMbps;         ///< Of all users together
        double powerW;                 ///< Mean draw of all base stations together
        std::string name{};            ///< Of the contender
        uint32_t rfChains{0};          ///< Of each base station
        /// What ran, with the contender's own frequency, counts, loads, feed, bits and layers.
        MampSettings settings{};
        /// What limited the throughput other than the radio; see MampSaturationCheck.
        std::vector<std::string> caveats{};
        double peakVoltage{0}; ///< Across a MampPart, at the transmit power; 0 without one
        double utilisation{0}; ///< The share of all cells' slots that were given to a user

        /** @return one line on the layout, the carrier and the traffic that ran */
        std::string Describe() const;
    };

    /// Gets the time since the warm-up in seconds, the user from 0, and what it received.
    using SinrObserver = std::function<void(double, uint32_t, const MampSinrRecord&)>;

    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** @return the MAMP array and the baselines, with codebooks trained for the link or loaded */
    std::vector<Contender> Prepare() const;

    /**
     * @param name for tables and the names of trace files
     * @param array any antenna, whatever the settings describe
     * @return that array with a codebook trained for the link, never loaded
     */
    Contender Prepare(const std::string& name, const MampArray& array) const;

    /**
     * @param contender the array and codebook of every base station, as from Prepare()
     * @param observer told of every slot that a user receives; may be empty
     * @return what the downlink traffic achieved
     */
    Result Run(const Contender& contender, const SinrObserver& observer = {}) const;

    /**
     * @param contender what to simulate
     * @param count how many drops of users; each is the same for every contender
     * @param first the number of the first, to keep separate sets apart
     * @return Run() of each drop, with an RngRun of its own that follows from the present one,
     * and with its number after the prefix of any trace
     */
    std::vector<Result> RunDrops(const Contender& contender,
                                 uint32_t count,
                                 uint32_t first = 0) const;

    /** @return one line on the layout, the carrier and the traffic that the settings ask for */
    std::string Describe() const;

  private:
    /** @return the settings, with this study's own attributes as they are now */
    MampSettings GetStudySettings() const;

    Time m_duration;                 ///< Measured
    Time m_warmUp;                   ///< Before it
    std::string m_transport;         ///< udp or tcp
    std::string m_traffic;           ///< full or ftp
    uint32_t m_fileSize{0};          ///< Bytes
    double m_fileRate{0};            ///< For each user, in a second
    std::string m_codebookFile;      ///< May be empty
    std::string m_baselines;         ///< Element counts
    std::string m_baselineCodebooks; ///< trained or dft
    uint32_t m_subbands{1};          ///< In training
    bool m_adapt{false};             ///< Whether codebooks are retrained online
    std::string m_tracePrefix;       ///< May be empty
    std::string m_pcapPrefix;        ///< May be empty
};

} // namespace ns3

#endif // MAMP_UMI_STUDY_H
