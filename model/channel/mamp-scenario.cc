// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-scenario.h"

#include "ns3/mamp-error.h"

#include <map>

namespace ns3::mamp
{

namespace
{

/** A stock condition model whose cache can be emptied. */
template <typename Model>
class Forgetful : public Model
{
  public:
    void Forget()
    {
        Model::DoDispose();
    }
};

template <typename Condition, typename PathLoss>
ScenarioModels
Make()
{
    const auto condition = CreateObject<Forgetful<Condition>>();
    return {condition, CreateObject<PathLoss>(), [condition] { condition->Forget(); }};
}

} // namespace

ScenarioModels
MakeScenarioModels(const std::string& scenario, const std::string& condition, double frequency)
{
    const std::map<std::string, ScenarioModels (*)()> makers{
        {"RMa", Make<ThreeGppRmaChannelConditionModel, ThreeGppRmaPropagationLossModel>},
        {"UMa", Make<ThreeGppUmaChannelConditionModel, ThreeGppUmaPropagationLossModel>},
        {"UMi-StreetCanyon",
         Make<ThreeGppUmiStreetCanyonChannelConditionModel,
              ThreeGppUmiStreetCanyonPropagationLossModel>},
        {"InH-OfficeOpen",
         Make<ThreeGppIndoorOpenOfficeChannelConditionModel,
              ThreeGppIndoorOfficePropagationLossModel>},
        {"InH-OfficeMixed",
         Make<ThreeGppIndoorMixedOfficeChannelConditionModel,
              ThreeGppIndoorOfficePropagationLossModel>}};
    const auto maker = makers.find(scenario);
    MampRequire(maker != makers.end(),
                "unknown scenario '",
                scenario,
                "': expected RMa, UMa, UMi-StreetCanyon, InH-OfficeOpen or InH-OfficeMixed");
    const double highest = scenario == "RMa" ? 30e9 : 100e9;
    MampRequire(frequency >= 0.5e9 && frequency <= highest,
                "the frequency is ",
                frequency,
                " Hz, but the 3GPP ",
                scenario,
                " model holds from 5e+08 to ",
                highest,
                " Hz");

    ScenarioModels models = maker->second();
    if (condition == "los")
    {
        models.condition = CreateObject<AlwaysLosChannelConditionModel>();
    }
    else if (condition == "nlos")
    {
        models.condition = CreateObject<NeverLosChannelConditionModel>();
    }
    else
    {
        MampRequire(condition == "auto",
                    "unknown condition '",
                    condition,
                    "': expected los, nlos or auto");
    }
    models.pathLoss->SetFrequency(frequency);
    models.pathLoss->SetChannelConditionModel(models.condition);
    return models;
}

} // namespace ns3::mamp
