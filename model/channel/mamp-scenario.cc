// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-scenario.h"

#include "../common/mamp-text.h"
#include "../common/mamp-warn-once.h"
#include "mamp-channel-names.h"

#include <cmath>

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

double
GetUrbanLos(double distance, double decay)
{
    return distance <= 18 ? 1 : 18 / distance + std::exp(-distance / decay) * (1 - 18 / distance);
}

double
GetUmiLos(double distance, double /* ueHeight */)
{
    return GetUrbanLos(distance, 36);
}

double
GetUmaLos(double distance, double ueHeight)
{
    return GetUrbanLos(distance, 63) * (1 + GetUmaLift(distance, ueHeight));
}

double
GetRmaLos(double distance, double /* ueHeight */)
{
    return std::exp((10 - distance) / 1000);
}

double
GetOpenOfficeLos(double distance, double /* ueHeight */)
{
    return distance <= 49 ? std::exp((5 - distance) / 70.8)
                          : 0.54 * std::exp((49 - distance) / 211.7);
}

double
GetMixedOfficeLos(double distance, double /* ueHeight */)
{
    return distance < 6.5 ? std::exp((1.2 - distance) / 4.7)
                          : 0.32 * std::exp((6.5 - distance) / 32.6);
}

const std::vector<Scenario>&
GetScenarios()
{
    // clang-format off
    static const std::vector<Scenario> scenarios{
        {"UMi-StreetCanyon",
         Make<ThreeGppUmiStreetCanyonChannelConditionModel, ThreeGppUmiStreetCanyonPropagationLossModel>,
         10, 1.5, 10, {10, 10}, {1.5, 22.5}, {10, 5000}, 100e9, 25, GetUmiLos, 50, {12, 15, 15}, GetUmiLoss, GetUmiZenith, 2e9},
        {"UMa",
         Make<ThreeGppUmaChannelConditionModel, ThreeGppUmaPropagationLossModel>,
         25, 1.5, 35, {25, 25}, {1.5, 22.5}, {10, 5000}, 100e9, 25, GetUmaLos, 50, {40, 50, 15}, GetUmaLoss, GetUmaZenith, 6e9},
        {"RMa",
         Make<ThreeGppRmaChannelConditionModel, ThreeGppRmaPropagationLossModel>,
         35, 1.5, 35, {10, 150}, {1, 10}, {10, 5000}, 30e9, 10, GetRmaLos, 60, {50, 60, 15}, GetRmaLoss, GetRmaZenith, 0},
        {"InH-OfficeOpen",
         Make<ThreeGppIndoorOpenOfficeChannelConditionModel, ThreeGppIndoorOfficePropagationLossModel>,
         3, 1, 1, {3, 3}, {0, 3}, {1, 150}, 100e9, 0, GetOpenOfficeLos, 10, {10, 10, 10}, GetOfficeLoss, nullptr, 6e9},
        {"InH-OfficeMixed",
         Make<ThreeGppIndoorMixedOfficeChannelConditionModel, ThreeGppIndoorOfficePropagationLossModel>,
         3, 1, 1, {3, 3}, {0, 3}, {1, 150}, 100e9, 0, GetMixedOfficeLos, 10, {10, 10, 10}, GetOfficeLoss, nullptr, 6e9}};
    // clang-format on
    return scenarios;
}

} // namespace

const Scenario&
Scenario::Find(const std::string& name)
{
    const std::string wanted = name.empty() ? USUAL_SCENARIO : name;
    for (const Scenario& scenario : GetScenarios())
    {
        if (Lower(wanted) == Lower(scenario.name) ||
            Lower(wanted + "-StreetCanyon") == Lower(scenario.name))
        {
            return scenario;
        }
    }
    MampFail("unknown scenario '",
             wanted,
             "': expected RMa, UMa, UMi-StreetCanyon, InH-OfficeOpen or InH-OfficeMixed");
}

bool
Scenario::IsOffice() const
{
    return StartsWith(name, "InH");
}

bool
Scenario::IsUrban() const
{
    return StartsWith(name, "UM");
}

bool
Scenario::HasFixedWalls(const std::string& asked, double frequency, double highLossShare) const
{
    MampRequire(asked == "auto" || asked == "fixed" || asked == "materials",
                "unknown walls '",
                asked,
                "': expected auto, fixed or materials");
    MampRequire(asked != "fixed" || (IsUrban() && highLossShare == 0),
                "fixed walls are for UMi and UMa, and have no high-loss kind");
    return asked == "fixed" ||
           (asked == "auto" && IsUrban() && frequency < 6e9 && highLossShare == 0);
}

ScenarioModels
Scenario::MakeModels(const std::string& condition, double frequency) const
{
    MampRequire(frequency >= LOWEST_FREQUENCY && frequency <= highestFrequency,
                "the frequency is ",
                frequency,
                " Hz, but the 3GPP ",
                name,
                " model holds from ",
                LOWEST_FREQUENCY,
                " to ",
                highestFrequency,
                " Hz");
    if (name == "RMa" && frequency > 7e9)
    {
        WarnOnce("the rays of the 3GPP RMa model hold only up to 7 GHz");
    }
    ScenarioModels models = make();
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
    return models;
}

void
RangeCheck::operator()(const Scenario& scenario, double distance, double gnbHeight, double ueHeight)
{
    const auto check = [&](size_t kind, const char* what, double value, Scenario::Range range) {
        constexpr double rounding = 1e-6;
        if ((value < range.low - rounding || value > range.high + rounding) && !m_warned[kind])
        {
            m_warned[kind] = true;
            WarnOnce(what,
                     " of ",
                     value,
                     " m is outside the 3GPP ",
                     scenario.name,
                     " model, which holds ",
                     range.low == range.high ? "at " : MampText("from ", range.low, " to "),
                     range.high,
                     " m");
        }
    };
    check(0, "a base station height", gnbHeight, scenario.gnbHeights);
    check(1, "a user height", ueHeight, scenario.ueHeights);
    check(2,
          "a distance",
          scenario.IsOffice() ? std::hypot(distance, gnbHeight - ueHeight) : distance,
          scenario.distances);
}

} // namespace ns3::mamp
