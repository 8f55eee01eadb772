// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_SCENARIO_H
#define MAMP_SCENARIO_H

#include "mamp-loss-formulas.h"

#include "ns3/channel-condition-model.h"
#include "ns3/three-gpp-propagation-loss-model.h"

#include <bitset>
#include <functional>
#include <string>

namespace ns3::mamp
{

/** The stock models of one TR 38.901 scenario. */
struct ScenarioModels
{
    Ptr<ChannelConditionModel> condition;       ///< Line of sight or not
    Ptr<ThreeGppPropagationLossModel> pathLoss; ///< For its attributes alone
    std::function<void()> forgetConditions;     ///< Makes the next query draw a condition anew
};

/** What TR 38.901 says of a scenario. Lengths are in metres. */
struct Scenario
{
    /** Where a formula holds. */
    struct Range
    {
        double low;  ///< Included
        double high; ///< Included
    };

    /** A distance for each condition. */
    struct RayCorrelation
    {
        double los;  ///< Line of sight
        double nlos; ///< None
        double o2i;  ///< Either, from outdoors to indoors
    };

    /// The least carrier of any scenario, in hertz.
    static constexpr double LOWEST_FREQUENCY = 0.5e9;
    /// Of every Scenario attribute.
    static constexpr const char* HELP =
        "The scenario of TR 38.901: RMa, UMa, UMi-StreetCanyon, InH-OfficeOpen or InH-OfficeMixed; "
        "empty takes the one that is set for the link, for training or for the layout, or else UMi";

    /// Of every RayTables attribute.
    static constexpr const char* TABLES_HELP =
        "The tables from which ns-3 draws 3GPP's rays: report, those of TR 38.901, or ns-3, that "
        "release's own";

    /** @return the scenario of a name in any case; UMi if that is empty */
    static const Scenario& Find(const std::string& name);

    /**
     * @param condition los, nlos, or auto for the scenario's own probability
     * @param frequency in hertz
     * @return the models; throws MampError where ns-3 would assert
     */
    ScenarioModels MakeModels(const std::string& condition, double frequency) const;

    /** @return whether base stations and users share a building */
    bool IsOffice() const;
    /** @return whether it is UMi or UMa */
    bool IsUrban() const;

    /**
     * @param asked auto, fixed or materials, as the channel's attribute Walls has it
     * @param frequency in hertz
     * @param highLossShare of the buildings
     * @return whether walls follow Table 7.4.3-3, and not the materials of Table 7.4.3-2
     */
    bool HasFixedWalls(const std::string& asked, double frequency, double highLossShare) const;

    std::string name;         ///< As ns-3 spells it
    ScenarioModels (*make)(); ///< For MakeModels()
    double gnbHeight;         ///< Clause 7.2
    double ueHeight;          ///< Likewise
    double nearest;           ///< That a user is placed to its site, likewise
    Range gnbHeights;         ///< Table 7.4.1-1
    Range ueHeights;          ///< Likewise
    Range distances;          ///< Likewise; along the ground, except in an office
    double highestFrequency;  ///< Likewise, in hertz
    double deepest;           ///< That a user is inside a building (clause 7.4.3.1)
    /// By the distance along the ground and the user's height (Table 7.4.2-1); may exceed 1.
    double (*getLosProbability)(double, double);
    double losCorrelation;         ///< Distance over which line of sight lasts (Table 7.6.3.1-2)
    RayCorrelation rayCorrelation; ///< Likewise, for clusters and rays
    Loss (*getLoss)(const LossTerms&); ///< Outdoors, or within an office
    /// Of the rays' departures; null in an office, where it does not depend on the link.
    Zenith (*getZenith)(const LossTerms&);
    /// The spreads of a lower carrier are those of this one, in hertz (notes to Table 7.5-6).
    double lowestSpreadFrequency;
};

/** Warns of links outside a scenario's ranges, once for each kind. */
class RangeCheck
{
  public:
    /** Look at a link, by its distance along the ground and its heights. */
    void operator()(const Scenario& scenario, double distance, double gnbHeight, double ueHeight);

  private:
    std::bitset<3> m_warned; ///< For each kind
};

} // namespace ns3::mamp

#endif // MAMP_SCENARIO_H
