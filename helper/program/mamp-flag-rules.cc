// SPDX-License-Identifier: GPL-2.0-or-later

// How the flags of a MampCommandLine bear on each other.

#include "../../model/channel/mamp-channel-names.h"
#include "../../model/channel/mamp-scenario.h"
#include "../../model/common/mamp-text.h"
#include "../settings/mamp-rules.h"
#include "mamp-command-line.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3
{

void
MampCommandLine::RefuseContradictions(const MampSettings& settings) const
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
    given("panel", {"design", "geometry", "active", "parasitic", "ringRadius", "reflector"});
    MampRequire(settings.Get<StringValue>("ns3::MampArrayHelper::PatternFiles").empty() ||
                    !settings.Get<StringValue>("ns3::MampArrayHelper::TouchstoneFile").empty(),
                "--patterns needs --touchstone");
    MampRequire(settings.Get<StringValue>("ns3::MampArrayHelper::Ports").empty() ||
                    !settings.Get<StringValue>("ns3::MampArrayHelper::TouchstoneFile").empty(),
                "--ports maps the ports of a Touchstone file, but none is given");
    given("part", {"loads"});
    if (!(settings.Get<StringValue>("ns3::MampArrayHelper::Part") +
          settings.Get<StringValue>("ns3::MampArrayHelper::Loads"))
             .empty())
    {
        Forbid({"xOn", "xOff", "lOn", "cOff", "switchResistance"},
               "cannot go with a part, which has its own loads");
    }
    given("lOn", {"xOn"});
    given("cOff", {"xOff"});
    given("bandwidth", {"resourceBlocks"});
    if (mamp::GetObjectOf(settings, "ns3::MampSpectrumChannel::ChannelConditionModel"))
    {
        Forbid({"condition"}, "cannot go with a ChannelConditionModel");
    }
    // Some programs have a --channel of their own, which is a list.
    const char* condition = "ns3::MampThreeGppChannelSource::Condition";
    if (const Flag* channel = FindFlag("channel"); channel && !channel->attribute.empty() &&
                                                   channel->typed == "umi-nlos" &&
                                                   settings.Get<StringValue>(condition) != "nlos")
    {
        MampFail("--channel contradicts ", condition);
    }
}

