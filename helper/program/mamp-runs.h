// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_RUNS_H
#define MAMP_RUNS_H

#include "mamp-report.h"

#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <iomanip>
#include <set>

namespace ns3::mamp
{

/** @return one line on some runs, or one on each if their set-ups differ */
inline std::string
DescribeAll(std::vector<MampUmiStudy::Result> results,
            bool withBits = false,
            bool withVoltages = true)
{
    MampRequire(!results.empty(), "there is no result to report");
    const auto describe = [&](const MampUmiStudy::Result& result) {
        const uint32_t bits = result.settings.Get<UintegerValue>("ns3::MampCodebookHelper::Bits");
        return result.Describe() + (withBits ? MampText("; ", bits, "-bit codebooks") : "");
    };
    std::string voltages;
    std::string lines;
    std::set<std::string> own;
    std::set<std::string> butForFeed;
    std::string feeds; // arrays that are compared may each have their own
    for (MampUmiStudy::Result& result : results)
    {
        lines += (lines.empty() ? "" : "\n") + result.name + ": " + describe(result);
        own.insert(describe(result));
        if (result.peakVoltage > 0 && withVoltages)
        {
            voltages += MampText("Peak voltage on a part of ",
                                 result.name,
                                 ": ",
                                 std::setprecision(3),
                                 result.peakVoltage,
                                 " V\n");
        }
        const char* feed = "ns3::MampAntennaArray::SourceImpedance";
        feeds += (feeds.empty() ? "\nSource impedances in ohm: " : ", ") + result.name + " " +
                 result.settings.Get<StringValue>(feed);
        result.settings = result.settings.With(feed, "matched");
        butForFeed.insert(describe(result));
    }
    return voltages + (own.size() == 1          ? *own.begin()
                       : butForFeed.size() == 1 ? *butForFeed.begin() + feeds
                                                : lines);
}

inline bool
HasInterference(const std::vector<MampUmiStudy::Result>& results)
{
    return std::any_of(results.begin(), results.end(), [](const MampUmiStudy::Result& result) {
        return result.settings.Get<UintegerValue>("ns3::MampLayoutHelper::Cells") > 1 ||
               result.settings.Get<UintegerValue>("ns3::MampLayoutHelper::Sectors") > 1;
    });
}

/** @return a figure of each drop */
inline Eigen::ArrayXd
OfEach(const MampReport::Drops& drops, double MampUmiStudy::Result::*figure)
{
    MampRequire(drops.size() > 1, "an interval needs at least two drops");
    return Eigen::ArrayXd::NullaryExpr(drops.size(),
                                       [&](Eigen::Index k) { return drops[k].*figure; });
}

inline MampTable::Cell
GetMeanRank(const MampReport::Drops& drops)
{
    double slots = 0;
    double layers = 0;
    for (const MampUmiStudy::Result& drop : drops)
    {
        for (const MampUmiStudy::UserResult& user : drop.users)
        {
            slots += user.slots;
            layers += user.meanRank * user.slots;
        }
    }
    return slots > 0 ? MampTable::Cell(layers / slots) : "";
}

} // namespace ns3::mamp

#endif // MAMP_RUNS_H
