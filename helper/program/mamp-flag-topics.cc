// SPDX-License-Identifier: GPL-2.0-or-later

// The flags that the programs share, by topic, and the help that lists them.

#include "mamp-flag-topics.h"

#include "../../model/common/mamp-text.h"
#include "../../model/io/mamp-design-file.h"
#include "mamp-command-line.h"
#include "mamp-design-helper.h"

#include <algorithm>
#include <set>

namespace ns3
{

namespace
{

/** Which call adds a topic's flags. */
enum FlagSet
{
    ARRAY = 1,
    TRAINING = 2,
    LINK = 4
};

/** A heading of the help. */
struct Topic
{
    const char* title;
    int sets;
    std::vector<std::pair<const char*, const char*>> flags; ///< Each with its attribute
};

const Topic TOPICS[]{{"Shape of the array",
                      ARRAY,
                      {{"active", "AntennaArray::Active"},
                       {"parasitic", "AntennaArray::Parasitic"},
                       {"ringRadius", "AntennaArray::RingRadius"},
                       {"spacing", "AntennaArray::Spacing"},
                       {"reflector", "ArrayHelper::Reflector"},
                       {"panel", "ArrayHelper::Panel"},
                       {"panelTilt", "ArrayHelper::PanelTilt"},
                       {"geometry", "ArrayHelper::GeometryFile"},
                       {"geometryUnit", "ArrayHelper::GeometryUnit"},
                       {"frequency", "AntennaArray::Frequency"}}},
                     {"Loads and feed",
                      ARRAY,
                      {{"part", "ArrayHelper::Part"},
                       {"loads", "ArrayHelper::Loads"},
                       {"series", "ArrayHelper::Series"},
                       {"q", "ArrayHelper::Q"},
                       {"xOn", "AntennaArray::OnReactance"},
                       {"xOff", "AntennaArray::OffReactance"},
                       {"lOn", "AntennaArray::OnInductance"},
                       {"cOff", "AntennaArray::OffCapacitance"},
                       {"switchResistance", "AntennaArray::SwitchResistance"},
                       {"sourceImpedance", "AntennaArray::SourceImpedance"}}},
                     {"Hybrids and selection",
                      ARRAY,
                      {{"frontEnd", "ArrayHelper::FrontEnd"},
                       {"phaseBits", "ArrayHelper::PhaseBits"},
                       {"shifterLoss", "ArrayHelper::ShifterLoss"}}},
                     {"Coupling and the full-wave solver",
                      ARRAY,
                      {{"coupling", "ArrayHelper::Coupling"},
                       {"couplingFile", "ArrayHelper::CouplingFile"},
                       {"dipoleLength", "ArrayHelper::DipoleLength"},
                       {"wireRadius", "ArrayHelper::WireRadius"},
                       {"conductivity", "ArrayHelper::Conductivity"},
                       {"segments", "ArrayHelper::Segments"}}},
                     {"Imported antennas",
                      ARRAY,
                      {{"touchstone", "ArrayHelper::TouchstoneFile"},
                       {"ports", "ArrayHelper::Ports"},
                       {"waves", "ArrayHelper::Waves"},
                       {"patterns", "ArrayHelper::PatternFiles"},
                       {"patternPower", "ArrayHelper::PatternPower"},
                       {"patternUp", "ArrayHelper::PatternUp"}}},
                     {"Codebooks",
                      TRAINING,
                      {{"bits", "CodebookHelper::Bits"},
                       {"layers", "CodebookHelper::Layers"},
                       {"maxOn", "CodebookHelper::MaxOn"},
                       {"algorithm", "CodebookHelper::Algorithm"},
                       {"samples", "CodebookHelper::Samples"},
                       {"testSamples", "CodebookHelper::TestSamples"},
                       {"iterations", "CodebookHelper::Iterations"},
                       {"tolerance", "CodebookHelper::Tolerance"},
                       {"starts", "CodebookHelper::Starts"},
                       {"threads", "CodebookHelper::Threads"},
                       {"progress", "CodebookHelper::ShowProgress"}}},
                     {"Training channels",
                      TRAINING,
                      {{"channel", "CodebookHelper::Channel"},
                       {"channelAxes", "CodebookHelper::ChannelAxes"},
                       {"channelVariable", "CodebookHelper::ChannelVariable"}}},
                     {"Scenario",
                      TRAINING | LINK,
                      {{"scenario", "SpectrumChannel::Scenario"},
                       {"rayTables", "SpectrumChannel::RayTables"},
                       {"gnbHeight", "LayoutHelper::GnbHeight"},
                       {"ueHeight", "LayoutHelper::UeHeight"}}},
                     {"The comparison",
                      LINK,
                      {{"codebook", "UmiStudy::CodebookFile"},
                       {"baselines", "UmiStudy::Baselines"},
                       {"baselineCodebooks", "UmiStudy::BaselineCodebooks"},
                       {"subbands", "UmiStudy::Subbands"},
                       {"adapt", "UmiStudy::Adapt"},
                       {"duration", "UmiStudy::Duration"},
                       {"warmUp", "UmiStudy::WarmUp"},
                       {"transport", "UmiStudy::Transport"},
                       {"traffic", "UmiStudy::Traffic"},
                       {"fileSize", "UmiStudy::FileSize"},
                       {"fileRate", "UmiStudy::FileRate"},
                       {"traces", "UmiStudy::TracePrefix"},
                       {"pcap", "UmiStudy::PcapPrefix"}}},
                     {"Users and cells",
                      LINK,
                      {{"ues", "LayoutHelper::Ues"},
                       {"cells", "LayoutHelper::Cells"},
                       {"sectors", "LayoutHelper::Sectors"},
                       {"layout", "LayoutHelper::Layout"},
                       {"distance", "LayoutHelper::Distance"},
                       {"speed", "LayoutHelper::Speed"},
                       {"ueAntennas", "Helper::UeAntennas"},
                       {"attachment", "Helper::Attachment"},
                       {"receiver", "UePhy::Receiver"}}},
                     {"Handover",
                      LINK,
                      {{"handover", "Helper::Handover"},
                       {"hysteresis", "Helper::Hysteresis"},
                       {"timeToTrigger", "Helper::TimeToTrigger"},
                       {"interruption", "Helper::Interruption"}}},
                     {"Radio channel",
                      LINK,
                      {{"condition", "SpectrumChannel::Condition"},
                       {"indoor", "SpectrumChannel::IndoorShare"},
                       {"floors", "LayoutHelper::Floors"},
                       {"highLoss", "SpectrumChannel::HighLossShare"},
                       {"walls", "SpectrumChannel::Walls"},
                       {"shadowing", "SpectrumChannel::Shadowing"},
                       {"wrapAround", "SpectrumChannel::WrapAround"},
                       {"farShare", "SpectrumChannel::FarShare"},
                       {"redrawPeriod", "SpectrumChannel::RedrawPeriod"}}},
                     {"Carrier and power",
                      LINK,
                      {{"txPower", "GnbPhy::TxPower"},
                       {"bandwidth", "SpectrumChannel::Bandwidth"},
                       {"numerology", "SpectrumChannel::Numerology"},
                       {"resourceBlocks", "SpectrumChannel::ResourceBlocks"}}},
                     {"Feedback and pilots",
                      LINK,
                      {{"csi", "UeNetDevice::CsiEstimator"},
                       {"pilots", "PilotCsiEstimator::Pilots"},
                       {"pilotElements", "PilotCsiEstimator::ResourceElements"},
                       {"feedbackPeriod", "UeNetDevice::FeedbackPeriod"},
                       {"feedbackDelay", "UeNetDevice::FeedbackDelay"},
                       {"feedbackLoss", "UeNetDevice::FeedbackLoss"},
                       {"feedbackBer", "UeNetDevice::FeedbackBitErrorRate"}}},
                     {"Scheduling and link adaptation",
                      LINK,
                      {{"scheduler", "GnbNetDevice::Scheduler"},
                       {"mcsTable", "GnbNetDevice::McsTable"},
                       {"targetBler", "GnbNetDevice::TargetBler"},
                       {"maxTransmissions", "GnbNetDevice::MaxTransmissions"},
                       {"rlcRetransmissions", "GnbNetDevice::RlcRetransmissions"},
                       {"uplinkRate", "UeNetDevice::UplinkRate"},
                       {"settlingTime", "GnbNetDevice::SettlingTime"}}}};

constexpr const char* MOST_USED[]{"design",
                                  "bits",
                                  "frequency",
                                  "ues",
                                  "cells",
                                  "txPower",
                                  "duration",
                                  "baselines",
                                  "codebook",
                                  "csv",
                                  "plot"};

void
AddTopics(MampCommandLine& commandLine, FlagSet set)
{
    for (const Topic& topic : TOPICS)
    {
        for (const auto& [flag, attribute] : topic.flags)
        {
            if (topic.sets & set)
            {
                commandLine.AddAttribute(flag, MampText("ns3::Mamp", attribute));
            }
        }
    }
}

/** @return a text after a label, in lines that fit a terminal */
std::string
Wrap(const std::string& label, size_t indent, const std::string& text)
{
    constexpr size_t width = 100;
    std::string lines;
    std::string line = label;
    for (const std::string_view word : mamp::Split(text, " "))
    {
        if (line.size() > indent && line.size() + 1 + word.size() > width)
        {
            lines += std::exchange(line, "") + '\n';
        }
        line.resize(std::max(indent, line.size() + (line.empty() ? 0 : 1)), ' ');
        line += word;
    }
    return lines + line + '\n';
}

} // namespace

std::vector<mamp::SharedFlag>
mamp::ListSharedFlags()
{
    std::vector<SharedFlag> flags;
    for (const Topic& topic : TOPICS)
    {
        for (const auto& [flag, attribute] : topic.flags)
        {
            flags.push_back({topic.title, flag, MampText("ns3::Mamp", attribute)});
        }
    }
    return flags;
}

void
MampCommandLine::AddArrayFlags()
{
    AddFlag("design",
            "Take the array and how it is trained from a file of mamp-co-design, or from " +
                mamp::DesignFile::ListBuiltIn() + "; other flags override it",
            {"", "", &MampDesignHelper::Use});
    AddTopics(*this, ARRAY);
}

void
MampCommandLine::AddTrainingFlags()
{
    AddTopics(*this, TRAINING);
}

void
MampCommandLine::AddLinkFlags()
{
    AddTopics(*this, LINK);
    AddAttribute("layers", "ns3::MampCodebookHelper::Layers");
}

void
MampCommandLine::PrintHelp(std::ostream& out) const
{
    constexpr size_t indent = 24;
    std::set<std::string> listed;
    const auto describe = [&](const std::string& name) {
        const Flag* flag = FindFlag(name);
        return flag && listed.insert(name).second
                   ? Wrap("  --" + name + ":",
                          indent,
                          flag->help + (flag->shown.empty() ? "" : " [" + flag->shown + "]"))
                   : "";
    };
    const auto section = [](const char* title, const std::string& lines) {
        return lines.empty() ? "" : MampText('\n', title, '\n', lines);
    };
    std::string mostUsed;
    for (const char* name : MOST_USED)
    {
        mostUsed += describe(name);
    }
    mostUsed += Wrap("  --RngRun:",
                     indent,
                     "The number of the random run; the same one gives the same results");
    std::string shared;
    for (const Topic& topic : TOPICS)
    {
        std::string lines;
        for (const auto& entry : topic.flags)
        {
            const Flag* flag = FindFlag(entry.first);
            lines += flag && !flag->attribute.empty() ? describe(entry.first) : "";
        }
        shared += section(topic.title, lines);
    }
    std::string own;
    for (const Flag& flag : m_flags)
    {
        own += describe(flag.name);
    }
    out << m_commandLine.GetName() << " [--FLAG=VALUE ...]\n\n"
        << Wrap("", 0, m_usage) << section("Most used", mostUsed)
        << section("This program's own", own) << shared
        << section(
               "From ns-3",
               Wrap("  --ns3::CLASS::NAME:", indent, "Set the default of any attribute") +
                   Wrap("  --PrintAttributes:",
                        indent,
                        "List the attributes of a class, such as ns3::MampGnbNetDevice") +
                   Wrap("  --PrintGroup:", indent, "List the classes of a group, such as Mamp") +
                   Wrap("  --PrintHelp:",
                        indent,
                        "List every flag in ns-3's own form, with its other ones"));
}

} // namespace ns3
