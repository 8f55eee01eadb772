// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_PATH_LOSS_H
#define MAMP_PATH_LOSS_H

#include "../common/mamp-keyed-random.h"
#include "../common/mamp-rays.h"
#include "mamp-scenario.h"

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

/**
 * Line of sight, path loss, shadowing and the loss of walls, as users move. All follow TR 38.901,
 * and are the same on every ns-3 release. Each user and each link has random numbers of its own.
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
        KeyedRandom random{};  ///< From GetLinkKey()
        double gainDb{0};      ///< With shadowing and walls
        Condition condition{}; ///< The present one
        bool drawn{false};     ///< Whether it has been updated yet
        Places places{};       ///< Where its ends were then
        double sight{0};       ///< Uniform; there is line of sight while its probability is higher
        Places sightPlaces{};  ///< Where that was last drawn
        double shadow{0};      ///< Standard normal; more is more loss
        std::optional<float> depth{};             ///< Behind a fixed wall, in metres
        std::optional<float> environmentHeight{}; ///< Of a high user in UMa, in metres
    };

    /** Throws MampError if the settings contradict each other. */
    PathLoss(const Scenario& scenario, double frequency, const Settings& settings);

    /** Fix the random streams. @return how many it took */
    int64_t AssignStreams(int64_t stream);
    /** Warn of buildings that nothing looks at, and refuse a node that their model cannot place. */
    void CheckBuildings(const std::vector<Ptr<MobilityModel>>& nodes) const;

    /** Have the next new link draw its condition, even if it joins the same two nodes. */
    void ForgetConditions() const
    {
        m_models.forgetConditions();
    }

    /** @return whether Update() looks at its mobility models */
    bool Asks() const
    {
        return m_asks;
    }

    /** @return the key of the link between a base station and a user, by their places in the order
     * of their kinds */
    uint64_t GetLinkKey(uint64_t gnb, uint64_t ue) const;
    /** @return a user, by its place in the order of users */
    User DrawUser(uint64_t ue) const;
    /** Bring a link to its ends' present places. @return whether its condition has changed */
    bool Update(Link& link,
                const User& user,
                const Places& places,
                const Ptr<MobilityModel>& gnb,
                const Ptr<MobilityModel>& ue);

    /** Say which base station and which user two nodes are, before Follow() is asked about them. */
    void Introduce(Ptr<MobilityModel> gnb,
                   uint64_t gnbIndex,
                   Ptr<MobilityModel> ue,
                   uint64_t ueIndex);
    /** @return the link between any two nodes, which this keeps, at their present places */
    const Link& Follow(Ptr<MobilityModel> a, Ptr<MobilityModel> b);

  private:
    /** A link that Follow() keeps. */
    struct Pair
    {
        Link link;              ///< As it last was
        User user;              ///< The end that stands for the user
        Ptr<MobilityModel> gnb; ///< The other end; null to take the higher
    };

    /** Update(), whatever the scenario's ranges. */
    bool Move(Link& link,
              const User& user,
              const Places& places,
              const Ptr<MobilityModel>& gnb,
              const Ptr<MobilityModel>& ue);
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
    static void FollowShadow(Link& link, const Places& places, double correlation, bool anew);
    /** Work out a link's gain from its condition. @return whether that differs from `before` */
    bool Measure(Link& link, const User& user, const Places& places, const Condition& before);

    const Scenario& m_scenario; ///< Of every link
    Settings m_settings;        ///< As given
    ScenarioModels m_models;    ///< With the script's condition model, if any
    bool m_asksAgain;           ///< Whether the condition model is asked at every update
    bool m_asks; ///< Whether it is asked at all: a script has given it, or changed its defaults
    bool m_followsSight;   ///< Whether FollowSight() decides instead
    bool m_hasWalls{true}; ///< Unless a script has turned off the stock model's
    bool m_fixedWalls;     ///< Whether they follow Table 7.4.3-3
    LossTerms m_terms;     ///< What all links share
    /// The links of Follow().
    std::map<std::pair<Ptr<MobilityModel>, Ptr<MobilityModel>>, Pair> m_pairs;
    uint64_t m_key{DrawKey(-1)}; ///< From which every user's and link's follows
    RangeCheck m_rangeCheck;     ///< For the scenario
};

} // namespace ns3::mamp

#endif // MAMP_PATH_LOSS_H
