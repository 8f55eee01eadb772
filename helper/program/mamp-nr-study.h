// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_NR_STUDY_H
#define MAMP_NR_STUDY_H

#include "mamp-umi-study.h"

#include <optional>

namespace ns3
{

/**
 * @ingroup mamp
 * Runs MampUmiStudy's arrays through 5G-LENA's whole stack, with saturating UDP both ways. It takes
 * the duration, layout, carrier, channel, power and feedback timing from the same settings as that
 * study, and draws the same links.
 *
 * Each run ends in Simulator::Destroy(), after an error too, so a study cannot be part of a larger
 * simulation.
 */
class MampNrStudy : public Object, public MampSettingsHolder
{
  public:
    /** What a user got in one direction after the warm-up. Means are empty without a block. */
    struct Flow
    {
        double throughputMbps{0};         ///< Payload that its sink received
        std::optional<double> meanSinrDb; ///< The mean of the linear SINR over its transport blocks
        std::optional<double> meanMcs;    ///< The mean MCS of first transmissions
        std::optional<double> bler;       ///< The share of first transmissions that failed
        MampDelays delays{};              ///< The delays of the packets that arrived
    };

    /** One user. */
    struct UserResult
    {
        uint32_t cell{0}; ///< Its cell, from 0
        Flow downlink;    ///< What it got from a remote host
        Flow uplink;      ///< What that host got from it
    };

    /** @return the object TypeId */
    static TypeId GetTypeId();

    /** Throw MampError at once if Run() would refuse the settings. */
    void Check() const;

    /**
     * @param contender the array and codebook of every base station, from MampUmiStudy::Prepare()
     * @return each user's result
     */
    std::vector<UserResult> Run(const MampUmiStudy::Contender& contender) const;

    /**
     * Run with 5G-LENA's own antenna and its default BeamformingMethod.
     * @param elements uncoupled dipoles in a line, half a wavelength apart; from 1 to 1024
     * @return each user's result
     */
    std::vector<UserResult> RunStock(uint32_t elements) const;

    /** @return one line on the layout, the carrier and the traffic */
    std::string Describe() const;

  private:
    /** @return Run() of a contender, or if that is null RunStock() */
    std::vector<UserResult> Simulate(const MampUmiStudy::Contender* contender,
                                     uint32_t elements) const;
    /** @return the type behind the Scheduler attribute */
    TypeId FindScheduler() const;
    /** @return the share of slots that are not of a kind */
    double GetShareWithout(const std::string& kind) const;
    /** @return a user's power in dBm */
    double GetUePower() const;

    std::string m_scheduler; ///< The scheduler's name, such as TdmaRR
    std::string m_pattern;   ///< The pattern of TDD slots
    double m_uePower{0};     ///< The most power that a user sends, in dBm
    bool m_uplink{true};     ///< Whether users send
};

} // namespace ns3

#endif // MAMP_NR_STUDY_H
