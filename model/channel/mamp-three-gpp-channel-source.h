// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_THREE_GPP_CHANNEL_SOURCE_H
#define MAMP_THREE_GPP_CHANNEL_SOURCE_H

#include "mamp-channel-source.h"
#include "mamp-ray-source.h"

#include "ns3/node-container.h"

#include <optional>

namespace ns3
{

/**
 * @ingroup mamp
 * Training channels from 3GPP's rays, or those of a MampRaySource, without path loss. Each sample
 * is a drop: a user with vertical dipoles at a new random place, with new rays. The defaults are
 * the paper's ring of users in UMi NLOS. A MampTracedRaySource has its own users, which
 * take the place of the attributes for distances, heights and azimuths.
 *
 * The stock model needs nodes, so the first draw of a simulation adds two to the NodeList.
 */
class MampThreeGppChannelSource : public MampChannelSource
{
  public:
    /** @return the object TypeId */
    static TypeId GetTypeId();

    std::vector<MampChannelSet> Draw(const std::vector<MampGeometry>& geometries,
                                     const MampDrawRequest& request) override;

    /**
     * @param forTesting whether to count the users that are kept for testing, or those for training
     * @return how many different users a draw has; empty unless the rays are a
     * MampTracedRaySource's
     */
    std::optional<uint32_t> CountTracedUsers(bool forTesting) const;

  private:
    class Drawing;

    /** Attribute setter. */
    void SetGnbHeight(double height);
    /** Attribute getter. */
    double GetGnbHeight() const;
    /** Attribute setter. */
    void SetUeHeight(double height);
    /** Attribute getter. */
    double GetUeHeight() const;

    std::string m_scenario;         ///< The scenario of TR 38.901
    std::string m_condition;        ///< The line of sight: los, nlos or auto
    std::string m_tables;           ///< The tables of the rays: report or ns-3
    Ptr<MampRaySource> m_raySource; ///< The source of the rays; null for 3GPP's
    double m_distance{0};           ///< The users' greatest distance, in metres
    double m_minDistance{0};        ///< Their least distance, in metres; 0 for a ring
    double m_sectorCentre{0};       ///< The middle of their azimuths, in radians
    double m_sectorWidth{0};        ///< The range of their azimuths, in radians
    double m_gnbHeight{0};          ///< The base station's height in metres; 0 for the scenario's
    double m_ueHeight{0};           ///< The users' height in metres; 0 for the scenario's
    double m_downtilt{0};           ///< The array's tilt, in radians
    double m_bearing{0};            ///< The array's bearing on a traced site, in radians
    uint32_t m_sectors{1};          ///< The number of sectors of a traced site
    uint32_t m_site{0};             ///< The traced site whose users are drawn, from 1; 0 for all
    uint32_t m_receiveAntennas{1};  ///< The number of dipoles at the user
    bool m_atUser{false};   ///< Whether the array is at the user, and those at the base station
    bool m_crossed{false};  ///< Whether each of the dipoles is a crossed pair instead
    uint32_t m_subbands{1}; ///< The number of rows for each antenna
    double m_bandwidth{0};  ///< The width that the subbands divide, in hertz
    bool m_stockMatrices{false}; ///< Whether ns-3 also applies the array
    NodeContainer m_nodes;       ///< The two idle nodes of MampDrawRequest::addsNodes
};

} // namespace ns3

#endif // MAMP_THREE_GPP_CHANNEL_SOURCE_H
