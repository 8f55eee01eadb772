// SPDX-License-Identifier: GPL-2.0-or-later

#ifndef MAMP_TEST_COMPAT_H
#define MAMP_TEST_COMPAT_H

#include "ns3/mamp-ns3-version.h"
#include "ns3/test.h"

namespace ns3::mamp
{

/** Gives tests the duration of a quick case, whose spelling depends on the release. */
class QuickTestCase : public TestCase
{
  public:
    using TestCase::TestCase;
#if MAMP_NS3_MINOR < 42
    static constexpr auto DURATION = TestCase::QUICK; ///< For TestSuite::AddTestCase()
#else
    static constexpr auto DURATION = TestCase::Duration::QUICK; ///< For TestSuite::AddTestCase()
#endif
};

} // namespace ns3::mamp

#endif // MAMP_TEST_COMPAT_H
