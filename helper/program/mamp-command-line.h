// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_COMMAND_LINE_H
#define MAMP_COMMAND_LINE_H

#include "ns3/command-line.h"
#include "ns3/nstime.h"

#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace ns3
{

class MampSettings;

/**
 * @ingroup mamp
 * ns-3's CommandLine with the flags that the module's programs share, and strict values: 6.5
 * or -1 for a count is a MampError that names the flag. Most flags set an attribute's default,
 * so they reach every helper made after Parse().
 */
class MampCommandLine
{
  public:
    /** What a program does that its flags do not show. It decides which of them have no effect. */
    enum class Trait
    {
        RUNS_NEC,     ///< It solves the wires whatever the coupling
        TESTS_NOTHING ///< It evaluates no codebook on test channels
    };

    /**
     * @param file pass __FILE__
     * @param usage what the program does
     */
    MampCommandLine(const std::string& file, const std::string& usage);

    /**
     * Run a program, so that bad input ends in a message and not in an abort.
     * @param body the program, which gets argc and argv
     * @param argc as main() got it
     * @param argv as main() got it
     * @return the exit status: 0, or 1 after printing what the body threw
     */
    static int Run(void (*body)(int, char**), int argc, char** argv);

    /**
     * Add a flag for a number. A help that says "in Hz" or the like stands for that unit.
     * @param name the flag, without its dashes
     * @param help what --help says of it
     * @param value holds the default, and gets the flag's value in Parse()
     */
    void Add(const std::string& name, const std::string& help, double& value);
    /**
     * Add a flag for a number that may be typed with a unit, as in 28GHz.
     * @param name the flag, without its dashes
     * @param help what --help says of it
     * @param value holds the default, and gets the flag's value in Parse()
     * @param unit that of `value`: Hz, m, m/s, ohm, H, F, W, dB, dBm or radians
     */
    void Add(const std::string& name,
             const std::string& help,
             double& value,
             const std::string& unit);
    /**
     * Add a flag for a count.
     * @param name the flag, without its dashes
     * @param help what --help says of it
     * @param value holds the default, and gets the flag's value in Parse()
     */
    void Add(const std::string& name, const std::string& help, uint32_t& value);
    /**
     * Add a flag that is true when given alone.
     * @param name the flag, without its dashes
     * @param help what --help says of it
     * @param value holds the default, and gets the flag's value in Parse()
     */
    void Add(const std::string& name, const std::string& help, bool& value);
    /**
     * Add a flag for a text.
     * @param name the flag, without its dashes
     * @param help what --help says of it
     * @param value holds the default, and gets the flag's value in Parse()
     */
    void Add(const std::string& name, const std::string& help, std::string& value);
    /**
     * Add a flag for a time that is not negative.
     * @param name the flag, without its dashes
     * @param help what --help says of it
     * @param value holds the default, and gets the flag's value in Parse()
     */
    void Add(const std::string& name, const std::string& help, Time& value);
    /**
     * Add a flag for a list of numbers, in which FIRST:STEP:LAST and FIRST:LAST are ranges.
     * @param name the flag, without its dashes
     * @param help what --help says of it
     * @param values holds the default, and gets the flag's comma-separated list in Parse()
     */
    void Add(const std::string& name, const std::string& help, std::vector<double>& values);
    /**
     * Add a flag for a list of counts, with ranges.
     * @param name the flag, without its dashes
     * @param help what --help says of it
     * @param values holds the default, and gets the flag's comma-separated list in Parse()
     */
    void Add(const std::string& name, const std::string& help, std::vector<uint32_t>& values);
    /**
     * Add a flag for a list of texts.
     * @param name the flag, without its dashes
     * @param help what --help says of it
     * @param values holds the default, and gets the flag's comma-separated list in Parse()
     */
    void Add(const std::string& name, const std::string& help, std::vector<std::string>& values);
    /**
     * Add a flag for a file to write. Parse() checks that it can be, and is no other flag's.
     * @param name the flag, without its dashes
     * @param help what --help says of it
     * @param path holds the default, and gets the flag's value in Parse()
     */
    void AddOutput(const std::string& name, const std::string& help, std::string& path);
    /**
     * Add a flag that sets the default of an attribute, and has its help.
     * @param name the flag, without its dashes
     * @param attribute its full name, such as ns3::MampGnbPhy::TxPower
     */
    void AddAttribute(const std::string& name, const std::string& attribute);

    /** Add the flags of MampArrayHelper and MampAntennaArray, but for names already taken. */
    void AddArrayFlags();
    /** Add the flags of MampCodebookHelper, but for names already taken. */
    void AddTrainingFlags();
    /** Add the flags of MampUmiStudy and the link. */
    void AddLinkFlags();
    /** Add --csv. */
    void AddCsvFlag();
    /** Add --exportBeams, for MampBeamFile. */
    void AddBeamsFlag();
    /** Add --plot. */
    void AddPlotFlag();

    /** @param trait what the program does; say so before Parse() */
    void Declare(Trait trait);

    /**
     * Read the arguments. Throws MampError at the first that is wrong, and warns of idle ones.
     * @param argc as main() got it
     * @param argv as main() got it
     */
    void Parse(int argc, char** argv);

    /**
     * Do some runs, and write their results. If an error or an interrupt ends the runs early, it
     * writes those that are finished, with .partial after the path of --csv and no --plot, and then
     * passes the error or the signal on.
     * @param run collects the results; an interrupt reaches it in its next MampProgress or
     * MampMeter::Run()
     * @param write writes all that have been collected
     */
    void RunAndWrite(const std::function<void()>& run, const std::function<void()>& write);

    /**
     * @param name the flag, without its dashes
     * @return whether it was given, by its own name or its attribute's
     */
    bool IsSet(const std::string& name) const;
    /**
     * Throw MampError if one of these flags was given.
     * @param names the flags, without their dashes
     * @param reason why it has no effect, worded to follow the flag's name
     */
    void Forbid(const std::vector<std::string>& names, const std::string& reason) const;
    /**
     * Warn of each of these flags that was given.
     * @param names the flags, without their dashes
     * @param reason why it has no effect, worded to follow the flag's name
     */
    void WarnIfSet(const std::vector<std::string>& names, const std::string& reason) const;
    /** @return the settings that the flags and the defaults give */
    MampSettings GetSettings() const;
    /** @return the value of --csv; empty if it was not given */
    const std::string& GetCsvPath() const;
    /** @return the value of --exportBeams; empty if it was not given */
    const std::string& GetBeamsPath() const;
    /** @return the value of --plot; empty if it was not given */
    const std::string& GetPlotPath() const;

  private:
    /** One flag. */
    struct Flag
    {
        std::string name;                              ///< Without the dashes
        std::string shown;                             ///< Its default, for the help
        std::function<void(const std::string&)> apply; ///< Takes its value, or throws
        std::optional<std::string> typed{};            ///< Its value, if it was given
        std::string attribute{};                       ///< The attribute that it stands for, if any
        std::string help{};                            ///< What it does
        bool isOutput{false};                          ///< Whether it names a file to write
        std::function<std::string()>
            show{};          ///< Its present value; empty for an attribute or a text
        bool isAside{false}; ///< Whether it is no output, and yet cannot change a result
        std::string type{};  ///< What kind of number or truth value its variable is, if any

        /** @return whether a text is the same as leaving the flag out */
        bool IsNoChoice(const std::string& text) const;
        /** @return whether results are the same whatever its value */
        bool IsAside() const;
    };

    /** Add a flag, unless its name is taken; but a script's own replaces an attribute's. */
    void AddFlag(const std::string& name, const std::string& help, Flag flag);
    /** Add a flag for a variable, which `read` makes from the flag's text. */
    template <typename T, typename Read>
    void AddVariable(const std::string& name,
                     const std::string& help,
                     T& value,
                     const std::string& type,
                     Read read);
    /** @return the flag of a name, or null */
    const Flag* FindFlag(const std::string& name) const;
    /** @return the program's name */
    std::string GetName() const;
    /** List the flags by topic. */
    void PrintHelp(std::ostream& out) const;
    /** Take one argument, and keep it if it chose something. @return false if it is for ns-3's
     * CommandLine */
    bool Take(const std::string& argument, std::vector<std::string>& chosen);

    /** Add --record and --repeat. @return the arguments, after those of the record to repeat */
    std::vector<std::string> AddRecordFlags(const std::vector<std::string>& arguments);
    /** Tell the run's record of the flags, and of the arguments that chose something. */
    void NoteFlags(const std::string& executable, const std::vector<std::string>& arguments) const;
    /** Say whether the run has written and repeated the records that it was asked to. */
    static void ReportOnRecords();

    /** Refuse an output that is an input or another output. */
    void RefuseClashes(const MampSettings& settings) const;

    std::string m_file;          ///< The program's source file
    std::string m_usage;         ///< What the program does
    std::vector<Trait> m_traits; ///< See Declare()
    std::deque<Flag> m_flags;    ///< The flags, in the order that they were added
    std::string m_csvPath;       ///< The value of --csv; may be empty
    std::string m_beamsPath;     ///< The value of --exportBeams; may be empty
    std::string m_plotPath;      ///< The value of --plot; may be empty
};

} // namespace ns3

#endif // MAMP_COMMAND_LINE_H
