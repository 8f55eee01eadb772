// SPDX-License-Identifier: GPL-2.0-or-later

// How the flags of a MampCommandLine bear on each other.

#include "../../model/common/mamp-text.h"
#include "../../model/common/mamp-warn-once.h"
#include "../settings/mamp-rules.h"
#include "mamp-command-line.h"

#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

void
MampCommandLine::CheckFlags() const
{
    const MampSettings settings = MampSettings::FromDefaults();
    const auto given = [&](const std::string& name, const std::vector<std::string>& overridden) {
        if (IsSet(name))
        {
            Forbid(overridden, "cannot go with --" + name);
        }
    };
    given("geometry", {"active", "parasitic", "ringRadius"});
    given("design", {"geometry", "geometryUnit", "active", "parasitic", "ringRadius"});
    given("patterns", {"design", "geometry", "ringRadius"});
    const bool hasPatterns =
        !settings.Get<StringValue>("ns3::MampArrayHelper::PatternFiles").empty();
    const bool hasMatrix =
        !settings.Get<StringValue>("ns3::MampArrayHelper::TouchstoneFile").empty();
    MampRequire(!hasPatterns || hasMatrix, "--patterns needs --touchstone");
    given("lOn", {"xOn"});
    given("cOff", {"xOff"});
    given("bandwidth", {"resourceBlocks"});
    const bool hasModel(mamp::GetConditionModel(settings));
    if (hasModel)
    {
        Forbid({"condition"}, "cannot go with a ChannelConditionModel");
    }

    // Some programs have a --channel of their own, which is a list.
    const auto stands = [&](const std::string& attribute) {
        return std::any_of(m_flags.begin(), m_flags.end(), [&](const Flag& flag) {
            return flag.attribute == attribute;
        });
    };
    const char* training = "ns3::MampCodebookHelper::Channel";
    const std::string channel = stands(training) ? settings.Get<StringValue>(training) : "";
    if (channel == "umi-nlos" &&
        settings.Get<StringValue>("ns3::MampThreeGppChannelSource::Condition") != "nlos")
    {
        Forbid({"channel"}, MampText("contradicts ", "ns3::MampThreeGppChannelSource::Condition"));
    }

    const auto idle = [&](bool when, const std::vector<std::string>& names, const char* reason) {
        for (const std::string& name : names)
        {
            if (when && IsSet(name))
            {
                mamp::WarnOnce("--", name, " has no effect ", reason);
            }
        }
    };
    const bool isUmi = channel == "umi" || channel == "umi-los" || channel == "umi-nlos";
    const bool hasLink = stands("ns3::MampLayoutHelper::Ues");
    const bool isOther = !channel.empty() && !isUmi && !mamp::StartsWith(channel, "ns3::");
    idle(isUmi || channel == "iid", {"channelAxes", "channelVariable"}, "without a channel file");
    idle(isOther && !hasLink,
         {"scenario", "gnbHeight", "ueHeight", "subbands", "bandwidth"},
         "on this channel");
    idle(settings.Get<StringValue>("ns3::MampArrayHelper::GeometryFile").empty(),
         {"geometryUnit"},
         "without --geometry");
    idle(!hasMatrix, {"waves"}, "without --touchstone");
    idle(!hasPatterns, {"patternPower", "patternUp"}, "without --patterns");
    idle(IsSet("design"), {"spacing"}, "on a design, only on any fully active arrays beside it");
    idle(hasLink && settings.Get<StringValue>("ns3::MampArrayHelper::Coupling") != "nec",
         {"wireRadius", "segments"},
         "without --coupling=nec");
    idle(settings.Get<StringValue>("ns3::MampUeNetDevice::CsiEstimator") == "ideal",
         {"pilots", "pilotElements"},
         "without --csi=pilots");
    idle(!hasLink && !IsSet("subbands"), {"bandwidth"}, "without --subbands");
    idle(!IsSet("indoor") && !hasModel, {"highLoss"}, "without --indoor");
    idle(IsSet("baselines") &&
             settings.Get<StringValue>("ns3::MampUmiStudy::Baselines") == "none" &&
             IsSet("codebook"),
         {"algorithm", "samples", "iterations", "tolerance", "starts"},
         "when no codebook is trained");
}

} // namespace ns3
