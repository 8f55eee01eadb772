// SPDX-License-Identifier: GPL-2.0-or-later

// The SNR of every slot, for a MAMP array and for fully active ones, on the same users and rays.

#include "ns3/core-module.h"
#include "ns3/mamp-module.h"

using namespace ns3;

static void
MeasureSnr(int argc, char** argv)
{
    // Users out of range belong in an SNR distribution too.
    Config::SetDefault("ns3::MampGnbNetDevice::MinCqi", UintegerValue(0));
    MampCommandLine cmd(
        __FILE__,
        "Compare the link SNR of a MAMP array and of fully active arrays on the 3GPP channel.");
    cmd.AddArrayFlags();
    cmd.AddTrainingFlags();
    cmd.AddLinkFlags();
    cmd.AddCsvFlag();
    cmd.AddPlotFlag();
    cmd.Declare(MampCommandLine::Trait::TESTS_NOTHING);
    cmd.Parse(argc, argv);

    const auto study = CreateObject<MampUmiStudy>();
    const std::vector<MampUmiStudy::Contender> contenders = study->Prepare();
    std::vector<MampUmiStudy::Result> results;
    std::vector<std::vector<MampReport::Slot>> slots;
    const auto runAll = [&] {
        for (const MampUmiStudy::Contender& contender : contenders)
        {
            // The observer is told of every slot that a user receives after the warm-up.
            std::vector<MampReport::Slot>& seen = slots.emplace_back();
            results.push_back(
                study->Run(contender,
                           [&](double seconds, uint32_t ue, const MampSinrRecord& record) {
                               seen.push_back({seconds, ue, record});
                           }));
        }
    };
    cmd.RunAndWrite(runAll, [&] { MampReport(cmd).WriteSnr(results, slots); });
}

int
main(int argc, char** argv)
{
    return MampCommandLine::Run(MeasureSnr, argc, argv);
}
