// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_HANDOVER_H
#define MAMP_HANDOVER_H

#include "../phy/mamp-active-codebook.h"
#include "mamp-cell-selection.h"
#include "mamp-ue-net-device.h"

namespace ns3::mamp
{

/** Hands users over when another cell stays stronger than their own, as by NR's event A3. */
class HandoverRule
{
  public:
    /** As the attributes of MampHelper have them. */
    struct Settings
    {
        double hysteresisDb; ///< By which another cell must lead
        Time timeToTrigger;  ///< For how long
        Time interruption;   ///< Of each handover
        bool isDirect;       ///< See CellSelection
    };

    /** Measure once for each user that one of some cells serves, and hand over those that are due.
     */
    void Apply(const std::vector<Ptr<MampGnbNetDevice>>& gnbs,
               const std::vector<Ptr<MampUeNetDevice>>& ues,
               const Settings& settings);

  private:
    std::unique_ptr<CellSelection> m_cells; ///< Of those that are powered
    /// Those cells, each with its codebook on its array, and the cosine of its tilt.
    std::vector<std::tuple<Ptr<MampGnbNetDevice>, std::shared_ptr<const ActiveCodebook>, double>>
        m_versions;
    bool m_isDirect{false}; ///< For which they are ranked
    /// For each user: the cells that lead its own by the hysteresis, each with the time since which
    /// it has.
    std::vector<std::vector<std::pair<Ptr<MampGnbNetDevice>, Time>>> m_leaders;
    std::vector<Ptr<MampGnbNetDevice>> m_servers; ///< For each user: the cell that those lead
    std::vector<Time> m_busyUntil;                ///< The end of each one's last interruption
};

} // namespace ns3::mamp

#endif // MAMP_HANDOVER_H