void
MampCommandLine::WarnOfIdleFlags(const MampSettings& settings) const
{
    const auto text = [&](const std::string& name) {
        return settings.Get<StringValue>("ns3::Mamp" + name);
    };
    const auto count = [&](const std::string& name) {
        return settings.Get<UintegerValue>("ns3::Mamp" + name);
    };
    const auto offers = [&](const std::string& name) {
        return std::any_of(m_flags.begin(), m_flags.end(), [&](const Flag& flag) {
            return flag.attribute == "ns3::Mamp" + name;
        });
    };
    const auto has = [&](Trait trait) {
        return std::count(m_traits.begin(), m_traits.end(), trait) > 0;
    };
    const auto idle =
        [&](bool when, const std::vector<std::string>& names, const std::string& reason) {
            WarnIfSet(when ? names : std::vector<std::string>(), "has no effect " + reason);
        };

    const Flag* baselines = FindFlag("baselines");
    const std::string sizes = baselines ? baselines->typed.value_or(baselines->shown) : "";
    // A script that has no such flag may still name baselines through the attribute.
    const auto compares = [&](const char* kind) {
        return (baselines ? sizes : text("UmiStudy::Baselines")).find(kind) != std::string::npos;
    };
    const bool hasBaselines = !sizes.empty() && sizes != "none";
    const std::string onlyBaselines = hasBaselines ? ", only on the baselines beside it" : "";

    const bool hasPatterns = !text("ArrayHelper::PatternFiles").empty();
    const bool hasGeometry = !text("ArrayHelper::GeometryFile").empty();
    const bool hasPanel = !text("ArrayHelper::Panel").empty();
    const bool hasRings = !hasPatterns && !hasGeometry && !hasPanel;
    idle(!hasPanel && !compares("panel"), {"panelTilt"}, "without a panel");
    idle(hasPanel,
         {"spacing", "coupling", "conductivity", "wireRadius", "segments", "dipoleLength"},
         "on a panel" + onlyBaselines);
    idle(!hasGeometry, {"geometryUnit"}, "without --geometry");
    idle(text("ArrayHelper::TouchstoneFile").empty(), {"waves"}, "without --touchstone");
    idle(!hasPatterns, {"patternPower", "patternUp"}, "without --patterns");
    idle(!hasRings && !hasPanel,
         {"spacing"},
         "on a design or an array from a file" + onlyBaselines);
    idle(hasRings && count("AntennaArray::Active") == 1,
         {"spacing"},
         "on an array with one active element" + onlyBaselines);
    idle(hasPanel || (hasRings && count("AntennaArray::Parasitic") == 0),
         {"ringRadius",
          "xOn",
          "xOff",
          "lOn",
          "cOff",
          "switchResistance",
          "part",
          "loads",
          "series",
          "q",
          "maxOn",
          "algorithm"},
         "without parasitic elements");

    const bool runsNec = has(Trait::RUNS_NEC) || IsSet("saveDeck");
    const bool isSolved = text("ArrayHelper::Coupling") == "nec";
    const bool isSaved = !text("ArrayHelper::CouplingFile").empty();
    const bool isLossy = settings.Get<DoubleValue>("ns3::MampArrayHelper::Conductivity") > 0;
    idle(!runsNec && !isSolved, {"segments", "dipoleLength"}, "without --coupling=nec");
    idle(!runsNec && !isSolved && !isLossy,
         {"wireRadius"},
         "without --coupling=nec or --conductivity");
    idle(!runsNec && (isSaved || !text("ArrayHelper::TouchstoneFile").empty()),
         {"conductivity"},
         "on a coupling from a file" + onlyBaselines);
    idle(offers("ArrayHelper::Series") &&
             settings.Get<DoubleValue>("ns3::MampArrayHelper::Series") == 0,
         {"q"},
         "without --series");
    idle(!compares("hybrid") && text("ArrayHelper::FrontEnd") != "hybrid",
         {"phaseBits", "shifterLoss"},
         "without a hybrid");
    idle(!runsNec && isSolved && isSaved,
         {"wireRadius", "segments", "dipoleLength"},
         "on the array of --couplingFile" + onlyBaselines);
    idle(isSaved && !hasBaselines, {"coupling"}, "beside --couplingFile");

    const bool hasLink = offers("LayoutHelper::Ues");
    if (offers("CodebookHelper::Channel"))
    {
        const std::string channel = text("CodebookHelper::Channel");
        const bool isFile = !mamp::NamesAModel(channel);
        const bool isFlat = isFile || channel == "iid";
        idle(!isFile, {"channelAxes", "channelVariable"}, "without a channel file");
        idle(isFlat, {"subbands"}, "on this channel" + (isFile ? onlyBaselines : ""));
        idle(isFlat && !hasLink,
             {"scenario", "rayTables", "gnbHeight", "ueHeight", "bandwidth"},
             "on this channel");
        idle(!isFile && has(Trait::TESTS_NOTHING),
             {"testSamples"},
             "in this program, which tests no codebook");
        idle(!mamp::FindCondition(channel) && !text("UmiStudy::CodebookFile").empty() &&
                 !hasBaselines && text("UeNetDevice::CsiEstimator") == "ideal",
             {"channel"},
             "on a stored codebook");
    }
    idle(offers("ThreeGppChannelSource::Subbands") && count("ThreeGppChannelSource::Subbands") == 1,
         {"bandwidth"},
         "without --subbands");
    idle(offers("UmiStudy::Subbands") &&
             mamp::MatchTrainingToLink(settings, true)
                     .Get<UintegerValue>("ns3::MampThreeGppChannelSource::Subbands") !=
                 count("UmiStudy::Subbands"),
         {"subbands"},
         "beside ns3::MampThreeGppChannelSource::Subbands");
    idle(!text("UmiStudy::CodebookFile").empty(),
         {"algorithm", "samples", "iterations", "tolerance", "starts", "subbands"},
         "on a stored codebook" +
             (text("UmiStudy::BaselineCodebooks") == "dft" ? "" : onlyBaselines));
    const auto time = [&](const std::string& name) {
        return settings.Get<TimeValue>("ns3::Mamp" + name);
    };
    idle(offers("UmiStudy::Adapt") &&
             time("UmiStudy::WarmUp") + time("UmiStudy::Duration") <=
                 time("CodebookAdapter::Period") + time("CodebookAdapter::SignallingDelay"),
         {"adapt"},
         "in a run that ends before the first retrained codebook is in use");
    const std::vector<std::string_view> names = mamp::Split(sizes, ", ");
    idle(!hasBaselines || std::all_of(names.begin(),
                                      names.end(),
                                      [](std::string_view name) {
                                          return mamp::StartsWith(name, "hybrid") ||
                                                 mamp::StartsWith(name, "select");
                                      }),
         {"baselineCodebooks"},
         "without --baselines that are fully active");

    idle(!settings.Get<BooleanValue>("ns3::MampHelper::Handover"),
         {"hysteresis", "timeToTrigger", "interruption"},
         "without --handover");
    idle(count("LayoutHelper::Cells") * count("LayoutHelper::Sectors") == 1,
         {"handover", "attachment"},
         "with one cell");
    idle(count("LayoutHelper::Cells") == 1, {"farShare"}, "with one site");
    idle(text("UmiStudy::Traffic") != "ftp", {"fileSize", "fileRate"}, "without --traffic=ftp");
    idle(text("UeNetDevice::CsiEstimator") == "ideal",
         {"pilots", "pilotElements"},
         "without --csi=pilots");
    idle(settings.Get<DoubleValue>("ns3::MampSpectrumChannel::IndoorShare") == 0 &&
             !mamp::GetObjectOf(settings, "ns3::MampSpectrumChannel::ChannelConditionModel"),
         {"highLoss", "walls"},
         "without --indoor");
    idle(settings.Get<DoubleValue>("ns3::MampSpectrumChannel::IndoorShare") == 0 ||
             !mamp::Scenario::Find(text("LayoutHelper::Scenario")).IsUrban(),
         {"floors"},
         "without --indoor in UMi or UMa");
}

} // namespace ns3
