// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-gain-reference.h"

#include "../common/mamp-warn-once.h"

#include <algorithm>

namespace ns3::mamp
{

namespace
{

/** One way to drive each port and to count its power. */
struct GainReference
{
    Eigen::ArrayXd shares; ///< Of what the source would offer from behind the reference impedance
    bool isBare;           ///< Whether the source lies straight across the port
};

/// The power that solvers' usual sources offer, in watt. The first is 1 V peak behind 50 ohm.
constexpr double USUAL_OFFERS[]{0.0025, 0.01, 0.5, 1};

} // namespace

void
FindGainReference(std::vector<EmbeddedPattern>& patterns, const Eigen::MatrixXcd& s)
{
    const bool isRealised = patterns[0].incident.has_value();
    const Eigen::ArrayXd powers = Eigen::ArrayXd::NullaryExpr(s.rows(), [&](Eigen::Index n) {
        MampRequire(patterns[n].incident.has_value() == isRealised,
                    patterns[n].name,
                    " has another kind of gain than ",
                    patterns[0].name);
        return patterns[n].incident.value_or(patterns[n].accepted.value_or(0));
    });
    const Eigen::ArrayXcd own = s.diagonal();
    const Eigen::ArrayXcd bare = 2.0 / (1.0 + own); // the wave of such a source
    // Other ports may count as ports or as loads, and a resistor in series as part of the antenna.
    const std::vector<GainReference> ways =
        isRealised
            ? std::vector<GainReference>{{Eigen::ArrayXd::Ones(s.rows()), false},
                                         {((3.0 - own) / 2.0).abs2(), false},
                                         {bare.abs2(), true}}
            : std::vector<GainReference>{{1 - s.colwise().squaredNorm().transpose().array(), false},
                                         {1 - own.abs2(), false},
                                         {2 * (1 - own.real()), false},
                                         {(1 - own.abs2()) * bare.abs2(), true}};
    const auto getSpread = [&](const GainReference& way) {
        return (way.shares > 0).all()
                   ? std::log((powers / way.shares).maxCoeff() / (powers / way.shares).minCoeff())
                   : INFINITY;
    };
    const auto getMisfit = [&](const GainReference& way) {
        double nearest = 0.03; // an unusual source counts for little against unequal ones
        for (const double usual : USUAL_OFFERS)
        {
            nearest = std::min(nearest, std::abs(std::log((powers / way.shares).mean() / usual)));
        }
        return getSpread(way) + nearest + (&way == ways.data() ? 0 : 0.005);
    };
    const GainReference* best =
        &*std::min_element(ways.begin(), ways.end(), [&](const auto& a, const auto& b) {
            return getMisfit(a) < getMisfit(b);
        });
    best = getSpread(*best) < 0.03 ? best : ways.data();
    MampRequire(
        (best->shares > 0).all(),
        "the patterns have a gain for accepted power, but a port of the matrix accepts none");
    const bool hasRival = std::any_of(ways.begin(), ways.end(), [&](const GainReference& way) {
        return getMisfit(way) < getMisfit(*best) + 0.02 &&
               ((way.shares / best->shares).log().abs() > 0.03).any();
    });
    if (hasRival || getSpread(*best) >= 0.03)
    {
        WarnOnce("the gains in the patterns do not show how the ports were driven. The first is "
                 "taken to have ",
                 powers(0) / best->shares(0),
                 " W offered to it; if that is wrong, drive all alike and give --patternPower");
    }
    for (Eigen::Index n = 0; n < s.rows(); ++n)
    {
        patterns[n].incident = powers(n) / best->shares(n);
        patterns[n].accepted.reset();
        if (best->isBare)
        {
            patterns[n].fields =
                patterns[n].fields.Combine(Eigen::MatrixXcd::Constant(1, 1, 1.0 / bare(n)));
        }
    }
}

} // namespace ns3::mamp
