// SPDX-License-Identifier: GPL-2.0-or-later

#include "mamp-command-line.h"

#include "../../model/common/mamp-text.h"
#include "../../model/common/mamp-warn-once.h"
#include "../settings/mamp-attributes.h"
#include "../settings/mamp-conflicts.h"
#include "../settings/mamp-defaults.h"
#include "../settings/mamp-setting-text.h"

#include "ns3/config.h"
#include "ns3/global-value.h"
#include "ns3/mamp-figure.h"
#include "ns3/mamp-ns3-version.h"
#include "ns3/mamp-output-file.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <csignal>
#include <filesystem>

namespace ns3
{

namespace
{

void
DoubtHertz(const std::string& flag, const std::string& text, const std::string& unit)
{
    if (const double number = mamp::ToNumber(text).value_or(0);
        unit == "Hz" && number > 0 && number < 1e6)
    {
        MampWarn("--",
                 flag,
                 "=",
                 text,
                 " is taken as ",
                 text,
                 " Hz; give a unit, as in ",
                 text,
                 number < 10 ? "GHz" : "MHz");
    }
}

void
DoubtSeconds(const std::string& flag, const std::string& text, Time usual)
{
    if (const double number = mamp::ToNumber(text).value_or(0);
        number >= 0.1 && number > 100 * usual.GetSeconds())
    {
        MampWarn("--",
                 flag,
                 "=",
                 text,
                 " is taken as ",
                 text,
                 " s; give a unit, as in ",
                 text,
                 "ms");
    }
}

void
SetAttribute(const std::string& flag, const std::string& attribute, const std::string& text)
{
    const TypeId::AttributeInformation information = mamp::FindAttribute(attribute);
    const std::string unit = mamp::StartsWith(attribute, "ns3::Mamp")
                                 ? mamp::GetUnit(*information.checker)
                                 : mamp::GuessUnit(information.help);
    DoubtHertz(flag, text, unit);
    if (const auto usual = DynamicCast<const TimeValue>(mamp::ReadDefault(attribute)))
    {
        DoubtSeconds(flag, text, usual->Get());
    }
    mamp::WriteDefault(attribute, *mamp::ReadValue(attribute, text, unit));
}

/**
 * @return how --PrintHelp lists a default. A tool that passes it back thereby chooses nothing,
 * whereas the bare value would override a design, or a setting that the flag follows.
 */
std::string
ListDefault(const std::string& shown)
{
    return "default:" + shown;
}

/** @param isExact whether a real number keeps all its digits */
template <typename T>
std::string
ShowVariable(const T& value, bool isExact)
{
    if constexpr (std::is_same_v<T, double>)
    {
        return isExact && std::isfinite(value) ? mamp::ToText(value) : MampText(value);
    }
    else if constexpr (std::is_same_v<T, Time>)
    {
        return ShowVariable(value.GetSeconds(), isExact) + "s";
    }
    else
    {
        return MampText(std::boolalpha, value);
    }
}

template <typename T>
std::string
ShowVariable(const std::vector<T>& values, bool isExact)
{
    std::string text;
    for (const T& value : values)
    {
        text += (text.empty() ? "" : ",") + ShowVariable(value, isExact);
    }
    return text;
}

} // namespace

MampCommandLine::MampCommandLine(const std::string& file, const std::string& usage)
    : m_file(file),
      m_usage(usage)
{
}

int
MampCommandLine::Run(void (*body)(int, char**), int argc, char** argv)
{
    std::signal(SIGXFSZ, SIG_IGN); // makes a file size limit an error that can be reported
    try
    {
        body(argc, argv);
        ReportOnRecords();
        Simulator::Destroy();
        MampRequire(bool(std::cout.flush()), "cannot write to standard output");
        return 0;
    }
    catch (const std::bad_alloc&)
    {
        std::cerr << "error: out of memory; use fewer samples, elements, bits, users or cells\n";
    }
    catch (const std::exception& error)
    {
        std::cerr << "error: " << error.what() << '\n';
    }
    return 1;
}

void
MampCommandLine::AddFlag(const std::string& name, const std::string& help, Flag flag)
{
    flag.name = name;
    flag.help = help;
    const auto taken = std::find_if(m_flags.begin(), m_flags.end(), [&](const Flag& other) {
        return other.name == name;
    });
    // A script's own flag must outlive a shared one that a later release gives its name.
    if (taken != m_flags.end() && !taken->attribute.empty() && flag.attribute.empty())
    {
        *taken = std::move(flag);
    }
    else if (taken == m_flags.end())
    {
        m_flags.push_back(std::move(flag));
    }
}

template <typename T, typename Read>
void
MampCommandLine::AddVariable(const std::string& name,
                             const std::string& help,
                             T& value,
                             const std::string& type,
                             Read read)
{
    Flag flag{"", ShowVariable(value, false), [&value, read](const std::string& text) {
                  value = read(text);
              }};
    flag.type = type;
    flag.show = [&value] { return ShowVariable(value, true); };
    AddFlag(name, help, flag);
}

void
MampCommandLine::Add(const std::string& name, const std::string& help, double& value)
{
    Add(name, help, value, mamp::GuessUnit(help));
}

void
MampCommandLine::Add(const std::string& name,
                     const std::string& help,
                     double& value,
                     const std::string& unit)
{
    AddVariable(name,
                help,
                value,
                unit.empty() ? "number" : "number " + unit,
                [name, unit](const std::string& text) {
                    DoubtHertz(name, text, unit);
                    return mamp::ReadMeasure(text, unit);
                });
}

void
MampCommandLine::Add(const std::string& name, const std::string& help, uint32_t& value)
{
    AddVariable(name, help, value, "number", mamp::ReadCount);
}

void
MampCommandLine::Add(const std::string& name, const std::string& help, bool& value)
{
    AddVariable(name, help, value, "truth", mamp::ReadBool);
}

void
MampCommandLine::Add(const std::string& name, const std::string& help, std::string& value)
{
    AddFlag(name, help, {"", value, [&value](const std::string& text) { value = text; }});
}

void
MampCommandLine::Add(const std::string& name, const std::string& help, Time& value)
{
    AddVariable(name, help, value, "time", [name, usual = value](const std::string& text) {
        DoubtSeconds(name, text, usual);
        return mamp::ReadTime(text);
    });
}

void
MampCommandLine::Add(const std::string& name, const std::string& help, std::vector<double>& values)
{
    AddVariable(name, help, values, "", mamp::ReadNumbers);
}

void
MampCommandLine::Add(const std::string& name,
                     const std::string& help,
                     std::vector<uint32_t>& values)
{
    AddVariable(name, help, values, "", [](const std::string& text) {
        std::vector<uint32_t> counts;
        for (const double number : mamp::ReadNumbers(text))
        {
            counts.push_back(mamp::ReadCount(mamp::ToText(number)));
        }
        return counts;
    });
}

void
MampCommandLine::Add(const std::string& name,
                     const std::string& help,
                     std::vector<std::string>& values)
{
    AddVariable(name, help, values, "", [](const std::string& text) {
        const std::vector<std::string_view> items = mamp::Split(text, ",");
        return std::vector<std::string>(items.begin(), items.end());
    });
}

void
MampCommandLine::AddOutput(const std::string& name, const std::string& help, std::string& path)
{
    AddFlag(name,
            help,
            {"",
             path,
             [&path](const std::string& text) { MampOutputFile::CheckWritable(path = text); },
             std::nullopt,
             "",
             "",
             true});
}

void
MampCommandLine::AddAttribute(const std::string& name, const std::string& attribute)
{
    AddFlag(name,
            mamp::FindAttribute(attribute).help,
            {"",
             mamp::ShowValue(*mamp::ReadDefault(attribute), mamp::FindAttribute(attribute).checker),
             [name, attribute](const std::string& text) { SetAttribute(name, attribute, text); },
             std::nullopt,
             attribute});
}

void
MampCommandLine::AddCsvFlag()
{
    AddOutput("csv", "Write the table to this file", m_csvPath);
}

void
MampCommandLine::AddPlotFlag()
{
    AddFlag("plot",
            "Draw the figure to this .png, .svg or .pdf file",
            {"",
             "",
             [this](const std::string& text) { MampFigure::CheckWritable(m_plotPath = text); },
             std::nullopt,
             "",
             "",
             true});
}

void
MampCommandLine::AddBeamsFlag()
{
    AddOutput("exportBeams",
              "Write every beam's states, sources and weights to FILE.csv, and its gain to "
              "FILE-patterns.csv",
              m_beamsPath);
}

bool
MampCommandLine::Flag::IsNoChoice(const std::string& text) const
{
    // None is Python's word for a missing value. A script's own text may be that word.
    return text == ListDefault(shown) ||
           (text == "None" && shown.empty() &&
            (isOutput || isAside || !attribute.empty() || name == "design"));
}

std::string
MampCommandLine::GetName() const
{
    return m_file.empty() ? "script" : std::filesystem::path(m_file).stem().string();
}

bool
MampCommandLine::Take(const std::string& argument, std::vector<std::string>& chosen)
{
    MampRequire(mamp::StartsWith(argument, "-"), "expected a flag, as in --name=value");
    const size_t start = mamp::StartsWith(argument, "--") ? 2 : 1;
    const size_t equals = std::min(argument.find('='), argument.size());
    const std::string name = argument.substr(start, equals - start);
    const std::string value = argument.substr(std::min(equals + 1, argument.size()));
    const auto flag = std::find_if(m_flags.begin(), m_flags.end(), [&](const Flag& each) {
        return each.name == name;
    });
    if (flag != m_flags.end())
    {
        MampRequire(equals < argument.size() || flag->shown == "true" || flag->shown == "false",
                    "expected a value, as in --",
                    name,
                    "=VALUE");
        if (!flag->IsNoChoice(value))
        {
            MampRequire(!mamp::StartsWith(value, ListDefault("")),
                        "that flag is listed as ",
                        ListDefault(flag->shown));
            flag->apply(value);
            flag->typed = value;
            chosen.push_back(argument);
        }
        return true;
    }
    chosen.push_back(argument);
    if (mamp::StartsWith(name, "ns3::Mamp"))
    {
        SetAttribute(name, name, value);
        for (Flag& each : m_flags)
        {
            each.typed = each.attribute == name ? value : each.typed;
        }
        return true;
    }
    if (name == "RngRun" || name == "RngSeed")
    {
        const uint32_t number = mamp::ReadCount(value);
        MampRequire(name == "RngRun" || (number > 0 && number <= INT32_MAX),
                    "expected a seed from 1 to ",
                    INT32_MAX);
        Config::SetGlobal(name, UintegerValue(number));
        return true;
    }
    StringValue ignored;
    MampRequire(name == "help" || name == "version" || mamp::StartsWith(name, "Print") ||
                    mamp::StartsWith(name, "ns3::") ||
                    GlobalValue::GetValueByNameFailSafe(name, ignored),
                "no such flag; --help lists them");
    return false;
}

void
MampCommandLine::Parse(int argc, char** argv)
{
    std::vector<std::string> rest{argv[0]};
    std::vector<std::string> chosen;
    std::vector<std::string> arguments = AddRecordFlags({argv + 1, argv + argc});
    // A design comes first, wherever it stands, so that other flags override it.
    std::stable_partition(arguments.begin(), arguments.end(), [](const std::string& argument) {
        return mamp::StartsWith(argument, "--design=") || mamp::StartsWith(argument, "-design=");
    });
    for (const std::string& argument : arguments)
    {
        try
        {
            if (!Take(argument, chosen))
            {
                rest.push_back(argument);
            }
        }
        catch (const MampError& error)
        {
            MampFail(argument, ": ", error.what());
        }
    }
    const auto asks = [&](const std::string& name) {
        return std::count(rest.begin(), rest.end(), "--" + name) +
                   std::count(rest.begin(), rest.end(), "-" + name) >
               0;
    };
    if (asks("help"))
    {
        PrintHelp(std::cout);
        std::exit(0);
    }
    if (asks("version"))
    {
        std::cout << "mamp " MAMP_VERSION " on ns-" MAMP_NS3_RELEASE "\n";
        std::exit(0);
    }
    std::deque<std::string> listed;
    CommandLine stock(m_file);
    stock.Usage(m_usage);
    for (const Flag& flag : m_flags)
    {
        // SEM takes the last word after two dashes for the flag's name.
        std::string help = flag.help;
        for (size_t at = help.find("--"); at != std::string::npos; at = help.find("--"))
        {
            help.erase(at, 1);
        }
        stock.AddValue(flag.name, help, listed.emplace_back(ListDefault(flag.shown)));
    }
    stock.Parse(rest);
    const MampSettings settings = MampSettings::FromDefaults();
    mamp::Situation situation;
    for (const Flag& flag : m_flags)
    {
        situation.offered.insert(flag.attribute);
        situation.baselines =
            flag.name == "baselines" ? flag.typed.value_or(flag.shown) : situation.baselines;
        if (flag.typed)
        {
            situation.typed[flag.name] = *flag.typed;
        }
    }
    situation.runsNec = std::count(m_traits.begin(), m_traits.end(), Trait::RUNS_NEC) > 0;
    situation.testsNothing = std::count(m_traits.begin(), m_traits.end(), Trait::TESTS_NOTHING) > 0;
    mamp::CheckSettings(settings, mamp::OF_FLAGS, situation);
    RefuseClashes(settings);
    NoteFlags(argv[0], chosen);
}

const MampCommandLine::Flag*
MampCommandLine::FindFlag(const std::string& name) const
{
    const auto found = std::find_if(m_flags.begin(), m_flags.end(), [&](const Flag& flag) {
        return flag.name == name;
    });
    return found == m_flags.end() ? nullptr : &*found;
}

bool
MampCommandLine::IsSet(const std::string& name) const
{
    return FindFlag(name) && FindFlag(name)->typed;
}

void
MampCommandLine::Declare(Trait trait)
{
    m_traits.push_back(trait);
}

void
MampCommandLine::WarnIfSet(const std::vector<std::string>& names, const std::string& reason) const
{
    for (const std::string& name : names)
    {
        if (IsSet(name))
        {
            mamp::WarnOnce("--", name, " ", reason);
        }
    }
}

void
MampCommandLine::Forbid(const std::vector<std::string>& names, const std::string& reason) const
{
    for (const std::string& name : names)
    {
        MampRequire(!IsSet(name), "--", name, " ", reason);
    }
}

MampSettings
MampCommandLine::GetSettings() const
{
    return MampSettings::FromDefaults();
}

const std::string&
MampCommandLine::GetCsvPath() const
{
    return m_csvPath;
}

const std::string&
MampCommandLine::GetBeamsPath() const
{
    return m_beamsPath;
}

const std::string&
MampCommandLine::GetPlotPath() const
{
    return m_plotPath;
}

} // namespace ns3
