// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-path-loss.h"

#include "../common/mamp-warn-once.h"
#include "../compat/mamp-compat.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/object-factory.h"

#include <gsl/gsl_cdf.h>

#include <algorithm>
#include <utility>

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
      m_settings(settings),
      m_models(scenario.MakeModels(settings.condition, frequency)),
      m_asksAgain(settings.model || HasUpdatePeriod(*m_models.condition)),
      m_followsSight(!m_asksAgain && settings.condition == "auto"),
      m_fixedWalls(scenario.HasFixedWalls(settings.walls, frequency, settings.highLossShare)),
      m_terms{{}, frequency / 1e9, false},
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
    if (DoubleValue length; m_models.pathLoss->GetAttributeFailSafe("AvgBuildingHeight", length))
    {
        m_terms.buildingHeight = length.Get();
        m_models.pathLoss->GetAttribute("AvgStreetWidth", length);
        m_terms.streetWidth = length.Get();
    }
    if (scenario.name == "RMa" && settings.highLossShare > 0)
    {
        WarnOnce("RMa has only low-loss walls, so --highLoss and HighLossShare have no effect");
    }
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

bool
PathLoss::HasFixedWall(const Link& link) const
{
    return m_fixedWalls && !(link.condition.highLoss && m_settings.walls == "auto");
}

double
PathLoss::GetDepth(Link& link, const User& user)
{
    if (!HasFixedWall(link))
    {
        return user.depth;
    }
    if (!link.depth)
    {
        link.depth = m_random->GetValue(0, m_scenario.deepest);
    }
    return *link.depth;
}

double
PathLoss::GetPenetrationDb(Link& link, const User& user)
{
    const double inside = 0.5 * GetDepth(link, user);
    if (HasFixedWall(link))
    {
        return 20 + inside;
    }
    const bool highLoss = (user.highLoss || link.condition.highLoss) && m_scenario.name != "RMa";
    return GetWallDb(m_terms.ghz, highLoss) + inside + (highLoss ? 6.5 : 4.4) * user.deviate;
}

void
PathLoss::FollowShadow(Link& link, const Places& places, double correlation, bool anew)
{
    // A stock model draws twice for a new link. Doing so too gives both the same shadowing.
    if (!link.drawn)
    {
        link.shadow = m_models.shadowing->GetValue();
    }
    const Eigen::Vector2d path = places.GetDirect().head<2>();
    const double kept =
        link.drawn && anew ? 0 : std::exp(-(path - link.shadowPath).norm() / correlation);
    link.shadow = kept * link.shadow + std::sqrt(1 - kept * kept) * m_models.shadowing->GetValue();
    link.shadowPath = path;
}

bool
PathLoss::Measure(Link& link, const User& user, const Places& places, const Condition& before)
{
    const Condition& condition = link.condition;
    const double lift = m_scenario.name == "UMa"
                            ? GetUmaLift(places.GetDirect().head<2>().norm(), places.ue.z())
                            : 0;
    if (lift > 0 && !link.environmentHeight)
    {
        // Note 1 of Table 7.4.1-1: 1 m, or else one of 12, 15 and so on, up to 1.5 m below the
        // user.
        const uint32_t highest = std::max(0.0, (places.ue.z() - 13.5) / 3);
        link.environmentHeight =
            m_random->GetValue(0, 1 + lift) < 1 ? 1 : 12 + 3 * m_random->GetInteger(0, highest);
    }
    LossTerms terms = m_terms;
    terms.places = places;
    terms.los = condition.los;
    terms.environmentHeight = lift > 0 ? link.environmentHeight.value_or(1) : 1;
    Loss loss = m_scenario.getLoss(terms);

    // Outside an office, two nodes indoors without line of sight are in different buildings.
    if (condition.o2i == ChannelCondition::O2I ||
        (condition.o2i == ChannelCondition::I2I && !condition.los && !m_scenario.IsOffice()))
    {
        // The shadowing is that of the outdoor-to-indoor columns of Table 7.5-6.
        const double meanDb = loss.meanDb + (m_hasWalls ? GetPenetrationDb(link, user) : 0);
        loss = m_scenario.name == "RMa" ? Loss{meanDb, 8, 120} : Loss{meanDb, 7, 7};
    }
    const bool changed = condition.los != before.los || condition.o2i != before.o2i;
    if (m_settings.shadowing)
    {
        FollowShadow(link, places, loss.correlation, changed);
    }
    link.gainDb = -loss.meanDb - loss.deviationDb * link.shadow;
    link.drawn = true;
    return changed;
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
        FollowSight(link,
                    places,
                    condition.o2i == ChannelCondition::O2I ? GetDepth(link, user) : 0);
    }
    return Measure(link, user, places, before);
}

double
PathLoss::GetGainDb(Ptr<MobilityModel> a, Ptr<MobilityModel> b)
{
    // The higher end stands for the base station, whichever sends.
    if (std::pair(a->GetPosition().z, a) < std::pair(b->GetPosition().z, b))
    {
        std::swap(a, b);
    }
    auto& [link, user] = m_others[std::minmax(a, b)];
    const Condition before = std::exchange(link.condition, Ask(a, b));
    if (link.condition.o2i != before.o2i && user.depth == 0)
    {
        user = DrawUser();
    }
    Places places{GetPlace(*a), GetPlace(*b)};
    places.gnb += places.GetClearance();
    Measure(link, user, places, before);
    return link.gainDb;
}

} // namespace ns3::mamp
