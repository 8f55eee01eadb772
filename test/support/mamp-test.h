// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TEST_H
#define MAMP_TEST_H

#include "../../model/common/mamp-kernels.h"
#include "../../model/common/mamp-warn-once.h"
#include "mamp-expect.h"
#include "mamp-test-compat.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/core-module.h"
#include "ns3/mamp-array.h"
#include "ns3/mamp-channel-set.h"
#include "ns3/mamp-error.h"
#include "ns3/mamp-settings.h"
#include "ns3/node.h"

#include <fstream>
#include <functional>
#include <random>

// NOLINTBEGIN(bugprone-macro-parentheses): a class name cannot be put in parentheses
/** Define a test case and add it to the file's g_suite. */
#define MAMP_TEST(Name)                                                                            \
    class Name : public mamp::Test                                                                 \
    {                                                                                              \
      public:                                                                                      \
        Name()                                                                                     \
            : Test(#Name)                                                                          \
        {                                                                                          \
        }                                                                                          \
                                                                                                   \
      private:                                                                                     \
        void Check() override;                                                                     \
    };                                                                                             \
    [[maybe_unused]] const bool g_added##Name = g_suite.Add(new Name);                             \
    void Name::Check()

// NOLINTEND(bugprone-macro-parentheses)

namespace ns3::mamp
{

/** @return the message of the MampError that a function throws */
inline std::string
CatchError(const std::function<void()>& function)
{
    try
    {
        function();
    }
    catch (const MampError& error)
    {
        return error.what();
    }
    return "no error";
}

/** @return the warnings that a function prints, without the note that ns-3.35 gives every run */
inline std::string
CatchWarnings(const std::function<void()>& function)
{
    GetWarningsGiven().clear();
    std::ostringstream said;
    std::streambuf* const screen = std::cerr.rdbuf(said.rdbuf());
    const std::string error = CatchError(function);
    std::cerr.rdbuf(screen);
    MampRequire(error == "no error", error);
    std::string text = said.str();
    if (const size_t at = text.find("note: ns-3.35 "); at != std::string::npos)
    {
        text.erase(at, text.find('\n', at) + 1 - at);
    }
    return text;
}

/** @return how often a text has some words */
inline size_t
Count(const std::string& text, const std::string& words)
{
    size_t count = 0;
    for (size_t at = text.find(words); at != std::string::npos; at = text.find(words, at + 1))
    {
        ++count;
    }
    return count;
}

/** @return the largest difference between two matrices, relative to the second's largest entry */
inline double
Distance(const Eigen::MatrixXcd& actual, const Eigen::MatrixXcd& expected)
{
    const bool comparable =
        actual.rows() == expected.rows() && actual.cols() == expected.cols() && actual.allFinite();
    return comparable ? (actual - expected).cwiseAbs().maxCoeff() / expected.cwiseAbs().maxCoeff()
                      : INFINITY;
}

/** Run a check with each set of kernels that this processor has. */
inline void
ForEachInstructionSet(const std::function<void()>& check)
{
    for (const Kernels& kernels : GetSupportedKernels())
    {
        UseKernels(kernels);
        check();
    }
    UseKernels(GetSupportedKernels().front());
}

/** @return the value that the present defaults give an attribute of the module */
template <typename Value>
auto
GetSetting(const std::string& attribute)
{
    return MampSettings::FromDefaults().Get<Value>(attribute);
}

/** @return a new node that moves in a straight line */
inline Ptr<Node>
MakeNode(Vector position, Vector velocity = {})
{
    const auto mobility = CreateObject<ConstantVelocityMobilityModel>();
    mobility->SetPosition(position);
    mobility->SetVelocity(velocity);
    const auto node = CreateObject<Node>();
    node->AggregateObject(mobility);
    return node;
}

/** Schedule a lambda, which ns-3.35's Simulator cannot take directly. */
inline void
After(Time delay, const std::function<void()>& action)
{
    void (*call)(std::function<void()>) = [](std::function<void()> function) { function(); };
    Simulator::Schedule(delay, call, action);
}

/// Why the present case has left out some or all of its checks; empty if it has not.
inline std::string g_skipped;

/** @return whether a test cannot be run on this ns-3, having noted that */
inline bool
Skips(bool unfit, const char* reason)
{
    g_skipped = unfit ? reason : g_skipped;
    return unfit;
}

/** @return whether a test that trusts the stock channel matrices cannot be run */
inline bool
SkipsStockMatrices()
{
    return Skips(!HAS_SOUND_MATRICES, "the channel matrices of this ns-3 are wrong");
}

/** A test case with seeded random values and files, which leaves no state behind. */
class Test : public QuickTestCase
{
  public:
    using QuickTestCase::QuickTestCase;

  protected:
    /** Fail the case, and show the values, unless an assertion holds. */
    void Expect(const Verdict& verdict, const char* source, const char* file, int line)
    {
        if (!verdict.holds)
        {
            ReportTestFailure(source, verdict.values, "", "", file, line);
        }
    }

    /** See MAMP_EXPECT_ERROR. */
    void ExpectError(const std::string& words,
                     const std::function<void()>& action,
                     const char* source,
                     const char* file,
                     int line)
    {
        const std::string said = CatchError(action);
        Expect({Count(said, words) > 0, "'" + said + "', without '" + words + "'"},
               source,
               file,
               line);
    }

    /** See MAMP_EXPECT_WARNING. */
    void ExpectWarning(const std::string& words,
                       const std::function<void()>& action,
                       const char* source,
                       const char* file,
                       int line)
    {
        const std::string said = CatchWarnings(action);
        Expect({Count(said, words) == 1, "'" + said + "', without one '" + words + "'"},
               source,
               file,
               line);
    }

    /** @return a uniform number */
    double Uniform(double low, double high)
    {
        return low + (high - low) * std::ldexp(m_random() >> 11, -53);
    }

    /** @return a whole number from `low` to `high` */
    uint32_t Integer(uint32_t low, uint32_t high)
    {
        return low + m_random() % (high - low + 1);
    }

    /** @return entries with both parts between -1 and 1 */
    Eigen::MatrixXcd RandomMatrix(Eigen::Index rows, Eigen::Index cols)
    {
        Eigen::MatrixXcd matrix(rows, cols);
        for (Eigen::Index k = 0; k < matrix.size(); ++k)
        {
            matrix(k) = std::complex<double>{Uniform(-1, 1), Uniform(-1, 1)};
        }
        return matrix;
    }

    /** @return random voltages and switches */
    MampCodeword RandomCodeword(const MampGeometry& geometry)
    {
        MampCodeword codeword{RandomMatrix(geometry.GetNumActive(), 1),
                              MampSwitches(geometry.GetNumParasitic())};
        for (size_t k = 0; k < codeword.switches.size(); ++k)
        {
            codeword.switches[k] = Integer(0, 1) == 1;
        }
        return codeword;
    }

    /** @return random samples */
    MampChannelSet RandomChannels(uint32_t samples, uint32_t rows, uint32_t elements)
    {
        MampChannelSet channels(samples, rows, elements);
        for (uint32_t index = 0; index < samples; ++index)
        {
            channels.SetSample(index, RandomMatrix(rows, elements));
        }
        return channels;
    }

    /** @return the path of a new temporary file with these bytes */
    std::string WriteFile(const std::string& name, const std::string& bytes)
    {
        std::string path = CreateTempDirFilename(name);
        std::ofstream(path, std::ios::binary) << bytes;
        return path;
    }

  private:
    /** The body of the test. */
    virtual void Check() = 0;

    void DoRun() override
    {
        Config::SetDefault("ns3::MampCodebookHelper::ShowProgress", BooleanValue(false));
        const std::string error = CatchError([this] { Check(); });
        NS_TEST_EXPECT_MSG_EQ(error, "no error", "the test threw");
        Simulator::Destroy();
        Config::Reset();
        // ns-3's runner can only pass or fail a case, so utils/test counts these lines.
        if (const std::string reason = std::exchange(g_skipped, ""); !reason.empty())
        {
            const std::string line = "SKIP " + GetName() + ": " + reason + "\n";
            const char* log = std::getenv("MAMP_SKIP_LOG");
            std::ofstream(log ? log : "/dev/stderr", std::ios::app) << line;
        }
    }

    std::mt19937_64 m_random{2024}; ///< The same in every run
};

/** A suite that MAMP_TEST adds to. */
class Suite : public TestSuite
{
  public:
    using TestSuite::TestSuite;

    /** @return true, having added a case */
    bool Add(Test* test)
    {
        AddTestCase(test, Test::DURATION);
        return true;
    }
};

} // namespace ns3::mamp

#endif // MAMP_TEST_H
