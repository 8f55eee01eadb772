// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_UMI_STUDY_H
#define MAMP_UMI_STUDY_H

#include "ns3/mamp-array-helper.h"
#include "ns3/mamp-codebook-helper.h"
#include "ns3/mamp-link-records.h"
#include "ns3/mamp-result.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Compares a MAMP array with fully active ones in packet-level simulations that have the same
 * users, rays, shadowing and power. Every other setting comes from the MampSettings that made the
 * study, or else from the defaults.
 *
 * Each run ends in Simulator::Destroy(), after an error too, so a study cannot be part of a larger
 * simulation. For a network of your own, use its parts: MampTrafficHelper, MampMeter and
 * MampSummary.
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

    using UserResult = MampUserResult; ///< What one user got after the warm-up
    using Result = MampResult;         ///< One run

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

    Time m_duration;                 ///< The time that is measured
    Time m_warmUp;                   ///< The time before the measurement
    std::string m_transport;         ///< The protocol: udp or tcp
    std::string m_traffic;           ///< The traffic model: full or ftp
    uint32_t m_fileSize{0};          ///< The size of each file, in bytes
    double m_fileRate{0};            ///< The files that each user asks for in a second
    std::string m_codebookFile;      ///< The stored codebook; empty to train one
    std::string m_baselines;         ///< The list of arrays to compare with
    std::string m_baselineCodebooks; ///< Their kind of codebook: trained, dft or type1
    uint32_t m_subbands{1};          ///< The frequencies in each training sample
    bool m_adapt{false};             ///< Whether codebooks are retrained online
    std::string m_tracePrefix;       ///< The prefix of the CSV traces; empty for none
    std::string m_pcapPrefix;        ///< The prefix of the packet captures; empty for none
    std::string m_rayFile;           ///< The file for the rays of the first run; empty for none
};

} // namespace ns3

#endif // MAMP_UMI_STUDY_H
