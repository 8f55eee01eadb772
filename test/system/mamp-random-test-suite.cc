// SPDX-License-Identifier: GPL-2.0-or-later

// Whole set-ups, drawn at random and held to what must always be true. utils/stress runs more.

#include "../support/mamp-invariants.h"
#include "../support/mamp-random-setups.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-random");

MAMP_TEST(RandomSetUpsBreakNoLaw)
{
    for (uint32_t number = 0; number < 12; ++number)
    {
        NS_TEST_EXPECT_MSG_EQ(mamp::DescribeFaults(mamp::DrawSetUp(number)), "", "a law is broken");
    }
}

} // namespace
