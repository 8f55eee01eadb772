// SPDX-License-Identifier: GPL-2.0-or-later

// How the flags of a MampCommandLine bear on each other.

#include "../../model/common/mamp-defaults.h"
#include "../../model/common/mamp-text.h"
#include "../../model/common/mamp-warn-once.h"
#include "mamp-command-line.h"

#include "ns3/config.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

namespace
{

constexpr const char* LINK_CONDITION = "ns3::MampSpectrumChannel::Condition";
constexpr const char* TRAINING_CONDITION = "ns3::MampThreeGppChannelSource::Condition";

std::string
GetText(const std::string& attribute)
{
    return mamp::GetDefault<StringValue>(attribute);
}

bool
HasConditionModel()
{
    return bool(mamp::GetDefaultObject("ns3::MampSpectrumChannel::ChannelConditionModel"));
}

} // namespace

void
MampCommandLine::CheckFlags() const
{
    const auto given = [&](const std::string& name, const std::vector<std::string>& overridden) {
        if (IsSet(name))
        {
            Forbid(overridden, "cannot go with --" + name);
        }
    };
    given("geometry", {"active", "parasitic", "ringRadius"});
    given("design", {"geometry", "geometryUnit", "active", "parasitic", "ringRadius"});
    given("patterns", {"design", "geometry", "ringRadius"});
    const bool hasPatterns = !GetText("ns3::MampArrayHelper::PatternFiles").empty();
    const bool hasMatrix = !GetText("ns3::MampArrayHelper::TouchstoneFile").empty();
    MampRequire(!hasPatterns || hasMatrix, "--patterns needs --touchstone");
    given("lOn", {"xOn"});
    given("cOff", {"xOff"});
    given("bandwidth", {"resourceBlocks"});
    const bool hasModel = HasConditionModel();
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
    const std::string channel = stands(training) ? GetText(training) : "";
    if (channel == "umi-nlos" && GetText(TRAINING_CONDITION) != "nlos")
    {
        Forbid({"channel"}, MampText("contradicts ", TRAINING_CONDITION));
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
    idle(GetText("ns3::MampArrayHelper::GeometryFile").empty(),
         {"geometryUnit"},
         "without --geometry");
    idle(!hasMatrix, {"waves"}, "without --touchstone");
    idle(!hasPatterns, {"patternPower", "patternUp"}, "without --patterns");
    idle(IsSet("design"), {"spacing"}, "on a design, only on any fully active arrays beside it");
    idle(hasLink && GetText("ns3::MampArrayHelper::Coupling") != "nec",
         {"wireRadius", "segments"},
         "without --coupling=nec");
    idle(GetText("ns3::MampUeNetDevice::CsiEstimator") == "ideal",
         {"pilots", "pilotElements"},
         "without --csi=pilots");
    idle(!hasLink && !IsSet("subbands"), {"bandwidth"}, "without --subbands");
    idle(!IsSet("indoor") && !hasModel, {"highLoss"}, "without --indoor");
    idle(IsSet("baselines") && GetText("ns3::MampUmiStudy::Baselines") == "none" &&
             IsSet("codebook"),
         {"algorithm", "samples", "iterations", "tolerance", "starts"},
         "when no codebook is trained");
}

void
MampCommandLine::DeriveDefaults() const
{
    const char* adapterMaxOn = "ns3::MampCodebookAdapter::MaxOn";
    // A design sets the adapter's cap too, and that is no choice of the user's.
    const bool chosen =
        IsSet("design") ? m_attributes.count(adapterMaxOn) > 0 : mamp::IsGiven(adapterMaxOn);
    if (IsSet("maxOn") && !chosen)
    {
        Config::SetDefault(
            adapterMaxOn,
            UintegerValue(mamp::GetDefault<UintegerValue>("ns3::MampCodebookHelper::MaxOn")));
    }
    const std::string channel = GetText("ns3::MampCodebookHelper::Channel");
    const std::string condition = channel == "umi"        ? "auto"
                                  : channel == "umi-los"  ? "los"
                                  : channel == "umi-nlos" ? GetText(TRAINING_CONDITION)
                                                          : "nlos";
    if (condition != "nlos" && !mamp::IsGiven(LINK_CONDITION) && !HasConditionModel())
    {
        Config::SetDefault(LINK_CONDITION, StringValue(condition));
    }
}

} // namespace ns3
