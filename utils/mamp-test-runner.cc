// SPDX-License-Identifier: GPL-2.0-or-later

// Runs the suites against an installed ns-3, which comes without its own test runner.

#include "ns3/test.h"

int
main(int argc, char** argv)
{
    return ns3::TestRunner::Run(argc, argv);
}
