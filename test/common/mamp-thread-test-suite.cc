// SPDX-License-Identifier: GPL-2.0-or-later

// What several threads share. utils/test --threads runs this under ThreadSanitizer.

#include "../../model/common/mamp-crew.h"
#include "../../model/common/mamp-parallel.h"
#include "../support/mamp-test-network.h"

#include "ns3/mamp-array-helper.h"

using namespace ns3;

namespace
{

mamp::Suite g_suite("mamp-thread");

MAMP_TEST(ATaskThatThrowsEndsAndTellsItsOwner)
{
    mamp::Crew crew(2);
    for (int round = 0; round < 20; ++round)
    {
        const size_t bad = Integer(0, 39);
        std::vector<int> runs(40);
        const auto batch = std::make_shared<mamp::Batch>(runs.size(), [&](size_t task) {
            ++runs[task];
            MampRequire(task != bad, "the bad task");
        });
        crew.Offer(batch);
        batch->Finish((bad + 1) % runs.size());
        MAMP_EXPECT_ERROR("the bad task", batch->Finish(bad));
        MAMP_EXPECT_ERROR("the bad task", batch->FinishAll());
        batch->Wait();
        MAMP_EXPECT_NEAR(std::count(runs.begin(), runs.end(), 1), 40, 0);
    }
}

MAMP_TEST(AnyThreadMaySweepATouchstoneFile)
{
    // A reactance that rises by 1 ohm for each 10 MHz.
    const std::string path =
        WriteFile("dipole.s1p", "# GHz Z RI R 1\n2 73 2.5\n2.4 73 42.5\n2.8 73 82.5\n");
    mamp::SetDefault("AntennaArray::Active", "1");
    mamp::SetDefault("AntennaArray::Parasitic", "0");
    const auto arrays =
        CreateObjectWithAttributes<MampArrayHelper>("TouchstoneFile", StringValue(path));
    const MampCoupling::Sweep sweep = arrays->Build().GetCoupling().GetSweep();
    std::vector<double> reactances(200);
    mamp::ParallelFor(4, reactances.size(), [&](size_t k, uint32_t) {
        reactances[k] = sweep(1 + k % 100 / 2400.0).GetImpedance()(0).imag();
    });
    for (size_t k = 0; k < reactances.size(); ++k)
    {
        MAMP_EXPECT_NEAR(reactances[k], 42.5 + k % 100 / 10.0, 1e-9);
    }
}

} // namespace
