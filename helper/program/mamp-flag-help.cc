// SPDX-License-Identifier: GPL-2.0-or-later

// Adds the flags that the programs share, and lists all flags by topic.

#include "../../model/common/mamp-text.h"
#include "../../model/io/mamp-design-file.h"
#include "../settings/mamp-flag-topics.h"
#include "mamp-command-line.h"
#include "mamp-design-helper.h"

#include <algorithm>
#include <set>

namespace ns3
{

namespace
{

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
                                  "record",
                                  "repeat",
                                  "plot"};

void
AddTopics(MampCommandLine& commandLine, mamp::FlagSet set)
{
    for (const mamp::SharedFlag& flag : mamp::ListSharedFlags())
    {
        if (flag.sets & set)
        {
            commandLine.AddAttribute(flag.name, flag.attribute);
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

void
MampCommandLine::AddArrayFlags()
{
    AddFlag("design",
            "Take the array and how it is trained from a file of mamp-co-design, or from " +
                mamp::DesignFile::ListBuiltIn() + "; other flags override it",
            {"", "", &MampDesignHelper::Use});
    AddTopics(*this, mamp::ARRAY_FLAGS);
}

void
MampCommandLine::AddTrainingFlags()
{
    AddTopics(*this, mamp::TRAINING_FLAGS);
}

void
MampCommandLine::AddLinkFlags()
{
    AddTopics(*this, mamp::LINK_FLAGS);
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
    mostUsed += Wrap("  --version:", indent, "Print the versions of the module and of ns-3");
    std::string shared;
    std::string topic;
    for (const mamp::SharedFlag& each : mamp::ListSharedFlags())
    {
        const Flag* flag = FindFlag(each.name);
        if (const std::string lines = flag && !flag->attribute.empty() ? describe(each.name) : "";
            !lines.empty())
        {
            shared += std::exchange(topic, each.topic) == each.topic
                          ? lines
                          : section(topic.c_str(), lines);
        }
    }
    std::string own;
    for (const Flag& flag : m_flags)
    {
        own += describe(flag.name);
    }
    out << GetName() << " [--FLAG=VALUE ...]\n\n"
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
