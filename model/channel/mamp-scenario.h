// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SCENARIO_H
#define MAMP_SCENARIO_H

#include "ns3/channel-condition-model.h"
#include "ns3/three-gpp-propagation-loss-model.h"

#include <functional>
#include <string>

namespace ns3::mamp
{

/** The stock models of one TR 38.901 scenario. */
struct ScenarioModels
{
    Ptr<ChannelConditionModel> condition;       ///< Line of sight or not
    Ptr<ThreeGppPropagationLossModel> pathLoss; ///< Set to the frequency and the condition
    std::function<void()> forgetConditions;     ///< Makes the next query draw a condition anew
};

/**
 * \param scenario RMa, UMa, UMi-StreetCanyon, InH-OfficeOpen or InH-OfficeMixed
 * \param condition los, nlos, or auto for the scenario's own probability
 * \param frequency in hertz
 * \return the models; throws MampError where ns-3 would assert
 */
ScenarioModels MakeScenarioModels(const std::string& scenario,
                                  const std::string& condition,
                                  double frequency);

} // namespace ns3::mamp

#endif // MAMP_SCENARIO_H
