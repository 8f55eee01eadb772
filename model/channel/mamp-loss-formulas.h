// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_LOSS_FORMULAS_H
#define MAMP_LOSS_FORMULAS_H

#include "../common/mamp-rays.h"

// The formulas of TR 38.901's clause 7.4. ns-3's own differ between releases, and fail at low
// heights.

namespace ns3::mamp
{

/** What Table 7.4.1-1 needs to know of a link. Lengths are in metres. */
struct LossTerms
{
    Places places;               ///< Of its ends
    double ghz;                  ///< The carrier
    bool los;                    ///< Line of sight
    double environmentHeight{1}; ///< Above which the breakpoint counts heights, in a city
    double buildingHeight{5};    ///< The mean, in the country
    double streetWidth{20};      ///< Likewise
};

/** The mean loss of a link, and its shadowing (Tables 7.4.1-1 and 7.5-6). */
struct Loss
{
    double meanDb;      ///< Without walls
    double deviationDb; ///< Of the shadowing
    double correlation; ///< The distance over which that lasts, in metres
};

/** @return the loss in a street canyon */
Loss GetUmiLoss(const LossTerms& link);
/** @return the loss from an urban macro cell */
Loss GetUmaLoss(const LossTerms& link);
/** @return the loss from a rural one */
Loss GetRmaLoss(const LossTerms& link);
/** @return the loss in an office */
Loss GetOfficeLoss(const LossTerms& link);

/** @return the zenith of departures in a street canyon (Table 7.5-8) */
Zenith GetUmiZenith(const LossTerms& link);
/** @return that from an urban macro cell, at a carrier of at least 6 GHz (Table 7.5-7) */
Zenith GetUmaZenith(const LossTerms& link);
/** @return that from a rural one (Table 7.5-9) */
Zenith GetRmaZenith(const LossTerms& link);

/** @return how much likelier a user above 13 m is to see an urban macro cell: the report's C */
double GetUmaLift(double distance, double ueHeight);
/** @return the mean loss of a wall of glass and concrete, in dB (Table 7.4.3-2) */
double GetWallDb(double ghz, bool highLoss);

} // namespace ns3::mamp

#endif // MAMP_LOSS_FORMULAS_H
