// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-path-loss.h"

#include "../common/mamp-warn-once.h"
#include "../compat/mamp-compat.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/integer.h"
#include "ns3/mamp-decibel.h"
#include "ns3/object-factory.h"

#include <gsl/gsl_cdf.h>

namespace ns3::mamp
{

namespace
{

/// Our own streams lie far from those that scripts assign, so the stock models keep their numbers.
constexpr int64_t UNASSIGNED_STREAMS = int64_t{1} << 41;
constexpr int64_t ASSIGNED_STREAMS = int64_t{1} << 42;
/// Steps of line of sight in its correlation distance. Finer ones would only make it flicker.
constexpr double SIGHT_STEPS = 10;

} // namespace

void
PinnedCondition::Pin(Ptr<ChannelCondition> condition)
{
    m_pinned = condition;
}

void
PinnedCondition::Pin(bool los, ChannelCondition::O2iConditionValue o2i)
{
    Ptr<ChannelCondition>& known = m_known[{los, o2i}];
    if (!known)
    {
        known = CreateObject<ChannelCondition>(los ? ChannelCondition::LOS : ChannelCondition::NLOS,
                                               o2i);
    }
    m_pinned = known;
}

Ptr<ChannelCondition>
PinnedCondition::GetChannelCondition(Ptr<const MobilityModel> /* a */,
                                     Ptr<const MobilityModel> /* b */) const
{
    return m_pinned;
}

int64_t
PinnedCondition::AssignStreams(int64_t /* stream */)
{
    return 0;
}

PathLoss::PathLoss(const Scenario& scenario,
                   double frequency,
                   const Settings& settings,
                   uint32_t id)
    : m_scenario(scenario),
      m_frequency(frequency),
      m_settings(settings),
      m_models(scenario.MakeModels(settings.condition, frequency)),
      m_asksAgain(settings.model || HasUpdatePeriod(*m_models.condition)),
      m_followsSight(!m_asksAgain && settings.condition == "auto"),
      m_pinned(CreateObject<PinnedCondition>()),
      m_random(
          CreateObjectWithAttributes<UniformRandomVariable>("Stream",
                                                            IntegerValue(UNASSIGNED_STREAMS + id)))
{
    if (settings.model)
    {
        MampRequire(settings.condition != "los" && settings.indoorShare == 0,
                    "a ChannelConditionModel decides on line of sight and on who is indoors, so it "
                    "cannot go with the Condition los or an IndoorShare");
        m_models.condition = settings.model;
    }
    MampRequire(!scenario.IsOffice() || settings.indoorShare == 0,
                "IndoorShare is for users of outdoor base stations, but ",
                scenario.name,
                " is all indoors");
    if (BooleanValue walls;
        m_models.pathLoss->GetAttributeFailSafe("BuildingPenetrationLossesEnabled", walls))
    {
        m_hasWalls = walls.Get();
    }
    m_models.pathLoss->SetAttribute("ShadowingEnabled", BooleanValue(settings.shadowing));
    m_models.pathLoss->SetChannelConditionModel(m_pinned);
}

int64_t
PathLoss::AssignStreams(int64_t stream)
{
    m_random->SetStream(ASSIGNED_STREAMS + stream);
    const int64_t used = m_models.condition->AssignStreams(stream);
    return used + m_models.pathLoss->AssignStreams(stream + used);
}

void
PathLoss::CheckBuildings(const std::vector<Ptr<MobilityModel>>& nodes) const
{
    // By name, so that the module needs no buildings module.
    TypeId information;
    if (!TypeId::LookupByNameFailSafe("ns3::MobilityBuildingInfo", &information))
    {
        return;
    }
    if (!m_settings.model && Config::LookupMatches("/BuildingList/*").GetN() > 0)
    {
        WarnOnce("the buildings have no effect on the MAMP channel: set its ChannelConditionModel "
                 "to ns3::BuildingsChannelConditionModel");
    }
    if (m_models.condition->GetInstanceTypeId().GetName() == "ns3::BuildingsChannelConditionModel")
    {
        for (const Ptr<MobilityModel>& node : nodes)
        {
            MampRequire(bool(node->GetObject<Object>(information)),
                        "the buildings' condition model needs BuildingsHelper::Install() on every "
                        "base station and user");
        }
    }
}

PathLoss::User
PathLoss::DrawUser()
{
    User user;
    user.indoors = m_random->GetValue(0, 1) < m_settings.indoorShare;
    user.highLoss = m_random->GetValue(0, 1) < m_settings.highLossShare;
    // The lesser of two uniform depths.
    user.depth = m_scenario.deepest * (1 - std::sqrt(m_random->GetValue(0, 1)));
    user.deviate = gsl_cdf_ugaussian_Pinv(m_random->GetValue(0, 1));
    return user;
}

Condition
PathLoss::Ask(Ptr<MobilityModel> gnb, Ptr<MobilityModel> ue) const
{
    const Ptr<ChannelCondition> answer = m_models.condition->GetChannelCondition(gnb, ue);
    MampRequire(answer && (answer->IsLos() || answer->IsNlos()),
                "the condition model must answer LOS or NLOS, since TR 38.901 has no other case");
    MampRequire(
        !answer->IsO2i() || !m_scenario.IsOffice(),
        "the condition model has a link through an outer wall, which an office scenario lacks: "
        "put every node in the building, or use UMi, UMa or RMa");
    return {answer->IsLos(), answer->GetO2iCondition(), HasHighLossWalls(*answer)};
}

void
PathLoss::FollowSight(Link& link, const Places& places, double depth)
{
    const double distance = places.GetDirect().head<2>().norm();
    const auto getProbability = [&](double outdoors) {
        return std::min(1.0, m_scenario.getLosProbability(outdoors, places.ue.z()));
    };
    if (!link.drawn)
    {
        // Any number on the side of the threshold on which the stock model's fell.
        const double threshold = getProbability(distance);
        link.sight = link.condition.los ? m_random->GetValue(0, threshold)
                                        : m_random->GetValue(threshold, 1);
        link.sightPlaces = places;
    }
    const double moved = places.GetDistanceFrom(link.sightPlaces) / m_scenario.losCorrelation;
    if (moved > 1 / SIGHT_STEPS)
    {
        const double kept = std::exp(-moved);
        link.sight = gsl_cdf_ugaussian_P(kept * gsl_cdf_ugaussian_Pinv(link.sight) +
                                         std::sqrt(1 - kept * kept) *
                                             gsl_cdf_ugaussian_Pinv(m_random->GetValue(0, 1)));
        link.sightPlaces = places;
    }
    link.condition.los = link.sight < getProbability(distance - depth);
}

double
PathLoss::GetPenetrationDb(const User& user, bool highLoss) const
{
    const double ghz = m_frequency / 1e9;
    const double glass = MampFromDb(highLoss ? -23 - 0.3 * ghz : -2 - 0.2 * ghz);
    const double concrete = MampFromDb(-5 - 4 * ghz);
    const double glazed = highLoss ? 0.7 : 0.3;
    return 5 - MampToDb(glazed * glass + (1 - glazed) * concrete) + 0.5 * user.depth +
           (highLoss ? 6.5 : 4.4) * user.deviate;
}

bool
PathLoss::Update(Link& link, const User& user, Ptr<MobilityModel> gnb, Ptr<MobilityModel> ue)
{
    const Places places{GetPlace(*gnb), GetPlace(*ue)};
    m_rangeCheck(m_scenario, places.GetDirect().head<2>().norm(), places.gnb.z(), places.ue.z());

    Condition& condition = link.condition;
    const Condition before = condition;
    if (!link.drawn || m_asksAgain)
    {
        condition = Ask(gnb, ue);
        condition.o2i = user.indoors ? ChannelCondition::O2I : condition.o2i;
    }
    if (m_followsSight)
    {
        FollowSight(link, places, condition.o2i == ChannelCondition::O2I ? user.depth : 0);
    }

    // Outside an office, two nodes indoors without line of sight are in different buildings.
    const bool walled =
        condition.o2i == ChannelCondition::O2I ||
        (condition.o2i == ChannelCondition::I2I && !condition.los && !m_scenario.IsOffice());
    m_pinned->Pin(condition.los,
                  condition.o2i == ChannelCondition::O2O ? ChannelCondition::O2O
                                                         : ChannelCondition::O2I_ND);
    // The stock model takes its second answer as if the user had come from the base station, which
    // draws the shadowing anew. From then on it follows the user's movement.
    for (int asked = link.drawn ? 1 : 0; asked < 2; ++asked)
    {
        // Unless a mast is exactly 10 m high, the stock UMi model takes the first node for the
        // user.
        link.gainDb = m_models.pathLoss->CalcRxPower(0, ue, gnb);
    }
    if (walled && m_hasWalls)
    {
        link.gainDb -= GetPenetrationDb(user, user.highLoss || condition.highLoss);
    }
    link.drawn = true;
    return condition.los != before.los || condition.o2i != before.o2i;
}

double
PathLoss::GetGainDb(Ptr<MobilityModel> a, Ptr<MobilityModel> b)
{
    m_pinned->Pin(m_models.condition->GetChannelCondition(a, b));
    return a->GetPosition().z <= b->GetPosition().z ? m_models.pathLoss->CalcRxPower(0, a, b)
                                                    : m_models.pathLoss->CalcRxPower(0, b, a);
}

} // namespace ns3::mamp
