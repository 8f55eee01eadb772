// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PATH_LOSS_H
#define MAMP_PATH_LOSS_H

#include "../common/mamp-rays.h"
#include "mamp-scenario.h"

#include "ns3/random-variable-stream.h"

#include <map>
#include <optional>

namespace ns3::mamp
{

/** What stands between a base station and a user. */
struct Condition
{
    bool los{false};                                                ///< Line of sight
    ChannelCondition::O2iConditionValue o2i{ChannelCondition::O2O}; ///< Who is indoors
    bool highLoss{false};                                           ///< Of the walls, if any
};

/** Tells a stock model the condition of the link that it is about to be asked for. */
class PinnedCondition : public ChannelConditionModel
{
  public:
    /** Give this answer from now on. */
    void Pin(bool los, ChannelCondition::O2iConditionValue o2i);

    Ptr<ChannelCondition> GetChannelCondition(Ptr<const MobilityModel> a,
                                              Ptr<const MobilityModel> b) const override;
    int64_t AssignStreams(int64_t stream) override;

  private:
    Ptr<ChannelCondition> m_pinned;                                ///< The answer
    std::map<std::pair<bool, int>, Ptr<ChannelCondition>> m_known; ///< Never changed once made
};

/**
 * Line of sight, path loss, shadowing and the loss of walls, as users move. All follow TR 38.901,
 * and are the same on every ns-3 release.
 */
class PathLoss
{
  public:
    /** As the attributes of MampSpectrumChannel have them. */
    struct Settings
    {
        std::string condition;            ///< los, nlos or auto
        Ptr<ChannelConditionModel> model; ///< A script's own, or null
        bool shadowing;                   ///< Whether there is any
        double indoorShare;               ///< Of users
        double highLossShare;             ///< Of their buildings
        std::string walls{"auto"};        ///< Or fixed, or materials
    };

    /** What all links of one user share. */
    struct User
    {
        bool indoors{false};  ///< Whatever the condition model says
        bool highLoss{false}; ///< Of its building, whenever it is in one
        double depth{0};      ///< Inside that building, in metres
        double deviate{0};    ///< Of that building's loss; standard normal
    };

    /** One link. */
    struct Link
    {
        double gainDb{0};    ///< With shadowing and walls
        Condition condition; ///< The present one
        bool drawn{false};   ///< Whether it has been updated yet
        double sight{0};     ///< Uniform; there is line of sight while its probability is higher
        Places sightPlaces;  ///< Where that was last drawn
        double shadow{0};    ///< Standard normal
        Eigen::Vector2d shadowPath{
            Eigen::Vector2d::Zero()};              ///< The direct path when that was drawn
        std::optional<double> depth{};             ///< Behind a fixed wall, in metres
        std::optional<double> environmentHeight{}; ///< Of a high user in UMa, in metres
    };

    /** @param id tells this channel's random numbers from another's, unless streams are assigned */
    PathLoss(const Scenario& scenario, double frequency, const Settings& settings, uint32_t id);

    /** Fix the random streams. @return how many it took */
    int64_t AssignStreams(int64_t stream);
    /** Warn of buildings that nothing looks at, and refuse a node that their model cannot place. */
    void CheckBuildings(const std::vector<Ptr<MobilityModel>>& nodes) const;

    /** Have the next new link draw its condition, even if it joins the same two nodes. */
    void ForgetConditions() const
    {
        m_models.forgetConditions();
    }

    /** @return a new user */
    User DrawUser();
    /** Bring a link to its ends' present places. @return whether its condition has changed */
    bool Update(Link& link, const User& user, Ptr<MobilityModel> gnb, Ptr<MobilityModel> ue);
    /** @return the path gain between any other two nodes, in dB */
    double GetGainDb(Ptr<MobilityModel> a, Ptr<MobilityModel> b);

  private:
    /** @return the condition model's answer */
    Condition Ask(Ptr<MobilityModel> gnb, Ptr<MobilityModel> ue) const;
    /** Decide a link's line of sight by the scenario's probability, for a user this far indoors. */
    void FollowSight(Link& link, const Places& places, double depth);
    /** @return whether a link goes through a wall of Table 7.4.3-3, if through any */
    bool HasFixedWall(const Link& link) const;
    /** @return how far a link runs indoors, in metres, if it ends in a building */
    double GetDepth(Link& link, const User& user);
    /** @return what a building takes from a user inside, in dB (clause 7.4.3.1) */
    double GetPenetrationDb(Link& link, const User& user);
    /** Move a link's shadowing along with its ends. @param anew whether to forget the old */
    void FollowShadow(Link& link, const Places& places, double correlation, bool anew);
    /** Work out a link's gain from its condition. @return whether that differs from `before` */
    bool Measure(Link& link, const User& user, const Places& places, const Condition& before);

    const Scenario& m_scenario; ///< Of every link
    Settings m_settings;        ///< As given
    ScenarioModels m_models;    ///< With the script's condition model, if any
    bool m_asksAgain;           ///< Whether the condition model is asked at every update
    bool m_followsSight;        ///< Whether FollowSight() decides instead
    bool m_hasWalls{true};      ///< Unless a script has turned off the stock model's
    bool m_fixedWalls;          ///< Whether they follow Table 7.4.3-3
    LossTerms m_terms;          ///< What all links share
    /// Between nodes that are not a base station and a user.
    std::map<std::pair<Ptr<MobilityModel>, Ptr<MobilityModel>>, std::pair<Link, User>> m_others;
    Ptr<UniformRandomVariable> m_random; ///< For users and line of sight
    RangeCheck m_rangeCheck;             ///< For the scenario
};

} // namespace ns3::mamp

#endif // MAMP_PATH_LOSS_H
