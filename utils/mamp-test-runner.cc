// SPDX-License-Identifier: GPL-2.0-or-later

// Runs the suites against an installed ns-3, which comes without its own test runner.

#include "ns3/test.h"

/** ns-3 does not free an event that throws, as those do in which a test's change is refused. */
extern "C" const char*
__lsan_default_suppressions() // NOLINT: LeakSanitizer gives the name
{
    return "leak:^Schedule<ns3::\nleak:Schedule<void (ns3::MampSpectrumChannel::\n";
}

int
main(int argc, char** argv)
{
    return ns3::TestRunner::Run(argc, argv);
}
