// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_THREE_GPP_MEDIUM_H
#define MAMP_THREE_GPP_MEDIUM_H

#include "../compat/mamp-ray-model.h"
#include "mamp-medium.h"

namespace ns3::mamp
{

/** The links of TR 38.901: our path loss, and the rays that ns-3's own model draws. */
class ThreeGppMedium : public Medium
{
  public:
    /** Throws MampError if the settings contradict each other. */
    explicit ThreeGppMedium(const MediumSettings& settings);

    std::unique_ptr<Propagation> Connect() override;
    double GetGainDb(Ptr<MobilityModel> a, Ptr<MobilityModel> b) override;
    int64_t AssignStreams(int64_t stream) override;
    PathLoss* GetPathLoss() override;

  private:
    class Link;

    const Scenario& m_scenario;                                        ///< Of every link
    bool m_isTraining;                                                 ///< See MediumSettings
    PathLoss m_pathLoss;                                               ///< With the conditions
    Ptr<PinnedCondition> m_condition{CreateObject<PinnedCondition>()}; ///< What m_rays is told
    Ptr<RayModel> m_rays{CreateObject<RayModel>()};                    ///< Draws and keeps the rays
};

} // namespace ns3::mamp

#endif // MAMP_THREE_GPP_MEDIUM_H
