// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_LAYOUT_HELPER_H
#define MAMP_LAYOUT_HELPER_H

#include "ns3/mamp-settings.h"
#include "ns3/node-container.h"
#include "ns3/object.h"
#include "ns3/vector.h"

namespace ns3
{

/**
 * @ingroup mamp
 * Makes and places the nodes of a study, at a scenario's heights: sites on a hexagonal grid, and
 * users that move in straight lines. MampHelper turns the array of a sector's node to face its way.
 * If the channel's rays are a table of paths, the places are that table's.
 */
class MampLayoutHelper : public Object, public MampSettingsHolder
{
  public:
    /** The nodes, with their mobility. */
    struct Nodes
    {
        NodeContainer
            gnbs; ///< One for each sector of each site in turn, from the origin; made first
        NodeContainer ues; ///< Dealt to the sites in turn
    };

    /** @return the object TypeId */
    static TypeId GetTypeId();

    /**
     * @param stream the number of the one random stream; the same gives the same places
     * @return new nodes for the base stations and the users, with their mobility
     */
    Nodes CreateNodes(int64_t stream) const;

    /** @return whether users stand on a ring, rather than all over their hexagons */
    bool IsRing() const;

    /** @return whether indoor users of UMi and UMa are spread over floors */
    bool HasFloors() const;

    /// From a site to a user in UMi, in m (TR 38.901 Table 7.2-1).
    static constexpr double MIN_DISTANCE = 10;

  private:
    std::string m_scenario; ///< May be empty
    double m_gnbHeight{0};  ///< Metres; 0 for the scenario's
    double m_ueHeight{0};   ///< Likewise
    uint32_t m_cells{1};    ///< Sites
    uint32_t m_sectors{1};  ///< At each
    std::string m_floors;   ///< true, false or auto
    uint32_t m_ues{1};      ///< Users in all
    std::string m_layout;   ///< ring, hex or auto
    double m_distance{0};   ///< Metres
    double m_speed{0};      ///< m/s
};

} // namespace ns3

#endif // MAMP_LAYOUT_HELPER_H
