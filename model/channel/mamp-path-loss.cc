// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-path-loss.h"

#include "../common/mamp-warn-once.h"
#include "../compat/mamp-compat.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/double.h"

#include <algorithm>
#include <utility>

namespace ns3::mamp
{

namespace
{

/// Steps of line of sight in its correlation distance. Finer ones would only make it flicker.
constexpr double SIGHT_STEPS = 10;

/// The parts of a key that lie beyond those of all base stations.
constexpr uint64_t USERS = uint64_t{1} << 32;
constexpr uint64_t OTHER_NODES = USERS + 1;

/** @return whether a script has told a stock condition model to do more than draw line of sight */
bool
DoesMore(const Object& model)
{
    DoubleValue share(0);
    BooleanValue byHeight(false);
    BooleanValue isConsistent(false);
    model.GetAttributeFailSafe("O2iThreshold", share);
    model.GetAttributeFailSafe("LinkO2iConditionToAntennaHeight", byHeight);
    model.GetAttributeFailSafe("InterUeSpatialConsistency", isConsistent);
    return share.Get() > 0 || byHeight.Get() || isConsistent.Get();
}

} // namespace

PathLoss::PathLoss(const Scenario& scenario, double frequency, const Settings& settings)
    : m_scenario(scenario),
      m_settings(settings),
      m_models(scenario.MakeModels(settings.condition, frequency)),
      m_asksAgain(settings.model || HasUpdatePeriod(*m_models.condition)),
      m_asks(m_asksAgain || DoesMore(*m_models.condition)),
      m_followsSight(!m_asksAgain && settings.condition == "auto"),
      m_fixedWalls(scenario.HasFixedWalls(settings.walls, frequency, settings.highLossShare)),
      m_terms{{}, frequency / 1e9, false}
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
    m_key = DrawKey(stream);
    return 1 + m_models.condition->AssignStreams(stream + 1);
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

uint64_t
PathLoss::GetLinkKey(uint64_t gnb, uint64_t ue) const
{
    return GetSubkey(GetSubkey(m_key, gnb), ue);
}

PathLoss::User
PathLoss::DrawUser(uint64_t ue) const
{
    KeyedRandom random{GetLinkKey(USERS, ue)};
    User user;
    user.indoors = random.GetUniform() < m_settings.indoorShare;
    user.highLoss = random.GetUniform() < m_settings.highLossShare;
    // The lesser of two uniform depths.
    user.depth = m_scenario.deepest * (1 - std::sqrt(random.GetUniform()));
    user.deviate = random.GetNormal();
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
        link.sight = link.random.GetUniform();
        if (m_asks) // then it must lie on the side of the threshold on which the model's fell
        {
            const double threshold = getProbability(distance);
            link.sight =
                link.condition.los ? link.sight * threshold : 1 - link.sight * (1 - threshold);
        }
        link.sightPlaces = places;
    }
    const double moved = places.GetDistanceFrom(link.sightPlaces) / m_scenario.losCorrelation;
    if (moved > 1 / SIGHT_STEPS)
    {
        const double kept = std::exp(-moved);
        link.sight = gsl_cdf_ugaussian_P(kept * gsl_cdf_ugaussian_Pinv(link.sight) +
                                         std::sqrt(1 - kept * kept) * link.random.GetNormal());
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
        link.depth = m_scenario.deepest * link.random.GetUniform();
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
    const double moved = (places.GetDirect() - link.places.GetDirect()).head<2>().norm();
    const double kept = anew || !link.drawn ? 0 : std::exp(-moved / correlation);
    if (kept < 1)
    {
        link.shadow = kept * link.shadow + std::sqrt(1 - kept * kept) * link.random.GetNormal();
    }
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
            (1 + lift) * link.random.GetUniform() < 1
                ? 1
                : 12 + 3 * std::floor((highest + 1) * link.random.GetUniform());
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
    link.places = places;
    link.drawn = true;
    return changed;
}

bool
PathLoss::Update(Link& link,
                 const User& user,
                 const Places& places,
                 const Ptr<MobilityModel>& gnb,
                 const Ptr<MobilityModel>& ue)
{
    m_rangeCheck(m_scenario, places.GetDirect().head<2>().norm(), places.gnb.z(), places.ue.z());
    return Move(link, user, places, gnb, ue);
}

bool
PathLoss::Move(Link& link,
               const User& user,
               const Places& places,
               const Ptr<MobilityModel>& gnb,
               const Ptr<MobilityModel>& ue)
{
    Condition& condition = link.condition;
    const Condition before = condition;
    if (!link.drawn || m_asksAgain)
    {
        condition = m_asks ? Ask(gnb, ue) : Condition{m_settings.condition == "los"};
        condition.o2i = user.indoors ? ChannelCondition::O2I : condition.o2i;
    }
    else if (places.gnb == link.places.gnb && places.ue == link.places.ue)
    {
        return false;
    }
    if (m_followsSight)
    {
        FollowSight(link,
                    places,
                    condition.o2i == ChannelCondition::O2I ? GetDepth(link, user) : 0);
    }
    return Measure(link, user, places, before);
}

void
PathLoss::Introduce(Ptr<MobilityModel> gnb,
                    uint64_t gnbIndex,
                    Ptr<MobilityModel> ue,
                    uint64_t ueIndex)
{
    m_pairs[std::minmax(gnb, ue)] = {{{GetLinkKey(gnbIndex, ueIndex)}}, DrawUser(ueIndex), gnb};
}

const PathLoss::Link&
PathLoss::Follow(Ptr<MobilityModel> a, Ptr<MobilityModel> b)
{
    const auto [found, isNew] = m_pairs.try_emplace(std::minmax(a, b));
    auto& [link, user, gnb] = found->second;
    if (isNew)
    {
        const auto getId = [](const MobilityModel& place) {
            const Ptr<Node> node = place.GetObject<Node>();
            return node ? node->GetId() : 0;
        };
        const auto [low, high] = std::minmax({getId(*a), getId(*b)});
        link.random.key = GetLinkKey(OTHER_NODES + low, high);
        user = DrawUser(link.random.key);
        user.indoors = false;
    }
    // The higher end stands for the base station, whichever sends.
    if (gnb ? gnb == b : std::pair(a->GetPosition().z, a) < std::pair(b->GetPosition().z, b))
    {
        std::swap(a, b);
    }
    Places places{GetPlace(*a), GetPlace(*b)};
    places.gnb += places.GetClearance();
    Move(link, user, places, a, b);
    return link;
}

} // namespace ns3::mamp
