// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_LINK_ADAPTATION_H
#define MAMP_LINK_ADAPTATION_H

#include "mamp-error-model.h"

#include <array>

namespace ns3::mamp
{

/** Turns SINR into a CQI at the user, and a CQI into an MCS at the base station. */
class LinkAdaptation
{
  public:
    /**
     * @param errorModel gives the thresholds
     * @param table MCS and CQI table, 1 or 2
     * @param resourceElements of a usual slot, on each layer
     * @param targetBler of first transmissions
     */
    LinkAdaptation(Ptr<const MampErrorModel> errorModel,
                   uint32_t table,
                   uint32_t resourceElements,
                   double targetBler);

    /** @return the error model */
    const MampErrorModel& GetErrorModel() const;
    /** @return the number of the MCS and CQI table */
    uint32_t GetTable() const;
    /** @return whether the constructor would give the same thresholds for these, and a model as it
     * is now */
    bool IsFor(const MampErrorModel& errorModel,
               uint32_t resourceElements,
               double targetBler) const;
    /** @return the MCS table */
    const std::vector<MampMcs>& GetMcsTable() const;

    /** @return the highest CQI that decodes nine times in ten on all layers together, or 0 */
    uint32_t GetCqi(const Eigen::ArrayXd& sinr, uint32_t rank) const;
    /** @return the bits that a CQI promises for a resource element, on all layers */
    double GetEfficiency(uint32_t cqi, uint32_t rank) const;

    /** @return the highest MCS that meets the target at the CQI's SINR plus the offset, or 0 */
    uint32_t GetMcs(uint32_t cqi, uint32_t rank, double offsetDb) const;

    /** @return the outer loop's offset after a first transmission at an MCS */
    double UpdateOffset(double offsetDb, double stepDb, uint32_t mcs, bool decoded) const;

  private:
    /** @return an error rate that moves when the model's settings do */
    double Sample() const;

    Ptr<const MampErrorModel> m_errorModel; ///< Gives effective SINRs
    uint32_t m_table;                       ///< 1 or 2
    uint32_t m_resourceElements;            ///< Of a usual slot
    double m_sample{0};                     ///< Sample() when the thresholds were found
    double m_targetBler;                    ///< Of first transmissions
    std::array<std::vector<double>, 2> m_cqiThresholdsDb; ///< For each rank, from CQI 1
    std::array<std::vector<double>, 2> m_mcsThresholdsDb; ///< For each rank, from MCS 0
};

} // namespace ns3::mamp

#endif // MAMP_LINK_ADAPTATION_H
